//! From a record or a scenario to a filter that has passed its own simulation.

use saf_control::{CurrentController, Orders};
use saf_measure::rounding::significant;
use saf_measure::spectrum::NOTHING;
use saf_measure::voltage_limits::Standard;
use saf_model::models::{parameters as parameter, typical};

use super::case::{Case, Origin};
use super::error::Error;
use super::request::{LoadRequest, bounds};
use super::sized::{Outcome, SizedForLoad, Verified};
use super::verification::Verifier;
use super::{described, recorded};
use crate::sizing::target::Target;
use crate::sizing::{
    self, Advice, Capacitor, Compensation, HIGHEST_LOW_VOLTAGE, Site, Sizing, Solver,
    Specification, SteadyState,
};

/// A load gets four wires if its neutral carries more than this share of a phase's current.
const NOTABLE_NEUTRAL_SHARE: f64 = 0.1;

/// A case, solved.
struct Solved {
    name: String,
    site: Site,
    before: SteadyState,
    after: SteadyState,
    specification: Specification,
}

pub fn for_load(request: &LoadRequest, verifier: Verifier) -> Result<SizedForLoad, Error> {
    let catalog = verifier.catalog;
    request.validate()?;
    let (cases, origin) = match request.is_scenario() {
        true => described::read(&request.file, catalog)?,
        false => recorded::read(request)?,
    };
    if request.added_reactor.is_some() && cases.iter().all(|it| it.site.drives().count() == 0) {
        return Err(Error::NoDrive);
    }
    let has_several = cases.len() > 1;
    let cases = cases.into_iter().take_while(|_| verifier.go_on().is_ok());
    let unfiltered = Vec::from_iter(cases.filter_map(|case| unfiltered(case, &origin, request)));
    let demands = unfiltered
        .iter()
        .map(|(case, before)| case.site.demand(before));
    let demand = demands
        .reduce(f64::max)
        .filter(|_| has_several && request.is_scenario());
    let cases = unfiltered
        .into_iter()
        .take_while(|_| verifier.go_on().is_ok());
    let solved = cases.map(|case| solve(case, demand, &origin, request));
    let mut solved = solved.collect::<Result<Vec<_>, _>>()?;
    verifier.go_on()?;
    solved.sort_by(|a, b| a.after.filter_peak().total_cmp(&b.after.filter_peak()));
    let heaviest = solved.pop().ok_or(match origin {
        Origin::Record { .. } => Error::OnlyZeroSequence,
        Origin::Scenario { .. } => Error::DeadSite,
    })?;

    let mut sized = SizedForLoad {
        origin,
        case: has_several.then_some(heaviest.name),
        unserved_cases: Vec::new(),
        filters: request.filters,
        module: request.module,
        added_reactor: request.added_reactor,
        sizing: Sizing::of(&heaviest.site, &heaviest.after, &heaviest.specification),
        site: heaviest.site,
        before: heaviest.before,
        after: heaviest.after,
        specification: heaviest.specification,
        outcome: Outcome::NotNeeded,
        verified: Verified::No,
        advice: Vec::new(),
    };
    if sized.after.share == 0.0 {
        return Ok(sized);
    }
    sized.conclude();
    while let Some(Err(refusal)) = sized.capacitor().map(|it| check_with_models(&sized, it)) {
        if !sized.ease_lcl() {
            return Err(refusal);
        }
        sized.resize();
    }
    if request.is_verified {
        verifier.verify(&mut sized);
        verifier.go_on()?;
    }
    let unserved = solved
        .into_iter()
        .filter(|other| !is_served_too(&sized, other));
    sized.unserved_cases = unserved.map(|other| other.name).collect();
    let (site, reactor) = (&sized.site, request.known.drive.reactor_percent);
    sized.advice = sizing::advice(
        site,
        &sized.after,
        &sized.specification,
        &sized.sizing,
        reactor,
    );
    let is_exact = sized.before.is_exact && sized.after.is_exact;
    sized.advice.extend((!is_exact).then_some(Advice::Inexact));
    Ok(sized)
}

/// The share of one filter, and its steady state. `None` for a case without a voltage or a load.
fn unfiltered(case: Case, origin: &Origin, request: &LoadRequest) -> Option<(Case, SteadyState)> {
    let site = case.site.shared_by(request.filters);
    let before = match origin {
        _ if site.mains_amplitude.is_nan() || site.mains_amplitude <= 0.0 => return None,
        Origin::Record { fit, .. } => {
            let (voltage, current) = (&fit.recording.voltage, &fit.recording.current);
            SteadyState::unfiltered(voltage.clone(), current.clone()).shared_by(request.filters)
        }
        Origin::Scenario { .. } => Solver::new(&site).solve(&Compensation::none()),
    };
    let is_dead =
        before.load_peak() < NOTHING || !site.layout.supply().live.has(site.layout.filter_bus);
    (!is_dead).then_some((Case { site, ..case }, before))
}

/// `demand` is the highest of several cases, as [`Site::demand`] gives it.
fn solve(
    (case, before): (Case, SteadyState),
    demand: Option<f64>,
    origin: &Origin,
    request: &LoadRequest,
) -> Result<Solved, Error> {
    let site = case
        .site
        .with_reactors(request.added_reactor.unwrap_or(0.0));
    let mut specification = specification(&site, &before, origin, request)?;
    if let Some(target) = &mut specification.target {
        let referred =
            site.amplitude_at(site.layout.pcc) / site.amplitude_at(site.layout.judged_bus());
        target.demand_current =
            (target.demand_current).or(demand.map(|it| significant(it * referred, 5)));
    }
    Ok(Solved {
        name: case.name,
        after: specification.solve(&site),
        site,
        before,
        specification,
    })
}

fn specification(
    site: &Site,
    before: &SteadyState,
    origin: &Origin,
    request: &LoadRequest,
) -> Result<Specification, Error> {
    let given = &request.given;
    let orders = match &request.harmonics {
        Some(list) => Orders::parse(list, site.frequency, given.switching_frequency),
        None => sizing::notable_orders(before, site.frequency, given.switching_frequency),
    };
    let needs_neutral = !request.is_ideal
        && site.line_voltage() <= HIGHEST_LOW_VOLTAGE
        && before.load.spectrum().rms_of_sum() > NOTABLE_NEUTRAL_SHARE * before.load.rms();
    let sensors = (!request.is_ideal).then(|| typical::sensors(1.0));
    let target = request
        .target
        .clone()
        .map(|it| on_site(it, site, origin, request.filters));
    Ok(Specification {
        switching_frequency: given.switching_frequency,
        compensation: Compensation {
            orders: orders.map_err(Error::Controller)?,
            // No target asks anything of the fundamental.
            reactive: request.compensate_reactive && target.is_none(),
            unbalance: request.compensate_unbalance && target.is_none(),
            neutral: request.wires.map_or(needs_neutral, |wires| wires == 4),
            share: 1.0,
            sensor_gain: sensors.map_or(1.0, |it| it.gain),
            sensor_lag: sensors.map_or(0.0, |it| it.lag),
        },
        target,
        is_ideal: request.is_ideal,
        lcl_shape: 0,
        ripple: given.ripple,
        inductance: given.inductance,
        resistance: request.resistance,
        v_dc_min: given.v_dc_min,
        v_dc_max: given.v_dc_max,
        current_limit: request.current_limit,
        margins: request.margins,
    })
}

/// The target with what the site and its scenario add, for one of so many filters.
fn on_site(mut target: Target, site: &Site, origin: &Origin, filters: u32) -> Target {
    if let Origin::Scenario {
        ieee519: Some(basis),
        ..
    } = origin
    {
        target.demand_current = target.demand_current.or(basis.demand_current);
        (target.edition, target.declared_ratio) = (basis.edition, basis.declared_ratio);
    }
    target.demand_current = target.demand_current.map(|it| it / f64::from(filters));
    for standard in &mut target.standards {
        if let Standard::Ieee519 { line_voltage } = standard {
            *line_voltage = site.pcc_voltage();
        }
    }
    target
}

/// Whether the sized filter has the voltage, the capacitor, the wires and the share for another
/// case too.
fn is_served_too(sized: &SizedForLoad, other: &Solved) -> bool {
    let (Some(capacitor), sizing) = (sized.capacitor(), &sized.sizing) else {
        return true;
    };
    let same_hardware = Specification {
        inductance: Some(sizing.output.inductance),
        v_dc_min: Some(sizing.v_dc_min),
        v_dc_max: Some(sizing.v_dc_max),
        current_limit: Some(sizing.current_limit),
        margins: Default::default(),
        ..other.specification.clone()
    };
    let there = Sizing::of(&other.site, &other.after, &same_hardware);
    there.violations.is_empty()
        && there.capacitor(&other.site, &same_hardware).minimum <= capacitor.chosen
        && other.specification.compensation.neutral <= sized.specification.compensation.neutral
        && other.after.share <= sized.after.share
}

/// Refuses here what the FMUs would refuse when the scenario is run.
fn check_with_models(sized: &SizedForLoad, capacitor: &Capacitor) -> Result<(), Error> {
    let SizedForLoad { site, sizing, .. } = sized;
    for (variable, value) in [
        (parameter::MAINS_AMPLITUDE, site.mains_amplitude),
        (parameter::GRID_INDUCTANCE, site.layout.grid.inductance),
        (parameter::INDUCTANCE, sizing.output.inductance),
        (parameter::CAPACITANCE, capacitor.chosen),
        (parameter::CURRENT_LIMIT, sizing.current_limit),
    ] {
        let (parameter, range) = (variable.name, bounds(&variable));
        if !range.contains(&value) {
            return Err(Error::BeyondModels {
                parameter,
                value,
                range,
            });
        }
    }
    let settings = sizing.settings(site, &sized.specification, capacitor.chosen);
    let checked = settings.ratings.check();
    checked
        .and_then(|()| CurrentController::new(&settings))
        .map(drop)
        .map_err(Error::Controller)
}
