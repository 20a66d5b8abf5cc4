//! COMTRADE records: a .cfg file with its .dat, or both in one .cff.

mod config;
mod data;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::{Path, PathBuf};

use super::channels::ChannelKind;
use super::fault::{Fault, FileFault, OptionFault, Place, Shortness};
use super::limits::{FEWEST_PER_PERIOD, FEWEST_SAMPLES, MOST_SAMPLES};
use super::notes::{Note, Notes};
use super::options::Options;
use super::selection::Selection;
use super::text::Lines;
use super::waveform::Waveform;
use config::{Analog, Config, Encoding, section};
use data::{Data, Sample};

/// The file with the configuration, if `path` is a part of a COMTRADE record.
pub fn configuration_of(path: &Path) -> Option<PathBuf> {
    match path.extension()?.to_str()?.to_lowercase().as_str() {
        "cfg" | "cff" => Some(path.to_owned()),
        "dat" | "hdr" | "inf" if path.exists() => companion(path, "cfg"),
        _ => None,
    }
}

/// The other files of the COMTRADE record that `path` is a part of, if it is one.
pub fn companions(path: &Path) -> impl Iterator<Item = PathBuf> {
    let parts = configuration_of(path).map(|_| ["cfg", "dat", "hdr", "inf"]);
    (parts.into_iter().flatten()).filter_map(|extension| companion(path, extension))
}

/// The file beside `path` with the same stem and this extension, in any letter case.
fn companion(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    let exact = spellings.map(|spelling| path.with_extension(spelling));
    exact
        .iter()
        .find(|path| path.is_file())
        .cloned()
        .or_else(|| {
            let wanted = exact[0].file_name()?.to_string_lossy().to_lowercase();
            let folder = fs::read_dir(std::path::absolute(path).ok()?.parent()?).ok()?;
            let mut files = folder.filter_map(Result::ok);
            Some(
                files
                    .find(|file| file.file_name().to_string_lossy().to_lowercase() == wanted)?
                    .path(),
            )
        })
}

pub fn read(path: &Path, options: &Options, notes: &mut Notes) -> Result<Waveform, Fault> {
    let mut lines = Lines::open(path, options.text_encoding())?;
    let config = Config::read(&mut lines)?;
    if let Some(page) = lines.foreign_code_page() {
        notes.choose(Note::CodePage(page));
    }
    let combined = path
        .extension()
        .is_some_and(|e| e.eq_ignore_ascii_case("cff"));
    let encoding = format!("{:?}", config.encoding).to_uppercase();
    notes.choose(format!("Format: COMTRADE {}, {encoding}", config.revision));
    if combined {
        return read_samples(&config, open_data(path, &config, true)?, options, notes);
    }
    let data_path =
        companion(path, "dat").ok_or_else(|| FileFault::NoDataFile(path.with_extension("dat")))?;
    open_data(&data_path, &config, false)
        .and_then(|data| read_samples(&config, data, options, notes))
        .map_err(|fault| match fault {
            // The channels are those of the configuration.
            Fault::Option(_) => fault,
            _ => {
                let name = data_path.file_name().unwrap_or_default().display();
                Place::DataFile(name.to_string()).has(fault)
            }
        })
}

/// Opens the data at its first sample, once the file is known to be long enough.
fn open_data(path: &Path, config: &Config, combined: bool) -> Result<Data<BufReader<File>>, Fault> {
    let opens_data = |line: &str| section(line).is_some_and(|kind| kind.starts_with("dat"));
    let mut file = BufReader::new(File::open(path)?);
    let mut bytes = file.get_ref().metadata()?.len();
    let data = if config.encoding == Encoding::Ascii {
        let mut lines = Lines::new(file, None)?;
        while combined && !opens_data(lines.next()?.ok_or(FileFault::NoDataSection)?.text) {}
        Data::Text(lines)
    } else {
        let mut line = Vec::new();
        while combined && !opens_data(&String::from_utf8_lossy(&line)) {
            line.clear();
            if (&mut file).take(1 << 20).read_until(b'\n', &mut line)? == 0 {
                return Err(FileFault::NoDataSection.into());
            }
        }
        bytes = bytes.saturating_sub(file.stream_position()?);
        Data::Binary(file, Vec::new())
    };
    let (declared, room) = (config.samples(), bytes / data::sample_bytes(config) as u64);
    if declared as u64 > room {
        return Err(FileFault::DataTooSmall {
            declared,
            bytes,
            room,
        }
        .into());
    }
    if declared > MOST_SAMPLES {
        return Err(FileFault::TooManyDeclared(declared).into());
    }
    Ok(data)
}

fn read_samples<R: Read>(
    config: &Config,
    mut data: Data<R>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Waveform, Fault> {
    let declared = config.samples();
    let channels: Vec<_> = config.analogs.iter().map(|a| a.channel.clone()).collect();
    let mut sample = Sample::default();
    let mut more = data.next(config, &mut sample)?;
    if more {
        refuse_if_short(config, &sample, options)?;
    }
    let mut waveform = Waveform::new(Selection::of(&channels, options, notes)?);
    let chosen: Vec<_> = waveform
        .selection
        .channels()
        .map(|(c, _)| &config.analogs[c.index])
        .collect();
    waveform.delays = chosen.iter().map(|analog| analog.skew).collect();
    let (currents, voltages) = chosen.split_at(waveform.currents().len());
    note_ratios(
        ChannelKind::Current,
        currents,
        &options.current_scale,
        notes,
    );
    note_ratios(
        ChannelKind::Voltage,
        voltages,
        &options.voltage_scale,
        notes,
    );
    waveform.selection.list_unused(channels, options, notes);

    let mut values = Vec::new();
    let mut numbers = [sample.number; 2];
    let first_stamp = sample.stamp;
    for index in 0..declared {
        let place = || Place::Sample {
            number: index + 1,
            declared,
        };
        if !more {
            return Err(place().has(FileFault::DataEnds));
        }
        // Some recorders count in 16 bits, and some do not count at all.
        let step = |from: u64, to: u64| to.wrapping_sub(from) % 65_536;
        let advance = step(numbers[1], sample.number);
        if advance > 1 || index >= 2 && advance != step(numbers[0], numbers[1]) {
            return Err(place().has(FileFault::OutOfSequence));
        }
        numbers = [numbers[1], sample.number];
        let by_stamp =
            (sample.stamp.zip(first_stamp)).map(|(now, first)| (now - first) * config.stamp_unit);
        let time = (options.sample_rate.map(|rate| index as f64 / rate))
            .or(by_stamp.filter(|time| config.declares_no_rate && *time > 0.0))
            .or_else(|| config.time_of(index))
            .or(by_stamp)
            .ok_or_else(|| place().has(OptionFault::NoTimeStamp))?;
        values.clear();
        values.extend(
            chosen
                .iter()
                .map(|a| (a.gain * sample.values[a.channel.index] + a.offset) * a.to_primary),
        );
        if !values.iter().any(|value| value.is_nan()) {
            waveform
                .push(time, &values)
                .map_err(|fault| place().has(fault))?;
        }
        more = match data.next(config, &mut sample) {
            // What follows the last sample may be padding.
            Err(_) if index + 1 == declared => false,
            other => other?,
        };
    }
    if more {
        notes.warn(format!("The data goes on after the {declared} samples that the configuration declares. The rest is not used."));
    }
    match declared - waveform.times.len() {
        0 => {}
        missing => notes.warn(format!(
            "{missing} of {declared} samples are marked as missing, and are left out."
        )),
    }
    Ok(waveform)
}

fn note_ratios(kind: ChannelKind, analogs: &[&Analog], scale: &[f64], notes: &mut Notes) {
    for Analog {
        channel,
        to_primary,
        is_secondary,
        ..
    } in analogs
    {
        if *to_primary != 1.0 {
            notes.choose(format!("Secondary to primary: {channel} × {to_primary}"));
        } else if *is_secondary && scale.is_empty() {
            notes.warn(Note::Secondary(kind));
        }
    }
}

/// Refuses a record that no choice of channels could save, and shows how it was read.
fn refuse_if_short(config: &Config, first: &Sample, options: &Options) -> Result<(), Fault> {
    let samples = config.samples();
    let rate = options
        .sample_rate
        .unwrap_or(config.rates.iter().fold(0.0, |most, rate| rate.0.max(most)));
    let too_slow = rate > 0.0 && rate < FEWEST_PER_PERIOD * options.frequency.unwrap_or(42.0);
    if samples >= FEWEST_SAMPLES && !too_slow {
        return Ok(());
    }
    let first_sample = (config.analogs.iter().zip(&first.values))
        .map(|(analog, value)| (analog.channel.clone(), analog.gain * value + analog.offset))
        .collect();
    Err(Shortness::Declared {
        samples,
        rate,
        first_sample,
    }
    .into())
}
