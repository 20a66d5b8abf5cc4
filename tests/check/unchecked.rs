//! FMUs that may be valid, but cannot be checked here.

use std::fs;

use crate::seeding::{DESCRIPTION, Sandbox, Specimen, library_path};

const FMI_1: &[u8] = br#"<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="1.0" modelName="m" modelIdentifier="m" guid="g"
  numberOfContinuousStates="0" numberOfEventIndicators="0"/>"#;
const FMI_3: &[u8] = br#"<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="m" instantiationToken="t">
  <CoSimulation modelIdentifier="specimen"/>
  <ModelVariables><Float64 name="time" valueReference="0" causality="independent"/></ModelVariables>
  <ModelStructure/>
</fmiModelDescription>"#;

fn holding_only(path: &str) -> Specimen {
    Specimen::sound().without(&library_path()).with(path, b"x")
}

#[test]
fn another_version_of_the_standard() {
    for (description, words) in [(FMI_1, "an FMI 1.0 FMU"), (FMI_3, "an FMI 3.0 FMU")] {
        let specimen = Specimen::sound().with(DESCRIPTION, description);
        specimen.check(&[]).assert_unchecked("xml", words);
        specimen.check(&["--no-run"]).assert_unchecked("xml", words);
    }
}

#[test]
fn an_fmu_without_a_library_for_this_host_passes_only_without_running() {
    for (path, words) in [
        ("binaries/win32/Specimen.DLL", "are for win32 (--no-run"),
        ("sources/all.c", "holds only sources (--no-run"),
    ] {
        let specimen = holding_only(path);
        specimen.check(&[]).assert_unchecked("binary", words);
        specimen.check(&["--no-run"]).assert_passes();
    }
}

#[test]
fn an_fmu_whose_tool_is_absent() {
    let specimen = Specimen::committing("refuses to start").lacking("ModelExchange");
    let specimen = specimen.edited("canInterpolate", r#"needsExecutionTool="1" canInterpolate"#);
    specimen
        .check(&[])
        .assert_unchecked("run", "needs its own tool");
}

/// Its 100 steps take 3 s, and a run may take 1 s.
#[test]
fn a_run_that_time_cuts_short() {
    let specimen = Specimen::committing("slow").lacking("ModelExchange");
    let report = specimen.check(&["--timeout", "3"]);
    report.assert_unchecked("run", "of its 100 steps");
    assert_eq!(report.check("reset")["status"], "passed");
}

#[test]
fn a_fault_in_the_files_still_fails() {
    let specimen = holding_only("sources/all.c").edited("stepSize", "stepsize");
    specimen.check(&[]).assert_fails("schema", "stepsize");
}

#[test]
fn text_and_junit_give_the_reason_and_no_pass() {
    let sandbox = Sandbox::holding(&Specimen::sound().bytes());
    let newer = Specimen::sound().with(DESCRIPTION, FMI_3);
    fs::write(sandbox.path("newer.fmu"), newer.bytes()).unwrap();
    let output = sandbox.check(&["specimen.fmu", "newer.fmu", "--junit", "check.xml"]);
    assert_eq!(output.status.code(), Some(1));

    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("newer.fmu: NOT CHECKED: it is an FMI 3.0 FMU"));
    assert!(text.ends_with("1 of 2 FMUs passed, and 1 could not be checked\n"));
    assert!(!text.contains("FAILED"));
    let xml = fs::read_to_string(sandbox.path("check.xml")).unwrap();
    assert!(xml.contains(r#"failures="0" errors="1""#), "{xml}");
    assert!(xml.contains(r#"<error message="not checked: it is an FMI 3.0 FMU"#));
}
