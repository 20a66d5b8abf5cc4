//! Pages, tables and paragraphs as HTML. Text is escaped.

use std::borrow::Cow;

const STYLE: &str = include_str!("style.css");

/// One HTML file with no scripts and no outside resources.
pub struct Page<'a> {
    pub class: &'a str,
    pub title: &'a str,
    pub subtitle: &'a str,
    /// What saf did, as the first word of the footer.
    pub made: &'static str,
    pub footer: &'static str,
}

impl Page<'_> {
    pub fn around(&self, markup: &str) -> String {
        let Self {
            class,
            made,
            footer,
            ..
        } = self;
        let (title, subtitle) = (escape(self.title), escape(self.subtitle));
        let version = env!("CARGO_PKG_VERSION");
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<header class="{class}"><h1>{title}</h1><p>{subtitle}</p></header>
{markup}<footer>{made} by saf {version}. {footer}</footer>
</body>
</html>
"#
        )
    }
}

pub fn table(class: &str, headings: &[&str], rows: impl IntoIterator<Item = String>) -> String {
    let head = match headings {
        [] => String::new(),
        _ => format!("<tr>{}</tr>\n", cells("th", headings)),
    };
    format!(
        "<table class=\"{class}\">\n{head}{}</table>\n",
        rows.into_iter().collect::<String>()
    )
}

/// Cells of plain text, and then `markup`.
pub fn row(texts: &[impl AsRef<str>], markup: &str) -> String {
    format!("<tr>{}{markup}</tr>\n", cells("td", texts))
}

pub fn cells(tag: &str, texts: &[impl AsRef<str>]) -> String {
    texts
        .iter()
        .map(|text| format!("<{tag}>{}</{tag}>", escape(text.as_ref())))
        .collect()
}

pub fn verdict(passed: bool) -> String {
    let (class, word) = if passed {
        ("passed", "ok")
    } else {
        ("failed", "failed")
    };
    format!("<td class=\"{class}\">{word}</td>")
}

pub fn paragraph(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\">{}</p>\n", escape(text))
}

pub fn escape(text: &str) -> Cow<'_, str> {
    quick_xml::escape::escape(text)
}
