//! An FMU's shared library and its table of functions.

use std::env::consts::{ARCH, DLL_EXTENSION, OS};
use std::ffi::{c_char, c_int, c_void};
use std::path::{Path, PathBuf};

use super::error::LoadError;
use super::event::EventInfo;
use super::logger::Callbacks;

type Handle = *mut c_void;
type Text = *const c_char;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        /// The functions of both interfaces; `None` where the library does not export one.
        #[allow(non_snake_case)]
        pub(super) struct Functions {
            $(pub $name: Option<unsafe extern "C" fn($($argument),*) -> $result>,)*
        }

        impl Functions {
            fn look_up(library: &libloading::Library) -> Self {
                // SAFETY: the signatures are the standard's, and `Library` keeps the code loaded.
                Self { $($name: unsafe { library.get(stringify!($name)) }.ok().map(|f| *f),)* }
            }
        }
    };
}

functions! {
    fmi2GetTypesPlatform() -> Text;
    fmi2GetVersion() -> Text;
    fmi2Instantiate(Text, c_int, Text, Text, *const Callbacks, c_int, c_int) -> Handle;
    fmi2SetDebugLogging(Handle, c_int, usize, *const Text) -> c_int;
    fmi2FreeInstance(Handle) -> ();
    fmi2SetupExperiment(Handle, c_int, f64, f64, c_int, f64) -> c_int;
    fmi2EnterInitializationMode(Handle) -> c_int;
    fmi2ExitInitializationMode(Handle) -> c_int;
    fmi2Terminate(Handle) -> c_int;
    fmi2Reset(Handle) -> c_int;
    fmi2GetReal(Handle, *const u32, usize, *mut f64) -> c_int;
    fmi2GetInteger(Handle, *const u32, usize, *mut c_int) -> c_int;
    fmi2GetBoolean(Handle, *const u32, usize, *mut c_int) -> c_int;
    fmi2GetString(Handle, *const u32, usize, *mut Text) -> c_int;
    fmi2SetReal(Handle, *const u32, usize, *const f64) -> c_int;
    fmi2SetInteger(Handle, *const u32, usize, *const c_int) -> c_int;
    fmi2SetBoolean(Handle, *const u32, usize, *const c_int) -> c_int;
    fmi2SetString(Handle, *const u32, usize, *const Text) -> c_int;
    fmi2GetFMUstate(Handle, *mut Handle) -> c_int;
    fmi2SetFMUstate(Handle, Handle) -> c_int;
    fmi2FreeFMUstate(Handle, *mut Handle) -> c_int;
    fmi2SerializedFMUstateSize(Handle, Handle, *mut usize) -> c_int;
    fmi2SerializeFMUstate(Handle, Handle, *mut u8, usize) -> c_int;
    fmi2DeSerializeFMUstate(Handle, *const u8, usize, *mut Handle) -> c_int;
    fmi2GetDirectionalDerivative(Handle, *const u32, usize, *const u32, usize, *const f64, *mut f64) -> c_int;
    fmi2SetRealInputDerivatives(Handle, *const u32, usize, *const c_int, *const f64) -> c_int;
    fmi2GetRealOutputDerivatives(Handle, *const u32, usize, *const c_int, *mut f64) -> c_int;
    fmi2DoStep(Handle, f64, f64, c_int) -> c_int;
    fmi2GetBooleanStatus(Handle, c_int, *mut c_int) -> c_int;
    fmi2EnterEventMode(Handle) -> c_int;
    fmi2NewDiscreteStates(Handle, *mut EventInfo) -> c_int;
    fmi2EnterContinuousTimeMode(Handle) -> c_int;
    fmi2CompletedIntegratorStep(Handle, c_int, *mut c_int, *mut c_int) -> c_int;
    fmi2SetTime(Handle, f64) -> c_int;
    fmi2SetContinuousStates(Handle, *const f64, usize) -> c_int;
    fmi2GetContinuousStates(Handle, *mut f64, usize) -> c_int;
    fmi2GetDerivatives(Handle, *mut f64, usize) -> c_int;
    fmi2GetEventIndicators(Handle, *mut f64, usize) -> c_int;
    fmi2GetNominalsOfContinuousStates(Handle, *mut f64, usize) -> c_int;
}

pub struct Library {
    pub(super) functions: Functions,
    code: libloading::Library,
}

impl Library {
    /// The library for this host in an unpacked FMU.
    pub fn find(folder: &Path, identifier: &str) -> Result<PathBuf, LoadError> {
        let (system, short) = match OS {
            "macos" => ("darwin", "darwin"),
            "windows" => ("windows", "win"),
            other => (other, other),
        };
        // FMI 2.0's own names leave out the processor; FMI 3.0's are in use for ARM.
        let mut platforms = [
            format!("{short}{}", usize::BITS),
            format!("{ARCH}-{system}"),
        ];
        if !ARCH.starts_with("x86") {
            platforms.reverse();
        }
        let file = format!("{identifier}.{DLL_EXTENSION}");
        let mut paths = platforms
            .iter()
            .map(|platform| folder.join("binaries").join(platform).join(&file));
        paths
            .find(|path| path.is_file())
            .ok_or_else(|| LoadError::NoBinary {
                expected: format!("binaries/{}/{file}", platforms[0]),
            })
    }

    /// Loads the library, which runs its code: only FMUs that the user names get here.
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        // SAFETY: an importer has to trust the FMU to follow the standard.
        #[cfg(not(windows))]
        let code = unsafe { libloading::Library::new(path) };
        // SAFETY: as above. The flag finds the DLLs that lie beside this one.
        #[cfg(windows)]
        let code = unsafe {
            use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};
            Library::load_with_flags(path, LOAD_WITH_ALTERED_SEARCH_PATH)
                .map(libloading::Library::from)
        };
        let code = code.map_err(|error| {
            let cause = std::error::Error::source(&error).unwrap_or(&error);
            LoadError::Library(cause.to_string())
        })?;
        Ok(Self {
            functions: Functions::look_up(&code),
            code,
        })
    }

    pub fn exports(&self, symbol: &str) -> bool {
        // SAFETY: the address is not used.
        unsafe { self.code.get::<*const c_void>(symbol) }.is_ok()
    }

    /// What `fmi2GetVersion` returns.
    pub fn version(&self) -> Option<String> {
        // SAFETY: the function takes nothing and returns a static string.
        Some(unsafe { super::logger::text(self.functions.fmi2GetVersion?()) })
    }

    /// What `fmi2GetTypesPlatform` returns.
    pub fn types_platform(&self) -> Option<String> {
        // SAFETY: the function takes nothing and returns a static string.
        Some(unsafe { super::logger::text(self.functions.fmi2GetTypesPlatform?()) })
    }
}
