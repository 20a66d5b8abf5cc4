//! Names: unique in their list, and spelt as their convention demands (section 2.2.9).

use std::collections::HashMap;

use crate::compliance::findings::Findings;
use crate::importer::Description;
use crate::importer::xml::Element;

pub fn check(description: &Description, findings: &mut Findings) {
    let root = &description.root;
    // Types and variables share one name space.
    let types = root.items("TypeDefinitions");
    unique(
        types.iter().chain(root.items("ModelVariables")),
        "name",
        findings,
    );
    for list in ["UnitDefinitions", "LogCategories", "VendorAnnotations"] {
        unique(root.items(list), "name", findings);
    }
    for unit in root.items("UnitDefinitions") {
        unique(&unit.children, "name", findings);
    }
    for definition in types {
        unique(definition.items("Enumeration"), "name", findings);
        unique(definition.items("Enumeration"), "value", findings);
    }

    let is_structured = root.attribute("variableNamingConvention") == Some("structured");
    for variable in &description.variables {
        if variable.name.is_empty() || variable.name.contains(['\r', '\n', '\t']) {
            findings.fail_for(variable, "is empty, or holds a tab or a line break");
        } else if is_structured && !is_structured_name(&variable.name) {
            findings.fail_for(variable, "is not a structured name");
        }
    }
    for interface in &root.children {
        if let Some(identifier) = interface.attribute("modelIdentifier")
            && after_word(identifier) != Some("")
        {
            let fault = format_args!("modelIdentifier {identifier:?} is not a C name");
            findings.fail_at(interface.line, fault);
        }
    }
}

fn unique<'a>(list: impl IntoIterator<Item = &'a Element>, key: &str, findings: &mut Findings) {
    let mut lines = HashMap::new();
    for element in list {
        if let Some(value) = element.attribute(key)
            && let Some(first) = lines.insert(value, element.line)
        {
            let fault = format_args!("duplicate {key} {value:?}, also on line {first}");
            findings.fail_at(element.line, fault);
        }
    }
}

fn is_structured_name(name: &str) -> bool {
    let Some(inner) = name.strip_prefix("der(") else {
        return after_identifier(name) == Some("");
    };
    let after_order = |rest| str::strip_prefix(rest, ',').map_or(Some(rest), after_digits);
    after_identifier(inner).and_then(after_order) == Some(")")
}

// Each of these reads one production of the grammar, and returns the text after it.

fn after_identifier(mut text: &str) -> Option<&str> {
    loop {
        text = after_word(text).or_else(|| after_quoted(text))?;
        if let Some(indices) = text.strip_prefix('[') {
            text = after_digits(indices)?;
            while let Some(index) = text.strip_prefix(',') {
                text = after_digits(index)?;
            }
            text = text.strip_prefix(']')?;
        }
        match text.strip_prefix('.') {
            Some(rest) => text = rest,
            None => return Some(text),
        }
    }
}

fn after_word(text: &str) -> Option<&str> {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        .then(|| text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_'))
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

fn after_quoted(text: &str) -> Option<&str> {
    let mut characters = text.strip_prefix('\'')?.chars();
    let mut is_empty = true;
    loop {
        match characters.next()? {
            '\'' => return (!is_empty).then_some(characters.as_str()),
            '\\' => characters.next()?,
            other => other,
        };
        is_empty = false;
    }
}

#[cfg(test)]
mod tests {
    use super::is_structured_name;

    #[test]
    fn structured_names_follow_the_standards_grammar() {
        for name in [
            "v_min",
            "robot.axis.'motor #234'",
            "der(pipe[3,4].T[14],2)",
            r"'a\'b'",
        ] {
            assert!(is_structured_name(name), "{name}");
        }
        for name in [
            "1a", "a b", "a.", "a[]", "a[1", "der(a", "der(a,)", "der(a).b", "''",
        ] {
            assert!(!is_structured_name(name), "{name}");
        }
    }
}
