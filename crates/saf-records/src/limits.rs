//! How small and how large a record may be.

use saf_measure::spectrum::HIGHEST_ORDER;

/// The unknowns of a fit to order 50.
pub const FEWEST_SAMPLES: usize = 2 * HIGHEST_ORDER + 1;
pub const FEWEST_PER_PERIOD: f64 = 11.5;
/// With six channels, this many samples take 800 MB.
pub const MOST_SAMPLES: usize = 25_000_000;
pub const MOST_COLUMNS: usize = 10_000;
pub const MOST_ANALOG_CHANNELS: usize = 1000;
pub const MOST_SPECTRUM_ROWS: usize = 100_000;
/// A month of 3 s intervals.
pub const MOST_INTERVALS: usize = 1_000_000;
/// Of a workbook.
pub const MOST_UNPACKED_MIB: u64 = 512;
/// An .ods or .xls workbook is held whole, and a few bytes of it can span a billion cells.
pub const MOST_HELD_CELLS: u64 = 10_000_000;
