//! What drives a site: the importer's voltage, and the load that is given as a spectrum.

use saf_network::network::{Sources, Stages, Vector, each};
use saf_network::source::{Angle, Timing, Waveform};
use saf_signal::ramp::Segment;
use saf_signal::simd::Pair;
use saf_signal::space_vector::{Phases, greater, sum};

use super::variables::{SPECTRUM, SPECTRUM_FREQUENCY};
use crate::fmi::{Refusal, Values};
use crate::models::parameters::MAINS_FREQUENCY;
use crate::models::ports::V_MAINS;
use crate::models::sampled_input::SampledPhases;
use crate::models::source::{self, FREQUENCY_SLOPE, PHASE, SCALE};

/// Its times are the model's own.
#[derive(Clone)]
pub struct Feed {
    start_time: f64,
    pub samples: SampledPhases,
    /// The voltage at the end of the step; `None` until there has been one. Going on from there, and
    /// not from the next sample, spares the capacitors a jump at every step.
    pub voltage_reached: Option<Phases>,
    /// The time over which its error is still to be made up, and at least the last step.
    pub last_step: f64,
    step_end: f64,
    slope: Phases,
    pub angle: Angle,
    spectrum: Waveform,
}

impl Feed {
    pub fn new(values: &Values, start_time: f64) -> Result<Self, Refusal> {
        Ok(Self {
            start_time,
            samples: SampledPhases::default(),
            voltage_reached: None,
            last_step: 0.0,
            step_end: 0.0,
            slope: [0.0; 3],
            angle: Angle::new(start_time, timing(values)),
            spectrum: spectrum(values)?,
        })
    }

    /// `time` is the importer's.
    pub fn retune(&mut self, time: f64, values: &Values) -> Result<(), Refusal> {
        self.spectrum = spectrum(values)?;
        self.angle.retime(time, timing(values));
        Ok(())
    }

    /// Takes the importer's sample, and returns whether it is the first. Some masters feed zeros in
    /// their first step or two; after that, zeros are dead mains.
    #[inline(always)]
    pub fn start_step(&mut self, values: &Values, from: f64, to: f64) -> bool {
        let (step, is_first) = (to - from, self.voltage_reached.is_none());
        if is_first && !self.take_first_sample(values, from < 1.5 * step) {
            return false;
        }
        let start = self.voltage_at_end();
        let mut end = self.samples.at_end(values, &V_MAINS, from, to);
        // The last step's error is made up over a time as long as that step, however short this is.
        let unused = self.last_step - 1.05 * step;
        if unused > 0.0 {
            end = sum(end, error_left(unused / self.last_step, start, values));
        }
        (self.step_end, self.last_step) = (to, greater(step, unused));
        self.slope = [0, 1, 2].map(|k| (end[k] - start[k]) * step.recip());
        self.voltage_reached = Some(end);
        is_first
    }

    /// Takes a voltage that is known over a whole step.
    pub fn follow(&mut self, voltage: &Segment) {
        let [first, last] = voltage.ends;
        self.slope = [0, 1, 2].map(|k| (last[k] - first[k]) * voltage.duration().recip());
        (self.step_end, self.voltage_reached) = (voltage.times[1], Some(last));
    }

    fn take_first_sample(&mut self, values: &Values, is_early: bool) -> bool {
        self.voltage_reached =
            Some(values.phases(&V_MAINS)).filter(|it| !is_early || *it != [0.0; 3]);
        self.voltage_reached.is_some()
    }

    pub fn voltage_at_end(&self) -> Phases {
        self.voltage_reached.unwrap_or_default()
    }

    /// Of the load that is given as a spectrum.
    pub fn current_at(&self, time: f64) -> Phases {
        self.spectrum.at(&self.angle.at(self.start_time + time))
    }
}

impl Sources for Feed {
    fn voltage(&self, times: Stages) -> Vector {
        let (end, since) = (self.voltage_at_end(), times - Pair::both(self.step_end));
        each(|k| Pair::both(end[k]) + since * self.slope[k])
    }

    fn current(&self, times: Stages) -> Vector {
        if self.spectrum.is_silent() {
            return Vector::default();
        }
        let [early, last] = times.parts().map(|time| self.current_at(time));
        each(|k| Pair::new(early[k], last[k]))
    }
}

fn error_left(share: f64, reached: Phases, values: &Values) -> Phases {
    let sample = values.phases(&V_MAINS);
    [0, 1, 2].map(|k| share * (reached[k] - sample[k]))
}

fn timing(values: &Values) -> Timing {
    Timing {
        frequency: match values.get(&SPECTRUM_FREQUENCY) {
            0.0 => values.get(&MAINS_FREQUENCY),
            own => own,
        },
        slope: values.get(&FREQUENCY_SLOPE),
        phase_deg: values.get(&PHASE),
    }
}

fn spectrum(values: &Values) -> Result<Waveform, Refusal> {
    let tones = source::spectrum(values, &SPECTRUM)?;
    Ok(Waveform::new(tones, [values.get(&SCALE); 3]))
}
