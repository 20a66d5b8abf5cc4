//! A site's voltages and currents in steady state.

use saf_measure::spectrum::{NOTHING, Spectrum};
use saf_signal::space_vector::peak;
use saf_signal::spectrum_text::Sequence;

use super::series::{Series, Term};

/// A bus's voltage, and the current that feeds it.
#[derive(Clone)]
pub struct Point {
    pub current: Spectrum,
    pub voltage: Spectrum,
}

/// What a site is judged by, whether it was worked out or simulated.
#[derive(Clone)]
pub struct Levels {
    /// At the point of common coupling, and at the filter's bus.
    pub pcc: Point,
    pub local: Point,
    /// The current of each bank that is connected, in % of its rated one.
    pub banks: Vec<f64>,
}

/// At the filter's bus. θ = 0 is the crest of its voltage's fundamental in phase a, and currents are
/// drawn from it.
#[derive(Clone)]
pub struct SteadyState {
    pub voltage: Series,
    /// Of all loads and banks, and of those that the filter's sensor sees.
    pub load: Series,
    pub sensed: Series,
    /// Without the active current that covers its losses.
    pub filter: Series,
    pub levels: Levels,
    /// How the current and the voltage at the coupling point change with the share that the filter
    /// removes of each term, while the rectifiers draw the same. Their θ is that of `levels`.
    pub per_share: [Series; 2],
    /// By which the bus voltage's fundamental lags the source's.
    pub angle: f64,
    /// False if the iteration gave up.
    pub is_exact: bool,
}

impl Point {
    /// The worst phase's, in A rms.
    pub fn harmonic_current(&self) -> f64 {
        peak(self.current.rms_from(2))
    }

    /// The mean over the phases, in A rms.
    pub fn fundamental(&self) -> f64 {
        self.current.fundamental_rms().iter().sum::<f64>() / 3.0
    }

    /// Of the positive sequence. The current lags by it.
    pub fn phase_angle(&self) -> f64 {
        let [voltage, current] =
            [&self.voltage, &self.current].map(|it| it.component(1, Sequence::Positive));
        (voltage * current.conj()).arg()
    }
}

impl SteadyState {
    /// A site without a filter, as it was measured.
    pub fn measured(voltage: Series, load: Series) -> Self {
        let point = Point {
            current: load.spectrum(),
            voltage: voltage.spectrum(),
        };
        Self {
            voltage,
            sensed: load.clone(),
            load,
            filter: Series::zero(),
            levels: Levels {
                pcc: point.clone(),
                local: point,
                banks: Vec::new(),
            },
            per_share: [Series::zero(), Series::zero()],
            angle: 0.0,
            is_exact: true,
        }
    }

    /// As one of several filters in parallel sees it. The levels stay those of the whole site.
    pub fn shared_by(&self, filters: u32) -> Self {
        let share = |series: &Series| series.map(|_, x| x / f64::from(filters));
        Self {
            load: share(&self.load),
            sensed: share(&self.sensed),
            filter: share(&self.filter),
            ..self.clone()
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

    /// The filter's rms current for harmonics, for reactive power and for unbalance. Their squares
    /// add up to the mean of those in the phases.
    pub fn filter_parts(&self) -> [f64; 3] {
        let task = |term: Term| {
            usize::from(term.order == 1) + usize::from(term.order == 1 && term != Term::FUNDAMENTAL)
        };
        [0, 1, 2].map(|own| self.filter.only(|term| task(term) == own).rms())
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

/// `None` for the THD of a current that has no fundamental to speak of.
pub fn meaningful_thd(percent: f64) -> Option<f64> {
    (percent < 1e4).then_some(percent)
}
