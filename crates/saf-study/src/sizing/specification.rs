//! What the user fixes, and what is left to the sizing.

use saf_control::{DesignError, Orders};
use saf_measure::order_list;
use serde::Serialize;

use super::case::Case;
use super::compensation::Compensation;
use super::series::Term;
use super::steady_state::SteadyState;
use super::target::Figure;

/// A sizing first aims to use this share of each limit.
const AIM: f64 = 0.98;
/// Of a filter that is known only by its rms rating, its peak current over that.
pub const ASSUMED_CREST_FACTOR: f64 = 2.5;
/// An even order is removed too if it has this share of the load's harmonic current.
const NOTABLE_SHARE: f64 = 3e-3;

/// Each in % on top of what the load needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct SafetyMargins {
    pub voltage: f64,
    pub current: f64,
    pub capacitance: f64,
}

impl SafetyMargins {
    pub const USUAL: Self = Self {
        voltage: 10.0,
        current: 20.0,
        capacitance: 50.0,
    };
    /// At the edge of the mains' tolerance, which is a margin in itself.
    pub const AT_TOLERANCE: Self = Self {
        voltage: 2.0,
        current: 3.0,
        capacitance: 10.0,
    };
}

/// A value that is `None` is sized.
#[derive(Clone)]
pub struct Specification {
    pub switching_frequency: f64,
    pub compensation: Compensation,
    /// Whether it removes only as much as the cases' targets ask, or else the chosen orders altogether.
    pub is_least: bool,
    /// Whether those targets are part of the verdict.
    pub is_judged: bool,
    /// Factors on the aims for the figures that came out too high in simulation.
    pub corrections: Vec<(Figure, f64)>,
    /// How many filters share the load alike. All values here are those of one.
    pub filters: u32,
    /// A rms, of a unit from a catalogue.
    pub rating: Option<f64>,
    /// The chapter's hardware: a bare inductor, and ideal switches and sensors.
    pub is_ideal: bool,
    /// Unless the hardware is ideal, the place of its LCL filter in `LCL_SHAPES`.
    pub lcl_shape: usize,
    /// Peak to peak, A.
    pub ripple: Option<f64>,
    pub inductance: Option<f64>,
    pub resistance: Option<f64>,
    pub v_dc_min: Option<f64>,
    pub v_dc_max: Option<f64>,
    pub current_limit: Option<f64>,
    /// In the nominal cases, and in the others.
    pub margins: SafetyMargins,
    pub margins_at_tolerance: SafetyMargins,
    /// In %, on the rms current.
    pub rating_margin: f64,
}

impl Specification {
    /// The share of its limit that a figure is to use.
    pub fn aim(&self, figure: Figure) -> f64 {
        let own = self.corrections.iter().filter(|it| it.0 == figure);
        AIM * own.map(|it| it.1).product::<f64>()
    }

    /// Lowers the aim for a figure that `used` more of its limit.
    pub fn correct(&mut self, figure: Figure, used: f64) {
        self.corrections
            .extend((used > AIM).then_some((figure, AIM / used)));
    }

    pub fn margins_in(&self, case: &Case) -> SafetyMargins {
        if case.is_nominal() {
            self.margins
        } else {
            self.margins_at_tolerance
        }
    }

    /// In A peak, if it is not to be sized.
    pub fn fixed_limit(&self) -> Option<f64> {
        self.current_limit
            .or(self.rating.map(|it| ASSUMED_CREST_FACTOR * it))
    }
}

/// `value` and a margin in %.
pub fn with_margin(value: f64, margin: f64) -> f64 {
    value * (1.0 + margin / 100.0)
}

/// The controller's "auto" orders, and the even ones that a site has without its filter.
pub fn notable_orders<'s>(
    unfiltered: impl Iterator<Item = &'s SteadyState>,
    frequency: f64,
    switching_frequency: f64,
) -> Result<Orders, DesignError> {
    let auto = Orders::parse("auto", frequency, switching_frequency)?;
    let mut signed = auto.signed().to_vec();
    for state @ SteadyState { load, voltage, .. } in unfiltered {
        let notable = NOTABLE_SHARE * 2_f64.sqrt() * load.only(|term| term.order > 1).rms();
        // A voltage order that the controller does not know drives current through the filter: with
        // the default ripple, about twice its own share of the load's peak.
        let per_volt = 2.0 * state.load_peak() / voltage[Term::FUNDAMENTAL].norm();
        let even = Term::all()
            .filter(|term| term.order % 2 == 0 && term.order <= auto.highest() + 1)
            .filter(|&term| load[term].norm().max(per_volt * voltage[term].norm()) > notable);
        signed.extend(even.flat_map(|term| [term.order as i32, -(term.order as i32)]));
    }
    signed.sort_by_key(|&order| (order.abs(), -order));
    signed.dedup();
    Orders::parse(&order_list(&signed), frequency, switching_frequency)
}
