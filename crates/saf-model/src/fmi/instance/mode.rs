//! The state machine of FMI 2.0 (sections 3.2.3 and 4.2.4): which call is allowed in which mode.

use crate::fmi::Interface;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Mode {
    Instantiated = INSTANTIATED,
    Initializing = INITIALIZING,
    /// Co-simulation, between steps.
    Stepping = STEPPING,
    Event = EVENT,
    Continuous = CONTINUOUS,
    Terminated = TERMINATED,
    Failed = FAILED,
}

const INSTANTIATED: u8 = 1;
const INITIALIZING: u8 = 2;
const STEPPING: u8 = 4;
const EVENT: u8 = 8;
const CONTINUOUS: u8 = 16;
const TERMINATED: u8 = 32;
const FAILED: u8 = 64;

const RUNNING: u8 = STEPPING | EVENT | CONTINUOUS;
const LIVE: u8 = INSTANTIATED | INITIALIZING | RUNNING;
const READABLE: u8 = INITIALIZING | RUNNING | TERMINATED | FAILED;
const ANY: u8 = INSTANTIATED | READABLE;

impl Mode {
    pub fn is_running(self) -> bool {
        self as u8 & RUNNING != 0
    }

    /// Completes "… is not allowed".
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Instantiated => "before fmi2EnterInitializationMode",
            Self::Initializing => "between fmi2EnterInitializationMode and its exit",
            Self::Stepping => "after fmi2ExitInitializationMode",
            Self::Event => "in event mode",
            Self::Continuous => "in continuous-time mode",
            Self::Terminated => "after fmi2Terminate; call fmi2Reset to run again",
            Self::Failed => "after the model failed; call fmi2Reset or fmi2SetFMUstate",
        }
    }
}

/// An FMI function, and where it is allowed.
pub struct Call {
    pub name: &'static str,
    /// The one interface that has this function, if not both do.
    pub interface: Option<Interface>,
    modes: u8,
}

impl Call {
    pub fn is_allowed_in(&self, mode: Mode) -> bool {
        self.modes & mode as u8 != 0
    }
}

const fn common(name: &'static str, modes: u8) -> Call {
    Call {
        name,
        interface: None,
        modes,
    }
}

const fn co_simulation(name: &'static str, modes: u8) -> Call {
    Call {
        interface: Some(Interface::CoSimulation),
        ..common(name, modes)
    }
}

const fn model_exchange(name: &'static str, modes: u8) -> Call {
    Call {
        interface: Some(Interface::ModelExchange),
        ..common(name, modes)
    }
}

/// The standard's tables, widened where real importers need it and nothing is ambiguous: reading
/// back a start value, setting inputs and time early, entering event mode twice, setting
/// states in it, and terminating after an error.
#[rustfmt::skip]
pub mod call {
    use super::*;

    pub const SET_DEBUG_LOGGING: Call     = common("fmi2SetDebugLogging", ANY);
    pub const SETUP_EXPERIMENT: Call      = common("fmi2SetupExperiment", INSTANTIATED);
    pub const ENTER_INITIALIZATION: Call  = common("fmi2EnterInitializationMode", INSTANTIATED);
    pub const EXIT_INITIALIZATION: Call   = common("fmi2ExitInitializationMode", INITIALIZING);
    pub const TERMINATE: Call             = common("fmi2Terminate", LIVE | FAILED);
    pub const RESET: Call                 = common("fmi2Reset", ANY);
    pub const GET_REAL: Call              = common("fmi2GetReal", ANY);
    pub const GET_INTEGER: Call           = common("fmi2GetInteger", ANY);
    pub const GET_BOOLEAN: Call           = common("fmi2GetBoolean", ANY);
    pub const GET_STRING: Call            = common("fmi2GetString", ANY);
    pub const SET_REAL: Call              = common("fmi2SetReal", LIVE);
    pub const SET_INTEGER: Call           = common("fmi2SetInteger", LIVE);
    pub const SET_BOOLEAN: Call           = common("fmi2SetBoolean", LIVE);
    pub const SET_STRING: Call            = common("fmi2SetString", LIVE);
    pub const GET_STATE: Call             = common("fmi2GetFMUstate", ANY);
    pub const SET_STATE: Call             = common("fmi2SetFMUstate", ANY);
    pub const FREE_STATE: Call            = common("fmi2FreeFMUstate", ANY);
    pub const STATE_SIZE: Call            = common("fmi2SerializedFMUstateSize", ANY);
    pub const SERIALIZE_STATE: Call       = common("fmi2SerializeFMUstate", ANY);
    pub const DESERIALIZE_STATE: Call     = common("fmi2DeSerializeFMUstate", ANY);

    pub const SET_INPUT_DERIVATIVES: Call = co_simulation("fmi2SetRealInputDerivatives", LIVE);
    pub const OUTPUT_DERIVATIVES: Call    = co_simulation("fmi2GetRealOutputDerivatives", READABLE);
    pub const DO_STEP: Call               = co_simulation("fmi2DoStep", STEPPING);
    pub const CANCEL_STEP: Call           = co_simulation("fmi2CancelStep", ANY);
    pub const GET_STATUS: Call            = co_simulation("fmi2GetStatus", READABLE);
    pub const GET_REAL_STATUS: Call       = co_simulation("fmi2GetRealStatus", READABLE);
    pub const GET_INTEGER_STATUS: Call    = co_simulation("fmi2GetIntegerStatus", READABLE);
    pub const GET_BOOLEAN_STATUS: Call    = co_simulation("fmi2GetBooleanStatus", READABLE);
    pub const GET_STRING_STATUS: Call     = co_simulation("fmi2GetStringStatus", READABLE);

    pub const ENTER_EVENT_MODE: Call      = model_exchange("fmi2EnterEventMode", EVENT | CONTINUOUS);
    pub const NEW_DISCRETE_STATES: Call   = model_exchange("fmi2NewDiscreteStates", EVENT);
    pub const ENTER_CONTINUOUS_MODE: Call = model_exchange("fmi2EnterContinuousTimeMode", EVENT);
    pub const COMPLETED_STEP: Call        = model_exchange("fmi2CompletedIntegratorStep", CONTINUOUS);
    pub const SET_TIME: Call              = model_exchange("fmi2SetTime", LIVE);
    pub const SET_STATES: Call            = model_exchange("fmi2SetContinuousStates", EVENT | CONTINUOUS);
    pub const GET_STATES: Call            = model_exchange("fmi2GetContinuousStates", READABLE);
    pub const GET_DERIVATIVES: Call       = model_exchange("fmi2GetDerivatives", READABLE);
    pub const GET_INDICATORS: Call        = model_exchange("fmi2GetEventIndicators", READABLE);
    pub const GET_NOMINALS: Call          = model_exchange("fmi2GetNominalsOfContinuousStates", ANY);
    pub const DIRECTIONAL: Call           = model_exchange("fmi2GetDirectionalDerivative", READABLE);
}
