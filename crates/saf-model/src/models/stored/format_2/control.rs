//! The state of the controllers.

use saf_control::{
    ChapterLaw, ChosenLaw, CurrentController, DiscreteLaw, MainsEstimate, Mode, NeutralLaw, Notice,
    Regulator, ResonatorStates, SensorCheck, SupervisorState, Supply, VoltageState,
};
use saf_signal::period_window::PeriodMinimum;

use crate::fmi::stored::{Stored, Transfer};

const SUPPLIES: [(Supply, &str); 5] = [
    (Supply::Absent, "Absent"),
    (Supply::Reversed, "Reversed"),
    (Supply::Unlocked, "Unlocked"),
    (Supply::OutOfRange, "OutOfRange"),
    (Supply::Locked, "Locked"),
];

const MODES: [(Mode, &str); 4] = [
    (Mode::Waiting, "Waiting"),
    (Mode::Precharge, "Precharge"),
    (Mode::Running, "Running"),
    (Mode::Tripped, "Tripped"),
];

const NOTICES: [(Option<Notice>, &str); 10] = [
    (None, "None"),
    (Some(Notice::MainsLost), "MainsLost"),
    (Some(Notice::MainsTooLow), "MainsTooLow"),
    (Some(Notice::MainsTooHigh), "MainsTooHigh"),
    (Some(Notice::Reversed), "Reversed"),
    (Some(Notice::Frequency), "Frequency"),
    (Some(Notice::Overcurrent), "Overcurrent"),
    (Some(Notice::NeutralOvercurrent), "NeutralOvercurrent"),
    (Some(Notice::Overvoltage), "Overvoltage"),
    (Some(Notice::Undervoltage), "Undervoltage"),
];

impl Stored for CurrentController {
    fn transfer(&mut self, state: &mut Transfer) {
        let own = &mut self.state;
        state.part("synchroniser", &mut own.mains);
        state.part("supervisor", &mut own.supervisor);
        state.group("current_loop", |state| {
            state.numbers("highest_order", &mut own.highest_served);
            state.numbers("last_v_dc", &mut own.last_v_dc);
            let [acting, next] = &mut own.duties;
            state.optional("duty", acting);
            state.optional("next_duty", next);
            state.numbers("at_voltage_limit", &mut own.saturation.voltage);
            state.numbers("at_current_limit", &mut own.saturation.current);
            state.numbers("at_link_limit", &mut own.saturation.link);
        });
        match &mut self.law {
            ChosenLaw::Discrete(law) => state.part("discrete_law", law.as_mut()),
            ChosenLaw::Chapter(law) => state.part("chapter_law", law.as_mut()),
        }
        if let Some(neutral) = &mut self.neutral {
            state.part("neutral_law", neutral.as_mut());
        }
        for own in self.residual.iter_mut().flat_map(|it| &mut it.orders) {
            for (sequence, phasor) in ["+", "-", "z"].into_iter().zip(&mut own.load) {
                state.part(&format!("load_phasor.{sequence}{}", own.order), phasor);
            }
        }
        if self.power_factor.is_below_unity() {
            state.part("mains_active", &mut self.power_factor.active);
        }
        if let Some(check) = &mut self.sensor_check {
            state.part("sensor_check", check.as_mut());
        }
        self.resume();
    }
}

impl Stored for SensorCheck {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("voltage", &mut self.voltage);
        state.part("load", &mut self.load);
        state.part("load_zero", &mut self.load_zero);
        state.numbers("sector", &mut self.sector);
        state.numbers("doubtful_periods", &mut self.doubtful_periods);
        state.numbers("faulty_periods", &mut self.faulty_periods);
        state.numbers("has_warned", &mut self.has_warned);
        state.numbers("has_stopped", &mut self.has_stopped);
    }
}

impl Stored for NeutralLaw {
    fn transfer(&mut self, state: &mut Transfer) {
        let own = &mut self.state;
        resonators(state, "cancelling", &self.orders, &mut own.cancelling);
        state.numbers("withheld_current", &mut own.withheld.0);
        state.numbers("planned_current", &mut own.tracker.plan.0);
        state.numbers("observed_mains", &mut own.tracker.mains);
        state.part("share", &mut own.share);
        if self.priority.is_some() {
            ranked_shares(state, &mut own.ranked_shares);
        }
    }
}

impl Stored for MainsEstimate {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("frequency", &mut self.frequency);
        state.numbers("oscillator", &mut self.oscillator);
        state.numbers("sector_position", &mut self.sectors.position);
        state.part("positive_sequence", &mut self.positive);
        state.part("negative_sequence", &mut self.negative);
        state.numbers("phase_offset", &mut self.offset);
        state.numbers("sectors_present", &mut self.present_for);
        state.numbers("sectors_faint", &mut self.faint_for);
        state.word("supply", &mut self.supply, &SUPPLIES);
    }
}

impl Stored for SupervisorState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.word("mode", &mut self.mode, &MODES);
        state.numbers("held_until", &mut self.held_until);
        state.numbers("sectors_in_mode", &mut self.sectors);
        state.numbers("earlier_v_dc", &mut self.earlier_v_dc);
        state.word("reported", &mut self.reported, &NOTICES);
    }
}

impl Stored for Regulator<DiscreteLaw> {
    fn transfer(&mut self, state: &mut Transfer) {
        let (design, own) = self.parts();
        resonators(state, "cancelling", &design.cancelled, &mut own.cancelling);
        resonators(state, "blocking", &design.blocked, &mut own.blocking);
        state.numbers("wanted_distortion", &mut own.distortion.0);
        state.numbers("withheld_current", &mut own.withheld.0);
        state.numbers("planned_current", &mut own.tracker.plan.0);
        state.numbers("observed_mains", &mut own.tracker.mains);
        state.part("first_share", &mut own.shares.first);
        state.part("second_share", &mut own.shares.second);
        if design.limiter.is_ranked() {
            ranked_shares(state, &mut own.shares.ranked);
        }
        state.part("load_reactive", &mut own.load_reactive);
        state.part("reactive_room", &mut own.reactive_room);
        state.part("lost_fundamental", &mut own.lost_fundamental);
        if let Some(learning) = &mut own.adaptation {
            state.part("learning", learning.as_mut());
            resonators(state, "coasting", &design.cancelled, &mut learning.coasting);
        }
    }
}

impl Stored for Regulator<ChapterLaw> {
    fn transfer(&mut self, state: &mut Transfer) {
        let (design, own) = self.parts();
        resonators(state, "modes", &design.orders, &mut own.model);
        state.part("load_power", &mut own.load_mean);
        state.part("load_unbalance", &mut own.load_unbalance);
        state.numbers("voltage_shortfall", &mut own.shortfall);
    }
}

fn ranked_shares(state: &mut Transfer, shares: &mut [PeriodMinimum; 3]) {
    let names = ["harmonics_share", "unbalance_share", "reactive_share"];
    for (name, share) in names.into_iter().zip(shares) {
        state.part(name, share);
    }
}

/// Each goes by its order, as in `cancelling.-5`.
fn resonators(state: &mut Transfer, name: &str, orders: &[i32], states: &mut ResonatorStates) {
    for (index, order) in orders.iter().enumerate() {
        let mut value = states.get(index);
        state.numbers(&format!("{name}.{order:+}"), &mut value);
        states.set(index, value);
    }
}

impl Stored for VoltageState {
    fn transfer(&mut self, state: &mut Transfer) {
        state.part("error", &mut self.error);
        state.numbers("eta", &mut self.history);
    }
}
