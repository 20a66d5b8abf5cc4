//! Validates the description as a parser with the standard's XML schema does.

use super::content;
use super::literals::unmet_expectation;
use crate::compliance::findings::Findings;
use crate::importer::Interface;
use crate::importer::xml::{Element, SPACE, XSI_TYPE};

const ROOT: &str = "fmiModelDescription";
const XSD: &str = "{http://www.w3.org/2001/XMLSchema}";
const XSI: &str = "{http://www.w3.org/2001/XMLSchema-instance}";
/// The types that an annotation may give itself with `xsi:type`.
const KNOWN_TYPES: [&str; 6] = [
    "string",
    "boolean",
    "int",
    "unsignedInt",
    "double",
    "dateTime",
];

pub fn check(root: &Element, findings: &mut Findings) {
    check_element("", root, findings);
}

fn check_element(parent: &str, element: &Element, findings: &mut Findings) {
    let Some(content) = content::of(parent, &element.name) else {
        if element.attribute(&format!("{XSI}nil")).is_some() {
            findings.fail_at(
                element.line,
                format_args!("<{}> may not be nil", element.name),
            );
        }
        return check_free_element(element, findings);
    };
    check_attributes(element, content.attributes, findings);
    check_text(element, content.children, findings);
    check_children(element, content.children, findings);
    if element.name == ROOT {
        // The schema lets the two come in either order, which is how it also lets one repeat.
        for name in Interface::ALL.map(Interface::element) {
            for extra in element.children.iter().filter(|it| it.name == name).skip(1) {
                findings.fail_at(extra.line, format_args!("<{name}> is one too many"));
            }
        }
    }
}

/// Free content is still validated wherever it names an element or a type of the schema.
fn check_free_element(element: &Element, findings: &mut Findings) {
    let Element { name, line, .. } = element;
    if name == ROOT {
        return check_element("", element, findings);
    }
    if let Some(named) = element.attribute(XSI_TYPE) {
        let Some(kind) = named
            .strip_prefix(XSD)
            .filter(|it| KNOWN_TYPES.contains(it))
        else {
            return findings.fail_at(*line, format_args!("xsi:type {named:?} is unknown"));
        };
        let text = element.text.as_deref().unwrap_or_default();
        let is_simple = element.children.is_empty()
            && (element.attributes.iter()).all(|(key, _)| key == XSI_TYPE || is_location(key));
        if !is_simple || unmet_expectation(kind, text).is_some() {
            findings.fail_at(
                *line,
                format_args!("<{name}> is not of its xsi:type {kind}"),
            );
        }
    }
    for child in &element.children {
        check_free_element(child, findings);
    }
}

/// Whether the attribute says where the schema is, which any element may.
fn is_location(key: &str) -> bool {
    matches!(
        key.strip_prefix(XSI),
        Some("schemaLocation" | "noNamespaceSchemaLocation")
    )
}

fn check_attributes(element: &Element, lists: &[&str], findings: &mut Findings) {
    let Element { name, line, .. } = element;
    let words = lists.iter().flat_map(|list| list.split_whitespace());
    let known = words.filter_map(|word| word.split_once(':'));
    for required in known.clone().filter_map(|(key, _)| key.strip_prefix('!')) {
        if element.attribute(required).is_none() {
            findings.fail_at(*line, format_args!("<{name}> lacks {required}"));
        }
    }
    for (key, value) in &element.attributes {
        let mut known = known.clone();
        match known.find(|(known, _)| known.trim_start_matches('!') == key) {
            Some((_, kind)) => {
                if let Some(expected) = unmet_expectation(kind, value) {
                    findings.fail_at(*line, format_args!("{key}={value:?} is not {expected}"));
                }
            }
            None if is_location(key) => {}
            None => findings.fail_at(*line, format_args!("<{name}> has no attribute {key}")),
        }
    }
}

fn check_text(element: &Element, children: &str, findings: &mut Findings) {
    let Element { name, line, .. } = element;
    match element.text.as_deref().map(|text| text.trim_matches(SPACE)) {
        Some("") if children.is_empty() => findings.fail_at(
            *line,
            format_args!("<{name}> must be empty, without even a space: write <{name} .../>"),
        ),
        None | Some("") => {}
        Some(text) => {
            let start: String = text.chars().take(40).collect();
            findings.fail_at(
                *line,
                format_args!("<{name}> may not hold the text {start:?}"),
            );
        }
    }
}

fn check_children(element: &Element, pattern: &str, findings: &mut Findings) {
    let parent = &element.name;
    let slots: Vec<_> = pattern.split_whitespace().collect();
    let choices = |slot: &str| slot.trim_end_matches(['?', '+', '*']).to_owned();
    let mut counts = vec![0; slots.len()];
    let mut furthest = 0;
    for child @ Element { name, line, .. } in &element.children {
        let admits = |slot: &&str| {
            choices(slot)
                .split('|')
                .any(|choice| choice == name || choice == "ANY")
        };
        let Some(slot) = slots.iter().position(admits) else {
            findings.fail_at(*line, format_args!("<{name}> may not stand in <{parent}>"));
            continue;
        };
        counts[slot] += 1;
        if slot < furthest {
            let later = choices(slots[furthest]);
            findings.fail_at(*line, format_args!("<{name}> must come before <{later}>"));
        } else if counts[slot] > 1 && !slots[slot].ends_with(['+', '*']) {
            findings.fail_at(
                *line,
                format_args!("<{name}> is one too many in <{parent}>"),
            );
        }
        furthest = furthest.max(slot);
        match pattern {
            "ANY?" => check_free_element(child, findings),
            _ => check_element(parent, child, findings),
        }
    }
    for (slot, count) in slots.iter().zip(counts) {
        if count == 0 && !slot.ends_with(['?', '*']) {
            let wanted = choices(slot).replace('|', "> or <");
            findings.fail_at(element.line, format_args!("<{parent}> lacks <{wanted}>"));
        }
    }
}
