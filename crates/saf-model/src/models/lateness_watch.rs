//! Notices a Model Exchange solver that handles PWM edges or control ticks after their time.

use std::mem::replace;

use crate::fmi::Log;

/// The lateness that does no harm, as a share of the sample period. `docs/importers.md` has the
/// distortion that it leaves.
const EDGE_ALLOWANCE: f64 = 1e-3;
const TICK_ALLOWANCE: f64 = 0.25;

/// It warns once of each.
#[derive(Clone, Debug, Default)]
pub struct LatenessWatch {
    pub warned_of_edge: bool,
    pub warned_of_tick: bool,
}

impl LatenessWatch {
    pub fn check_edge(&mut self, lateness: f64, period: f64, log: &mut dyn Log) {
        if lateness > EDGE_ALLOWANCE * period && !replace(&mut self.warned_of_edge, true) {
            log.warn(format_args!(
                "The solver has handled a PWM edge {:.3} us late, which distorts the current, so the results are wrong. Set switching to 0, use co-simulation, or use a solver that stops within {:.3} us of each time event.",
                lateness * 1e6,
                EDGE_ALLOWANCE * period * 1e6
            ));
        }
    }

    pub fn check_tick(&mut self, lateness: f64, period: f64, log: &mut dyn Log) {
        if lateness <= TICK_ALLOWANCE * period || replace(&mut self.warned_of_tick, true) {
            return;
        }
        let fault = match lateness < period {
            true => "handled a control tick late, so the results may be wrong",
            false => "skipped control ticks, so the results are wrong",
        };
        log.warn(format_args!(
            "The solver has {fault}. Let it stop at time events, or use co-simulation. If it has a fixed step, make that divide the sample period; the longest usable step is {:.1} us.",
            period * 1e6
        ));
    }
}
