//! What a sizing assumed and what it advises, in terms of this command's flags.

use saf_measure::rounding::significant;
use saf_measure::standard::Standard;
use saf_records::{Survey, WordedNotes};
use saf_study::report::size::capitalised;
use saf_study::sizing::fit::Fit;
use saf_study::sizing::target::Reading;
use saf_study::sizing::{
    Advice, Case, HIGHEST_PRACTICAL_LINK, HIGHEST_RIPPLE_PERCENT, Levels, Role,
};
use saf_study::study::compliance::{Compliance, CouplingPoint};
use saf_study::study::size::{
    BESIDE_BARE_DRIVE, LoadRequest, Origin, Outcome, SizedForLoad, Study, Verified,
};

use crate::cli::record_flags::AsFlags;

/// A given grid and the record's may differ by this factor.
const GRID_TOLERANCE: f64 = 1.3;
/// In % of a bank's rated current.
const BANK_OVERLOAD: f64 = 130.0;
/// The simulated rms current may exceed the predicted by this share of the current limit.
const CURRENT_TOLERANCE: f64 = 0.02;
const POWER_FACTOR_TOLERANCE: f64 = 0.005;
/// The highest misfit that needs no warning.
const CLOSE_FIT: f64 = 0.1;

pub fn of(study: &Study) -> WordedNotes {
    let (mut notes, request, filters) = (of_origin(study), &study.request, study.request.filters);
    let choices = [
        (filters > 1)
            .then(|| format!("Load: 1/{filters} of the whole, for one of {filters} filters")),
        (request.added_reactor)
            .map(|it| format!("Added: a line reactor of {it} % for each drive that has less")),
        (request.detuning)
            .map(|it| format!("Added: a detuning of {it} % for each bank that has less")),
    ];
    notes.choices.extend(choices.into_iter().flatten());
    let sized = &study.sized;
    notes.warnings.extend(of_limits(sized));
    if !matches!(sized.outcome, Outcome::NotServed) {
        (notes.warnings).extend(of_cases(
            &sized.cases,
            &sized.after,
            sized.specification.is_judged,
            request,
        ));
    }
    notes
        .warnings
        .extend(of_design(&study.sized, request, &study.advice));
    notes
}

/// Of the site and of the filter that is recommended, without the clauses that name a flag.
pub fn for_client(study: &Study) -> Vec<String> {
    let design = study
        .recommended_design()
        .map(|it| of_design(it, &study.request, &it.advice(&study.request)));
    let shown = study.comparison.as_ref().map(|it| it.shown());
    let left = shown.map(|it| of_cases(&it.cases, &it.levels, true, &study.request));
    let all = of_origin(study)
        .warnings
        .into_iter()
        .chain(of_limits(&study.sized))
        .chain(left.into_iter().flatten())
        .chain(design.into_iter().flatten());
    let plain = |note: String| {
        let clauses = note
            .split_inclusive(". ")
            .flat_map(|it| it.split_inclusive("; "));
        let kept: String = clauses.filter(|it| !it.contains("--")).collect();
        let kept = kept.trim_end_matches(['.', ';', ' ']);
        (!kept.is_empty()).then(|| capitalised(kept) + ".")
    };
    all.filter_map(plain).collect()
}

fn of_design(sized: &SizedForLoad, request: &LoadRequest, advice: &[Advice]) -> Vec<String> {
    let assumed = request.rating.map(|_| "Only the unit's rms rating is known. Its peak current, inductors, DC link and orders are assumed; check them against its data sheet, and give those that differ with --current-limit, --v-dc-max and --harmonics.".into());
    let is_curtailed = request.harmonics.is_none()
        && sized.operation.compensation.orders.highest() == BESIDE_BARE_DRIVE
        && sized.site().bare_share() > 0.0;
    let curtailed = is_curtailed.then(|| format!(
        "Orders above {BESIDE_BARE_DRIVE} are left in the mains, since a drive has no reactor: on a bus that is clean in all orders, it would draw ever sharper pulses."
    ));
    let mut warnings = Vec::from_iter(
        assumed
            .into_iter()
            .chain(curtailed)
            .chain(advice.iter().map(|it| of_advice(sized, it))),
    );
    warnings.extend(of_verification(sized, request));
    warnings
}

/// What a remedy leaves that does not count against it.
fn of_cases(
    cases: &[Case],
    levels: &[Levels],
    is_judged: bool,
    request: &LoadRequest,
) -> Vec<String> {
    let worst = |counts: fn(&Case) -> bool, figure: &dyn Fn(&Case, &Levels) -> Option<f64>| {
        let all = cases.iter().zip(levels).filter(|it| counts(it.0));
        all.filter_map(|(case, it)| Some((case.title(), figure(case, it)?)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    };
    let limit = worst(|it| !it.is_nominal(), &|case, it| {
        Reading::tightest(case.readings(it)).map(|it| it.used())
    });
    let bank = worst(Case::is_nominal, &|_, it| {
        it.banks.iter().copied().reduce(f64::max)
    });
    let supply = worst(Case::is_nominal, &|Case { site, .. }, it| {
        let rated = site.rated_supply_current()?;
        Some(100.0 * it.local.fundamental().hypot(it.local.harmonic_current()) / rated)
    });
    let lag = worst(|it| it.role == Role::FullLoad, &|_, it| {
        Some(it.pcc.phase_angle())
    });
    let factor = lag.map(|(case, angle)| (case, angle.max(0.0).cos()));
    let all = [
        limit.filter(|it| it.1 > 1.0 && is_judged).map(|(case, used)| format!(
            "The limits are judged on nominal mains. With {case}, the site uses {:.0} % of one. If the mains are often so, describe that in a [[variant]].",
            100.0 * used
        )),
        bank.filter(|it| it.1 > BANK_OVERLOAD).map(|(case, percent)| format!(
            "In the case \"{case}\", a bank carries {percent:.0} % of its rated current, and needs detuning; size for that with --detune 7."
        )),
        supply.filter(|it| it.1 > 100.0).map(|(case, percent)| format!(
            "In the case \"{case}\", the supply is overloaded: its transformers and generators carry {percent:.0} % of their rated current."
        )),
        factor.filter(|it| Some(it.1 + POWER_FACTOR_TOLERANCE) < request.power_factor).map(|(case, factor)| format!(
            "In the case \"{case}\", the power factor at the coupling point is only {factor:.2}. A filter corrects what its sensor sees, and counts on all steps of the banks."
        )),
    ];
    all.into_iter().flatten().collect()
}

fn of_origin(
    Study {
        origin,
        sized,
        request,
        ..
    }: &Study,
) -> WordedNotes {
    match &**origin {
        Origin::Record {
            notes,
            is_amplitude_assumed,
            is_frequency_assumed,
            has_voltages,
            fit,
            survey,
        } => {
            let mut notes = notes.worded(&AsFlags);
            if fit.loads().is_none_or(|it| it.bank.is_none()) {
                notes.choices.push("Taken at: a load with no trap or capacitor bank behind the probes. With one, the filter needs more; describe the site in a scenario, with `taken_at = \"incomer\"` in its [record]".into());
            }
            if survey.is_some()
                && request.options.percentile.is_none()
                && !request.target.standards.is_empty()
            {
                notes.choices.push("Limits: the standards' percentile rules, and the plain limits in the worst interval, which is stricter (else use --percentile 95)".into());
            }
            notes.warnings.extend(
                survey
                    .iter()
                    .flat_map(|it| of_logged_voltage(it, &request.target.standards)),
            );
            if *is_amplitude_assumed {
                notes.warnings.push(format!(
                    "The mains are taken as {} V peak to neutral; set that with --mains-amplitude.",
                    significant(fit.recording.line_voltage() / 1.5_f64.sqrt(), 5)
                ));
            }
            if *is_frequency_assumed {
                notes.warnings.push(format!(
                    "The mains are taken as {} Hz; set that with --frequency.",
                    sized.site().frequency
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
            scans,
            ..
        } => {
            let tones =
                "Interharmonics and orders above 50 are left out: the filter does not remove them.";
            let site = "Site: the scenario's mains, grid, loads and banks; its filter is replaced";
            let grids = scans.iter().map(|it| format!("Grid: {}", it.summary()));
            WordedNotes {
                choices: [site.into()].into_iter().chain(grids).collect(),
                warnings: warnings
                    .iter()
                    .cloned()
                    .chain(has_other_tones.then(|| tones.into()))
                    .collect(),
            }
        }
    }
}

/// The sizing sees a log's voltage only in one interval, and only if it has angles.
fn of_logged_voltage(survey: &Survey, standards: &[Standard]) -> Vec<String> {
    let warning = |standard: &Standard| {
        let rules = Compliance::of(survey, true, standard, &CouplingPoint::default()).rules;
        let broken = rules.into_iter().find(|it| it.is_voltage && !it.passed())?;
        Some(format!(
            "The logged voltage breaks {} in its {}. The sizing cannot tell how much of that the site causes, so it does not show that the filter cures it.",
            standard.name(),
            broken.statistic.name()
        ))
    };
    standards.iter().filter_map(warning).collect()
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
    Some("The record holds a plain capacitor bank. The design assumes that the filter's sensor is placed so that it does not see the bank, and that the bank goes on supplying its reactive power.".into())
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

fn of_limits(sized: &SizedForLoad) -> Vec<String> {
    let mut warnings = Vec::new();
    for Case { site, target, .. } in sized.cases.iter().filter(|_| sized.specification.is_judged) {
        let of_grid = |standard: &Standard| {
            let currents = match standard {
                Standard::Ieee519 {
                    declared_ratio: None,
                    ..
                } => ", and its strictest current limits apply",
                Standard::GbT14549(it) if it.short_circuit_power.is_none() => {
                    ", and its currents are those for its base short-circuit power"
                }
                _ => "",
            };
            let name = standard.name();
            (site.layout.is_stiff() && !matches!(standard, Standard::Own(_))).then(|| format!(
                "With no known grid, the filter cannot change the voltage that {name} limits{currents}. Give --transformer and --impedance-percent, or a [transformer]."
            ))
        };
        let caveat = |it: &Standard| {
            it.caveat(site.pcc_voltage())
                .map(|it| capitalised(&it) + ".")
        };
        for warning in target
            .standards
            .iter()
            .flat_map(|it| [of_grid(it), caveat(it)])
            .flatten()
        {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    warnings
}

fn of_advice(sized: &SizedForLoad, advice: &Advice) -> String {
    let (sizing, needed) = (&sized.sizing, sized.sizing.requirements.rms_current);
    let amperes = |current: f64| format!("{} A rms", significant(current, 3));
    match *advice {
        Advice::HighMains => format!(
            "This is not a practical filter: no two-level converter goes straight on {} kV. At medium voltage or high voltage it takes a multilevel converter, or a low-voltage filter behind a step-down transformer. Only the currents, referred to this voltage, carry over.",
            significant(sized.site().line_voltage() / 1e3, 3)
        ),
        Advice::HighLink => format!(
            "This is not a practical two-level converter: a DC link of {} V is beyond the {HIGHEST_PRACTICAL_LINK} V that 1700 V switches serve. Lower it with --v-dc-max and more --ripple, or take a three-level converter or a step-down transformer.",
            sizing.v_dc_max
        ),
        Advice::HighCurrent { filters } => format!(
            "{} A peak is more than one fast two-level bridge carries; build it of units in parallel, such as --filters {}.",
            sizing.current_limit,
            sized.specification.filters * filters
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
    }
}

fn of_verification(sized: &SizedForLoad, request: &LoadRequest) -> Vec<String> {
    let mut warnings = Vec::new();
    match sized.verified {
        Verified::No | Verified::Unfiltered => {}
        Verified::Impossible(ref cause) => {
            warnings.push(format!("The design was not simulated: {cause}."))
        }
        Verified::Simulated { .. } if sized.capacitor().is_none() => {}
        Verified::Simulated {
            high_orders_percent,
            has_tripped,
            ..
        } => {
            if has_tripped {
                warnings.push("In simulation the filter trips as it starts, and then runs steadily. A higher --current-margin avoids that.".into());
            }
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
            let simulated = sized.nominal_rms_current();
            if simulated
                > sized.sizing.requirements.rms_current
                    + CURRENT_TOLERANCE * sized.sizing.current_limit
            {
                warnings.push(format!(
                    "In simulation the filter carries {} A rms, which is more than predicted. The rating covers that.",
                    significant(simulated, 3)
                ));
            }
        }
    }
    warnings
}
