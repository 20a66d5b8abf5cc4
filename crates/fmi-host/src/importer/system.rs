//! Any number of named FMUs, with their parameters and the connections between them.

use super::description::ScalarVariable;
use super::fmu::Fmu;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Real(f64),
    Integer(i32),
    Text(String),
}

#[derive(Clone)]
pub struct Setting<'f> {
    pub variable: &'f ScalarVariable,
    pub value: Value,
}

/// One instance of an FMU. Several components may share an FMU.
#[derive(Clone)]
pub struct Component<'f> {
    pub name: String,
    pub fmu: &'f Fmu,
    /// The parameters that do not keep their defaults.
    pub settings: Vec<Setting<'f>>,
}

/// A Real variable of the component at this place in [`System::components`].
#[derive(Clone, Copy)]
pub struct Port<'f> {
    pub component: usize,
    pub variable: &'f ScalarVariable,
}

/// During initialisation, the input keeps its start value unless the output's component comes
/// earlier.
#[derive(Clone)]
pub struct Connection<'f> {
    pub from: Port<'f>,
    pub to: Port<'f>,
}

/// New values of tunable parameters.
#[derive(Clone)]
pub struct Event<'f> {
    /// The communication point from which they hold.
    pub point: u64,
    /// Each with the place of its component.
    pub changes: Vec<(usize, Setting<'f>)>,
}

#[derive(Clone, Default)]
pub struct System<'f> {
    /// In the order of their initialisation.
    pub components: Vec<Component<'f>>,
    pub connections: Vec<Connection<'f>>,
    /// In the order of time.
    pub events: Vec<Event<'f>>,
}

impl Setting<'_> {
    pub fn find<'s>(settings: &'s [Setting], name: &str) -> Option<&'s Value> {
        let mut settings = settings.iter();
        let found = settings.find(|setting| setting.variable.name == name);
        found.map(|setting| &setting.value)
    }
}

impl Component<'_> {
    /// A numeric parameter: as set, or the FMU's default.
    pub fn number(&self, name: &str) -> Option<f64> {
        match Setting::find(&self.settings, name) {
            Some(Value::Real(number)) => Some(*number),
            Some(Value::Integer(number)) => Some(f64::from(*number)),
            _ => {
                let variable = self.fmu.description.variable(name)?;
                variable.start.as_ref()?.parse().ok()
            }
        }
    }
}

impl<'f> System<'f> {
    /// The output of this name, in the last component that has one.
    pub fn output(&self, name: &str) -> Option<Port<'f>> {
        let mut components = self.components.iter().enumerate().rev();
        components.find_map(|(component, Component { fmu, .. })| {
            let variable = fmu.description.variable(name)?;
            (variable.causality == "output").then_some(Port {
                component,
                variable,
            })
        })
    }
}
