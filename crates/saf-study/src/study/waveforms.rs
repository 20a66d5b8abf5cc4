//! Waveforms as CSV, written while the run goes on.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use saf_measure::Timebase;

use super::progress::Progress;
use super::simulation::{Detail, Results, RunError, simulate, simulate_observed, without_filter};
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

/// Where waveforms go, and which.
#[derive(Clone)]
pub struct Recording {
    /// A CSV file, or a folder for several.
    pub path: PathBuf,
    /// One point in so many is kept.
    pub every: u64,
    pub is_without_filter: bool,
}

/// Runs a scenario, and writes its waveforms to `path`.
pub fn simulate_into(
    path: &Path,
    recording: &Recording,
    scenario: &Scenario,
    detail: Detail,
    progress: &dyn Progress,
) -> io::Result<Results> {
    let (mut results, whole) = (Results::default(), Some(scenario.timebase.whole()));
    let written = files::write_with(path, |file| {
        let mut waveforms = Waveforms::new(file, recording.every)?;
        let mut added = Ok(());
        let observe = &mut |first, samples: &[Sample]| {
            added = waveforms.add(&scenario.timebase, first, samples);
            match added {
                Ok(()) => progress.go_on(),
                Err(_) => ControlFlow::Break(()),
            }
        };
        if recording.is_without_filter {
            results = simulate(scenario, detail, progress);
            if without_filter(scenario, whole, observe).was_stopped() {
                results.error = Some(RunError::Stopped);
            }
        } else {
            results = simulate_observed(scenario, detail, progress, whole, observe);
        }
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
