//! What is gathered over one measuring window.

use saf_measure::{Extent, Span, Timebase};
use saf_network::site::Layout;
use saf_signal::space_vector::peak;

use super::network::Signals;
use super::sample::Sample;
use super::spectra::{Spectra, SpectrumMeter};
use crate::scenario::site::Site;

/// Extremes and counts over some communication points.
#[derive(Clone, Default)]
pub struct Statistics {
    pub v_dc: Extent,
    pub filter_current_peak: f64,
    pub modulation_index: f64,
    pub dropped_orders: f64,
    v_dc_sum: f64,
    loss_sum: f64,
    points: u64,
    saturated: u64,
    running: u64,
}

impl Statistics {
    #[inline]
    pub fn add(&mut self, sample: &Sample) {
        self.v_dc.include(sample.v_dc);
        self.filter_current_peak = self.filter_current_peak.max(peak(sample.i_filter));
        self.modulation_index = self.modulation_index.max(sample.modulation_index);
        self.dropped_orders = self.dropped_orders.max(sample.dropped_orders);
        self.v_dc_sum += sample.v_dc;
        self.loss_sum += sample.p_loss;
        self.points += 1;
        self.saturated += u64::from(sample.saturation != 0.0);
        self.running += u64::from(sample.is_running());
    }

    pub fn v_dc_mean(&self) -> f64 {
        self.v_dc_sum / self.points as f64
    }

    pub fn mean_loss(&self) -> f64 {
        self.loss_sum / self.points as f64
    }

    pub fn saturated_percent(&self) -> f64 {
        100.0 * self.saturated as f64 / self.points as f64
    }

    pub fn running_percent(&self) -> f64 {
        100.0 * self.running as f64 / self.points as f64
    }
}

pub struct Window {
    pub span: Span,
    statistics: Statistics,
    fit: Option<SpectrumMeter>,
}

/// A finished window. [`MEASURES`](super::MEASURES) derives its figures from this.
#[derive(Clone)]
pub struct WindowResult {
    pub from: f64,
    pub to: f64,
    pub frequency: f64,
    /// Of the plant's DC link.
    pub capacitance: f64,
    pub statistics: Statistics,
    pub spectrum: Option<Spectra>,
}

impl Window {
    pub fn new(timebase: &Timebase, span: Span, with_spectrum: bool) -> Self {
        Self {
            span,
            statistics: Statistics::default(),
            fit: with_spectrum
                .then(|| SpectrumMeter::new(timebase, span))
                .flatten(),
        }
    }

    pub fn add(&mut self, timebase: &Timebase, first: u64, samples: &[Sample], network: &Signals) {
        let (_, own) = self.span.clip(first, samples);
        own.iter().for_each(|sample| self.statistics.add(sample));
        if let Some(fit) = &mut self.fit {
            fit.add(timebase, first, samples, network);
        }
    }

    pub fn finish(
        self,
        timebase: &Timebase,
        capacitance: f64,
        site: Option<(&Site, &Layout)>,
    ) -> WindowResult {
        let Span { first, last } = self.span;
        WindowResult {
            from: timebase.time(first),
            to: timebase.time(last),
            frequency: timebase.frequency(0.5 * (first + last) as f64),
            capacitance,
            statistics: self.statistics,
            spectrum: self.fit.and_then(|fit| fit.finish(site)),
        }
    }
}
