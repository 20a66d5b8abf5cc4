//! One tick of the current controller: synchronise, supervise, run the chosen law.

use serde::{Deserialize, Serialize};

use super::CurrentSettings;
use super::law::Law;
use super::limits::Saturation;
use super::modulation::modulation_index;
use super::supervisor::{Mode, Notice, Supervisor};
use super::synchroniser::Synchroniser;
use crate::signal::period_window::Stride;
use crate::signal::space_vector::{Complex, Phases};

/// The three vectors come through the measurement filter; `v_dc` is the value at the tick.
#[derive(Clone, Copy, Debug)]
pub struct Measurement {
    pub voltage: Complex,
    pub mains_current: Complex,
    pub filter_current: Complex,
    pub v_dc: f64,
}

/// What a law needs for one tick.
pub struct Situation<'a> {
    pub measured: &'a Measurement,
    pub mains: &'a Synchroniser,
    pub stride: Stride,
    /// In watts.
    pub charging_power: f64,
    /// The most active current that may flow, in A.
    pub active_limit: f64,
    /// The link voltage expected while this tick's duties act. It is positive.
    pub v_dc: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CurrentController {
    current_limit: f64,
    mains: Synchroniser,
    supervisor: Supervisor,
    law: Law,
    highest_served: u32,
    last_v_dc: f64,
    /// Computing takes a sample period: a tick's duties act from the next tick on.
    pending: Option<Phases>,
    acting: Option<Phases>,
    saturation: Saturation,
}

impl CurrentController {
    /// Designs the law, and refuses it if its sampled loop is unstable.
    pub fn new(settings: &CurrentSettings) -> Result<Self, String> {
        let law = Law::design(settings)?;
        law.check_stability(settings)?;
        Ok(Self {
            current_limit: settings.ratings.current_limit,
            mains: Synchroniser::new(&settings.ratings),
            supervisor: Supervisor::new(settings),
            law,
            highest_served: u32::MAX,
            last_v_dc: 0.0,
            pending: None,
            acting: None,
            saturation: Saturation::default(),
        })
    }

    /// Returns how the tick falls into the mains period, and anything to report.
    #[inline]
    pub fn tick(
        &mut self,
        time: f64,
        measured: &Measurement,
        charging_power: f64,
    ) -> (Stride, Option<Notice>) {
        let stride = self.mains.tick(measured.voltage);
        if stride.ends_sector() {
            self.law.tune(self.mains.rotation(), self.highest_served);
        }
        let was_running = self.is_running();
        let notice = self.supervisor.tick(time, measured, &self.mains, stride);
        let trend = measured.v_dc - std::mem::replace(&mut self.last_v_dc, measured.v_dc);
        let now = Situation {
            measured,
            mains: &self.mains,
            stride,
            charging_power,
            active_limit: self.current_limit * self.supervisor.soft_start(),
            v_dc: (measured.v_dc + 1.5 * trend).max(0.5 * measured.v_dc),
        };
        if self.is_running() {
            if !was_running {
                self.law.start(&self.mains);
            }
            let duty;
            (duty, self.saturation) = self.law.tick(&now);
            self.acting = self.pending.replace(duty);
        } else {
            self.law.observe(&now);
            (self.pending, self.acting, self.saturation) = Default::default();
        }
        (stride, notice)
    }

    /// Leaves the orders above `highest` alone, where the law can.
    pub fn serve_up_to(&mut self, highest: u32) {
        self.highest_served = highest.max(1);
    }

    /// The duties for the sample period that has begun; `None` with the gates off.
    #[inline]
    pub fn duty(&self) -> Option<Phases> {
        self.acting
    }

    #[inline]
    pub fn is_running(&self) -> bool {
        self.supervisor.mode() == Mode::Running
    }

    pub fn diagnostics(&self) -> Diagnostics {
        Diagnostics {
            frequency: self.mains.frequency(),
            modulation_index: self.acting.map_or(0.0, modulation_index),
            saturation: self.saturation.code(),
            state: self.supervisor.mode() as u8,
            phase_order: self.mains.phase_order(),
        }
    }
}

/// The values of the outputs of the same names.
pub struct Diagnostics {
    pub frequency: f64,
    pub modulation_index: f64,
    pub saturation: u8,
    pub state: u8,
    pub phase_order: f64,
}
