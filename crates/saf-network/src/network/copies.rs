//! Copies of the network, for looking ahead and for probing.

use super::solver::Network;
use crate::components::Filter;

impl Network {
    /// Becomes `other`, which has the same parts, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        let Self {
            grid,
            longest_step,
            filters,
            main,
            mesh,
            senses_source,
            time,
            mains_current,
            is_unsettled,
            smooth_step,
            may_round: _,
            prepared,
            trial: _,
        } = other;
        for (own, filter) in self.filters.iter_mut().zip(filters) {
            own.copy_from(filter);
        }
        self.main.copy_from(main);
        if let Some((own, other)) = self.mesh.as_mut().zip(mesh.as_ref()) {
            own.copy_from(other);
        }
        (self.grid, self.longest_step) = (*grid, *longest_step);
        (self.senses_source, self.time) = (*senses_source, *time);
        (self.mains_current, self.is_unsettled) = (*mains_current, *is_unsettled);
        (self.smooth_step, self.prepared) = (*smooth_step, prepared.clone());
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
