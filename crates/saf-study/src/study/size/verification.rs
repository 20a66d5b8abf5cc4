//! Simulates a design in every case, and amends it where it falls short.

use saf_measure::rounding::round_up;

use super::runs::{Run, Runner, parse};
use super::sized::{SizedForLoad, Verified};
use super::writing::{self, Length};
use crate::scenario::{self, ScenarioError};
use crate::sizing::{SafetyMargins, Violation, with_margin};
use crate::study::simulation::Detail;
use crate::study::warning::Warning;

/// So many times a design is amended after short runs, and then after long ones.
const AMENDMENTS: [usize; 2] = [4, 2];
/// The bits of the `saturation` output, each with the factor by which its value rises when it runs out.
const VOLTAGE: (u8, f64) = (1, 1.08);
const CURRENT: (u8, f64) = (2, 1.2);
const LINK: (u8, f64) = (4, 2.0);
/// The current limit for a target is within this factor of the least that passes.
const TIGHTNESS: f64 = 1.04;
/// A simulated figure that uses more of its limit is aimed lower, so that the written scenario passes too.
const MOST_USED: f64 = 0.995;

/// Amendments are found in short runs. A design that passes those gets the long ones.
pub fn verify(sized: &mut SizedForLoad, runner: Runner) -> Result<(), ScenarioError> {
    let (mut length, mut amendments) = (Length::Short, AMENDMENTS[0]);
    loop {
        let all = Vec::from_iter(0..sized.cases.len());
        let Some(runs) = run(sized, &all, length, runner)? else {
            return Ok(());
        };
        let fault = sized.take(&runs);
        if runner.go_on().is_err() {
            return Ok(());
        }
        let is_close = sized.specification.is_least
            && sized
                .tightest(&sized.after)
                .is_some_and(|it| it.1.used() > MOST_USED);
        if (fault.is_some() || is_close) && amendments > 0 && amend(sized, &runs) {
            amendments -= 1;
            sized.resize();
            continue;
        }
        if let Some(violation) = fault.or_else(|| sized.harm()) {
            sized.refuse(violation);
            return Ok(());
        }
        if length == Length::Long {
            break;
        }
        (length, amendments) = (Length::Long, AMENDMENTS[1]);
        tighten(sized, runner)?;
    }
    sized.rate_as_simulated();
    run_as_written(sized, runner)
}

/// `None` if there is no design.
fn run(
    sized: &SizedForLoad,
    places: &[usize],
    length: Length,
    runner: Runner,
) -> Result<Option<Vec<Run>>, ScenarioError> {
    let Some(capacitor) = sized.capacitor() else {
        return Ok(None);
    };
    let documents = places
        .iter()
        .map(|&it| parse(&writing::case(sized, capacitor, it, length)));
    runner
        .run(&documents.collect::<Result<Vec<_>, _>>()?, Detail::Verdict)
        .map(Some)
}

/// The very scenario that a user is given, with its events.
fn run_as_written(sized: &mut SizedForLoad, runner: Runner) -> Result<(), ScenarioError> {
    if let Some(capacitor) = sized.capacitor() {
        let variants = scenario::resolve(
            &parse(&writing::scenario(sized, capacitor))?,
            &[],
            runner.catalog,
        )?;
        if let Some(fault) = runner
            .run(&variants, Detail::Verdict)?
            .iter()
            .find_map(Run::fault)
        {
            sized.refuse(Violation::Simulation(format!(
                "in the sized scenario, {fault}"
            )));
        }
    }
    Ok(())
}

/// A target asks for the smallest filter, so its current limit is lowered towards the load's own peak
/// and the margin that was asked for, as far as it passes.
fn tighten(sized: &mut SizedForLoad, runner: Runner) -> Result<(), ScenarioError> {
    let (specification, sizing) = (&mut sized.specification, &sized.sizing);
    if !specification.is_least || specification.fixed_limit().is_some() {
        return Ok(());
    }
    specification.margins.current = specification.rating_margin;
    let peaks = sizing.at_tolerance.iter().map(|it| it.peak_current);
    let mut too_low = peaks.fold(
        with_margin(
            sizing.requirements.peak_current,
            specification.rating_margin,
        ),
        f64::max,
    );
    let peaks = Vec::from_iter(sized.operation.states.iter().map(|it| it.filter_peak()));
    let highest = peaks.iter().copied().fold(0.0, f64::max);
    let near = Vec::from_iter(
        (0..peaks.len()).filter(|&it| peaks[it] * sizing.current_limit >= highest * too_low * 0.9),
    );
    while sized.sizing.current_limit > TIGHTNESS * too_low && runner.go_on().is_ok() {
        let enough = sized.sizing.current_limit;
        sized.sizing.current_limit = round_up((too_low * enough).sqrt(), 3);
        let runs = run(sized, &near, Length::Short, runner)?;
        if runs.is_none_or(|it| it.iter().any(|it| it.fault().is_some())) {
            too_low = std::mem::replace(&mut sized.sizing.current_limit, enough);
        }
    }
    Ok(())
}

/// Changes the specification against what failed in these runs, and returns whether it could.
fn amend(sized: &mut SizedForLoad, runs: &[Run]) -> bool {
    if runs.iter().any(|it| it.results.is_unstable()) && sized.ease_lcl() {
        return true;
    }
    let saturation = |is_nominal| {
        let own = sized
            .cases
            .iter()
            .zip(runs)
            .filter(|it| it.0.is_nominal() == is_nominal);
        own.fold(0, |bits, it| bits | it.1.saturation)
    };
    let (bits, specification) = ([true, false].map(saturation), &mut sized.specification);
    if bits != [0, 0] {
        raise(&mut specification.margins, bits[0]);
        raise(&mut specification.margins_at_tolerance, bits[1]);
        return true;
    }
    let nominal = sized
        .cases
        .iter()
        .zip(&sized.after)
        .filter(|it| it.0.is_nominal());
    let mut close = Vec::from_iter(
        nominal
            .flat_map(|(case, it)| case.readings(it))
            .filter(|it| it.used() > MOST_USED),
    );
    if close.is_empty() || !specification.is_least {
        return sized.ease_lcl();
    }
    close.sort_by(|a, b| b.used().total_cmp(&a.used()));
    while let Some(worst) = close.first().cloned() {
        specification.correct(worst.figure, worst.used());
        close.retain(|it| it.figure != worst.figure);
    }
    sized.solve_again();
    true
}

fn raise(margins: &mut SafetyMargins, saturation: u8) {
    let own = [
        &mut margins.voltage,
        &mut margins.current,
        &mut margins.capacitance,
    ];
    for (margin, (bit, factor)) in own.into_iter().zip([VOLTAGE, CURRENT, LINK]) {
        if saturation & bit != 0 {
            *margin = round_up((100.0 + *margin) * factor - 100.0, 2);
        }
    }
}

impl SizedForLoad {
    /// Takes the figures of a run of each case, and returns what speaks against the design.
    fn take(&mut self, runs: &[Run]) -> Option<Violation> {
        for (levels, run) in self.after.iter_mut().zip(runs) {
            *levels = run.levels().unwrap_or_else(|| levels.clone());
        }
        self.verified = Verified::Simulated {
            rms_currents: runs.iter().map(Run::rms_current).collect(),
            high_orders_percent: runs[self.heaviest].high_orders_percent(),
            has_tripped: runs
                .iter()
                .flat_map(|it| &it.results.warnings)
                .any(|it| matches!(it, Warning::Trips { .. })),
        };
        let mut pairs = self.cases.iter().zip(runs);
        let fault = pairs.find_map(|(case, run)| {
            Some(format!(
                "in the case \"{}\", {}",
                case.title(),
                run.fault()?
            ))
        });
        fault
            .map(Violation::Simulation)
            .or_else(|| self.missed_target())
    }

    /// A drive with next to no reactor can make the filter carry more than the balance says.
    fn rate_as_simulated(&mut self) {
        let highest = (0..self.cases.len())
            .map(|it| self.rms_current(it))
            .fold(0.0, f64::max);
        let (needed, available) = (
            round_up(highest / f64::from(self.specification.filters), 3),
            self.sizing.rated_current,
        );
        match self.specification.rating {
            Some(_) if needed > available => self.refuse(Violation::Rating { needed, available }),
            _ => self.sizing.rated_current = available.max(needed),
        }
        if let Some(violation) = self.beyond_supply() {
            self.refuse(violation);
        }
    }
}
