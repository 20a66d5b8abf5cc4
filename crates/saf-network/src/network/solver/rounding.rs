//! Moves the switchings of small diode bridges to the ends of a step.
//!
//! To find a switching's instant takes several solutions of the whole network, so the work would grow
//! with the square of the number of bridges. Instead, a diode is open throughout the step that holds its
//! switching. It never conducts backwards, and the charge that is misplaced is of second order in the step.

use saf_signal::simd::Pair;

use super::{Network, Sources};
use crate::components::Converter;
use crate::network::radau;

/// With up to this many bridges, finding every instant costs little.
const FEW_BRIDGES: usize = 4;
/// The current that one step may misplace, as a share of all bridges' load.
const SHARE_OF_SITE: f64 = 0.005;

impl Network {
    /// From now on, if it has many bridges. Its response is then no longer a smooth function of its sources.
    pub fn allow_rounding(&mut self) {
        let mut count = 0;
        self.visit_rectifiers(|_| count += 1);
        self.may_round = count > FEW_BRIDGES;
    }

    /// Follows a trial of `step` that holds switchings. Returns whether it has made it one that can be
    /// taken whole; if not, the trial is as it was.
    pub(super) fn round_switchings(&mut self, step: f64, sources: &impl Sources) -> bool {
        let (mut allowance, mut has_blocked) = (0.0, false);
        self.visit_rectifiers(|it| allowance += SHARE_OF_SITE * it.load());
        loop {
            self.for_each_switch(|it| allowance -= it.misplaced_power());
            if allowance < 0.0 {
                break;
            }
            let mut is_changed = false;
            self.visit_rectifiers(|it| is_changed |= it.block_early());
            if !is_changed || self.try_smooth_step(step, sources) {
                return true;
            }
            has_blocked = true;
        }
        if has_blocked {
            self.visit_rectifiers(Converter::unblock);
            self.try_smooth_step(step, sources);
        }
        false
    }

    /// After such a step has been committed.
    pub(super) fn finish_rounding(&mut self) {
        self.visit_rectifiers(Converter::fire_late);
        // Cutting a current off gives the voltage its right mean, but a ripple that is not real.
        self.trial.drop = self.trial.drop.map(|it| Pair::both(radau::mean(it)));
    }

    fn visit_rectifiers(&mut self, mut visit: impl FnMut(&mut Converter)) {
        self.main.rectifiers.iter_mut().for_each(&mut visit);
        for node in self.mesh.iter_mut().flat_map(|it| &mut it.nodes) {
            let shifted = node.drives.iter_mut().map(|it| &mut it.bridge);
            (node.plain.rectifiers.iter_mut().chain(shifted)).for_each(&mut visit);
        }
    }
}
