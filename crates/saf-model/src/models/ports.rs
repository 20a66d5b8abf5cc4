//! Inputs and outputs. A name has the same value reference in every FMU; ports take 0 to 49
//! and 98.

use crate::fmi::{Causality, Unit, Variable, phases};

pub const V_MAINS: [Variable; 3] =
    phases!(input, 0, "v_mains", Unit::Volt, "Mains voltage to neutral");
pub const I_LOAD: [Variable; 3] = phases!(
    input,
    3,
    "i_load",
    Unit::Ampere,
    "Current from the mains into the load"
);
pub const I_FILTER: [Variable; 3] = phases!(
    output,
    6,
    "i_filter",
    Unit::Ampere,
    "Current from the mains into the filter",
    typically(10.0)
);
pub const V_DC: Variable = Variable::output(9, "v_dc", Unit::Volt)
    .typically(800.0)
    .about("DC-link voltage");
pub const V_DC_MEASURED: Variable = V_DC.acting_as(Causality::Input).starting_at(800.0);
pub const DUTY: [Variable; 3] = phases!(
    output,
    10,
    "duty",
    Unit::One,
    "Share of the PWM period with the upper switch on, 0 to 1"
);
pub const GATES_ON: Variable = Variable::output(13, "gates_on", Unit::One)
    .about("1 while the bridge switches; 0 leaves only its diodes");
pub const P_CHARGE: Variable = Variable::output(14, "p_charge", Unit::Watt)
    .about("Power to draw from the mains for the DC link");
pub const I_MAINS: [Variable; 3] = phases!(
    output,
    15,
    "i_mains",
    Unit::Ampere,
    "i_load + i_filter; in ShuntActiveFilter, one step late in co-simulation"
);
pub const V_PCC: [Variable; 3] = phases!(
    output,
    18,
    "v_pcc",
    Unit::Volt,
    "Voltage at the coupling point, after the grid impedance"
);
pub const FREQUENCY: Variable =
    Variable::output(21, "frequency", Unit::Hertz).about("Measured mains frequency");
pub const MODULATION_INDEX: Variable = Variable::output(22, "modulation_index", Unit::One)
    .about("Largest line-to-line bridge voltage over v_dc; 1 is the edge of the hexagon");
pub const SATURATION: Variable = Variable::output(23, "saturation", Unit::One).about(
    "What limits the filter now, as a sum: 0 nothing, 1 bridge voltage, 2 current, 4 DC-link band",
);
pub const STATE: Variable =
    Variable::output(24, "state", Unit::One).about("0 waiting, 1 precharge, 2 running, 3 tripped");
pub const PHASE_ORDER: Variable = Variable::output(25, "phase_order", Unit::One)
    .about("1 for a-b-c, -1 for reversed mains, 0 while unknown");
pub const DROPPED_ORDERS: Variable = Variable::output(42, "dropped_orders", Unit::One).about(
    "How many orders are left alone now, because the filter fed an oscillation at or beside them",
);
pub const DROPPED_FREQUENCY: Variable = Variable::output(43, "dropped_frequency", Unit::Hertz)
    .about("That of the last such oscillation, while orders are dropped; otherwise 0");
pub const P_LOSS: Variable = Variable::output(98, "p_loss", Unit::Watt)
    .about("Power lost in the filter's resistors, switches and diodes");
