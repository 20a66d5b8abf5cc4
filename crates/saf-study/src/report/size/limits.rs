//! The limits that a sizing meets, and the ways round them.

use super::table::quantity;
use crate::sizing::target::{Figure, Reading};
use crate::sizing::{Remedy, Violation};
use crate::study::size::SizedForLoad;

pub fn violation_name(violation: &Violation) -> &'static str {
    match violation {
        Violation::Current { .. } => "current",
        Violation::Voltage { .. } => "voltage",
        Violation::Loss { .. } => "loss",
        Violation::Target(_) => "target",
        Violation::Simulation(_) => "simulation",
    }
}

pub fn figure_name(figure: Figure) -> String {
    match figure {
        Figure::Thd => "THD".into(),
        Figure::Tdd => "TDD".into(),
        Figure::Current { order } => format!("order {order} of the current"),
        Figure::VoltageThd => "voltage THD".into(),
        Figure::Voltage { order } => format!("order {order} of the voltage"),
    }
}

/// Such as "TDD is 4.90 %, and IEEE 519 allows 5 %".
pub fn reading_text(reading: &Reading) -> String {
    format!(
        "{} is {:.2} %, and {} allows {}",
        figure_name(reading.figure),
        reading.percent,
        reading.standard.map_or("the target".into(), |it| it.name()),
        quantity(reading.limit_percent, "%")
    )
}

pub fn violation_text(sized: &SizedForLoad, violation: &Violation) -> String {
    let (margins, sizing) = (sized.specification.margins, &sized.sizing);
    match *violation {
        Violation::Current { needed, available } => format!(
            "Current: it needs {} with the {} % margin, and the limit is {}.",
            quantity(needed, "A"),
            margins.current,
            quantity(available, "A")
        ),
        Violation::Voltage { needed, available } => format!(
            "Voltage: with {} and the {} % margin it needs a DC link of at least {}, and a band up to {} starts at {} at most.",
            quantity(sizing.output.inductance, "H"),
            margins.voltage,
            quantity(needed, "V"),
            quantity(sizing.v_dc_max, "V"),
            quantity(available, "V")
        ),
        Violation::Loss { ratio } => format!(
            "Loss: in {} it is {ratio:.2} times what the mains can supply through them.",
            quantity(sizing.output.resistance, "Ω")
        ),
        Violation::Target(ref reading) => format!(
            "Target: with orders {} removed as far as the filter can, {}.",
            sized.harmonics(),
            reading_text(reading)
        ),
        Violation::Simulation(ref fault) => format!("Simulation: {fault}."),
    }
}

pub fn remedy_text(sized: &SizedForLoad, remedy: &Remedy) -> String {
    match *remedy {
        Remedy::FewerOrders(ref orders, thd) => format!(
            "Fewer orders, up to {}, which leaves a THD of {thd:.1} %",
            orders.highest()
        ),
        Remedy::NoReactive => "No reactive compensation".into(),
        Remedy::HigherVoltage { v_dc_min, v_dc_max } => {
            format!("A higher DC link, {v_dc_min} to {v_dc_max} V")
        }
        Remedy::SmallerInductance { inductance, ripple } => format!(
            "A smaller inductance, {}, with {} of ripple",
            quantity(inductance, "H"),
            quantity(ripple, "A")
        ),
        Remedy::MoreRipple {
            ripple,
            inductance,
            band: [low, high],
        } => format!(
            "More ripple, {ripple} A, which gives {} and a DC link of {low} to {high} V",
            quantity(inductance, "H")
        ),
        Remedy::LargerSwitches { current_limit } => format!("Switches for {current_limit} A"),
        Remedy::SmallerResistance { resistance } => {
            format!("A smaller resistance, {}", quantity(resistance, "Ω"))
        }
        Remedy::FourWires => "A fourth wire".into(),
        Remedy::Reactor { percent } => format!("A {percent} % line reactor on each drive"),
        Remedy::Parallel(times) => format!("{} filters in parallel", sized.filters_in_all(times)),
    }
}
