//! What a sizing assumed and what it advises, in terms of this command's flags.

use saf_measure::rounding::significant;
use saf_measure::voltage_limits::Standard;
use saf_records::WordedNotes;
use saf_study::sizing::fit::Fit;
use saf_study::sizing::{Advice, HIGHEST_PRACTICAL_LINK, HIGHEST_RIPPLE_PERCENT};
use saf_study::study::size::{LoadRequest, Origin, SizedForLoad, Verified};

use crate::cli::record_flags::AsFlags;

/// A given grid and the record's may differ by this factor.
const GRID_TOLERANCE: f64 = 1.3;
/// The simulated rms current may exceed the rating by this share of the current limit.
const CURRENT_TOLERANCE: f64 = 0.02;
/// The highest misfit that needs no warning.
const CLOSE_FIT: f64 = 0.1;

pub fn of(sized: &SizedForLoad, request: &LoadRequest) -> WordedNotes {
    let (mut notes, filters) = (of_origin(sized, request), sized.filters);
    if filters > 1 {
        notes.choices.push(format!(
            "Load: 1/{filters} of the whole, for one of {filters} filters"
        ));
    }
    let case = sized
        .case
        .iter()
        .map(|name| format!("Case: {name}, which needs the highest current"));
    let reactor = (sized.added_reactor.iter())
        .map(|it| format!("Added: a line reactor of {it} % for each drive that has less"));
    notes.choices.extend(case.chain(reactor));
    notes.warnings.extend(sized.unserved_cases.iter().map(|name| {
        format!("The site {name} needs a higher DC link, capacitance or `share` than this filter has, or a fourth wire; size for it alone, and take the larger values.")
    }));
    notes.warnings.extend(of_target(sized));
    notes
        .warnings
        .extend(sized.advice.iter().map(|advice| of_advice(sized, advice)));
    notes.warnings.extend(of_verification(sized, request));
    notes
}

fn of_origin(sized: &SizedForLoad, request: &LoadRequest) -> WordedNotes {
    match &sized.origin {
        Origin::Record {
            notes,
            is_amplitude_assumed,
            is_frequency_assumed,
            has_voltages,
            fit,
        } => {
            let mut notes = notes.worded(&AsFlags);
            if *is_amplitude_assumed {
                notes.warnings.push(format!(
                    "The mains are taken as {} V peak to neutral; set that with --mains-amplitude.",
                    significant(fit.recording.line_voltage() / 1.5_f64.sqrt(), 5)
                ));
            }
            if *is_frequency_assumed {
                notes.warnings.push(format!(
                    "The mains are taken as {} Hz; set that with --frequency.",
                    sized.site.frequency
                ));
            }
            if *has_voltages && !request.is_as_recorded {
                notes.warnings.extend(
                    of_grid(fit)
                        .into_iter()
                        .chain(of_loads(fit))
                        .chain(of_bank(fit)),
                );
            }
            notes
        }
        Origin::Scenario {
            warnings,
            has_other_tones,
            ..
        } => {
            let tones =
                "Interharmonics and orders above 50 are left out: the filter does not remove them.";
            WordedNotes {
                choices: vec![
                    "Site: the scenario's mains, grid, loads and banks; its filter is replaced"
                        .into(),
                ],
                warnings: warnings
                    .iter()
                    .cloned()
                    .chain(has_other_tones.then(|| tones.into()))
                    .collect(),
            }
        }
    }
}

fn of_loads(fit: &Fit) -> Option<String> {
    let loads = fit.loads().filter(|it| it.misfit > CLOSE_FIT)?;
    Some(format!(
        "The fit is rough: it misses the drive's orders by {:.0} %, so the site has other loads too. The filter may be too small; a scenario that lists the loads is surer.",
        100.0 * loads.misfit
    ))
}

fn of_bank(fit: &Fit) -> Option<String> {
    fit.loads()?.bank.filter(|bank| bank.inductance == 0.0)?;
    Some("The record holds a plain capacitor bank. The design assumes that the filter's sensor is placed so that it does not see the bank; add --no-reactive if the bank is to go on supplying the reactive power.".into())
}

fn of_grid(fit: &Fit) -> Option<String> {
    match (fit.known.grid, fit.grid) {
        (Some(given), Some(found)) => {
            let ratio = found.impedance.inductance / given.inductance;
            (ratio.max(ratio.recip()) > GRID_TOLERANCE).then(|| format!(
                "The record shows {} times the given transformer's inductance. The transformer is used; leave out --transformer to use the record's.",
                significant(ratio, 2)
            ))
        }
        (None, None) if fit.loads().is_some() => Some(
            "The record does not show the grid, as happens beside a capacitor bank or on distorted mains, so the scenario has stiff mains. Give --transformer and --impedance-percent, or describe the site in a scenario.".into(),
        ),
        _ => None,
    }
}

fn of_target(sized: &SizedForLoad) -> Vec<String> {
    let Some(target) = &sized.specification.target else {
        return Vec::new();
    };
    let doubt = |standard: &Standard| match standard {
        _ if sized.site.layout.is_stiff() => {
            let currents = match (standard, target.declared_ratio) {
                (Standard::Ieee519 { .. }, None) => ", and its strictest current limits apply",
                _ => "",
            };
            Some(format!(
                "With no known grid, the filter cannot change the voltage that {} limits{currents}. Give --transformer and --impedance-percent, or a [transformer].",
                standard.name()
            ))
        }
        Standard::Iec61000_2_4 { class: 1 | 3 } => Some(format!(
            "The limits of {} are unconfirmed; check them against the standard.",
            standard.name()
        )),
        _ => None,
    };
    target.standards.iter().filter_map(doubt).collect()
}

fn of_advice(sized: &SizedForLoad, advice: &Advice) -> String {
    let (sizing, needed) = (&sized.sizing, sized.sizing.requirements.rms_current);
    let amperes = |current: f64| format!("{} A rms", significant(current, 3));
    match *advice {
        Advice::HighMains => format!(
            "This is not a practical filter: no two-level converter goes straight on {} kV. At medium voltage or high voltage it takes a multilevel converter, or a low-voltage filter behind a step-down transformer. Only the currents, referred to this voltage, carry over.",
            significant(sized.site.line_voltage() / 1e3, 3)
        ),
        Advice::HighLink => format!(
            "This is not a practical two-level converter: a DC link of {} V is beyond the {HIGHEST_PRACTICAL_LINK} V that 1700 V switches serve. Lower it with --v-dc-max and more --ripple, or take a three-level converter or a step-down transformer.",
            sizing.v_dc_max
        ),
        Advice::HighCurrent { filters } => format!(
            "{} A peak is more than one fast two-level bridge carries; build it of units in parallel, such as --filters {}.",
            sizing.current_limit,
            sized.filters_in_all(filters)
        ),
        Advice::Reactor { percent, rms_current } => format!(
            "A reactor is the cheaper cure: with a {percent} % line reactor on each drive, {}. Size for that with --add-reactor {percent}.",
            match rms_current > 0.0 {
                true => format!("the filter needs {} in place of {}", amperes(rms_current), amperes(needed)),
                false => "the site meets the target with no filter".into(),
            }
        ),
        Advice::FixedCurrent { reactor_percent, ratio, rms_current } => format!(
            "The load's spectrum is taken as fixed, but drives draw more once the bus is clean. If it comes from drives with {reactor_percent} % reactors {}, the filter needs about {} in place of {}; with smaller reactors, more still. A record that a drive fits, or a scenario with a [[drive]], allows for this.",
            ratio.map_or("on this grid".into(), |it| format!("at a short-circuit ratio of {it}")),
            amperes(rms_current),
            amperes(needed)
        ),
        Advice::Ripple => format!(
            "On a weak grid, the PWM would put about {:.1} % of ripple on the bus voltage. {}",
            sizing.bus_ripple_percent,
            match sized.specification.is_ideal {
                true => "Leave out --ideal to get an LCL filter.",
                false => "A higher --switching-frequency, fewer --harmonics or a lower --v-dc-max lowers that.",
            }
        ),
        Advice::SensedBank => "With real sensors, a filter that senses a plain capacitor bank can oscillate. Keep the bank out of the sensor with `sensed = 0`, or give it a `detuning_percent`.".into(),
        Advice::Inexact => "The site's steady state was not found exactly, so the needs are rough. That happens with a drive that has next to no reactor, or at a sharp resonance.".into(),
    }
}

fn of_verification(sized: &SizedForLoad, request: &LoadRequest) -> Vec<String> {
    let mut warnings = Vec::new();
    match sized.verified {
        Verified::No => {}
        Verified::Impossible(ref cause) => {
            warnings.push(format!("The design was not simulated: {cause}."))
        }
        Verified::Passed {
            rms_current,
            high_orders_percent,
            ..
        } => {
            if high_orders_percent.hypot(sized.sizing.bus_ripple_percent) > HIGHEST_RIPPLE_PERCENT
                && high_orders_percent > 1.0
            {
                warnings.push(format!(
                    "The loads' commutations put {high_orders_percent:.1} % on the bus voltage above order 50, where the filter removes nothing. Line reactors lower that."
                ));
            }
            if sized.specification.margins != request.margins {
                warnings.push("The margins are higher than was asked: with those, the filter fell short in simulation.".into());
            }
            if rms_current > sized.rated_current() + CURRENT_TOLERANCE * sized.sizing.current_limit
            {
                warnings.push(format!(
                    "In simulation the filter carries {} A rms, which is more than predicted; rate it for that.",
                    significant(rms_current, 3)
                ));
            }
        }
    }
    warnings
}
