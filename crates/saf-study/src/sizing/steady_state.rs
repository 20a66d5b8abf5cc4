//! A site's voltages and currents in steady state.

use saf_measure::spectrum::{NOTHING, Spectrum};
use saf_signal::space_vector::peak;
use saf_signal::spectrum_text::Sequence;

use super::series::Series;

/// A bus's voltage, and the current that feeds it.
#[derive(Clone)]
pub struct Coupling {
    pub voltage: Series,
    pub current: Series,
}

/// At the filter's bus. θ = 0 is the crest of its voltage's fundamental in phase a, and currents are
/// drawn from it.
#[derive(Clone)]
pub struct SteadyState {
    pub voltage: Series,
    /// Of all loads and banks.
    pub load: Series,
    /// Without the active current that covers its losses.
    pub filter: Series,
    pub mains: Series,
    /// The point of common coupling, if it is another bus.
    pub coupling: Option<Coupling>,
    /// Of the distortion, the share that the filter removes.
    pub share: f64,
    /// By which the bus voltage's fundamental lags the source's.
    pub angle: f64,
    /// False if the iteration gave up.
    pub is_exact: bool,
}

impl SteadyState {
    /// A site without a filter, as it was measured.
    pub fn unfiltered(voltage: Series, load: Series) -> Self {
        Self {
            voltage,
            mains: load.clone(),
            load,
            filter: Series::zero(),
            coupling: None,
            share: 0.0,
            angle: 0.0,
            is_exact: true,
        }
    }

    /// As one of several filters in parallel sees it.
    pub fn shared_by(&self, filters: u32) -> Self {
        let share = |series: &Series| series.map(|_, x| x / f64::from(filters));
        Self {
            load: share(&self.load),
            filter: share(&self.filter),
            mains: share(&self.mains),
            ..self.clone()
        }
    }

    /// At the point of common coupling: the current without a filter there, the current, and the voltage.
    pub fn at_pcc(&self) -> [&Series; 3] {
        match &self.coupling {
            Some(Coupling { voltage, current }) => [current, current, voltage],
            None => [&self.load, &self.mains, &self.voltage],
        }
    }

    /// The highest load current in any phase, without its zero sequence.
    pub fn load_peak(&self) -> f64 {
        highest(&self.load.only(|term| term.sequence != Sequence::Zero))
    }

    pub fn filter_peak(&self) -> f64 {
        highest(&self.filter)
    }

    /// In the most loaded phase.
    pub fn filter_rms(&self) -> f64 {
        peak(self.filter.spectrum().rms_from(1))
    }
}

fn highest(series: &Series) -> f64 {
    series.samples().into_iter().map(peak).fold(0.0, f64::max)
}

/// The worst phase's, in %. It is infinite for a phase with harmonics and no fundamental.
pub fn worst_thd(spectrum: &Spectrum) -> f64 {
    let phases = spectrum.thd_percent().into_iter().zip(spectrum.rms_from(2));
    let distorted = phases.filter(|&(_, distortion)| distortion > NOTHING);
    distorted
        .map(|(thd, _)| thd.unwrap_or(f64::INFINITY))
        .fold(0.0, f64::max)
}
