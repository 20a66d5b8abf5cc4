//! modelDescription.xml, from a model's declarations.

use std::collections::BTreeSet;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesStart, Event};

use super::guid::preset_guid;
use super::{
    Blueprint, Causality, Experiment, Info, Kind, LOG_CATEGORIES, Number, Preset, Unit, Variable,
};

/// A model as one FMU offers it: generic, or with a scenario's values.
pub struct Edition {
    pub model: &'static Blueprint,
    /// The model's, or with its variables as they fit the scenario.
    pub info: &'static Info,
    pub description: String,
    pub experiment: Experiment,
    pub model_exchange: bool,
    pub preset: Preset,
    /// The preset as its file; `None` for the generic FMU.
    pub preset_file: Option<String>,
}

impl Edition {
    pub fn generic(model: &'static Blueprint) -> Self {
        Self {
            model,
            info: model.info,
            description: model.info.description.into(),
            experiment: model.info.experiment,
            model_exchange: model.info.model_exchange,
            preset: Preset::default(),
            preset_file: None,
        }
    }

    fn guid(&self) -> String {
        let (generic, file) = (self.model.guid, self.preset_file.as_ref());
        file.map_or(generic.into(), |file| preset_guid(generic, file))
    }
}

pub fn model_description(edition: &Edition) -> String {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    let declaration = Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None));
    writer
        .write_event(declaration)
        .and_then(|()| root(edition).write(&mut writer))
        .expect("writing to memory cannot fail");
    String::from_utf8_lossy(&writer.into_inner()).into_owned() + "\n"
}

fn root(edition: &Edition) -> Element {
    let info = edition.info;
    let categories = LOG_CATEGORIES.map(|(name, description)| {
        Element::new("Category")
            .with("name", name.to_string_lossy())
            .with("description", description)
    });
    let experiment = Element::new("DefaultExperiment")
        .with("startTime", 0)
        .with("stopTime", Number(edition.experiment.stop_time))
        .with("stepSize", Number(edition.experiment.step_size));
    let units: BTreeSet<Unit> = info
        .variables()
        .filter(|variable| variable.kind == Kind::Real)
        .map(|variable| variable.unit)
        .collect();
    let variables = info.variables().map(|each| scalar_variable(edition, each));

    Element::new("fmiModelDescription")
        .with("fmiVersion", "2.0")
        .with("modelName", info.name)
        .with("guid", edition.guid())
        .with("description", &edition.description)
        .with("version", env!("CARGO_PKG_VERSION"))
        .with("license", env!("CARGO_PKG_LICENSE"))
        .with("generationTool", "saf-fmu")
        .with("variableNamingConvention", "flat")
        .with("numberOfEventIndicators", info.all_event_indicators())
        .containing(edition.model_exchange.then(|| model_exchange(info)))
        .containing([co_simulation(info)])
        .listing("UnitDefinitions", units.into_iter().map(unit_definition))
        .listing("LogCategories", categories)
        .containing([experiment])
        .listing("ModelVariables", variables)
        .containing([model_structure(edition)])
}

fn interface(name: &'static str, info: &Info) -> Element {
    Element::new(name)
        .with("modelIdentifier", info.name)
        .with("canNotUseMemoryManagementFunctions", true)
        .with("canGetAndSetFMUstate", true)
        .with("canSerializeFMUstate", true)
}

fn model_exchange(info: &Info) -> Element {
    let provides = info.directional_derivatives.then_some(true);
    interface("ModelExchange", info).with_any("providesDirectionalDerivative", provides)
}

fn co_simulation(info: &Info) -> Element {
    let has_inputs = info
        .variables()
        .any(|variable| variable.causality == Causality::Input);
    interface("CoSimulation", info)
        .with("canHandleVariableCommunicationStepSize", true)
        .with_any("canInterpolateInputs", has_inputs.then_some(true))
}

fn unit_definition(unit: Unit) -> Element {
    let base = unit.in_base_units();
    let mut element = Element::new("BaseUnit");
    for (name, exponent) in base.exponents {
        element = element.with(name, exponent);
    }
    let factor = (base.factor != 1.0).then_some(base.factor);
    Element::new("Unit")
        .with("name", unit.symbol())
        .containing([element.with_any("factor", factor)])
}

fn scalar_variable(edition: &Edition, variable: &Variable) -> Element {
    let info = edition.info;
    let (causality, variability) = match variable.causality {
        Causality::Parameter => ("parameter", "fixed"),
        Causality::Tunable => ("parameter", "tunable"),
        Causality::Input => ("input", "continuous"),
        Causality::Output => ("output", "continuous"),
        Causality::Local => ("local", "continuous"),
    };
    let initial = match variable.causality {
        Causality::Parameter | Causality::Tunable => Some("exact"),
        Causality::Input => None,
        Causality::Output | Causality::Local => Some("calculated"),
    };
    let start = edition.preset.default_of(variable);
    let unit = (variable.kind == Kind::Real).then(|| variable.unit.symbol());
    let state = variable.derivative_of.map(|state| index_of(info, state));
    // Any state can change at an event, if only because parameters were set after the start.
    let is_reinitialised = edition.model_exchange && info.is_state(variable.reference);
    let value = Element::new(variable.kind.name())
        .with_any("unit", unit)
        .with_any("min", variable.min.map(Number))
        .with_any("max", variable.max.map(Number))
        .with_any("nominal", variable.nominal.map(Number))
        .with_any("start", variable.is_given().then_some(start))
        .with_any("derivative", state)
        .with_any("reinit", is_reinitialised.then_some(true));
    Element::new("ScalarVariable")
        .with("name", variable.name)
        .with("valueReference", variable.reference)
        .with("description", variable.description)
        .with("causality", causality)
        .with("variability", variability)
        .with_any("initial", initial)
        .containing([value])
}

/// FMI counts variables from 1.
fn index_of(info: &Info, reference: u32) -> usize {
    let position = info.variables().position(|v| v.reference == reference);
    1 + position.expect("a model refers only to its own variables")
}

fn model_structure(edition: &Edition) -> Element {
    let info = edition.info;
    let unknown = |reference| Element::new("Unknown").with("index", index_of(info, reference));
    let depending_on = |variable: &Variable, knowns: Vec<&Variable>| {
        let indices: BTreeSet<_> = knowns.iter().map(|v| index_of(info, v.reference)).collect();
        let indices: Vec<_> = indices.iter().map(usize::to_string).collect();
        unknown(variable.reference).with("dependencies", indices.join(" "))
    };
    let is_output = |variable: &&Variable| variable.causality == Causality::Output;

    let outputs = info.variables().filter(is_output);
    let outputs = outputs.map(|output| depending_on(output, followed_by(info, output).collect()));
    let initial_unknowns = info.variables().filter_map(|variable| {
        if is_output(&variable) || info.is_state(variable.reference) {
            Some(depending_on(variable, initial_knowns(edition, variable)))
        } else {
            variable.derivative_of.map(|_| unknown(variable.reference))
        }
    });
    Element::new("ModelStructure")
        .listing("Outputs", outputs)
        .listing("Derivatives", info.states().map(|(_, rate)| unknown(rate)))
        .listing("InitialUnknowns", initial_unknowns)
}

/// What an output follows at once.
fn followed_by(info: &Info, output: &Variable) -> impl Iterator<Item = &'static Variable> {
    let pairs = info.feedthrough.iter();
    pairs.filter_map(|(each, known)| (each.reference == output.reference).then_some(known))
}

/// A first value can depend on every parameter, but only on the declared inputs.
fn initial_knowns(edition: &Edition, unknown: &Variable) -> Vec<&'static Variable> {
    let first_inputs = (edition.model)
        .initial_feedthrough
        .iter()
        .filter(|(outputs, _)| outputs.iter().any(|v| v.reference == unknown.reference))
        .flat_map(|(_, inputs)| *inputs);
    let parameters = edition.info.variables().filter(|v| v.is_parameter());
    followed_by(edition.info, unknown)
        .filter(|known| known.is_given())
        .chain(first_inputs)
        .chain(parameters)
        .collect()
}

struct Element {
    start: BytesStart<'static>,
    children: Vec<Element>,
}

impl Element {
    fn new(name: &'static str) -> Self {
        Self {
            start: BytesStart::new(name),
            children: Vec::new(),
        }
    }

    fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.start.push_attribute((name, &*value.to_string()));
        self
    }

    fn with_any(self, name: &str, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    fn containing(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Adds a list of items, unless it is empty, which the schema forbids.
    fn listing(self, name: &'static str, items: impl IntoIterator<Item = Self>) -> Self {
        let list = Self::new(name).containing(items);
        self.containing((!list.children.is_empty()).then_some(list))
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> std::io::Result<()> {
        if self.children.is_empty() {
            return writer.write_event(Event::Empty(self.start.borrow()));
        }
        writer.write_event(Event::Start(self.start.borrow()))?;
        for child in &self.children {
            child.write(writer)?;
        }
        writer.write_event(Event::End(self.start.to_end()))
    }
}
