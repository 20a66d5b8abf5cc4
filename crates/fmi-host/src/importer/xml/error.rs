//! Why a document is refused.

#[derive(Debug, thiserror::Error)]
pub enum XmlError {
    #[error("the encoding {0:?} is unknown")]
    UnknownEncoding(String),
    #[error("the text is not valid {0}")]
    Undecodable(&'static str),
    #[error(
        "line 1: not well-formed XML: the declaration should read \
         <?xml version=\"1.0\" encoding=\"UTF-8\"?>"
    )]
    Declaration,
    #[error("line {line}: not well-formed XML: nothing may stand before the XML declaration")]
    LateDeclaration { line: usize },
    #[error("line {line}: not well-formed XML: {source}")]
    Syntax {
        line: usize,
        source: roxmltree::Error,
    },
    #[error("line {line}: not well-formed XML: a name is malformed, or an xml:id is repeated")]
    Name { line: usize },
    #[error("line {line}: not well-formed XML: the namespace {uri:?} is no URI")]
    Namespace { line: usize, uri: String },
    #[error("a DOCTYPE that defines or refers to a DTD is not read, and FMI needs none: remove it")]
    DocumentType,
    #[error("line {line}: nested deeper than {limit}")]
    TooDeep { line: usize, limit: usize },
}
