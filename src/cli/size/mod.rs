//! `saf size`: hardware values from a record or a site, or from the switches' rating.

mod arguments;
mod notes;
mod report_flags;
mod site_flags;
mod target_flags;
mod wording;

use std::path::{self, PathBuf};

use saf_study::files;
use saf_study::report::size::load::LoadReport;
use saf_study::report::size::{client, scenario, switches};
use saf_study::study::size::{self, Error, LoadRequest, Origin, SwitchesRequest};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::{self, Bar};
use crate::package::catalog;
pub use arguments::Arguments;
use arguments::Request;

pub fn run(arguments: Arguments) -> Outcome {
    match arguments.request()? {
        Request::Load(request) => for_load(&request, &arguments),
        Request::Switches(request) => for_switches(&request, arguments.json),
    }
}

fn for_load(request: &LoadRequest, arguments: &Arguments) -> Outcome {
    running::catch_signals(true);
    let out = scenario::path(request, arguments.out.as_deref()).map_err(wording::write_error)?;
    let report = arguments.report.report.as_ref();
    let refuse_replacing = |inputs: &[PathBuf]| {
        let mut outputs = report.into_iter().chain([&out]);
        outputs
            .try_for_each(|it| scenario::refuse_input(it, inputs))
            .map_err(wording::write_error)
    };
    let table = arguments
        .target
        .target_table
        .iter()
        .flat_map(|it| it.canonicalize());
    refuse_replacing(&Vec::from_iter(
        saf_records::files_of(&request.file)
            .into_iter()
            .chain(table),
    ))?;
    if let Some(report) = report {
        if path::absolute(report)? == path::absolute(&out)?
            || report.extension().is_some_and(|it| it == "toml")
        {
            return Err(
                "--report names a scenario's file; give it one of its own, such as report.html"
                    .into(),
            );
        }
        files::check_writable(report)?;
    }

    let catalog = catalog::bare();
    let study = match saf_study::size(request, &catalog, &Bar::new()) {
        Err(Error::Stopped) => return Ok(Verdict::Interrupted),
        other => other.map_err(wording::error)?,
    };
    if let Origin::Scenario { files, .. } = &*study.origin {
        refuse_replacing(files)?;
    }
    let (notes, cover) = (notes::of(&study), arguments.report.cover(&request.file));
    if let Some(path) = report
        && let Some(page) = client::render(&study, &cover, &notes::for_client(&study), &catalog)?
    {
        files::write(path, page)?;
    }
    if let Some(capacitor) = study.sized.capacitor() {
        scenario::write(&study, capacitor, &notes, &out)?;
    }
    let result = LoadReport {
        study: &study,
        notes: &notes,
        flags: wording::flags,
        scenario: study.sized.capacitor().map(|_| &*out),
        report: report.map(PathBuf::as_path),
    };
    console::show(arguments.json, &result.json(), || result.text())?;
    Ok(match study.sized.outcome {
        size::Outcome::NotServed => Verdict::Failed,
        _ => Verdict::Passed,
    })
}

fn for_switches(request: &SwitchesRequest, json: bool) -> Outcome {
    let sized = size::for_switches(request).map_err(wording::error)?;
    console::show(json, &switches::json(&sized), || switches::text(&sized))?;
    Ok(Verdict::Passed)
}
