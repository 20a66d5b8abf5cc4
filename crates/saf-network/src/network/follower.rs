//! Parts that keep in step with their bus's fundamental.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, SQRT_3};

use super::norton::Vector;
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
    /// θ with all its turns.
    pub angle: Stages,
    pub cosine: Stages,
    pub sine: Stages,
}

impl Instant {
    /// The three phases of a positive sequence with this phasor.
    #[inline(always)]
    pub fn wave(&self, phasor: Complex) -> Vector {
        let re = self.cosine * phasor.re - self.sine * phasor.im;
        let im = self.sine * phasor.re + self.cosine * phasor.im;
        let (common, difference) = (re * -0.5, im * (0.5 * SQRT_3));
        [re, common + difference, common - difference]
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
