//! A periodic three-phase quantity, as the sequence components of each order.
//!
//! It has the orders up to 50, unless it is made with more. Beyond its last, a term reads as zero.

use std::array::from_fn;
use std::ops::{Add, Index, Sub};
use std::sync::{Arc, LazyLock};

use rustfft::Fft;
use saf_measure::fft;
use saf_measure::spectrum::{HIGHEST_ORDER, SEQUENCES, Spectrum};
use saf_signal::space_vector::{Complex, Phases, from_phases, to_phases, zero_sequence};
use saf_signal::spectrum_text::{Harmonic, Sequence, Tone};

/// In a period. Forty points in a cycle of order 50 find a peak within 0.3 % of that order.
pub const POINTS: usize = 2048;

static TRANSFORM: LazyLock<Arc<dyn Fft<f64>>> = LazyLock::new(|| fft::forward(POINTS));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub order: u32,
    pub sequence: Sequence,
}

/// Phase a's peak phasor of each [`Term`].
#[derive(Clone, Debug)]
pub struct Series(Vec<Complex>);

impl Term {
    pub const FUNDAMENTAL: Self = Self {
        order: 1,
        sequence: Sequence::Positive,
    };

    pub fn all() -> impl Iterator<Item = Self> {
        Self::up_to(HIGHEST_ORDER)
    }

    pub fn up_to(highest: usize) -> impl Iterator<Item = Self> {
        (1..=highest as u32).flat_map(|order| SEQUENCES.map(|sequence| Self { order, sequence }))
    }

    /// Whether a six-pulse bridge draws it from balanced mains: −5, +7, −11, +13 and so on.
    pub fn is_six_pulse(self) -> bool {
        self.order > 1
            && [1, 5].contains(&(self.order % 6))
            && self.sequence == Sequence::natural(self.order)
    }

    /// Among [`Self::up_to`].
    pub fn place(self) -> usize {
        3 * (self.order as usize - 1) + self.sequence as usize
    }
}

impl Series {
    pub fn from_fn(phasor: impl FnMut(Term) -> Complex) -> Self {
        Self::up_to(HIGHEST_ORDER, phasor)
    }

    pub fn up_to(highest: usize, phasor: impl FnMut(Term) -> Complex) -> Self {
        Self(Term::up_to(highest).map(phasor).collect())
    }

    pub fn highest_order(&self) -> usize {
        self.0.len() / 3
    }

    pub fn fundamental(&self) -> Complex {
        self[Term::FUNDAMENTAL]
    }

    pub fn zero() -> Self {
        Self::from_fn(|_| Complex::ZERO)
    }

    pub fn of(harmonics: &[Harmonic]) -> Self {
        let mut series = Self::zero();
        for harmonic in harmonics
            .iter()
            .filter(|it| it.order as usize <= HIGHEST_ORDER)
        {
            let (order, sequence) = (harmonic.order, harmonic.sequence);
            series.0[Term { order, sequence }.place()] += harmonic.phasors()[0];
        }
        series
    }

    /// Without the interharmonics.
    pub fn of_tones(tones: &[Tone]) -> Self {
        Self::of(&Vec::from_iter(tones.iter().filter_map(Tone::harmonic)))
    }

    /// `distortion` is in % of the fundamental's `amplitude`.
    pub fn of_mains(amplitude: f64, distortion: &[Harmonic]) -> Self {
        let shares = Self::of(distortion);
        shares.map(|term, percent| {
            amplitude * (percent / 100.0 + f64::from(term == Term::FUNDAMENTAL))
        })
    }

    /// From [`POINTS`] samples over a period.
    pub fn of_samples(samples: &[Phases], highest: usize) -> Self {
        let transformed = |signal: fn(Phases) -> Complex| {
            let mut bins: Vec<_> = samples.iter().copied().map(signal).collect();
            TRANSFORM.process(&mut bins);
            bins
        };
        let (vector, zero) = (
            transformed(from_phases),
            transformed(|phases| zero_sequence(phases).into()),
        );
        Self::up_to(highest, |Term { order, sequence }| {
            let bin = match sequence {
                Sequence::Positive => vector[order as usize],
                Sequence::Negative => vector[POINTS - order as usize].conj(),
                Sequence::Zero => 2.0 * zero[order as usize],
            };
            bin / POINTS as f64
        })
    }

    pub fn samples(&self) -> Vec<Phases> {
        // A forward transform of the bins in reverse is the inverse one.
        let [mut vector, mut zero] = from_fn(|_| vec![Complex::ZERO; POINTS]);
        for (Term { order, sequence }, phasor) in self.terms() {
            match sequence {
                Sequence::Positive => vector[POINTS - order as usize] = phasor,
                Sequence::Negative => vector[order as usize] = phasor.conj(),
                Sequence::Zero => zero[POINTS - order as usize] = phasor,
            }
        }
        TRANSFORM.process(&mut vector);
        TRANSFORM.process(&mut zero);
        let phases = |(vector, zero): (Complex, Complex)| to_phases(vector).map(|it| it + zero.re);
        vector.into_iter().zip(zero).map(phases).collect()
    }

    pub fn terms(&self) -> impl Iterator<Item = (Term, Complex)> {
        Term::up_to(self.highest_order()).zip(self.0.iter().copied())
    }

    pub fn map(&self, change: impl Fn(Term, Complex) -> Complex) -> Self {
        Self(self.terms().map(|(term, x)| change(term, x)).collect())
    }

    pub fn only(&self, is_kept: impl Fn(Term) -> bool) -> Self {
        self.map(|term, x| x * f64::from(is_kept(term)))
    }

    /// With the origin of θ moved forward by `angle`.
    pub fn shifted(&self, angle: f64) -> Self {
        self.map(|term, x| x * Complex::cis(f64::from(term.order) * angle))
    }

    /// With its space vector multiplied by `factor`, as a transformer does.
    pub fn turned(&self, factor: Complex) -> Self {
        self.map(|term, x| match term.sequence {
            Sequence::Positive => x * factor,
            Sequence::Negative => x * factor.conj(),
            Sequence::Zero => x * factor.norm(),
        })
    }

    /// Over the three phases together.
    pub fn rms(&self) -> f64 {
        (self.0.iter().map(Complex::norm_sqr).sum::<f64>() / 2.0).sqrt()
    }

    pub fn spectrum(&self) -> Spectrum {
        let harmonic = |(Term { order, sequence }, x): (Term, Complex)| Harmonic {
            order,
            sequence,
            amplitude: x.norm(),
            phase_deg: x.arg().to_degrees(),
        };
        Spectrum::of(&self.terms().map(harmonic).collect::<Vec<_>>())
    }

    /// Rounded for a scenario, without amplitudes below `least`.
    pub fn harmonics(&self, least: f64) -> Vec<Harmonic> {
        let mut harmonics = self.spectrum().harmonics(0.0);
        harmonics.retain(|harmonic| harmonic.amplitude >= least);
        harmonics
    }
}

impl Index<Term> for Series {
    type Output = Complex;

    fn index(&self, term: Term) -> &Complex {
        self.0.get(term.place()).unwrap_or(&Complex::ZERO)
    }
}

impl Add for &Series {
    type Output = Series;

    fn add(self, other: Self) -> Series {
        self.map(|term, x| x + other[term])
    }
}

impl Sub for &Series {
    type Output = Series;

    fn sub(self, other: Self) -> Series {
        self.map(|term, x| x - other[term])
    }
}
