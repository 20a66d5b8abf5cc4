//! What the commands that run scenarios share.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use saf_study::scenario::{Catalog, Override, Scenario, typed_value};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Setup {
    /// Change a scenario value, such as control.enabled=0; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,

    /// Load the .fmu files in this folder instead of building them
    #[arg(long, value_name = "DIR")]
    fmus: Option<PathBuf>,
}

impl Setup {
    /// The FMUs in `--fmus`, or else the `built` ones.
    pub fn catalog(&self, built: fn() -> Catalog) -> Catalog {
        self.fmus.clone().map_or_else(built, Catalog::in_folder)
    }

    pub fn overrides(&self) -> Result<Vec<Override>, String> {
        let parse = |change: &String| {
            let (key, value) = (change.split_once('=')).ok_or_else(|| {
                format!("--set {change}: give KEY=VALUE, such as load.dc_resistance=20")
            })?;
            Ok(Override {
                path: key.to_owned(),
                value: typed_value(value),
                place: format!("--set {key}"),
            })
        };
        self.set.iter().map(parse).collect()
    }
}

/// A file in `folder` for each scenario.
pub fn file_for_each(
    scenarios: &[Scenario],
    folder: &Path,
    extension: &str,
) -> Result<Vec<PathBuf>, String> {
    let mut taken = BTreeSet::new();
    let path = |scenario: &Scenario| {
        let file = format!("{}.{extension}", scenario.file_stem());
        match taken.insert(file.to_lowercase()) {
            true => Ok(folder.join(file)),
            false => Err(format!(
                "two scenarios would be written to {file}; give each its own `name`"
            )),
        }
    };
    scenarios.iter().map(path).collect()
}

/// A measurement cannot be made again. `records` are canonical paths.
pub fn refuse_replacing_record(output: &Path, records: &[PathBuf]) -> Result<(), String> {
    match output.canonicalize() {
        Ok(whole) if records.contains(&whole) => Err(format!(
            "writing {} would replace the record that the load is read from; give the output another file or folder",
            output.display()
        )),
        _ => Ok(()),
    }
}

/// From now on Ctrl-C asks the work to stop, so that it can leave its files in order. A second
/// one ends the program at once.
pub fn catch_interrupt() {
    // Without the handler, Ctrl-C still ends the program.
    let _ = ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

pub fn go_on() -> ControlFlow<()> {
    match IS_INTERRUPTED.load(Ordering::Relaxed) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    }
}
