//! The FMU's results against a reference.

use super::bench::Bench;
use super::fault::Result;
use super::playback::{Playback, Reading, Samples};
use super::session::Session;
use super::trace::{extent, peak};
use crate::compliance::findings::{Findings, Hint};
use crate::compliance::reference::Trial;
use crate::compliance::scratch;
use crate::compliance::value::Value;
use crate::importer::{Fmu, Interface, ScalarVariable, Type};

/// A reference that stays below this is zero, and its variable's nominal value serves as its peak.
const ZERO: f64 = 1e-12;

struct Parting {
    first_row: usize,
    /// How many differ.
    rows: usize,
    message: String,
}

pub fn against_reference(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let trial: Trial = scratch::load(&bench.scratch.join(Trial::FILE))?;
    for (signals, fate) in [
        (&trial.results, "no variable, and are not compared"),
        (&trial.inputs, "no input, and are not used"),
    ] {
        if !signals.strangers.is_empty() {
            findings.warn(format_args!(
                "the columns {:?} name {fate}",
                signals.strangers
            ));
        }
    }
    let playback = Playback::new(&trial, fmu);
    let mut session = Session::new(bench, fmu, "reference")?;
    let samples = playback.run(&mut session, Reading::BeforeSetting)?;
    let mut found = partings(&trial, fmu, &playback, &samples);

    let has_two_orders =
        fmu.interface == Interface::CoSimulation && !trial.inputs.columns.is_empty();
    if has_two_orders && !found.is_empty() {
        // If the FMU does not survive this, the first verdict stands.
        let mut verdict = findings.clone();
        found.iter().for_each(|it| verdict.fail(&it.message));
        bench.venture("when outputs are read between a set and a step", &verdict)?;
        session = session.renewed()?;
        let samples = playback.run(&mut session, Reading::AfterSetting);
        let rows = |partings: &[Parting]| partings.iter().map(|it| it.rows).sum::<usize>();
        if let Ok(other) = samples.map(|it| partings(&trial, fmu, &playback, &it))
            && rows(&other) < rows(&found)
        {
            findings.note(
                "the outputs were read after the inputs were set, which fits better than before",
            );
            found = other;
        }
    }
    for parting in &found {
        findings.fail(&parting.message);
    }
    let (count, rows, step) = (
        trial.results.columns.len(),
        trial.results.times.len(),
        trial.step,
    );
    findings.note(format_args!(
        "compared {rows} rows of {count} {} with a step of {step} s, within {:e} of each one's peak",
        if count == 1 { "variable" } else { "variables" },
        trial.tolerance
    ));
    if !found.is_empty() {
        findings.hint(Hint::WidenTolerance);
    }
    Ok(())
}

/// Where each variable parts from the reference, the earliest first.
fn partings(trial: &Trial, fmu: &Fmu, playback: &Playback, samples: &Samples) -> Vec<Parting> {
    let (times, lines) = (&trial.results.times, &trial.results.lines);
    let places: Vec<_> = times.iter().map(|&time| playback.around(time)).collect();
    let reached = places.partition_point(|(_, after)| samples.contains_key(after));
    let mut partings = Vec::new();
    for (column, (place, due)) in trial.results.columns.iter().enumerate() {
        let variable = &fmu.description.variables[*place];
        let allowed = allowance(trial, variable, due);
        let misses = (0..reached).filter_map(|row| {
            let (before, after) = places[row];
            // Several rows at one point are the sides of an event, and either is right.
            let first = places.partition_point(|it| *it < places[row]);
            let last = places.partition_point(|it| *it <= places[row]);
            let sides = if before == after {
                &due[first..last]
            } else {
                &due[row..=row]
            };
            // An event at a point may fall to either side of it, by the rounding of its time.
            let slack = usize::from(!variable.is_continuous());
            let found = samples.range(before.saturating_sub(slack)..=after + slack);
            let found: Vec<_> = found.map(|(_, sample)| &sample[column]).collect();
            let gap = gap(&found, sides);
            (gap > allowed).then_some((row, gap))
        });
        let misses: Vec<_> = misses.collect();
        let (Some(&(first, _)), Some(&(worst, gap))) = (
            misses.first(),
            misses.iter().max_by(|a, b| a.1.total_cmp(&b.1)),
        ) else {
            continue;
        };
        let mut message = format!(
            "{:?} parts from the reference at {} s (line {}): it is {}, not {}; {} of {} rows differ",
            variable.name,
            times[first],
            lines[first],
            samples[&places[first].1][column],
            due[first],
            misses.len(),
            times.len()
        );
        if variable.kind == Type::Real {
            message += &format!(
                " by more than {allowed:.3e}, and at {} s by {gap:.3e}",
                times[worst]
            );
        }
        partings.push(Parting {
            first_row: first,
            rows: misses.len(),
            message,
        });
    }
    if reached < times.len() {
        let (time, line) = (times[reached], lines[reached]);
        partings.push(Parting {
            first_row: reached,
            rows: (times.len() - reached) * trial.results.columns.len(),
            message: format!("the FMU ends the run before {time} s (line {line} of the reference)"),
        });
    }
    partings.sort_by_key(|it| it.first_row);
    partings
}

fn allowance(trial: &Trial, variable: &ScalarVariable, due: &[Value]) -> f64 {
    let peak = peak(&due.iter().filter_map(Value::number).collect::<Vec<_>>());
    let scale = if peak < ZERO { variable.nominal } else { peak };
    match variable.kind {
        Type::Real => trial.absolute_tolerance.max(trial.tolerance * scale),
        _ => 0.0,
    }
}

/// How far the span of the values that were found is from that of those which are due.
fn gap(found: &[&Value], due: &[Value]) -> f64 {
    if found.iter().any(|a| due.iter().any(|b| a.is_near(b, 0.0))) {
        return 0.0;
    }
    let found: Vec<_> = found.iter().filter_map(|it| it.number()).collect();
    let due: Vec<_> = due.iter().filter_map(Value::number).collect();
    // Text and NaN leave an empty span, which is infinitely far from any.
    let ((least, most), (least_due, most_due)) = (extent(&found), extent(&due));
    (least - most_due).max(least_due - most).max(0.0)
}
