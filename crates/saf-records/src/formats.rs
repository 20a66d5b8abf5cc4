//! Telling a file's format from its first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A format that is known, and not read.
#[derive(Debug, thiserror::Error)]
pub enum Unread {
    #[error(
        "this is a PQDIF file, which saf does not read; export its waveforms as COMTRADE or CSV, \
         or its harmonic log as CSV, with the analyser's software or a PQDIF viewer"
    )]
    Pqdif,
    #[error(
        "this is a SPICE raw file, which saf does not read; export the traces as text: with \
         \"File, Export data as text\" in LTspice, or in ngspice with wrdata after \
         \"set wr_vecnames\" and \"set wr_singlescale\""
    )]
    SpiceRaw,
    #[error(
        "this is a MAT file, which saf does not read; export the signals as CSV: with writetable \
         in MATLAB, or outputFormat=\"csv\" in OpenModelica"
    )]
    Mat,
    #[error(
        "this is {0}, which saf does not read; export it as CSV with the program or instrument \
         that wrote it"
    )]
    Other(&'static str),
}

pub enum Format {
    /// An .xlsx or .ods workbook, if anything that is read.
    Zip,
    /// The same for .xls.
    Compound,
    Unread(Unread),
    /// Text, if anything that is read.
    Unmarked,
}

/// The first record's signature, 4a111440-e49f-11cf-9900-505144494600.
const PQDIF: &[u8] = b"\x40\x14\x11\x4a\x9f\xe4\xcf\x11\x99\x00PQDIF\x00";

impl Format {
    pub fn of(path: &Path) -> Self {
        let mut start = Vec::new();
        // A pipe can be read only once. The reader of text reports a file that does not open.
        if let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() {
            _ = file.take(2048).read_to_end(&mut start);
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        Self::of_start(&start, &extension.to_string_lossy())
    }

    fn of_start(start: &[u8], extension: &str) -> Self {
        // LTspice writes its header in UTF-16.
        let letters: Vec<_> = start.iter().copied().filter(|byte| *byte != 0).collect();
        let has = |text: &str| memchr::memmem::find(&letters, text.as_bytes()).is_some();
        let starts = |text: &[u8]| start.starts_with(text);
        let is_binary = start.windows(4).any(|bytes| bytes == [0; 4]);
        Self::Unread(match extension {
            _ if starts(b"PK\x03\x04") => return Self::Zip,
            _ if starts(PQDIF) => Unread::Pqdif,
            _ if has("Title:") && has("Plotname:") && has("No. Variables:") => Unread::SpiceRaw,
            _ if starts(b"MATLAB ") && has("MAT-file") => Unread::Mat,
            _ if starts(b"\xd0\xcf\x11\xe0") => return Self::Compound,
            _ if starts(b"\x89HDF") => Unread::Other("an HDF5 file"),
            _ if starts(b"TDSm") => Unread::Other("a TDMS file"),
            _ if starts(b":WFMP") => Unread::Other("an oscilloscope's own format"),
            _ if !is_binary => return Self::Unmarked,
            "pqd" | "pqdif" => Unread::Pqdif,
            "mat" => Unread::Mat,
            "pl4" => Unread::Other("an ATP plot file"),
            "wfm" | "trc" | "isf" | "wdf" => Unread::Other("an oscilloscope's own format"),
            _ => return Self::Unmarked,
        })
    }
}
