//! The filter as its site sees it, at the frequencies between the orders.

use nalgebra::{DMatrix, DVector};
use saf_signal::space_vector::Complex;

use super::delay::{MEASURING, TICK_TO_VOLTAGE};
use super::linear_site::LinearSite;
use super::settings::CurrentSettings;
use super::stability::{Feedback, LinearLaw, triangular_form};

/// The scan has so many points to an order, none of them on one, and ends at this order.
const POINTS_PER_ORDER: f64 = 40.0;
const LAST_ORDER: f64 = 100.0;

/// At one frequency, which is negative for the negative sequence.
pub struct Response {
    pub frequency: f64,
    /// The current of all units for each volt at the bus, in S, while the loads' current is held.
    pub admittance: Complex,
    /// Of a load's current in the grid, against the site with no filter.
    pub growth: f64,
}

#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Growth {
    pub factor: f64,
    pub frequency_hz: f64,
}

/// Where the filter feeds a resonance instead of damping it.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct NegativeBand {
    pub from_hz: f64,
    pub to_hz: f64,
    pub least_conductance_s: f64,
}

/// A law as x ← A·x + B·u and y = C·x + D·u, in the states that make A triangular.
struct Transfer {
    a: DMatrix<Complex>,
    b: [DVector<Complex>; 3],
    c: DVector<Complex>,
    d: [Complex; 3],
}

impl Transfer {
    fn of(law: &mut dyn LinearLaw) -> Option<Self> {
        let mut size = 0;
        law.visit_states(&mut |_| size += 1);
        // The inputs follow the states as columns, and the output follows them as a row.
        let mut system = DMatrix::zeros(size + 1, size + 3);
        for column in 0..size + 3 {
            let unit = |place: usize| Complex::from(f64::from(place == column));
            let mut rows = 0..;
            law.visit_states(&mut |state| *state = unit(rows.next().unwrap_or(0)));
            system[(size, column)] = law.respond(Feedback {
                filter: unit(size),
                mains: unit(size + 1),
                voltage: unit(size + 2),
            });
            let mut rows = 0..;
            law.visit_states(&mut |state| system[(rows.next().unwrap_or(0), column)] = *state);
        }
        let (basis, a) = triangular_form(&system.view((0, 0), (size, size)).into())?;
        let input = |k| DVector::from_fn(size, |row, _| system[(row, size + k)]);
        Some(Self {
            b: [0, 1, 2].map(|k| basis.ad_mul(&input(k))),
            c: basis.tr_mul(&DVector::from_fn(size, |column, _| system[(size, column)])),
            d: [0, 1, 2].map(|k| system[(size, size + k)]),
            a,
        })
    }

    /// From each signal of [`Feedback`] to the voltage that is asked for.
    fn at(&self, z: Complex) -> [Complex; 3] {
        // C·(z − A)⁻¹, by substitution.
        let mut row: Vec<Complex> = Vec::new();
        for (k, column) in self.a.column_iter().enumerate() {
            let known: Complex = row.iter().zip(&column).map(|(x, a)| x * a).sum();
            row.push((self.c[k] + known) / (z - column[k]));
        }
        let through = |k: usize| {
            row.iter()
                .zip(&self.b[k])
                .map(|(x, b)| x * b)
                .sum::<Complex>()
        };
        [0, 1, 2].map(|k| through(k) + self.d[k])
    }
}

/// By rising frequency, over both sequences. `None` if the numbers are beyond the solver.
pub fn scan(
    law: &mut dyn LinearLaw,
    settings: &CurrentSettings,
    site: &LinearSite,
) -> Option<Vec<Response>> {
    let (transfer, ratings) = (Transfer::of(law)?, &settings.ratings);
    let last_order = LAST_ORDER.min(0.5 * ratings.sample_rate / ratings.mains_frequency);
    let points = (last_order * POINTS_PER_ORDER) as i32;
    let response = |point: i32| {
        let order = (f64::from(point) + 0.5) / POINTS_PER_ORDER;
        let s = Complex::new(0.0, order * ratings.angular_frequency());
        let angle = s.im / ratings.sample_rate;
        // The window droops by the square of a sinc, and the bridge's hold by one more.
        let droop = ((0.5 * angle).sin() / (0.5 * angle)).powi(3);
        let delay = Complex::from_polar(droop, -angle * (MEASURING as f64 + TICK_TO_VOLTAGE));
        let [of_filter, of_mains, of_voltage] =
            transfer.at(Complex::cis(angle)).map(|it| it * delay);
        let [of_own, of_load] = [(1.0, 0.0), (0.0, 1.0)]
            .map(|(own, load)| of_mains * site.sensed(settings, own.into(), load.into()));

        let (impedance, divider) = settings.output_filter().transmission(s);
        let per_volt = site.units / (impedance + of_filter + of_own);
        let (network, answer) = (site.at(s), -of_load * per_volt);
        let admittance = (divider - of_voltage) * per_volt;
        let unfiltered = 1.0 + network.impedance * network.admittance;
        let filtered = unfiltered + network.impedance * (admittance + answer * network.admittance);
        Response {
            frequency: order * ratings.mains_frequency,
            admittance,
            growth: ((1.0 + answer) * unfiltered / filtered).norm(),
        }
    };
    Some((-points..points).map(response).collect())
}

/// Within an order of the fundamental, the loops for reactive current and DC link have a say, which
/// this model lacks. So that band is left out.
pub fn largest_growth(scan: &[Response], mains_frequency: f64) -> Option<Growth> {
    let outside = (scan.iter()).filter(|it| (it.frequency / mains_frequency - 1.0).abs() > 0.95);
    let largest = outside.max_by(|a, b| a.growth.total_cmp(&b.growth))?;
    Some(Growth {
        factor: largest.growth,
        frequency_hz: largest.frequency,
    })
}

pub fn negative_bands(scan: &[Response]) -> Vec<NegativeBand> {
    let bands = scan.chunk_by(|a, b| (a.admittance.re < 0.0) == (b.admittance.re < 0.0));
    let negative = bands.filter(|band| band[0].admittance.re < 0.0);
    let describe = |band: &[Response]| NegativeBand {
        from_hz: band[0].frequency,
        to_hz: band[band.len() - 1].frequency,
        least_conductance_s: band.iter().map(|it| it.admittance.re).fold(0.0, f64::min),
    };
    negative.map(describe).collect()
}
