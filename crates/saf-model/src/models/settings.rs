//! From parameter values to the settings of the circuit and the controllers.

use saf_control::{
    CurrentSettings, Design, DesignError, OrderShares, Orders, Priority, Ratings, Sharing, Targets,
    VoltageGains,
};
use saf_network::components::Details;
use saf_network::losses::{BridgeLosses, Semiconductors};
use saf_network::plant::Hardware;
use saf_signal::ripple_filter::RippleFilter;
use saf_signal::sensor_errors::SensorErrors;
use saf_signal::sensor_wiring::SensorWiring;

use super::parameters::*;
use crate::fmi::{Refusal, Values, Variable};

/// In Hz. An LCL filter that resonates above this has a value in the wrong unit.
const HIGHEST_RESONANCE: f64 = 1e6;

/// The parameters of both control loops.
pub const RATINGS: [Variable; 6] = [
    MAINS_AMPLITUDE,
    MAINS_FREQUENCY,
    V_DC_MIN,
    V_DC_MAX,
    CURRENT_LIMIT,
    CHAPTER_DESIGN,
];
pub const HARDWARE: [Variable; 4] = [INDUCTANCE, RESISTANCE, CAPACITANCE, SAMPLE_RATE];
pub const CURRENT_LOOP: [Variable; 18] = [
    HARMONICS,
    COMPENSATE_REACTIVE,
    COMPENSATE_UNBALANCE,
    REACTIVE_PRIORITY,
    ENABLED,
    ENABLE_TIME,
    RESTART_DELAY,
    CURRENT_GAIN,
    DECAY_RATE,
    SHARE,
    MAINS_SIDE_SENSOR,
    LEARN_GAINS,
    HARMONIC_SHARES,
    TARGET_POWER_FACTOR,
    BANK_REACTIVE_POWER,
    PRIORITY,
    CHECK_SENSOR,
    ABSORB_REACTIVE,
];
pub const VOLTAGE_LOOP: [Variable; 2] = [VOLTAGE_GAIN, VOLTAGE_INTEGRAL_GAIN];
/// The plant and the current controller share these.
pub const TOPOLOGY: [Variable; 4] = [
    WIRES,
    RIPPLE_CAPACITANCE,
    DAMPING_RESISTANCE,
    COUPLING_INDUCTANCE,
];
pub const SENSORS: [Variable; 7] = [
    SENSOR_LAG,
    SENSOR_GAIN,
    SENSOR_OFFSET,
    SENSOR_NOISE,
    SENSOR_SEED,
    SENSOR_RESOLUTION,
    SENSOR_WIRING,
];
pub const LOSSES: [Variable; 5] = [
    ON_VOLTAGE,
    ON_RESISTANCE,
    SWITCHING_ENERGY,
    SWITCHING_TEST_CURRENT,
    SWITCHING_TEST_VOLTAGE,
];

/// With no capacitor between them, the two inductors are one.
pub fn hardware(values: &Values) -> Hardware {
    let is_one = values.get(&RIPPLE_CAPACITANCE) == 0.0;
    Hardware {
        inductance: values.get(&INDUCTANCE) + f64::from(is_one) * values.get(&COUPLING_INDUCTANCE),
        resistance: values.get(&RESISTANCE),
        capacitance: values.get(&CAPACITANCE),
    }
}

pub fn details(values: &Values) -> Result<Details, Refusal> {
    let semiconductors = Semiconductors {
        on_voltage: values.get(&ON_VOLTAGE),
        on_resistance: values.get(&ON_RESISTANCE),
        switching_energy: values.get(&SWITCHING_ENERGY),
        test_current: values.get(&SWITCHING_TEST_CURRENT),
        test_voltage: values.get(&SWITCHING_TEST_VOLTAGE),
    };
    if semiconductors.switching_energy > 0.0 && semiconductors.test_current < 1e-3 {
        return Err("switching_energy needs the current at which the data sheet gives it. Set switching_test_current, and check switching_test_voltage.".into());
    }
    let has_losses =
        [ON_VOLTAGE, ON_RESISTANCE, SWITCHING_ENERGY].map(|it| values.get(&it)) != [0.0; 3];
    Ok(Details {
        has_neutral: has_neutral(values),
        ripple_filter: ripple_filter(values)?,
        losses: has_losses.then_some(BridgeLosses {
            semiconductors,
            rate: values.get(&SAMPLE_RATE),
        }),
    })
}

pub fn has_neutral(values: &Values) -> bool {
    values.get(&WIRES) > 3.0
}

fn ripple_filter(values: &Values) -> Result<Option<RippleFilter>, DesignError> {
    let filter = RippleFilter {
        capacitance: values.get(&RIPPLE_CAPACITANCE),
        damping_resistance: values.get(&DAMPING_RESISTANCE),
        coupling_inductance: values.get(&COUPLING_INDUCTANCE),
    };
    if filter.capacitance == 0.0 {
        return Ok(None);
    }
    if filter.coupling_inductance == 0.0 {
        return Err(DesignError::NoCouplingInductor);
    }
    match filter.resonance(values.get(&INDUCTANCE)) {
        resonance if resonance > HIGHEST_RESONANCE => {
            Err(DesignError::ResonanceTooHigh { resonance })
        }
        _ => Ok(Some(filter)),
    }
}

pub fn sensor_errors(values: &Values) -> Result<SensorErrors, Refusal> {
    let text = values.text(&SENSOR_WIRING);
    let wiring = SensorWiring::parse(text).ok_or_else(|| format!(
        "sensor_wiring cannot be \"{text:.20}\". Give the phase that each of the three inputs reads, with commas between: a,b,c is correct, a,c,b swapped, b,c,a turned, -a,-b,-c reversed, and a,0,c open in phase b."
    ))?;
    Ok(SensorErrors {
        wiring,
        lag: values.get(&SENSOR_LAG),
        gain: values.get(&SENSOR_GAIN),
        offset: values.get(&SENSOR_OFFSET),
        noise: values.get(&SENSOR_NOISE),
        resolution: values.get(&SENSOR_RESOLUTION),
        seed: values.get(&SENSOR_SEED) as u32,
    })
}

pub fn ratings(values: &Values) -> Result<Ratings, DesignError> {
    let ratings = Ratings {
        mains_amplitude: values.get(&MAINS_AMPLITUDE),
        mains_frequency: values.get(&MAINS_FREQUENCY),
        capacitance: values.get(&CAPACITANCE),
        v_dc_min: values.get(&V_DC_MIN),
        v_dc_max: values.get(&V_DC_MAX),
        current_limit: values.get(&CURRENT_LIMIT),
        sample_rate: values.get(&SAMPLE_RATE),
    };
    ratings.check()?;
    Ok(ratings)
}

pub fn current_settings(values: &Values) -> Result<CurrentSettings, DesignError> {
    let ratings = ratings(values)?;
    let orders = Orders::parse(
        values.text(&HARMONICS),
        ratings.mains_frequency,
        ratings.sample_rate,
    )?;
    Ok(CurrentSettings {
        ratings,
        design: design(values),
        inductance: values.get(&INDUCTANCE) + values.get(&COUPLING_INDUCTANCE),
        resistance: values.get(&RESISTANCE),
        ripple_filter: ripple_filter(values)?,
        neutral_limit: has_neutral(values)
            .then(|| chosen(values, &NEUTRAL_CURRENT_LIMIT).unwrap_or(3.0 * ratings.current_limit)),
        targets: targets(values, &orders)?,
        orders,
        gain: chosen(values, &CURRENT_GAIN),
        decay_rate: chosen(values, &DECAY_RATE),
        learn_gains: values.is_on(&LEARN_GAINS),
        sharing: Sharing {
            share: values.get(&SHARE),
            is_on_mains_side: values.is_on(&MAINS_SIDE_SENSOR),
            ..Sharing::default()
        },
        compensate_reactive: values.is_on(&COMPENSATE_REACTIVE),
        compensate_unbalance: values.is_on(&COMPENSATE_UNBALANCE),
        reactive_priority: values.is_on(&REACTIVE_PRIORITY),
        check_sensor: values.is_on(&CHECK_SENSOR),
        enable_time: if values.is_on(&ENABLED) {
            values.get(&ENABLE_TIME)
        } else {
            f64::INFINITY
        },
        restart_delay: values.get(&RESTART_DELAY),
    })
}

fn targets(values: &Values, orders: &Orders) -> Result<Targets, DesignError> {
    let [power_factor, bank_power] =
        [TARGET_POWER_FACTOR, BANK_REACTIVE_POWER].map(|it| values.get(&it));
    if !values.is_on(&COMPENSATE_REACTIVE) && power_factor < 1.0 {
        return Err(DesignError::TargetWithoutReactive);
    }
    Ok(Targets {
        shares: OrderShares::parse(values.text(&HARMONIC_SHARES), orders)?,
        power_factor,
        bank_power,
        absorbs_reactive: values.is_on(&ABSORB_REACTIVE),
        priority: Priority::parse(values.text(&PRIORITY), values.is_on(&REACTIVE_PRIORITY))?,
    })
}

pub fn voltage_gains(values: &Values) -> Result<VoltageGains, DesignError> {
    let [proportional, integral] = VOLTAGE_LOOP.map(|gain| chosen(values, &gain));
    VoltageGains::design(&ratings(values)?, design(values), proportional, integral)
}

fn design(values: &Values) -> Design {
    if values.is_on(&CHAPTER_DESIGN) {
        Design::Chapter
    } else {
        Design::Discrete
    }
}

/// A gain or a limit, unless it is left at 0 for the design to choose.
fn chosen(values: &Values, variable: &Variable) -> Option<f64> {
    Some(values.get(variable)).filter(|&value| value > 0.0)
}
