//! State that must not outlive an instance or leak into another.

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::{Session, is_single};
use crate::compliance::findings::Findings;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Instance, Interface, Type};

pub fn reset(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, fmu.interface)?;
    let steps = baseline.steps();
    let mut session = baseline.start(bench, fmu, "reset")?;
    baseline.follow(&mut session, steps / 2, "in a new process", findings)?;

    let mut repeat = |session: &mut Session, situation| {
        session.call("fmi2Reset").reset()?;
        session.initialize()?;
        baseline.follow(session, steps, situation, findings)
    };
    repeat(&mut session, "after fmi2Reset")?;
    session.terminate()?;
    session.call("fmi2Reset").reset()?;
    disturb_parameters(&mut session, fmu);
    repeat(&mut session, "after other parameters and fmi2Reset")?;
    session.terminate()
}

pub fn instances(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    const SITUATION: &str = "beside another instance";
    let baseline = Baseline::load(bench, fmu.interface)?;
    let (steps, lead) = (baseline.steps(), baseline.steps().div_ceil(3));
    let mut first = baseline.start(bench, fmu, "first")?;
    baseline.follow(&mut first, lead, "in a new process", findings)?;

    let mut second = baseline.start(bench, fmu, "second")?;
    let mut bystander = Session::new(bench, fmu, "bystander")?;
    disturb_parameters(&mut bystander, fmu);
    for step in lead..=steps {
        baseline.follow(&mut first, step, SITUATION, findings)?;
        baseline.follow(&mut second, step - lead, SITUATION, findings)?;
    }
    first.terminate()?;
    drop((first, bystander));
    baseline.follow(
        &mut second,
        steps,
        "after another instance is freed",
        findings,
    )?;
    second.terminate()
}

pub fn reload(bench: &Bench, interface: Interface, findings: &mut Findings) -> Result {
    let baseline = Baseline::load(bench, interface)?;
    for situation in ["in a new process", "after reloading"] {
        let fmu = bench.load(interface)?;
        let mut session = baseline.start(bench, &fmu, "reload")?;
        baseline.follow(&mut session, baseline.steps(), situation, findings)?;
        session.terminate()?;
        drop(session);
        let may_repeat = !is_single(&fmu.description, interface);
        bench.enter("the unloading of the library");
        drop(fmu);
        if !may_repeat {
            break;
        }
    }
    bench.enter("its exit, after the unloading");
    Ok(())
}

pub fn guid(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    bench.enter("fmi2Instantiate with another GUID");
    let other = "{5af0c4ec-0000-4000-8000-000000000000}";
    if let Ok(instance) = Instance::new(fmu, "guid", other, false) {
        findings.warn("any GUID is accepted, so a description from another build goes unnoticed");
        std::mem::forget(instance);
    }
    Ok(())
}

/// Moves the Real parameters a little, as far as the FMU takes them. Nothing is run with them.
fn disturb_parameters(session: &mut Session, fmu: &Fmu) {
    let parameters = fmu.description.with_causality("parameter");
    for variable in parameters.filter(|variable| variable.kind == Type::Real) {
        let Some(Value::Number(start)) = Value::start_of(variable) else {
            continue;
        };
        let change = 0.01 * if start == 0.0 { 1.0 } else { start.abs() };
        let bounds = variable.min.unwrap_or(f64::MIN)..=variable.max.unwrap_or(f64::MAX);
        let mut candidates = [start + change, start - change].into_iter();
        if let Some(value) = candidates.find(|value| bounds.contains(value))
            && session.set(variable, &Value::Number(value)).is_err()
        {
            return;
        }
    }
}
