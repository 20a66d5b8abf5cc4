//! Sites with a drive and a capacitor bank, and the distortion of their bus.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::signals::MAINS_PERIOD;
use crate::site::{FILTER, NO_FILTER, drive, record, site};
use crate::support::Instance;
use crate::support::sites::uniform;

pub const STEP: f64 = 25e-6;
const OMEGA: f64 = TAU / MAINS_PERIOD;
/// Of the 100 kW drive on 400 V, in Ω.
const BASE: f64 = 1.6;

#[derive(Clone, Copy, Debug)]
pub struct BankSite {
    /// The short-circuit ratio, with X/R = 6.
    pub ratio: f64,
    pub reactor_percent: f64,
    /// The order at which the capacitor alone resonates with the grid.
    pub resonance: f64,
    pub is_sensed: bool,
    /// By 7 %.
    pub is_detuned: bool,
    pub has_heater: bool,
}

impl BankSite {
    /// With a 5 % reactor and a 50 kW heater.
    pub fn reference(ratio: f64, resonance: f64, is_sensed: bool) -> Self {
        Self {
            ratio,
            reactor_percent: 5.0,
            resonance,
            is_sensed,
            is_detuned: false,
            has_heater: true,
        }
    }

    pub fn sixteen() -> Vec<Self> {
        let both = [false, true].into_iter().flat_map(|is_sensed| {
            let at_20 = [5.0, 7.0, 11.0, 13.0, 20.0].map(|order| (20.0, order));
            let plain = at_20.into_iter().chain([(50.0, 7.0), (100.0, 11.0)]);
            let detuned = Self {
                is_detuned: true,
                ..Self::reference(20.0, 7.0, is_sensed)
            };
            let plain = plain.map(move |(ratio, order)| Self::reference(ratio, order, is_sensed));
            plain.chain([detuned])
        });
        both.collect()
    }

    /// The ratio and the resonance are spread evenly on a logarithmic scale.
    pub fn seeded(seed: u64) -> Self {
        let mut draw = uniform(seed);
        Self {
            ratio: 3.0 * (100.0 / 3.0_f64).powf(draw()),
            reactor_percent: 2.0 + 3.0 * draw(),
            resonance: 4.0 * (45.0 / 4.0_f64).powf(draw()),
            is_sensed: draw() < 0.5,
            is_detuned: draw() < 0.5,
            has_heater: draw() < 0.5,
        }
    }

    fn grid(&self) -> [(&'static str, f64); 2] {
        let resistance = BASE / self.ratio / 37_f64.sqrt();
        [
            ("grid_inductance", 6.0 * resistance / OMEGA),
            ("grid_resistance", resistance),
        ]
    }

    /// `load` is the drive's share of its power.
    pub fn elements(&self, has_bank: bool, load: f64) -> String {
        let capacitance = 1.0 / ((self.resonance * OMEGA).powi(2) * self.grid()[0].1);
        let reactance = 1.0 / (OMEGA * capacitance);
        let (detuning, loss) = if self.is_detuned {
            (0.07, 0.01)
        } else {
            (0.0, 0.002)
        };
        let drive = drive(0.01 * self.reactor_percent * BASE / OMEGA);
        format!(
            "{}; linear resistance=3.2 connected={}; bank capacitance={capacitance} inductance={} resistance={} sensed={} connected={}",
            drive.replace("2.83", &(2.83 / load).to_string()),
            u8::from(self.has_heater),
            detuning * reactance / OMEGA,
            loss * reactance,
            u8::from(self.is_sensed),
            u8::from(has_bank),
        )
    }

    /// Initialised, with the filter for 250 A.
    pub fn start(&self, parameters: &[(&str, f64)], has_bank: bool) -> Instance {
        let mut site = site(
            &[&self.grid(), &FILTER, parameters],
            &self.elements(has_bank, 1.0),
        );
        site.initialize();
        site
    }

    pub fn unfiltered_distortion(&self) -> f64 {
        let mut site = self.start(&[NO_FILTER], true);
        run(&mut site, 0.3);
        distortion_over(&mut site, 0.1)
    }
}

pub fn run(site: &mut Instance, duration: f64) {
    record(site, STEP, duration, &[]);
}

/// Runs on, and returns all in the bus voltage that is not fundamental up to order 100: in %, in
/// the worst phase.
pub fn distortion_over(site: &mut Instance, duration: f64) -> f64 {
    let periods = (duration / MAINS_PERIOD).round() as usize;
    let of_phase = |column: Vec<f64>| {
        let mut bins: Vec<Complex64> = column.iter().map(Into::into).collect();
        FftPlanner::new()
            .plan_fft_forward(bins.len())
            .process(&mut bins);
        // The output is a mean over the step, which droops.
        let square = |bin: usize| {
            let angle = PI * (bin as f64).max(1e-9) / bins.len() as f64;
            (bins[bin] * angle / angle.sin()).norm_sqr()
        };
        let others: f64 = (0..=100 * periods)
            .filter(|&it| it != periods)
            .map(square)
            .sum();
        100.0 * (others / square(periods)).sqrt()
    };
    let phases = record(site, STEP, duration, &["v_pcc_a", "v_pcc_b", "v_pcc_c"]);
    phases.into_iter().map(of_phase).fold(0.0, f64::max)
}
