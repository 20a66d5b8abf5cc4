//! What a check works with in its process.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::compliance::findings::Findings;
use crate::compliance::options::Options;
use crate::compliance::scratch;
use crate::importer::{CallError, Fmu, Instance, Interface, LoadError};

const LAST_CALL: &str = "last-call";
const VENTURE: &str = "venture";
const NAMED_CALLS: usize = 2000;

pub struct Bench {
    pub fmu_folder: PathBuf,
    pub options: Options,
    /// Shared by the checks of one FMU.
    pub scratch: PathBuf,
    began: Instant,
    /// Names what the FMU is doing, for the report of a crash or a hang.
    last_call: File,
    place: RefCell<String>,
}

impl Bench {
    pub fn new(fmu_folder: PathBuf, options: Options, scratch: &Path) -> io::Result<Self> {
        let _ = fs::remove_file(scratch.join(VENTURE));
        Ok(Self {
            began: Instant::now(),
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

    /// What the last bench in `scratch` was venturing, and what it had found before.
    pub fn last_venture(scratch: &Path) -> Option<(String, Findings)> {
        scratch::load(&scratch.join(VENTURE)).ok()
    }

    /// Announces calls that a sound FMU may not expect. From here on a crash or a hang is only a
    /// warning, which starts with `venture` and joins the `findings`.
    pub fn venture(&self, venture: &str, findings: &Findings) -> io::Result<()> {
        scratch::save(&self.scratch.join(VENTURE), &(venture, findings))
    }

    /// When this share of the check's time limit is used up.
    pub fn deadline(&self, share: f64) -> Instant {
        self.began + self.options.time_limit.mul_f64(share)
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
    interface: Interface,
    step_calls: usize,
    solver_calls: usize,
    /// Whether its steps promise that no earlier state will be restored.
    pub steps_are_final: bool,
}

impl<'a> Traced<'a> {
    pub fn new(bench: &'a Bench, fmu: &'a Fmu, name: &str, logs: bool) -> Result<Self, CallError> {
        bench.enter("fmi2Instantiate");
        let instance = Instance::new(fmu, name, &fmu.description.guid, logs)?;
        Ok(Self {
            bench,
            instance,
            interface: fmu.interface,
            step_calls: 0,
            solver_calls: 0,
            steps_are_final: false,
        })
    }

    /// The instance, for a call of `function`.
    pub fn call(&mut self, function: &str) -> &mut Instance<'a> {
        self.bench.enter(function);
        &mut self.instance
    }

    /// For the calls that come with each step, of which only the first are told apart.
    pub fn step_call(&mut self, function: &str) -> &mut Instance<'a> {
        self.step_calls += 1;
        self.frequent_call(function, self.step_calls)
    }

    /// The same for those that a solver makes many times within a step.
    pub fn solver_call(&mut self, function: &str) -> &mut Instance<'a> {
        self.solver_calls += 1;
        self.frequent_call(function, self.solver_calls)
    }

    fn frequent_call(&mut self, function: &str, count: usize) -> &mut Instance<'a> {
        self.call(match self.interface {
            _ if count <= NAMED_CALLS => function,
            Interface::CoSimulation => "fmi2DoStep, or a getter or setter between steps",
            Interface::ModelExchange => "fmi2GetDerivatives or another call of the solver",
        })
    }
}

impl Drop for Traced<'_> {
    fn drop(&mut self) {
        self.bench.enter("fmi2FreeFMUstate or fmi2FreeInstance");
    }
}
