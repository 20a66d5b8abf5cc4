//! Parts that keep in step with their bus's fundamental.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, to_phases};

use super::norton::{Vector, each};
use super::part::Part;
use super::radau::Stages;
use crate::site::Fundamental;

/// In seconds. A current that is imposed closes on a new value with this time constant, since a jump
/// in the inductances before it would take an endless voltage.
const EASING_TIME: f64 = 2e-3;

/// A trial step's two times, in the frame that turns with the mains.
#[derive(Clone, Copy, Debug, Default)]
pub struct Instant {
    /// Since the step's start, in seconds.
    pub elapsed: Stages,
    /// θ with all its turns, and e^(jθ).
    pub angle: Stages,
    pub turn: [Complex; 2],
}

impl Instant {
    /// The three phases of a positive sequence with this phasor.
    pub fn wave(&self, phasor: Complex) -> Vector {
        let [early, last] = self.turn.map(|turn| to_phases(phasor * turn));
        each(|k| Pair::new(early[k], last[k]))
    }

    /// A value on its way from where it was at the step's start.
    pub fn eased(&self, from: f64, to: f64) -> Stages {
        match (to - from).abs() < 1e-6 {
            true => Pair::both(to),
            false => Pair::both(from) + self.elapsed * ((to - from) / EASING_TIME),
        }
    }
}

pub trait Follower: Part {
    /// Comes before each trial step.
    fn set_instant(&mut self, instant: &Instant);

    /// Takes the fundamental as it was measured over the last period, or as it is expected at the
    /// start.
    fn follow(&mut self, fundamental: &Fundamental, is_measured: bool);
}
