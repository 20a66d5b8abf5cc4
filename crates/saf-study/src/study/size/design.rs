//! From a site to a filter that has passed all its cases, or to the reason why none does.

use saf_control::CurrentController;
use saf_model::models::parameters as parameter;

use super::cases::Cases;
use super::error::Error;
use super::request::{LoadRequest, bounds};
use super::runs::Runner;
use super::sized::{SizedForLoad, Verified};
use super::source::Source;
use super::verification::verify;
use crate::scenario::ScenarioError;
use crate::sizing::{self, Capacitor, Compensation, Levels, Operation, Role};

/// The highest order that a filter removes beside drives with no reactor, if they have this share of the drives' power.
pub const BESIDE_BARE_DRIVE: u32 = 13;
const NOTABLE_BARE_SHARE: f64 = 0.1;

/// `source` is the site as it is, without the request's retrofits.
pub fn design(
    source: &Source,
    request: &LoadRequest,
    runner: Runner,
) -> Result<SizedForLoad, Error> {
    let (measured, mut source) = (source.origin.measured(), source.clone());
    for retrofit in request.retrofits() {
        source = source.with(retrofit, runner.catalog)?.0;
    }
    let cases = Cases::of(&source, request)?;
    let specification = cases.specification(measured.as_ref(), request)?;
    let site = &cases.all[0].site;
    check_range([
        (parameter::MAINS_AMPLITUDE, site.mains_amplitude),
        (parameter::GRID_INDUCTANCE, site.layout.grid.inductance),
    ])?;
    let (before, verified) = unfiltered(&cases, request, runner)?;
    if !is_needed(&cases, &before, request) {
        let idle = Operation {
            compensation: Compensation::none(),
            states: cases.before.clone(),
        };
        let mut sized = SizedForLoad::new(source, cases, before.clone(), idle, specification);
        (sized.after, sized.verified) = (before, verified);
        sized.sizing.violations.clear();
        return Ok(sized);
    }
    let attempt = |highest: u32| {
        let mut specification = specification.clone();
        specification.compensation.orders.end_at(highest);
        let operation = Operation::of(&cases.all, &cases.before, &specification);
        let sized = SizedForLoad::new(
            source.clone(),
            cases.clone(),
            before.clone(),
            operation,
            specification,
        );
        complete(
            SizedForLoad {
                verified: verified.clone(),
                ..sized
            },
            runner,
        )
    };
    let (first, others) = highest_orders(&cases, request);
    let refused = attempt(first)?;
    for &highest in others.iter().filter(|_| refused.capacitor().is_none()) {
        let sized = attempt(highest)?;
        if sized.capacitor().is_some() {
            return Ok(sized);
        }
    }
    Ok(refused)
}

/// The highest order to remove, and those to try if that fails.
///
/// Only the grid smooths the current of a drive with no reactor. The more orders the filter takes off the
/// grid, the sharper that drive's pulses get, and with all of them they go on growing for seconds.
fn highest_orders(cases: &Cases, request: &LoadRequest) -> (u32, &'static [u32]) {
    let share = cases
        .all
        .iter()
        .filter(|it| it.role == Role::FullLoad)
        .map(|it| it.site.bare_share())
        .fold(0.0, f64::max);
    match share * f64::from(request.harmonics.is_none() && !request.is_ideal) {
        0.0 => (u32::MAX, &[]),
        ..NOTABLE_BARE_SHARE => (u32::MAX, &[BESIDE_BARE_DRIVE]),
        _ => (BESIDE_BARE_DRIVE, &[u32::MAX]),
    }
}

fn complete(mut sized: SizedForLoad, runner: Runner) -> Result<SizedForLoad, Error> {
    runner.go_on()?;
    sized.conclude();
    while let Some(Err(refusal)) = sized.capacitor().map(|it| check_with_models(&sized, it)) {
        if !sized.ease_lcl() {
            return Err(refusal);
        }
        sized.resize();
    }
    if let Verified::Unfiltered = sized.verified {
        verify(&mut sized, runner)?;
    } else if let Some(harm) = sized.capacitor().and_then(|_| sized.harm()) {
        sized.refuse(harm);
    }
    runner.go_on().map(|()| sized)
}

/// Each case's levels without a filter, and whether they were simulated.
pub fn unfiltered(
    cases: &Cases,
    request: &LoadRequest,
    runner: Runner,
) -> Result<(Vec<Levels>, Verified), Error> {
    let simulated = request
        .is_verified
        .then(|| runner.unfiltered(&cases.all, &cases.before));
    runner.go_on()?;
    let verified = match simulated {
        Some(Ok(levels)) => return Ok((levels, Verified::Unfiltered)),
        Some(Err(error @ ScenarioError::Fmu { .. })) => Verified::Impossible(error.to_string()),
        Some(Err(error)) => return Err(error.into()),
        None => Verified::No,
    };
    Ok((
        cases.before.iter().map(|it| it.levels.clone()).collect(),
        verified,
    ))
}

/// A site without a steady state gets no verdict here.
fn is_needed(cases: &Cases, before: &[Levels], request: &LoadRequest) -> bool {
    request.target.is_empty()
        || sizing::tightest(&cases.all, before).is_some_and(|it| it.1.used() > 1.0)
        || cases.before.iter().any(|it| !it.is_exact)
        || cases.lack_reactive(request)
}

/// Refuses here what the FMUs would refuse when the scenario is run.
fn check_with_models(sized: &SizedForLoad, capacitor: &Capacitor) -> Result<(), Error> {
    let sizing = &sized.sizing;
    check_range([
        (parameter::INDUCTANCE, sizing.output.inductance),
        (parameter::CAPACITANCE, capacitor.chosen),
        (parameter::CURRENT_LIMIT, sizing.current_limit),
    ])?;
    let settings = sizing.settings(sized.site(), &sized.specification, capacitor.chosen);
    let checked = settings.ratings.check();
    checked
        .and_then(|()| CurrentController::new(&settings))
        .map(drop)
        .map_err(Error::Controller)
}

fn check_range(
    values: impl IntoIterator<Item = (saf_model::fmi::Variable, f64)>,
) -> Result<(), Error> {
    for (variable, value) in values {
        let (parameter, range) = (variable.name, bounds(&variable));
        if !range.contains(&value) {
            return Err(Error::BeyondModels {
                parameter,
                value,
                range,
            });
        }
    }
    Ok(())
}
