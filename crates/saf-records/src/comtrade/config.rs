//! The configuration of a COMTRADE record (IEEE C37.111 of 1991, 1999 and 2013).

use crate::channels::Channel;
use crate::fault::{Fault, FileFault, Place};
use crate::limits::MOST_ANALOG_CHANNELS;
use crate::text::Lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Ascii,
    Binary,
    Binary32,
    Float32,
}

pub struct Analog {
    pub channel: Channel,
    /// The value in the channel's unit is gain·sample + offset.
    pub gain: f64,
    pub offset: f64,
    /// Seconds by which this channel is sampled late.
    pub skew: f64,
    /// The transformer's ratio if the values are secondary, else 1.
    pub to_primary: f64,
    pub is_secondary: bool,
}

pub struct Config {
    pub revision: String,
    pub analogs: Vec<Analog>,
    pub status_channels: usize,
    /// Each rate in Hz with the number of its last sample. With a rate of 0, the stamps hold.
    pub rates: Vec<(f64, usize)>,
    /// Whether the record says that it has no rate. Some recorders then write one all the same.
    pub declares_no_rate: bool,
    pub encoding: Encoding,
    /// The unit of the samples' time stamps, in seconds.
    pub stamp_unit: f64,
}

/// One line of the configuration.
struct Fields {
    line: u64,
    fields: Vec<String>,
}

impl Config {
    /// Reads up to the time multiplier, which the 1991 form lacks.
    pub fn read(lines: &mut Lines) -> Result<Self, Fault> {
        let mut first = Fields::next(lines, "the station's name")?;
        if section(first.text(0)).is_some() {
            first = Fields::next(lines, "the station's name")?;
        }
        let year = first
            .fields
            .last()
            .filter(|last| first.fields.len() > 2 && last.parse::<u16>().is_ok());
        let revision = year.map_or("1991", String::as_str).to_owned();

        let counts = Fields::next(lines, "the number of channels")?;
        let (analog_count, status_channels) = (
            counts.count(1, "analog channels")?,
            counts.count(2, "status channels")?,
        );
        let total = counts.count(0, "channels")?;
        if total != analog_count + status_channels || analog_count > MOST_ANALOG_CHANNELS {
            return Err(counts.fault(FileFault::ChannelCounts {
                analog: analog_count,
                status: status_channels,
                total,
            }));
        }
        let mut analogs = Vec::new();
        for index in 0..analog_count {
            let what = format!(
                "analog channel {} of the {analog_count} that it declares",
                index + 1
            );
            analogs.push(Fields::next(lines, &what)?.analog(index, &what)?);
        }
        for index in 1..=status_channels {
            let what = format!("status channel {index} of the {status_channels} that it declares");
            Fields::next(lines, &what)?.need(2, &what)?;
        }

        Fields::next(lines, "the mains frequency")?;
        let rate_count = Fields::next(lines, "the number of rates")?.count(0, "sample rates")?;
        let mut rates: Vec<(f64, usize)> = Vec::new();
        for _ in 0..rate_count.max(1) {
            let fields = Fields::next(lines, "a sample rate")?;
            let (rate, last) = (
                fields.number(0, "the sample rate")?,
                fields.count(1, "samples")?,
            );
            if rate < 0.0 {
                return Err(fields.fault(FileFault::BadRate));
            }
            rates.push((rate, last));
        }
        // Some recorders give each rate's own count in place of its last sample.
        if !rates.is_sorted_by_key(|&(_, last)| last) {
            for index in 1..rates.len() {
                rates[index].1 = rates[index].1.saturating_add(rates[index - 1].1);
            }
        }

        let start = Fields::next(lines, "the start time")?;
        Fields::next(lines, "the trigger time")?;
        let encoding = Fields::next(lines, "the data's type")?.encoding()?;
        let multiplier = match revision.as_str() {
            "1991" => None,
            _ => Fields::next(lines, "")
                .ok()
                .and_then(|fields| fields.number(0, "").ok()),
        };
        // Stamps count nanoseconds if the start time has them.
        let nanoseconds = start
            .text(1)
            .split_once('.')
            .is_some_and(|(_, digits)| digits.len() > 6);
        let stamp_unit =
            multiplier.filter(|m| *m > 0.0).unwrap_or(1.0) * if nanoseconds { 1e-9 } else { 1e-6 };
        Ok(Self {
            revision,
            analogs,
            status_channels,
            rates,
            declares_no_rate: rate_count == 0,
            encoding,
            stamp_unit,
        })
    }

    pub fn samples(&self) -> usize {
        self.rates.last().map_or(0, |&(_, last)| last)
    }

    /// The time of the sample with this index from 0, unless only its stamp tells.
    pub fn time_of(&self, index: usize) -> Option<f64> {
        let (mut time, mut reached) = (0.0, 0);
        for &(rate, last) in &self.rates {
            if rate == 0.0 {
                return None;
            }
            let until = index.min(last.saturating_sub(1));
            time += (until - reached) as f64 / rate;
            reached = until;
        }
        Some(time)
    }
}

/// What follows "file type:" in a line that opens a section of a .cff file.
pub fn section(line: &str) -> Option<String> {
    let line = line.trim_start().strip_prefix("---")?.to_lowercase();
    Some(
        line.trim_start()
            .strip_prefix("file type")?
            .trim_start_matches([':', ' '])
            .to_owned(),
    )
}

impl Fields {
    fn next(lines: &mut Lines, what: &str) -> Result<Self, Fault> {
        while let Some(line) = lines.next()? {
            if !line.text.trim().is_empty() {
                let fields = line.text.split(',').map(|field| field.trim().to_owned());
                return Ok(Self {
                    line: line.number,
                    fields: fields.collect(),
                });
            }
        }
        let expected = what.to_owned();
        Err(FileFault::ConfigurationEnds { expected }.into())
    }

    fn text(&self, index: usize) -> &str {
        self.fields.get(index).map_or("", String::as_str)
    }

    fn fault(&self, fault: FileFault) -> Fault {
        Place::Line(self.line).has(fault)
    }

    fn refusal(&self, found: &str, what: &str) -> Fault {
        let (expected, found) = (what.to_owned(), found.to_owned());
        self.fault(FileFault::UnexpectedField { expected, found })
    }

    fn need(&self, fields: usize, what: &str) -> Result<(), Fault> {
        match self.fields.len() >= fields {
            true => Ok(()),
            false => Err(self.refusal(&self.fields.join(","), what)),
        }
    }

    fn number(&self, index: usize, what: &str) -> Result<f64, Fault> {
        let number = self
            .text(index)
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.refusal(self.text(index), what))
    }

    fn count(&self, index: usize, of: &str) -> Result<usize, Fault> {
        let digits = self.text(index).trim_end_matches(['A', 'a', 'D', 'd', ' ']);
        let count = digits
            .parse::<usize>()
            .ok()
            .filter(|&count| count as u64 <= 9_999_999_999);
        count.ok_or_else(|| self.refusal(self.text(index), &format!("the number of {of}")))
    }

    fn analog(&self, index: usize, what: &str) -> Result<Analog, Fault> {
        self.need(10, what)?;
        if self.fields.iter().skip(13).any(|field| !field.is_empty()) {
            let what = format!("{what} in 13 fields, with decimal points");
            return Err(self.refusal(&self.fields.join(","), &what));
        }
        let optional = |index, what| match self.text(index) {
            "" => Ok(0.0),
            _ => self.number(index, what),
        };
        let mut channel = Channel::new(index, self.text(1), self.text(4));
        channel.circuit = self.text(3).to_owned();
        // Some relays number their inputs in this field.
        if !self.text(2).parse().is_ok_and(|input: u32| input > 3) {
            channel.phase_field = self.text(2).to_owned();
        }
        let is_secondary = self.text(12).eq_ignore_ascii_case("s");
        let mut to_primary = 1.0;
        if is_secondary {
            let ratio = optional(10, "the primary rating")? / optional(11, "the secondary rating")?;
            to_primary = if ratio.is_normal() { ratio } else { 1.0 };
        }
        Ok(Analog {
            channel,
            gain: self.number(5, "the channel's multiplier")?,
            offset: optional(6, "the channel's offset")?,
            skew: optional(7, "the channel's skew")? * 1e-6,
            to_primary,
            is_secondary,
        })
    }

    fn encoding(&self) -> Result<Encoding, Fault> {
        match self.text(0).to_lowercase().as_str() {
            "ascii" => Ok(Encoding::Ascii),
            "binary" => Ok(Encoding::Binary),
            "binary32" => Ok(Encoding::Binary32),
            "float32" => Ok(Encoding::Float32),
            _ => Err(self.refusal(self.text(0), "ASCII, BINARY, BINARY32 or FLOAT32")),
        }
    }
}
