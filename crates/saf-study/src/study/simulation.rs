//! One run of a scenario, from the FMUs' initialisation to the verdict.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use fmi_host::importer::master::{FmuFailure, Master, Reading};
use fmi_host::importer::system::System;
use saf_measure::ieee519::Assessment;
use saf_measure::standard::CurrentAssessment;
use saf_measure::subgroups::Meter;
use saf_measure::voltage_limits::VoltageAssessment;
use saf_measure::{OrderLimits, Span, Timebase};
use serde::{Serialize, Serializer};

use super::check::Check;
use super::diagnosis::{Monitor, doubts};
use super::further_filters::{self, FilterFigures, Watch};
use super::progress::Progress;
use super::site::SiteResults;
use super::trace::Trace;
use super::warning::Warning;
use crate::scenario::metering::{Sample, Signals, Window, WindowResult};
use crate::scenario::{Expectation, Scenario, ScenarioError};

/// Samples are handed on in blocks of this many, which stay in the processor's cache.
const BLOCK: u64 = 256;

/// Sees each block of samples with the number of its first point, and may stop the run.
pub type Observer<'o> = dyn FnMut(u64, &[Sample]) -> ControlFlow<()> + 'o;

/// How much a run keeps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Detail {
    Verdict,
    /// Also a second run, of a site without its filter.
    #[default]
    Comparison,
    /// Also the trace, and the IEEE 519 check where it does not count.
    Report,
}

impl Detail {
    /// Whether a run is held against the standards.
    pub fn assesses(self, scenario: &Scenario) -> bool {
        self == Self::Report || scenario.standards.are_binding()
    }
}

/// Why a run did not reach its end.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error(transparent)]
    Scenario(ScenarioError),
    /// An FMU refused its parameters.
    #[error(transparent)]
    Refused(FmuFailure),
    #[error("at {time} s, {failure}")]
    Failed { time: f64, failure: FmuFailure },
    #[error("the run was stopped")]
    Stopped,
}

impl Serialize for RunError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[derive(Default, Serialize)]
pub struct Results {
    pub name: String,
    pub description: String,
    pub wiring: &'static str,
    pub duration: f64,
    pub step: f64,
    pub passed: bool,
    pub error: Option<RunError>,
    pub warnings: Vec<Warning>,
    pub checks: Vec<Check>,
    #[serde(flatten)]
    pub figures: Figures,
    /// As it stands at the end.
    pub site: Option<SiteResults>,
    pub further_filters: Vec<FilterFigures>,
    pub without_filter: Option<Figures>,
    #[serde(skip)]
    pub trace: Option<Trace>,
}

/// What is measured in a run that reaches its end.
#[derive(Default, Serialize)]
pub struct Figures {
    pub steady: Option<WindowResult>,
    /// One for each expectation.
    pub windows: Vec<WindowResult>,
    pub ieee519: Option<Assessment>,
    /// One for each further standard that the scenario chose, and that has such limits.
    pub voltage_limits: Vec<VoltageAssessment>,
    pub current_limits: Vec<CurrentAssessment>,
}

pub fn simulate(scenario: &Scenario, detail: Detail, progress: &dyn Progress) -> Results {
    let ignore = &mut |_, _: &[Sample]| ControlFlow::Continue(());
    simulate_observed(scenario, detail, progress, None, ignore)
}

/// Outside `observed`, the samples that `observe` sees may hold only the state and the saturation.
pub(super) fn simulate_observed(
    scenario: &Scenario,
    detail: Detail,
    progress: &dyn Progress,
    observed: Option<Span>,
    observe: &mut Observer,
) -> Results {
    let (mut comparison, has_failed) = (None, AtomicBool::new(false));
    let mut results = rayon::in_place_scope(|beside| {
        if let Some(system) = scenario
            .without_filter()
            .filter(|_| detail != Detail::Verdict)
        {
            let (comparison, has_failed) = (&mut comparison, &has_failed);
            beside.spawn(move |_| {
                let watch = &mut |_, _: &[Sample]| match has_failed.load(Ordering::Relaxed) {
                    true => ControlFlow::Break(()),
                    false => progress.go_on(),
                };
                *comparison = Some(run_unwatched(scenario, &system, detail, None, watch));
            });
        }
        let results = run_as_given(scenario, detail, observed, &mut |first, samples| {
            observe(first, samples)?;
            progress.advance(samples.len() as u64);
            progress.go_on()
        });
        has_failed.store(results.error.is_some(), Ordering::Relaxed);
        results
    });
    if results.error.is_some() {
        return results;
    }
    match comparison.transpose() {
        Ok(figures) => results.without_filter = figures,
        Err(RunError::Stopped) => results.error = Some(RunError::Stopped),
        Err(error) => (results.warnings).push(Warning::NoComparison(error.to_string())),
    }
    results.judge(scenario);
    results
}

/// Only the run without the filter, of a site. It is judged as if that were the scenario.
pub(super) fn without_filter(
    scenario: &Scenario,
    observed: Option<Span>,
    observe: &mut Observer,
) -> Results {
    let system = scenario.without_filter().expect("the scenario is a site");
    let mut results = Results::new(scenario);
    match run_unwatched(scenario, &system, Detail::Verdict, observed, observe) {
        Ok(figures) => {
            results.figures = figures;
            results.judge(scenario);
        }
        Err(error) => results.error = Some(error),
    }
    results
}

fn run_unwatched(
    scenario: &Scenario,
    system: &System,
    detail: Detail,
    observed: Option<Span>,
    observe: &mut Observer,
) -> Result<Figures, RunError> {
    let mut master = start(scenario, system).map_err(RunError::Refused)?;
    measure(
        &mut master,
        scenario,
        detail,
        Vec::from_iter(observed),
        None,
        observe,
    )
}

fn run_as_given(
    scenario: &Scenario,
    detail: Detail,
    observed: Option<Span>,
    observe: &mut Observer,
) -> Results {
    let (timebase, mut results) = (&scenario.timebase, Results::new(scenario));
    let mut master = match start(scenario, &scenario.system) {
        Ok(master) => master,
        Err(refusal) => {
            results.error = Some(RunError::Refused(refusal));
            return results;
        }
    };
    results.trace = (detail == Detail::Report).then(|| Trace::new(timebase));
    let views = further_filters::views(scenario);
    let (mut monitor, mut watches) = (Monitor::new(scenario), Watch::all(&views));
    let traced = results.trace.is_some().then(|| timebase.whole());
    let spans = observed.into_iter().chain(traced).collect();
    let figures = measure(
        &mut master,
        scenario,
        detail,
        spans,
        Some((&mut monitor, &mut watches)),
        &mut |first, samples| {
            results
                .trace
                .iter_mut()
                .for_each(|trace| trace.add(timebase, first, samples));
            observe(first, samples)
        },
    );
    let of_input = scenario.warnings.iter().cloned().map(Warning::Input);
    results.warnings = of_input
        .chain(Warning::of_log(master.take_warnings()))
        .collect();
    match figures {
        Ok(figures) => {
            results.figures = figures;
            results.warnings.extend(monitor.finish());
            let further = watches
                .into_iter()
                .map(|it| it.finish(&mut results.warnings));
            results.further_filters = further.collect();
        }
        Err(error) => results.error = Some(error),
    }
    results
}

pub fn start<'s, 'c>(
    scenario: &Scenario,
    system: &'s System<'c>,
) -> Result<Master<'s, 'c>, FmuFailure> {
    let Timebase { step, last, .. } = scenario.timebase;
    let probes = &scenario.probes.ports;
    let watched = &probes[Sample::SATURATION..=Sample::STATE];
    Master::new(system, probes, watched, step, last)
}

/// `spans` are where `observe` needs whole samples.
fn measure(
    master: &mut Master,
    scenario: &Scenario,
    detail: Detail,
    mut spans: Vec<Span>,
    monitors: Option<(&mut Monitor, &mut [Watch])>,
    observe: &mut Observer,
) -> Result<Figures, RunError> {
    let (timebase, standards) = (&scenario.timebase, &scenario.standards);
    let (mut windows, places) = windows(scenario);
    let mut meter = Meter::new(timebase, standards.windows).filter(|_| detail.assesses(scenario));
    spans.extend(windows.iter().map(|window| window.span));
    spans.extend(meter.iter().flat_map(Meter::spans));
    let layout = &scenario.final_site.layout;
    let pcc = Some(layout.judged_bus()).filter(|it| *it != layout.filter_bus);
    run(
        master,
        scenario,
        &spans,
        monitors,
        |first, samples, network| {
            for window in &mut windows {
                window.add(timebase, first, samples, network);
            }
            match (&mut meter, pcc) {
                (Some(meter), None) => meter.add(timebase, first, samples, Sample::measured),
                (Some(meter), Some(bus)) => {
                    let at_pcc = |&index: &usize| {
                        let [current, voltage] = network.at(bus, index).unwrap_or_default();
                        [current, current, voltage]
                    };
                    meter.add(timebase, first, &Vec::from_iter(0..samples.len()), at_pcc);
                }
                (None, _) => {}
            }
            observe(first, samples)
        },
    )?;
    let capacitance = scenario
        .number("hardware", "capacitance")
        .unwrap_or(f64::NAN);
    let finish = |window: Window| {
        let site = (
            &scenario.site,
            scenario.layout_at(window.span.last.saturating_sub(1)),
        );
        window.finish(timebase, capacitance, Some(site))
    };
    let finished: Vec<_> = windows.into_iter().map(finish).collect();
    let mut figures = Figures {
        steady: Some(finished[0].clone()),
        windows: places.iter().map(|&it| finished[it].clone()).collect(),
        ..Figures::default()
    };
    if let Some(meter) = &meter {
        let ieee519 = figures
            .ieee519
            .insert(Assessment::new(meter, &standards.ieee519));
        let supply = standards.supply(ieee519.demand_current);
        for standard in &standards.chosen {
            let voltages =
                Some(standard.voltages(supply.line_voltage)).filter(|it| *it != OrderLimits::NONE);
            (figures.voltage_limits)
                .extend(voltages.map(|it| VoltageAssessment::new(meter, standard.name(), &it)));
            (figures.current_limits).extend(CurrentAssessment::new(meter, standard, &supply));
        }
    }
    Ok(figures)
}

/// Reading all outputs takes longer than a step, so that is done only in `spans` and where the
/// monitor asks for it.
fn run(
    master: &mut Master,
    Scenario {
        timebase, probes, ..
    }: &Scenario,
    spans: &[Span],
    monitors: Option<(&mut Monitor, &mut [Watch])>,
    mut observe: impl FnMut(u64, &[Sample], &Signals) -> ControlFlow<()>,
) -> Result<(), RunError> {
    let (mut monitor, watches) = monitors.unzip();
    let watches = watches.unwrap_or_default();
    let failed = |point: u64, failure| RunError::Failed {
        time: timebase.time(point.min(timebase.last)),
        failure,
    };
    let (mut whole, mut states, mut network) = (Vec::new(), Vec::new(), Signals::default());
    while !master.is_finished() {
        let first = master.point();
        let demand = monitor.as_ref().map(|it| it.demand(first));
        let (end, is_recorded) = demand.unwrap_or((u64::MAX, false));
        let end = watches
            .iter()
            .map(|it| it.monitor.demand(first).0)
            .fold(end, u64::min);
        let points = timebase.even_points(first).min(BLOCK).min(end - first);
        let last = first + points - 1;
        let is_measured = spans.iter().any(|it| it.overlaps(Span { first, last }));
        let reading = match is_recorded || is_measured || !watches.is_empty() {
            true => Reading::All,
            false => Reading::Few,
        };
        let advanced = master.advance(points, reading);
        let (rows, columns) = (master.block().rows(), master.probe_columns());
        if is_measured {
            network.gather(rows.clone(), &columns[probes.of_network.clone()]);
        }
        (watches.iter_mut()).for_each(|it| it.add(first, rows.clone(), columns));
        let columns = &columns[probes.of_first.clone()];
        let samples = if reading == Reading::All {
            Sample::gather(rows, columns, &mut whole);
            &whole
        } else {
            Sample::gather_states(rows, columns, &mut states);
            &states
        };
        if let Some(monitor) = &mut monitor {
            monitor.add(first, samples);
        }
        if observe(first, samples, &network).is_break() {
            return Err(RunError::Stopped);
        }
        advanced.map_err(|failure| failed(master.point(), failure))?;
    }
    master
        .terminate()
        .map_err(|failure| failed(timebase.last, failure))
}

/// The steady window and then the others, and the place among them of each expectation's.
fn windows(scenario: &Scenario) -> (Vec<Window>, Vec<usize>) {
    let timebase = &scenario.timebase;
    let mut windows = vec![Window::new(timebase, timebase.steady(), true)];
    let place = |Expectation { span, limits, .. }: &Expectation| {
        if *span == timebase.steady() {
            return 0;
        }
        let with_spectrum = limits.iter().any(|limit| limit.measure.needs_spectrum);
        windows.push(Window::new(timebase, *span, with_spectrum));
        windows.len() - 1
    };
    let places = scenario.expectations.iter().map(place).collect();
    (windows, places)
}

impl Results {
    fn new(scenario: &Scenario) -> Self {
        Self {
            name: scenario.name.clone(),
            description: scenario.description.clone(),
            wiring: scenario.wiring.name(),
            duration: scenario.timebase.duration,
            step: scenario.timebase.step,
            site: (scenario.wiring.is_joint).then(|| SiteResults::new(scenario)),
            ..Self::default()
        }
    }

    fn judge(&mut self, scenario: &Scenario) {
        let Figures {
            steady,
            windows,
            ieee519,
            voltage_limits,
            current_limits,
        } = &self.figures;
        for (Expectation { name, limits, .. }, result) in scenario.expectations.iter().zip(windows)
        {
            self.checks
                .extend(limits.iter().map(|limit| Check::new(name, limit, result)));
        }
        let binding = ieee519.iter().filter(|assessment| assessment.binding);
        let voltages = binding.clone().map(|it| &it.voltage).chain(voltage_limits);
        self.checks.extend(binding.flat_map(Check::of_ieee519));
        self.checks.extend(voltages.flat_map(Check::of_voltage));
        self.checks
            .extend(current_limits.iter().map(Check::of_current));
        self.passed = !self.is_unstable() && self.checks.iter().all(|check| check.passed);

        let without_filter = self
            .without_filter
            .as_ref()
            .and_then(|it| it.steady.as_ref());
        let doubts = doubts::find(
            scenario,
            steady.as_ref(),
            without_filter,
            ieee519.as_ref(),
            self.is_unstable(),
        );
        self.warnings.extend(doubts);
    }

    /// Such a run fails, whatever its checks say.
    pub fn is_unstable(&self) -> bool {
        self.warnings.iter().any(Warning::is_unstable)
    }

    /// Whether the error came before the first step, which makes it bad input.
    pub fn is_refused(&self) -> bool {
        matches!(
            self.error,
            Some(RunError::Scenario(_) | RunError::Refused(_))
        )
    }

    pub fn was_stopped(&self) -> bool {
        matches!(self.error, Some(RunError::Stopped))
    }

    /// The check that is nearest to failing, or fails by most.
    pub fn tightest(&self) -> Option<&Check> {
        self.checks
            .iter()
            .min_by(|a, b| a.margin.total_cmp(&b.margin))
    }
}
