//! References to units and types (sections 2.2.2 and 2.2.3).

use std::collections::HashMap;

use crate::compliance::findings::Findings;
use crate::importer::Description;
use crate::importer::xml::Element;

pub fn check(description: &Description, findings: &mut Findings) {
    let units = by_name(description.root.items("UnitDefinitions"));
    let types = by_name(description.root.items("TypeDefinitions"));
    for (variable, element) in description
        .variables
        .iter()
        .zip(description.variable_elements())
    {
        let Some(typed) = element.child(&format!("{:?}", variable.kind)) else {
            continue;
        };
        let mut report = |fault: String| findings.fail_for(variable, fault);
        let declared = typed.attribute("declaredType").and_then(|name| {
            let found = types.get(name).and_then(|it| it.child(&typed.name));
            if found.is_none() {
                let kind = &typed.name;
                report(format!(
                    "has declaredType {name:?}, which is no defined {kind} type"
                ));
            }
            found
        });
        let inherited = |key| typed.attribute(key).or_else(|| declared?.attribute(key));

        // Several exporters write an empty string for "none".
        let unit = inherited("unit").filter(|name| !name.is_empty());
        let display = typed.attribute("displayUnit");
        let display = display.filter(|&name| !name.is_empty() && Some(name) != unit);
        match (unit.map(|name| units.get(name).ok_or(name)), display) {
            (Some(Err(name)), _) => report(format!("has the undefined unit {name:?}")),
            (None, Some(_)) => report("has a displayUnit but no unit".into()),
            (Some(Ok(unit)), Some(name)) if !by_name(&unit.children).contains_key(name) => {
                report(format!("has the undefined displayUnit {name:?}"));
            }
            _ => {}
        }

        if let (Some(enumeration), Some(start)) = (declared, &variable.start)
            && typed.name == "Enumeration"
            && !enumeration
                .children
                .iter()
                .any(|item| item.number("value") == typed.number("start"))
        {
            report(format!("starts at {start}, which is no item of its type"));
        }
    }
}

fn by_name(list: &[Element]) -> HashMap<&str, &Element> {
    list.iter()
        .filter_map(|element| Some((element.attribute("name")?, element)))
        .collect()
}
