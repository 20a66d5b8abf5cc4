//! How much of the filter current's change from period to period the load's own change explains.

use std::f64::consts::SQRT_2;

use fmi_host::importer::system::{Setting, Value};
use saf_network::site::Circuit;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{self, Tone};

use crate::scenario::Scenario;

/// A sound loop answers a change in the load's current with up to this many times as much.
pub const LOAD_GAIN: f64 = 3.0;
/// A load behind a grid impedance takes part in an oscillation, so its change explains less. A bank
/// carries the oscillation magnified, and then it explains nothing.
const COUPLED_LOAD_GAIN: f64 = 0.5;

pub struct LoadShare {
    gain: f64,
    /// In A rms. So much of the load's change may come of the scenario's interharmonics.
    forced: f64,
}

impl LoadShare {
    pub fn new(scenario: &Scenario) -> Self {
        let site = &scenario.site;
        let (gain, forced) = match site.layout.banks().next() {
            _ if site.layout.is_stiff() || site.layout.members.is_empty() => (LOAD_GAIN, 0.0),
            Some(_) => (0.0, forced_change(scenario)),
            None if site.layout.equivalent.can_resonate() => (0.0, forced_change(scenario)),
            None => (COUPLED_LOAD_GAIN, forced_change(scenario)),
        };
        Self { gain, forced }
    }

    pub fn explained(&self, load_change: f64) -> f64 {
        (self.gain * load_change).max(LOAD_GAIN * load_change.min(self.forced))
    }
}

/// A tone changes by at most twice its size. One in the mains is taken to meet the grid's
/// impedance alone.
fn forced_change(scenario: &Scenario) -> f64 {
    let (system, site) = (&scenario.system, &scenario.site);
    let at_start = system.components.iter().flat_map(|it| &it.settings);
    let changes = system.events.iter().flat_map(|it| &it.changes);
    let amplitude = scenario.number("mains", "mains_amplitude").unwrap_or(0.0);
    let volts_per_percent = amplitude * site.layout.voltage_ratio(site.layout.filter_bus) / 100.0;
    let ohms = |order: f64| {
        site.grid()
            .at(Complex::I * order * site.nominal.omega())
            .norm()
    };
    let (mut scale, mut of_load, mut of_mains) = (1_f64, 0_f64, 0_f64);
    for Setting { variable, value } in at_start.chain(changes.map(|(_, setting)| setting)) {
        match (variable.name.as_str(), value) {
            ("scale", Value::Real(factor)) => scale = scale.max(*factor),
            ("spectrum", Value::Text(text)) => {
                of_load = of_load.max(interharmonics(text).map(|it| it.amplitude).sum());
            }
            ("distortion", Value::Text(text)) => {
                let current = |tone: Tone| tone.amplitude * volts_per_percent / ohms(tone.order);
                of_mains = of_mains.max(interharmonics(text).map(current).sum());
            }
            _ => {}
        }
    }
    let of_members = site.layout.members.iter().map(|it| {
        let Circuit::Source(scale) = it.element.circuit else {
            return 0.0;
        };
        let tones = it.spectrum.iter().filter(|tone| tone.order.fract() != 0.0);
        scale.abs() * tones.map(|tone| tone.amplitude).sum::<f64>()
    });
    SQRT_2 * (scale * (of_load + of_mains) + of_members.sum::<f64>())
}

fn interharmonics(text: &str) -> impl Iterator<Item = Tone> {
    let tones = spectrum_text::read(text).into_iter().flatten();
    tones.filter(|tone| tone.order.fract() != 0.0)
}
