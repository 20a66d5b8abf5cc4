//! From what is known of the site at an order to the factor on that order's gain.
//!
//! With Z upstream of the sensor, the filter's own admittance Y_0 and the sensed loads' Y_s, the
//! sensed current answers a resonator by 1/(1 + Z·(Y_0 + Y_s)). A factor with the angle of Z alone
//! would make the filter passive, and so stable beside any load, but slow on a stiff grid.

use saf_signal::space_vector::Complex;

use super::damper::DamperState;
use super::site_model::Network;
use crate::delay::LOOP_DELAY;
use crate::settings::CurrentSettings;

// The sizes are chosen on the seeded sites of docs/learning.md. Conductances are in units of the
// rated admittance, and each turns the angle towards the passive one.

/// The conductance that stands for linear loads which have not shown themselves.
const UNSEEN_LOADS: f64 = 0.3;
/// A drive turns one order into others, so no fit shows all of it. It counts as this conductance over
/// the order, as its reactor would.
const UNSEEN_DRIVE: f64 = 10.0;
/// A drive's DC link resonates near twice the mains frequency, which adds this conductance at order 3.
const UNSEEN_DC_LINK: f64 = 8.0;
/// In radians beyond the passive angle: room for an error in the angle of Z.
const ANGLE_MARGIN: f64 = 0.15;
/// The largest factor. A gain also acts between the orders, where it amplifies.
const LARGEST: f64 = 3.5;
/// The largest factor over its order. A gain's flank at the fundamental falls with the order, and on
/// a weak grid it would swing with the DC link's loop.
const LARGEST_PER_ORDER: f64 = 0.5;
/// Added to both at the peak of a resonance, where Z is real and few other orders need much gain.
const EXTRA_AT_RESONANCE: f64 = 2.0;
/// The part of a factor that is not passive undamps a sensed bank. It is at most this times |Z·Y_0|,
/// the damping that the filter's own admittance gives.
const LARGEST_ACTIVE: f64 = 1.5;

/// What holds for all orders.
#[derive(Clone, Copy)]
pub struct Surroundings {
    /// The current limit over the mains' amplitude, in S.
    pub rated_admittance: f64,
    pub has_sensed_bank: bool,
}

/// The factors for one order's positive sequence.
#[derive(Clone, Copy, Debug)]
pub struct Factors {
    /// For a resonator that cancels the sensed current.
    pub cancelling: Complex,
    /// For one that holds the filter's own current at zero.
    pub blocking: Complex,
}

impl Factors {
    pub const OF_STIFF_MAINS: Self = Self {
        cancelling: Complex::ONE,
        blocking: Complex::ONE,
    };

    /// A current that passes from unit to unit meets no site, and needs an angle of 0. Half the
    /// angle leaves it the same phase margin as the current that the units draw together.
    pub fn at_half_angle(self) -> Self {
        let (size, angle) = self.cancelling.to_polar();
        Self {
            cancelling: Complex::from_polar(size, 0.5 * angle),
            ..self
        }
    }

    /// For the negative sequence.
    pub fn mirrored(self) -> Self {
        Self {
            cancelling: self.cancelling.conj(),
            blocking: self.blocking.conj(),
        }
    }

    /// `own` is Y_0.
    pub fn new(site: Network, order: usize, own: Complex, around: Surroundings) -> Self {
        let (impedance, loads) = (site.impedance, site.admittance);
        if impedance == Complex::ZERO {
            return Self::OF_STIFF_MAINS;
        }
        let rated = around.rated_admittance;
        let steady = rated * (UNSEEN_LOADS + UNSEEN_DC_LINK * f64::from(order == 3));
        let unseen = steady + rated * UNSEEN_DRIVE / order as f64;
        // A bridge can look like a capacitor, so a capacitive part counts as a conductance too.
        let assumed = loads + unseen + loads.im.max(0.0);
        // Of all admittance at the bus. It is how far the factor's angle is from the passive one.
        let angle = |loads: Complex| (impedance.inv() + own + loads).arg();
        // The loads may move it towards passive but hardly beyond, so that the order stays stable
        // when a bank is switched out.
        let bare = angle(unseen.into());
        let angle = angle(assumed).clamp(bare.min(0.0), bare.max(ANGLE_MARGIN));

        let largest = LARGEST.min(LARGEST_PER_ORDER * order as f64)
            + EXTRA_AT_RESONANCE * impedance.re.powi(2) / impedance.norm_sqr();
        let mut size = largest.min((1.0 + impedance * (own + loads + steady)).norm());
        if around.has_sensed_bank {
            size = size.min(LARGEST_ACTIVE * (impedance * own).norm() / angle.sin().abs());
        }
        let blocking = 1.0 + own / (impedance.inv() + assumed);
        Self {
            cancelling: Complex::from_polar(size, impedance.arg() + angle),
            blocking: blocking / blocking.norm().max(1.0),
        }
    }
}

/// Y_0: what the filter draws from a voltage at its terminals while the resonators stand still, for
/// a vector that turns by `angle` a tick. `gain` is K.
pub fn own_admittance(
    settings: &CurrentSettings,
    gain: f64,
    damper: &DamperState,
    angle: f64,
) -> Complex {
    let s = Complex::new(0.0, angle * settings.ratings.sample_rate);
    let (impedance, divider) = settings.output_filter().transmission(s);
    // The window and the hold each droop a little.
    let delay = Complex::from_polar((-angle * angle / 8.0).exp(), -LOOP_DELAY * angle);
    (divider - damper.response(Complex::cis(angle)) * delay) / (impedance + delay * gain)
}
