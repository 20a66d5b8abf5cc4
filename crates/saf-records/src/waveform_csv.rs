//! Waveforms in tables: a row for each sample, with the channels in one file or in several.

use super::channels::Channel;
use super::fault::{Fault, FileFault, OptionFault, Place};
use super::notes::{Note, Notes};
use super::options::Options;
use super::selection::Selection;
use super::table::Table;
use super::table::clock::StampReader;
use super::timing::Timing;
use super::waveform::Waveform;

/// A file with some of the channels.
pub struct ChannelFile {
    pub table: Table,
    pub name: String,
    /// For its channel, if it has only one and the files do not tell theirs apart.
    pub channel_name: String,
}

/// One table's share of the channels, which are numbered on through all the tables.
struct Part {
    table: Table,
    columns: Vec<Channel>,
    /// How many columns the tables before it have.
    offset: usize,
    /// `None` for the file that was named.
    file: Option<String>,
}

/// The samples, and the unit of their times in seconds if that is known.
type Samples = (Waveform, Option<f64>);

pub fn read(table: Table, options: &Options, notes: &mut Notes) -> Result<Samples, Fault> {
    let (columns, selection) = choose_header(&table, options, notes)?;
    let part = Part {
        table,
        columns,
        offset: 0,
        file: None,
    };
    read_parts(vec![part], selection, options, notes)
}

/// As [`read`], for the files of one capture. The first is the one that the user named.
pub fn read_joined(
    files: Vec<ChannelFile>,
    options: &Options,
    notes: &mut Notes,
) -> Result<Samples, Fault> {
    let mut parts = parts_of(files);
    let all: Vec<_> = parts.iter().flat_map(Part::numbered_on).collect();
    let mut tried = notes.clone();
    // Who names a current in the first file alone may have another probe on the next channel.
    let is_asked_for = |selection: &Selection| {
        let is_in_first = |(channel, _): &(Channel, f64)| channel.index < parts[0].columns.len();
        let only_first =
            !options.currents.is_empty() && selection.currents.channels.iter().all(is_in_first);
        !only_first || !options.voltages.is_empty() || !options.join.is_empty()
    };
    let fault = match Selection::of(&all, options, &mut tried) {
        Ok(selection) if is_asked_for(&selection) => {
            *notes = tried;
            notes.choose(format!("Joined with: {}", file_names(&parts)));
            return read_parts(parts, selection, options, notes);
        }
        other => other.err(),
    };
    // Files that were only found beside it must not spoil one that is a record on its own.
    let is_needed =
        !options.join.is_empty() || choose_header(&parts[0].table, options, &mut tried).is_err();
    if let Some(fault) = fault.filter(|_| is_needed) {
        return Err(fault.into());
    }
    notes.warn(Note::ChannelFiles(file_names(&parts)));
    read(parts.swap_remove(0).table, options, notes)
}

/// Whether each table has one channel, and both have the same times.
pub fn are_of_one_capture(first: &Table, second: &Table) -> bool {
    let times = |table: &Table| match table.data_columns()[..] {
        [_] => Some(Vec::from_iter(table.settings.rate)),
        [time, _] => Some(table.first_numbers(time)),
        _ => None,
    };
    times(first).is_some() && times(first) == times(second)
}

fn file_names(parts: &[Part]) -> String {
    let names: Vec<_> = parts
        .iter()
        .filter_map(|part| part.file.as_deref())
        .collect();
    names.join(", ")
}

fn parts_of(files: Vec<ChannelFile>) -> Vec<Part> {
    let channel_of = |table: &Table| table.data_columns().last().copied();
    let own_name =
        |file: &ChannelFile| Some(file.table.headers[0][channel_of(&file.table)?].name.clone());
    let own_names: Vec<_> = files.iter().map(own_name).collect();
    let are_alike = own_names[1..].contains(&own_names[0]);
    let mut parts: Vec<Part> = Vec::new();
    for ChannelFile {
        table,
        name,
        channel_name,
    } in files
    {
        let mut columns = table.headers[0].clone();
        if let Some(only) =
            channel_of(&table).filter(|_| are_alike && table.data_columns().len() <= 2)
        {
            columns[only].name = channel_name;
        }
        parts.push(Part {
            table,
            columns,
            offset: parts
                .last()
                .map_or(0, |last| last.offset + last.columns.len()),
            file: (!parts.is_empty()).then_some(name),
        });
    }
    parts
}

/// The first reading of the header in which the channels are found.
fn choose_header(
    table: &Table,
    options: &Options,
    notes: &mut Notes,
) -> Result<(Vec<Channel>, Selection), Fault> {
    let mut refusal: Option<OptionFault> = None;
    for columns in &table.headers {
        let mut tried = notes.clone();
        match Selection::of(columns, options, &mut tried) {
            Ok(selection) if refusal.is_none() || columns.iter().any(Channel::is_named) => {
                *notes = tried;
                return Ok((columns.clone(), selection));
            }
            Ok(_) => {}
            Err(fault) => _ = refusal.get_or_insert(fault),
        }
    }
    let refusal = refusal.ok_or(FileFault::NoRows)?;
    let timing = Timing::find(
        table,
        &table.headers[0],
        |_| true,
        options,
        &mut Notes::default(),
    );
    Err(match timing {
        Ok(_) => refusal.into(),
        Err(untimed) => refusal.and(untimed).into(),
    })
}

fn read_parts(
    parts: Vec<Part>,
    selection: Selection,
    options: &Options,
    notes: &mut Notes,
) -> Result<Samples, Fault> {
    let mut timed = Vec::new();
    let mut others = Vec::new();
    for part in parts {
        let is_free = |column: &Channel| !selection.uses(part.offset + column.index);
        let mut unheard = Notes::default();
        let notes = if part.file.is_none() {
            &mut *notes
        } else {
            &mut unheard
        };
        let timing = Timing::find(&part.table, &part.columns, is_free, options, notes)?;
        let time = timing.column().map(|column| part.offset + column);
        others.extend(part.numbered_on().filter(|it| Some(it.index) != time));
        timed.push((part, timing));
    }
    selection.list_unused(others, options, notes);

    let chosen: Vec<_> = selection
        .channels()
        .map(|(channel, _)| channel.index)
        .collect();
    let (first, timing) = timed.remove(0);
    let mut joined = Vec::new();
    for (part, timing) in timed
        .into_iter()
        .filter(|(part, _)| chosen.iter().any(|it| part.own(*it).is_some()))
    {
        joined.push(Joined::read(part, &timing, &chosen, notes)?);
    }
    let mut waveform = Waveform::new(selection);
    first.read(&timing, &chosen, notes, |time, values| {
        for file in &joined {
            file.fill(waveform.times.len(), time, values)?;
        }
        waveform.push(time, values)
    })?;
    Ok((waveform, timing.unit()))
}

impl Part {
    fn numbered_on(&self) -> impl Iterator<Item = Channel> {
        self.columns.iter().map(|column| Channel {
            index: self.offset + column.index,
            ..column.clone()
        })
    }

    /// The column for a channel's number among all tables, if it is in this one.
    fn own(&self, channel: usize) -> Option<&Channel> {
        self.columns.get(channel.checked_sub(self.offset)?)
    }

    /// Hands `take` each time, and a value for each `chosen` channel: NaN for another table's.
    fn read(
        self,
        timing: &Timing,
        chosen: &[usize],
        notes: &mut Notes,
        mut take: impl FnMut(f64, &mut [f64]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut own = Vec::new();
        for (place, column) in chosen
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some((at, self.own(*it)?)))
        {
            let numbers = self.table.first_numbers(column.index);
            let count = self.table.settings.count_size(column.index, &numbers);
            if let Some(size) = count {
                notes.choose(format!(
                    "Counts: {column} × {size}, from its vertical scale"
                ));
            }
            own.push((place, column.clone(), count.unwrap_or(1.0)));
        }
        let mut values = vec![f64::NAN; chosen.len()];
        let (mut clock, mut count) = (StampReader::default(), 0);
        // Oscilloscopes leave the cells empty where the screen reaches beyond their memory.
        let mut gap: Option<Fault> = None;
        let mut empty_rows = 0;
        self.table.read_rows(&self.columns, notes, |row| {
            if row.is_summary() {
                return Err(FileFault::SummaryRow.into());
            }
            let time = timing.of(row, count, &mut clock)?;
            if let Some((_, column, _)) = own.iter().find(|it| row.text(it.1.index).is_empty()) {
                let empty = FileFault::EmptyCell {
                    column: column.to_string(),
                };
                gap.get_or_insert_with(|| Place::Line(row.line).has(empty));
                empty_rows += 1;
                return Ok(());
            }
            for (place, column, factor) in &own {
                values[*place] = factor * row.number(column)?;
            }
            count += 1;
            gap.take()
                .filter(|_| count > 1)
                .map_or_else(|| take(time, &mut values), Err)
        })?;
        if let Some(fault) = gap.filter(|_| count == 0) {
            return Err(fault);
        }
        if empty_rows > 0 {
            notes.choose(format!(
                "Passed over: {empty_rows} rows with empty cells, before or after the samples"
            ));
        }
        Ok(())
    }
}

/// The samples of a further file.
struct Joined {
    file: String,
    times: Vec<f64>,
    /// Each chosen channel's, with its place among them.
    values: Vec<(usize, Vec<f32>)>,
}

impl Joined {
    fn read(
        part: Part,
        timing: &Timing,
        chosen: &[usize],
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let places = (0..chosen.len()).filter(|place| part.own(chosen[*place]).is_some());
        let mut joined = Self {
            file: part.file.clone().unwrap_or_default(),
            times: Vec::new(),
            values: places.map(|place| (place, Vec::new())).collect(),
        };
        let read = part.read(timing, chosen, notes, |time, values| {
            joined.times.push(time);
            for (place, column) in &mut joined.values {
                column.push(values[*place] as f32);
            }
            Ok(())
        });
        read.map_err(|fault| Place::DataFile(joined.file.clone()).has(fault))?;
        Ok(joined)
    }

    /// Adds this file's values to the sample with this `index`, which must be at the same `time`.
    fn fill(&self, index: usize, time: f64, values: &mut [f64]) -> Result<(), Fault> {
        let span = self
            .times
            .last()
            .zip(self.times.first())
            .map_or(0.0, |(to, from)| to - from);
        let slack = 0.1 * span / self.times.len() as f64;
        if !self
            .times
            .get(index)
            .is_some_and(|own| (own - time).abs() <= slack)
        {
            return Err(Place::DataFile(self.file.clone()).has(FileFault::OtherTimes));
        }
        for (place, column) in &self.values {
            values[*place] = column[index].into();
        }
        Ok(())
    }
}
