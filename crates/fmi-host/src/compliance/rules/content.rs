//! Which elements and attributes may stand where: the content of the standard's XML schema.

/// An element's content, as lists of words.
///
/// An attribute is `name:type`, and is required with a leading `!`. A type is one of XML Schema,
/// a list of `indices` or of dependency `kinds`, or a choice `a|b`. Children stand in their order,
/// as in a DTD: `A?` is optional, `A+` repeats, `A*` is both, `A|B` is a choice, and `ANY` has any
/// name and content.
pub struct Content {
    pub attributes: &'static [&'static str],
    pub children: &'static str,
}

const INTERFACE: &str = "!modelIdentifier:string needsExecutionTool:boolean \
    canBeInstantiatedOnlyOncePerProcess:boolean canNotUseMemoryManagementFunctions:boolean \
    canGetAndSetFMUstate:boolean canSerializeFMUstate:boolean providesDirectionalDerivative:boolean";
const NAMED: &str = "!name:string description:string";
const REAL: &str = "quantity:string unit:string displayUnit:string relativeQuantity:boolean \
    min:double max:double nominal:double unbounded:boolean";
const INTEGER: &str = "quantity:string min:int max:int";

/// `None` for an element that may hold anything.
#[rustfmt::skip]
pub fn of(parent: &str, name: &str) -> Option<Content> {
    let (attributes, children): (&[&str], _) = match (parent, name) {
        (_, "fmiModelDescription") => (
            &["!fmiVersion:2.0 !modelName:string !guid:string description:string author:string \
               version:string copyright:string license:string generationTool:string \
               generationDateAndTime:dateTime variableNamingConvention:flat|structured \
               numberOfEventIndicators:unsignedInt"],
            "ModelExchange|CoSimulation+ UnitDefinitions? TypeDefinitions? LogCategories? \
             DefaultExperiment? VendorAnnotations? ModelVariables ModelStructure",
        ),
        (_, "ModelExchange") => (&[INTERFACE, "completedIntegratorStepNotNeeded:boolean"], "SourceFiles?"),
        (_, "CoSimulation") => (
            &[INTERFACE, "canHandleVariableCommunicationStepSize:boolean canInterpolateInputs:boolean \
                          maxOutputDerivativeOrder:unsignedInt canRunAsynchronuously:boolean"],
            "SourceFiles?",
        ),
        (_, "SourceFiles") => (&[], "File+"),
        (_, "File") => (&["!name:string"], ""),
        (_, "UnitDefinitions") => (&[], "Unit+"),
        (_, "Unit") => (&["!name:string"], "BaseUnit? DisplayUnit*"),
        (_, "BaseUnit") => (&["kg:int m:int s:int A:int K:int mol:int cd:int rad:int factor:double offset:double"], ""),
        (_, "DisplayUnit") => (&["!name:string factor:double offset:double"], ""),
        (_, "TypeDefinitions") => (&[], "SimpleType+"),
        (_, "SimpleType") => (&[NAMED], "Real|Integer|Boolean|String|Enumeration"),
        ("SimpleType", "Real") => (&[REAL], ""),
        ("SimpleType", "Integer") => (&[INTEGER], ""),
        ("SimpleType", "Enumeration") => (&["quantity:string"], "Item+"),
        (_, "Item") => (&[NAMED, "!value:int"], ""),
        (_, "LogCategories") => (&[], "Category+"),
        (_, "Category") => (&[NAMED], ""),
        (_, "DefaultExperiment") => (&["startTime:double stopTime:double tolerance:double stepSize:double"], ""),
        (_, "VendorAnnotations" | "Annotations") => (&[], "Tool+"),
        (_, "Tool") => (&["!name:string"], "ANY?"),
        (_, "ModelVariables") => (&[], "ScalarVariable+"),
        (_, "ScalarVariable") => (
            &[NAMED, "!valueReference:unsignedInt initial:exact|approx|calculated \
                      causality:parameter|calculatedParameter|input|output|local|independent \
                      variability:constant|fixed|tunable|discrete|continuous \
                      canHandleMultipleSetPerTimeInstant:boolean"],
            "Real|Integer|Boolean|String|Enumeration Annotations?",
        ),
        ("ScalarVariable", "Real") => (&[REAL, "declaredType:string start:double derivative:unsignedInt reinit:boolean"], ""),
        ("ScalarVariable", "Integer") => (&[INTEGER, "declaredType:string start:int"], ""),
        ("ScalarVariable", "Boolean") => (&["declaredType:string start:boolean"], ""),
        ("ScalarVariable", "String") => (&["declaredType:string start:string"], ""),
        ("ScalarVariable", "Enumeration") => (&[INTEGER, "!declaredType:string start:int"], ""),
        (_, "ModelStructure") => (&[], "Outputs? Derivatives? InitialUnknowns?"),
        (_, "Outputs" | "Derivatives" | "InitialUnknowns") => (&[], "Unknown+"),
        (_, "Unknown") => (&["!index:unsignedInt dependencies:indices dependenciesKind:kinds"], ""),
        _ => return None,
    };
    Some(Content { attributes, children })
}
