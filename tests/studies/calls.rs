//! Progress and cancellation, as a caller other than the command line sees them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use saf_study::study::suite::{Request, SuiteError};
use saf_study::study::sweep::{self, AxisRequest};
use saf_study::{Progress, Sweep};

use crate::catalog;

/// Stops a study once so much work is done.
#[derive(Default)]
struct Counter {
    planned: AtomicU64,
    done: AtomicU64,
    stop_at: Option<u64>,
}

impl Counter {
    fn stopping_at(work: u64) -> Self {
        let stop_at = Some(work);
        Self {
            stop_at,
            ..Self::default()
        }
    }

    fn counts(&self) -> [u64; 2] {
        [self.done.load(Relaxed), self.planned.load(Relaxed)]
    }
}

impl Progress for Counter {
    fn plan(&self, work: u64) {
        self.planned.fetch_add(work, Relaxed);
    }

    fn advance(&self, work: u64) {
        self.done.fetch_add(work, Relaxed);
    }

    fn go_on(&self) -> ControlFlow<()> {
        match self.stop_at.is_some_and(|it| self.counts()[0] >= it) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

fn plant(folder: &tempfile::TempDir) -> std::path::PathBuf {
    let path = folder.path().join("plant.toml");
    let text = "version = 1\nrun.duration = 0.5\n\
        transformer = { rating = 630e3, impedance_percent = 6 }\n\
        drive = [{ power = 9e3, reactor_percent = 3 }]";
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn a_simulation_counts_each_point_and_leaves_no_file_if_stopped() {
    let (folder, catalog) = (tempfile::tempdir().unwrap(), catalog());
    let csv = folder.path().join("plant.csv");
    let request = Request {
        scenarios: vec![plant(&folder)],
        waveforms: Some(saf_study::study::waveforms::Recording {
            path: csv.clone(),
            every: 100,
            is_without_filter: false,
        }),
        ..Request::default()
    };
    let counter = Counter::stopping_at(1000);
    let stopped = saf_study::simulate(&request, &catalog, &counter);
    assert!(matches!(stopped, Err(SuiteError::Stopped)));
    assert!(counter.counts()[0] < 1300 && !csv.exists());

    let counter = Counter::default();
    let suite = saf_study::simulate(&request, &catalog, &counter).unwrap();
    assert!(suite.passed && suite.results[0].without_filter.is_some() && csv.exists());
    assert_eq!(counter.counts(), [50_001; 2]);
}

#[test]
fn a_sweep_counts_its_cases_and_keeps_those_before_a_stop() {
    let (folder, catalog) = (tempfile::tempdir().unwrap(), catalog());
    let request = sweep::Request {
        variant: None,
        scenario: plant(&folder),
        overrides: Vec::new(),
        grid: vec![AxisRequest {
            key: "drive.power".into(),
            values: "5e3..9e3:1000".into(),
            place: "the axis".into(),
        }],
        random: Vec::new(),
        draws: 1,
        seed: 1,
    };
    let (sweep, counter) = (
        Sweep::new(&request, &catalog).unwrap(),
        Counter::stopping_at(3),
    );
    let tally = sweep.run(&counter, |_, _| Ok::<_, ()>(())).unwrap();
    let [done, planned] = counter.counts();
    assert_eq!([tally.passed as u64, planned], [done, 1000]);
    assert!((3..=3 + rayon::current_num_threads() as u64).contains(&done));
}

#[test]
fn a_sizing_stops_within_its_verification() {
    let (folder, catalog) = (tempfile::tempdir().unwrap(), catalog());
    let request = saf_study::study::size::LoadRequest::new(plant(&folder));
    let counter = Counter::stopping_at(1000);
    let stopped = saf_study::size(&request, &catalog, &counter);
    assert!(matches!(
        stopped,
        Err(saf_study::study::size::Error::Stopped)
    ));
    // Each of the five cases stops after a block.
    assert!(counter.counts()[0] <= 1000 + 5 * 256);

    let sized = saf_study::size(&request, &catalog, &()).unwrap();
    assert!(matches!(
        sized.sized.verified,
        saf_study::study::size::Verified::Simulated { .. }
    ));
}
