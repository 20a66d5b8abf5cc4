//! `saf build`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use saf_study::files;
use saf_study::study::outputs::file_for_each;

use super::console;
use super::outcome::{Outcome, Verdict};
use crate::package::{self, FmuFile, Library, catalog, export, modelica, simscape, ssp};

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenario files or built-in names to write as .ssp, and as FMUs in a folder of their own [default: all built-in ones, as .ssp alone]
    #[arg(value_name = "SCENARIO")]
    scenarios: Vec<PathBuf>,

    /// The folder to write to; it is made if missing
    #[arg(long, value_name = "DIR", default_value = "fmus")]
    out: PathBuf,

    /// Add a library built for another platform, such as win64=saf_fmu.dll; may be repeated
    #[arg(long, value_name = "PLATFORM=FILE", value_parser = platform_and_file)]
    library: Vec<(String, PathBuf)>,

    /// Print the written files as JSON
    #[arg(long)]
    json: bool,
}

fn platform_and_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (platform, file) = text
        .split_once('=')
        .ok_or("give a platform and a file, such as win64=saf_fmu.dll")?;
    Ok((platform.to_owned(), file.into()))
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut platforms = BTreeSet::new();
    let mut libraries = Vec::new();
    for (platform, path) in &arguments.library {
        if !platforms.insert(platform) {
            return Err(format!("--library names {platform} twice; give one file for it").into());
        }
        libraries.push(Library::read(platform, path)?);
    }

    let catalog = catalog::bare();
    let scenarios = export::scenarios(&arguments.scenarios, &catalog)?;
    let paths = file_for_each(&scenarios, &arguments.out, "ssp")?;
    let systems = scenarios.iter().map(export::system);
    let systems = systems.collect::<Result<Vec<_>, _>>()?;

    let mut written = Vec::new();
    let mut write = |path: PathBuf, bytes: &[u8]| {
        written.push(path.display().to_string());
        files::write(&path, bytes)
    };
    let generic = package::build_fmus(&libraries)?;
    for FmuFile { name, bytes } in &generic {
        write(arguments.out.join(format!("{name}.fmu")), bytes)?;
    }
    for (path, bytes) in modelica::files(&generic)? {
        write(arguments.out.join("modelica").join(path), &bytes)?;
    }
    let (name, text) = simscape::generic_script();
    write(arguments.out.join(name), text.as_bytes())?;
    for ((scenario, system), path) in scenarios.iter().zip(&systems).zip(paths) {
        let (mut fmus, folder) = (
            FmuFile::of_system(system, &generic)?,
            path.with_extension(""),
        );
        write(path, &ssp::pack(system, &fmus)?)?;
        if arguments.scenarios.is_empty() {
            continue;
        }
        let filter_of_site = export::filter_of_site(scenario)?;
        if let Some(filter) = &filter_of_site {
            fmus.extend(FmuFile::of_system(filter, &generic)?);
        }
        for FmuFile { name, bytes } in &fmus {
            write(folder.join(format!("{name}.fmu")), bytes)?;
        }
        let (name, text) = modelica::filter_of(system);
        write(folder.join(name), text.as_bytes())?;
        if let Some((name, text)) = simscape::script_of(filter_of_site.as_ref().unwrap_or(system)) {
            write(folder.join(name), text.as_bytes())?;
        }
        let fit = scenario.scan.as_ref().map(|it| it.summary());
        for warning in fit.iter().chain(&scenario.warnings) {
            console::note(&format!("{}: {warning}", scenario.name));
        }
    }
    console::show(
        arguments.json,
        &serde_json::json!({ "files": written }),
        || written.join("\n") + "\n",
    )?;
    Ok(Verdict::Passed)
}
