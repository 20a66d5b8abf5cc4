//! The filter's parameters. A name has the same value reference in every FMU; these take 100 to 149
//! and 184 to 199.

use saf_control::HIGHEST_SAMPLE_RATE;

use crate::fmi::{Causality, Unit, Variable};

pub const INDUCTANCE: Variable = Variable::parameter(100, "inductance", Unit::Henry, 3.3e-3)
    .within(1e-6, 1.0)
    .about("Filter inductance per phase; a controller is tuned for it");
pub const RESISTANCE: Variable = Variable::parameter(101, "resistance", Unit::Ohm, 0.12)
    .within(0.0, 1e3)
    .about("Series resistance per phase; a controller is tuned for it");
pub const CAPACITANCE: Variable = Variable::parameter(102, "capacitance", Unit::Farad, 4.4e-3)
    .within(1e-7, 1e9)
    .about("DC-link capacitance; a controller is tuned for it");
pub const MAINS_AMPLITUDE: Variable =
    Variable::parameter(103, "mains_amplitude", Unit::Volt, 310.0)
        .within(1.0, 1e6)
        .about("Nominal mains voltage, peak, phase to neutral");
pub const MAINS_FREQUENCY: Variable =
    Variable::parameter(104, "mains_frequency", Unit::Hertz, 50.0)
        .within(10.0, 1e3)
        .about("Nominal mains frequency; the controller follows 25 % either way");
pub const V_DC_MIN: Variable = Variable::parameter(105, "v_dc_min", Unit::Volt, 700.0)
    .within(1.0, 1e7)
    .about("Lower edge of the DC-link band");
pub const V_DC_MAX: Variable = Variable::parameter(106, "v_dc_max", Unit::Volt, 900.0)
    .within(1.0, 1e7)
    .about("Upper edge of the DC-link band; the controller aims at the rms of the two edges");
pub const V_DC_START: Variable = Variable::parameter(107, "v_dc_start", Unit::Volt, 800.0)
    .within(0.0, 1e7)
    .about("DC-link voltage at the start");
pub const CURRENT_LIMIT: Variable = Variable::parameter(108, "current_limit", Unit::Ampere, 70.0)
    .within(1e-2, 1e6)
    .about("Peak filter current in any phase, without PWM ripple");
pub const SAMPLE_RATE: Variable = Variable::parameter(109, "sample_rate", Unit::Hertz, 20e3)
    .within(500.0, HIGHEST_SAMPLE_RATE)
    .about("Control and PWM rate; a controller needs at least 40 times mains_frequency");
pub const SWITCHING: Variable =
    Variable::switch(110, "switching", false).about("0 averaged bridge, 1 switched PWM");
pub const HARMONICS: Variable = Variable::text(111, "harmonics", "auto").about(
    "Orders to remove, 2 to 50: a list such as 5,7 (both sequences) or -5,+7 (one each), none, or auto for every odd order with 6 or more samples in a cycle",
);
pub const GRID_INDUCTANCE: Variable = Variable::parameter(112, "grid_inductance", Unit::Henry, 0.0)
    .within(0.0, 1.0)
    .about("Inductance between v_mains and the coupling point, unknown to the controller");
pub const GRID_RESISTANCE: Variable = Variable::parameter(113, "grid_resistance", Unit::Ohm, 0.0)
    .within(0.0, 1e3)
    .about("Resistance between v_mains and the coupling point, unknown to the controller");
/// Under Model Exchange, these belong in the user's circuit.
pub const GRID: [Variable; 2] = [GRID_INDUCTANCE, GRID_RESISTANCE];
pub const PRECHARGE_RESISTANCE: Variable =
    Variable::parameter(114, "precharge_resistance", Unit::Ohm, 0.0)
        .within(0.0, 1e4)
        .about("Resistor in each phase, bypassed while the gates are on");
pub const DEAD_TIME: Variable = Variable::parameter(115, "dead_time", Unit::Second, 0.0)
    .within(0.0, 1e-4)
    .about("Time with both switches of a leg off at each edge; switched bridge only");
pub const ENABLED: Variable =
    Variable::switch(116, "enabled", true).about("0 keeps the gates off for the whole run");
pub const ENABLE_TIME: Variable = Variable::parameter(117, "enable_time", Unit::Second, 0.0)
    .within(0.0, 1e9)
    .about("Time after the start for which the gates stay off");
pub const CHAPTER_DESIGN: Variable = Variable::switch(118, "chapter_design", false)
    .about("0 the discrete-time design; 1 the chapter's continuous-time design and gains, which need a fast sample_rate");
pub const CURRENT_GAIN: Variable = Variable::parameter(119, "current_gain", Unit::Ohm, 0.0)
    .within(0.0, 1e6)
    .about("Proportional gain K of the current loop; 0 takes the design's own");
pub const DECAY_RATE: Variable = Variable::parameter(120, "decay_rate", Unit::PerSecond, 0.0)
    .within(0.0, 1e5)
    .about("Rate at which the error in a low chosen order dies away in steady state; 0 takes the design's own");
pub const VOLTAGE_GAIN: Variable = Variable::parameter(121, "voltage_gain", Unit::Siemens, 0.0)
    .within(0.0, 1e12)
    .about("K_P of the voltage loop, in the chapter's scaling; 0 takes the design's own");
pub const VOLTAGE_INTEGRAL_GAIN: Variable =
    Variable::parameter(122, "voltage_integral_gain", Unit::One, 0.0)
        .within(0.0, 1e24)
        .about("K_I of the voltage loop, in the chapter's scaling; 0 takes the design's own");
pub const COMPENSATE_REACTIVE: Variable = Variable::switch(123, "compensate_reactive", true)
    .about("1 supplies the load's fundamental reactive current");
pub const COMPENSATE_UNBALANCE: Variable = Variable::switch(124, "compensate_unbalance", true)
    .about("1 supplies the load's negative-sequence fundamental current");
pub const REACTIVE_PRIORITY: Variable = Variable::switch(125, "reactive_priority", false).about(
    "What is served after the DC link at a limit while priority is auto: 0 harmonics and unbalance, 1 reactive power",
);
pub const RESTART_DELAY: Variable = Variable::parameter(126, "restart_delay", Unit::Second, 0.04)
    .within(0.0, 1e6)
    .about("Time from a trip until the controller looks for healthy mains again");
pub const SHARE: Variable = Variable::parameter(127, "share", Unit::One, 1.0)
    .within(0.01, 1.0)
    .acting_as(Causality::Tunable)
    .about("Share of the sensed load that this filter takes, where several stand in parallel");
pub const LEARN_GAINS: Variable = Variable::switch(129, "learn_gains", true)
    .formerly(0.0)
    .about("1 learns each order's gain from the site, and drops what still grows; 0 keeps fixed gains for stiff mains, as the chapter's design does");
pub const MAINS_SIDE_SENSOR: Variable = Variable::switch(128, "mains_side_sensor", false)
    .about("With units in parallel: 0 the sensor sees the load alone; 1 it sees the other units too, so i_load is the mains current less this unit's own");

pub const WIRES: Variable = Variable::count(133, "wires", 3.0)
    .within(3.0, 4.0)
    .about("4 adds a leg for the neutral, built like a phase's; the duties are then those against a neutral at 0.5");
pub const RIPPLE_CAPACITANCE: Variable =
    Variable::parameter(134, "ripple_capacitance", Unit::Farad, 0.0)
        .within(0.0, 0.1)
        .about("Capacitor of an LCL filter, from each wire to a floating star; 0 is none");
pub const DAMPING_RESISTANCE: Variable =
    Variable::parameter(135, "damping_resistance", Unit::Ohm, 0.0)
        .within(0.0, 1e4)
        .about("Resistor in series with each capacitor of the LCL filter");
pub const COUPLING_INDUCTANCE: Variable = Variable::parameter(
    136,
    "coupling_inductance",
    Unit::Henry,
    0.0,
)
.within(0.0, 1.0)
.about(
    "Inductor on the mains' side of the LCL filter; inductance and resistance are on the bridge's",
);
pub const SENSOR_LAG: Variable = Variable::parameter(137, "sensor_lag", Unit::Second, 0.0)
    .within(0.0, 1e-3)
    .about("First-order time constant of the load's current sensor");
pub const SENSOR_GAIN: Variable = Variable::parameter(138, "sensor_gain", Unit::One, 1.0)
    .within(0.5, 1.5)
    .about("Reading of the load's current sensor over the true current");
pub const SENSOR_OFFSET: Variable = Variable::parameter(139, "sensor_offset", Unit::Ampere, 0.0)
    .within(-1e4, 1e4)
    .about("The load's and the filter's current sensors read this much too high in phase a, and too low in b");
pub const SENSOR_NOISE: Variable = Variable::parameter(140, "sensor_noise", Unit::Ampere, 0.0)
    .within(0.0, 1e4)
    .about("Rms noise in each phase of both current sensors at each tick");
pub const SENSOR_SEED: Variable = Variable::count(141, "sensor_seed", 1.0)
    .within(0.0, 999_999.0)
    .about("The same seed gives the same noise");
pub const SENSOR_RESOLUTION: Variable =
    Variable::parameter(142, "sensor_resolution", Unit::Ampere, 0.0)
        .within(0.0, 1e4)
        .about("Step to which both current sensors' readings are rounded; 0 is none");
pub const ON_VOLTAGE: Variable = Variable::parameter(143, "on_voltage", Unit::Volt, 0.0)
    .within(0.0, 1e3)
    .about("Threshold voltage of a conducting switch or diode, for the losses");
pub const ON_RESISTANCE: Variable = Variable::parameter(144, "on_resistance", Unit::Ohm, 0.0)
    .within(0.0, 1e3)
    .about("Slope resistance of a conducting switch or diode, for the losses");
pub const SWITCHING_ENERGY: Variable =
    Variable::parameter(145, "switching_energy", Unit::Joule, 0.0)
        .within(0.0, 1e3)
        .about("E_on + E_off + E_rr of a leg, at the test current and voltage");
pub const SWITCHING_TEST_CURRENT: Variable =
    Variable::parameter(146, "switching_test_current", Unit::Ampere, 0.0)
        .within(0.0, 1e6)
        .about("Current at which the data sheet gives switching_energy");
pub const SWITCHING_TEST_VOLTAGE: Variable =
    Variable::parameter(147, "switching_test_voltage", Unit::Volt, 600.0)
        .within(1.0, 1e6)
        .about("DC voltage at which the data sheet gives switching_energy");
pub const NEUTRAL_CURRENT_LIMIT: Variable = Variable::parameter(
    148,
    "neutral_current_limit",
    Unit::Ampere,
    0.0,
)
.within(0.0, 3e6)
.about("Peak filter current in the neutral, with four wires; 0 takes three times current_limit");

pub const HARMONIC_SHARES: Variable = Variable::text(184, "harmonic_shares", "100%").about(
    "Share of the load's current to remove in each chosen order, such as 5:60%, 7:80%; a share at the start holds for all other orders",
);
pub const TARGET_POWER_FACTOR: Variable =
    Variable::parameter(185, "target_power_factor", Unit::One, 1.0)
        .within(0.5, 1.0)
        .about("Displacement power factor of the mains; the filter supplies only the reactive current that it takes to reach it");
pub const BANK_REACTIVE_POWER: Variable =
    Variable::parameter(186, "bank_reactive_power", Unit::Var, 0.0)
        .within(0.0, 1e9)
        .acting_as(Causality::Tunable)
        .about("Reactive power, at the nominal voltage and frequency, of capacitor banks that the load's sensor does not see");
pub const ABSORB_REACTIVE: Variable = Variable::switch(195, "absorb_reactive", true)
    .about("0 keeps the filter from drawing lagging current, so that it never works against a capacitor bank");
pub const PRIORITY: Variable = Variable::text(187, "priority", "auto").about(
    "Order in which harmonics, unbalance and reactive are served at the current limit, as a list of those words; auto follows reactive_priority",
);
pub const CHECK_SENSOR: Variable = Variable::switch(188, "check_sensor", true)
    .formerly(0.0)
    .about("1 warns if the load's current sensor looks miswired, and keeps the gates off where it can only be a fault");
pub const SENSOR_WIRING: Variable = Variable::text(189, "sensor_wiring", "a,b,c").about(
    "The phases that the three inputs of the load's current sensor read: a,c,b is swapped, b,c,a turned, -a,-b,-c reversed, and a,0,c open in phase b",
);
