//! The choice between the two laws, and the check that both must pass.

use saf_signal::ripple_filter::RippleFilter;
use saf_signal::space_vector::{Complex, Phases};

use super::adaptation::AdaptationState;
use super::chapter::ChapterLaw;
use super::discrete::DiscreteLaw;
use super::error::{DesignError, Remedy};
use super::gains::CurrentGains;
use super::law::{Inputs, Regulator};
use super::learning::DropNotice;
use super::limits::Saturation;
use super::linear_site::SampledSite;
use super::neutral::NeutralLaw;
use super::ripple_filter::bears_weak_grids;
use super::settings::{CurrentSettings, Design, HIGHEST_SAMPLE_RATE};
use super::stability::{LinearLaw, spectral_radius};
use super::synchroniser::MainsEstimate;

/// The K·Ts/L that a refusal tries first. The loop is unstable from about 0.66.
const ADVISED_GAIN: f64 = 0.3;

#[derive(Clone)]
pub enum ChosenLaw {
    Discrete(Box<Regulator<DiscreteLaw>>),
    Chapter(Box<Regulator<ChapterLaw>>),
}

impl ChosenLaw {
    /// At rest, and tuned to the nominal frequency without a boost.
    pub fn design(settings: &CurrentSettings) -> Result<Self, DesignError> {
        let gains = CurrentGains::design(settings);
        let mut law = match settings.design {
            Design::Discrete => {
                Self::Discrete(Regulator::new(DiscreteLaw::new(settings, gains)).into())
            }
            Design::Chapter if settings.neutral_limit.is_some() => {
                return Err(DesignError::ChapterHasNoNeutral);
            }
            Design::Chapter if settings.targets.priority.is_some() => {
                return Err(DesignError::ChapterHasNoPriority);
            }
            Design::Chapter => {
                Self::Chapter(Regulator::new(ChapterLaw::new(settings, gains)?).into())
            }
        };
        let ratings = &settings.ratings;
        law.tune(ratings.rotation(ratings.mains_frequency), u32::MAX);
        Ok(law)
    }

    /// Refuses an unstable sampled loop, with the changes that were found to make it stable.
    pub fn check_stability(&self, settings: &CurrentSettings) -> Result<(), DesignError> {
        let radius = self.clone().spectral_radius(settings);
        if radius < 1.0 && holds_resonance_on_weak_grids(settings) {
            return Ok(());
        }
        if let Some(filter) = settings.ripple_filter
            && is_stable_after(settings, &|changed| changed.ripple_filter = None)
        {
            return Err(DesignError::Resonance {
                resonance: filter.resonance(settings.bridge_inductance()),
                is_held_on_stiff_mains: radius < 1.0,
                remedies: resonance_remedies(settings, filter),
            });
        }
        let (gain, rate) = (
            CurrentGains::design(settings).gain,
            settings.ratings.sample_rate,
        );
        Err(DesignError::Unstable {
            gain,
            rate,
            radius,
            remedies: remedies(settings),
        })
    }

    /// On stiff mains, over the space vector's loop and the neutral's.
    fn spectral_radius(&mut self, settings: &CurrentSettings) -> f64 {
        let mut plant = SampledSite::filter_alone(settings, 0.0);
        let mut radius = |law: &mut dyn LinearLaw| spectral_radius(law, &mut plant);
        let neutral = NeutralLaw::design(settings).map_or(0.0, |mut law| radius(&mut law));
        radius(self.linear()).max(neutral)
    }

    pub fn linear(&mut self) -> &mut dyn LinearLaw {
        match self {
            Self::Discrete(law) => law.as_mut(),
            Self::Chapter(law) => law.as_mut(),
        }
    }

    /// `None` unless the gains are learnt.
    pub fn adaptation(&self) -> Option<&AdaptationState> {
        match self {
            Self::Discrete(law) => law.state().adaptation.as_deref(),
            Self::Chapter(_) => None,
        }
    }

    /// How much the current limit allows of the harmonics and of the unbalance, if they are ranked.
    pub fn ranked_shares(&self) -> [f64; 2] {
        match self {
            Self::Discrete(law) => [0, 1].map(|it| law.state().shares.ranked[it].least()),
            Self::Chapter(_) => [1.0; 2],
        }
    }

    pub fn take_drop(&mut self) -> Option<DropNotice> {
        match self {
            Self::Discrete(law) => law.parts().1.adaptation.as_mut()?.notice.take(),
            Self::Chapter(_) => None,
        }
    }

    pub fn tune(&mut self, rotation: Complex, highest: u32) {
        match self {
            Self::Discrete(law) => law.tune(rotation, highest),
            Self::Chapter(law) => law.tune(rotation, highest),
        }
    }

    pub fn start(&mut self, mains: &MainsEstimate) {
        match self {
            Self::Discrete(law) => law.start(mains),
            Self::Chapter(law) => law.start(mains),
        }
    }

    pub fn observe(&mut self, now: &Inputs) {
        match self {
            Self::Discrete(law) => law.observe(now),
            Self::Chapter(law) => law.observe(now),
        }
    }

    pub fn tick(&mut self, now: &Inputs) -> (Phases, Saturation) {
        match self {
            Self::Discrete(law) => law.tick(now),
            Self::Chapter(law) => {
                // Through a copy, which lets the other law's result stay in registers.
                let ([a, b, c], saturation) = law.tick(now);
                ([a, b, c], Saturation { ..saturation })
            }
        }
    }
}

fn holds_resonance_on_weak_grids(settings: &CurrentSettings) -> bool {
    let gain = CurrentGains::design(settings).gain;
    settings.ripple_filter.is_none() || bears_weak_grids(settings, gain)
}

fn is_stable_after(settings: &CurrentSettings, change: &dyn Fn(&mut CurrentSettings)) -> bool {
    let mut changed = settings.clone();
    change(&mut changed);
    holds_resonance_on_weak_grids(&changed)
        && ChosenLaw::design(&changed).is_ok_and(|mut law| law.spectral_radius(&changed) < 1.0)
}

/// Changes to an LCL filter that the loop cannot hold, each tried out.
fn resonance_remedies(settings: &CurrentSettings, filter: RippleFilter) -> Vec<Remedy> {
    let works = |filter| is_stable_after(settings, &|changed| changed.ripple_filter = Some(filter));
    let parallel = filter.parallel_inductance(settings.bridge_inductance());
    // As the refusal prints it.
    let rounded = |value: f64| format!("{value:.2e}").parse().unwrap_or(value);
    let resistances = [0.5, 1.0, 2.0, 4.0].map(|it| it * (parallel / filter.capacitance).sqrt());
    let damping = resistances
        .map(rounded)
        .into_iter()
        .find(|&damping_resistance| {
            works(RippleFilter {
                damping_resistance,
                ..filter
            })
        });
    let capacitances = [2.0, 4.0, 8.0, 16.0].map(|divisor| filter.capacitance / divisor);
    let smaller = capacitances.map(rounded).into_iter().find(|&capacitance| {
        works(RippleFilter {
            capacitance,
            ..filter
        })
    });
    let found = [
        damping.map(Remedy::Damping),
        smaller.map(Remedy::RippleCapacitance),
    ];
    match found {
        [None, None] => vec![Remedy::NoRippleFilter],
        _ => found.into_iter().flatten().collect(),
    }
}

/// Changes to unstable settings, each tried out. The last always applies.
fn remedies(settings: &CurrentSettings) -> Vec<Remedy> {
    let CurrentGains { gain, decay_rate } = CurrentGains::design(settings);
    let works = |change: &dyn Fn(&mut CurrentSettings)| is_stable_after(settings, change);
    let mut remedies = Vec::new();
    let advised_gain = ADVISED_GAIN * settings.inductance * settings.ratings.sample_rate;
    let rate = (settings.ratings.sample_rate * gain / advised_gain / 1e3).ceil() * 1e3;
    let rate_is_allowed = (settings.ratings.sample_rate..=HIGHEST_SAMPLE_RATE).contains(&rate);
    if rate_is_allowed && works(&|changed| changed.ratings.sample_rate = rate) {
        remedies.push(Remedy::SampleRate(rate));
    }
    if works(&|changed| changed.gain = Some(advised_gain)) {
        remedies.push(Remedy::Gain(advised_gain));
    }
    let mut slower = [4.0, 32.0].into_iter().map(|divisor| decay_rate / divisor);
    if let Some(slower) = slower.find(|&rate| works(&|changed| changed.decay_rate = Some(rate))) {
        remedies.push(Remedy::DecayRate(slower));
    }
    let untouched = settings.gain.is_none() && settings.decay_rate.is_none();
    remedies.push(match settings.design {
        Design::Discrete if untouched => Remedy::FewerOrders,
        Design::Discrete => Remedy::OwnGains,
        Design::Chapter => Remedy::DefaultDesign,
    });
    remedies
}
