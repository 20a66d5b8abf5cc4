//! What a check works with in its process.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crate::compliance::options::Options;
use crate::importer::{CallError, Fmu, Instance, Interface, LoadError};

const LAST_CALL: &str = "last-call";
const NAMED_SOLVER_CALLS: usize = 2000;

pub struct Bench {
    pub fmu_folder: PathBuf,
    pub options: Options,
    /// Shared by the checks of one FMU.
    pub scratch: PathBuf,
    /// Names what the FMU is doing, for the report of a crash or a hang.
    last_call: File,
    place: RefCell<String>,
}

impl Bench {
    pub fn new(fmu_folder: PathBuf, options: Options, scratch: &Path) -> io::Result<Self> {
        Ok(Self {
            fmu_folder,
            options,
            scratch: scratch.to_owned(),
            last_call: File::create(scratch.join(LAST_CALL))?,
            place: RefCell::default(),
        })
    }

    /// Where the last bench in `scratch` was when its process ended.
    pub fn last_place(scratch: &Path) -> String {
        let place = fs::read_to_string(scratch.join(LAST_CALL));
        place.unwrap_or_default().trim().to_owned()
    }

    pub fn enter(&self, place: &str) {
        // Writing takes longer than most calls do.
        if *self.place.borrow() == place {
            return;
        }
        place.clone_into(&mut self.place.borrow_mut());
        let mut file = &self.last_call;
        let _ = file.rewind();
        let _ = file.write_all(format!("{place:64}").as_bytes());
    }

    pub fn load(&self, interface: Interface) -> Result<Fmu, LoadError> {
        self.enter("the loading of the library");
        Fmu::from_folder(&self.fmu_folder, interface)
    }
}

/// An instance whose calls are named on the bench before they are made.
pub struct Traced<'a> {
    bench: &'a Bench,
    instance: Instance<'a>,
    solver_calls: usize,
}

impl<'a> Traced<'a> {
    pub fn new(bench: &'a Bench, fmu: &'a Fmu, name: &str, logs: bool) -> Result<Self, CallError> {
        bench.enter("fmi2Instantiate");
        let instance = Instance::new(fmu, name, &fmu.description.guid, logs)?;
        Ok(Self {
            bench,
            instance,
            solver_calls: 0,
        })
    }

    /// The instance, for a call of `function`.
    pub fn call(&mut self, function: &str) -> &mut Instance<'a> {
        self.bench.enter(function);
        &mut self.instance
    }

    /// For the calls that a solver makes by the million, of which only the first are told apart.
    pub fn solver_call(&mut self, function: &str) -> &mut Instance<'a> {
        self.solver_calls += 1;
        self.call(match self.solver_calls {
            ..=NAMED_SOLVER_CALLS => function,
            _ => "fmi2GetDerivatives or another call of the solver",
        })
    }
}

impl Drop for Traced<'_> {
    fn drop(&mut self) {
        self.bench.enter("fmi2FreeFMUstate or fmi2FreeInstance");
    }
}

/// Another process never sees a part of the file.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = path.with_extension("draft");
    fs::write(&draft, bytes)?;
    fs::rename(draft, path)
}
