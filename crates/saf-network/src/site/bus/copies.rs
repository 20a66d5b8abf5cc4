//! Copies of the bus, for looking ahead and for probing.

use super::Bus;
use crate::site::filter::Filter;

impl Bus {
    /// Becomes `other`, which has the same parts, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        let Self {
            grid,
            longest_step,
            filters,
            rectifiers,
            branches,
            senses_source,
            time,
            mains_current,
            is_unsettled,
            smooth_step,
            prepared,
            trial: _,
        } = other;
        for (own, filter) in self.filters.iter_mut().zip(filters) {
            own.copy_from(filter);
        }
        self.rectifiers.clone_from_slice(rectifiers);
        self.branches.clone_from_slice(branches);
        (self.grid, self.longest_step) = (*grid, *longest_step);
        (self.senses_source, self.time) = (*senses_source, *time);
        (self.mains_current, self.is_unsettled) = (*mains_current, *is_unsettled);
        (self.smooth_step, self.prepared) = (*smooth_step, prepared.clone());
    }

    /// A bus that is still at rest, with every breaker closed and every bridge shorted. No state of
    /// its switches draws more from a sudden voltage.
    pub fn with_all_closed(&self) -> Self {
        let mut bus = self.clone();
        bus.filters.iter_mut().for_each(Filter::short);
        bus.rectifiers.iter_mut().for_each(|it| it.short());
        bus.branches.iter_mut().for_each(|it| it.close());
        bus.mains_current = [0.0; 3];
        bus
    }
}
