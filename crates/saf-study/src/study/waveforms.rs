//! Waveforms as CSV, written while the run goes on.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use saf_measure::Timebase;

use super::progress::Progress;
use super::simulation::{Detail, Results, simulate_observed};
use crate::files;
use crate::scenario::Scenario;
use crate::scenario::metering::Sample;

const PHASED: [&str; 5] = ["v_mains", "v_pcc", "i_load", "i_filter", "i_mains"];
const SINGLE: [&str; 5] = [
    "v_dc",
    "frequency",
    "modulation_index",
    "saturation",
    "state",
];

/// Runs a scenario, and writes one point in `every` to `path`.
pub fn simulate_into(
    path: &Path,
    every: u64,
    scenario: &Scenario,
    detail: Detail,
    progress: &dyn Progress,
) -> io::Result<Results> {
    let mut results = Results::default();
    let written = files::write_with(path, |file| {
        let mut waveforms = Waveforms::new(file, every)?;
        let mut added = Ok(());
        results = simulate_observed(
            scenario,
            detail,
            progress,
            Some(scenario.timebase.whole()),
            &mut |first, samples| {
                added = waveforms.add(&scenario.timebase, first, samples);
                match added {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                }
            },
        );
        added?;
        // A run that an FMU ended is kept, since its waveforms show why.
        match results.is_refused() || results.was_stopped() {
            true => Err(io::ErrorKind::Interrupted.into()),
            false => waveforms.writer.flush(),
        }
    });
    match results.is_refused() {
        true => Ok(results),
        false => written.map(|()| results),
    }
}

struct Waveforms<W: Write> {
    writer: csv::Writer<W>,
    every: u64,
}

impl<W: Write> Waveforms<W> {
    /// Writes the header. One point in `every` will be kept.
    fn new(file: W, every: u64) -> io::Result<Self> {
        let mut writer = csv::Writer::from_writer(file);
        writer.write_field("time")?;
        for name in PHASED {
            for phase in ["a", "b", "c"] {
                writer.write_field(format!("{name}_{phase}"))?;
            }
        }
        writer.write_record(SINGLE)?;
        Ok(Self { writer, every })
    }

    fn add(&mut self, timebase: &Timebase, first: u64, samples: &[Sample]) -> io::Result<()> {
        for (s, point) in samples.iter().zip(first..) {
            if point.is_multiple_of(self.every) {
                let phased = [s.v_mains, s.v_pcc, s.i_load, s.i_filter, s.i_mains()];
                let single = [
                    s.v_dc,
                    s.frequency,
                    s.modulation_index,
                    s.saturation,
                    s.state,
                ];
                self.writer
                    .serialize((timebase.time(point), phased, single))?;
            }
        }
        Ok(())
    }
}
