//! The types and functions of FMI 2.0, as its C headers declare them.

use std::ffi::{c_char, c_int, c_void};
use std::path::Path;

pub type Component = *mut c_void;
pub type State = *mut c_void;
pub type Text = *const c_char;
pub type Status = c_int;

pub const OK: Status = 0;
pub const WARNING: Status = 1;
pub const DISCARD: Status = 2;
pub const ERROR: Status = 3;

pub const MODEL_EXCHANGE: c_int = 0;
pub const CO_SIMULATION: c_int = 1;

#[repr(C)]
pub struct Callbacks {
    pub logger: *const c_void,
    pub allocate_memory: *const c_void,
    pub free_memory: *const c_void,
    pub step_finished: *const c_void,
    pub environment: *const c_void,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct EventInfo {
    pub new_discrete_states_needed: c_int,
    pub terminate_simulation: c_int,
    pub nominals_changed: c_int,
    pub states_changed: c_int,
    pub next_event_time_defined: c_int,
    pub next_event_time: f64,
}

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        /// A loaded library. Dropping it unloads the library.
        #[allow(non_snake_case)]
        pub struct Api {
            $(pub $name: unsafe extern "C" fn($($argument),*) -> $result,)*
            library: libloading::Library,
        }

        impl Api {
            pub const NAMES: &[&str] = &[$(stringify!($name)),*];

            pub fn load(path: &Path) -> Self {
                let library = unsafe { libloading::Library::new(path) }.unwrap();
                Self {
                    $($name: *unsafe { library.get(stringify!($name)) }.expect(stringify!($name)),)*
                    library,
                }
            }
        }
    };
}

functions! {
    fmi2GetTypesPlatform() -> Text;
    fmi2GetVersion() -> Text;
    fmi2SetDebugLogging(Component, c_int, usize, *const Text) -> Status;
    fmi2Instantiate(Text, c_int, Text, Text, *const Callbacks, c_int, c_int) -> Component;
    fmi2FreeInstance(Component) -> ();
    fmi2SetupExperiment(Component, c_int, f64, f64, c_int, f64) -> Status;
    fmi2EnterInitializationMode(Component) -> Status;
    fmi2ExitInitializationMode(Component) -> Status;
    fmi2Terminate(Component) -> Status;
    fmi2Reset(Component) -> Status;
    fmi2GetReal(Component, *const u32, usize, *mut f64) -> Status;
    fmi2GetInteger(Component, *const u32, usize, *mut c_int) -> Status;
    fmi2GetBoolean(Component, *const u32, usize, *mut c_int) -> Status;
    fmi2GetString(Component, *const u32, usize, *mut Text) -> Status;
    fmi2SetReal(Component, *const u32, usize, *const f64) -> Status;
    fmi2SetInteger(Component, *const u32, usize, *const c_int) -> Status;
    fmi2SetBoolean(Component, *const u32, usize, *const c_int) -> Status;
    fmi2SetString(Component, *const u32, usize, *const Text) -> Status;
    fmi2GetFMUstate(Component, *mut State) -> Status;
    fmi2SetFMUstate(Component, State) -> Status;
    fmi2FreeFMUstate(Component, *mut State) -> Status;
    fmi2SerializedFMUstateSize(Component, State, *mut usize) -> Status;
    fmi2SerializeFMUstate(Component, State, *mut u8, usize) -> Status;
    fmi2DeSerializeFMUstate(Component, *const u8, usize, *mut State) -> Status;
    fmi2GetDirectionalDerivative(Component, *const u32, usize, *const u32, usize, *const f64, *mut f64) -> Status;

    fmi2SetRealInputDerivatives(Component, *const u32, usize, *const c_int, *const f64) -> Status;
    fmi2GetRealOutputDerivatives(Component, *const u32, usize, *const c_int, *mut f64) -> Status;
    fmi2DoStep(Component, f64, f64, c_int) -> Status;
    fmi2CancelStep(Component) -> Status;
    fmi2GetStatus(Component, c_int, *mut Status) -> Status;
    fmi2GetRealStatus(Component, c_int, *mut f64) -> Status;
    fmi2GetIntegerStatus(Component, c_int, *mut c_int) -> Status;
    fmi2GetBooleanStatus(Component, c_int, *mut c_int) -> Status;
    fmi2GetStringStatus(Component, c_int, *mut Text) -> Status;

    fmi2EnterEventMode(Component) -> Status;
    fmi2NewDiscreteStates(Component, *mut EventInfo) -> Status;
    fmi2EnterContinuousTimeMode(Component) -> Status;
    fmi2CompletedIntegratorStep(Component, c_int, *mut c_int, *mut c_int) -> Status;
    fmi2SetTime(Component, f64) -> Status;
    fmi2SetContinuousStates(Component, *const f64, usize) -> Status;
    fmi2GetDerivatives(Component, *mut f64, usize) -> Status;
    fmi2GetEventIndicators(Component, *mut f64, usize) -> Status;
    fmi2GetContinuousStates(Component, *mut f64, usize) -> Status;
    fmi2GetNominalsOfContinuousStates(Component, *mut f64, usize) -> Status;
}
