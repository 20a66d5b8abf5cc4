//! What the commands that run scenarios share.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressStyle};
use saf_study::scenario::{Catalog, Override, typed_value};
use saf_study::{Progress, files};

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
        overrides(&self.set)
    }
}

/// From now on Ctrl-C, SIGTERM and SIGHUP leave no half-written file. If the command `can_stop`, the first
/// asks it to, and only a second ends the program at once.
pub fn catch_signals(can_stop: bool) {
    // Without the handler, a signal still ends the program.
    let _ = ctrlc::set_handler(move || {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) || !can_stop {
            files::exit_without_drafts(130);
        }
    });
}

/// From each `--set`.
pub fn overrides(changes: &[String]) -> Result<Vec<Override>, String> {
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
    changes.iter().map(parse).collect()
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
