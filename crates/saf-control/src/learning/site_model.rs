//! What the site is like at one order, from how the voltage and the currents change.
//!
//! Both fits take what really flows, and not what the controller wanted. They describe the network
//! alone, so they hold while the filter saturates.

use super::noise::NoiseBound;
use super::ratio_fit::{RatioFit, Reading};
use super::spectrometer::{Axes, difference, product, square};
use saf_signal::space_vector::Complex;

/// Per period: the share by which the baseline follows a change that stands well out of the noise.
/// That is a memory of twice the fit's, so that a slow settling adds up to evidence.
const BASELINE_STEP: f64 = 0.15;
/// The step halves where the change's square is this many times the noise's bound. So the baseline
/// all but stands still in the noise, and however slowly an error grows, it shows while it is small.
const BASELINE_HOLD: f64 = 15.0;
/// In periods on end: the evidence that the loads' admittance needs. A step of the load looks like
/// −1/Z for the two periods that the window takes to pass it.
const PERSISTENCE: usize = 3;
/// The share of a correction that the admittance takes. A drive's scatters from period to period, and
/// units in parallel share alike only if their estimates agree.
const ADMITTANCE_STEP: f64 = 0.7;
/// The grid's reactance times the sensed susceptance is 1 at their resonance. An estimate falls
/// short by up to its uncertainty, so this much counts.
const RESONANT: f64 = 0.7;

/// For the positive sequence; the negative one has the conjugates. What is not known is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Network {
    /// Z, of the grid in parallel with all that the sensor does not see, in Ω.
    pub impedance: Complex,
    /// Y_s, of the sensed loads and banks, in S. A drive turns one order into others, so it is rough.
    pub admittance: Complex,
}

impl Network {
    pub fn is_above_sensed_resonance(&self) -> bool {
        self.impedance.im * self.admittance.im.max(0.0) > RESONANT
    }
}

#[derive(Clone, Debug, Default)]
pub struct SiteModel {
    pub network: Network,
    /// The sensed current and the voltage that the upstream fit takes changes from.
    pub baseline: Option<[Axes; 2]>,
    /// The periods on end in which the filter has ruled out the admittance, up to [`PERSISTENCE`].
    pub refuted_for: usize,
    pub upstream: RatioFit,
    pub downstream: RatioFit,
}

impl SiteModel {
    /// Takes the sensed current, the voltage and the filter's current of two periods.
    pub fn learn(&mut self, periods: [[Axes; 3]; 2], noise: NoiseBound) {
        self.learn_impedance(periods, noise);
        self.learn_admittance(periods, noise);
    }

    /// Z = −Δv/Δi, whether the filter or the load has caused the change. So a restless load helps
    /// this fit, and steady distortion of the mains drops out.
    fn learn_impedance(&mut self, [before, now]: [[Axes; 3]; 2], noise: NoiseBound) {
        let baseline = self.baseline.get_or_insert([before[0], before[1]]);
        let [sensed, voltage] = [0, 1].map(|k| difference(now[k], baseline[k]));
        let step = BASELINE_STEP / (1.0 + BASELINE_HOLD * noise.current / square(sensed));
        for (mean, change) in baseline.iter_mut().zip([sensed, voltage]) {
            *mean = [0, 1].map(|axis| mean[axis] + change[axis] * step);
        }
        let (cause, effect) = (amperes(sensed, noise), volts(voltage.map(|it| -it), noise));
        let impedance = &mut self.network.impedance;
        *impedance = (self.upstream.correct(*impedance, cause, effect)).unwrap_or(*impedance);
    }

    /// Y_s = Δi_load/Δv, which holds only while the load itself is steady. So the changes are those
    /// of one period, in which a step of the load does not linger.
    fn learn_admittance(&mut self, [before, now]: [[Axes; 3]; 2], noise: NoiseBound) {
        let [sensed, voltage, filter] = [0, 1, 2].map(|k| difference(now[k], before[k]));
        let (old, load) = (self.network.admittance, difference(sensed, filter));
        let new = (self.downstream).correct(old, volts(voltage, noise), amperes(load, noise));
        // A change that the load causes looks like −1/Z, and the filter takes in its power.
        let is_fed_by_filter = product(voltage, filter).re < 0.0;
        self.refuted_for = match new.is_some() && is_fed_by_filter {
            true => (self.refuted_for + 1).min(PERSISTENCE),
            false => 0,
        };
        // A load that ramps can still pass for a bank. Taking that back needs no persistence, since
        // no disturbance makes a bank's current stand still.
        let retracts = |new: Complex| new.norm() < old.norm() && new.im < old.im.max(0.0);
        if let Some(new) = new.filter(|&it| self.refuted_for == PERSISTENCE || retracts(it)) {
            self.network.admittance += ADMITTANCE_STEP * (new - old);
        }
    }

    /// Above the resonance of a bank that the sensor sees, the orders answer too faintly to be learnt
    /// in noise. So where the network at `ratio` times less is such, it fills in what is not known,
    /// as far as this order's own evidence allows.
    pub fn or_continued_from(&self, below: Network, ratio: f64) -> Network {
        if !below.is_above_sensed_resonance() {
            return self.network;
        }
        let known = |own: Complex, below: Complex, fit: &RatioFit| {
            let continued = Complex::new(below.re, below.im * ratio);
            match own == Complex::ZERO {
                true => fit.corrected(continued).unwrap_or(continued),
                false => own,
            }
        };
        Network {
            impedance: known(self.network.impedance, below.impedance, &self.upstream),
            admittance: known(self.network.admittance, below.admittance, &self.downstream),
        }
    }
}

fn amperes(phasors: Axes, noise: NoiseBound) -> Reading {
    let noise = noise.current;
    Reading { phasors, noise }
}

fn volts(phasors: Axes, noise: NoiseBound) -> Reading {
    let noise = noise.voltage;
    Reading { phasors, noise }
}
