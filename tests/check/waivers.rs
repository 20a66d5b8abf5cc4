//! Waivers, and `--strict`.

use std::fs;

use crate::seeding::{Report, Sandbox, Specimen};

const FILE: &str = r#"version = 1

[[waiver]]
fmu = "specimen.fmu"
check = "output-derivatives"
reason = "Ticket <7> & Müller's \u001b[2J exporter"
"#;

/// specimen.fmu fails `output-derivatives`, and sound.fmu nothing.
fn sandbox(waivers: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::holding(&Specimen::committing("refuses rates").bytes());
    fs::write(sandbox.path("sound.fmu"), Specimen::sound().bytes()).unwrap();
    fs::write(sandbox.path("w.toml"), waivers).unwrap();
    sandbox
}

/// The exit status, and all that is printed.
fn run(sandbox: &Sandbox, arguments: &str) -> (i32, String) {
    let output = sandbox.check(&Vec::from_iter(arguments.split(' ')));
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn a_waived_failure_passes_and_still_shows() {
    let sandbox = sandbox(FILE);
    let (status, text) = run(
        &sandbox,
        "specimen.fmu --waivers w.toml --strict --junit j.xml",
    );
    assert_eq!(status, 0, "{text}");
    for words in [
        "specimen.fmu: passed, with 1 waived",
        "waived  output-derivatives",
        "gave fmi2Error",
        "Ticket <7> & Müller's",
    ] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    assert!(!text.contains('\x1b'));

    let xml = fs::read_to_string(sandbox.path("j.xml")).unwrap();
    let junit = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(junit.root_element().attribute("failures"), Some("0"));
    let case = junit
        .descendants()
        .find(|it| it.attribute("name") == Some("output-derivatives"));
    let skipped = case.unwrap().first_element_child().unwrap();
    assert!(skipped.has_tag_name("skipped"));
    assert!(skipped.text().unwrap().contains("waived: Ticket <7> &"));
}

#[test]
fn allow_waives_only_the_checks_that_it_names() {
    let specimen = Specimen::committing("crash in reset");
    assert_eq!(specimen.check(&["--allow", "reset"]).json["passed"], false);
    let report = specimen.check(&["--allow", "reset,me-reset"]);
    report.assert_passes();
    report.assert_says("reset", "failed", "last words");
    assert_eq!(report.check("reset")["waived"], "--allow was given");
    assert!(report.check("run")["waived"].is_null());
    assert_eq!(report.json["waivers"][0]["status"], "needed");
}

#[test]
fn a_waiver_holds_for_the_fmus_that_it_names() {
    for (pattern, passes) in [
        ("spec*.fmu", true),
        ("*", true),
        ("./specimen.fmu", true),
        ("men.fmu", false),
        ("other/specimen.fmu", false),
    ] {
        let sandbox = sandbox(FILE.replace("specimen.fmu", pattern));
        let (status, text) = run(&sandbox, "./specimen.fmu --waivers w.toml");
        assert_eq!(status, i32::from(!passes), "{pattern}");
        assert_eq!(text.contains("names no FMU of this run"), !passes, "{text}");
    }
}

#[test]
fn a_waiver_that_is_no_longer_needed_is_reported() {
    let sandbox = sandbox(FILE.replace("specimen.fmu", "sound.fmu"));
    let remark =
        "w.toml, line 3: the waiver of output-derivatives for sound.fmu is no longer needed";
    let (status, text) = run(&sandbox, "sound.fmu --waivers w.toml");
    assert!(status == 0 && text.contains(remark), "{text}");

    let arguments = [
        "sound.fmu",
        "--waivers",
        "w.toml",
        "--strict",
        "--json",
        "--junit",
        "j.xml",
    ];
    let output = sandbox.check(&arguments);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        Report::new(&output).json["waivers"][0]["status"],
        "unneeded"
    );
    let xml = fs::read_to_string(sandbox.path("j.xml")).unwrap();
    assert!(
        xml.contains(&format!("<failure message=\"{remark}")),
        "{xml}"
    );

    // A check that was not made says nothing, and one FMU that needs a waiver is enough.
    for arguments in [
        "sound.fmu --waivers w.toml --no-run",
        "sound.fmu specimen.fmu --allow output-derivatives",
    ] {
        let (status, text) = run(&sandbox, &format!("{arguments} --strict"));
        assert!(status == 0 && !text.contains("no longer"), "{text}");
    }
}

#[test]
fn strict_makes_a_warning_fail_unless_it_is_waived() {
    let sandbox = Sandbox::holding(&Specimen::committing("ignores slopes").bytes());
    assert_eq!(run(&sandbox, "specimen.fmu").0, 0);
    let (status, text) = run(&sandbox, "specimen.fmu --strict --junit j.xml");
    assert!(
        status == 1 && text.contains("FAILED  input-derivatives"),
        "{text}"
    );
    let xml = fs::read_to_string(sandbox.path("j.xml")).unwrap();
    assert!(xml.contains(r#"failures="1""#));
    assert_eq!(
        run(&sandbox, "specimen.fmu --strict --allow input-derivatives").0,
        0
    );
}

#[test]
fn no_waiver_passes_an_fmu_that_never_ran() {
    let specimen = Specimen::committing("refuses to start");
    specimen
        .check(&["--allow", "run,me-run"])
        .assert_fails("run", "refused");
    let report = Report::of(b"no zip", &["--allow", "archive", "--no-run"]);
    report.assert_fails("archive", "its waiver does not hold");
    // One interface may be of no use to the team.
    Specimen::committing("crash in step")
        .check(&["--allow", "run"])
        .assert_passes();
}

#[test]
fn a_file_from_windows_reads_alike() {
    let text = format!("\u{feff}{}", FILE.replace('\n', "\r\n"));
    let utf_16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), utf_16] {
        let (status, text) = run(&sandbox(bytes), "specimen.fmu --waivers w.toml");
        assert!(status == 0 && text.contains("Müller"), "{text}");
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    for (old, new, words) in [
        ("version = 1", "", "start it with the line: version = 1"),
        ("version = 1", "version = 2\nnew = 1", "install a newer saf"),
        (
            "output-derivatives",
            "output_derivatives",
            "line 3: \"output_derivatives\" is no check",
        ),
        ("reason =", "# reason =", "line 3: missing field `reason`"),
        ("reason =", "reason = ' ' #", "line 3: the reason is empty"),
        ("check =", "chek =", "line 5: unknown field `chek`"),
        ("specimen.fmu", "specimen", "names no FMU"),
    ] {
        let (status, text) = run(
            &sandbox(FILE.replace(old, new)),
            "specimen.fmu --waivers w.toml",
        );
        assert!(status == 2 && text.contains(words), "{text}");
    }
    let (status, text) = run(
        &sandbox(FILE),
        "specimen.fmu --waivers w.toml --junit ./w.toml",
    );
    assert!(status == 2 && text.contains("would overwrite"), "{text}");
}
