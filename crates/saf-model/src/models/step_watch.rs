//! Notices a communication step that is too long for the controller, and says what would do.

use saf_control::{CurrentGains, CurrentSettings, Design};

use crate::fmi::Log;

/// A resonator bears a lag of this share of its order's cycle: 45°.
const RESONATOR_LAG: f64 = 1.0 / 8.0;
/// The proportional loop bears a lag of this many times L/K.
const LOOP_LAG: f64 = 0.4;

#[derive(Clone, Debug)]
pub struct StepWatch {
    highest_order: u32,
    /// The longest step for order 1.
    fundamental_step: f64,
    pub longest_step: f64,
    pub warned: bool,
}

impl StepWatch {
    /// `plant_is_outside` if the importer carries the duties and the filter current.
    pub fn new(settings: &CurrentSettings, plant_is_outside: bool) -> Self {
        let highest_order = settings.orders.highest();
        // A held signal lags by half a step, and with the plant outside the duties are held too.
        let step_per_lag = if plant_is_outside { 1.0 } else { 2.0 };
        let fundamental_step = step_per_lag * RESONATOR_LAG / settings.ratings.mains_frequency;
        let mut longest_step = fundamental_step / f64::from(highest_order);
        if plant_is_outside || settings.design == Design::Chapter {
            let loop_time = settings.inductance / CurrentGains::design(settings).gain;
            longest_step = longest_step.min(step_per_lag * LOOP_LAG * loop_time);
        }
        Self {
            highest_order,
            fundamental_step,
            longest_step,
            warned: false,
        }
    }

    /// The highest order that `step` can serve.
    pub fn highest_served(&mut self, step: f64, log: &mut dyn Log) -> u32 {
        // The allowance is for importers' rounding.
        if step <= self.longest_step * 1.001 {
            u32::MAX
        } else {
            self.fall_short(step, log)
        }
    }

    fn fall_short(&mut self, step: f64, log: &mut dyn Log) -> u32 {
        let served = (1.001 * self.fundamental_step / step) as u32;
        if !std::mem::replace(&mut self.warned, true) {
            let (step, longest) = (step * 1e6, (self.longest_step * 1e7).floor() / 10.0);
            let harm = if served < self.highest_order {
                "the highest of the chosen harmonics are not removed"
            } else {
                "the current loop may be unstable"
            };
            log.warn(format_args!(
                "The step of {step:.1} us is too long: {harm}. The longest usable step is {longest} us ({:.3e} s).",
                longest * 1e-6
            ));
        }
        served
    }
}
