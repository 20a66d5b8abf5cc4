//! The circuit that a filter is sized for.

use std::f64::consts::TAU;

use saf_measure::HIGHEST_ORDER;
use saf_network::rectifier::{Elements, LEAST_REACTOR};
use saf_network::site::{Circuit, Element, Layout, Nominal};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Harmonic;

use super::series::{Series, Term};

/// A source behind a grid's impedance, and the buses beyond it. θ = 0 is the crest of the
/// source's fundamental in phase a.
#[derive(Clone)]
pub struct Site {
    pub frequency: f64,
    /// V peak, phase to neutral, referred to the filter's bus.
    pub mains_amplitude: f64,
    /// The source is so many times that, which stays the nominal one.
    pub mains_scale: f64,
    /// Of the source, in % of the amplitude.
    pub distortion: Vec<Harmonic>,
    pub layout: Layout,
    /// A current that does not depend on the voltage, A peak.
    pub spectrum: Vec<Harmonic>,
    pub is_spectrum_sensed: bool,
    /// Of the transformers and generators that feed the filter's bus, in VA, if it is known.
    pub supply_rating: Option<f64>,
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
        self.nominal_at(self.layout.judged_bus()).line_voltage
    }

    pub fn source(&self) -> Series {
        Series::of_mains(self.mains_scale * self.amplitude_at(0), &self.distortion)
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

    pub fn nominal_at(&self, bus: usize) -> Nominal {
        Nominal {
            line_voltage: (self.layout.buses.get(bus)).map_or(self.line_voltage(), |it| it.voltage),
            frequency: self.frequency,
        }
    }

    /// A current where the limits are judged, times this, is referred to the coupling point's voltage.
    pub fn judged_over_pcc(&self) -> f64 {
        self.pcc_voltage() / self.nominal_at(self.layout.pcc).line_voltage
    }

    /// The THD of the mains themselves, in %.
    pub fn background_percent(&self) -> f64 {
        let harmonics = self.distortion.iter().filter(|it| it.order > 1);
        harmonics.fold(0.0, |sum, it| sum.hypot(it.amplitude))
    }

    /// What its `supply_rating` allows at the filter's bus, in A rms.
    pub fn rated_supply_current(&self) -> Option<f64> {
        let nominal = self.nominal_at(self.layout.filter_bus);
        Some(nominal.current(self.supply_rating?))
    }

    /// Each connected bank's current in % of its rated one, at the voltages of the buses.
    pub fn bank_percents(&self, voltage: impl Fn(usize) -> Series) -> Vec<f64> {
        let banks = self.layout.connected().filter_map(|member| {
            let (bus, star) = (
                member.element.bus,
                member.element.star().filter(|it| it.is_bank())?,
            );
            let current =
                voltage(bus).map(|term, it| it * star.admittance(self.s(term), term.sequence));
            let rated = member.nameplate.nominal(self.nominal_at(bus));
            Some(100.0 * current.rms() / rated.current_through(&star.impedance))
        });
        banks.collect()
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

    /// With this share of each load. Reactors, capacitors and a motor's reactive power stay.
    pub fn lightened(&self, share: f64) -> Self {
        let mut site = self.clone();
        site.spectrum
            .iter_mut()
            .for_each(|it| it.amplitude *= share);
        for member in &mut site.layout.members {
            match &mut member.element.circuit {
                Circuit::Bridge(bridge) => bridge.values.dc_resistance /= share,
                Circuit::Thyristors(bridge) => bridge.dc_current *= share,
                Circuit::Star(star) if star.is_bank() => {}
                Circuit::Star(star) => star.impedance = star.impedance * share.recip(),
                Circuit::Machine(machine) => machine.power.iter_mut().for_each(|it| it.re *= share),
                Circuit::Source(scale) => *scale *= share,
            }
        }
        site
    }

    /// Beside banks and generators.
    pub fn has_load(&self) -> bool {
        let is_load = |it: &Element| !it.is_generator() && it.bank().is_none();
        self.spectrum.iter().any(|it| it.amplitude > 0.0) || self.layout.elements().any(is_load)
    }

    /// Of the drives' power, the share whose current only the grid smooths.
    pub fn bare_share(&self) -> f64 {
        let power =
            |it: &Element| Some(self.amplitude_at(it.bus).powi(2) / it.drive()?.base_impedance());
        let grid = self.grid().inductance;
        let is_bare = |it: &&Element| {
            let is_slight = it
                .reactor_percent(self.omega())
                .is_some_and(|it| it < LEAST_REACTOR);
            is_slight
                && it
                    .drive()
                    .is_some_and(|it| it.smoothing_inductance() < grid)
        };
        let bare: f64 = self
            .layout
            .elements()
            .filter(is_bare)
            .filter_map(power)
            .sum();
        match bare > 0.0 {
            true => bare / self.layout.elements().filter_map(power).sum::<f64>(),
            false => 0.0,
        }
    }

    pub fn drives(&self) -> impl Iterator<Item = Elements> {
        self.layout.elements().filter_map(|it| it.drive())
    }
}
