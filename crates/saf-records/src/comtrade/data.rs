//! The samples of a COMTRADE record, in text or binary.

use std::io::Read;

use super::config::{Config, Encoding};
use crate::fault::{Fault, FileFault, Place};
use crate::text::Lines;

pub enum Data<R> {
    Text(Lines),
    Binary(R, Vec<u8>),
}

#[derive(Default)]
pub struct Sample {
    pub number: u64,
    pub stamp: Option<f64>,
    /// Of every analog channel, unscaled. NaN where the recorder marked the value as missing.
    pub values: Vec<f64>,
}

/// The bytes of one sample: exactly so many in binary, and at least so many in text.
pub fn sample_bytes(config: &Config) -> usize {
    let (analogs, statuses) = (config.analogs.len(), config.status_channels);
    match config.encoding {
        Encoding::Ascii => 2 + analogs,
        Encoding::Binary => 8 + 2 * analogs + 2 * statuses.div_ceil(16),
        Encoding::Binary32 | Encoding::Float32 => 8 + 4 * analogs + 2 * statuses.div_ceil(16),
    }
}

impl<R: Read> Data<R> {
    /// Fills `sample`, or returns false at the end of the data.
    pub fn next(&mut self, config: &Config, sample: &mut Sample) -> Result<bool, Fault> {
        sample.values.clear();
        match self {
            Self::Text(lines) => {
                while let Some(line) = lines.next()? {
                    if !line.text.trim().is_empty() {
                        parse_text(line.text, config, sample)
                            .map_err(|fault| Place::Line(line.number).has(fault))?;
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Self::Binary(source, bytes) => {
                bytes.resize(sample_bytes(config), 0);
                match source.read_exact(bytes) {
                    Ok(()) => parse_binary(bytes, config, sample),
                    Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                        return Ok(false);
                    }
                    Err(error) => return Err(error.into()),
                }
                Ok(true)
            }
        }
    }
}

fn parse_text(line: &str, config: &Config, sample: &mut Sample) -> Result<(), FileFault> {
    let needed = 2 + config.analogs.len() + config.status_channels;
    let found = 1 + memchr::memchr_iter(b',', line.as_bytes()).count();
    let spare_comma = found == needed + 1 && line.trim_end().ends_with(',');
    if found != needed && !spare_comma {
        return Err(FileFault::FieldCount { found, needed });
    }
    let number = |field: &str| match field.trim() {
        "" => Ok(f64::NAN),
        text => (text.parse().ok().filter(|value: &f64| value.is_finite()))
            .ok_or_else(|| FileFault::DamagedNumber(text.to_owned())),
    };
    let missing = if config.revision == "1991" {
        999_999.0
    } else {
        99_999.0
    };
    let mut fields = line.split(',');
    sample.number = number(fields.next().unwrap_or_default())? as u64;
    sample.stamp = Some(number(fields.next().unwrap_or_default())?).filter(|stamp| !stamp.is_nan());
    for field in fields.take(config.analogs.len()) {
        let value = number(field)?;
        sample
            .values
            .push(if value == missing { f64::NAN } else { value });
    }
    Ok(())
}

fn parse_binary(bytes: &[u8], config: &Config, sample: &mut Sample) {
    let (head, body) = bytes.split_at(8);
    let [number, stamp] = [0, 1].map(|word| u32::from_le_bytes(head.as_chunks().0[word]));
    sample.number = number.into();
    sample.stamp = (stamp != u32::MAX).then_some(stamp.into());
    let value = |channel: usize| match config.encoding {
        Encoding::Float32 => match f32::from_le_bytes(body.as_chunks().0[channel]) {
            value if value.abs() >= f32::MAX => f64::NAN,
            value => value.into(),
        },
        Encoding::Binary32 => match i32::from_le_bytes(body.as_chunks().0[channel]) {
            i32::MIN => f64::NAN,
            value => value.into(),
        },
        _ => match i16::from_le_bytes(body.as_chunks().0[channel]) {
            i16::MIN => f64::NAN,
            value => value.into(),
        },
    };
    sample.values.extend((0..config.analogs.len()).map(value));
}
