//! Workbooks (.xlsx, .xls and .ods). Each sheet becomes tab-separated text, and is read as any table.

mod ods_scan;
mod percent;
mod sheet;
mod xls_scan;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{Data, Ods, Reader, SheetType, Xls, Xlsx};
use zip::ZipArchive;

use super::fault::{Fault, FileFault};
use super::formats::Format;
use super::limits::MOST_UNPACKED_MIB;
use percent::{PercentCells, is_percent};
pub use sheet::Sheet;
use sheet::SheetWriter;

type Source = BufReader<File>;

/// The worksheets, in their order.
pub fn sheets(path: &Path) -> Result<Vec<Sheet>, Fault> {
    let open = || File::open(path).map(BufReader::new);
    if let Format::Compound = Format::of(path) {
        let in_percent = xls_scan::scan(open()?)?;
        let book = Xls::new(open()?).map_err(FileFault::damaged_workbook)?;
        return Ok(of_held(book, &in_percent)?);
    }
    let mut archive = ZipArchive::new(open()?).map_err(FileFault::damaged_workbook)?;
    let [is_xlsx, is_ods] =
        ["xl/workbook.xml", "content.xml"].map(|it| archive.index_for_name(it).is_some());
    if !is_xlsx && !is_ods {
        return Err(FileFault::NoWorkbook.into());
    }
    check_size(&mut archive)?;
    if is_xlsx {
        return Ok(of_xlsx(open()?)?);
    }
    let content = archive
        .by_name("content.xml")
        .map_err(FileFault::damaged_workbook)?;
    let in_percent = ods_scan::scan(content)?;
    let book = Ods::new(open()?).map_err(FileFault::damaged_workbook)?;
    Ok(of_held(book, &in_percent)?)
}

/// Refuses what would unpack past the limit, before any of it is held in memory.
fn check_size(archive: &mut ZipArchive<Source>) -> Result<(), FileFault> {
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let part = archive
            .by_index_raw(index)
            .map_err(FileFault::damaged_workbook)?;
        total = total.saturating_add(part.size());
    }
    if total > MOST_UNPACKED_MIB << 20 {
        return Err(FileFault::WorkbookTooLarge);
    }
    // Those sizes are only what the archive says of itself.
    for index in 0..archive.len() {
        let part = archive
            .by_index(index)
            .map_err(FileFault::damaged_workbook)?;
        let stated = part.size();
        let unpacked = io::copy(&mut part.take(stated + 1), &mut io::sink());
        if unpacked.map_err(FileFault::damaged_workbook)? > stated {
            return Err(FileFault::damaged_workbook("a part is larger than it says"));
        }
    }
    Ok(())
}

fn of_xlsx(source: Source) -> Result<Vec<Sheet>, FileFault> {
    let mut book = Xlsx::new(source).map_err(FileFault::damaged_workbook)?;
    let worksheets = book
        .sheets_metadata()
        .iter()
        .filter(|it| it.typ == SheetType::WorkSheet);
    let names: Vec<_> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut writer = SheetWriter::default();
    let read = |name: String| {
        let mut cells = book
            .worksheet_cells_reader(&name)
            .map_err(FileFault::damaged_workbook)?;
        let formats = cells
            .styles()
            .iter()
            .map(|style| style.number_format.as_ref());
        let in_percent: Vec<_> = formats
            .map(|it| it.is_some_and(|it| is_percent(&it.format_code)))
            .collect();
        while let Some((cell, style)) = cells
            .next_cell_with_style_id()
            .map_err(FileFault::damaged_workbook)?
        {
            let value = Data::from(cell.get_value().clone());
            writer.write(
                cell.get_position(),
                &value,
                in_percent.get(style) == Some(&true),
            )?;
        }
        Ok(writer.finish(name))
    };
    names.into_iter().map(read).collect()
}

fn of_held(
    mut book: impl Reader<Source, Error: Display>,
    in_percent: &[PercentCells],
) -> Result<Vec<Sheet>, FileFault> {
    let names = book.sheet_names();
    let mut writer = SheetWriter::default();
    let read = |(name, in_percent): (String, &PercentCells)| {
        let range = book
            .worksheet_range(&name)
            .map_err(FileFault::damaged_workbook)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top + row as u32, left + column as u32);
            writer.write(
                (row, column),
                value,
                in_percent.contains(row.into(), column.into()),
            )?;
        }
        Ok(writer.finish(name))
    };
    names.into_iter().zip(in_percent).map(read).collect()
}
