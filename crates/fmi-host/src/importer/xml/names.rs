//! The rules for names that roxmltree does not enforce (Namespaces in XML 1.0).

use std::collections::HashSet;

use roxmltree::{Document, NS_XML_URI, Node};

use super::error::XmlError;
use super::prolog::SPACE;
use super::uri::is_uri;

/// The first processing instruction with a malformed target, or element whose `xml:id` is no name
/// of its own.
pub fn first_misnamed<'a>(document: &'a Document) -> Option<Node<'a, 'a>> {
    let mut ids = HashSet::new();
    document
        .descendants()
        .find(|&node| match node.attribute((NS_XML_URI, "id")) {
            Some(id) => !is_identifier(id) || !ids.insert(id),
            None => node.is_pi() && !has_valid_target(node),
        })
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text
            .chars()
            .all(|it| it.is_alphabetic() || it.is_ascii_digit() || "_-.".contains(it))
}

fn has_valid_target(instruction: Node) -> bool {
    let source = &instruction.document().input_text()[instruction.range()];
    let target = instruction.pi().map_or("", |it| it.target);
    let rest = &source["<?".len() + target.len()..];
    !target.contains(':') && (rest == "?>" || rest.starts_with(SPACE))
}

pub fn check(element: Node, line: usize) -> Result<(), XmlError> {
    let source = &element.document().input_text()[element.range()];
    let last_tag = source.rsplit('<').next().unwrap_or_default();
    // roxmltree takes any name that ends so for a declaration of a namespace.
    let is_malformed = |name: &str| name.starts_with(':') || name.ends_with(":xmlns");
    if source.starts_with("<:")
        || last_tag.starts_with("/:")
        || attribute_names(source).any(is_malformed)
    {
        return Err(XmlError::Name { line });
    }
    for declared in element.namespaces() {
        let uri = declared.uri();
        if !is_uri(uri) || uri.is_empty() && declared.name().is_some() {
            let uri = uri.to_owned();
            return Err(XmlError::Namespace { line, uri });
        }
    }
    Ok(())
}

/// As they are written in the well-formed tag at the start of `source`.
fn attribute_names(mut source: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (before, rest) = source.split_at(source.find(['=', '>'])?);
        let value = rest.strip_prefix('=')?.trim_start_matches(SPACE);
        let (quote, value) = value.split_at_checked(1)?;
        source = value.split_once(quote)?.1;
        before.trim_end_matches(SPACE).rsplit(SPACE).next()
    })
}
