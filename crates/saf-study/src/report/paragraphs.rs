//! Plain text in groups of lines, and in columns.

use comfy_table::{CellAlignment, Row, Table, presets};

/// A line for each row. The columns with these numbers are set to the left, and all others right.
pub fn columns(left: &[usize], rows: impl IntoIterator<Item = impl Into<Row>>) -> Vec<String> {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).add_rows(rows);
    for column in table.column_iter_mut() {
        column.set_padding((if column.index == 0 { 0 } else { 3 }, 0));
        if !left.contains(&column.index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.lines().map(|line| line.trim_end().into()).collect()
}

/// The groups, with an empty line between them.
pub fn paragraphs(parts: &[Vec<String>]) -> String {
    let filled = parts.iter().filter(|lines| !lines.is_empty());
    let texts: Vec<_> = filled.map(|lines| lines.join("\n") + "\n").collect();
    texts.join("\n")
}

pub fn warning_lines(warnings: &[String]) -> Vec<String> {
    let line = |warning| format!("Note: {warning}");
    warnings.iter().map(line).collect()
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
