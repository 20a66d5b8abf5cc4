//! The diode bridges and the stars on one bus.

use super::part::{Part, take_states};
use crate::components::{Branch, Converter};
use crate::site::Element;
use saf_signal::space_vector::Phases;

#[derive(Clone, Debug, Default)]
pub struct Bus {
    pub rectifiers: Vec<Converter>,
    pub branches: Vec<Branch>,
}

impl Bus {
    /// A lone bus has no place for an element that follows its fundamental.
    pub fn add(&mut self, element: Element) {
        let breaker = element.breaker;
        (self.rectifiers).extend(element.bridge().map(|it| Converter::new(it, breaker)));
        (self.branches).extend(element.star().map(|it| Branch::new(it, breaker)));
    }

    pub(super) fn close_all(&mut self) {
        self.rectifiers.iter_mut().for_each(Converter::short);
        self.branches.iter_mut().for_each(Branch::close);
    }

    /// Takes new values for the same elements, without allocating. `voltage` is the bus's. Returns
    /// false, and changes nothing, if they are not the same.
    pub fn retune(
        &mut self,
        elements: impl Iterator<Item = Element> + Clone,
        voltage: Phases,
    ) -> bool {
        let are_all_plain = (elements.clone()).all(|it| !it.follows_its_bus());
        let bridges = (elements.clone()).filter_map(|it| Some((it.bridge()?, it.breaker)));
        let stars = elements.filter_map(|it| Some((it.star()?, it.breaker)));
        let phases = self.rectifiers.iter().map(|it| it.circuit().phase);
        let are_banks = self.branches.iter().map(Branch::is_bank);
        if !are_all_plain
            || bridges.clone().map(|it| it.0.phase).ne(phases)
            || stars.clone().map(|it| it.0.is_bank()).ne(are_banks)
        {
            return false;
        }
        for (rectifier, (bridge, breaker)) in self.rectifiers.iter_mut().zip(bridges) {
            rectifier.retune(bridge, breaker, voltage);
        }
        for (branch, (star, breaker)) in self.branches.iter_mut().zip(stars) {
            branch.retune(star, breaker);
        }
        true
    }

    #[inline(always)]
    pub(super) fn take_state(&mut self, other: &Self) {
        take_states(
            &mut self.rectifiers,
            &other.rectifiers,
            Converter::take_state,
        );
        take_states(&mut self.branches, &other.branches, Branch::take_state);
    }

    #[inline(always)]
    pub(super) fn visit(&mut self, mut visit: impl FnMut(&mut dyn Part)) {
        for rectifier in &mut self.rectifiers {
            visit(rectifier);
        }
        for branch in &mut self.branches {
            visit(branch);
        }
    }
}
