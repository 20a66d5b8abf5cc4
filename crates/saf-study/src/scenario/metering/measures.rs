//! Every figure that a scenario can set a limit on, declared once. NaN stands for "cannot be
//! measured".

use saf_measure::spectrum::{self, NOTHING, SEQUENCES};
use saf_signal::space_vector::{Complex, Phases};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use super::loading::{BankLoading, BranchLoading};
use super::network::Measured;
use super::spectra::{Point, Spectra};
use super::window::WindowResult;

pub const REMOVED: &str = "removed_percent";
pub const SATURATED: &str = "saturated_percent";
pub const THD: &str = "thd_percent";
pub const PCC_THD: &str = "pcc_thd_percent";
pub const VOLTAGE_DISTORTION: &str = "voltage_total_distortion_percent";

/// An order below this share of the load's rms current is what sampling folds down from its edges.
const ABSENT_SHARE: f64 = 1e-4;

pub struct Measure {
    /// In scenarios and JSON.
    pub key: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
    pub needs_spectrum: bool,
    /// What a perfect filter would give, if that is one number. Margins count from it.
    pub ideal: Option<f64>,
    derive: Derive,
}

enum Derive {
    Window(fn(&WindowResult) -> Vec<f64>),
    Spectrum(fn(&Spectra) -> f64),
    Phase(fn(&Spectra, usize) -> f64),
    Order(fn(&Spectra, usize, usize) -> f64),
}

const fn measure(
    key: &'static str,
    label: &'static str,
    unit: &'static str,
    ideal: Option<f64>,
    derive: Derive,
) -> Measure {
    Measure {
        key,
        label,
        unit,
        needs_spectrum: !matches!(derive, Derive::Window(_)),
        ideal,
        derive,
    }
}

#[rustfmt::skip]
pub static MEASURES: [Measure; 26] = {
    use Derive::{Order, Phase, Spectrum, Window};
    [
        measure(REMOVED, "removed", "%", Some(100.0), Order(removed)),
        measure(THD, "mains THD", "%", Some(0.0), Phase(|s, p| thd(&s.supply().current, p))),
        measure(PCC_THD, "THD at the coupling point", "%", Some(0.0), Phase(|s, p| thd(&s.pcc().current, p))),
        measure("load_thd_percent", "load THD", "%", None, Phase(|s, p| thd(&s.load, p))),
        measure("voltage_thd_percent", "voltage THD", "%", Some(0.0), Phase(|s, p| thd(&s.pcc().voltage, p))),
        measure("total_distortion_percent", "mains total distortion", "%", Some(0.0), Phase(|s, p| total_distortion(&s.supply().current, p))),
        measure(VOLTAGE_DISTORTION, "voltage total distortion", "%", Some(0.0), Phase(|s, p| total_distortion(&s.pcc().voltage, p))),
        measure("distortion_removed_percent", "distortion removed", "%", Some(100.0), Phase(distortion_removed)),
        measure("fundamental_current", "mains fundamental", "A", None, Phase(|s, p| s.supply().current.spectrum.amplitudes(1)[p])),
        measure("displacement_power_factor", "displacement power factor", "", Some(1.0), Phase(|s, p| current_phase(s, p).cos())),
        measure("current_phase_deg", "current phase", "deg", None, Phase(|s, p| current_phase(s, p).to_degrees())),
        measure("voltage_phase_deg", "voltage phase", "deg", None, Spectrum(|s| angle(s.pcc().voltage.spectrum.orders[1][0]).to_degrees())),
        measure("unbalance_percent", "mains unbalance", "%", Some(0.0), Spectrum(unbalance)),
        measure("residual_percent", "unsteady filter current", "%", Some(0.0), Phase(|s, p| percent(s.filter_residual[p], s.load.rms[p]))),
        measure("filter_current_rms", "rms filter current", "A", None, Phase(|s, p| s.filter_rms[p])),
        measure("neutral_current_rms", "rms neutral current", "A", None, Spectrum(|s| s.supply().neutral_rms)),
        measure("bank_current_percent", "highest bank current, of its rating", "%", None, Spectrum(|s| s.banks.iter().map(|it| it.percent).fold(f64::NAN, f64::max))),
        measure("v_dc", "DC link", "V", None, Window(|m| vec![m.statistics.v_dc.0, m.statistics.v_dc.1])),
        measure("v_dc_mean", "DC link, mean", "V", None, Window(|m| vec![m.statistics.v_dc_mean()])),
        measure("energy_swing_j", "energy swing", "J", None, Window(|m| vec![energy_swing(m)])),
        measure("filter_current_peak", "peak filter current", "A", None, Window(|m| vec![m.statistics.filter_current_peak])),
        measure("losses_w", "filter losses", "W", None, Window(|m| vec![m.statistics.mean_loss()])),
        measure("modulation_index", "peak modulation index", "", None, Window(|m| vec![m.statistics.modulation_index])),
        measure(SATURATED, "time saturated", "%", Some(0.0), Window(|m| vec![m.statistics.saturated_percent()])),
        measure("dropped_orders", "orders dropped", "", Some(0.0), Window(|m| vec![m.statistics.dropped_orders])),
        measure("running_percent", "time running", "%", Some(100.0), Window(|m| vec![m.statistics.running_percent()])),
    ]
};

impl Measure {
    /// One value, a lowest and a highest, or one for each phase.
    pub fn values(&self, result: &WindowResult, order: Option<usize>) -> Vec<f64> {
        match (&self.derive, &result.spectrum, order) {
            (Derive::Window(derive), ..) => derive(result),
            (Derive::Spectrum(derive), Some(spectrum), _) => vec![derive(spectrum)],
            (Derive::Phase(derive), Some(spectrum), _) => {
                (0..3).map(|p| derive(spectrum, p)).collect()
            }
            (Derive::Order(derive), Some(spectrum), Some(order))
                if order <= spectrum.load.spectrum.highest_order() =>
            {
                (0..3).map(|phase| derive(spectrum, phase, order)).collect()
            }
            _ => vec![f64::NAN],
        }
    }
}

fn percent(part: f64, whole: f64) -> f64 {
    spectrum::percent(part, whole).unwrap_or(f64::NAN)
}

fn angle(phasor: Complex) -> f64 {
    if phasor.norm() > NOTHING {
        phasor.arg()
    } else {
        f64::NAN
    }
}

fn removed(spectra: &Spectra, phase: usize, order: usize) -> f64 {
    let load = spectra.load.spectrum.amplitudes(order)[phase];
    if load < ABSENT_SHARE * spectra.load.rms[phase] {
        return f64::NAN;
    }
    100.0
        - percent(
            spectra.local().current.spectrum.amplitudes(order)[phase],
            load,
        )
}

fn thd(signal: &Measured, phase: usize) -> f64 {
    signal.spectrum.thd_percent()[phase].unwrap_or(f64::NAN)
}

fn total_distortion(signal: &Measured, phase: usize) -> f64 {
    percent(
        signal.distortion[phase],
        signal.spectrum.fundamental_rms()[phase],
    )
}

fn distortion_removed(spectra: &Spectra, phase: usize) -> f64 {
    let [mains, load] =
        [&spectra.local().current, &spectra.load].map(|x| x.spectrum.rms_from(2)[phase]);
    100.0 - percent(mains, load)
}

fn current_phase(spectra: &Spectra, phase: usize) -> f64 {
    let Point {
        current, voltage, ..
    } = spectra.supply();
    angle(current.spectrum.orders[1][phase] * voltage.spectrum.orders[1][phase].conj())
}

fn unbalance(spectra: &Spectra) -> f64 {
    let unbalance = (spectra.supply().current.spectrum).unbalance_percent(spectra.is_reversed());
    unbalance.unwrap_or(f64::NAN)
}

fn energy_swing(result: &WindowResult) -> f64 {
    let v_dc = result.statistics.v_dc;
    0.5 * result.capacitance * (v_dc.1.powi(2) - v_dc.0.powi(2))
}

impl WindowResult {
    /// The values of the measure with this key.
    pub fn values(&self, key: &str) -> Vec<f64> {
        let found = MEASURES.iter().find(|measure| measure.key == key);
        found.map_or(Vec::new(), |measure| measure.values(self, None))
    }

    /// The highest of those values.
    pub fn highest(&self, key: &str) -> f64 {
        self.values(key).into_iter().fold(f64::NAN, f64::max)
    }

    pub fn banks(&self) -> &[BankLoading] {
        self.spectrum.as_ref().map_or(&[], |it| &it.banks)
    }

    pub fn branches(&self) -> &[BranchLoading] {
        self.spectrum.as_ref().map_or(&[], |it| &it.branches)
    }

    pub fn points(&self) -> &[Point] {
        self.spectrum.as_ref().map_or(&[], |it| &it.points)
    }

    /// With every figure taken at the filter's bus.
    pub fn at_filter(&self) -> Self {
        let mut result = self.clone();
        result.spectrum.iter_mut().for_each(Spectra::move_to_filter);
        result
    }
}

impl Point {
    /// Of the fundamental, between the lines.
    pub fn voltage_rms(&self) -> f64 {
        let spectrum = &self.voltage.spectrum;
        let [forward, backward, _] = SEQUENCES.map(|it| spectrum.component(1, it).norm());
        1.5_f64.sqrt() * forward.max(backward)
    }

    /// Of the voltage and of the current. A dead bus has none.
    pub fn thd_percent(&self) -> [Phases; 2] {
        let of_phase = |signal, phase| {
            if self.is_live {
                thd(signal, phase)
            } else {
                f64::NAN
            }
        };
        [&self.voltage, &self.current].map(|it| [0, 1, 2].map(|phase| of_phase(it, phase)))
    }

    fn json(&self, with_harmonics: bool) -> serde_json::Value {
        let (
            [voltage_thd, thd],
            Self {
                voltage, current, ..
            },
        ) = (self.thd_percent(), self);
        let order = |order| json!({"order": order, "voltage": voltage.spectrum.amplitudes(order), "current": current.spectrum.amplitudes(order)});
        let mut figures = json!({
            "nominal_voltage": self.bus.voltage,
            "voltage_rms": self.voltage_rms(),
            "voltage_thd_percent": voltage_thd,
            "current_rms": current.rms,
            THD: thd,
        });
        if with_harmonics {
            figures["harmonics"] = (1..=voltage.spectrum.highest_order()).map(order).collect();
        }
        figures
    }
}

impl Serialize for WindowResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("from", &self.from)?;
        map.serialize_entry("to", &self.to)?;
        map.serialize_entry("frequency_hz", &self.frequency)?;
        for measure in MEASURES.iter().filter(|measure| measure.key != REMOVED) {
            match measure.values(self, None).as_slice() {
                [value] => map.serialize_entry(measure.key, value)?,
                values => map.serialize_entry(measure.key, values)?,
            }
        }
        map.serialize_entry("banks", self.banks())?;
        map.serialize_entry("branches", self.branches())?;
        let points = self.points();
        let buses = points
            .iter()
            .map(|it| (it.bus.name.clone(), it.json(points.len() > 1)));
        map.serialize_entry("buses", &serde_json::Map::from_iter(buses))?;
        let harmonics = self.spectrum.iter().flat_map(|spectrum| {
            (1..=spectrum.load.spectrum.highest_order()).map(move |order| {
                let [load, mains, voltage] = [&spectrum.load, &spectrum.supply().current, &spectrum.pcc().voltage].map(|x| x.spectrum.amplitudes(order));
                let removed = [0, 1, 2].map(|phase| removed(spectrum, phase, order));
                json!({"order": order, "load": load, "mains": mains, "voltage": voltage, REMOVED: removed})
            })
        });
        map.serialize_entry("harmonics", &harmonics.collect::<Vec<_>>())?;
        map.end()
    }
}

#[cfg(test)]
mod tests {
    use saf_measure::Timebase;

    use super::*;
    use crate::scenario::metering::{Window, sample::feed};

    #[test]
    fn a_known_waveform_gives_its_figures() {
        let timebase = Timebase::new(0.3, 1e-5, 52.0, 0.0);
        let mut window = Window::new(&timebase, timebase.steady(), true);
        let currents = |angle: f64| {
            let fifth = (5.0 * angle).cos();
            (10.0 * (angle - 0.5).cos() + 4.0 * fifth, -3.0 * fifth)
        };
        feed(&timebase, currents, |first, block| {
            window.add(&timebase, first, block, &Default::default())
        });
        let result = window.finish(&timebase, 1.0, None);
        let is_near = |values: Vec<f64>, expected: f64| {
            !values.is_empty() && values.iter().all(|value| (value - expected).abs() < 1e-6)
        };
        for (key, expected) in [
            (THD, 10.0),
            ("load_thd_percent", 40.0),
            ("total_distortion_percent", 10.0),
            ("distortion_removed_percent", 75.0),
            ("fundamental_current", 10.0),
            ("displacement_power_factor", 0.5_f64.cos()),
            ("current_phase_deg", -0.5_f64.to_degrees()),
            ("voltage_phase_deg", 0.0),
            ("unbalance_percent", 0.0),
            ("filter_current_peak", 3.0),
        ] {
            assert!(is_near(result.values(key), expected), "{key}");
        }
        assert!(is_near(MEASURES[0].values(&result, Some(5)), 75.0));
        assert!(MEASURES[0].values(&result, Some(7))[0].is_nan());
    }
}
