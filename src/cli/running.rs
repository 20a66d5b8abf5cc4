//! What the commands that run scenarios share.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressStyle};
use saf_study::Progress;
use saf_study::scenario::{Catalog, Override, typed_value};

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

/// A bar on standard error, drawn only if that is a terminal. It is wiped when it is dropped.
pub struct Bar(pub ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3} % {msg} {eta} left");
        Self(ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }
}

impl Progress for Bar {
    fn plan(&self, work: u64) {
        self.0.inc_length(work);
    }

    fn advance(&self, work: u64) {
        self.0.inc(work);
    }

    fn go_on(&self) -> ControlFlow<()> {
        match IS_INTERRUPTED.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}
