//! Each device in an FMU of its own, against the same device in `Site`.

use std::f64::consts::TAU;

use super::support::Instance;

pub const STEP: f64 = 1e-5;
const STEPS_IN_A_PERIOD: u32 = 2000;

pub type Values<'v> = &'v [(&'v str, f64)];

pub const LCL_FILTER: Values = &[
    ("ripple_capacitance", 4e-6),
    ("damping_resistance", 8.0),
    ("coupling_inductance", 1e-3),
];

/// The time for a simulated second of each device: by its own FMU, and by `Site`.
pub fn seconds(time: fn(&mut dyn FnMut()) -> f64) -> [[f64; 2]; 4] {
    let second_of = |model: &str, values: Values, elements: &str| {
        let texts = Some(("elements", elements)).filter(|_| model == "Site");
        step_through(started(model, values, texts.as_slice()), &[], time)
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
        filter(LCL_FILTER),
    ]
}

pub fn started(model: &str, values: Values, texts: &[(&str, &str)]) -> Instance {
    let mut fmu = Instance::new(model);
    (values.iter()).for_each(|&(name, value)| fmu.set(name, value));
    (texts.iter()).for_each(|&(name, text)| fmu.set_text(name, text));
    fmu.initialize();
    fmu
}

/// The time for a simulated second on stiff mains, in which each step reads the `outputs`.
pub fn step_through(mut fmu: Instance, outputs: &[&str], time: fn(&mut dyn FnMut()) -> f64) -> f64 {
    let (inputs, period) = (fmu.fmu.references(&["v_mains_*"]), mains());
    let outputs = fmu.fmu.references(outputs);
    let (api, component, mut results) = (fmu.api, fmu.component, vec![0.0; outputs.len()]);
    time(&mut || {
        // Bare calls, so that the importer's own share is as small as a C host's.
        for voltages in period.iter().cycle().take(50 * period.len()) {
            let status = unsafe {
                (api.fmi2SetReal)(component, inputs.as_ptr(), 3, voltages.as_ptr())
                    | (api.fmi2DoStep)(component, fmu.time, STEP, 1)
                    | (api.fmi2GetReal)(
                        component,
                        outputs.as_ptr(),
                        outputs.len(),
                        results.as_mut_ptr(),
                    )
            };
            assert!(status == 0, "a call failed");
            fmu.time += STEP;
        }
    })
}

fn mains() -> Vec<[f64; 3]> {
    let turns = (0..STEPS_IN_A_PERIOD).map(|step| f64::from(step) / f64::from(STEPS_IN_A_PERIOD));
    let phases = |turn: f64| [0.0, 1.0, 2.0].map(|k| 310.0 * (TAU * (turn - k / 3.0)).cos());
    turns.map(phases).collect()
}
