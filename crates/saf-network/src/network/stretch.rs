//! One step that the solver took, as the sensors and meters see it.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, SQRT_3};

use super::norton::Vector;
use super::radau::{EARLY, Stages, WEIGHTS};

#[derive(Clone, Debug, Default)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    /// In all filters, in J.
    pub lost_energy: f64,
    /// At the first filter's bus.
    pub voltage: Vector,
    /// How far that lies below the source, or in a mesh below its own fundamental.
    pub drop: Vector,
    pub mains_current: Vector,
    /// Of that bus's filters and of the loads that their sensor sees.
    pub sensed_current: Vector,
    /// Of each filter. Filters that are not connected have none, and take no part.
    pub filter_currents: Vec<Vector>,
    /// The voltage and the sensed current for each of the last filters, which are on other buses.
    pub elsewhere: Vec<[Vector; 2]>,
}

impl Stretch {
    /// In seconds. Times a signal, they sum to its integral.
    #[inline(always)]
    pub fn weights(&self) -> Stages {
        WEIGHTS * (self.to - self.from)
    }
}

/// The ends of the straight line that has the mean of `re` + j·`im`.
#[inline(always)]
pub fn line(re: Stages, im: Stages) -> [Complex; 2] {
    let ([re, last_re], [im, last_im]) = (re.parts(), im.parts());
    let (early, last) = (Pair::new(re, im), Pair::new(last_re, last_im));
    [
        ((early - last * EARLY) * (1.0 - EARLY).recip()).into(),
        last.into(),
    ]
}

/// The same for the space vector of three phases.
#[inline(always)]
pub fn vector_line(phases: Vector) -> [Complex; 2] {
    let [re, im] = space_vector(phases);
    line(re, im)
}

/// Its real and its imaginary part.
#[inline(always)]
pub fn space_vector([a, b, c]: Vector) -> [Stages; 2] {
    [(a + a - b - c) * (1.0 / 3.0), (b - c) * (1.0 / SQRT_3)]
}
