//! What a controller has learnt of its site.

use crate::fmi::stored::{Stored, Transfer};
use saf_control::AdaptationState;
use saf_control::learning::{
    BoostState, DamperState, FIRST_ORDER, LearnerState, Lines, Order, OscillationDetector,
    RatioFit, SiteModel,
};
use saf_signal::space_vector::Complex;

impl Stored for AdaptationState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("unserved_current", &mut self.unserved.0);
        state.numbers("load_reactive", &mut self.load_reactive);
        state.numbers("last_deviation", &mut self.last_deviation);
        state.numbers("is_observing", &mut self.is_observing);
        self.learner.transfer(state);
    }
}

impl Stored for LearnerState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("pace", &mut self.boost);
        state.part("damper", &mut self.damper);
        state.numbers("sector", &mut self.sector);
        state.numbers("is_distorted", &mut self.is_distorted);
        state.numbers("error_power", &mut self.error_power);
        state.numbers("was_limited", &mut self.was_limited);
        state.numbers("unlimited_power", &mut self.unlimited_power);
        state.numbers("rising_periods", &mut self.rising_periods);
        state.numbers("awake_for", &mut self.awake_for);
        state.numbers("awake_since", &mut self.awake_since);
        state.numbers("known_for", &mut self.known_for);
        state.retired("has_drive");
        state.numbers("periods_since_drop", &mut self.periods_since_drop);
        state.numbers("dropped_frequency", &mut self.dropped_frequency);
        // On stiff mains the orders stay as they started, and would be most of the state.
        let (has_learnt, is_awake) = (self.known_for > 0, self.awake_for > 0);
        for (index, order) in self.orders.iter_mut().enumerate() {
            state.group(&format!("order_{}", FIRST_ORDER + index), |state| {
                if has_learnt {
                    order.transfer(state);
                }
                if is_awake {
                    transfer_line(self.spectrometer.lines(index), index, state);
                    state.numbers("phasors", &mut order.phasors);
                    order.detector.transfer(state);
                }
            });
        }
        self.resume();
    }
}

impl Stored for Order {
    fn transfer(&mut self, state: &mut Transfer) {
        self.site.transfer(state);
        state.numbers("cancelling_factor", &mut self.factors.cancelling);
        state.numbers("blocking_factor", &mut self.factors.blocking);
        state.numbers("drops", &mut self.drops);
        state.numbers("pause", &mut self.pause);
    }
}

impl Stored for SiteModel {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("impedance", &mut self.network.impedance);
        state.numbers("admittance", &mut self.network.admittance);
        state.optional("baseline", &mut self.baseline);
        state.retired("last_change");
        state.numbers("transient_for", &mut self.refuted_for);
        state.part("upstream", &mut self.upstream);
        state.part("downstream", &mut self.downstream);
    }
}

impl Stored for RatioFit {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("input", &mut self.input);
        state.numbers("output", &mut self.output);
        state.numbers("cross", &mut self.cross);
        state.numbers("input_noise", &mut self.input_noise);
        state.numbers("output_noise", &mut self.output_noise);
    }
}

/// Each as the six axes' real parts, then their imaginary ones.
fn transfer_line(lines: &mut Lines, index: usize, state: &mut Transfer) {
    for (name, sums) in [
        ("open_sector", &mut lines.open),
        ("ending_window", &mut lines.ending),
        ("beginning_window", &mut lines.beginning),
    ] {
        let own = sums.map(|sum| sum.get(index));
        let mut parts = [own.map(|it| it.re), own.map(|it| it.im)];
        state.numbers(name, &mut parts);
        for (axis, sum) in sums.iter_mut().enumerate() {
            sum.set(index, Complex::new(parts[0][axis], parts[1][axis]));
        }
    }
}

impl Stored for OscillationDetector {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("suspected_periods", &mut self.fed_periods);
        state.numbers("first_current", &mut self.first_current);
        state.numbers("growth", &mut self.growth);
        state.numbers("mean_level", &mut self.mean_level);
        state.numbers("held_periods", &mut self.limit_cycle_periods);
        state.numbers("level", &mut self.level);
    }
}

impl Stored for BoostState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("error", &mut self.error);
        state.numbers("changes", &mut self.changes);
        state.numbers("largest_error", &mut self.largest_error);
        state.numbers("sectors", &mut self.sectors);
        state.numbers("hurried_periods", &mut self.periods);
        state.numbers("haste", &mut self.level);
        state.numbers("waiting_sectors", &mut self.waiting);
    }
}

impl Stored for DamperState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("last_voltage", &mut self.last_voltage);
        state.numbers("changes", &mut self.changes);
        state.numbers("power", &mut self.power);
        state.numbers("correlations", &mut self.correlations);
        state.numbers("taps", &mut self.taps);
    }
}
