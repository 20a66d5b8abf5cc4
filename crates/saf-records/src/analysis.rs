//! What is known of a load once its record is read.

use saf_measure::rounding::significant;
use saf_measure::spectrum::{Spectrum, percent};
use saf_measure::standard::Statistic;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{Harmonic, Sequence};

use super::fault::{Fault, MissingScale, OptionFault};
use super::notes::Notes;
use super::survey::Survey;

/// Components below this share of the largest are not replayed.
const REPLAY_FLOOR: f64 = 1e-4;

/// Spectra with the phases as the record labels them. θ = 0 is the crest of the positive-sequence
/// fundamental of the voltage in phase a or, in a waveform without voltages, of the current.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// A peak.
    pub current: Spectrum,
    /// V peak, to neutral. From a log without its angles, it holds the fundamental alone.
    pub voltage: Option<Spectrum>,
    /// A spectrum table need not state it.
    pub frequency: Option<f64>,
    /// Whether the phases follow as a-c-b.
    pub reversed: bool,
    /// Whether the voltages were worked out from those between the lines.
    pub from_line_voltages: bool,
    /// Whether the record tells the angle between voltage and current, which a log need not.
    pub knows_displacement: bool,
    /// What must be given before the currents are in amperes, if anything.
    pub unscaled: Option<MissingScale>,
    /// The whole of a log, of which the spectra are one interval.
    pub survey: Option<Survey>,
    /// Of a log: for each statistic, a current that has it in each order and in total.
    pub envelopes: Vec<(Statistic, Spectrum)>,
    pub notes: Notes,
}

pub struct Power {
    /// W, of all orders.
    pub active: f64,
    /// var, of the fundamental; positive for a lagging current.
    pub reactive: f64,
    /// Active power over the sum of the phases' rms voltage times rms current.
    pub factor: f64,
    /// By how much the positive-sequence fundamental of the current follows the voltage's.
    pub lag_deg: f64,
}

impl Power {
    pub fn displacement_factor(&self) -> f64 {
        self.lag_deg.to_radians().cos()
    }
}

/// A load and its mains as the source FMUs replay them, in the order a-b-c.
#[derive(Clone, Debug)]
pub struct Replay {
    /// A peak.
    pub current: Vec<Harmonic>,
    pub frequency: Option<f64>,
    /// The positive-sequence fundamental, V peak to neutral.
    pub mains_amplitude: Option<f64>,
    /// The rest of the voltage, in % of that.
    pub distortion: Vec<Harmonic>,
    /// Whether that and the current's angles were measured, so that a site can be fitted to them.
    pub is_distortion_measured: bool,
    /// As in [`Analysis`].
    pub survey: Option<Survey>,
    pub envelopes: Vec<(Statistic, Vec<Harmonic>)>,
}

impl Analysis {
    pub(super) fn new(
        current: Spectrum,
        voltage: Option<Spectrum>,
        frequency: Option<f64>,
        reversed: bool,
        notes: Notes,
    ) -> Result<Self, Fault> {
        if current.rms_from(1).iter().all(|rms| *rms < 1e-9) {
            return Err(OptionFault::ZeroCurrents.into());
        }
        Ok(Self {
            current,
            voltage,
            frequency,
            reversed,
            from_line_voltages: false,
            knows_displacement: true,
            unscaled: None,
            survey: None,
            envelopes: Vec::new(),
            notes,
        })
    }

    pub fn power(&self) -> Option<Power> {
        let voltage = self.voltage.as_ref().filter(|_| self.knows_displacement)?;
        let current = &self.current;
        let complex_power = |order: usize| -> Complex {
            let phases = voltage.orders[order].iter().zip(&current.orders[order]);
            phases.map(|(v, i)| v * i.conj() / 2.0).sum()
        };
        let active = (1..=current.highest_order().min(voltage.highest_order()))
            .map(|order| complex_power(order).re)
            .sum();
        let rms_products = voltage.rms_from(1).into_iter().zip(current.rms_from(1));
        let apparent: f64 = rms_products.map(|(v, i)| v * i).sum();
        let [v, i] =
            [voltage, current].map(|x| x.in_order(self.reversed).component(1, Sequence::Positive));
        Some(Power {
            active,
            reactive: complex_power(1).im,
            factor: active / apparent,
            lag_deg: (v * i.conj()).arg().to_degrees(),
        })
    }

    /// The rms of the three currents' sum, in % of phase a's.
    pub fn current_sum_percent(&self) -> Option<f64> {
        percent(self.current.rms_of_sum(), self.current.rms_from(1)[0])
    }

    pub(super) fn replay(self) -> Result<(Replay, Notes), MissingScale> {
        if let Some(missing) = self.unscaled {
            return Err(missing);
        }
        let voltage = self
            .voltage
            .as_ref()
            .map(|voltage| voltage.in_order(self.reversed));
        let amplitude = voltage
            .as_ref()
            .map(|voltage| voltage.component(1, Sequence::Positive).norm());
        let mut distortion =
            voltage.map_or(Vec::new(), |voltage| voltage.harmonics(2.0 * REPLAY_FLOOR));
        distortion
            .retain(|harmonic| (harmonic.order, harmonic.sequence) != (1, Sequence::Positive));
        for harmonic in &mut distortion {
            harmonic.amplitude =
                significant(100.0 * harmonic.amplitude / amplitude.unwrap_or(1.0), 4);
        }
        let harmonics =
            |current: &Spectrum| current.in_order(self.reversed).harmonics(REPLAY_FLOOR);
        let replay = Replay {
            current: harmonics(&self.current),
            envelopes: self
                .envelopes
                .iter()
                .map(|it| (it.0, harmonics(&it.1)))
                .collect(),
            survey: self.survey,
            frequency: self.frequency.map(|frequency| significant(frequency, 5)),
            mains_amplitude: amplitude.map(|amplitude| significant(amplitude, 5)),
            distortion,
            is_distortion_measured: self
                .voltage
                .as_ref()
                .is_some_and(|it| it.highest_order() > 1),
        };
        Ok((replay, self.notes))
    }
}
