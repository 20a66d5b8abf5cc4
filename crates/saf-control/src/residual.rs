//! The harmonic current that is meant to stay in the mains, where an order is removed only in part.
//!
//! The load's phasor of each such order is a mean over the last period. Its unwanted part is taken
//! out of the measured mains current, so a law that cancels the rest leaves exactly that part,
//! whatever the grid's impedance and the mains' distortion.

use saf_signal::period_window::{PeriodMean, SectorStep};
use saf_signal::space_vector::Complex;

use super::measurement::Measurement;
use super::settings::CurrentSettings;

#[derive(Clone, Debug)]
pub struct Residual {
    /// By rising order.
    pub orders: Vec<PartialOrder>,
}

/// Each array holds the positive, the negative and the zero sequence.
#[derive(Clone, Debug)]
pub struct PartialOrder {
    pub order: i32,
    /// The share of the load's current that stays in the mains.
    left: [f64; 3],
    /// The load's phasors against the synchroniser's oscillator, in A. The last is half its amplitude.
    pub load: [PeriodMean<Complex>; 3],
}

impl Residual {
    /// `None` if every chosen order is removed whole.
    pub fn design(settings: &CurrentSettings) -> Option<Self> {
        let shares = &settings.targets.shares;
        let partial = |order: i32| {
            let sequences = [order, -order];
            // The neutral has no sequence to choose by, and takes the larger share.
            let chosen = (sequences.iter()).filter(|it| settings.orders.signed().contains(it));
            let of_neutral = match settings.neutral_limit {
                Some(_) => chosen.map(|&it| shares.of(it)).fold(0.0, f64::max),
                None => 1.0,
            };
            PartialOrder {
                order,
                left: [shares.of(order), shares.of(-order), of_neutral].map(|it| 1.0 - it),
                load: Default::default(),
            }
        };
        let orders: Vec<_> = shares.partly_removed().into_iter().map(partial).collect();
        (!orders.is_empty()).then_some(Self { orders })
    }

    /// Follows the load, and takes what is to stay out of the measured mains current.
    pub fn hide(&mut self, measured: &mut Measurement, oscillator: Complex, advance: SectorStep) {
        let load = measured.load_current();
        let load_zero = Complex::from(measured.mains_zero - measured.filter_zero);
        let (mut exponent, mut turn) = (0, Complex::ONE);
        for own in &mut self.orders {
            while exponent < own.order {
                (exponent, turn) = (exponent + 1, turn * oscillator);
            }
            let mut follow = |sequence: usize, current: Complex, turn: Complex| {
                if own.left[sequence] == 0.0 {
                    return Complex::ZERO;
                }
                own.load[sequence].add(current * turn.conj(), advance);
                own.load[sequence].mean() * turn * own.left[sequence]
            };
            measured.mains_current -= follow(0, load, turn) + follow(1, load, turn.conj());
            measured.mains_zero -= 2.0 * follow(2, load_zero, turn).re;
        }
    }
}
