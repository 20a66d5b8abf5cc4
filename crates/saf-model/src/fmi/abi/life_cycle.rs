//! Creating, initialising, ending and freeing an instance.

use std::ffi::{CStr, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use super::resources::read_preset;
use super::variables::texts;
use super::{Boolean, Callbacks, Component, Logger, Status, guard, process};
use crate::fmi::guid::preset_guid;
use crate::fmi::instance::{Call, Instance, Mode, call};
use crate::fmi::{Blueprint, Interface, Outcome, PRESET_FILE, Preset};

#[unsafe(no_mangle)]
extern "C" fn fmi2GetTypesPlatform() -> *const c_char {
    c"default".as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn fmi2GetVersion() -> *const c_char {
    c"2.0".as_ptr()
}

/// Defines `fmi2Instantiate` for a list of [`Blueprint`]s.
#[macro_export]
macro_rules! export_instantiate {
    ($models:expr) => {
        #[allow(non_snake_case, unsafe_code)]
        #[unsafe(no_mangle)]
        unsafe extern "C" fn fmi2Instantiate(
            name: *const std::ffi::c_char,
            fmu_type: std::ffi::c_int,
            guid: *const std::ffi::c_char,
            resources: *const std::ffi::c_char,
            callbacks: *const $crate::fmi::abi::Callbacks,
            _visible: std::ffi::c_int,
            logging_on: std::ffi::c_int,
        ) -> *mut $crate::fmi::abi::Component {
            unsafe {
                $crate::fmi::abi::instantiate(
                    $models, name, fmu_type, guid, resources, callbacks, logging_on,
                )
            }
        }
    };
}

/// `fmi2Instantiate`, for the model with this GUID.
///
/// # Safety
/// Each pointer is null, or valid as FMI 2.0 requires.
pub unsafe fn instantiate(
    models: &'static [Blueprint],
    name: *const c_char,
    fmu_type: c_int,
    guid: *const c_char,
    resources: *const c_char,
    callbacks: *const Callbacks,
    logging_on: Boolean,
) -> *mut Component {
    let text = |text: *const c_char| (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) });
    let create = || {
        process::prepare();
        let callbacks = unsafe { callbacks.as_ref() }?;
        let log = Logger::new(callbacks, text(name).unwrap_or(c"?"), logging_on != 0);
        let choice = match text(name) {
            Some(_) => choose(models, text(guid), text(resources), fmu_type),
            None => Err("the instance name is a null pointer".into()),
        };
        let (blueprint, preset, interface) = choice
            .map_err(|refusal| log.error(format_args!("fmi2Instantiate: {refusal}")))
            .ok()?;
        Some(Box::new(Component {
            instance: Instance::new(blueprint, preset, interface, log),
            lent_texts: Vec::new(),
        }))
    };
    let component = catch_unwind(AssertUnwindSafe(create)).ok().flatten();
    component.map_or(null_mut(), Box::into_raw)
}

fn choose(
    models: &'static [Blueprint],
    guid: Option<&CStr>,
    resources: Option<&CStr>,
    fmu_type: c_int,
) -> Outcome<(&'static Blueprint, Preset, Interface)> {
    let guid = guid.ok_or("the GUID is a null pointer")?;
    let (model, preset) = identify(models, guid.to_bytes(), resources).ok_or_else(|| {
        format!(
            "no model has the GUID {guid:?}; the library and modelDescription.xml come from \
             different builds, so import the FMU again. The FMU of a scenario also needs its \
             resources/{PRESET_FILE}, unchanged, at the resource location, which is {:?}",
            resources.unwrap_or_default()
        )
    })?;
    match fmu_type {
        0 if model.info.model_exchange => Ok((model, preset, Interface::ModelExchange)),
        0 => Err(format!(
            "{} has no Model Exchange form; use co-simulation",
            model.info.name
        )),
        1 => Ok((model, preset, Interface::CoSimulation)),
        _ => Err(format!(
            "the FMU type is {fmu_type}; it must be fmi2ModelExchange or fmi2CoSimulation"
        )),
    }
}

/// A generic FMU reads no file.
fn identify(
    models: &'static [Blueprint],
    guid: &[u8],
    resources: Option<&CStr>,
) -> Option<(&'static Blueprint, Preset)> {
    if let Some(model) = models.iter().find(|model| model.guid.as_bytes() == guid) {
        return Some((model, Preset::default()));
    }
    let file = read_preset(resources?.to_bytes())?;
    let matches = |model: &&Blueprint| preset_guid(model.guid, &file).as_bytes() == guid;
    let model = models.iter().find(matches)?;
    Some((model, Preset::parse(model.info, &file)?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2FreeInstance(component: *mut Component) {
    if !component.is_null() {
        drop(unsafe { Box::from_raw(component) });
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetDebugLogging(
    component: *mut Component,
    on: Boolean,
    count: usize,
    categories: *const *const c_char,
) -> Status {
    unsafe {
        guard(component, &call::SET_DEBUG_LOGGING, |instance| {
            instance.log.switch(on != 0, &texts(categories, count)?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2SetupExperiment(
    component: *mut Component,
    _tolerance_defined: Boolean,
    _tolerance: f64,
    start_time: f64,
    stop_time_defined: Boolean,
    stop_time: f64,
) -> Status {
    unsafe {
        guard(component, &call::SETUP_EXPERIMENT, |instance| {
            instance.setup_experiment(start_time, (stop_time_defined != 0).then_some(stop_time))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2EnterInitializationMode(component: *mut Component) -> Status {
    unsafe { enter(component, &call::ENTER_INITIALIZATION, Mode::Initializing) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2ExitInitializationMode(component: *mut Component) -> Status {
    unsafe {
        guard(
            component,
            &call::EXIT_INITIALIZATION,
            Instance::exit_initialization,
        )
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2Terminate(component: *mut Component) -> Status {
    unsafe { guard(component, &call::TERMINATE, Instance::terminate) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fmi2Reset(component: *mut Component) -> Status {
    unsafe {
        guard(component, &call::RESET, |instance| {
            instance.reset();
            Ok(())
        })
    }
}

/// A call that only changes the mode.
pub(super) unsafe fn enter(component: *mut Component, call: &Call, mode: Mode) -> Status {
    unsafe {
        guard(component, call, |instance| {
            instance.enter(mode);
            Ok(())
        })
    }
}
