//! Runs a design's own scenario, and amends the design where that shows it to fall short.

use std::ops::ControlFlow;

use saf_measure::rounding::{round_up, significant};

use super::error::Error;
use super::sized::{SizedForLoad, Verified};
use crate::scenario::metering::{PCC_THD, Sample, VOLTAGE_DISTORTION};
use crate::scenario::{Catalog, Document, Scenario, ScenarioError};
use crate::sizing::target::{AIM, Distortion};
use crate::sizing::{Capacitor, SafetyMargins, Violation, with_margin};
use crate::study::progress::Progress;
use crate::study::simulation::{Detail, Results, simulate_observed};

const MOST_RUNS: usize = 4;
/// The bits of the `saturation` output.
const VOLTAGE: u8 = 1;
const CURRENT: u8 = 2;
const LINK: u8 = 4;
/// By which each rises when it runs out.
const RAISES: [f64; 3] = [1.08, 1.2, 2.0];
/// The current limit for a target is within this factor of the least that passes.
const TIGHTNESS: f64 = 1.04;

#[derive(Clone, Copy)]
pub struct Verifier<'v> {
    /// Writes the scenario of a design.
    pub text: fn(&SizedForLoad, &Capacitor) -> String,
    pub catalog: &'v Catalog,
    pub progress: &'v dyn Progress,
}

struct Run {
    results: Results,
    /// Those that are set at any time in the last periods.
    saturation: u8,
}

impl Verifier<'_> {
    pub(super) fn go_on(self) -> Result<(), Error> {
        self.progress.go_on().continue_value().ok_or(Error::Stopped)
    }

    pub(super) fn verify(self, sized: &mut SizedForLoad) {
        let asked = sized.specification.margins;
        for count in 1..=MOST_RUNS {
            let Some(capacitor) = sized.capacitor() else {
                return;
            };
            let run = match self.run(sized, capacitor) {
                Ok(run) => run,
                Err(error @ ScenarioError::Fmu { .. }) => {
                    sized.verified = Verified::Impossible(error.to_string());
                    return;
                }
                Err(error) => return fail(sized, error.to_string()),
            };
            let Some(fault) = run.fault(sized) else {
                sized.verified = run.passed();
                return self.tighten(sized, asked.current);
            };
            if count == MOST_RUNS || run.results.was_stopped() || !run.amend(sized) {
                return fail(sized, fault);
            }
            sized.resize();
        }
    }

    /// A target asks for the smallest filter, so its current limit is lowered towards the load's own
    /// peak and the `margin` that was asked for, as far as it passes.
    fn tighten(self, sized: &mut SizedForLoad, margin: f64) {
        if sized.specification.target.is_none() || sized.specification.current_limit.is_some() {
            return;
        }
        sized.specification.margins.current = margin;
        let mut too_low = with_margin(sized.sizing.requirements.peak_current, margin);
        while sized.sizing.current_limit > TIGHTNESS * too_low {
            let enough = sized.sizing.current_limit;
            sized.sizing.current_limit = round_up((too_low * enough).sqrt(), 3);
            let run = sized.capacitor().and_then(|it| self.run(sized, it).ok());
            match run.filter(|run| run.fault(sized).is_none()) {
                Some(run) => sized.verified = run.passed(),
                None => too_low = std::mem::replace(&mut sized.sizing.current_limit, enough),
            }
        }
    }

    fn run(self, sized: &SizedForLoad, capacitor: &Capacitor) -> Result<Run, ScenarioError> {
        let document = Document::parse(&(self.text)(sized, capacitor), "the scenario", "")?;
        let scenario = Scenario::new(&document, self.catalog)?;
        self.progress.plan(scenario.timebase.last + 1);
        let (steady, mut saturation) = (scenario.timebase.steady(), 0);
        let results = simulate_observed(
            &scenario,
            Detail::Verdict,
            self.progress,
            Some(steady),
            &mut |first, samples: &[Sample]| {
                for sample in steady.clip(first, samples).1 {
                    saturation |= sample.saturation as u8;
                }
                ControlFlow::Continue(())
            },
        );
        Ok(Run {
            results,
            saturation,
        })
    }
}

fn fail(sized: &mut SizedForLoad, cause: String) {
    sized.sizing.violations.push(Violation::Simulation(cause));
    sized.conclude();
}

impl Run {
    fn distortion(&self) -> Option<Distortion> {
        let spectra = self.results.figures.steady.as_ref()?.spectrum.as_ref()?;
        Some(Distortion {
            load: spectra.load_at_pcc().spectrum.clone(),
            mains: spectra.pcc().current.spectrum.clone(),
            voltage: spectra.pcc().voltage.spectrum.clone(),
        })
    }

    fn highest(&self, measure: &str) -> f64 {
        let steady = self.results.figures.steady.as_ref();
        steady.map_or(f64::NAN, |it| it.highest(measure))
    }

    fn passed(&self) -> Verified {
        let local = self
            .results
            .figures
            .steady
            .as_ref()
            .map(|it| it.at_filter());
        let [total, up_to_50] = [VOLTAGE_DISTORTION, "voltage_thd_percent"]
            .map(|key| local.as_ref().map_or(f64::NAN, |it| it.highest(key)));
        Verified::Passed {
            thd_percent: self.highest(PCC_THD),
            rms_current: self.highest("filter_current_rms"),
            high_orders_percent: (total.powi(2) - up_to_50.powi(2)).max(0.0).sqrt(),
        }
    }

    /// What went wrong, if anything.
    fn fault(&self, sized: &SizedForLoad) -> Option<String> {
        let results = &self.results;
        let unstable = results.warnings.iter().find(|it| it.is_unstable());
        let failed = results
            .checks
            .iter()
            .filter(|check| !check.passed)
            .map(|check| {
                let value = significant(check.value, 3);
                format!(
                    "{} is {value} {}, not {}",
                    check.label, check.unit, check.wording
                )
            });
        (results.error.as_ref().map(ToString::to_string))
            .or(unstable.map(ToString::to_string))
            .or(failed.reduce(|one, next| format!("{one}; {next}")))
            .or((self.target_used(sized) > Some(1.0)).then(|| "it misses the target".into()))
    }

    /// The share of the tightest limit.
    fn target_used(&self, sized: &SizedForLoad) -> Option<f64> {
        let target = sized.specification.target.as_ref()?;
        Some(target.tightest(&sized.site, &self.distortion()?)?.used())
    }

    /// Changes the specification against what failed in this run, and returns whether it could.
    fn amend(&self, sized: &mut SizedForLoad) -> bool {
        if self.results.is_unstable() && sized.ease_lcl() {
            return true;
        }
        if let Some(margins) = self.raised_margins(sized) {
            sized.specification.margins = margins;
            return true;
        }
        let used = self
            .target_used(sized)
            .filter(|used| *used > AIM && sized.after.share < 1.0);
        let Some((used, target)) = used.zip(sized.specification.target.as_mut()) else {
            return sized.ease_lcl();
        };
        target.aim *= AIM / used;
        sized.after = sized.specification.solve(&sized.site);
        true
    }

    /// `None` if nothing ran out.
    fn raised_margins(&self, sized: &SizedForLoad) -> Option<SafetyMargins> {
        let [for_voltage, for_current, for_link] = RAISES;
        let margins = sized.specification.margins;
        let raised = |margin: f64, bit: u8, factor: f64| match self.saturation & bit {
            0 => margin,
            _ => round_up((100.0 + margin) * factor - 100.0, 2),
        };
        (self.saturation != 0).then(|| SafetyMargins {
            voltage: raised(margins.voltage, VOLTAGE, for_voltage),
            current: raised(margins.current, CURRENT, for_current),
            capacitance: raised(margins.capacitance, LINK, for_link),
        })
    }
}
