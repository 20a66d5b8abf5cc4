//! Calls that the state machines allow, and that a plain run does not make (sections 3.2.3
//! and 4.2.4).

use super::baseline::Baseline;
use super::bench::{Bench, Traced};
use super::fault::{Fault, Result};
use super::session::{self, Session};
use super::solver;
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Interface};

pub fn allowed_calls(bench: &Bench, fmu: &Fmu, _: &mut Findings) -> Result {
    let mut session = Session::new(bench, fmu, "modes")?;
    session.initialize_with(|session| {
        in_initialization(session, fmu).map_err(Fault::during("in initialisation mode"))
    })?;
    if Baseline::load(bench, fmu.interface)?.steps() > 0 {
        session.step()?;
    }
    session.terminate()?;
    let outputs = fmu.description.with_causality("output");
    let read = outputs.map(|output| session.get(output).map(drop));
    read.collect::<Result>()
        .map_err(Fault::during("after fmi2Terminate"))?;
    drop(session);

    if !session::is_single(&fmu.description, fmu.interface) {
        // An importer that gives up frees its instances wherever they are.
        drop(Session::new(bench, fmu, "unused")?);
        Session::new(bench, fmu, "unfinished")?.enter_initialization()?;
    }
    Ok(())
}

/// What an importer does to solve the initial equations of connected FMUs.
fn in_initialization(session: &mut Session, fmu: &Fmu) -> Result {
    let description = &fmu.description;
    for input in description.with_causality("input") {
        if let Some(start) = Value::start_of(input) {
            session.set(input, &start)?;
        }
    }
    let unknowns = description.unknowns("InitialUnknowns").iter();
    let unknowns = unknowns.filter_map(|unknown| description.indexed(unknown.index("index")?));
    for variable in description.with_causality("output").chain(unknowns) {
        session.get(variable)?;
    }
    if fmu.interface == Interface::ModelExchange {
        solver::states(&mut session.instance, solver::state_count(description))?;
    }
    Ok(())
}

pub fn logging(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let declared = fmu.description.root.items("LogCategories").iter();
    let categories: Vec<_> = declared.filter_map(|it| it.attribute("name")).collect();
    let switch = |session: &mut Session, is_on, categories: &[&str]| {
        session
            .call("fmi2SetDebugLogging")
            .set_debug_logging(is_on, categories)
    };
    let mut session = Session::of(Traced::new(bench, fmu, "logging", true)?, bench, fmu);
    for category in &categories {
        switch(&mut session, true, &[category]).map_err(|source| {
            let name = category.to_string();
            Fault::Named { name, source }
        })?;
    }
    switch(&mut session, false, &[])?;
    switch(&mut session, true, &[])?;
    session.initialize_with(|session| Ok(switch(session, true, &categories)?))?;
    if Baseline::load(bench, fmu.interface)?.steps() > 0 {
        session.step()?;
    }
    switch(&mut session, false, &categories)?;
    session.terminate()?;
    session.judge_log(findings);
    Ok(())
}
