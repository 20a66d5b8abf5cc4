//! The key of `[hardware]` that gives the sensors and the bridge their typical values.

use fmi_host::importer::system::{Component, Setting, Value};
use saf_model::models::parameters::{CURRENT_LIMIT, SWITCHING_ENERGY};
use saf_model::models::typical;

use super::error::Result;
use super::section::Section;
use super::settings::setting;

pub const KEY: &str = "imperfections";

/// If the key asks for it, adds to `given` the typical values that it lacks. `filter` has the rating.
pub fn add<'c>(
    hardware: &Section,
    filter: &Component<'c>,
    given: &mut Vec<Setting<'c>>,
) -> Result<()> {
    if hardware.choice(KEY, &["none", "typical"])? != Some("typical") {
        return Ok(());
    }
    let current_limit = filter
        .number(CURRENT_LIMIT.name)
        .unwrap_or(CURRENT_LIMIT.start);
    // An energy means nothing without its own test point.
    let switching = |name: &str| name.starts_with("switching_");
    let has_own_switching = given.iter().any(|it| switching(&it.variable.name));
    if has_own_switching && !hardware.has(SWITCHING_ENERGY.name) {
        let cause = "a test current or voltage needs its own `switching_energy`; give that too, or leave all three to the typical values";
        return Err(hardware.fault(KEY, cause));
    }
    for (variable, value) in typical::parameters(current_limit) {
        let is_own = hardware.has(variable.name) || has_own_switching && switching(variable.name);
        if !is_own {
            given.extend(setting(filter.fmu, variable.name, Value::Real(value)));
        }
    }
    Ok(())
}
