//! The choice between the two designs, and the check that both must pass.

use serde::{Deserialize, Serialize};

use super::chapter::ChapterLaw;
use super::controller::Situation;
use super::discrete::DiscreteLaw;
use super::gains::CurrentGains;
use super::limits::Saturation;
use super::stability::{LinearLaw, SampledInductor, spectral_radius};
use super::synchroniser::Synchroniser;
use super::{CurrentSettings, Design};
use crate::signal::space_vector::{Complex, Phases};

/// The K·Ts/L that a refusal advises. The loop is unstable from about 0.66.
const ADVISED_GAIN: f64 = 0.35;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Law {
    Discrete(Box<DiscreteLaw>),
    Chapter(Box<ChapterLaw>),
}

impl Law {
    pub fn design(settings: &CurrentSettings) -> Result<Self, String> {
        let gains = CurrentGains::design(settings);
        let mut law = match settings.design {
            Design::Discrete => Self::Discrete(DiscreteLaw::new(settings, gains).into()),
            Design::Chapter => Self::Chapter(ChapterLaw::new(settings, gains)?.into()),
        };
        let ratings = &settings.ratings;
        law.tune(
            Complex::cis(ratings.angular_frequency() / ratings.sample_rate),
            u32::MAX,
        );
        Ok(law)
    }

    pub fn check_stability(&self, settings: &CurrentSettings) -> Result<(), String> {
        let CurrentSettings {
            inductance,
            resistance,
            ratings,
            ..
        } = *settings;
        let sample_rate = ratings.sample_rate;
        let inductor = SampledInductor::new(inductance, resistance, sample_rate);
        let radius = spectral_radius(self.clone().linear(), inductor);
        if radius < 1.0 {
            return Ok(());
        }
        let CurrentGains { gain, decay_rate } = CurrentGains::design(settings);
        let advised = ADVISED_GAIN * inductance * sample_rate;
        let mut remedy = if gain > advised {
            let needed = sample_rate * gain / advised;
            format!("Lower current_gain to {advised:.3} Ohm or raise sample_rate to {needed:.0} Hz")
        } else {
            format!(
                "Lower decay_rate from {decay_rate} 1/s, choose fewer harmonics or raise sample_rate"
            )
        };
        if settings.design == Design::Chapter {
            remedy += ", or set chapter_design to 0";
        }
        Err(format!(
            "The sampled current loop is unstable with K = {gain} Ohm at {sample_rate} Hz: its largest pole has magnitude {radius:.4}. {remedy}."
        ))
    }

    pub fn linear(&mut self) -> &mut dyn LinearLaw {
        match self {
            Self::Discrete(law) => law.as_mut(),
            Self::Chapter(law) => law.as_mut(),
        }
    }

    pub fn tune(&mut self, rotation: Complex, highest: u32) {
        match self {
            Self::Discrete(law) => law.tune(rotation, highest),
            Self::Chapter(law) => law.tune(rotation),
        }
    }

    pub fn start(&mut self, mains: &Synchroniser) {
        match self {
            Self::Discrete(law) => law.start(mains),
            Self::Chapter(law) => law.start(mains),
        }
    }

    pub fn observe(&mut self, now: &Situation) {
        match self {
            Self::Discrete(law) => law.observe(now),
            Self::Chapter(law) => _ = law.observe(now),
        }
    }

    #[inline]
    pub fn tick(&mut self, now: &Situation) -> (Phases, Saturation) {
        match self {
            Self::Discrete(law) => law.tick(now),
            Self::Chapter(law) => law.tick(now),
        }
    }
}
