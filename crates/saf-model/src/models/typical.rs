//! The imperfections of real parts, scaled to a filter's peak current. `docs/hardware.md` names
//! the data sheets.

use std::f64::consts::SQRT_2;

use saf_network::losses::Semiconductors;
use saf_signal::sensor_errors::SensorErrors;
use saf_signal::sensor_wiring::SensorWiring;

use super::parameters::*;
use crate::fmi::Variable;

/// Open-loop Hall transducers that are rated for the filter's rms current.
pub fn sensors(current_limit: f64) -> SensorErrors {
    let nominal = current_limit / SQRT_2;
    SensorErrors {
        wiring: SensorWiring::CORRECT,
        lag: 3.2e-6,
        gain: 0.99,
        offset: 0.005 * nominal,
        noise: 0.002 * nominal,
        // 12 bits over the transducer's range, which is three times its rating either way.
        resolution: 6.0 * nominal / 4096.0,
        seed: SENSOR_SEED.start as u32,
    }
}

/// A hot 1200 V IGBT module, with its chips scaled so that its test current is the filter's peak.
pub fn semiconductors(current_limit: f64) -> Semiconductors {
    let size = current_limit / 150.0;
    Semiconductors {
        on_voltage: 0.9,
        on_resistance: 9.3e-3 / size,
        switching_energy: (18e-3 + 15e-3 + 8e-3) * size,
        test_current: current_limit,
        test_voltage: 600.0,
    }
}

/// Both, as the FMUs' parameters.
pub fn parameters(current_limit: f64) -> [(Variable, f64); 10] {
    let (sensors, devices) = (sensors(current_limit), semiconductors(current_limit));
    [
        (SENSOR_LAG, sensors.lag),
        (SENSOR_GAIN, sensors.gain),
        (SENSOR_OFFSET, sensors.offset),
        (SENSOR_NOISE, sensors.noise),
        (SENSOR_RESOLUTION, sensors.resolution),
        (ON_VOLTAGE, devices.on_voltage),
        (ON_RESISTANCE, devices.on_resistance),
        (SWITCHING_ENERGY, devices.switching_energy),
        (SWITCHING_TEST_CURRENT, devices.test_current),
        (SWITCHING_TEST_VOLTAGE, devices.test_voltage),
    ]
}
