//! A record that was taken at a bus's incomer, and so holds its banks' and traps' currents too.
//!
//! A filter cleans the bus, and then they draw no harmonics: it has to carry the load's own.

use saf_measure::HIGHEST_ORDER;
use saf_measure::spectrum::{SEQUENCES, Spectrum, rounded_harmonic};
use saf_network::site::{Nodal, Phasors};
use saf_records::Replay;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{self, Harmonic, Sequence, Tone, print};

use super::document::Document;
use super::error::Result;
use super::site::Site;

pub const TAKEN_AT: &str = "taken_at";
pub const INCOMER: &str = "incomer";
/// Terms below this share of the fundamental are left out.
const FLOOR: f64 = 1e-4;

pub struct AtIncomer {
    pub measured: Replay,
    /// Whether the scenario leaves the mains' distortion to the record.
    pub gives_distortion: bool,
}

/// The bus in one order and sequence, as the probes see it.
struct Port {
    order: usize,
    sequence: Sequence,
    /// Of all behind them but the load.
    admittance: Complex,
    /// Of all ahead of them, and what that passes on of the mains' voltage.
    impedance: Complex,
    transfer: Complex,
}

impl AtIncomer {
    /// Gives the `document` the load, and the mains, with which the `site` draws what was recorded.
    pub fn take_apart(&self, site: &Site, document: &mut Document) -> Result<()> {
        let (root, layout) = (document.root(), &site.layout);
        if let Some(other) = layout
            .members
            .iter()
            .find(|it| it.table != "load" && it.element.star().is_none())
        {
            let cause = format!(
                "a record at the incomer holds the current of all loads, so take {:?} out; only banks, traps and linear loads can stay",
                other.name
            );
            return Err(root.fault(&format!("{}.{}", other.table, other.number), cause));
        }
        let bus = site.bus(&root.section("load")?)?;
        let terms =
            (1..=HIGHEST_ORDER).flat_map(|order| SEQUENCES.map(|sequence| (order, sequence)));
        let ports = Vec::from_iter(terms.map(|it| Port::of(site, bus, it)));
        let fundamental = self
            .measured
            .mains_amplitude
            .unwrap_or(site.nominal_at(bus).line_voltage / 1.5_f64.sqrt());
        let [current, recorded] =
            [&self.measured.current, &self.measured.distortion].map(|it| Spectrum::of(it));
        let given = root
            .section("mains")?
            .text("distortion")?
            .filter(|_| !self.gives_distortion);
        let given = spectrum_text::parse(given.unwrap_or_default()).unwrap_or_default();
        let given = Spectrum::of(&Vec::from_iter(given.iter().filter_map(Tone::harmonic)));

        // The mains' fundamental, with θ = 0 at the crest of the bus's.
        let source =
            (fundamental + ports[0].impedance * ports[0].part(&current)) / ports[0].transfer;
        let one_percent = |port: &Port| {
            port.transfer
                * Complex::from_polar(source.norm() / 100.0, port.order as f64 * source.arg())
        };
        let is_measured = self.measured.is_distortion_measured;
        let voltage = |port: &Port| match (port.order, port.sequence) {
            (1, Sequence::Positive) => fundamental.into(),
            _ if is_measured => port.part(&recorded) * fundamental / 100.0,
            _ => one_percent(port) * port.part(&given) - port.impedance * port.part(&current),
        };
        if !is_measured && layout.banks().next().is_some() && ports[0].impedance.norm() < 1e-9 {
            let cause = "the harmonics that the banks and traps drew depend on the grid, since the record does not show the voltage's; add a [transformer], or `short_circuit_power` in [mains]";
            return Err(root.fault("mains", cause));
        }
        // On a lone bus, a spectrum's angles count from the mains' crest.
        let origin = source.arg() * f64::from(layout.bus_count() == 1);
        let load = |other: &[Harmonic]| {
            let other = Spectrum::of(other);
            let own = |it: &Port| {
                let voltage = voltage(it) - it.impedance * (it.part(&other) - it.part(&current));
                (it.part(&other) - it.admittance * voltage)
                    * Complex::cis(-(it.order as f64) * origin)
            };
            text(&ports, own, FLOOR * ports[0].part(&current).norm())
        };
        let background =
            |it: &Port| (voltage(it) + it.impedance * it.part(&current)) / one_percent(it);
        document.envelopes = self
            .measured
            .envelopes
            .iter()
            .map(|it| (it.0, load(&it.1)))
            .collect();
        document.set(
            "load.spectrum",
            load(&self.measured.current).into(),
            "[record]",
        )?;
        if is_measured && self.gives_distortion {
            document.set(
                "mains.distortion",
                text(&ports[1..], background, 100.0 * FLOOR).into(),
                "[record]",
            )?;
        }
        Ok(())
    }
}

impl Port {
    fn part(&self, spectrum: &Spectrum) -> Complex {
        spectrum.component(self.order, self.sequence)
    }

    /// From two solutions: with the mains alone, and with 1 A drawn from the bus alone.
    fn of(site: &Site, bus: usize, (order, sequence): (usize, Sequence)) -> Self {
        let s = Complex::I * order as f64 * site.nominal.omega();
        let nodal = Nodal::new(&site.layout, (s, sequence), |_| true, Complex::ZERO);
        let loaded = -nodal.response(bus);
        let idle = nodal.voltages(Complex::ONE, Phasors::zeros(site.layout.bus_count()));
        let impedance = -loaded[bus] / (1.0 + nodal.passed_on(bus, &loaded));
        let mut solutions = [&idle, &loaded]
            .into_iter()
            .map(|it| nodal.passed_on(bus, it) / it[bus]);
        let admittance = solutions.find(|it| it.is_finite()).unwrap_or_default();
        Self {
            order,
            sequence,
            admittance,
            impedance,
            transfer: idle[bus] * (1.0 + impedance * admittance),
        }
    }
}

/// The spectrum with these phasors.
fn text(ports: &[Port], phasor: impl Fn(&Port) -> Complex, least: f64) -> String {
    let harmonic = |port: &Port| {
        let phasor = phasor(port);
        (least..f64::INFINITY)
            .contains(&phasor.norm())
            .then(|| rounded_harmonic(port.order, port.sequence, phasor))
    };
    print(&Vec::from_iter(ports.iter().filter_map(harmonic)))
}
