//! Each device in an FMU of its own, against the same device in `Site`.

use std::f64::consts::TAU;

use super::support::Instance;

const STEP: f64 = 1e-5;
const STEPS_IN_A_PERIOD: u32 = 2000;

type Values<'v> = &'v [(&'v str, f64)];

/// The time for a simulated second of each device: by its own FMU, and by `Site`.
pub fn seconds(time: fn(&mut dyn FnMut()) -> f64) -> [[f64; 2]; 4] {
    let second_of = |model: &str, values: Values, elements: &str| {
        let mut fmu = Instance::new(model);
        values
            .iter()
            .for_each(|&(name, value)| fmu.set(name, value));
        if model == "Site" {
            fmu.set_text("elements", elements);
        }
        fmu.initialize();
        let (inputs, period) = (fmu.fmu.references(&["v_mains_*"]), mains());
        time(&mut || {
            for voltages in period.iter().cycle().take(50 * period.len()) {
                fmu.set_reals(&inputs, voltages);
                fmu.step(STEP);
            }
        })
    };
    let bridge = |values: Values| {
        let words = values
            .iter()
            .map(|(name, value)| format!(" {name}={value}"));
        let entry = format!("drive{}", String::from_iter(words));
        let in_site = second_of("Site", &[("filter_connected", 0.0)], &entry);
        [second_of("RectifierLoad", values, ""), in_site]
    };
    let filter = |values| ["ShuntActiveFilter", "Site"].map(|model| second_of(model, values, ""));
    [
        bridge(&[]),
        filter(&[]),
        bridge(&[("line_inductance", 1e-3), ("dc_capacitance", 1e-3)]),
        filter(&[
            ("ripple_capacitance", 4e-6),
            ("damping_resistance", 8.0),
            ("coupling_inductance", 1e-3),
        ]),
    ]
}

fn mains() -> Vec<[f64; 3]> {
    let turns = (0..STEPS_IN_A_PERIOD).map(|step| f64::from(step) / f64::from(STEPS_IN_A_PERIOD));
    let phases = |turn: f64| [0.0, 1.0, 2.0].map(|k| 310.0 * (TAU * (turn - k / 3.0)).cos());
    turns.map(phases).collect()
}
