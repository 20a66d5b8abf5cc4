//! What in a scenario may be to blame, so that the advice names only what the site really has.

use fmi_host::importer::system::{Setting, Value};
use saf_network::site::{Element, Kind, element_text};

use crate::scenario::Scenario;
use crate::scenario::site::LEAST_REACTOR;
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
    if scenario.site.grid.is_zero() {
        return suspects;
    }
    let is_chapter = control("chapter_design") == Some(1.0);
    suspects.extend(is_chapter.then_some(Suspect::ChapterDesign));
    suspects.extend((control("learn_gains") == Some(0.0)).then_some(Suspect::FixedGains));
    let connected = connected_at(scenario, point);
    let is_sensed_bank = |(_, it): &(_, Element)| it.kind == Kind::Bank && it.sensed;
    let of_banks = [
        named(&connected, is_plain_bank).map(Suspect::PlainBank),
        named(&connected, is_sensed_bank).map(Suspect::SensedBank),
    ];
    match of_banks {
        [None, None] => suspects.push(Suspect::GridImpedance),
        _ => suspects.extend(of_banks.into_iter().flatten()),
    }
    let nominal = scenario.site.nominal;
    let is_stiff_drive = |(_, it): &(_, Element)| {
        (nominal.reactor_percent(it)).is_some_and(|percent| percent < LEAST_REACTOR)
    };
    suspects.extend(named(&connected, is_stiff_drive).map(Suspect::BareDrive));
    suspects
}

/// What may make a stable filter raise the distortion, at this point of the run.
pub fn of_growth(scenario: &Scenario, point: u64) -> Vec<Suspect> {
    let bank = named(&connected_at(scenario, point), is_plain_bank).map(Suspect::PlainBank);
    let bank = bank.filter(|_| !scenario.site.grid.is_zero());
    long_step(scenario).into_iter().chain(bank).collect()
}

fn long_step(scenario: &Scenario) -> Option<Suspect> {
    let ticks = scenario.timebase.step * scenario.number("control", "sample_rate")?;
    (ticks > 1.001).then_some(Suspect::LongStep)
}

fn is_plain_bank((_, element): &(&str, Element)) -> bool {
    element.kind == Kind::Bank && element.impedance.inductance == 0.0
}

/// The name of the first that `fits`.
fn named<'s>(
    members: &[(&'s str, Element)],
    fits: impl Fn(&(&'s str, Element)) -> bool,
) -> Option<String> {
    Some(members.iter().find(|it| fits(it))?.0.to_owned())
}

/// The loads and banks that are on the bus at `point`, with their names.
fn connected_at<'s>(scenario: &'s Scenario, point: u64) -> Vec<(&'s str, Element)> {
    let past = (scenario.system.events.iter()).take_while(|event| event.point <= point);
    let changes = past.flat_map(|event| &event.changes);
    let texts = changes.filter_map(|(_, Setting { variable, value })| match value {
        Value::Text(text) if variable.name == "elements" => Some(text),
        _ => None,
    });
    let members = &scenario.site.members;
    let elements: Vec<_> = match texts.last().map(|text| element_text::read(text)) {
        Some(Ok(changed)) => changed.collect(),
        _ => members.iter().map(|member| member.element).collect(),
    };
    let names = members.iter().map(|member| member.name.as_str());
    names.zip(elements).filter(|(_, it)| it.connected).collect()
}
