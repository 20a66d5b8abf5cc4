//! An interval's sizes and angles as a spectrum.

use std::f64::consts::{SQRT_2, TAU};

use saf_measure::spectrum::Spectrum;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::levels::Column;
use super::series::Values;

/// What a log's angles are measured against.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    /// Each phase's own voltage, so that a balanced load has the same angles in all.
    OwnPhase,
    PhaseA,
}

/// The angles of one interval.
pub struct Angles<'a> {
    pub logged: Option<&'a Column<'a>>,
    pub row: usize,
    /// By how much each phase's fundamental follows its voltage, where no angle is logged.
    pub lags: [f64; 3],
}

impl Angles<'_> {
    /// The reference with which the phases come out the more alike, as a load's are.
    pub fn reference(&self, levels: &Values) -> Reference {
        let has_phases = self
            .logged
            .is_some_and(|it| (0..3).all(|phase| it.series.has_phase(phase)));
        let likeness = |reference| {
            let spectrum = self.spectrum(levels, reference);
            // Angles against phase a also show reversed mains.
            let spectrum =
                spectrum.in_order(reference == Reference::PhaseA && spectrum.is_reversed());
            let share = |order: usize| {
                spectrum
                    .component(order, Sequence::natural(order as u32))
                    .norm_sqr()
            };
            (1..levels.len()).map(share).sum::<f64>()
        };
        match has_phases && likeness(Reference::PhaseA) > 1.000_001 * likeness(Reference::OwnPhase)
        {
            true => Reference::PhaseA,
            false => Reference::OwnPhase,
        }
    }

    /// In peak values. Without an angle, a harmonic has its crest with the fundamental's.
    pub fn spectrum(&self, levels: &Values, reference: Reference) -> Spectrum {
        let common_lag = (0..3)
            .map(|phase| Complex::cis(self.lag(phase, reference)))
            .sum::<Complex>()
            .arg();
        let phasor = |order: usize, phase: usize| {
            let delay = order as f64 * phase as f64 * TAU / 3.0;
            let angle = match self.logged.and_then(|it| it.at(self.row, order, phase)) {
                Some(angle) if reference == Reference::PhaseA => angle.into(),
                Some(angle) => f64::from(angle) - delay,
                None if order == 1 => -delay - self.lag(phase, reference),
                None => -delay - order as f64 * common_lag,
            };
            Complex::from_polar(SQRT_2 * f64::from(levels[order][phase]), angle)
        };
        let orders = (0..levels.len()).map(|order| [0, 1, 2].map(|phase| phasor(order, phase)));
        Spectrum {
            orders: orders.collect(),
        }
    }

    pub fn is_logged(&self, order: usize) -> bool {
        self.logged
            .is_some_and(|it| it.at(self.row, order, 0).is_some())
    }

    fn lag(&self, phase: usize, reference: Reference) -> f64 {
        match self.logged.and_then(|it| it.at(self.row, 1, phase)) {
            Some(angle) if reference == Reference::PhaseA => {
                -f64::from(angle) - phase as f64 * TAU / 3.0
            }
            Some(angle) => -f64::from(angle),
            None => self.lags[phase],
        }
    }
}
