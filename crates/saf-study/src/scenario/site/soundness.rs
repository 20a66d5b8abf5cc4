//! What can be wrong with a site as a whole.

use saf_network::site::topology::{Buses, no_load_ratios};
use saf_network::site::{Branch, Layout};
use saf_signal::spectrum_text::Sequence;

use crate::scenario::error::{Result, ScenarioError};
use crate::scenario::section::Section;

/// The first branch that closes a loop of unlike phase shifts, with the cause and the remedy.
pub fn crossed_loop(layout: &Layout) -> Option<(&Branch, String)> {
    let ratios = no_load_ratios(layout.bus_count(), layout.links());
    let mut closed = layout
        .branches
        .iter()
        .filter(|it| it.link.breaker.connected);
    closed.find_map(|branch| {
        let [from, to] = branch.link.buses;
        let through = ratios[from] * branch.link.weights(Sequence::Positive)[0];
        let degrees = (through / ratios[to]).arg().to_degrees().abs();
        let cause = format!(
            "the {} {:?} closes a loop of unlike phase shifts: the two ways to the bus {:?} differ by {degrees:.0}°, which is a short circuit. Give the transformers in the loop the same clock number in their `vector_group`, or open it with `connected = 0`",
            branch.table, branch.name, layout.buses[to].name
        );
        (degrees > 1.0).then_some((branch, cause))
    })
}

/// Refuses a bus with a load or the filter that is dead in all `states`, the first of which is the start.
pub fn check_supply<'l>(
    root: &Section,
    states: impl Iterator<Item = &'l Layout> + Clone,
) -> Result<()> {
    let live = states
        .clone()
        .fold(Buses::default(), |live, it| live.and(it.supply().live));
    for layout in states {
        let closed = layout
            .members
            .iter()
            .filter(|it| it.element.breaker.connected);
        let mut used = closed.map(|it| it.element.bus).chain([layout.filter_bus]);
        if let Some(bus) = used.find(|&bus| !live.has(bus)) {
            return Err(unfed(root, layout, bus));
        }
    }
    Ok(())
}

fn unfed(root: &Section, layout: &Layout, bus: usize) -> ScenarioError {
    let island = Buses::from_iter([bus]).spread(layout.links().filter(|it| it.breaker.connected));
    let is_way_in = |it: &&Branch| island.has(it.link.buses[0]) != island.has(it.link.buses[1]);
    let (path, open) = match layout.branches.iter().find(is_way_in) {
        Some(it) if !island.has(0) => (
            format!("{}.{}", it.table, it.number),
            format!("{:?} is", it.name),
        ),
        _ => ("mains".into(), "the mains are".into()),
    };
    let cause = format!(
        "nothing feeds the bus {:?}, since {open} open; set `connected = 1`, or connect a [[generator]]",
        layout.buses[bus].name
    );
    root.fault(&format!("{path}.connected"), cause)
}

/// Refuses what `section` describes on a bus that has no neutral.
pub fn require_neutral(layout: &Layout, bus: usize, section: &Section, key: &str) -> Result<()> {
    if layout.earthed().has(bus) {
        return Ok(());
    }
    let cause = format!(
        "this needs a neutral, and the bus {:?} has none; give its transformer a `vector_group` with an n, such as Dyn11",
        layout.buses[bus].name
    );
    Err(section.fault(key, cause))
}
