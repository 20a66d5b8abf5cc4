//! Decides when the gates may be on: waiting, precharge, running, tripped.

use std::fmt;

use saf_signal::period_window::{SECTORS, SectorStep};
use saf_signal::space_vector::{SQRT_3, peak, phases_with_zero};

use super::measurement::Measurement;
use super::settings::{CurrentSettings, FREQUENCY_RANGE};
use super::synchroniser::{MainsEstimate, Supply};

/// Trip levels, as shares of current_limit, v_dc_max and the mains' line-to-line peak.
const OVERCURRENT: f64 = 1.5;
const OVERVOLTAGE: f64 = 1.2;
const UNDERVOLTAGE: f64 = 0.7;
/// Precharge reaches at least this share of the line-to-line peak.
const PRECHARGED: f64 = 0.85;
/// Precharge has stalled when a period adds less than this share.
const STALLED: f64 = 1e-3;

/// The discriminant is the value of the `state` output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Waiting = 0,
    Precharge = 1,
    Running = 2,
    Tripped = 3,
}

/// Why the gates went off or stay off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    MainsLost,
    MainsTooLow,
    MainsTooHigh,
    Reversed,
    Frequency,
    Overcurrent,
    NeutralOvercurrent,
    Overvoltage,
    Undervoltage,
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MainsLost => write!(f, "the mains voltage is lost"),
            Self::MainsTooLow => write!(
                f,
                "the fundamental is far below mains_amplitude, in peak volts from phase to neutral; check that and mains_frequency"
            ),
            Self::MainsTooHigh => write!(
                f,
                "the line-to-line peak is above v_dc_max; check that v_mains is from phase to neutral"
            ),
            Self::Reversed => write!(
                f,
                "the mains' phase order is reversed; swap phases b and c of every three-phase port"
            ),
            Self::Frequency => write!(
                f,
                "the frequency is over {} % from nominal; check mains_frequency",
                100.0 * FREQUENCY_RANGE
            ),
            Self::Overcurrent => write!(
                f,
                "the filter current is over {OVERCURRENT} times current_limit; check the limit, the step size and the currents' signs"
            ),
            Self::NeutralOvercurrent => write!(
                f,
                "the filter's current in the neutral is over {OVERCURRENT} times neutral_current_limit; check that limit"
            ),
            Self::Overvoltage => write!(f, "the DC link is over {OVERVOLTAGE} times v_dc_max"),
            Self::Undervoltage => write!(f, "the DC link has collapsed; check capacitance"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Supervisor {
    trip_current: f64,
    /// On the zero sequence, which is a third of the neutral's current.
    trip_zero: f64,
    v_dc_max: f64,
    /// A link this far below the line-to-line peak draws at most half the current limit.
    safe_shortfall: f64,
    enable_time: f64,
    restart_delay: f64,
}

#[derive(Clone, Debug)]
pub struct SupervisorState {
    pub mode: Mode,
    /// The gates stay off until this time.
    pub held_until: f64,
    /// Sectors since the mode began.
    pub sectors: usize,
    /// The link voltage up to a period ago, during precharge.
    pub earlier_v_dc: f64,
    pub reported: Option<Notice>,
}

impl SupervisorState {
    /// Rises from 0 to 1 over the first period of running.
    pub fn soft_start(&self) -> f64 {
        self.sectors.min(SECTORS) as f64 / SECTORS as f64
    }

    fn enter(&mut self, mode: Mode) {
        (self.mode, self.sectors) = (mode, 0);
    }
}

impl Supervisor {
    pub fn new(settings: &CurrentSettings) -> Self {
        let ratings = &settings.ratings;
        let surge_impedance = (2.0 * settings.inductance / ratings.capacitance).sqrt();
        Self {
            trip_current: OVERCURRENT * ratings.current_limit,
            trip_zero: OVERCURRENT * settings.neutral_limit.unwrap_or(0.0) / 3.0,
            v_dc_max: ratings.v_dc_max,
            safe_shortfall: 0.5 * ratings.current_limit * surge_impedance,
            enable_time: settings.enable_time,
            restart_delay: settings.restart_delay,
        }
    }

    pub fn at_rest(&self) -> SupervisorState {
        SupervisorState {
            mode: Mode::Waiting,
            held_until: self.enable_time,
            sectors: 0,
            earlier_v_dc: 0.0,
            reported: None,
        }
    }

    /// Trips at any tick, and moves on at the end of a sector. Returns what is new to report.
    pub fn tick(
        &self,
        state: &mut SupervisorState,
        time: f64,
        measured: &Measurement,
        mains: &MainsEstimate,
        advance: SectorStep,
    ) -> Option<Notice> {
        if state.mode == Mode::Running {
            state.sectors += usize::from(advance.ends_sector() && state.sectors < SECTORS);
            state.reported = Some(self.cause_to_trip(measured, mains)?);
            state.enter(Mode::Tripped);
            state.held_until = time + self.restart_delay;
            return state.reported;
        }
        if !advance.ends_sector() {
            return None;
        }
        let obstacle = self.obstacle(measured.v_dc, mains);
        if state.mode != Mode::Tripped || time >= state.held_until {
            let ready = obstacle.is_none() && mains.supply == Supply::Locked;
            self.approach_running(
                state,
                ready && time >= state.held_until,
                measured.v_dc,
                mains,
            );
        }
        let is_unexplained = state.reported.is_none() && mains.is_faint();
        let news = obstacle.filter(|_| obstacle != state.reported);
        let news = news.or(is_unexplained.then_some(Notice::MainsTooLow));
        state.reported = news.or(state.reported);
        news
    }

    pub fn hold_off(&self, state: &mut SupervisorState, time: f64) {
        state.enter(Mode::Tripped);
        state.held_until = (state.held_until).max((time + self.restart_delay).next_up());
    }

    fn approach_running(
        &self,
        state: &mut SupervisorState,
        ready: bool,
        v_dc: f64,
        mains: &MainsEstimate,
    ) {
        if !ready || state.mode == Mode::Tripped {
            return state.enter(Mode::Waiting);
        }
        if state.mode == Mode::Waiting {
            state.enter(Mode::Precharge);
            state.earlier_v_dc = v_dc;
        }
        state.sectors += 1;
        let mut stalled = false;
        if state.sectors > SECTORS {
            stalled = v_dc < (1.0 + STALLED) * state.earlier_v_dc;
            (state.sectors, state.earlier_v_dc) = (1, v_dc);
        }
        let line_peak = SQRT_3 * mains.amplitude();
        if v_dc >= PRECHARGED * line_peak && (stalled || v_dc >= line_peak - self.safe_shortfall) {
            state.enter(Mode::Running);
        }
    }

    /// What forbids both starting and running.
    fn obstacle(&self, v_dc: f64, mains: &MainsEstimate) -> Option<Notice> {
        match mains.supply {
            Supply::Reversed => Some(Notice::Reversed),
            Supply::OutOfRange => Some(Notice::Frequency),
            _ if SQRT_3 * mains.amplitude() > self.v_dc_max => Some(Notice::MainsTooHigh),
            _ => (v_dc > OVERVOLTAGE * self.v_dc_max).then_some(Notice::Overvoltage),
        }
    }

    fn cause_to_trip(&self, measured: &Measurement, mains: &MainsEstimate) -> Option<Notice> {
        let currents = phases_with_zero(measured.filter_current, measured.filter_zero);
        if mains.supply == Supply::Absent {
            Some(Notice::MainsLost)
        } else if peak(currents) > self.trip_current {
            Some(Notice::Overcurrent)
        } else if measured.filter_zero.abs() > self.trip_zero {
            Some(Notice::NeutralOvercurrent)
        } else if measured.v_dc < UNDERVOLTAGE * SQRT_3 * mains.amplitude() {
            Some(Notice::Undervoltage)
        } else {
            self.obstacle(measured.v_dc, mains)
        }
    }
}
