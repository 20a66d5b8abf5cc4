//! `saf check` names each seeded fault, and passes sound FMUs.

mod archive;
mod behaviour;
mod causes;
mod coupling;
mod description;
mod model_exchange;
mod reference;
mod seeding;
// Only so that the lints and the formatter see it.
#[cfg(clippy)]
mod specimen;
#[path = "../support/mod.rs"]
mod support;
mod unchecked;
mod waivers;

use std::fs;

use seeding::{Report, Sandbox, Specimen};

#[test]
fn our_fmus_pass_without_a_warning() {
    let files = fs::read_dir(support::fmu_folder()).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "fmu"));
    assert_eq!(paths.len(), 9);
    let mut runs_of_model_exchange = 0;
    for path in paths {
        println!("{}", path.display());
        let report = Report::of(&fs::read(path).unwrap(), &["--strict"]);
        report.assert_passes();
        assert_eq!(report.checks_with("warning"), [""; 0]);
        assert!(report.checks_with("passed").contains(&"serialization"));
        runs_of_model_exchange += usize::from(report.checks_with("passed").contains(&"me-run"));
    }
    assert_eq!(runs_of_model_exchange, 5);
}

#[test]
fn the_sound_specimen_passes_every_check() {
    let report = Specimen::sound().check(&["--strict"]);
    report.assert_passes();
    assert_eq!(report.checks_with("skipped"), ["reference", "me-reference"]);
    assert_eq!(report.checks_with("passed").len(), 54);
}

#[test]
fn text_and_junit_give_each_fmus_verdict() {
    let sandbox = Sandbox::holding(&Specimen::sound().bytes());
    let faulty = Specimen::committing("refuses rates").bytes();
    fs::write(sandbox.path("a&b.fmu"), faulty).unwrap();
    let output = sandbox.check(&["a&b.fmu", "specimen.fmu", "--junit", "out/check.xml"]);
    assert_eq!(output.status.code(), Some(1));

    let text = String::from_utf8(output.stdout).unwrap();
    for line in [
        "a&b.fmu: FAILED",
        "FAILED  output-derivatives",
        "specimen.fmu: passed",
        "1 of 2",
    ] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
    let xml = fs::read_to_string(sandbox.path("out/check.xml")).unwrap();
    assert!(xml.contains(
        r#"<testsuite name="a&amp;b.fmu" tests="56" skipped="2" errors="0" failures="1""#
    ));
    assert!(xml.contains("refused &lt;&amp;&gt;"));
    assert!(!text.contains('\x1b') && !xml.contains('\x1b'));
}

#[test]
fn bad_arguments_exit_with_2() {
    let sandbox = Sandbox::holding(b"");
    for (arguments, words) in [
        (&[][..], "FMU"),
        (&["absent.fmu"], "absent.fmu is not a file"),
        (&["specimen.fmu", "--timeout", "0"], "above 0"),
        (&["specimen.fmu", "--step", "nan"], "above 0"),
        (
            &["specimen.fmu", "--allow", "run,me_state"],
            "the nearest is \"me-state\"",
        ),
        (&["specimen.fmu", "--input", "in.csv"], "--reference"),
        (&["specimen.fmu", "--reference", "absent.csv"], "absent.csv"),
        (
            &["specimen.fmu", "specimen.fmu", "--reference", "y.csv"],
            "one FMU",
        ),
        (
            &["specimen.fmu", "--reference", "y.csv", "--tolerance", "5"],
            "0.01 for 1 %",
        ),
        (&["--junit", "other.fmu", "specimen.fmu"], "would overwrite"),
    ] {
        let output = sandbox.check(arguments);
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(words));
    }
}
