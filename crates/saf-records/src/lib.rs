//! Measured records: reading them, and finding their spectrum.
//!
//! `reading` sends a file, or a workbook's sheet, to the reader of its kind. A reader of samples
//! (`waveform_csv`, `comtrade`) gives a `Waveform` of the channels that `selection`
//! chose. `frequency`, `periods` and `aggregation` turn that into an [`Analysis`], which
//! `spectrum_table` and `log` give directly, and `plausibility` checks.
//! Faults and notes become text with the caller's [`Spelling`].
//!
//! A part of `saf-fmu`. Its public items serve that package alone, and any release may change them.

mod aggregation;
mod analysis;
mod capture_files;
mod channels;
mod comtrade;
mod fault;
mod formats;
mod frequency;
mod limits;
mod log;
mod notes;
mod options;
mod part;
mod periods;
mod plausibility;
mod reading;
pub mod scan;
mod selection;
mod sets;
mod spectrum_table;
mod spelling;
mod survey;
mod table;
pub mod text;
mod timing;
mod units;
mod vocabulary;
mod waveform;
mod waveform_csv;
mod workbook;

use std::path::{Path, PathBuf};

pub use analysis::{Analysis, Replay};
pub use fault::Error;
use fault::OptionFault;
pub use notes::{Notes, WordedNotes};
pub use options::{Amplitudes, DecimalMark, Options, Wiring};
pub use spelling::{OptionName, Spelling};
pub use survey::{Cause, LeftOut, Moment, Percentiles, Survey, span};
pub use table::small::{number_in, small_table};
pub use units::TimeUnit;

pub fn analyze(path: &Path, options: &Options) -> Result<Analysis, Error> {
    reading::read(path, options).map_err(|fault| Error {
        path: path.to_owned(),
        fault,
    })
}

/// The load to replay, which needs currents in amperes.
pub fn replay(path: &Path, options: &Options) -> Result<(Replay, Notes), Error> {
    analyze(path, options)?.replay().map_err(|missing| Error {
        path: path.to_owned(),
        fault: OptionFault::Unscaled(missing).into(),
    })
}

/// Every file that the record at `path` consists of, by its canonical path.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    let files = comtrade::companions(path)
        .chain(capture_files::others(path))
        .chain([path.to_owned()]);
    files.filter_map(|file| file.canonicalize().ok()).collect()
}
