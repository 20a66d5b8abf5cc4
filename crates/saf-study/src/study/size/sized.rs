//! A filter for all cases of a site.

use saf_control::Orders;
use saf_measure::order_list;

use super::cases::Cases;
use super::request::LoadRequest;
use super::source::Source;
use crate::sizing::target::{Reading, Target};
use crate::sizing::{
    self, Advice, Capacitor, Case, LCL_SHAPES, Levels, Operation, Role, Site, Sizing,
    Specification, SteadyState, Violation, with_margin, worst_thd,
};

pub struct SizedForLoad {
    /// With the retrofits that were asked for.
    pub(super) source: Source,
    pub cases: Vec<Case>,
    /// One for each of the scenario's variants.
    pub(super) targets: Vec<Target>,
    /// Each case's harmonic balance without the filter, and with it.
    pub unfiltered: Vec<SteadyState>,
    pub operation: Operation,
    /// Each case without the filter and with it: as simulated, or else as the balance gives it.
    pub before: Vec<Levels>,
    pub after: Vec<Levels>,
    /// The place of the case that needs the highest current.
    pub heaviest: usize,
    pub specification: Specification,
    pub sizing: Sizing,
    pub outcome: Outcome,
    pub verified: Verified,
}

pub enum Outcome {
    Served(Capacitor),
    /// The sizing's violations say why.
    NotServed,
    /// The site meets its target as it is.
    NotNeeded,
}

#[derive(Clone)]
pub enum Verified {
    No,
    /// Why no simulation could be run here.
    Impossible(String),
    /// Only without a filter.
    Unfiltered,
    /// With one, whatever came of it.
    Simulated {
        /// Of all filters together, for each case.
        rms_currents: Vec<f64>,
        /// What the loads put on the bus above order 50, in % of its voltage.
        high_orders_percent: f64,
        /// Whether it trips in any run, and then recovers.
        has_tripped: bool,
    },
}

impl SizedForLoad {
    /// `operation` is one with no filter at work, if none is needed.
    pub(super) fn new(
        source: Source,
        cases: Cases,
        before: Vec<Levels>,
        operation: Operation,
        specification: Specification,
    ) -> Self {
        Self {
            source,
            sizing: Sizing::of(&cases.all, &operation, &specification),
            heaviest: operation.heaviest(&cases.all),
            after: operation.levels(),
            cases: cases.all,
            targets: cases.targets,
            unfiltered: cases.before,
            operation,
            before,
            specification,
            outcome: Outcome::NotNeeded,
            verified: Verified::No,
        }
    }

    pub fn site(&self) -> &Site {
        &self.cases[self.heaviest].site
    }

    /// In the heaviest case, as one filter meets it.
    pub fn state(&self) -> SteadyState {
        self.operation.states[self.heaviest].shared_by(self.specification.filters)
    }

    /// The same in the case that needs the highest rms current: of the nominal ones, or of the others.
    pub fn most_loaded(&self, is_nominal: bool) -> Option<SteadyState> {
        let states = self
            .cases
            .iter()
            .zip(&self.operation.states)
            .filter(|it| it.0.is_nominal() == is_nominal);
        let state = states
            .map(|it| it.1)
            .max_by(|a, b| a.filter_rms().total_cmp(&b.filter_rms()))?;
        Some(state.shared_by(self.specification.filters))
    }

    /// After a change to what the filter removes.
    pub(super) fn solve_again(&mut self) {
        self.operation = Operation::of(&self.cases, &self.unfiltered, &self.specification);
        self.heaviest = self.operation.heaviest(&self.cases);
    }

    /// After a change to the specification.
    pub(super) fn resize(&mut self) {
        self.sizing = Sizing::of(&self.cases, &self.operation, &self.specification);
        self.after = self.operation.levels();
        self.conclude();
    }

    /// Gives the sizing its capacitor, unless the harmonic balance speaks against it.
    pub(super) fn conclude(&mut self) {
        let violations = match self.unsolved() {
            Some(place) => vec![Violation::NoSteadyState(place)],
            None => {
                let mut all = std::mem::take(&mut self.sizing.violations);
                all.extend(self.beyond_supply().into_iter().chain(self.missed_target()));
                all
            }
        };
        self.outcome = match violations[..] {
            [] => Outcome::Served(self.sizing.capacitor(self.site(), &self.specification)),
            _ => Outcome::NotServed,
        };
        self.sizing.violations = violations;
    }

    pub(super) fn refuse(&mut self, violation: Violation) {
        self.sizing.violations.push(violation);
        self.outcome = Outcome::NotServed;
    }

    /// The place of a case whose harmonic balance did not converge.
    pub fn unsolved(&self) -> Option<usize> {
        let mut pairs = self.unfiltered.iter().zip(&self.operation.states);
        pairs.position(|(before, after)| !before.is_exact || !after.is_exact)
    }

    /// A supply that is overloaded as it is sets no bound of its own.
    pub(super) fn beyond_supply(&self) -> Option<Violation> {
        let of_case = |(Case { site, .. }, state): (&Case, &SteadyState)| {
            let rated = site.rated_supply_current()?;
            let load = state.load.rms();
            Some(if load > rated {
                with_margin(load, self.specification.rating_margin)
            } else {
                rated
            })
        };
        let available = self
            .cases
            .iter()
            .zip(&self.unfiltered)
            .filter_map(of_case)
            .reduce(f64::max)?;
        let needed = self.sizing.rated_current * f64::from(self.specification.filters);
        (needed > available && self.specification.rating.is_none())
            .then_some(Violation::Supply { needed, available })
    }

    pub(super) fn missed_target(&self) -> Option<Violation> {
        let (place, reading) = self
            .tightest(&self.after)
            .filter(|_| self.specification.is_judged)?;
        (reading.used() > 1.0).then_some(Violation::Target(place, reading))
    }

    pub(super) fn harm(&self) -> Option<Violation> {
        sizing::harm(&self.cases, &self.before, &self.after)
            .map(|(place, harms)| Violation::Harm(place, harms))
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

    pub(super) fn harmonics_for(&self, orders: &Orders) -> String {
        let rate = self.specification.switching_frequency;
        let auto = Orders::parse("auto", self.site().frequency, rate);
        match orders.signed() {
            [_, ..] if auto.as_ref() == Ok(orders) => "auto".into(),
            signed => order_list(signed),
        }
    }

    pub fn advice(&self, request: &LoadRequest) -> Vec<Advice> {
        let (site, reactor) = (
            self.site().shared_by(self.specification.filters),
            request.known.drive.reactor_percent,
        );
        sizing::advice(
            &site,
            &self.state(),
            &self.specification,
            &self.sizing,
            reactor,
        )
    }

    pub fn wires(&self) -> u8 {
        3 + u8::from(self.specification.compensation.neutral)
    }

    /// The highest at full load, of a `figure` that is given each case's place.
    pub fn worst(&self, figure: impl Fn(usize) -> f64) -> f64 {
        let places = (0..self.cases.len()).filter(|&it| self.cases[it].role == Role::FullLoad);
        places.map(figure).fold(0.0, f64::max)
    }

    /// The current's at the coupling point, in the worst phase and case. `None` if it has no fundamental.
    pub fn thd_percent<'l>(&self, levels: impl Fn(usize) -> &'l Levels) -> Option<f64> {
        sizing::meaningful_thd(self.worst(|it| worst_thd(&levels(it).pcc.current)))
    }

    /// Of the nominal cases, the place of the one that is nearest to a limit, and that figure.
    pub fn tightest(&self, levels: &[Levels]) -> Option<(usize, Reading)> {
        sizing::tightest(&self.cases, levels)
    }

    /// The share of the chosen orders' rms current that is removed, in the heaviest case.
    pub fn removed_share(&self) -> f64 {
        let (compensation, sensed) = (
            &self.operation.compensation,
            &self.operation.states[self.heaviest].sensed,
        );
        let whole = sizing::Compensation {
            shares: Default::default(),
            ..compensation.clone()
        };
        let [own, whole] = [compensation, &whole].map(|it| {
            sensed
                .map(|term, x| x * it.share_of(term) * f64::from(term.order > 1))
                .rms()
        });
        if whole > 0.0 { own / whole } else { 0.0 }
    }

    /// One less the loss over the apparent power that the filter delivers, in %.
    pub fn efficiency_percent(&self) -> Option<f64> {
        let (state, loss) = (self.state(), self.sizing.loss());
        let apparent = 3.0 * state.voltage.rms() * state.filter.rms();
        (apparent > loss).then(|| 100.0 * (1.0 - loss / apparent))
    }

    /// Of one filter at full load, in A rms.
    pub fn nominal_rms_current(&self) -> f64 {
        self.worst(|it| self.rms_current(it)) / f64::from(self.specification.filters)
    }

    /// Of all filters together in this case, in A rms.
    pub fn rms_current(&self, place: usize) -> f64 {
        match &self.verified {
            Verified::Simulated { rms_currents, .. } => rms_currents[place],
            _ => self.operation.states[place].filter_rms(),
        }
    }
}
