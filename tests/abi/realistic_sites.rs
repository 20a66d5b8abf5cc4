//! Sites on distorted mains, each with the filter that `saf size` gives it.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex64;

use crate::coupled::SizedSite;
use crate::support::Instance;

const STEP: f64 = 50e-6;
/// In seconds: whole periods at 50 and at 60 Hz.
pub const WINDOW: f64 = 0.4;

/// A sized site on its distorted mains, with the typical parts of docs/hardware.md.
pub struct Run {
    pub site: Instance,
    pub mains: Instance,
    elements: String,
}

impl Run {
    pub fn start(nameplates: &str, changes: &[(&str, f64)]) -> Self {
        let sized = SizedSite::of(nameplates, &[]);
        let (mut site, mut mains) = (sized.site(1.0).0, sized.filter("Mains"));
        let limit = site.get("current_limit");
        let rms = limit / SQRT_2;
        let typical = [
            ("sensor_lag", 3.2e-6),
            ("sensor_gain", 0.99),
            ("sensor_offset", 0.005 * rms),
            ("sensor_noise", 0.002 * rms),
            ("sensor_resolution", 6.0 * rms / 4096.0),
            ("on_voltage", 0.9),
            ("on_resistance", 9.3e-3 * 150.0 / limit),
            ("switching_energy", 41e-3 * limit / 150.0),
            ("switching_test_current", limit),
        ];
        for &(name, value) in typical.iter().chain(changes) {
            site.set(name, value);
        }
        site.initialize();
        mains.initialize();
        let elements = sized.elements();
        Self {
            site,
            mains,
            elements,
        }
    }

    /// Leaves so many banks connected, and opens the others.
    pub fn close_banks(&mut self, count: usize) {
        let mut states = (0..).map(|bank| u8::from(bank < count));
        let entries = self
            .elements
            .split("; ")
            .map(|entry| match entry.starts_with("bank") {
                true => format!("{entry} connected={}", states.next().unwrap()),
                false => entry.to_owned(),
            });
        (self.site).set_text("elements", &entries.collect::<Vec<_>>().join("; "));
    }

    /// Runs on for a window. Returns all in the mains current that is not fundamental, in % in the
    /// worst phase. The frequency must be steady, and a whole number of periods must fit.
    fn distortion(&mut self) -> f64 {
        let [voltages, currents] =
            ["v_mains_*", "i_mains_*"].map(|it| self.site.fmu.references(&[it]));
        let turn = Complex64::cis(-TAU * self.mains.get("mains_frequency") * STEP);
        let (mut phases, mut unit) = ([0.0; 3], Complex64::ONE);
        let (mut squares, mut fundamentals) = ([0.0; 3], [Complex64::ZERO; 3]);
        let steps = (WINDOW / STEP).round();
        for _ in 0..steps as usize {
            self.mains.get_reals(&voltages, &mut phases);
            self.site.set_reals(&voltages, &phases);
            self.mains.step(STEP);
            self.site.step(STEP);
            self.site.get_reals(&currents, &mut phases);
            unit *= turn;
            for (k, current) in phases.into_iter().enumerate() {
                squares[k] += current * current / steps;
                fundamentals[k] += unit * (SQRT_2 * current / steps);
            }
        }
        let of_phase = |k: usize| 100.0 * (squares[k] / fundamentals[k].norm_sqr() - 1.0).sqrt();
        (0..3).map(of_phase).fold(0.0, f64::max)
    }

    /// That of each window in the next `duration`.
    pub fn distortions(&mut self, duration: f64) -> Vec<f64> {
        let windows = (duration / WINDOW).round() as usize;
        (0..windows).map(|_| self.distortion()).collect()
    }
}
