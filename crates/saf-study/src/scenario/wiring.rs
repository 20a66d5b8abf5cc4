//! The FMUs that a scenario stands for, their parameters and their connections.

use fmi_host::importer::system::{Component, Connection, Port, Setting, System, Value};
use fmi_host::importer::{Fmu, ScalarVariable};
use saf_model::models::settings::{LOSSES, SENSORS};
use saf_network::network::MOST_UNITS;
use saf_network::site::Nominal;
use saf_signal::impedance::Impedance;

use super::catalog::Catalog;
use super::error::{Result, ScenarioError};
use super::imperfections;
use super::load::Load;
use super::quantity::{Quantity, brief, is_power_of_ten};
use super::scan;
use super::section::Section;
use super::settings::{for_fmu, only, parameters, read_settings, setting, timing, without};
use super::site::{self, Site, mains};
use super::site_settings::{self, FurtherFilter};

/// The plant has these, and the controllers are tuned for a value of each.
pub const TUNED_FOR: [&str; 6] = [
    "inductance",
    "resistance",
    "capacitance",
    "ripple_capacitance",
    "damping_resistance",
    "coupling_inductance",
];
/// The mains have these, and the controllers a nominal value of each.
pub const NOMINAL: [&str; 2] = ["mains_amplitude", "mains_frequency"];
/// Beside the sensors' and the losses' parameters, these belong in `[hardware]` alone.
const HARDWARE_ONLY: [&str; 5] = [
    "wires",
    "v_dc_start",
    "switching",
    "dead_time",
    "precharge_resistance",
];
/// The filter and the site have these.
pub const GRID: [&str; 2] = ["grid_inductance", "grid_resistance"];

/// The keys of `[control]` that only the site has.
pub const OF_UNITS: [&str; 2] = ["units", "units_tripped"];

const WHOLE_FILTER: &str = "ShuntActiveFilter";

/// A component's name, and its FMU's.
type Part = (&'static str, &'static str);

/// One way to make the filter of FMUs.
struct Layout {
    name: &'static str,
    power_stage: Part,
    controllers: &'static [Part],
}

const ONE_FMU: Layout = Layout {
    name: "filter",
    power_stage: ("filter", WHOLE_FILTER),
    controllers: &[],
};
const TWO_FMUS: Layout = Layout {
    name: "plant-controller",
    power_stage: ("plant", "SafPlant"),
    controllers: &[("controller", "SafController")],
};
const THREE_FMUS: Layout = Layout {
    name: "plant-current-voltage",
    power_stage: ("plant", "SafPlant"),
    controllers: &[
        ("voltage_controller", "SafVoltageController"),
        ("current_controller", "SafCurrentController"),
    ],
};
const LAYOUTS: [&Layout; 3] = [&ONE_FMU, &TWO_FMUS, &THREE_FMUS];
/// [`ONE_FMU`], with the loads and the grid in the same circuit.
const JOINT: Layout = Layout {
    power_stage: ("site", "Site"),
    ..ONE_FMU
};

/// Which component of a scenario's system does what.
#[derive(Clone)]
pub struct Wiring<'c> {
    layout: &'static Layout,
    /// Whether the FMU `Site` solves the grid, the loads and the filter together.
    pub is_joint: bool,
    /// The FMU whose parameters are the keys of `[load]`, if the scenario has that load.
    pub load: Option<&'c Fmu>,
    pub further_filters: Vec<FurtherFilter<'c>>,
}

impl<'c> Wiring<'c> {
    /// Places among the components: the source, and the load or the site that it feeds.
    pub const MAINS: usize = 0;
    pub const CONSUMER: usize = 1;

    pub fn name(&self) -> &'static str {
        self.layout.name
    }

    /// The components that take the keys of `[section]`. A later one has the last word.
    pub fn components<'s>(&self, system: &'s System<'c>, section: &str) -> Vec<&'s Component<'c>> {
        let Layout {
            power_stage,
            controllers,
            ..
        } = self.layout;
        let takes_keys = |name: &str| match section {
            "hardware" => name == power_stage.0,
            "control" => name == power_stage.0 || controllers.iter().any(|part| name == part.0),
            "load" if self.is_joint => name == power_stage.0,
            "mains" | "load" => name == section,
            _ => false,
        };
        let components = system.components.iter();
        components.filter(|each| takes_keys(&each.name)).collect()
    }
}

/// The system and the site before any event. What the user should know of them is added to
/// `warnings`.
pub(super) fn read<'c>(
    root: &Section,
    catalog: &'c Catalog,
    warnings: &mut Vec<String>,
) -> Result<(System<'c>, Wiring<'c>, Site)> {
    let [run, hardware, control, mains] =
        ["run", "hardware", "control", "mains"].map(|key| root.section(key));
    let (run, hardware, control, mains) = (run?, hardware?, control?, mains?);
    let layout = read_layout(&run, &control)?;

    let (filter_fmu, mains_fmu) = (catalog.get(WHOLE_FILTER)?, catalog.get("Mains")?);
    let (plant_keys, control_keys) = filter_parameters(filter_fmu);
    refuse_misplaced(&hardware, &plant_keys, &control_keys, "control")?;
    refuse_misplaced(&control, &control_keys, &plant_keys, "hardware")?;
    let mut plant = read_settings(&hardware, plant_keys, &[imperfections::KEY, "bus"])?;
    let tuning = read_settings(&control, control_keys, &OF_UNITS)?;
    imperfections::add(
        &hardware,
        &component("filter", filter_fmu, &[&tuning]),
        &mut plant,
    )?;
    let units = read_units(&control, catalog)?;
    let mut source = mains::settings(
        &mains,
        mains_fmu,
        &["short_circuit_power", "x_over_r", scan::KEY],
        warnings,
    )?;
    source.extend(mains::stand_in_voltage(root)?.and_then(|it| mains::amplitude(mains_fmu, it)));
    let (nominal, of_mains) = (
        only(&source, &NOMINAL),
        component("mains", mains_fmu, &[&source]),
    );
    let sources: [&[Setting]; 3] = [&plant, &without(&tuning, &TUNED_FOR), &nominal];
    let mut filter = component("filter", filter_fmu, &sources);
    warnings.extend(doubt_capacitance(
        "capacitance",
        filter.number("capacitance"),
    ));

    let mut site = read_site(root, &of_mains, &mut filter, warnings)?;
    let further_filters = site_settings::read_filters(root, &site, &filter)?;
    let load = Load::read(root, catalog)?;
    let is_joint = is_joint(load.as_ref(), &site, !units.is_empty(), warnings)?;
    if layout.power_stage.1 == WHOLE_FILTER {
        refuse_detuning(&control, &tuning, &filter)?;
    } else if is_joint || !site.layout.grid.is_zero() {
        return Err(needs_one_fmu(root, &hardware));
    }
    let layout = if is_joint { &JOINT } else { layout };

    let (name, model) = layout.power_stage;
    let (fmu, mut of_loads) = (catalog.get(model)?, Vec::new());
    let mut components = vec![of_mains];
    match &load {
        Some(load) if !is_joint => {
            let sources: [&[Setting]; 2] = [&load.settings, &timing(&source, load.fmu)];
            let consumer = component("load", load.fmu, &sources);
            let farads = consumer.number("dc_capacitance");
            warnings.extend(doubt_capacitance("dc_capacitance", farads));
            components.push(consumer);
        }
        Some(load) => of_loads = load.join(&mut site, fmu)?,
        None => {}
    }
    if is_joint {
        of_loads.extend(timing(&source, fmu));
        of_loads.extend(site_settings::of_layout(&site.layout, fmu));
        of_loads.extend(site_settings::of_grid(&site.layout, fmu));
        of_loads.extend(site_settings::of_filters(
            &site.layout,
            &further_filters,
            fmu,
        ));
    }
    for member in &site.layout.members {
        let farads = member.element.bridge().map(|it| it.values.dc_capacitance);
        warnings.extend(doubt_capacitance("dc_capacitance", farads));
    }
    components.push(component(name, fmu, &[&filter.settings, &of_loads, &units]));
    for &(name, model) in layout.controllers {
        let sources: [&[Setting]; 3] = [&tuning, &plant, &nominal];
        components.push(component(name, catalog.get(model)?, &sources));
    }
    let mut system = System {
        components,
        ..System::default()
    };
    system.connections = connect(&system)?;
    let wiring = Wiring {
        layout,
        is_joint,
        load: load.map(|load| load.fmu),
        further_filters,
    };
    Ok((system, wiring, site))
}

/// Reads the site, and gives the filter the grid's impedance and the voltage of its bus.
fn read_site(
    root: &Section,
    source: &Component,
    filter: &mut Component,
    warnings: &mut Vec<String>,
) -> Result<Site> {
    let number = |key| filter.number(key).unwrap_or(0.0);
    let ([amplitude, frequency], [inductance, resistance]) =
        (NOMINAL.map(number), GRID.map(number));
    let nominal = Nominal {
        line_voltage: 1.5_f64.sqrt() * amplitude,
        frequency,
    };
    let grid = Impedance {
        inductance,
        resistance,
        capacitance: 0.0,
    };
    let voltage = 1.5_f64.sqrt() * source.number("mains_amplitude").unwrap_or(0.0);
    let site = Site::read(root, nominal, voltage, grid, warnings)?;
    let mut members = site.layout.members.iter();
    let follower = members.find(|it| it.element.follows_its_bus() && it.element.bridge().is_none());
    if let Some(member) = follower.filter(|_| source.number("reversed") == Some(1.0)) {
        let cause = format!(
            "{:?} needs its phases in the order a, b, c; take `reversed` out",
            member.name
        );
        return Err(root.fault("mains.reversed", cause));
    }
    if site.layout.bus_count() > 1 && !root.section("control")?.has("mains_amplitude") {
        filter.settings = without(&filter.settings, &["mains_amplitude"]);
        filter
            .settings
            .extend(mains::amplitude(filter.fmu, site.nominal.line_voltage));
    }
    if grid.is_zero() && !site.layout.grid.is_zero() {
        filter.settings = without(&filter.settings, &GRID);
        let values = [site.layout.grid.inductance, site.layout.grid.resistance];
        for (key, value) in GRID.into_iter().zip(values) {
            let setting = setting(filter.fmu, key, Value::Real(value));
            if setting.iter().any(|it| it.variable.max < Some(value)) {
                let (what, path, size) = match site.transformer.get("rating") {
                    Some(_) => ("this transformer", "transformer.1.rating", "`rating`"),
                    None => (
                        "this supply",
                        "mains.short_circuit_power",
                        "`short_circuit_power`",
                    ),
                };
                let cause = format!(
                    "{what} is too small for the mains: its `{key}` is out of range. Give {size} with its unit, as in \"630 kVA\""
                );
                return Err(root.fault(path, cause));
            }
            filter.settings.extend(setting);
        }
    }
    Ok(site)
}

/// Empty for one unit that stays on.
fn read_units<'c>(control: &Section, catalog: &'c Catalog) -> Result<Vec<Setting<'c>>> {
    let one_unit = control
        .whole_number("units", 1.0..=MOST_UNITS as f64)?
        .unwrap_or(1)
        == 1;
    if one_unit && !control.has("units_tripped") {
        return Ok(Vec::new());
    }
    let own = parameters(catalog.get(JOINT.power_stage.1)?);
    let own = own.filter(|it| OF_UNITS.contains(&it.name.as_str()));
    let others: Vec<_> = control.table.keys().map(String::as_str).collect();
    read_settings(control, own.collect(), &others)
}

fn is_joint(
    load: Option<&Load>,
    site: &Site,
    has_units: bool,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    let Some(load) = load else {
        if site.layout.members.is_empty() {
            warnings.push("the site has no load; add one, such as a [[drive]]".into());
        }
        return Ok(true);
    };
    let needs_bus =
        load.needs_bus || has_units || !site.layout.members.is_empty() || site.layout.is_network();
    if !load.is_fed_from_mains || !site.layout.has_grid_impedance() {
        return Ok(needs_bus || !site.layout.grid.is_zero());
    }
    if needs_bus {
        let cause = "a rectifier that is fed from the mains must be the only load, and always sensed and connected; take `fed_from` out";
        return Err(load.section.fault("fed_from", cause));
    }
    warnings.push(
        "with `fed_from = \"mains\"` the rectifier draws the current that it would on stiff mains, which no real one behind a grid impedance does, \
         and the voltage's total distortion leaves out what changes within a step; take `fed_from` out to solve the site as one circuit"
            .into(),
    );
    Ok(false)
}

fn refuse_detuning(control: &Section, tuning: &[Setting], filter: &Component) -> Result<()> {
    let is_detuned = |key: &&str| {
        let built = filter.number(key).map(Value::Real);
        Setting::find(tuning, key).is_some_and(|tuned| Some(tuned) != built.as_ref())
    };
    TUNED_FOR.into_iter().find(is_detuned).map_or(Ok(()), |key| {
        let cause = format!(
            "{WHOLE_FILTER} is tuned for its own `{key}`; for another value use wiring = \"plant-controller\""
        );
        Err(control.fault(key, cause))
    })
}

fn needs_one_fmu(root: &Section, hardware: &Section) -> ScenarioError {
    let cause = "a grid impedance, a site or several units need wiring = \"filter\", with none of the plant's inductances, resistances or capacitances in [control]";
    let mut tables = site::lists();
    match (
        tables.find(|key| root.has(key)),
        GRID.iter().find(|key| hardware.has(key)),
    ) {
        (None, Some(key)) => hardware.fault(key, cause),
        (table, _) => root.fault(table.unwrap_or("load"), cause),
    }
}

fn read_layout(run: &Section, control: &Section) -> Result<&'static Layout> {
    let chosen = run.choice("wiring", &LAYOUTS.map(|layout| layout.name))?;
    let implied = match TUNED_FOR.iter().any(|key| control.has(key)) {
        true => &TWO_FMUS,
        false => &ONE_FMU,
    };
    let found = LAYOUTS.into_iter().find(|each| Some(each.name) == chosen);
    Ok(found.unwrap_or(implied))
}

fn component<'c>(name: &str, fmu: &'c Fmu, sources: &[&[Setting<'c>]]) -> Component<'c> {
    Component {
        name: name.to_owned(),
        fmu,
        settings: for_fmu(fmu, sources),
    }
}

/// A huge round number is a stiff link. Any other is more likely one of microfarads.
fn doubt_capacitance(key: &str, farads: Option<f64>) -> Option<String> {
    const LARGEST_BANK: f64 = 10.0;
    let is_doubtful = |farads: &f64| *farads > LARGEST_BANK && !is_power_of_ten(*farads);
    let farads = farads.filter(is_doubtful)?;
    let likely = Quantity::new("F").likely(farads, 0);
    Some(format!(
        "`{key}` is {} F, which keeps its voltage constant{likely}",
        brief(farads)
    ))
}

/// Joins every input to the output of the same name.
fn connect<'c>(system: &System<'c>) -> Result<Vec<Connection<'c>>> {
    let mut connections = Vec::new();
    for (component, Component { fmu, .. }) in system.components.iter().enumerate() {
        for variable in fmu.description.with_causality("input") {
            connections.push(Connection {
                from: output(system, &variable.name)?,
                to: Port {
                    component,
                    variable,
                },
            });
        }
    }
    Ok(connections)
}

pub(super) fn output<'c>(system: &System<'c>, name: &str) -> Result<Port<'c>> {
    let missing = || ScenarioError::MissingOutput(name.to_owned());
    system.output(name).ok_or_else(missing)
}

/// The filter's parameters, divided between `[hardware]` and `[control]`.
fn filter_parameters(filter: &Fmu) -> (Vec<&ScalarVariable>, Vec<&ScalarVariable>) {
    let is_hardware_only = |name: &str| {
        let is_imperfection = SENSORS.iter().chain(&LOSSES).any(|it| it.name == name);
        is_imperfection || HARDWARE_ONLY.contains(&name) || GRID.contains(&name)
    };
    let (mut plant, control): (Vec<_>, Vec<_>) =
        parameters(filter).partition(|variable| is_hardware_only(&variable.name));
    plant.extend(
        control
            .iter()
            .filter(|variable| TUNED_FOR.contains(&variable.name.as_str())),
    );
    (plant, control)
}

fn refuse_misplaced(
    section: &Section,
    own: &[&ScalarVariable],
    others: &[&ScalarVariable],
    home: &str,
) -> Result<()> {
    let mut foreign = others
        .iter()
        .filter(|other| own.iter().all(|own| own.name != other.name));
    match foreign.find(|other| section.has(&other.name)) {
        Some(ScalarVariable { name, .. }) => {
            Err(section.fault(name, format!("`{name}` belongs in [{home}]")))
        }
        None => Ok(()),
    }
}
