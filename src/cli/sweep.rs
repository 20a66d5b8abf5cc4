//! `saf sweep`.

use std::fs::{self, File};
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use saf_study::files;
use saf_study::report::cases::Table;
use saf_study::report::sweep as report;
use saf_study::study::outputs::refuse_replacing_record;
use saf_study::study::sweep::{AxisRequest, Request, Sweep, SweepError, Tally};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::{self, Bar, Setup};
use crate::package::catalog;

const DEFAULT_CASES: usize = 100;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("axes").args(["grid", "random"]).required(true).multiple(true))]
pub struct Arguments {
    /// A scenario file, or the name of a built-in scenario
    scenario: PathBuf,

    /// The one to take, if the scenario has several
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,

    /// Try each value: load.dc_resistance=33,66 or 33..66:4 or +-30%:3; may be repeated
    #[arg(long, value_name = "KEY=VALUES")]
    grid: Vec<String>,

    /// Draw uniformly: hardware.inductance=2e-3..4e-3 or +-30% or +-1e-3; may be repeated
    #[arg(long, value_name = "KEY=RANGE")]
    random: Vec<String>,

    /// Random cases at each point of the grid [default: 100]
    #[arg(long, value_name = "N", requires = "random")]
    cases: Option<NonZeroUsize>,

    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    #[command(flatten)]
    setup: Setup,

    /// The folder for cases.csv, worst.toml and plot.svg
    #[arg(long, value_name = "DIR", default_value = "sweep")]
    out: PathBuf,

    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    fn request(&self) -> Result<Request, String> {
        Ok(Request {
            scenario: self.scenario.clone(),
            variant: self.variant.clone(),
            overrides: self.setup.overrides()?,
            grid: axes("--grid", &self.grid)?,
            random: axes("--random", &self.random)?,
            draws: self.cases.map_or(DEFAULT_CASES, NonZeroUsize::get),
            seed: self.seed,
        })
    }
}

fn axes(flag: &str, texts: &[String]) -> Result<Vec<AxisRequest>, String> {
    let axis = |text: &String| {
        let (key, values) = (text.split_once('=')).ok_or_else(|| {
            format!("{flag} {text}: give KEY=VALUES, such as load.dc_resistance=33,66")
        })?;
        Ok(AxisRequest {
            key: key.to_owned(),
            values: values.to_owned(),
            place: format!("{flag} {key}"),
        })
    };
    texts.iter().map(axis).collect()
}

pub fn run(arguments: Arguments) -> Outcome {
    running::catch_signals(true);
    let catalog = arguments.setup.catalog(catalog::bare);
    let sweep = Sweep::new(&arguments.request()?, &catalog).map_err(|error| match error {
        SweepError::TooManyCases => format!("{error}; take fewer points or --cases"),
        SweepError::WhichVariant { .. } => format!("{error}. Check --variant"),
        _ => error.to_string(),
    })?;
    let paths = ["cases.csv", "worst.toml", "plot.svg"].map(|name| arguments.out.join(name));
    for path in &paths {
        refuse_replacing_record(path, sweep.record_files())?;
    }
    for key in sweep.followed_keys() {
        console::note(&format!(
            "the controller is tuned anew for each {key}; for a tolerance, give it a fixed value in [control] or with --set"
        ));
    }

    let [csv, worst, plot] = &paths;
    if worst.exists() && worst.canonicalize().ok() == arguments.scenario.canonicalize().ok() {
        return Err(
            "the sweep would replace its own scenario; give another folder with --out".into(),
        );
    }
    let unwritable = |error| format!("cannot write {}: {error}", csv.display());
    let table = start_table(&paths, &sweep).map_err(unwritable)?;
    let threads = arguments.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?;
    let tally = pool
        .install(|| run_cases(&sweep, table))
        .map_err(unwritable)?;

    if let Some(case) = &tally.worst {
        files::write(worst, report::worst_case(&sweep.rerunnable(case)?))?;
        files::write(plot, report::plot(&sweep, &tally))?;
    }
    console::show(arguments.json, &report::json(&sweep, &tally), || {
        let written = paths.iter().filter(|path| path.exists());
        let written: Vec<_> = written.map(|path| path.display().to_string()).collect();
        format!(
            "{}\nWrote {}\n",
            report::text(&sweep, &tally),
            written.join(", ")
        )
    })?;
    if let Some(cause) = tally.refusal_of_all() {
        return Err(format!("every case was refused; the first: {cause}").into());
    }
    Ok(match tally.passed == tally.planned {
        true => Verdict::Passed,
        false if tally.unfinished() > 0 => Verdict::Interrupted,
        false => Verdict::Failed,
    })
}

/// Files of an earlier sweep go, lest they be taken for this one's.
fn start_table([csv, others @ ..]: &[PathBuf; 3], sweep: &Sweep) -> io::Result<Table<File>> {
    fs::create_dir_all(csv.parent().unwrap_or(Path::new("")))?;
    let table = Table::new(File::create(csv)?, sweep)?;
    others
        .iter()
        .filter(|path| path.is_file())
        .try_for_each(fs::remove_file)?;
    Ok(table)
}

fn run_cases(sweep: &Sweep, mut table: Table<File>) -> io::Result<Tally> {
    let bar = Bar::new();
    let ran = sweep.run(&bar, |case, so_far| {
        bar.0.set_message(format!("{} failed,", so_far.failed()));
        table.add(case)
    });
    let finished = table.finish();
    ran.and_then(|tally| finished.map(|()| tally))
}
