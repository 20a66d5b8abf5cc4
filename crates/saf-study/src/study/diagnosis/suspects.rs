//! What in a scenario may be to blame, so that the advice names only what the site really has.

use saf_network::rectifier::LEAST_REACTOR;
use saf_network::site::{Element, Layout};

use crate::scenario::Scenario;
use crate::study::warning::Suspect;

/// What lies outside the assumptions of the controller's design, at this point of the run.
pub fn of_instability(scenario: &Scenario, point: u64) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for (key, unit, tolerated) in [
        ("inductance", "H", 0.9..2.0),
        ("capacitance", "F", 0.5..20.0),
    ] {
        if let [Some(built), Some(tuned)] =
            ["hardware", "control"].map(|section| scenario.number(section, key))
            && !tolerated.contains(&(built / tuned))
        {
            suspects.push(Suspect::Mistuned {
                key,
                unit,
                built,
                tuned,
            });
        }
    }
    let control = |key| scenario.number("control", key);
    let gains = [
        "current_gain",
        "decay_rate",
        "voltage_gain",
        "voltage_integral_gain",
    ];
    let given = gains.into_iter().filter(|key| control(key) > Some(0.0));
    suspects.extend(given.map(Suspect::OwnGain));
    suspects.extend(long_step(scenario));
    if scenario.site.layout.is_stiff() {
        return suspects;
    }
    let is_chapter = control("chapter_design") == Some(1.0);
    suspects.extend(is_chapter.then_some(Suspect::ChapterDesign));
    suspects.extend((control("learn_gains") == Some(0.0)).then_some(Suspect::FixedGains));
    let layout = scenario.layout_at(point);
    let is_sensed_bank = |it: &Element| it.bank().is_some() && it.breaker.sensed;
    let of_banks = [
        named(layout, Element::is_plain_bank).map(Suspect::PlainBank),
        named(layout, is_sensed_bank).map(Suspect::SensedBank),
    ];
    match of_banks {
        [None, None] if layout.equivalent.can_resonate() => suspects.push(Suspect::ResonantGrid),
        [None, None] => suspects.push(Suspect::GridImpedance),
        _ => suspects.extend(of_banks.into_iter().flatten()),
    }
    let omega = scenario.site.nominal.omega();
    let is_stiff_drive = |it: &Element| {
        it.reactor_percent(omega)
            .is_some_and(|percent| percent < LEAST_REACTOR)
    };
    suspects.extend(named(layout, is_stiff_drive).map(Suspect::BareDrive));
    suspects
}

/// What may make a stable filter raise the distortion, at this point of the run.
pub fn of_growth(scenario: &Scenario, point: u64) -> Vec<Suspect> {
    let bank = named(scenario.layout_at(point), Element::is_plain_bank).map(Suspect::PlainBank);
    let bank = bank.filter(|_| !scenario.site.layout.is_stiff());
    long_step(scenario).into_iter().chain(bank).collect()
}

fn long_step(scenario: &Scenario) -> Option<Suspect> {
    let ticks = scenario.timebase.step * scenario.number("control", "sample_rate")?;
    (ticks > 1.001).then_some(Suspect::LongStep)
}

/// The name of the first connected one that `fits`.
fn named(layout: &Layout, fits: impl Fn(&Element) -> bool) -> Option<String> {
    Some(
        layout
            .connected()
            .find(|it| fits(&it.element))?
            .name
            .clone(),
    )
}
