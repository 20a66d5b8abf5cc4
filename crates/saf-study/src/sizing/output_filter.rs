//! The proportions of an LCL filter, and the ripple that it lets through.

use std::f64::consts::TAU;

use saf_measure::rounding::significant;
use saf_signal::impedance::Impedance;
use saf_signal::ripple_filter::{OutputFilter, RippleFilter};
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::pwm::CARRIERS;
use super::series::Term;
use super::site::Site;
use super::steady_state::SteadyState;

/// The bus side's inductance over the bridge side's.
const COUPLING_SHARE: f64 = 0.35;
/// In % of the bus voltage. It leaves room under 2 % for the loads' own high orders.
const RIPPLE_AIM: f64 = 1.4;
/// A site whose grid is unknown is taken to have this short-circuit ratio.
const ASSUMED_RATIO: f64 = 20.0;
/// The ripple is judged on a grid that is so many times weaker than the site's.
const WEAKER: f64 = 3.0;

/// The proportions of an LCL filter.
#[derive(Clone, Copy)]
pub struct LclShape {
    /// Where the capacitor resonates with the bridge's inductor, as on a very weak grid: at least
    /// these shares of the switching frequency and of the highest order's frequency.
    resonance: (f64, f64),
    /// The lowest and the highest √(L/C) over the damping resistance.
    quality: (f64, f64),
}

/// The first lets the least ripple through. The second is easier for the controller to hold.
pub const LCL_SHAPES: [LclShape; 2] = [
    LclShape {
        resonance: (0.1, 0.8),
        quality: (3.3, 5.5),
    },
    LclShape {
        resonance: (0.15, 1.2),
        quality: (2.5, 2.5),
    },
];

impl LclShape {
    pub fn around(
        self,
        inductance: f64,
        switching_frequency: f64,
        highest_frequency: f64,
    ) -> RippleFilter {
        let resonance =
            (self.resonance.0 * switching_frequency).max(self.resonance.1 * highest_frequency);
        let capacitance = significant(((TAU * resonance).powi(2) * inductance).recip(), 2);
        RippleFilter {
            capacitance,
            damping_resistance: significant((inductance / capacitance).sqrt() / self.quality.0, 2),
            coupling_inductance: significant(COUPLING_SHARE * inductance, 2),
        }
    }

    /// Most of the ripple on the bus is the damping resistor's voltage, so that resistor is made
    /// smaller if the ripple is above its aim.
    pub fn quieten(self, output: &mut OutputFilter, ripple_percent: f64) {
        let factor = (RIPPLE_AIM / ripple_percent).clamp(self.quality.0 / self.quality.1, 1.0);
        if let Some(lcl) = &mut output.lcl {
            lcl.damping_resistance = significant(factor * lcl.damping_resistance, 2);
        }
    }
}

/// In W, of the PWM ripple in the resistances. The grid takes next to none of it.
pub fn ripple_loss(
    output: &OutputFilter,
    carrier_squares: [f64; CARRIERS],
    switching_frequency: f64,
) -> f64 {
    let loss = |(square, s): (f64, Complex)| {
        let [bridge, shunt, _] = output.branches(s);
        let loop_impedance = bridge + output.lcl.map_or(Complex::ZERO, |_| shunt.inv());
        3.0 * square * loop_impedance.inv().re
    };
    carriers(carrier_squares, switching_frequency)
        .map(loss)
        .sum()
}

/// The PWM's ripple on the bus, in % of the fundamental, on a grid [`WEAKER`] than the site's.
/// Rectifiers, which would take a little of it, are left out.
pub fn bus_ripple_percent(
    output: &OutputFilter,
    site: &Site,
    state: &SteadyState,
    carrier_squares: [f64; CARRIERS],
    switching_frequency: f64,
) -> f64 {
    let grid = grid_of(site, state) * WEAKER;
    let of_pwm = carriers(carrier_squares, switching_frequency).map(|(square, s)| {
        let (impedance, ratio) = output.transmission(s);
        let beside = site
            .layout
            .elements()
            .filter(|it| it.bus == site.layout.filter_bus && !it.is_generator());
        let stars = beside.filter_map(|it| it.linear());
        let loads: Complex = stars.map(|it| it.admittance(s, Sequence::Positive)).sum();
        square / (ratio + impedance * (grid.at(s).inv() + loads)).norm_sqr()
    });
    let rms = of_pwm.sum::<f64>().sqrt();
    100.0 * 2_f64.sqrt() * rms / state.voltage[Term::FUNDAMENTAL].norm()
}

fn carriers(
    squares: [f64; CARRIERS],
    switching_frequency: f64,
) -> impl Iterator<Item = (f64, Complex)> {
    let frequencies = (1..).map(move |it| Complex::I * TAU * switching_frequency * f64::from(it));
    squares.into_iter().zip(frequencies)
}

/// The site's own, or an assumed one.
fn grid_of(site: &Site, state: &SteadyState) -> Impedance {
    match site.layout.is_stiff() {
        true => site.grid_at_ratio(ASSUMED_RATIO, 2_f64.sqrt() * state.load.rms()),
        false => site.grid(),
    }
}
