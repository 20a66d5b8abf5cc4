//! What every current control law provides: an immutable design that acts on a small state.

use saf_signal::period_window::SectorStep;
use saf_signal::space_vector::{Complex, Phases};

use super::limits::{Saturation, ZeroCurrent};
use super::measurement::Measurement;
use super::power_factor::ReactiveBand;
use super::sharing::Sharing;
use super::stability::{Feedback, LinearLaw};
use super::synchroniser::MainsEstimate;

/// What a law is given at one tick.
pub struct Inputs<'a> {
    pub measured: &'a Measurement,
    pub mains: &'a MainsEstimate,
    pub advance: SectorStep,
    /// In watts.
    pub charging_power: f64,
    /// The most active current that may flow, in A.
    pub active_limit: f64,
    pub zero_current: ZeroCurrent,
    /// `None` has all of the load's reactive current cancelled.
    pub reactive_band: Option<ReactiveBand>,
    pub sharing: Sharing,
    /// The link voltage expected while this tick's duties act. It is positive.
    pub v_dc: f64,
}

impl Inputs<'_> {
    /// The part of the load's reactive current that the power factor's target has cancelled, in A.
    pub fn reactive_to_cancel(&self, load_reactive: f64) -> f64 {
        (self.reactive_band).map_or(load_reactive, |band| band.excess(load_reactive))
    }
}

/// The implementing type is the design, which follows from the settings alone.
pub trait CurrentLaw: Clone {
    /// The coefficients that follow the mains frequency.
    type Schedule: Clone;
    /// All that the law remembers from tick to tick.
    type State: Clone;

    /// A schedule that is yet to be tuned, and the state at rest.
    fn at_rest(&self) -> (Self::Schedule, Self::State);

    /// Tunes to a fundamental that turns by `rotation` a tick. Orders above `highest` are left
    /// alone, where the law can.
    fn tune(
        &self,
        schedule: &mut Self::Schedule,
        state: &Self::State,
        rotation: Complex,
        highest: u32,
    );

    /// Prepares the first tick with the gates on, so that they come on without a surge.
    fn start(&self, state: &mut Self::State, mains: &MainsEstimate);

    /// A tick with the gates off.
    fn observe(&self, schedule: &Self::Schedule, state: &mut Self::State, now: &Inputs);

    /// A tick with the gates on. Returns the duties.
    fn tick(
        &self,
        schedule: &Self::Schedule,
        state: &mut Self::State,
        now: &Inputs,
    ) -> (Phases, Saturation);

    /// See [`LinearLaw::respond`].
    fn respond(
        &self,
        schedule: &Self::Schedule,
        state: &mut Self::State,
        measured: Feedback,
    ) -> Complex;

    /// Visits the states that [`CurrentLaw::respond`] uses.
    fn visit_linear_states(state: &mut Self::State, visit: &mut dyn FnMut(&mut Complex));
}

/// A design at work.
#[derive(Clone)]
pub struct Regulator<L: CurrentLaw> {
    design: L,
    schedule: L::Schedule,
    state: L::State,
}

impl<L: CurrentLaw> Regulator<L> {
    pub fn new(design: L) -> Self {
        let (schedule, state) = design.at_rest();
        Self {
            design,
            schedule,
            state,
        }
    }

    pub fn parts(&mut self) -> (&L, &mut L::State) {
        (&self.design, &mut self.state)
    }

    pub fn state(&self) -> &L::State {
        &self.state
    }

    pub fn tune(&mut self, rotation: Complex, highest: u32) {
        self.design
            .tune(&mut self.schedule, &self.state, rotation, highest);
    }

    pub fn start(&mut self, mains: &MainsEstimate) {
        self.design.start(&mut self.state, mains);
    }

    pub fn observe(&mut self, now: &Inputs) {
        self.design.observe(&self.schedule, &mut self.state, now);
    }

    pub fn tick(&mut self, now: &Inputs) -> (Phases, Saturation) {
        self.design.tick(&self.schedule, &mut self.state, now)
    }
}

impl<L: CurrentLaw> LinearLaw for Regulator<L> {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        L::visit_linear_states(&mut self.state, visit);
    }

    fn respond(&mut self, measured: Feedback) -> Complex {
        self.design
            .respond(&self.schedule, &mut self.state, measured)
    }
}
