//! The rows of a spectrum table, and the spectrum that they add up to.

use saf_measure::spectrum::{HIGHEST_ORDER, Spectrum};
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{Harmonic, Sequence};

use super::columns::{Columns, Phasors};
use crate::channels::Channel;
use crate::fault::{Fault, FileFault, Place};
use crate::table::Row;
use crate::units::Quantity;

pub struct Entry {
    pub line: u64,
    /// The frequency in Hz, until the mains' is known, if the table has no orders.
    pub order: f64,
    /// In Hz.
    pub frequency: Option<f64>,
    pub sequence: Option<Sequence>,
    /// One for all phases, or one for each.
    pub current: Vec<Complex>,
    pub voltage: Vec<Complex>,
}

impl Entry {
    pub fn read(columns: &Columns, row: &Row) -> Result<Self, Fault> {
        let hertz = |column: &Channel| {
            Ok::<_, Fault>(row.number(column)? * column.unit.map_or(1.0, |unit| unit.factor))
        };
        let frequency = columns.frequency.as_ref().map(hertz);
        let key = columns.order.as_ref().or(columns.frequency.as_ref());
        let label = key.map_or("", |it| row.text(it.index)).to_lowercase();
        let digits = label
            .trim_start_matches('h')
            .trim_end_matches(['s', 't', 'n', 'd', 'r', 'h']);
        let (order, frequency) = match (&columns.order, frequency) {
            _ if label == "dc" => (0.0, None),
            (_, frequency) if label.starts_with("fund") => (1.0, frequency.and_then(Result::ok)),
            (Some(order), frequency) => (
                row.number_in(digits, order)
                    .or_else(|_| row.number(order))?,
                frequency.and_then(Result::ok),
            ),
            (None, frequency) => (frequency.transpose()?.unwrap_or_default(), None),
        };
        let word = columns
            .sequence
            .as_ref()
            .map_or("", |column| row.text(column.index));
        let sequence = match word.to_lowercase().as_str() {
            "" if order < 0.0 => Some(Sequence::Negative),
            "" => label.starts_with('+').then_some(Sequence::Positive),
            "+" | "1" | "+1" | "p" | "pos" | "positive" => Some(Sequence::Positive),
            "-" | "−" | "2" | "-1" | "n" | "neg" | "negative" => Some(Sequence::Negative),
            "0" | "z" | "zero" => Some(Sequence::Zero),
            _ => return Err(FileFault::NotASequence(word.to_owned()).into()),
        };
        let voltage = columns
            .voltage
            .as_ref()
            .map(|it| phasors(it, Quantity::Voltage, row, order));
        Ok(Self {
            line: row.line,
            order: order.abs(),
            frequency,
            sequence,
            current: phasors(&columns.current, Quantity::Current, row, order)?,
            voltage: voltage.transpose()?.unwrap_or_default(),
        })
    }
}

fn phasors(
    columns: &Phasors,
    quantity: Quantity,
    row: &Row,
    order: f64,
) -> Result<Vec<Complex>, Fault> {
    let phasor = |(phase, column): (usize, &Channel)| {
        let size = row.number(column)? * column.factor_as(quantity).unwrap_or(1.0);
        if !(0.0..=1e9).contains(&size) && order != 0.0 {
            let column = column.to_string();
            return Err(FileFault::SizeOutOfRange { column, size }.into());
        }
        let angle = match columns.angles.get(phase) {
            Some(column) if size != 0.0 && order != 0.0 => {
                row.number(column)?
                    * column
                        .factor_as(Quantity::Angle)
                        .unwrap_or(1_f64.to_radians())
            }
            _ => 0.0,
        };
        Ok(Complex::from_polar(size, angle))
    };
    columns.sizes.iter().enumerate().map(phasor).collect()
}

/// The phasors of a balanced set of size 1.
pub fn balanced(order: u32, sequence: Sequence) -> [Complex; 3] {
    let (amplitude, phase_deg) = (1.0, 0.0);
    Harmonic {
        order,
        sequence,
        amplitude,
        phase_deg,
    }
    .phasors()
}

/// The sum of what `phasors` takes from each entry, up to order 50.
pub fn spectrum(
    entries: &[Entry],
    has_angles: bool,
    phasors: fn(&Entry) -> &[Complex],
) -> Result<Spectrum, Fault> {
    let mut spectrum = Spectrum::zero(HIGHEST_ORDER);
    let mut seen = Vec::new();
    for entry in entries.iter().filter(|entry| entry.order != 0.0) {
        let (line, order) = (Place::Line(entry.line), entry.order.round());
        if (entry.order - order).abs() > 0.005 * order {
            return Err(line.has(FileFault::Interharmonic(entry.order)));
        }
        let Some(sums) = spectrum.orders.get_mut(order as usize) else {
            continue;
        };
        let order = order as u32;
        let sequence = entry.sequence.unwrap_or(Sequence::natural(order));
        if seen.contains(&(order, sequence)) {
            return Err(line.has(FileFault::RepeatedOrder(order)));
        }
        seen.push((order, sequence));
        for (phase, turn) in balanced(order, sequence).into_iter().enumerate() {
            sums[phase] += match phasors(entry) {
                [all] => all * turn,
                each if has_angles => each[phase],
                each => each[phase] * turn,
            };
        }
    }
    Ok(spectrum)
}
