//! Writes workbooks from comma-separated text.
//!
//! A cell that ends in `%` is a number shown in percent, and one that starts with `@` is a date's
//! number in January 2024, where the 1st is 45292.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Its name, and its cells.
pub type Sheet<'a> = (&'a str, &'a str);

enum Cell<'a> {
    Number(f64),
    Percent(f64),
    Date(f64),
    Text(&'a str),
}

fn cell(text: &str) -> Cell<'_> {
    let number = |part: Option<&str>| part?.parse::<f64>().ok();
    (number(Some(text)).map(Cell::Number))
        .or(number(text.strip_suffix('%')).map(|it| Cell::Percent(it / 100.0)))
        .or(number(text.strip_prefix('@')).map(Cell::Date))
        .unwrap_or(Cell::Text(text))
}

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn xlsx(sheets: &[Sheet]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut related, mut parts) = (String::new(), String::new(), Vec::new());
    for ((name, text), id) in sheets.iter().zip(1..) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        related += &relation(id, "worksheet", &format!("worksheets/sheet{id}.xml"));
        let row = |line: &str| {
            format!(
                "<row>{}</row>",
                line.split(',').map(xlsx_cell).collect::<String>()
            )
        };
        let rows: String = text.lines().map(row).collect();
        parts.push((
            format!("xl/worksheets/sheet{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="22"/></cellXfs>"#;
    let root = relation(1, "officeDocument", "xl/workbook.xml");
    parts.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{related}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>"#),
        ),
        (
            "xl/styles.xml".into(),
            format!("<styleSheet>{styles}</styleSheet>"),
        ),
    ]);
    zipped(&parts)
}

fn xlsx_cell(text: &str) -> String {
    match cell(text) {
        Cell::Number(value) => format!("<c><v>{value}</v></c>"),
        Cell::Percent(share) => format!(r#"<c s="1"><v>{share}</v></c>"#),
        Cell::Date(days) => format!(r#"<c s="2"><v>{days}</v></c>"#),
        Cell::Text("") => "<c/>".into(),
        Cell::Text(text) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    }
}

/// In the records of MS-XLS, with the styles of `xlsx`. The percent's format is one of the workbook's own.
pub fn xls(sheets: &[Sheet]) -> Vec<u8> {
    let words = |all: &[u16]| Vec::from_iter(all.iter().flat_map(|it| it.to_le_bytes()));
    let record = |kind: u16, data: Vec<u8>| [words(&[kind, data.len() as u16]), data].concat();
    let wide = |text: &str| [vec![1], words(&Vec::from_iter(text.encode_utf16()))].concat();
    let counted = |text: &str| [words(&[text.encode_utf16().count() as u16]), wide(text)].concat();
    let part = |kind: u16, records: Vec<u8>| {
        [
            record(0x809, words(&[0x600, kind, 0, 0, 0, 0, 0, 0])),
            records,
            record(0x0a, Vec::new()),
        ]
        .concat()
    };
    let of_cell = |row: u16, column: u16, text: &str| {
        let number = |style, value: f64| {
            record(
                0x203,
                [words(&[row, column, style]), value.to_le_bytes().into()].concat(),
            )
        };
        match cell(text) {
            Cell::Number(value) => number(0, value),
            Cell::Percent(share) => number(1, share),
            Cell::Date(days) => number(2, days),
            Cell::Text("") => Vec::new(),
            Cell::Text(text) => record(0x204, [words(&[row, column, 0]), counted(text)].concat()),
        }
    };
    let of_sheet = |(_, text): &Sheet| {
        let rows = text.lines().zip(0..);
        part(
            0x10,
            rows.flat_map(|(line, row)| {
                line.split(',')
                    .zip(0..)
                    .flat_map(move |(it, column)| of_cell(row, column, it))
            })
            .collect(),
        )
    };
    let bodies = Vec::from_iter(sheets.iter().map(of_sheet));
    let globals = |mut start: usize| {
        let mut records = record(0x41e, [words(&[164]), counted("0.0%")].concat());
        records.extend(
            [0, 164, 22]
                .into_iter()
                .flat_map(|format| record(0xe0, words(&[0, format, 0, 0, 0, 0, 0, 0, 0, 0]))),
        );
        for ((name, _), body) in sheets.iter().zip(&bodies) {
            let head = [
                (start as u32).to_le_bytes().into(),
                vec![0, 0, name.encode_utf16().count() as u8],
                wide(name),
            ];
            records.extend(record(0x85, head.concat()));
            start += body.len();
        }
        part(5, records)
    };
    let mut file =
        cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    let stream = [globals(globals(0).len()), bodies.concat()].concat();
    file.create_stream("Workbook")
        .unwrap()
        .write_all(&stream)
        .unwrap();
    file.into_inner().into_inner()
}

pub fn ods(sheets: &[Sheet]) -> Vec<u8> {
    // LibreOffice fills each row and each sheet up to its edge.
    let rest = r#"<table:table-cell table:number-columns-repeated="16000"/>"#;
    let row = |line: &str| {
        format!(
            "<table:table-row>{}{rest}</table:table-row>",
            line.split(',').map(ods_cell).collect::<String>()
        )
    };
    let table = |(name, text): &Sheet| {
        let rows: String = text.lines().map(row).collect();
        let below = format!(
            r#"<table:table-row table:number-rows-repeated="1000000">{rest}</table:table-row>"#
        );
        format!(r#"<table:table table:name="{name}">{rows}{below}</table:table>"#)
    };
    ods_of(&sheets.iter().map(table).collect::<String>())
}

/// From the XML of its tables.
pub fn ods_of(tables: &str) -> Vec<u8> {
    zipped(&[
        (
            "mimetype".into(),
            "application/vnd.oasis.opendocument.spreadsheet".into(),
        ),
        (
            "META-INF/manifest.xml".into(),
            "<manifest:manifest/>".into(),
        ),
        (
            "content.xml".into(),
            format!("<office:spreadsheet>{tables}</office:spreadsheet>"),
        ),
    ])
}

fn ods_cell(text: &str) -> String {
    let attributes = match cell(text) {
        Cell::Text("") => return "<table:table-cell/>".into(),
        Cell::Number(value) => format!(r#""float" office:value="{value}""#),
        Cell::Percent(share) => format!(r#""percentage" office:value="{share}""#),
        Cell::Date(days) => {
            let minutes = ((days - 45_291.0) * 1440.0).round() as u32;
            let (day, hour, minute) = (minutes / 1440, minutes / 60 % 24, minutes % 60);
            format!(r#""date" office:date-value="2024-01-{day:02}T{hour:02}:{minute:02}:00""#)
        }
        Cell::Text(_) => r#""string""#.into(),
    };
    format!(
        "<table:table-cell office:value-type={attributes}><text:p>{text}</text:p></table:table-cell>"
    )
}
