//! XML as a tree of elements and attributes, which is all that a model description holds.

use roxmltree::{Attribute, Document, Error, Node, ParsingOptions};

use super::error::XmlError;
use super::{names, prolog};

pub const XSI_TYPE: &str = "{http://www.w3.org/2001/XMLSchema-instance}type";
const MAX_DEPTH: usize = 100;

/// The name of an element or attribute in a namespace is `{uri}name`.
#[derive(Clone, Debug)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// All that stands beside the children.
    pub text: Option<String>,
    pub line: usize,
}

impl Element {
    /// Reads a document and returns its root.
    pub fn parse(bytes: &[u8]) -> Result<Self, XmlError> {
        let text = prolog::body(bytes)?;
        let options = ParsingOptions {
            allow_dtd: prolog::has_plain_document_type(&text),
            ..ParsingOptions::default()
        };
        let document = Document::parse_with_options(&text, options);
        let document = document.map_err(|error| refusal(error, &text))?;
        if let Some(malformed) = names::first_misnamed(&document) {
            let line = Lines::new(&text).at(malformed.range().start);
            return Err(XmlError::Name { line });
        }
        Self::new(document.root_element(), 1, &mut Lines::new(&text))
    }

    fn new(node: Node, depth: usize, lines: &mut Lines) -> Result<Self, XmlError> {
        let line = lines.at(node.range().start);
        if depth > MAX_DEPTH {
            let limit = MAX_DEPTH;
            return Err(XmlError::TooDeep { line, limit });
        }
        names::check(node, line)?;
        let attributes = node.attributes();
        let children = node.children().filter(Node::is_element);
        let texts = node.children().filter(Node::is_text);
        let mut texts = texts.filter_map(|text| text.text()).peekable();
        Ok(Self {
            name: expanded(node.tag_name().namespace(), node.tag_name().name()),
            attributes: attributes
                .map(|it| (expanded(it.namespace(), it.name()), value_of(it, node)))
                .collect(),
            children: children
                .map(|child| Self::new(child, depth + 1, lines))
                .collect::<Result<_, _>>()?,
            text: texts.peek().is_some().then(|| texts.collect()),
            line,
        })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.as_str())
    }

    /// An `xs:boolean` attribute; false when absent.
    pub fn flag(&self, name: &str) -> bool {
        matches!(self.attribute(name).map(str::trim), Some("true" | "1"))
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.attribute(name)?.trim().parse().ok()
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.attribute(name)?.trim().parse().ok()
    }

    /// The children of the child `list`, if there is one.
    pub fn items(&self, list: &str) -> &[Element] {
        self.child(list).map_or(&[], |list| &list.children)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }
}

/// Line numbers of positions that are asked for in rising order.
struct Lines<'a> {
    text: &'a str,
    position: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            line: 1,
        }
    }

    fn at(&mut self, position: usize) -> usize {
        self.line += self.text[self.position..position].matches('\n').count();
        self.position = position;
        self.line
    }
}

fn refusal(source: Error, text: &str) -> XmlError {
    let line = match source {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.lines().count(),
        _ => source.pos().row as usize,
    };
    match source {
        Error::DtdDetected => XmlError::DocumentType,
        Error::UnexpectedDeclaration(_) => XmlError::LateDeclaration { line },
        source => XmlError::Syntax { line, source },
    }
}

fn expanded(namespace: Option<&str>, name: &str) -> String {
    match namespace {
        None | Some("") => name.to_owned(),
        Some(uri) => format!("{{{uri}}}{name}"),
    }
}

/// The value of `xsi:type` is itself a name, whose prefix means something only here.
fn value_of(attribute: Attribute, element: Node) -> String {
    let value = attribute.value();
    if attribute.namespace().is_some()
        && expanded(attribute.namespace(), attribute.name()) == XSI_TYPE
        && let Some((prefix, name)) = value.split_once(':')
        && let Some(uri) = element.lookup_namespace_uri(Some(prefix))
    {
        return expanded(Some(uri), name);
    }
    value.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_gives_its_elements_with_their_lines() {
        let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?>\n<a>\n<b u='\xb5&amp;'/></a>";
        let root = Element::parse(latin).unwrap();
        let child = root.child("b").unwrap();
        assert_eq!((child.attribute("u"), child.line), (Some("µ&"), 3));
    }

    #[test]
    fn a_byte_order_mark_decides_the_encoding() {
        let text = "\u{feff}<?xml\nversion='1.0' encoding='UTF-16'?><a b='µ'/>";
        let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let root = Element::parse(&bytes).unwrap();
        assert_eq!((root.attribute("b"), root.line), (Some("µ"), 2));
    }

    #[test]
    fn malformed_documents_are_refused() {
        let deep = "<a>".repeat(100_000) + &"</a>".repeat(100_000);
        for text in [
            "",
            "<a>",
            "<a></b>",
            "<a/><a/>",
            "<a/>b",
            "<a b=1/>",
            "<a b='<'/>",
            "<:a/>",
            "<a xmlns:b=''/>",
            "<a b='=>' xmlns:xmlns='c'/>",
            "<a xmlns:b='c d'/>",
            "<?a:b?><a/>",
            "\n<?xml version='1.0'?><a/>",
            "<?xml version='one'?><a/>",
            "<?xml version='1.0' encoding='UTF-9'?><a/>",
            "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>",
            &deep,
        ] {
            assert!(Element::parse(text.as_bytes()).is_err(), "{text}");
        }
    }
}
