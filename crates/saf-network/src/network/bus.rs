//! The loads and banks on one bus.

use super::part::Part;
use crate::components::{Branch, Converter};
use crate::site::{Circuit, Element};
use saf_signal::space_vector::Phases;

#[derive(Clone, Debug, Default)]
pub struct Bus {
    pub rectifiers: Vec<Converter>,
    pub branches: Vec<Branch>,
}

impl Bus {
    pub fn of(elements: impl IntoIterator<Item = Element>) -> Self {
        let mut bus = Self::default();
        for element in elements {
            let breaker = element.breaker;
            match element.circuit {
                Circuit::Bridge(bridge) => bus.rectifiers.push(Converter::new(bridge, breaker)),
                Circuit::Star(star) => bus.branches.push(Branch::new(star, breaker)),
            }
        }
        bus
    }

    /// Takes new values for the same elements, without allocating. `voltage` is the bus's. Returns
    /// false, and changes nothing, if they are not the same.
    pub fn retune(
        &mut self,
        elements: impl Iterator<Item = Element> + Clone,
        voltage: Phases,
    ) -> bool {
        let bridges = (elements.clone()).filter_map(|it| Some((it.bridge()?, it.breaker)));
        let stars = elements.filter_map(|it| Some((it.star()?, it.breaker)));
        let phases = self.rectifiers.iter().map(|it| it.circuit().phase);
        let are_banks = self.branches.iter().map(Branch::is_bank);
        if bridges.clone().map(|it| it.0.phase).ne(phases)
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

    /// Becomes `other`, which has the same parts, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.rectifiers.clone_from_slice(&other.rectifiers);
        self.branches.clone_from_slice(&other.branches);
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
