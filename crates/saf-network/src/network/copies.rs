//! Copies of the network, for looking ahead and for probing.

use super::part::take_states;
use super::solver::Network;
use crate::components::Filter;

impl Network {
    /// Of `other`, which has the same parts and values. What is prepared stays, as far as it still holds.
    #[inline(always)]
    pub fn take_state(&mut self, other: &Self) {
        take_states(&mut self.filters, &other.filters, Filter::take_state);
        match (&mut self.mesh, &other.mesh) {
            (Some(own), Some(other)) => own.take_state(other),
            _ => self.main.take_state(&other.main),
        }
        (self.time, self.mains_current) = (other.time, other.mains_current);
        (self.is_unsettled, self.smooth_step) = (other.is_unsettled, other.smooth_step);
    }

    /// A network that is still at rest, with every breaker closed and every bridge shorted. No state of
    /// its switches draws more from a sudden voltage.
    pub fn with_all_closed(&self) -> Self {
        let mut copy = self.clone();
        copy.filters.iter_mut().for_each(Filter::short);
        copy.main.close_all();
        copy.mesh.iter_mut().for_each(|it| it.close_all());
        copy.mains_current = [0.0; 3];
        copy
    }
}
