//! Notices a coupling to a grid solver that diverges, by a voltage that swings from step to step.
//!
//! An inductive grid answers each change of the FMU's current with a voltage, which changes the
//! next step's current L_grid/L times as much. Mains, with all their notches and jumps, leave the
//! expected course only for a sample or two at a time.

use std::fmt;

use saf_signal::space_vector::{Complex, from_phases, lesser};

use super::norton;
use super::parameters::SWITCHING;
use super::ports::V_MAINS;
use crate::fmi::{Log, Values};

/// A sample swings if it misses its expected value by this share of the mains' amplitude. The
/// second share is for a bus that may be chopped by PWM, whose pulses reach 3.5.
const SWING: (f64, f64) = (0.25, 4.0);
/// In V. Dead mains have no amplitude to compare with.
const LEAST_SWING: f64 = 10.0;
/// In seconds: the time constant that keeps the mains' amplitude apart from the swings. A longer
/// step does not resolve the mains, and is not judged.
const SMOOTHING: f64 = 1e-3;
/// In seconds, between two looks at a calm voltage.
const CALM_INTERVAL: f64 = 45e-6;
/// Each swing counts 1, and each calm sample takes this off.
const RELIEF: f64 = 0.25;
/// The counts at which a trip is put down to the coupling, and at which it is reported by itself.
const SUSPECT: f64 = 3.0;
const CERTAIN: f64 = 8.0;
/// In seconds. For so long after a divergence, the controller's estimates of the mains are spoilt.
const AFTERMATH: f64 = 0.2;

/// It warns once.
#[derive(Clone, Debug)]
pub struct CouplingWatch {
    has_norton_ports: bool,
    swing: f64,
    pub last_look: f64,
    pub next_look: f64,
    /// The smoothed voltage is their quotient.
    pub smoothed: (Complex, f64),
    pub count: f64,
    /// When the count was last at [`CERTAIN`].
    pub diverged_at: Option<f64>,
}

/// The cause and the remedy, to follow "because".
pub struct Divergence {
    has_norton_ports: bool,
}

impl CouplingWatch {
    pub fn new(values: &Values) -> Self {
        let has_norton_ports = values.get(&norton::STEP) > 0.0;
        // The ports bear any ripple, and go wrong only by growing without bound.
        let is_chopped = has_norton_ports || values.is_on(&SWITCHING);
        Self {
            has_norton_ports,
            swing: if is_chopped { SWING.1 } else { SWING.0 },
            last_look: 0.0,
            next_look: 0.0,
            smoothed: Default::default(),
            count: 0.0,
            diverged_at: None,
        }
    }

    /// Call it at a step's start, at the model's own `time`. `expected` gives the voltage for that
    /// time from the earlier samples, and the last step's length.
    pub fn look(
        &mut self,
        time: f64,
        values: &Values,
        expected: impl FnOnce() -> Option<(Complex, f64)>,
        log: &mut dyn Log,
    ) {
        if time >= self.next_look
            && let Some((expected, step)) = expected()
            && step <= SMOOTHING
        {
            self.judge(time, from_phases(values.phases(&V_MAINS)), expected, log);
        }
    }

    #[inline(never)]
    fn judge(&mut self, time: f64, sample: Complex, expected: Complex, log: &mut dyn Log) {
        let share = lesser((time - self.last_look) * SMOOTHING.recip(), 1.0);
        let (sum, weight) = &mut self.smoothed;
        let (miss, amplitude) = ((sample - expected).norm_sqr(), sum.norm_sqr());
        let is_swing =
            miss * *weight * *weight > self.swing.powi(2) * amplitude && miss > LEAST_SWING.powi(2);
        *sum += (sample - *sum) * share;
        *weight += (1.0 - *weight) * share;
        (self.last_look, self.next_look) = (time, time + CALM_INTERVAL);
        if is_swing || self.count > 0.0 {
            self.count_sample(is_swing, log);
        }
    }

    fn count_sample(&mut self, is_swing: bool, log: &mut dyn Log) {
        self.count = (self.count + if is_swing { 1.0 } else { -RELIEF }).clamp(0.0, CERTAIN);
        self.next_look = self.last_look;
        if let Some(divergence) = self.divergence().filter(|_| self.count == CERTAIN)
            && self.diverged_at.replace(self.last_look).is_none()
        {
            let time = 1e3 * self.last_look;
            log.warn(format_args!(
                "From {time:.2} ms after the start, the results cannot be trusted, because {divergence}."
            ));
        }
    }

    /// Whether it must see every step for now.
    pub fn is_alert(&self) -> bool {
        self.count > 0.0
    }

    /// `Some` while it would explain a trip.
    pub fn divergence(&self) -> Option<Divergence> {
        let is_recent = |time| self.last_look < time + AFTERMATH;
        (self.diverged_at.is_some_and(is_recent) || self.count >= SUSPECT).then_some(Divergence {
            has_norton_ports: self.has_norton_ports,
        })
    }
}

impl fmt::Display for Divergence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the coupling to the grid diverges: v_mains swings from step to step. ")?;
        f.write_str(match self.has_norton_ports {
            false => "As a plain current source, this FMU needs a grid that is stiffer than its own inductance. Use the Norton ports: set norton_step, and give the grid norton_conductance and norton_current",
            true => "With the Norton ports, the grid must hold norton_conductance, and must take norton_current for its very next point, not a step later. Other FMUs on the bus need their ports too",
        })
    }
}
