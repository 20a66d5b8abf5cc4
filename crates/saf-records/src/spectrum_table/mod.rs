//! Spectrum tables: a row for each order, with its size and phase.

mod columns;
mod entry;

use std::f64::consts::SQRT_2;

use saf_measure::rounding::significant;
use saf_measure::spectrum::{HIGHEST_ORDER, Spectrum};
use saf_signal::spectrum_text::Sequence;

use super::analysis::Analysis;
use super::channels::{Channel, names};
use super::fault::{Fault, FileFault, MissingScale, OptionFault};
use super::limits::MOST_SPECTRUM_ROWS;
use super::notes::{Note, Notes};
use super::options::{Amplitudes, Options, factor_of};
use super::spelling::OptionName;
use super::survey;
use super::table::Table;
use super::units::Quantity;
pub use columns::Columns;
use columns::is_ratio;
use entry::Entry;

impl Columns {
    pub fn read(
        &self,
        table: Table,
        options: &Options,
        mut all_notes: Notes,
    ) -> Result<Analysis, Fault> {
        let notes = &mut all_notes;
        let mut entries = Vec::new();
        table.read_rows(&self.all, notes, |row| {
            entries.push(Entry::read(self, row)?);
            match entries.len() {
                0..=MOST_SPECTRUM_ROWS => Ok(()),
                _ => Err(FileFault::TooManyOrders.into()),
            }
        })?;
        let frequency = self.mains_frequency(&mut entries, options)?;
        if entries
            .iter()
            .any(|entry| entry.order.round() > HIGHEST_ORDER as f64)
        {
            notes.warn("Orders above 50 are left out.");
        }
        let solution = self.choose_solution(&entries, options, notes)?;
        let mut current = self.current_of(solution, notes)?;
        let amplitudes = options.amplitudes.or(self.stated_amplitudes());
        let unscaled = self.scale(&mut current, amplitudes, options, notes)?;

        let mut voltage = self.voltage_of(solution, amplitudes, options)?;
        let reversed = voltage.as_ref().is_some_and(Spectrum::is_reversed);
        if let Some(voltage) = &mut voltage {
            let origin = -voltage
                .in_order(reversed)
                .component(1, Sequence::Positive)
                .arg();
            voltage.shift(origin);
            current.shift(origin);
        }
        self.describe(voltage.is_some(), notes);
        Ok(Analysis {
            unscaled,
            ..Analysis::new(current, voltage, frequency, reversed, all_notes)?
        })
    }

    /// Also turns frequencies into orders, if the table has only those.
    fn mains_frequency(
        &self,
        entries: &mut [Entry],
        options: &Options,
    ) -> Result<Option<f64>, OptionFault> {
        if self.order.is_some() {
            let stated = entries
                .iter()
                .filter(|it| it.order >= 1.0)
                .find_map(|it| Some(it.frequency? / it.order));
            return Ok(options
                .frequency
                .or(stated.filter(|it| (10.0..=1e3).contains(it))));
        }
        let lowest = entries
            .iter()
            .map(|e| e.order)
            .filter(|f| *f > 0.0)
            .fold(f64::MAX, f64::min);
        let base = options
            .frequency
            .or((42.0..=69.0).contains(&lowest).then_some(lowest));
        let base = base.ok_or(OptionFault::UnknownMainsFrequency)?;
        entries.iter_mut().for_each(|entry| entry.order /= base);
        Ok(Some(base))
    }

    /// A simulator's monitor lists the orders again for each solution.
    fn choose_solution<'a>(
        &self,
        entries: &'a [Entry],
        options: &Options,
        notes: &mut Notes,
    ) -> Result<&'a [Entry], Fault> {
        let goes_on = |_: &Entry, next: &Entry| {
            (next.order, next.sequence) != (entries[0].order, entries[0].sequence)
        };
        let solutions: Vec<_> = entries.chunk_by(goes_on).collect();
        if solutions.len() < 2 || solutions.iter().any(|rows| rows.len() < 2) {
            let (option, files) = (OptionName::Percentile, "logs");
            return options.percentile.map_or(Ok(entries), |_| {
                Err(OptionFault::OnlyFor { option, files }.into())
            });
        }
        let harmonics = |rows: &&[Entry]| {
            let current = self.current_of(rows, &mut Notes::default())?;
            Ok(current.rms_from(2).into_iter().fold(0.0, f64::max))
        };
        let sizes = solutions
            .iter()
            .map(harmonics)
            .collect::<Result<Vec<_>, Fault>>()?;
        let place = survey::place_at(&sizes, options.percentile.unwrap_or(100.0));
        let which = format!(
            "solution {}, from line {}",
            place + 1,
            solutions[place][0].line
        );
        notes.choose(survey::choice(&which, solutions.len(), options.percentile));
        Ok(solutions[place])
    }

    fn current_of(&self, entries: &[Entry], notes: &mut Notes) -> Result<Spectrum, Fault> {
        let mut spectrum =
            entry::spectrum(entries, !self.current.angles.is_empty(), |it| &it.current)?;
        let column = &self.current.sizes[0];
        if is_ratio(column) && !entries.iter().any(|entry| entry.order.round() == 1.0) {
            let whole = if column.factor_as(Quantity::Ratio) == Some(1.0) {
                1.0
            } else {
                100.0
            };
            spectrum.orders[1] = entry::balanced(1, Sequence::Positive).map(|turn| whole * turn);
            notes.choose("Fundamental: not listed, so 100 % at 0°");
        }
        Ok(spectrum)
    }

    /// In V peak, if the table has voltages and tells their scale.
    fn voltage_of(
        &self,
        entries: &[Entry],
        amplitudes: Option<Amplitudes>,
        options: &Options,
    ) -> Result<Option<Spectrum>, Fault> {
        let (Some(_), Some(amplitudes), false) = (&self.voltage, amplitudes, options.line_voltages)
        else {
            return Ok(None);
        };
        let mut voltage = entry::spectrum(entries, true, |it| &it.voltage)?;
        multiply(&mut voltage, to_peak(amplitudes), &options.voltage_scale);
        Ok(Some(voltage).filter(|it| it.amplitudes(1)[0] > 0.0))
    }

    /// Brings the sizes to A peak, or says what is needed for that.
    fn scale(
        &self,
        current: &mut Spectrum,
        amplitudes: Option<Amplitudes>,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Option<MissingScale>, Fault> {
        let fundamental = current.amplitudes(1).iter().sum::<f64>() / 3.0;
        let relative = is_ratio(&self.current.sizes[0]) || options.fundamental.is_some();
        if relative && fundamental == 0.0 {
            return Err(FileFault::NoFundamentalRow.into());
        }
        let (factor, missing) = match (options.fundamental, amplitudes) {
            (Some(wanted), _) => (wanted / fundamental, None),
            _ if relative => (100.0 / fundamental, Some(MissingScale::Fundamental)),
            (_, Some(amplitudes)) => (to_peak(amplitudes), None),
            (_, None) => (1.0, Some(MissingScale::RmsOrPeak)),
        };
        multiply(current, factor, &options.current_scale);
        let fundamental = significant(fundamental * factor, 5);
        match missing {
            Some(missing) => notes.warn(Note::Unscaled {
                missing,
                fundamental,
            }),
            None => notes.choose(format!("Fundamental: {fundamental} A peak")),
        }
        Ok(missing)
    }

    fn describe(&self, has_voltage: bool, notes: &mut Notes) {
        let keys = || self.order.iter().chain(&self.frequency);
        let current = &self.current;
        notes.choose(format!(
            "Orders: {}; sizes: {}",
            names(keys()),
            names(&current.sizes)
        ));
        match current.angles.first() {
            None => notes.warn("The table has no phase angles, so all are taken as 0. Peak current, DC-link voltage and energy depend on them."),
            Some(first) => notes.choose(format!(
                "Angles: {}, in {}, of a cosine, against the voltage of phase a",
                names(&current.angles),
                if first.factor_as(Quantity::Angle) == Some(1.0) { "radians" } else { "degrees" }
            )),
        }
        let voltage = self.voltage.as_ref().filter(|_| has_voltage);
        if let Some(voltage) = voltage {
            notes.choose(format!(
                "Voltages: {}; angles: {}",
                names(&voltage.sizes),
                names(&voltage.angles)
            ));
        }
        let phasors = [current]
            .into_iter()
            .chain(voltage)
            .flat_map(|it| it.sizes.iter().chain(&it.angles));
        let used: Vec<_> = keys()
            .chain(&self.sequence)
            .chain(phasors)
            .map(|it| it.index)
            .collect();
        let is_unused = |column: &&Channel| !used.contains(&column.index);
        notes.leave_unused(self.all.iter().filter(is_unused).cloned());
    }
}

fn to_peak(amplitudes: Amplitudes) -> f64 {
    match amplitudes {
        Amplitudes::Peak => 1.0,
        Amplitudes::Rms => SQRT_2,
    }
}

fn multiply(spectrum: &mut Spectrum, factor: f64, scale: &[f64]) {
    for phasors in &mut spectrum.orders {
        for (phase, phasor) in phasors.iter_mut().enumerate() {
            *phasor *= factor * factor_of(scale, phase);
        }
    }
}
