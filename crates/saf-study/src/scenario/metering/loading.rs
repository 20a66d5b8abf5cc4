//! How hard the banks, the transformers and the cables work. Currents are in A rms.

use saf_measure::spectrum::{SEQUENCES, Spectrum};
use saf_network::site::{Member, Nameplate, Nominal, Star};
use saf_signal::space_vector::{Complex, peak};
use serde::Serialize;

use super::network::Measured;

#[derive(Clone, Serialize)]
pub struct BankLoading {
    pub name: String,
    pub current_rms: f64,
    /// What it draws at its rated voltage and frequency.
    pub rated_current: f64,
    pub percent: f64,
    /// Of its capacitors, to order 50, against what they have then.
    pub voltage_percent: f64,
    pub reactive_power_percent: f64,
}

impl BankLoading {
    /// `voltage` is its bus's.
    pub(super) fn new(
        bank: &Member,
        star: Star,
        current_rms: f64,
        voltage: &Spectrum,
        nominal: Nominal,
    ) -> Self {
        let rated = bank.nameplate.nominal(nominal);
        let rated_current = rated.current_through(&star.impedance);
        // Each order's squared current, over the rated one's. The capacitor's reactance falls with it.
        let square = |order: usize| {
            let s = Complex::I * order as f64 * rated.omega();
            let currents =
                SEQUENCES.map(|it| voltage.component(order, it) * star.admittance(s, it));
            let sum: f64 = currents.iter().map(|it| 0.5 * it.norm_sqr()).sum();
            sum / rated_current.powi(2) * f64::from(bank.element.breaker.connected)
        };
        let weighted = |power: i32| {
            (1..=voltage.highest_order())
                .map(|it| square(it) / (it as f64).powi(power))
                .sum::<f64>()
        };
        Self {
            name: bank.name.clone(),
            current_rms,
            rated_current,
            percent: 100.0 * current_rms / rated_current,
            voltage_percent: 100.0 * weighted(2).sqrt(),
            reactive_power_percent: 100.0 * weighted(1),
        }
    }
}

/// Each figure is the worst phase's. Those that are optional are a transformer's.
#[derive(Clone, Serialize)]
pub struct BranchLoading {
    pub name: String,
    pub table: &'static str,
    pub current_rms: f64,
    pub thd_percent: f64,
    pub loading_percent: Option<f64>,
    /// F_HL of IEEE C57.110: by this factor the harmonics raise its eddy-current loss.
    pub harmonic_loss_factor: Option<f64>,
    /// The loading with a pure fundamental that would give the same loss.
    pub thermal_loading_percent: Option<f64>,
}

impl BranchLoading {
    /// `current` is on the side whose voltage is `nominal`, unless the nameplate gives its own.
    pub(super) fn new(
        name: &str,
        table: &'static str,
        nameplate: &Nameplate,
        current: &Measured,
        nominal: Nominal,
    ) -> Self {
        let spectrum = &current.spectrum;
        // Below 1 mA, a dead branch shows only rounding.
        let carries = |phase: usize| current.rms[phase] > 1e-3;
        let loss_factor = |phase: usize| {
            let orders = 1..=spectrum.highest_order();
            let sum = |power| {
                orders
                    .clone()
                    .map(|it| spectrum.amplitudes(it)[phase].powi(2) * (it as f64).powi(power))
                    .sum::<f64>()
            };
            if carries(phase) { sum(2) / sum(0) } else { 1.0 }
        };
        let factors = [0, 1, 2].map(loss_factor);
        let rated =
            (nameplate.get("rating")).map(|it| nameplate.nominal(nominal).current(it) / 100.0);
        let eddy = nameplate.share("eddy_percent").unwrap_or(0.0);
        let heating = [0, 1, 2].map(|k| current.rms[k] * (1.0 - eddy + eddy * factors[k]).sqrt());
        Self {
            name: name.into(),
            table,
            current_rms: peak(current.rms),
            thd_percent: (spectrum.thd_percent().into_iter().enumerate())
                .filter_map(|(phase, thd)| thd.filter(|_| carries(phase)))
                .fold(f64::NAN, f64::max),
            loading_percent: rated.map(|it| peak(current.rms) / it),
            harmonic_loss_factor: rated.map(|_| peak(factors)),
            thermal_loading_percent: rated.map(|it| peak(heating) / it),
        }
    }
}
