//! What precedes a document's root: the encoding, the XML declaration, whose values roxmltree does
//! not look at, and the DOCTYPE.

use encoding_rs::{Encoding, UTF_8};

use super::error::XmlError;

/// XML's white space, which is less than Unicode's.
pub const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

pub struct Declaration<'a> {
    pub encoding: Option<&'a str>,
    length: usize,
}

impl<'a> Declaration<'a> {
    /// The declaration at the very start of `text`, if there is one (XML 1.0, section 2.8).
    pub fn parse(text: &'a str) -> Result<Option<Self>, XmlError> {
        let opened = text.strip_prefix("<?xml");
        let Some(mut rest) = opened.filter(|rest| rest.starts_with(SPACE)) else {
            return Ok(None);
        };
        let [version, encoding, standalone] =
            ["version", "encoding", "standalone"].map(|key| take_value(&mut rest, key));
        let minor = version.and_then(|version| version.strip_prefix("1."));
        let is_valid = minor.is_some_and(is_digits)
            && encoding.is_none_or(is_encoding_name)
            && matches!(standalone, None | Some("yes" | "no"));
        match rest.trim_start_matches(SPACE).strip_prefix("?>") {
            Some(body) if is_valid => Ok(Some(Self {
                encoding,
                length: text.len() - body.len(),
            })),
            _ => Err(XmlError::Declaration),
        }
    }
}

/// The document's text, with blanks in place of its declaration so that positions stay as they are.
///
/// Follows a byte-order mark, or else the declaration: older exporters write ISO-8859-1.
pub fn body(bytes: &[u8]) -> Result<String, XmlError> {
    let head = bytes.split_inclusive(|&byte| byte == b'>').next();
    let head = String::from_utf8_lossy(head.unwrap_or_default());
    let encoding = match Declaration::parse(&head)?.and_then(|it| it.encoding) {
        Some(label) => Encoding::for_label(label.as_bytes())
            .ok_or_else(|| XmlError::UnknownEncoding(label.to_owned()))?,
        None => UTF_8,
    };
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    let mut text = match encoding.output_encoding().decode(bytes) {
        (text, _, false) => text.into_owned(),
        (_, encoding, true) => return Err(XmlError::Undecodable(encoding.name())),
    };
    if text.starts_with('\u{feff}') {
        return Err(XmlError::LateDeclaration { line: 1 });
    }
    if let Some(Declaration { length, .. }) = Declaration::parse(&text)? {
        let blanks = text[..length].replace(|character| character != '\n', " ");
        text.replace_range(..length, &blanks);
    }
    Ok(text)
}

/// Whether the DOCTYPE only names the root. A DTD can change what the document says, and its
/// entities can make it far larger than its file.
pub fn has_plain_document_type(text: &str) -> bool {
    let is_plain = |rest: &str| {
        let inside = rest.split('>').next().unwrap_or_default();
        !inside.contains(['[', '"', '\''])
    };
    text.split("<!DOCTYPE").skip(1).all(is_plain)
}

/// Reads ` key="value"`, and leaves `text` as it is if something else comes next.
fn take_value<'a>(text: &mut &'a str, key: &str) -> Option<&'a str> {
    let rest = text.strip_prefix(SPACE)?.trim_start_matches(SPACE);
    let rest = rest.strip_prefix(key)?.trim_start_matches(SPACE);
    let rest = rest.strip_prefix('=')?.trim_start_matches(SPACE);
    let quote = rest.chars().next().filter(|it| matches!(it, '"' | '\''))?;
    let (value, rest) = rest[1..].split_once(quote)?;
    *text = rest;
    Some(value)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_encoding_name(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    text.starts_with(|first: char| first.is_ascii_alphabetic()) && text.bytes().all(is_allowed)
}
