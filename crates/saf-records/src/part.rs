//! One table of a record: a text file, or a sheet of a workbook.

use std::path::Path;

use super::fault::{Fault, FileFault, Place};
use super::formats::Format;
use super::options::Options;
use super::table::Table;
use super::text::{Lines, quote};
use super::workbook::{self, Sheet};

pub struct Part {
    pub table: Table,
    pub origin: Origin,
}

#[derive(Clone)]
pub struct Origin {
    /// 0 for the file that was named, and from 1 for the joined ones.
    pub file: usize,
    pub file_name: String,
    /// With its number, from 1.
    pub sheet: Option<(usize, String)>,
}

impl Part {
    pub fn of_text(path: &Path, file: usize, options: &Options) -> Result<Self, Fault> {
        let table = Table::open(Lines::open(path, options.text_encoding())?, options)?;
        Ok(Self {
            table,
            origin: Origin::of(path, file, None),
        })
    }

    pub fn of_sheet(
        path: &Path,
        file: usize,
        (place, sheet): (usize, &Sheet),
        options: &Options,
    ) -> Result<Self, Fault> {
        let origin = Origin::of(path, file, Some((place + 1, sheet.name.clone())));
        Ok(Self {
            table: Table::open(sheet.lines()?, options)?,
            origin,
        })
    }

    /// Those of the files that the options join. A sheet that holds no table is passed over.
    pub fn joined(options: &Options) -> Result<Vec<Self>, Fault> {
        let mut parts = Vec::new();
        for (path, file) in options.join.iter().zip(1..) {
            let in_file = |fault| Origin::of(path, file, None).place().has(fault);
            parts.extend(Self::all_of(path, file, options).map_err(in_file)?);
        }
        Ok(parts)
    }

    fn all_of(path: &Path, file: usize, options: &Options) -> Result<Vec<Self>, Fault> {
        match Format::of(path) {
            Format::Unmarked => Ok(vec![Self::of_text(path, file, options)?]),
            Format::Unread(format) => Err(FileFault::Unread(format).into()),
            Format::Zip | Format::Compound => {
                let sheets = workbook::sheets(path)?;
                let opened = sheets
                    .iter()
                    .enumerate()
                    .flat_map(|it| Self::of_sheet(path, file, it, options));
                Some(Vec::from_iter(opened))
                    .filter(|it| !it.is_empty())
                    .ok_or(FileFault::NoRows.into())
            }
        }
    }
}

impl Origin {
    fn of(path: &Path, file: usize, sheet: Option<(usize, String)>) -> Self {
        let file_name = path.file_name().unwrap_or_default().display().to_string();
        Self {
            file,
            file_name,
            sheet,
        }
    }

    pub fn place(&self) -> Place {
        match (self.file, &self.sheet) {
            (0, Some((_, sheet))) => Place::Sheet(sheet.clone()),
            (_, Some((_, sheet))) => {
                Place::DataFile(format!("{}, sheet {}", self.file_name, quote(sheet)))
            }
            (_, None) => Place::DataFile(self.file_name.clone()),
        }
    }

    pub fn file_stem(&self) -> &str {
        self.file_name
            .rsplit_once('.')
            .map_or(&self.file_name, |it| it.0)
    }

    pub fn sheet_name(&self) -> &str {
        self.sheet.as_ref().map_or("", |it| &it.1)
    }
}
