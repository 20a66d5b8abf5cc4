//! The circuit that a filter is sized for.

use std::f64::consts::TAU;

use saf_measure::HIGHEST_ORDER;
use saf_network::rectifier::Elements;
use saf_network::site::{Circuit, DiodeBridge, Layout};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Harmonic;

use super::series::{Series, Term};
use super::steady_state::SteadyState;

/// A source behind a grid's impedance, and the buses beyond it. θ = 0 is the crest of the
/// source's fundamental in phase a.
#[derive(Clone)]
pub struct Site {
    pub frequency: f64,
    /// V peak, phase to neutral, referred to the filter's bus.
    pub mains_amplitude: f64,
    /// Of the source, in % of the amplitude.
    pub distortion: Vec<Harmonic>,
    pub layout: Layout,
    /// A current that does not depend on the voltage, A peak.
    pub spectrum: Vec<Harmonic>,
    pub is_spectrum_sensed: bool,
}

impl Site {
    pub fn omega(&self) -> f64 {
        TAU * self.frequency
    }

    /// V rms.
    pub fn line_voltage(&self) -> f64 {
        1.5_f64.sqrt() * self.mains_amplitude
    }

    /// The complex frequency of a term.
    pub fn s(&self, term: Term) -> Complex {
        Complex::I * self.omega() * f64::from(term.order)
    }

    /// In V rms between the lines.
    pub fn pcc_voltage(&self) -> f64 {
        let nominal = self.layout.buses.get(self.layout.judged_bus());
        nominal.map_or(self.line_voltage(), |it| it.voltage)
    }

    pub fn source(&self) -> Series {
        Series::of_mains(self.amplitude_at(0), &self.distortion)
    }

    /// The highest order in its harmonic balance. Above that, a bridge meets only the supply's
    /// inductance. That is nearly right on a lone bus, but not among cables that resonate.
    pub fn solved_orders(&self) -> usize {
        match self.layout.is_network() {
            true => 4 * HIGHEST_ORDER,
            false => HIGHEST_ORDER,
        }
    }

    /// At no load.
    pub fn amplitude_at(&self, bus: usize) -> f64 {
        let layout = &self.layout;
        self.mains_amplitude * (layout.voltage_ratio(bus) / layout.voltage_ratio(layout.filter_bus))
    }

    /// Of the supply alone, at the filter's bus. It is zero on stiff mains.
    pub fn grid(&self) -> Impedance {
        (self.layout).short_circuit_impedance(self.layout.filter_bus, self.omega())
    }

    /// The fundamental where the limits are judged, in A rms at the voltage of the coupling point.
    pub fn demand(&self, state: &SteadyState) -> f64 {
        let rms = state.at_pcc()[0]
            .spectrum()
            .fundamental_rms()
            .iter()
            .sum::<f64>()
            / 3.0;
        rms * self.amplitude_at(self.layout.judged_bus()) / self.amplitude_at(self.layout.pcc)
    }

    /// At the point of common coupling, in A rms. `None` on stiff mains.
    pub fn short_circuit_current(&self) -> Option<f64> {
        let pcc = self.layout.judged_bus();
        let impedance = self.layout.short_circuit_impedance(pcc, self.omega());
        let impedance = impedance.at(self.s(Term::FUNDAMENTAL)).norm();
        (impedance > 0.0).then(|| self.amplitude_at(pcc) / 2_f64.sqrt() / impedance)
    }

    /// A grid whose short-circuit current is `ratio` times a current of this peak.
    pub fn grid_at_ratio(&self, ratio: f64, peak_current: f64) -> Impedance {
        Impedance {
            inductance: self.mains_amplitude / (ratio * peak_current * self.omega()),
            ..Impedance::default()
        }
    }

    /// The site as one of several filters in parallel sees it.
    pub fn shared_by(&self, filters: u32) -> Self {
        let (mut share, times) = (self.clone(), f64::from(filters));
        for harmonic in &mut share.spectrum {
            harmonic.amplitude /= times;
        }
        share.layout.scale(times);
        share
    }

    /// The site with a line reactor of at least so many % ahead of each drive.
    pub fn with_reactors(&self, percent: f64) -> Self {
        let mut site = self.clone();
        for member in &mut site.layout.members {
            if let Circuit::Bridge(DiodeBridge {
                values,
                phase: None,
                ..
            }) = &mut member.element.circuit
            {
                let reactor = percent / 100.0 * values.base_impedance() / self.omega();
                values.line_inductance = values.line_inductance.max(reactor);
            }
        }
        site
    }

    pub fn drives(&self) -> impl Iterator<Item = Elements> {
        self.layout.elements().filter_map(|it| it.drive())
    }
}
