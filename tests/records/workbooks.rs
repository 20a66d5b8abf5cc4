//! Workbooks: finding the sheet, cells that are not plain numbers, and the limits.

use crate::books::{Sheet, ods, ods_of, xls, xlsx, zipped};
use crate::folder::{Folder, assert_chose, assert_near, assert_warns};

const DRIVE: &str = "order,peak,phase\n1,100,0\n5,30,0";
const BRIDGE: &str = "\n\n,order,peak,phase,,THD,20\n,1,100,0\n,5,20,0";

fn each(sheets: &[Sheet]) -> [Folder; 3] {
    [xlsx, xls, ods].map(|write| Folder::with("book", write(sheets)))
}

#[test]
fn the_sheet_is_found_or_the_sheets_are_listed() {
    for folder in each(&[
        ("Cover", "Site 4"),
        ("Drive", DRIVE),
        ("Costs", "a,b\n1,2\n3,4"),
    ]) {
        let analysis = folder.passes("analyze book");
        assert_near(&analysis["thd_percent"][0], 30.0, 1e-9);
        assert_chose(&analysis, r#"Sheet: \"Drive\""#);
        assert_warns(&analysis, "Costs");
    }
    for folder in each(&[("Cover", "Site 4"), ("Drive", DRIVE), ("Bridge", BRIDGE)]) {
        folder.refuses("analyze book", r#"2 "Drive", 3 "Bridge" with --sheet"#);
        for sheet in ["bridge", "3"] {
            let analysis = folder.passes(&format!("analyze book --sheet {sheet}"));
            assert_near(&analysis["thd_percent"][0], 20.0, 1e-9);
        }
        folder.refuses("analyze book --sheet Fan", r#"1 "Cover""#);
    }
    for folder in each(&[("Drive", &format!("{DRIVE}\n7,x,0\n11,1,0"))]) {
        folder.refuses("analyze book", r#"sheet "Drive": line 4"#);
    }
    Folder::with("t.csv", DRIVE).refuses("analyze t.csv --sheet 1", "for workbooks");
}

#[test]
fn cells_mean_what_the_sheet_shows() {
    for folder in each(&[("Percent", "order,share,phase\n5,30%,0\n7,40%,0")]) {
        assert_near(&folder.passes("analyze book")["thd_percent"][0], 50.0, 1e-9);
    }
    for folder in each(&[("Decimals", "order,peak\n1,1.125\n5,0.5")]) {
        let analysis = folder.passes("analyze book --decimal comma");
        assert_near(&analysis["harmonics"][0]["amplitude"][0], 1.125, 1e-9);
    }
}

#[test]
fn a_log_in_percent_takes_its_current_from_the_sheet_of_rms_values() {
    let trend = "Meter,8335\n\nTime,A1 RMS,A2 RMS,A3 RMS\n,A,A,A\n@45292.25,9,9,9\n@45292.5,50,50,50\n@45292.75,20,20,20";
    let orders = "Time,A1h5,A2h5,A3h5,A1h7,A2h7,A3h7\n,% f,% f,% f,% f,% f,% f\n@45292.5,75,75,75,0,0,0\n@45292.75,99,99,99,0,0,0";
    for folder in each(&[("Trend", trend), ("Ah Harmonic %", orders)]) {
        let analysis = folder.passes("analyze book");
        assert_near(&analysis["fundamental_rms_a"][0], 40.0, 1e-4);
        assert_eq!(
            analysis["log"]["worst_interval"]["time"],
            "2024-01-01 12:00:00"
        );
    }
}

/// The archive with another unpacked size stated for its first part.
fn stating(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    let entry = archive
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    archive[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn what_unpacks_past_the_limit_or_is_damaged_is_refused() {
    let refused = |bytes: &[u8], cause| Folder::with("book", bytes).refuses("analyze book", cause);
    let book = xlsx(&[("Drive", DRIVE)]);
    refused(&stating(book.clone(), 513 << 20), "limit of 512 MiB");
    refused(&stating(book.clone(), 10), "damaged");
    refused(&book[..book.len() / 2], "truncated");
    let old = xls(&[("Drive", DRIVE)]);
    refused(&old[..old.len() / 2], "truncated");
    let corner = format!("1{}{}1", "\n".repeat(60_000), ",".repeat(250));
    refused(&xls(&[("Far", &corner)]), "limit of 10000000 cells");
    refused(&zipped(&[("r.csv".into(), DRIVE.into())]), "unpack it");

    let cell = r#"<table:table-cell table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>"#;
    let rows =
        format!(r#"<table:table-row table:number-rows-repeated="9000">{cell}</table:table-row>"#);
    refused(
        &ods_of(&format!(
            r#"<table:table table:name="A">{rows}</table:table>"#
        )),
        "limit of 10000000 cells",
    );
}

#[test]
fn a_total_or_a_gap_in_the_first_row_changes_nothing_else() {
    let log = "Date,Time,I H1,I H5,I H7\n@45292,10:00,50,n/a,5%\n@45292,10:10,80,30%,40%\nTotal,,130,30%,45%";
    for folder in each(&[("Log", log)]) {
        let analysis = folder.passes("analyze book");
        assert_near(&analysis["fundamental_rms_a"][0], 80.0, 1e-4);
        assert_near(&analysis["thd_percent"][0], 50.0, 1e-4);
        assert_near(&analysis["log"]["interval_s"], 600.0, 0.0);
        assert_warns(&analysis, "1 of 2 rows lack some");
    }
}
