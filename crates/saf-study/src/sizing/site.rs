//! The circuit that a filter is sized for.

use std::f64::consts::TAU;

use saf_network::rectifier::Elements;
use saf_network::site::{Circuit, DiodeBridge, Layout};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Harmonic;

use super::series::{Series, Term};

/// A source behind a grid's impedance, and all that hangs on the bus. θ = 0 is the crest of the
/// source's fundamental in phase a.
#[derive(Clone)]
pub struct Site {
    pub frequency: f64,
    /// V peak, phase to neutral.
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

    pub fn source(&self) -> Series {
        Series::of_mains(self.mains_amplitude, &self.distortion)
    }

    /// In A rms. `None` on stiff mains.
    pub fn short_circuit_current(&self) -> Option<f64> {
        let impedance = self.layout.grid.at(self.s(Term::FUNDAMENTAL)).norm();
        (impedance > 0.0).then(|| self.mains_amplitude / 2_f64.sqrt() / impedance)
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
