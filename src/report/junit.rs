//! JUnit XML, as CI servers read it.

pub struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub name: String,
    pub outcome: Outcome,
    /// Shown beside the case, whatever its outcome.
    pub output: String,
}

pub enum Outcome {
    Passed,
    Failed(String),
    Skipped(String),
}

pub fn render(suites: &[Suite]) -> String {
    let all = suites.iter().flat_map(|suite| &suite.cases);
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites {}>\n", counts(all));
    for Suite { name, cases } in suites {
        let suite = escape(name);
        xml += &format!("  <testsuite name=\"{suite}\" {}>\n", counts(cases));
        for case in cases {
            let name = escape(&case.name);
            xml += &format!("    <testcase classname=\"{suite}\" name=\"{name}\">");
            xml += &match &case.outcome {
                Outcome::Passed => String::new(),
                Outcome::Failed(why) => {
                    format!("<failure message=\"{0}\">{0}</failure>", escape(why))
                }
                Outcome::Skipped(why) => format!("<skipped message=\"{}\"/>", escape(why)),
            };
            if !case.output.is_empty() {
                xml += &format!("<system-out>{}</system-out>", escape(&case.output));
            }
            xml += "</testcase>\n";
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn counts<'a>(cases: impl IntoIterator<Item = &'a Case>) -> String {
    let (mut tests, mut failures, mut skipped) = (0, 0, 0);
    for case in cases {
        tests += 1;
        match case.outcome {
            Outcome::Passed => {}
            Outcome::Failed(_) => failures += 1,
            Outcome::Skipped(_) => skipped += 1,
        }
    }
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\"")
}

/// XML cannot hold most control characters at all, and an attribute loses its line breaks.
fn escape(text: &str) -> String {
    let is_illegal = |character: char| {
        matches!(character, '\u{fffe}' | '\u{ffff}')
            || character.is_control() && !matches!(character, '\n' | '\t')
    };
    quick_xml::escape::escape(text.replace(is_illegal, "\u{fffd}")).replace('\n', "&#10;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cases_are_counted_and_their_text_stays_text() {
        let case = |outcome| Case {
            name: "a\"<b>".into(),
            outcome,
            output: String::new(),
        };
        let outcomes = [
            Outcome::Passed,
            Outcome::Failed("1 & 2\n\u{1b}".into()),
            Outcome::Skipped("off".into()),
        ];
        let xml = render(&[Suite {
            name: "suite".into(),
            cases: outcomes.map(case).into(),
        }]);
        assert!(xml.contains(r#"<testsuites tests="3" failures="1" errors="0" skipped="1">"#));
        assert!(xml.contains(r#"name="a&quot;&lt;b&gt;""#));
        assert!(xml.contains("<failure message=\"1 &amp; 2&#10;\u{fffd}\">"));
    }
}
