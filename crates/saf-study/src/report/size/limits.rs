//! The limits that a sizing meets, and the ways round them.

use super::table::quantity;
use crate::report::paragraphs::capitalised;
use crate::sizing::target::{Figure, Reading};
use crate::sizing::{Case, Harm, Remedy, Retrofit, Violation};
use crate::study::size::SizedForLoad;

pub fn violation_name(violation: &Violation) -> &'static str {
    match violation {
        Violation::Current { .. } => "current",
        Violation::Voltage { .. } => "voltage",
        Violation::Loss { .. } => "loss",
        Violation::Rating { .. } => "rating",
        Violation::Supply { .. } => "supply",
        Violation::Target(..) => "target",
        Violation::Harm(..) => "harm",
        Violation::NoSteadyState(_) => "convergence",
        Violation::Simulation(_) => "simulation",
    }
}

pub fn figure_name(figure: Figure) -> String {
    match figure {
        Figure::Thd => "THD".into(),
        Figure::Tdd => "TDD".into(),
        Figure::Current { order } => format!("order {order} of the current"),
        Figure::VoltageThd { .. } => "voltage THD".into(),
        Figure::Voltage { order } => format!("order {order} of the voltage"),
    }
}

/// Such as "TDD is 4.90 %, and IEEE 519 allows 5 %".
pub fn reading_text(reading: &Reading) -> String {
    format!(
        "{} is {:.2} %, and {} allows {}",
        figure_name(reading.figure),
        reading.percent,
        reading
            .standard
            .as_ref()
            .map_or("the target".into(), |it| it.name()),
        quantity(reading.limit_percent, "%")
    )
}

pub fn in_case(cases: &[Case], place: usize) -> String {
    format!("in the case \"{}\", ", cases[place].title()).repeat((cases.len() > 1).into())
}

pub fn harm_text(harms: &[Harm]) -> String {
    let text = |harm: &Harm| match harm {
        Harm::Current([before, after]) => format!(
            "the harmonic current rises from {} to {}",
            quantity(*before, "A"),
            quantity(*after, "A")
        ),
        Harm::Voltage([before, after]) => {
            format!("the voltage THD rises from {before:.1} to {after:.1} %")
        }
        Harm::Leading(factor) => {
            format!("the supply comes to lead, at a power factor of {factor:.2}")
        }
        Harm::Bank(name, [before, after]) => {
            format!("the current in {name:?} rises from {before:.0} to {after:.0} % of its rating")
        }
    };
    Vec::from_iter(harms.iter().map(text)).join("; ")
}

/// It begins in lower case.
pub fn retrofit_text(retrofit: Retrofit) -> String {
    match retrofit {
        Retrofit::Reactors(percent) => format!("a {percent} % line reactor on each drive"),
        Retrofit::Chokes(percent) => format!("a {percent} % DC choke in each drive"),
        Retrofit::Detuning(percent) => format!("detuning each bank by {percent} %"),
        Retrofit::TwelvePulses => "twelve-pulse drives".into(),
        Retrofit::Trap { order, .. } => format!("a trap tuned to order {order}"),
    }
}

pub fn violation_text(sized: &SizedForLoad, violation: &Violation) -> String {
    let sizing = &sized.sizing;
    match *violation {
        Violation::Current { needed, available } => format!(
            "Current: it needs {} peak with its margin, and the limit is {}.",
            quantity(needed, "A"),
            quantity(available, "A")
        ),
        Violation::Voltage { needed, available } => format!(
            "Voltage: with {} and its margin it needs a DC link of at least {}, and a band up to {} starts at {} at most.",
            quantity(sizing.output.inductance, "H"),
            quantity(needed, "V"),
            quantity(sizing.v_dc_max, "V"),
            quantity(available, "V")
        ),
        Violation::Loss { ratio } => format!(
            "Loss: in {} it is {ratio:.2} times what the mains can supply through them.",
            quantity(sizing.output.resistance, "Ω")
        ),
        Violation::Target(place, ref reading) => format!(
            "Target: {}with orders {} removed as far as the filter can, {}.",
            in_case(&sized.cases, place),
            sized.harmonics(),
            reading_text(reading)
        ),
        Violation::Rating { needed, available } => format!(
            "Rating: it needs {} rms, and the unit has {}.",
            quantity(needed, "A"),
            quantity(available, "A")
        ),
        Violation::Supply { available, .. } => format!(
            "Supply: the filter would have to carry more than the {} rms that the supply itself can.",
            quantity(available, "A")
        ),
        Violation::Harm(place, ref harms) => format!(
            "Harm: {}{}.",
            in_case(&sized.cases, place),
            harm_text(harms)
        ),
        Violation::NoSteadyState(place) => format!(
            "Convergence: {}no steady state was found, so no figure is given. That happens with a drive that has next to no reactor, or at a sharp resonance.",
            in_case(&sized.cases, place)
        ),
        Violation::Simulation(ref fault) => format!("Simulation: {fault}."),
    }
}

pub fn remedy_text(remedy: &Remedy) -> String {
    match *remedy {
        Remedy::FewerOrders(ref orders, thd) => format!(
            "Fewer orders, up to {}, which leaves a THD of {thd:.1} %",
            orders.highest()
        ),
        Remedy::OtherBus(ref name) => format!("The filter on the bus {name:?}"),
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
        Remedy::Retrofits(ref all) => capitalised(&Vec::from_iter(all.iter().copied().map(retrofit_text)).join(", and ")),
        Remedy::OnlyIeee519 { has_allowance: true } => "Removing only what IEEE 519 asks".into(),
        Remedy::OnlyIeee519 { .. } => "Removing only what IEEE 519 asks, with no allowance for the mains' unbalance and voltage".into(),
        Remedy::NoAllowance => "No allowance for the mains' unbalance and voltage".into(),
        Remedy::LargerUnit { rating } => format!("A unit for {rating} A rms"),
        Remedy::Parallel(filters) => format!("{filters} filters in parallel"),
    }
}
