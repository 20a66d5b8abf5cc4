//! Watches the filters on other buses as closely as the first.

use std::ops::Range;
use std::slice::ChunksExact;

use serde::Serialize;

use super::diagnosis::Monitor;
use super::warning::Warning;
use crate::scenario::Scenario;
use crate::scenario::metering::{Sample, Signals, Window};

/// Over the steady window.
#[derive(Serialize)]
pub struct FilterFigures {
    pub name: String,
    pub bus: String,
    /// In the most loaded phase.
    pub filter_current_rms: f64,
    pub filter_current_peak: f64,
    pub saturated_percent: f64,
    pub running_percent: f64,
}

pub(super) struct Watch<'s> {
    name: &'s str,
    view: &'s Scenario<'s>,
    probes: Range<usize>,
    pub monitor: Monitor<'s>,
    window: Window,
    samples: Vec<Sample>,
}

/// The scenario as each further filter sees it.
pub(super) fn views<'c>(scenario: &Scenario<'c>) -> Vec<Scenario<'c>> {
    let filters = scenario.wiring.further_filters.iter();
    filters.map(|it| scenario.seen_from(it)).collect()
}

impl<'s> Watch<'s> {
    pub fn all(views: &'s [Scenario<'s>]) -> Vec<Self> {
        let watch = |(place, view): (usize, &'s Scenario<'s>)| Self {
            name: &view.wiring.further_filters[place].name,
            view,
            probes: view.probes.of_further[place].clone(),
            monitor: Monitor::new(view),
            window: Window::new(&view.timebase, view.timebase.steady(), true),
            samples: Vec::new(),
        };
        views.iter().enumerate().map(watch).collect()
    }

    /// The rows hold all probes, in these `columns`.
    pub fn add(&mut self, first: u64, rows: ChunksExact<f64>, columns: &[usize]) {
        Sample::gather(rows, &columns[self.probes.clone()], &mut self.samples);
        self.monitor.add(first, &self.samples);
        (self.window).add(
            &self.view.timebase,
            first,
            &self.samples,
            &Signals::default(),
        );
    }

    pub fn finish(self, warnings: &mut Vec<Warning>) -> FilterFigures {
        let (name, layout) = (self.name.to_owned(), &self.view.site.layout);
        let found = self.monitor.finish().into_iter();
        warnings.extend(found.map(|it| Warning::OfFilter(name.clone(), it.into())));
        let steady = self.window.finish(&self.view.timebase, f64::NAN, None);
        FilterFigures {
            name,
            bus: layout.buses[layout.filter_bus].name.clone(),
            filter_current_rms: steady.highest("filter_current_rms"),
            filter_current_peak: steady.statistics.filter_current_peak,
            saturated_percent: steady.statistics.saturated_percent(),
            running_percent: steady.statistics.running_percent(),
        }
    }
}
