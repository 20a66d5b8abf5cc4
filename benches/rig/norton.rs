//! A step with the Norton ports, and the same step without.

use super::paths::{LCL_FILTER, STEP, Values, started, step_through};

const DRIVE: &str = "drive line_inductance=1e-3 dc_capacitance=1e-3";
const CABLE: &str = "cable from=1 to=2 resistance=0.02 inductance=50e-6";

/// The time for a simulated second without the ports and with them: of the plain filter, of the LCL
/// filter, and of that with a drive on one bus and on two.
pub fn seconds(time: fn(&mut dyn FnMut()) -> f64) -> [[f64; 2]; 4] {
    let both = |model: &str, values: Values, texts: &[(&str, &str)], current: &str| {
        [(0.0, current), (STEP, "norton_current_*")].map(|(step, output)| {
            let values = [values, &[("norton_step", step)]].concat();
            step_through(started(model, &values, texts), &[output], time)
        })
    };
    let far_drive = format!("{DRIVE} bus=2");
    let two_buses = [("elements", far_drive.as_str()), ("branches", CABLE)];
    [
        both("ShuntActiveFilter", &[], &[], "i_filter_*"),
        both("ShuntActiveFilter", LCL_FILTER, &[], "i_filter_*"),
        both("Site", LCL_FILTER, &[("elements", DRIVE)], "i_mains_*"),
        both("Site", LCL_FILTER, &two_buses, "i_mains_*"),
    ]
}
