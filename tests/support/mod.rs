//! Drives the `saf` program, and the FMUs that it builds, from outside.
//!
//! ```ignore
//! let mut mains = support::Instance::new("Mains");
//! mains.set("mains_frequency", 60.0);
//! mains.initialize();
//! mains.step(1e-5);
//! let [a, b, c] = mains.phases("v_mains");
//! ```

#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "each test program uses a part"
)]
#![allow(unsafe_code, reason = "the FMUs are called through their C ABI")]

pub mod c_api;
mod fmu;
mod instance;
mod log;
pub mod sites;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// A raw call on an [`Instance`], giving its status: `call!(mains.fmi2DoStep(0.0, 1e-5, 1))`.
macro_rules! call {
    ($instance:ident . $function:ident($($argument:expr),* $(,)?)) => {
        unsafe { ($instance.api.$function)($instance.component $(, $argument)*) }
    };
}
pub(crate) use call;

pub use fmu::{Fmu, Variable};
pub use instance::Instance;
pub use log::{Log, Message};

/// The `saf` program, ready for arguments.
pub fn saf() -> Command {
    Command::new(program())
}

/// The one that cargo built with the tests, unless `SAF` names another.
fn program() -> PathBuf {
    std::env::var_os("SAF").map_or(env!("CARGO_BIN_EXE_saf").into(), PathBuf::from)
}

pub fn fmu_path(name: &str) -> PathBuf {
    fmu_folder().join(format!("{name}.fmu"))
}

/// What `saf build` wrote, with each FMU also unpacked in a folder of its name.
///
/// It is built once for each version of the program, however many test processes ask.
pub fn fmu_folder() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
        fs::create_dir_all(scratch).unwrap();
        let lock = fs::File::create(scratch.join("fmus.lock")).unwrap();
        lock.lock().unwrap();

        let (folder, stamp_file) = (scratch.join("fmus"), scratch.join("fmus/stamp"));
        let program = fs::metadata(program()).unwrap();
        let stamp = format!("{} {:?}", program.len(), program.modified().unwrap());
        if !fs::read_to_string(&stamp_file).is_ok_and(|found| found == stamp) {
            build_and_unpack(&folder);
            fs::write(stamp_file, stamp).unwrap();
        }
        folder
    })
}

fn build_and_unpack(folder: &Path) {
    if folder.exists() {
        fs::remove_dir_all(folder).unwrap();
    }
    let output = saf().args(["build", "--out"]).arg(folder).output().unwrap();
    assert!(output.status.success(), "saf build failed: {output:?}");
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        if let Some(unpacked) = line.strip_suffix(".fmu") {
            let mut archive = zip::ZipArchive::new(fs::File::open(line).unwrap()).unwrap();
            archive.extract(unpacked).unwrap();
        }
    }
}
