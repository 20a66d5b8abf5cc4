//! Pages, tables and paragraphs as HTML. `maud` escapes all text.

use maud::{DOCTYPE, Markup, PreEscaped, Render, html};

/// Closed as in XML, so that an XML parser reads the page too.
const META: &str = r#"<meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>"#;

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
    pub fn around(&self, body: Markup) -> String {
        let page = html! {
            (DOCTYPE) "\n"
            html lang="en" {
                head {
                    (PreEscaped(META))
                    title { (self.title) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header class=(self.class) { h1 { (self.title) } p { (self.subtitle) } }
                    (body)
                    footer { (self.made) " by saf " (env!("CARGO_PKG_VERSION")) ". " (self.footer) }
                }
            }
        };
        page.into_string() + "\n"
    }
}

pub fn table(class: &str, headings: &[&str], rows: impl IntoIterator<Item = Markup>) -> Markup {
    html! {
        table class=(class) {
            @if !headings.is_empty() { tr { @for heading in headings { th { (heading) } } } }
            @for row in rows { "\n" (row) }
        }
    }
}

/// A row that is marked with its verdict, if it has one.
pub fn row(texts: &[impl Render], passed: Option<bool>) -> Markup {
    html! { tr { (cells(texts, passed)) } }
}

pub fn cells(texts: &[impl Render], passed: Option<bool>) -> Markup {
    html! {
        @for text in texts { td { (text) } }
        @match passed {
            Some(true) => td.passed { "ok" },
            Some(false) => td.failed { "failed" },
            None => {},
        }
    }
}
