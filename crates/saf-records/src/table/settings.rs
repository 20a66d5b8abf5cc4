//! What an oscilloscope writes above or beside its samples.

use super::{cells, layout, number};
use crate::channels::Channel;
use crate::options::DecimalMark;
use crate::units::{Quantity, Unit};
use crate::vocabulary::{mentions, words};

/// The labels of the time from one sample to the next, apart from those that say "sampl…".
const STEP_LABELS: [&str; 7] = [
    "increment",
    "xincr*",
    "tinc",
    "hresolution",
    "interval",
    "deltat",
    "dt",
];
/// GW Instek writes its converter's counts under the line "Waveform Data".
const COUNTS_PER_DIVISION: f64 = 25.0;

pub struct Settings {
    all: Vec<Setting>,
    /// Whether settings take the place of a header.
    name_the_columns: bool,
    has_counts: bool,
    /// In Hz.
    pub rate: Option<f64>,
}

struct Setting {
    /// That of the label.
    column: usize,
    label: String,
    value: String,
}

impl Settings {
    /// `beside` are the first rows of data, of which the columns `aside` hold settings.
    pub fn of(above: &[String], beside: &[Vec<String>], separator: u8, aside: &[usize]) -> Self {
        let rows: Vec<_> = above.iter().map(|it| cells::texts(it, separator)).collect();
        let mut all = Vec::new();
        let mut add = |column, label: &str, value: &str| {
            if layout::is_label(label) && !value.is_empty() {
                let (label, value) = (label.to_owned(), value.to_owned());
                all.push(Setting {
                    column,
                    label,
                    value,
                });
            }
        };
        for row in &rows {
            for (column, cell) in row.iter().enumerate() {
                match cell.split_once('=') {
                    Some((label, value)) => add(column, label, value.trim()),
                    None => add(column, cell, row.get(column + 1).unwrap_or(&"")),
                }
            }
        }
        // Rigol has "Start" and "Increment" in the row of names, and their values under them.
        for pair in rows.windows(2) {
            for (column, (label, value)) in pair[0].iter().zip(&pair[1]).enumerate() {
                if label.eq_ignore_ascii_case("increment") {
                    add(column, label, value);
                }
            }
        }
        for row in beside {
            for &column in aside {
                if let Some([label, value]) = row.get(column..column + 2) {
                    add(column, label, value);
                }
            }
        }
        let as_lines = all.iter().map(|it| format!("{}: {}", it.label, it.value));
        let has_counts = above
            .last()
            .is_some_and(|line| words(line).starts_with(&["waveform".into(), "data".into()]));
        Self {
            rate: above
                .iter()
                .cloned()
                .chain(as_lines)
                .find_map(|line| stated_rate(&line)),
            name_the_columns: has_counts || !aside.is_empty(),
            has_counts,
            all,
        }
    }

    /// The setting that is nearest on the left of a column.
    fn for_column(&self, column: usize, label: &str) -> Option<&Setting> {
        let fits = |it: &&Setting| it.column <= column && it.label.eq_ignore_ascii_case(label);
        self.all.iter().filter(fits).max_by_key(|it| it.column)
    }

    /// The columns, if each channel has a block of settings, then its times, then its values.
    pub fn header(&self, has_data: &[bool]) -> Option<Vec<Channel>> {
        let source = |column| self.for_column(column, "source");
        let value = |column, label| self.for_column(column, label).map_or("", |it| &it.value);
        let channel = |index: usize| {
            let next = (index + 1..has_data.len()).find(|later| has_data[*later]);
            let block = |column| source(column).map(|it| it.column);
            match has_data[index] {
                false => Channel::new(index, "", ""),
                true if next.is_some_and(|next| block(next) == block(index)) => {
                    Channel::new(index, "Time", "s")
                }
                true => Channel::new(
                    index,
                    value(index, "source"),
                    value(index, "vertical units"),
                ),
            }
        };
        let is_named = self.name_the_columns && source(usize::MAX).is_some();
        is_named.then(|| (0..has_data.len()).map(channel).collect())
    }

    /// The size of a count in the channel's unit, if a column with these `numbers` holds counts.
    pub fn count_size(&self, column: usize, numbers: &[f64]) -> Option<f64> {
        let (division, _) = leading_number(&self.for_column(column, "vertical scale")?.value)?;
        let are_counts = self.has_counts && numbers.iter().all(|number| number.fract() == 0.0);
        are_counts.then_some(division / COUNTS_PER_DIVISION)
    }
}

/// The number of a text such as `10 kHz`, in the base unit.
fn leading_number(text: &str) -> Option<(f64, Option<Unit>)> {
    let (value, unit) = number::parse(text, number::mark_of(text).unwrap_or(DecimalMark::Point))?;
    Some((value * unit.map_or(1.0, |unit| unit.factor), unit))
}

/// The rate in a line such as `Sample rate: 10 kHz` or `Sampling interval;20;µs`.
fn stated_rate(line: &str) -> Option<f64> {
    let line = line.to_lowercase().replace("s/s", "hz").replace('"', "");
    let (label, value) = line.split_at(line.find(|letter: char| letter.is_ascii_digit())?);
    let value = value.trim_end_matches([',', ';', '\t', ' ']);
    let digits = value.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    let unit = value[digits..].trim_start_matches([',', ';', '\t']);
    let (number, unit) = leading_number(&format!("{}{unit}", &value[..digits]))?;
    let in_label = Unit::in_name(label.trim_end_matches([',', ';', '\t', ' ', ':', '=']));
    let number = number
        * in_label
            .filter(|_| unit.is_none())
            .map_or(1.0, |unit| unit.factor);
    let is_step = mentions(label, &STEP_LABELS);
    let rate = match unit.or(in_label).map(|unit| unit.quantity) {
        _ if !label.contains("sampl") && !is_step => return None,
        Some(Quantity::Time) => 1.0 / number,
        Some(Quantity::Frequency) => number,
        None if label.contains("rate") => number,
        None if is_step || label.contains("period") => 1.0 / number,
        _ => return None,
    };
    (1.0..=1e10).contains(&rate).then_some(rate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_above_the_table_is_read_with_its_unit() {
        for line in [
            "Sample rate: 12.5 kHz",
            "\"SampleRate\",12500,,,",
            "Sampling rate;12,5;kS/s",
            "Sample rate (kHz)\t12.5",
            "Sampling interval = 80 µs",
            "Sample Interval,8.000000e-05",
            "tInc: 8e-5",
        ] {
            assert!(
                (stated_rate(line).unwrap() - 12_500.0).abs() < 1e-6,
                "{line}"
            );
        }
        assert_eq!(stated_rate("Samples: 4096"), None);
    }
}
