//! What the user fixes, and what is left to the sizing.

use saf_control::{DesignError, Orders};
use saf_measure::order_list;
use serde::Serialize;

use super::compensation::Compensation;
use super::series::Term;
use super::site::Site;
use super::solver::Solver;
use super::steady_state::SteadyState;
use super::target::Target;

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
}

/// A value that is `None` is sized.
#[derive(Clone)]
pub struct Specification {
    pub switching_frequency: f64,
    pub compensation: Compensation,
    /// `None` removes the chosen orders altogether.
    pub target: Option<Target>,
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
    pub margins: SafetyMargins,
}

impl Specification {
    /// The site with a filter that does what is specified.
    ///
    /// What a sensor's errors leave on the bus mostly calms the drives. No filter can count on
    /// that, so without a target it is sized for perfect sensors if they need more, and only the
    /// mains current is that with the real ones.
    pub fn solve(&self, site: &Site) -> SteadyState {
        if let Some(target) = &self.target {
            return target.with_least_share(site, &self.compensation);
        }
        let mut solver = Solver::new(site);
        let real = solver.solve(&self.compensation);
        let perfect = solver.solve(&Compensation {
            sensor_gain: 1.0,
            sensor_lag: 0.0,
            ..self.compensation.clone()
        });
        match perfect.filter_rms() > real.filter_rms() {
            true => SteadyState {
                mains: real.mains,
                coupling: real.coupling,
                ..perfect
            },
            false => real,
        }
    }
}

/// `value` and a margin in %.
pub fn with_margin(value: f64, margin: f64) -> f64 {
    value * (1.0 + margin / 100.0)
}

/// The controller's "auto" orders, and the even ones that a site has without its filter.
pub fn notable_orders(
    unfiltered: &SteadyState,
    frequency: f64,
    switching_frequency: f64,
) -> Result<Orders, DesignError> {
    let auto = Orders::parse("auto", frequency, switching_frequency)?;
    let SteadyState { load, voltage, .. } = unfiltered;
    let notable = NOTABLE_SHARE * 2_f64.sqrt() * load.only(|term| term.order > 1).rms();
    // A voltage order that the controller does not know drives current through the filter: with
    // the default ripple, about twice its own share of the load's peak.
    let per_volt = 2.0 * unfiltered.load_peak() / voltage[Term::FUNDAMENTAL].norm();
    let even = Term::all()
        .filter(|term| term.order % 2 == 0 && term.order <= auto.highest() + 1)
        .filter(|&term| load[term].norm().max(per_volt * voltage[term].norm()) > notable)
        .flat_map(|term| [term.order as i32, -(term.order as i32)]);
    let signed: Vec<_> = auto.signed().iter().copied().chain(even).collect();
    Orders::parse(&order_list(&signed), frequency, switching_frequency)
}
