//! JUnit XML, as CI servers read it.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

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
    /// It could not be run, which must not look like a pass.
    Error(String),
    Skipped(String),
}

pub fn render(suites: &[Suite]) -> String {
    let mut report = Report::unnamed();
    for Suite { name, cases } in suites {
        let mut suite = TestSuite::new(printable(name));
        suite.add_test_cases(cases.iter().map(|case| test_case(name, case)));
        report.add_test_suite(suite);
    }
    report.to_string().expect("writing to memory does not fail")
}

fn test_case(suite: &str, case: &Case) -> TestCase {
    let (mut status, why) = match &case.outcome {
        Outcome::Passed => (TestCaseStatus::success(), ""),
        Outcome::Failed(why) => (TestCaseStatus::non_success(NonSuccessKind::Failure), &**why),
        Outcome::Error(why) => (TestCaseStatus::non_success(NonSuccessKind::Error), &**why),
        Outcome::Skipped(why) => (TestCaseStatus::skipped(), &**why),
    };
    // An attribute loses its line breaks, so the element's text has the lines.
    status.set_message(printable(why).replace('\n', "; "));
    status.set_description(printable(why));
    let mut test = TestCase::new(printable(&case.name), status);
    test.set_classname(printable(suite));
    if !case.output.is_empty() {
        test.set_system_out(printable(&case.output));
    }
    test
}

/// XML cannot hold most control characters. quick-junit drops some of them with the text that
/// follows, and lets U+FFFE and U+FFFF through.
fn printable(text: &str) -> String {
    let is_illegal = |character: char| {
        matches!(character, '\u{fffe}' | '\u{ffff}') || character.is_control() && character != '\n'
    };
    text.replace('\t', " ").replace(is_illegal, "\u{fffd}")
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
            Outcome::Failed("1 & 2\n\u{1b}[2J\u{ffff}".into()),
            Outcome::Skipped("off".into()),
        ];
        let xml = render(&[Suite {
            name: "suite".into(),
            cases: outcomes.map(case).into(),
        }]);
        let document = roxmltree::Document::parse(&xml).unwrap();
        let find = |name| {
            document
                .descendants()
                .find(|it| it.has_tag_name(name))
                .unwrap()
        };
        let counts = ["tests", "failures", "errors", "skipped"]
            .map(|key| find("testsuites").attribute(key).unwrap());
        assert_eq!(counts, ["3", "1", "0", "1"]);
        assert_eq!(find("testcase").attribute("name"), Some("a\"<b>"));
        assert_eq!(find("testcase").attribute("classname"), Some("suite"));
        assert_eq!(find("failure").text(), Some("1 & 2\n\u{fffd}[2J\u{fffd}"));
        assert_eq!(find("skipped").attribute("message"), Some("off"));
    }
}
