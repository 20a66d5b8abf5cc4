//! The numbered readings of `Site`, as outputs under the names that a scenario gives.

use std::collections::BTreeSet;

use saf_model::fmi::{Causality, Info, Variable};
use saf_model::models::site::readings::{BRANCH_CURRENTS, BUS_CURRENTS, BUS_VOLTAGES, OF_FILTERS};
use saf_study::scenario::Scenario;

use super::system::plain_text;

/// Those that the site does not have are left out. The result lives as long as the program.
pub fn named(info: &'static Info, scenario: &Scenario) -> &'static Info {
    let is_kept = |it: &&Variable| it.causality != Causality::Local;
    let mut variables = Vec::from_iter(info.variables().filter(is_kept).copied());
    let layout = &scenario.site.layout;
    if layout.is_network() {
        let buses = || layout.buses.iter().map(|it| it.name.as_str());
        variables.extend(outputs(&BUS_VOLTAGES, buses()));
        variables.extend(outputs(&BUS_CURRENTS, buses()));
        variables.extend(outputs(
            &BRANCH_CURRENTS,
            layout.branches.iter().map(|it| &*it.name),
        ));
        let filters = OF_FILTERS
            .iter()
            .take(scenario.wiring.further_filters.len());
        variables.extend(filters.flatten().map(|it| it.acting_as(Causality::Output)));
    }
    let groups = vec![&*variables.leak()].leak();
    Box::leak(Box::new(Info { groups, ..*info }))
}

/// A name takes the place of its number, if any importer can take it and it is the first of its kind.
fn outputs<'n>(numbered: &[[Variable; 3]], names: impl Iterator<Item = &'n str>) -> Vec<Variable> {
    let (mut taken, mut variables) = (BTreeSet::new(), Vec::new());
    for ((phases, name), number) in numbered.iter().zip(names).zip(1..) {
        let word = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let is_usable =
            word.contains(|c: char| c.is_ascii_alphabetic()) && taken.insert(word.clone());
        let word = if is_usable { word } else { format!("{number}") };
        variables.extend(phases.iter().map(|it| Variable {
            name: it.name.replace(&format!("{number}"), &word).leak(),
            description: format!("{}: {}", plain_text(name), it.description).leak(),
            ..it.acting_as(Causality::Output)
        }));
    }
    variables
}
