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
    Determinism "determinism" "the same calls give the same results",
    InputRange "input-range" "results stay finite when an input moves far",
    Parameters "parameters" "the library has the declared start values, and accepts them",
    Reset "reset" "after fmi2Reset it equals a fresh instance",
    Instances "instances" "instances are independent",
    Reload "reload" "it runs again after the library is unloaded",
    Guid "guid" "another GUID is refused",
    State "state" "a restored state continues alike",
    Serialization "serialization" "a serialised state continues alike in a new instance",
    Rollback "rollback" "it can go back anywhere in the experiment, and often",
    VariableStep "variable-step" "the step may change",
    StepSize "step-size" "results follow the time, and not the number of steps",
    InputDerivatives "input-derivatives" "input derivatives are taken up",
    OutputDerivatives "output-derivatives" "output derivatives are given",
    DirectionalDerivatives "directional-derivatives" "directional derivatives are right, for any seed",
    Dependencies "dependencies" "nothing depends on more than the description lists",
    Feedthrough "feedthrough" "no output follows an input at once, unless that is declared",
    Agreement "agreement" "Model Exchange gives the results of co-simulation",
    Memory "memory" "memory does not grow with steps, saved states or instances",
    Reference "reference" "the results are those of the reference",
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

/// `Run` and `Inputs` record what the others compare with. Each comes after those that it rests on.
#[rustfmt::skip]
fn topics_of(interface: Interface) -> &'static [Topic] {
    use Topic::*;
    match interface {
        Interface::CoSimulation => &[
            Run, Inputs, Determinism, Parameters, Reset, Instances, Reload, Guid, InputRange,
            State, Serialization, Rollback, VariableStep, StepSize, InputDerivatives,
            OutputDerivatives, DirectionalDerivatives, Dependencies, Feedthrough, Modes, Logging,
            Memory, Reference,
        ],
        Interface::ModelExchange => &[
            Run, Inputs, Determinism, Vectors, Events, Parameters, Reset, Instances, Reload, Guid,
            InputRange, State, Serialization, Rollback, DirectionalDerivatives, Dependencies,
            Agreement, Modes, Logging, Memory, Reference,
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

    /// The checks whose faults this one would only report again, in words that hide the cause.
    ///
    /// An FMU that `is_single` in its process is reset where another would be made anew.
    pub(super) fn rests_on(self, is_single: bool) -> Vec<Self> {
        use Topic::*;
        let topics: &[Topic] = match self.topic {
            _ if self.interface.is_none() => &[],
            Run => &[],
            Reset | Instances | Reload | State | InputDerivatives | DirectionalDerivatives => {
                &[Run, Determinism]
            }
            Serialization | Rollback => &[Run, Determinism, State],
            InputRange => &[Run, Inputs],
            StepSize => &[Run, Determinism, VariableStep],
            Dependencies => &[Run, Inputs, Determinism],
            Feedthrough => &[Run, Dependencies],
            Agreement => &[Run, Determinism, Vectors],
            _ => &[Run],
        };
        let starts_anew = matches!(
            self.topic,
            InputRange | Rollback | StepSize | Dependencies | Feedthrough
        );
        let reset = (is_single && starts_anew).then_some(Reset);
        let own = topics
            .iter()
            .copied()
            .chain(reset)
            .map(|topic| Self { topic, ..self });
        let other = (self.topic == Agreement).then_some(Self {
            topic: StepSize,
            interface: Some(Interface::CoSimulation),
        });
        own.chain(other).collect()
    }

    pub fn name(self) -> String {
        match self.interface {
            Some(Interface::ModelExchange) => format!("me-{}", self.topic.name()),
            _ => self.topic.name().to_owned(),
        }
    }
}
