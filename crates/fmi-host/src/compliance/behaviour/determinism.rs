//! Whether the FMU repeats its results at all, which every comparison takes for granted.

use std::time::{Duration, SystemTime};
use std::{fs, thread};

use super::baseline::Baseline;
use super::bench::Bench;
use super::fault::Result;
use super::session::is_single;
use crate::compliance::findings::{Findings, Status};
use crate::importer::{Fmu, Library};

/// How a library names the C functions that read the clock in whole seconds, or take it as a seed.
const SEEDING: [&str; 5] = ["\0time\0", "_time64\0", "srand\0", "srand48\0", "srandom\0"];

pub fn repeats(bench: &Bench, fmu: &Fmu, findings: &mut Findings) -> Result {
    let mut baselines = Baseline::load_all(bench, fmu.interface)?;
    if may_seed_from_the_clock(bench, fmu) {
        let latest = Baseline::file(bench, fmu.interface, baselines[0].is_stimulated);
        await_another_second(fs::metadata(latest)?.modified()?, bench);
    }
    let mut repeat = |baseline: &Baseline, steps, situation| {
        let mut session = baseline.start(bench, fmu, "determinism")?;
        baseline.follow(&mut session, steps, situation, findings)?;
        session.terminate()
    };
    let first = &baselines[0];
    repeat(
        first,
        first.reach,
        "it is not deterministic, for a new process gives other results",
    )?;
    if !is_single(&fmu.description, fmu.interface) {
        let situation =
            "it is not deterministic, for a freed instance leaves something to the next";
        repeat(first, first.steps(), situation)?;
        for rest in &baselines[1..] {
            repeat(
                rest,
                rest.reach,
                "it is not deterministic, for another run gives other results",
            )?;
        }
    }
    if findings.status == Status::Warning {
        for baseline in &mut baselines {
            baseline.is_noisy = true;
            baseline.save(bench, fmu.interface)?;
        }
    }
    Ok(())
}

fn may_seed_from_the_clock(bench: &Bench, fmu: &Fmu) -> bool {
    let identifier = fmu
        .description
        .identifier(fmu.interface)
        .unwrap_or_default();
    let path = Library::find(&bench.fmu_folder, identifier).unwrap_or_default();
    let code = fs::read(path).unwrap_or_default();
    let is_named = |name: &&str| memchr::memmem::find(&code, name.as_bytes()).is_some();
    SEEDING.iter().any(is_named)
}

/// Within one second, `srand(time(NULL))` would repeat itself.
fn await_another_second(recorded: SystemTime, bench: &Bench) {
    let since_epoch = recorded
        .duration_since(SystemTime::UNIX_EPOCH)
        .unwrap_or_default();
    // The clock of `time` lags by up to a tick.
    let next = SystemTime::UNIX_EPOCH + Duration::from_millis(1000 * since_epoch.as_secs() + 1020);
    let wait = next.duration_since(SystemTime::now()).unwrap_or_default();
    thread::sleep(wait.min(bench.options.time_limit / 10));
}
