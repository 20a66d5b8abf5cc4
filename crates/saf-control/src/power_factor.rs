//! How much reactive current the mains' displacement power factor needs from the filter.

use saf_signal::period_window::{PeriodMean, SectorStep};

use super::measurement::Measurement;
use super::settings::CurrentSettings;
use super::synchroniser::MainsEstimate;

#[derive(Clone, Debug)]
pub struct PowerFactorTarget {
    /// tan φ at the target.
    tangent: f64,
    /// Of a bank that the sensor does not see, in var at the nominal voltage and frequency.
    pub bank_power: f64,
    /// That bank's current for each var, volt and hertz.
    bank_scale: f64,
    absorbs: bool,
    /// The mains' fundamental current in phase with the voltage, in A. It rests at a target of 1.
    pub active: PeriodMean<f64>,
}

/// The load's reactive currents, leading and in A, with which the mains meet the target unaided.
#[derive(Clone, Copy, Debug)]
pub struct ReactiveBand {
    lowest: f64,
    highest: f64,
}

impl ReactiveBand {
    /// `bank` is the leading current that the sensor does not see, and `tolerated` what the target leaves.
    pub fn new(bank: f64, tolerated: f64, absorbs: bool) -> Self {
        Self {
            lowest: -bank - tolerated,
            highest: if absorbs {
                -bank + tolerated
            } else {
                f64::INFINITY
            },
        }
    }

    /// The part of the load's reactive current that the filter must cancel.
    pub fn excess(self, load_reactive: f64) -> f64 {
        load_reactive - load_reactive.max(self.lowest).min(self.highest)
    }
}

impl PowerFactorTarget {
    pub fn new(settings: &CurrentSettings) -> Self {
        let (ratings, cosine) = (&settings.ratings, settings.targets.power_factor);
        Self {
            tangent: (1.0 - cosine * cosine).sqrt() / cosine,
            bank_power: settings.targets.bank_power,
            bank_scale: (1.5 * ratings.mains_amplitude.powi(2) * ratings.mains_frequency).recip(),
            absorbs: settings.targets.absorbs_reactive,
            active: PeriodMean::default(),
        }
    }

    pub fn is_below_unity(&self) -> bool {
        self.tangent > 0.0
    }

    /// `None` if all of the load's reactive current is to be cancelled. `share` is this unit's part
    /// of the site, which `measured` has already been cut to.
    pub fn tick(
        &mut self,
        measured: &Measurement,
        mains: &MainsEstimate,
        share: f64,
        advance: SectorStep,
    ) -> Option<ReactiveBand> {
        if self.is_below_unity() {
            let current = measured.mains_current * mains.direction().conj();
            self.active.add(current.re, advance);
        } else if self.bank_power == 0.0 && self.absorbs {
            return None;
        }
        let bank = self.bank_power * self.bank_scale * mains.amplitude() * mains.frequency;
        let tolerated = self.tangent * self.active.mean().abs();
        Some(ReactiveBand::new(share * bank, tolerated, self.absorbs))
    }
}
