//! Faults that only a change to the file can mend.

use std::path::PathBuf;

use crate::formats::Unread;
use crate::limits::{
    MOST_ANALOG_CHANNELS, MOST_COLUMNS, MOST_HELD_CELLS, MOST_INTERVALS, MOST_SAMPLES,
    MOST_SPECTRUM_ROWS, MOST_UNPACKED_MIB,
};
use crate::text::{TextError, quote};

/// A `column` or `channel` is its label, as `Channel` displays it.
#[derive(Debug, thiserror::Error)]
pub enum FileFault {
    #[error(transparent)]
    Text(TextError),
    #[error(transparent)]
    Unread(Unread),

    // Any waveform.
    #[error("the record has more than the limit of {MOST_SAMPLES} samples; export a part of it")]
    TooManySamples,
    #[error(
        "{channel} is {value:e}, which is an overrange mark or damage; correct it or delete the \
         sample"
    )]
    Overrange { channel: String, value: f64 },

    // Delimited text.
    #[error("the file is empty")]
    Empty,
    #[error(
        "found no rows of numbers near the start of the file; a record's \
         columns are separated by commas, semicolons, tabs or spaces"
    )]
    NoRows,
    #[error(
        "the table has {0} columns, and the limit is {MOST_COLUMNS}; each sample needs a row of \
         its own"
    )]
    TooManyColumns(usize),
    #[error(
        "line {line}, {}, stands between rows of data; delete it, or save each table in a file \
         of its own",
        quote(text)
    )]
    TextBetweenRows { line: u64, text: String },
    #[error(
        "the row has {found} of {needed} cells: the file is truncated or damaged; delete the row \
         if the rest is sound"
    )]
    ShortRow { found: usize, needed: usize },
    #[error(
        "the row has more numbers than the {named} columns of the header; name every column, and \
         save decimal commas with semicolons between the cells"
    )]
    LongRow { named: usize },
    #[error("{column} has no value; fill it in or delete the row")]
    EmptyCell { column: String },
    #[error(
        "{} in {column} is not a number; correct it or delete the row",
        quote(cell)
    )]
    NotANumber { cell: String, column: String },
    #[error(
        "{} in {column} is not a time; correct it or delete the row",
        quote(cell)
    )]
    NotATime { cell: String, column: String },
    #[error("the date in {} does not exist; correct it or delete the row", quote(.0))]
    NoSuchDate(String),
    #[error(
        "the clock falls back to {}, so it has twelve hours, and no known word for the half of the day; \
         save the times with 24 hours",
        quote(.0)
    )]
    TwelveHours(String),
    #[error("this is no sample")]
    SummaryRow,

    #[error("its times are not those of the first file; join only files of one capture or log")]
    OtherTimes,
    #[error(
        "it has other currents than an earlier file at the same times; join only the parts of one log, \
         and give a file for each phase a name such as L1, L2 and L3"
    )]
    OtherCurrents,

    // Workbooks.
    #[error("this zip archive is no .xlsx or .ods workbook; unpack it, or save it as one of those")]
    NoWorkbook,
    #[error(
        "this Office file has a password, or is no workbook; save it as .xlsx or CSV, without a password"
    )]
    LockedWorkbook,
    #[error("the workbook is damaged or truncated ({0}); save it again, or as CSV")]
    DamagedWorkbook(String),
    #[error(
        "the workbook unpacks to more than the limit of {MOST_UNPACKED_MIB} MiB; save the sheet as CSV"
    )]
    WorkbookTooLarge,
    #[error(
        "the workbook unpacks to more than the limit of {MOST_HELD_CELLS} cells; save the sheet as CSV"
    )]
    TooManyCells,

    // Logs.
    #[error(
        "this is a log of rms values, with no column for the current's THD or its orders, so it \
         holds no spectrum; export the current's harmonics from the analyser too, or a waveform \
         as CSV or COMTRADE"
    )]
    RmsLog,
    #[error("the log has more than the limit of {MOST_INTERVALS} rows; export a part of it")]
    TooManyIntervals,
    #[error(
        "no row of the log counts: each is flagged, or lacks the current or its harmonics in some phase. If the log has several parts, check that their times match"
    )]
    NoIntervals,
    #[error(
        "the log has harmonics in amperes, but neither the fundamental nor the rms current; export one of them too"
    )]
    NoFundamentalColumn,

    // Spectrum tables.
    #[error("a spectrum table has at most {MOST_SPECTRUM_ROWS} rows")]
    TooManyOrders,
    #[error("{} is no sequence; write +, - or 0", quote(.0))]
    NotASequence(String),
    #[error("{column} is {size:e}, but a size must be from 0 to 1e9")]
    SizeOutOfRange { column: String, size: f64 },
    #[error("{0:.3} is not a whole order; delete interharmonics, which the filter does not remove")]
    Interharmonic(f64),
    #[error("order {0} is listed twice; delete one row")]
    RepeatedOrder(u32),
    #[error("the table has no fundamental to scale the other orders by; add order 1")]
    NoFundamentalRow,

    // COMTRADE.
    #[error("the configuration ends before {expected}: it is empty, truncated or damaged")]
    ConfigurationEnds { expected: String },
    #[error(
        "expected {expected}, but found {}; the configuration is damaged",
        quote(found)
    )]
    UnexpectedField { expected: String, found: String },
    #[error(
        "{analog} analog and {status} status channels must make {total}, with at most \
         {MOST_ANALOG_CHANNELS} analog ones"
    )]
    ChannelCounts {
        analog: usize,
        status: usize,
        total: usize,
    },
    #[error("the sample rate is negative; the configuration is damaged")]
    BadRate,
    #[error("the samples are missing; put {} beside it", .0.display())]
    NoDataFile(PathBuf),
    #[error("the file has no DAT section: it is truncated or damaged")]
    NoDataSection,
    #[error(
        "the configuration declares {declared} samples, but {bytes} bytes of data hold at most \
         {room}: the data is truncated, or belongs to another record"
    )]
    DataTooSmall {
        declared: usize,
        bytes: u64,
        room: u64,
    },
    #[error("{0} samples are more than the limit of {MOST_SAMPLES}; export a part of the record")]
    TooManyDeclared(usize),
    #[error("the data ends before it, so the file is truncated")]
    DataEnds,
    #[error("its number is out of sequence: the data is damaged, or belongs to another record")]
    OutOfSequence,
    #[error(
        "the sample has {found} fields where the configuration declares {needed}: the file is \
         truncated or damaged"
    )]
    FieldCount { found: usize, needed: usize },
    #[error("{} is not a number: the file is damaged", quote(.0))]
    DamagedNumber(String),
}

impl FileFault {
    pub fn damaged_workbook(reason: impl ToString) -> Self {
        let reason = reason.to_string().replace(char::is_control, " ");
        Self::DamagedWorkbook(reason.chars().take(120).collect())
    }
}
