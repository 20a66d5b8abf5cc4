//! What an importer needs from modelDescription.xml. The rest stays readable in its `root`.

use std::fs;
use std::path::Path;

use super::error::{DescriptionError, LoadError};
use super::xml::Element;

#[derive(Clone, Debug)]
pub struct Description {
    pub model_name: String,
    pub guid: String,
    /// In the document's order, so ModelStructure's index i is `variables[i - 1]`.
    pub variables: Vec<ScalarVariable>,
    pub root: Element,
}

/// The values are those of `fmi2Type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    ModelExchange = 0,
    CoSimulation = 1,
}

impl Interface {
    pub const ALL: [Self; 2] = [Self::CoSimulation, Self::ModelExchange];

    /// The name of its element in the description.
    pub fn element(self) -> &'static str {
        match self {
            Self::ModelExchange => "ModelExchange",
            Self::CoSimulation => "CoSimulation",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Real,
    Integer,
    Boolean,
    String,
    Enumeration,
}

#[derive(Clone, Debug)]
pub struct ScalarVariable {
    pub name: String,
    pub reference: u32,
    pub kind: Type,
    /// As written, or the standard's default.
    pub causality: String,
    /// As written, or the standard's default.
    pub variability: String,
    pub initial: Option<String>,
    pub description: String,
    pub start: Option<String>,
    /// The unit and bounds are the variable's own, or else its declared type's.
    pub unit: Option<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// Its own, its declared type's, or 1.
    pub nominal: f64,
    /// The values of an enumeration.
    pub items: Vec<f64>,
    /// The index of the variable whose derivative this is.
    pub derivative_of: Option<usize>,
    pub reinit: bool,
    pub line: usize,
}

pub struct ContinuousState<'a> {
    /// In the vectors of Model Exchange, from 0.
    pub place: usize,
    pub state: &'a ScalarVariable,
    pub derivative: &'a ScalarVariable,
}

impl Description {
    /// Reads the description of an unpacked FMU.
    pub fn read(folder: &Path) -> Result<Self, LoadError> {
        let bytes = fs::read(folder.join("modelDescription.xml"));
        Ok(Self::parse(&bytes.map_err(|_| LoadError::NoDescription)?)?)
    }

    fn parse(bytes: &[u8]) -> Result<Self, DescriptionError> {
        let root = Element::parse(bytes)?;
        check_root(&root)?;
        let list = root.child("ModelVariables");
        let list = list
            .ok_or(DescriptionError::MissingElement("ModelVariables"))?
            .children
            .iter();
        let variables = list
            .filter(|element| element.name == "ScalarVariable")
            .map(|element| ScalarVariable::parse(element, root.child("TypeDefinitions")))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            model_name: required(&root, "modelName")?.to_owned(),
            guid: required(&root, "guid")?.to_owned(),
            variables,
            root,
        })
    }

    /// The interface's element, whose flags are its capabilities.
    pub fn interface(&self, interface: Interface) -> Option<&Element> {
        self.root.child(interface.element())
    }

    pub fn interfaces(&self) -> impl Iterator<Item = Interface> {
        let all = Interface::ALL.into_iter();
        all.filter(|&interface| self.interface(interface).is_some())
    }

    pub fn declares(&self, interface: Interface, capability: &str) -> bool {
        self.interface(interface)
            .is_some_and(|flags| flags.flag(capability))
    }

    /// The name of the interface's library, without its extension.
    pub fn identifier(&self, interface: Interface) -> Result<&str, DescriptionError> {
        let element = self.interface(interface);
        let element = element.ok_or(DescriptionError::MissingElement(interface.element()))?;
        let identifier = required(element, "modelIdentifier")?;
        if identifier.contains(['/', '\\', ':']) {
            return Err(DescriptionError::Identifier(identifier.to_owned()));
        }
        Ok(identifier)
    }

    pub fn variable(&self, name: &str) -> Option<&ScalarVariable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    /// The variable with this index, which counts from 1.
    pub fn indexed(&self, index: usize) -> Option<&ScalarVariable> {
        self.variables.get(index.checked_sub(1)?)
    }

    /// The element of each of the variables.
    pub fn variable_elements(&self) -> impl Iterator<Item = &Element> {
        let elements = self.root.items("ModelVariables").iter();
        elements.filter(|element| element.name == "ScalarVariable")
    }

    /// The entries of one of ModelStructure's lists.
    pub fn unknowns(&self, list: &str) -> &[Element] {
        let structure = self.root.child("ModelStructure");
        structure.map_or(&[], |structure| structure.items(list))
    }

    /// Those entries of `<Derivatives>` that lead to a state.
    pub fn continuous_states(&self) -> Vec<ContinuousState<'_>> {
        let entry = |(place, unknown): (usize, &Element)| {
            let derivative = self.indexed(unknown.index("index")?)?;
            let state = self.indexed(derivative.derivative_of?)?;
            Some(ContinuousState {
                place,
                state,
                derivative,
            })
        };
        let listed = self.unknowns("Derivatives").iter().enumerate();
        listed.filter_map(entry).collect()
    }

    pub fn with_causality(&self, causality: &str) -> impl Iterator<Item = &ScalarVariable> {
        let variables = self.variables.iter();
        variables.filter(move |variable| variable.causality == causality)
    }
}

impl ScalarVariable {
    fn parse(element: &Element, types: Option<&Element>) -> Result<Self, DescriptionError> {
        let (name, line) = (required(element, "name")?.to_owned(), element.line);
        let Ok(reference) = required(element, "valueReference")?.trim().parse() else {
            return Err(DescriptionError::ValueReference { line, name });
        };
        let typed = element.children.iter().find_map(|child| {
            let kind = match child.name.as_str() {
                "Real" => Type::Real,
                "Integer" => Type::Integer,
                "Boolean" => Type::Boolean,
                "String" => Type::String,
                "Enumeration" => Type::Enumeration,
                _ => return None,
            };
            Some((kind, child))
        });
        let Some((kind, typed)) = typed else {
            return Err(DescriptionError::Untyped { line, name });
        };
        let declared = typed.attribute("declaredType").and_then(|wanted| {
            let mut types = types?.children.iter();
            let found = types.find(|simple| simple.attribute("name") == Some(wanted));
            found?.child(&typed.name)
        });
        let inherited = |key| typed.attribute(key).or_else(|| declared?.attribute(key));
        let bound = |key| inherited(key)?.trim().parse().ok();
        let items = declared.into_iter().flat_map(|it| &it.children);
        let text = |key, default| element.attribute(key).unwrap_or(default).to_owned();
        Ok(Self {
            name,
            reference,
            kind,
            causality: text("causality", "local"),
            variability: text("variability", "continuous"),
            initial: element.attribute("initial").map(str::to_owned),
            description: text("description", ""),
            start: typed.attribute("start").map(str::to_owned),
            unit: inherited("unit").map(str::to_owned),
            min: bound("min"),
            max: bound("max"),
            nominal: bound("nominal").filter(|&it| it > 0.0).unwrap_or(1.0),
            items: items.filter_map(|item| item.number("value")).collect(),
            derivative_of: typed.index("derivative"),
            reinit: typed.flag("reinit"),
            line,
        })
    }

    pub fn is_continuous(&self) -> bool {
        self.kind == Type::Real && self.variability == "continuous"
    }
}

fn check_root(root: &Element) -> Result<(), DescriptionError> {
    if let Some((namespace, _)) = root
        .name
        .strip_prefix('{')
        .and_then(|it| it.split_once('}'))
    {
        return Err(DescriptionError::Namespace(namespace.to_owned()));
    }
    if root.name != "fmiModelDescription" {
        return Err(DescriptionError::Root(root.name.clone()));
    }
    let version = required(root, "fmiVersion")?.to_owned();
    // Each of the other versions demands an attribute that FMI 2.0 does not have.
    let has = |key| root.attribute(key).is_some();
    match version.split_once('.') {
        Some(("2", _)) => Ok(()),
        Some(("1", _)) if has("modelIdentifier") => Err(DescriptionError::OtherStandard(version)),
        Some(("3", _)) if has("instantiationToken") => {
            Err(DescriptionError::OtherStandard(version))
        }
        _ => Err(DescriptionError::Version(version)),
    }
}

fn required<'a>(
    element: &'a Element,
    attribute: &'static str,
) -> Result<&'a str, DescriptionError> {
    let missing = || DescriptionError::MissingAttribute {
        line: element.line,
        element: element.name.clone(),
        attribute,
    };
    element.attribute(attribute).ok_or_else(missing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_takes_defaults_and_its_declared_type() {
        let xml = br#"<fmiModelDescription fmiVersion="2.0" modelName="m" guid="g">
            <CoSimulation modelIdentifier="../m"/>
            <TypeDefinitions><SimpleType name="T"><Real unit="V" min="1"/></SimpleType></TypeDefinitions>
            <ModelVariables>
              <ScalarVariable name="v" valueReference="4"><Real declaredType="T" min="2"/></ScalarVariable>
            </ModelVariables></fmiModelDescription>"#;
        let description = Description::parse(xml).unwrap();
        let v = description.variable("v").unwrap();
        assert_eq!((v.reference, v.causality.as_str()), (4, "local"));
        assert_eq!((v.unit.as_deref(), v.min), (Some("V"), Some(2.0)));
        assert!(description.identifier(Interface::CoSimulation).is_err());
    }
}
