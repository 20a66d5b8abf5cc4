//! What `[mains]` says beside the parameters of the FMU `Mains`.

use fmi_host::importer::Fmu;
use fmi_host::importer::system::{Setting, Value};
use saf_measure::rounding::significant;
use saf_network::site::nameplate::{MAINS, VOLTAGE};
use saf_network::site::{Equivalent, Nameplate, Nominal};
use saf_signal::impedance::Impedance;

use super::nameplate;
use crate::scenario::error::Result;
use crate::scenario::quantity::with_prefix;
use crate::scenario::scan;
use crate::scenario::section::Section;
use crate::scenario::settings::{parameters, read_settings, setting};

const AMPLITUDE: &str = "mains_amplitude";
const X_OVER_R: f64 = 10.0;
/// In V rms: nominal voltages between the lines, and to the neutral. None is a usual peak.
const LINE_VOLTAGES: [f64; 24] = [
    208.0, 380.0, 400.0, 415.0, 440.0, 460.0, 480.0, 525.0, 575.0, 600.0, 660.0, 690.0, 3.3e3,
    4.16e3, 6e3, 6.6e3, 10e3, 11e3, 12.47e3, 13.2e3, 13.8e3, 20e3, 22e3, 33e3,
];
const PHASE_VOLTAGES: [f64; 6] = [120.0, 220.0, 230.0, 240.0, 277.0, 347.0];

/// The source's parameters, with its `voltage` as an amplitude. It also takes the `other_keys`.
pub fn settings<'c>(
    section: &Section,
    fmu: &'c Fmu,
    other_keys: &[&str],
    warnings: &mut Vec<String>,
) -> Result<Vec<Setting<'c>>> {
    let other_keys = [other_keys, &[VOLTAGE.key.name, "connected"]].concat();
    let mut settings = read_settings(section, parameters(fmu).collect(), &other_keys)?;
    if let Some(&Value::Real(peak)) = Setting::find(&settings, AMPLITUDE) {
        warnings.extend(doubt_amplitude(peak));
    }
    let voltage = nameplate::read(section, &MAINS[..1], warnings)?.get(VOLTAGE.key.name);
    settings.extend(voltage.and_then(|it| amplitude(fmu, it)));
    Ok(settings)
}

/// For a voltage in V rms between the lines.
pub fn amplitude(fmu: &Fmu, voltage: f64) -> Option<Setting<'_>> {
    setting(fmu, AMPLITUDE, Value::Real(voltage / 1.5_f64.sqrt()))
}

pub fn has_voltage(section: &Section) -> bool {
    section.has(VOLTAGE.key.name) || section.has(AMPLITUDE)
}

/// That of the first generator, for mains that give none.
pub fn stand_in_voltage(root: &Section) -> Result<Option<f64>> {
    let generators = root.list("generator", usize::MAX)?;
    match generators.first() {
        Some(generator) if !has_voltage(&root.section("mains")?) => nameplate::voltage(generator),
        _ => Ok(None),
    }
}

pub fn is_open(section: &Section) -> Result<Option<bool>> {
    Ok(section
        .whole_number("connected", 0.0..=1.0)?
        .map(|it| it == 0))
}

/// Of the utility, with the nameplate that gives it.
pub fn impedance(
    section: &Section,
    nominal: Nominal,
    warnings: &mut Vec<String>,
) -> Result<(Option<Impedance>, Nameplate)> {
    let nameplate = nameplate::read(section, &MAINS[1..], warnings)?;
    let (power, x_over_r) = (
        nameplate.get("short_circuit_power"),
        nameplate.get("x_over_r"),
    );
    if power.is_none() && x_over_r.is_some() {
        return Err(section.fault("x_over_r", "`x_over_r` needs `short_circuit_power`"));
    }
    let angle = x_over_r.unwrap_or(X_OVER_R).atan();
    Ok((
        power.map(|it| nominal.inductive(nominal.base(it), angle)),
        nameplate,
    ))
}

/// The fit of a scan, which by now stands in the file's place.
pub fn equivalent(section: &Section) -> Result<Equivalent> {
    let text = section.text(scan::KEY)?.unwrap_or_default();
    if section.has(scan::KEY) && section.has("short_circuit_power") {
        let cause = "the scan in `impedance` holds the utility's `short_circuit_power` too; give only one of them";
        return Err(section.fault("short_circuit_power", cause));
    }
    Equivalent::read(text)
        .map_err(|cause| section.fault(scan::KEY, format!("`{}`: {cause}", scan::KEY)))
}

fn doubt_amplitude(peak: f64) -> Option<String> {
    let (meaning, meant) = match peak {
        _ if LINE_VOLTAGES.contains(&peak) => ("between the lines", peak),
        _ if PHASE_VOLTAGES.contains(&peak) => ("to the neutral", 3_f64.sqrt() * peak),
        _ => return None,
    };
    let [given, meant, taken] = [
        peak,
        significant(meant, 4),
        significant(1.5_f64.sqrt() * peak, 3),
    ]
    .map(|it| with_prefix(it, "V"));
    Some(format!(
        "`{AMPLITUDE}` is a peak from phase to neutral, so {given} makes {taken} between the lines. Is it the rms voltage {meaning}? Then write `voltage = \"{meant}\"` in its place"
    ))
}
