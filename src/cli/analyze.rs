//! `saf analyze`: the spectrum of a measured load, and the verdict on a log.

use std::path::PathBuf;

use saf_records as record;
use saf_records::Options;
use saf_study::study::outputs::refuse_replacing_record;
use saf_study::{files, report};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::record_flags::{AsFlags, RecordFlags};
use super::verdict_flags::VerdictFlags;

#[derive(clap::Args)]
pub struct Arguments {
    /// A waveform, a harmonic log or a spectrum table, as text, .xlsx, .xls or .ods; or a COMTRADE .cfg, .dat or .cff
    record: PathBuf,

    /// Further files, as with --join
    #[arg(value_name = "FILE")]
    further: Vec<PathBuf>,

    /// Print the result as JSON, with every order
    #[arg(long)]
    json: bool,

    /// Write a self-contained HTML report, with the verdict and the trends of a log
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    #[command(flatten)]
    judged: VerdictFlags,

    #[command(flatten)]
    options: RecordFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let (path, mut options) = (&arguments.record, Options::from(arguments.options));
    options.join.extend(arguments.further);
    if let Some(report) = &arguments.report {
        let parts = options
            .join
            .iter()
            .chain([path])
            .flat_map(|it| record::files_of(it));
        refuse_replacing_record(report, &parts.collect::<Vec<_>>())?;
    }
    let analysis = record::analyze(path, &options).map_err(|error| error.worded(&AsFlags))?;
    let verdicts = arguments.judged.verdicts(&analysis)?;
    let notes = analysis.notes.worded(&AsFlags);
    if let Some(report) = &arguments.report {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        files::write(
            report,
            report::analysis::html(&name, &analysis, &verdicts, &notes),
        )?;
    }
    console::show(
        arguments.json,
        &report::analysis::json(&analysis, &verdicts, &notes),
        || report::analysis::text(&analysis, &verdicts, &notes),
    )?;
    let is_met =
        !arguments.judged.is_binding() || verdicts.iter().all(|it| it.passed() == Some(true));
    Ok(if is_met {
        Verdict::Passed
    } else {
        Verdict::Failed
    })
}
