//! The list of checks. Their names and their order are part of the JSON and JUnit formats.

use crate::importer::Interface;

macro_rules! topics {
    ($($topic:ident $name:literal $claim:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Topic {
            $($topic,)*
        }

        impl Topic {
            fn name(self) -> &'static str {
                match self { $(Self::$topic => $name,)* }
            }

            /// What holds when the check passes.
            pub fn claim(self) -> &'static str {
                match self { $(Self::$topic => $claim,)* }
            }
        }
    };
}

topics! {
    Archive "archive" "a plain zip file whose paths stay inside it",
    Xml "xml" "modelDescription.xml is a readable FMI 2.0 description",
    Layout "layout" "the binaries and sources that it names are there",
    Schema "schema" "elements, attributes and values follow the schema",
    Names "names" "names are unique and follow their convention",
    Causality "causality" "causality, variability and initial go together",
    Starts "start-values" "start values are present where due, and within their bounds",
    Aliases "aliases" "variables that share a value reference agree",
    Units "units-and-types" "every unit and declared type is defined",
    Structure "model-structure" "outputs, derivatives and initial unknowns are listed",
    Binary "binary" "the library loads on this host",
    Symbols "symbols" "every function is exported",
    Run "run" "the default experiment runs, with finite outputs",
    Inputs "inputs" "it runs with changing inputs",
    Parameters "parameters" "the library has the declared start values, and accepts them",
    Reset "reset" "after fmi2Reset it equals a fresh instance",
    Instances "instances" "instances are independent",
    Reload "reload" "it runs again after the library is unloaded",
    Guid "guid" "another GUID is refused",
    State "state" "a restored state continues alike",
    Serialization "serialization" "a serialised state continues alike in a new instance",
    VariableStep "variable-step" "the step may change",
    InputDerivatives "input-derivatives" "input derivatives are taken up",
    OutputDerivatives "output-derivatives" "output derivatives are given",
    DirectionalDerivatives "directional-derivatives" "directional derivatives are given",
    Modes "modes" "it takes the calls that each mode allows",
    Logging "logging" "debug logging can be switched on and off",
    Vectors "vectors" "the vectors of states and derivatives are in the declared order",
    Events "events" "an event changes a state only as declared",
}

const OF_THE_FMU: &[Topic] = {
    use Topic::*;
    &[
        Archive, Xml, Layout, Schema, Names, Causality, Starts, Aliases, Units, Structure, Binary,
        Symbols,
    ]
};

/// `Run` comes first and `Inputs` second, for they record what the others compare with.
#[rustfmt::skip]
fn topics_of(interface: Interface) -> &'static [Topic] {
    use Topic::*;
    match interface {
        Interface::CoSimulation => &[
            Run, Inputs, Parameters, Reset, Instances, Reload, Guid, State, Serialization,
            VariableStep, InputDerivatives, OutputDerivatives, DirectionalDerivatives, Modes,
            Logging,
        ],
        Interface::ModelExchange => &[
            Run, Inputs, Vectors, Events, Parameters, Reset, Instances, Reload, Guid, State,
            Serialization, DirectionalDerivatives, Modes, Logging,
        ],
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Check {
    pub topic: Topic,
    /// `None` for a check of the FMU as a whole.
    pub interface: Option<Interface>,
}

impl Check {
    /// In the order in which they run.
    pub fn all() -> impl Iterator<Item = Self> {
        let each = |interface, topics: &'static [Topic]| {
            topics.iter().map(move |&topic| Self { topic, interface })
        };
        let interfaces = Interface::ALL.into_iter();
        each(None, OF_THE_FMU).chain(interfaces.flat_map(move |it| each(Some(it), topics_of(it))))
    }

    pub fn name(self) -> String {
        match self.interface {
            Some(Interface::ModelExchange) => format!("me-{}", self.topic.name()),
            _ => self.topic.name().to_owned(),
        }
    }
}
