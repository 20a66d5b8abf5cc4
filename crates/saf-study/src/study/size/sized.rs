//! A filter for a load, and what a simulation of it must show.

use saf_control::Orders;
use saf_measure::order_list;
use saf_measure::rounding::{round_up, significant};

use super::case::Origin;
use super::error::Input;
use crate::sizing::target::{Distortion, Reading};
use crate::sizing::{
    Advice, Capacitor, LCL_SHAPES, Remedy, Site, Sizing, Specification, SteadyState, remedies,
    with_margin, worst_thd,
};

/// Above this THD in %, a current has no fundamental to speak of.
const MEANINGLESS_THD: f64 = 1e4;
/// The simulated THD may exceed the predicted by this many points, or by this share.
const THD_ALLOWANCE: (f64, f64) = (1.0, 0.1);
const VERIFIED_PERIODS: f64 = 75.0;
const LONGEST_STEP: f64 = 10e-6;
/// A step is at most this share of a cycle of the highest order.
const STEP_SHARE: f64 = 0.05;

pub struct SizedForLoad {
    pub origin: Origin,
    /// The name of the case that needs the highest current, if there are several.
    pub case: Option<String>,
    /// The names of those that its filter does not serve.
    pub unserved_cases: Vec<String>,
    /// How many filters share the load; `site` holds the share of one.
    pub filters: u32,
    /// The rating of one module, A rms.
    pub module: Option<f64>,
    /// The reactor that was put ahead of each drive, in %.
    pub added_reactor: Option<f64>,
    pub site: Site,
    /// The site without the filter, and with it.
    pub before: SteadyState,
    pub after: SteadyState,
    pub specification: Specification,
    pub sizing: Sizing,
    pub outcome: Outcome,
    pub verified: Verified,
    pub advice: Vec<Advice>,
}

pub enum Outcome {
    Served(Capacitor),
    /// With the ways out.
    NotServed(Vec<Remedy>),
    /// The site meets its target as it is.
    NotNeeded,
}

pub enum Verified {
    No,
    /// Why no simulation could be run here.
    Impossible(String),
    Passed {
        /// The worst phase's.
        thd_percent: f64,
        rms_current: f64,
        /// What the loads put on the bus above order 50, in % of its voltage.
        high_orders_percent: f64,
    },
}

/// The run that verifies a sized filter.
pub struct Verification {
    pub duration: f64,
    pub step: f64,
    pub v_dc_start: f64,
    /// `None` for a load without a THD.
    pub most_thd_percent: Option<f64>,
}

/// One change to a request.
pub enum Change {
    Number(Input, f64),
    Harmonics(String),
    NoReactive,
}

impl SizedForLoad {
    /// Gives the sizing its capacitor, or its remedies.
    pub(super) fn conclude(&mut self) {
        let Self {
            site,
            specification,
            sizing,
            ..
        } = &*self;
        self.outcome = match sizing.violations[..] {
            [] => Outcome::Served(sizing.capacitor(site, specification)),
            _ => Outcome::NotServed(remedies(site, &self.after, specification, sizing)),
        };
    }

    /// After a change to the specification.
    pub(super) fn resize(&mut self) {
        self.sizing = Sizing::of(&self.site, &self.after, &self.specification);
        self.conclude();
    }

    /// Specifies an LCL filter that is easier to control, and returns whether there was one.
    pub(super) fn ease_lcl(&mut self) -> bool {
        let specification = &mut self.specification;
        let has_next = !specification.is_ideal && specification.lcl_shape + 1 < LCL_SHAPES.len();
        specification.lcl_shape += usize::from(has_next);
        has_next
    }

    pub fn capacitor(&self) -> Option<&Capacitor> {
        match &self.outcome {
            Outcome::Served(capacitor) => Some(capacitor),
            _ => None,
        }
    }

    /// The value of the `harmonics` parameter for the orders that are removed.
    pub fn harmonics(&self) -> String {
        self.harmonics_for(&self.specification.compensation.orders)
    }

    fn harmonics_for(&self, orders: &Orders) -> String {
        let rate = self.specification.switching_frequency;
        let auto = Orders::parse("auto", self.site.frequency, rate);
        match orders.signed() {
            [_, ..] if auto.as_ref() == Ok(orders) => "auto".into(),
            signed => order_list(signed),
        }
    }

    pub fn wires(&self) -> u8 {
        3 + u8::from(self.specification.compensation.neutral)
    }

    /// The worst phase's THD in %: at the coupling point as it is, of the load beside the filter, and
    /// at the coupling point then.
    pub fn thd_percent(&self) -> [Option<f64>; 3] {
        let currents = [
            self.before.at_pcc()[0],
            &self.after.load,
            self.after.at_pcc()[1],
        ];
        currents.map(|it| Some(worst_thd(&it.spectrum())).filter(|thd| *thd < MEANINGLESS_THD))
    }

    /// The figure that is nearest to its limit beside the filter, if there is a target.
    pub fn tightest(&self) -> Option<Reading> {
        let target = self.specification.target.as_ref()?;
        target.tightest(&self.site, &Distortion::of(&self.after))
    }

    /// In A rms, with the current's margin.
    pub fn rated_current(&self) -> f64 {
        let needed = self.sizing.requirements.rms_current;
        round_up(with_margin(needed, self.specification.margins.current), 3)
    }

    pub fn modules(&self) -> Option<u32> {
        self.module
            .map(|each| (self.rated_current() / each).ceil() as u32)
    }

    /// One less the loss over the apparent power that the filter delivers, in %.
    pub fn efficiency_percent(&self) -> Option<f64> {
        let apparent = 3.0 * self.after.voltage.rms() * self.after.filter.rms();
        let loss = self.sizing.loss();
        (apparent > loss).then(|| 100.0 * (1.0 - loss / apparent))
    }

    pub fn verification(&self, capacitor: &Capacitor) -> Verification {
        let Self {
            site,
            specification,
            sizing,
            ..
        } = self;
        let orders = site.spectrum.iter().map(|harmonic| harmonic.order);
        let highest = orders.fold(specification.compensation.orders.highest(), u32::max);
        let step = LONGEST_STEP.min(STEP_SHARE / (f64::from(highest) * site.frequency));
        let ratings = sizing.ratings(site, specification, capacitor.chosen);
        let [before, _, after] = self.thd_percent();
        Verification {
            duration: round_up(VERIFIED_PERIODS / site.frequency, 2),
            step: significant(step, 1),
            v_dc_start: significant(ratings.v_dc_squared().sqrt(), 4),
            most_thd_percent: before.and(after).map(|thd| self.allowed_thd(thd)),
        }
    }

    /// A scenario has no limit on TDD alone, so that is turned into one on THD.
    fn allowed_thd(&self, predicted: f64) -> f64 {
        let of_target = self.specification.target.as_ref().and_then(|target| {
            let tdd = target.tdd_percent(&Distortion::of(&self.after));
            let of_tdd = target
                .tdd_percent
                .map(|limit| round_up(predicted * limit / tdd, 4));
            of_tdd
                .into_iter()
                .chain(target.thd_percent)
                .reduce(f64::min)
        });
        let allowance = THD_ALLOWANCE.0.max(THD_ALLOWANCE.1 * predicted);
        of_target.unwrap_or(round_up(predicted + allowance, 2))
    }

    /// How many filters share the whole load once each of these is `times` filters.
    pub fn filters_in_all(&self, times: u32) -> u32 {
        times * self.filters
    }

    /// The changes to the request that apply a remedy.
    pub fn changes_for(&self, remedy: &Remedy) -> Vec<Change> {
        use Change::Number;
        let inductance = Number(Input::Inductance, self.sizing.output.inductance);
        let band_top = Number(Input::VDcMax, self.sizing.v_dc_max);
        let change = match *remedy {
            Remedy::HigherVoltage { v_dc_min, v_dc_max } => {
                return vec![
                    Number(Input::VDcMin, v_dc_min),
                    Number(Input::VDcMax, v_dc_max),
                    inductance,
                ];
            }
            Remedy::SmallerInductance { inductance, .. } => {
                return vec![Number(Input::Inductance, inductance), band_top];
            }
            Remedy::MoreRipple { ripple, .. } => return vec![Number(Input::Ripple, ripple)],
            Remedy::FourWires => return vec![Number(Input::Wires, 4.0)],
            Remedy::Reactor { percent } => return vec![Number(Input::AddedReactor, percent)],
            Remedy::FewerOrders(ref orders, _) => Change::Harmonics(self.harmonics_for(orders)),
            Remedy::NoReactive => Change::NoReactive,
            Remedy::LargerSwitches { current_limit } => Number(Input::CurrentLimit, current_limit),
            Remedy::SmallerResistance { resistance } => Number(Input::Resistance, resistance),
            Remedy::Parallel(times) => Number(Input::Filters, self.filters_in_all(times).into()),
        };
        // A remedy that is not about them holds with the inductance and the band that failed.
        vec![change, inductance, band_top]
    }
}
