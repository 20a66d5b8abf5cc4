//! `saf size`: hardware values from a record or a site, or from the switches' rating.

mod arguments;
mod notes;
mod site_flags;
mod target_flags;
mod wording;

use std::path::Path;

use saf_study::report::size::load::LoadReport;
use saf_study::report::size::{scenario, switches};
use saf_study::study::size::{self, LoadRequest, SwitchesRequest};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::Bar;
use crate::package::catalog;
pub use arguments::Arguments;
use arguments::Request;

pub fn run(arguments: Arguments) -> Outcome {
    let (json, out) = (arguments.json, arguments.out.clone());
    match arguments.into_request()? {
        Request::Load(request) => for_load(&request, out.as_deref(), json),
        Request::Switches(request) => for_switches(&request, json),
    }
}

fn for_load(request: &LoadRequest, out: Option<&Path>, json: bool) -> Outcome {
    let sized = saf_study::size(request, &catalog::bare(), &Bar::new()).map_err(wording::error)?;
    let notes = notes::of(&sized, request);
    let write = |capacitor| scenario::write(&sized, capacitor, &notes, &request.file, out);
    let written = sized.capacitor().map(write);
    let written = written.transpose().map_err(wording::write_error)?;
    let report = LoadReport {
        sized: &sized,
        notes: &notes,
        flags: wording::flags,
        scenario: written.as_deref(),
    };
    match json {
        true => console::print_json(&report.json())?,
        false => console::print(&report.text())?,
    }
    Ok(match sized.outcome {
        size::Outcome::NotServed(_) => Verdict::Failed,
        _ => Verdict::Passed,
    })
}

fn for_switches(request: &SwitchesRequest, json: bool) -> Outcome {
    let sized = size::for_switches(request).map_err(wording::error)?;
    match json {
        true => console::print_json(&switches::json(&sized))?,
        false => console::print(&switches::text(&sized))?,
    }
    Ok(Verdict::Passed)
}
