//! The FMUs' side of `benches/run`. It prints numbers, one to a line.

mod rig;

use std::f64::consts::TAU;
use std::process::ExitCode;

use cpu_time::ProcessTime;

use rig::support::Instance;
use rig::{CASES, Case, Rig};

const USAGE: &str = "usage: measure step CASE INSTANCES | rounds CASE COUNT | start CASE | paths | norton | open-loop DURATION SWING LEAD";
const REPEATS: usize = 9;
const STEPS_IN_A_REPEAT: usize = 1_000_000;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let Some(numbers) = measure(&arguments) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    numbers.iter().for_each(|number| println!("{number:e}"));
    ExitCode::SUCCESS
}

fn measure(arguments: &[String]) -> Option<Vec<f64>> {
    let case = |name: &str| CASES.iter().find(|case| case.name == name);
    let (job, arguments) = arguments.split_first()?;
    Some(match (job.as_str(), arguments) {
        ("step", [name, count]) => vec![seconds_a_step(case(name)?, count.parse().ok()?)],
        // For counting instructions.
        ("rounds", [name, count]) => {
            let mut rig = Rig::settled(case(name)?, 1);
            rig.run(count.parse().ok()?);
            Vec::new()
        }
        ("start", [name]) => vec![seconds_to_start(case(name)?)],
        ("paths", []) => rig::paths::seconds(median_cpu_seconds).concat(),
        ("norton", []) => rig::norton::seconds(median_cpu_seconds).concat(),
        ("open-loop", [duration, swing, lead]) => open_loop_current(
            duration.parse().ok()?,
            swing.parse().ok()?,
            lead.parse().ok()?,
        ),
        _ => return None,
    })
}

fn median_cpu_seconds(work: &mut dyn FnMut()) -> f64 {
    let mut seconds = [0.0; REPEATS].map(|_| {
        let start = ProcessTime::now();
        work();
        start.elapsed().as_secs_f64()
    });
    seconds.sort_by(f64::total_cmp);
    seconds[REPEATS / 2]
}

fn seconds_a_step(case: &Case, instances: usize) -> f64 {
    let mut rig = Rig::settled(case, instances);
    let rounds = STEPS_IN_A_REPEAT.div_ceil(instances);
    median_cpu_seconds(&mut || rig.run(rounds)) / (rounds * instances) as f64
}

/// The first step counts too, so that no work can hide in it.
fn seconds_to_start(case: &Case) -> f64 {
    median_cpu_seconds(&mut || {
        let mut instance = case.start();
        instance.set_phases("v_mains", [310.0, -155.0, -155.0]);
        instance.step(case.step);
    })
}

/// Phase a's current in the circuit of `peers.py`, at even steps from 0 to `duration`.
fn open_loop_current(duration: f64, swing: f64, lead: f64) -> Vec<f64> {
    const RATE: f64 = 7000.0;
    const STEPS_IN_A_PERIOD: u32 = 14;
    let balanced = |angle: f64| [0.0, 1.0, 2.0].map(|k| (angle - k * TAU / 3.0).cos());
    let mut plant = Instance::new("SafPlant");
    plant.set("switching", 1.0);
    plant.set("sample_rate", RATE);
    plant.initialize();
    let mut current = vec![0.0];
    for period in 0..(duration * RATE).round() as u32 {
        let middle = (f64::from(period) + 0.5) / RATE;
        let waves = balanced(TAU * 50.0 * middle + lead);
        plant.set_phases("duty", waves.map(|wave| 0.5 + swing * wave));
        for _ in 0..STEPS_IN_A_PERIOD {
            let waves = balanced(TAU * 50.0 * plant.time);
            plant.set_phases("v_mains", waves.map(|wave| 310.0 * wave));
            plant.step(1.0 / (RATE * f64::from(STEPS_IN_A_PERIOD)));
            current.push(plant.get("i_filter_a"));
        }
    }
    current
}
