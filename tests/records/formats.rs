//! Formats that are not read, code pages, and a record that the memory cannot hold.

use encoding_rs::{BIG5, EUC_KR, GBK, IBM866, SHIFT_JIS, WINDOWS_1251};

use crate::folder::{Folder, assert_chose, unused};
use crate::synthetic::{Load, csv};

#[test]
fn a_known_format_is_named_with_the_way_to_export_it() {
    let spice =
        "Title: bridge\nPlotname: Transient Analysis\nNo. Variables: 2\nValues:\n0 0\n1 1\n";
    let wide: Vec<_> = spice.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, bytes, format) in [
        (
            "r.bin",
            &b"\x40\x14\x11\x4a\x9f\xe4\xcf\x11\x99\x00PQDIF\x00"[..],
            "PQDIF",
        ),
        ("r.raw", spice.as_bytes(), "SPICE"),
        ("r.raw", &wide, "SPICE"),
        (
            "r.dat",
            b"MATLAB 5.0 MAT-file, Platform: GLNXA64",
            "MAT file",
        ),
        (
            "r_res.mat",
            b"3\0\0\0\x04\0\0\0\x0b\0\0\0\0\0\0\0\x07\0\0\0Aclass",
            "MAT file",
        ),
        (
            "r.xls",
            b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
            "damaged or truncated",
        ),
    ] {
        let folder = Folder::with(name, bytes);
        folder.refuses(&format!("analyze {name}"), format);
        folder.refuses(
            &format!("size {name}"),
            if format == "SPICE" { "wrdata" } else { "CSV" },
        );
    }
}

#[test]
fn code_pages_are_detected_or_named() {
    let samples = Load::typical().samples(6400.0, 300);
    for (encoding, name) in [
        (WINDOWS_1251, "Температура трансформатора"),
        (IBM866, "Температура трансформатора"),
        (GBK, "主变压器高压侧温度"),
        (BIG5, "主變壓器高壓側溫度"),
        (SHIFT_JIS, "変圧器の温度センサー"),
        (EUC_KR, "변압기 온도 센서"),
    ] {
        let rows = samples.iter().map(|it| [it[0], it[4], 20.0]);
        let folder = Folder::with(
            "r.csv",
            encoding.encode(&csv(&format!("t,Ia,{name}"), rows)).0,
        );
        let detected = folder.passes("analyze r.csv");
        assert_eq!(unused(&detected), [name]);
        assert_chose(&detected, encoding.name());
        assert_eq!(
            unused(&folder.passes(&format!("analyze r.csv --encoding {}", encoding.name()))),
            [name]
        );
        assert_ne!(
            unused(&folder.passes("analyze r.csv --encoding windows-1250")),
            [name]
        );
        folder.refuses("analyze r.csv --encoding klingon", "no known encoding");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_gives_a_message() {
    // Each row of this log takes more than a kilobyte of memory.
    let folder = Folder::with(
        "log.csv",
        format!("I H1 [A],I H50 [A]\n{}", "100,1\n".repeat(500_000)),
    );
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -v 200000 && exec \"$0\" analyze log.csv",
        env!("CARGO_BIN_EXE_saf"),
    ]);
    let output = shell.current_dir(folder.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(output.stderr.starts_with(b"error: out of memory"));
}
