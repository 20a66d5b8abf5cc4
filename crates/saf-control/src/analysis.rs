//! How well a design holds up: poles, margins and the inductances that it bears.

use std::f64::consts::{PI, TAU};

use nalgebra::DMatrix;
use saf_signal::space_vector::Complex;

use super::admittance::{self, Response};
use super::chapter::Modes;
use super::chosen_law::ChosenLaw;
use super::error::DesignError;
use super::gains::CurrentGains;
use super::learning::{DamperState, Network};
use super::linear_site::LinearSite;
use super::settings::{CurrentSettings, Design};
use super::stability::{eigenvalues, poles, spectral_radius};

/// Stability limits are looked for up to this factor from nominal.
const SEARCH_RANGE: f64 = 100.0;
/// The loop's response is taken at this many frequencies on each side of zero.
const FREQUENCIES: i32 = 50_000;
/// A lossless loop in the network has a pole on the circle, which rounding must not push out.
const ON_CIRCLE: f64 = 1.0 + 1e-9;
/// The damper is taken to aim at the slowest pole above this angle per tick, if that has this
/// magnitude or more.
const RINGING: (f64, f64) = (0.5, 0.98);

#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Pole {
    /// |z|
    pub magnitude: f64,
    /// In the stationary frame; negative for the negative sequence.
    pub frequency_hz: f64,
    pub decay_rate: f64,
}

/// Of a stable loop, opened at the bridge.
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Margins {
    pub phase_margin_deg: f64,
    pub gain_margin_db: Option<f64>,
    /// The least distance of the loop's response from −1.
    pub modulus_margin: f64,
    /// For the slowest pole to fall to 1 %.
    pub settling_time_s: f64,
    /// The real inductances that stay stable; `None` where no limit was found.
    pub inductance_min_h: Option<f64>,
    pub inductance_max_h: Option<f64>,
}

pub struct LoopAnalysis {
    /// Slowest first, without the pure delays.
    pub poles: Vec<Pole>,
    /// `None` for an unstable loop.
    pub margins: Option<Margins>,
    /// What an FMU says to these settings. It knows only stiff mains.
    pub refusal: Option<DesignError>,
    pub responses: Vec<Response>,
    /// The frequency that the damper is taken to aim at, in Hz.
    pub damped_frequency: Option<f64>,
}

/// Without a boost, with the gains that the law would learn on `site`.
pub fn analyse(settings: &CurrentSettings, site: &LinearSite) -> Result<LoopAnalysis, DesignError> {
    let mut law = ChosenLaw::design(settings)?;
    let refusal = law.check_stability(settings).err();
    let rate = settings.ratings.sample_rate;
    let poles_with = |law: &mut ChosenLaw, gain| {
        let mut plant = site.sampled(settings, 1.0, gain);
        poles(law.linear(), &mut plant).ok_or(DesignError::PolesUnknown)
    };
    let learns = assume_site(&mut law, settings, site, DamperState::default());
    let mut closed = poles_with(&mut law, 1.0)?;
    let resonators = settings
        .ratings
        .rotation(settings.ratings.mains_frequency)
        .arg()
        * f64::from(settings.orders.highest() + 1);
    let is_ringing = |pole: &&Complex| {
        let is_of_network = pole.arg() > resonators.max(RINGING.0) && pole.norm() > RINGING.1;
        learns && (is_of_network || (pole.arg() > RINGING.0 && pole.norm() > ON_CIRCLE))
    };
    let ringing = closed.iter().filter(is_ringing);
    let damped = ringing
        .max_by(|a, b| a.norm().total_cmp(&b.norm()))
        .map(|pole| pole.arg());
    if let Some(angle) = damped {
        assume_site(&mut law, settings, site, DamperState::aimed_at(angle));
        closed = poles_with(&mut law, 1.0)?;
    }
    let open = poles_with(&mut law, 0.0)?;

    let mut listed: Vec<_> = (closed.iter().filter(|pole| pole.norm() > 0.05))
        .map(|pole| Pole {
            magnitude: pole.norm(),
            frequency_hz: pole.arg() * rate / TAU,
            decay_rate: -pole.norm().ln() * rate,
        })
        .collect();
    // Rounding must not decide the order of a pair that differs only in the frequency's sign.
    listed.sort_by_key(|pole| {
        (
            (-1e9 * pole.magnitude).round() as i64,
            pole.frequency_hz < 0.0,
        )
    });

    let is_stable = refusal.is_none() && closed.iter().all(|pole| pole.norm() < ON_CIRCLE);
    let margins = is_stable.then(|| {
        let (phase_margin, modulus_margin) = frequency_margins(&closed, &open);
        let mut bears = |inductance: f64, gain: f64| {
            spectral_radius(law.linear(), &mut site.sampled(settings, inductance, gain)) < ON_CIRCLE
        };
        let [inductance_min_h, inductance_max_h] = [SEARCH_RANGE.recip(), SEARCH_RANGE]
            .map(|end| Some(last_stable(1.0, end, |it| bears(it, 1.0))? * settings.inductance));
        let gain = last_stable(1.0, SEARCH_RANGE, |it| bears(1.0, it));
        Margins {
            phase_margin_deg: phase_margin.to_degrees(),
            gain_margin_db: gain.map(|limit| 20.0 * limit.log10()),
            modulus_margin,
            settling_time_s: listed
                .first()
                .map_or(0.0, |pole| 100f64.ln() / pole.decay_rate),
            inductance_min_h,
            inductance_max_h,
        }
    });
    Ok(LoopAnalysis {
        poles: listed,
        margins,
        refusal,
        responses: admittance::scan(law.linear(), settings, site)
            .ok_or(DesignError::PolesUnknown)?,
        damped_frequency: damped.map(|angle| angle * rate / TAU),
    })
}

/// Gives a law what it would learn. Returns whether there is anything to learn.
fn assume_site(
    law: &mut ChosenLaw,
    settings: &CurrentSettings,
    site: &LinearSite,
    damper: DamperState,
) -> bool {
    let (ChosenLaw::Discrete(regulator), false) = (&mut *law, site.is_stiff()) else {
        return false;
    };
    let (design, state) = regulator.parts();
    let (Some(design), Some(state)) = (&design.adaptation, &mut state.adaptation) else {
        return false;
    };
    let ratings = &settings.ratings;
    state.learner.damper = damper;
    design
        .learner
        .assume(&mut state.learner, site.sharing(settings), |order| {
            let whole = site.at(Complex::new(
                0.0,
                order as f64 * ratings.angular_frequency(),
            ));
            // Each unit sees its own slice of the site.
            Network {
                impedance: whole.impedance * site.units,
                admittance: whole.admittance / site.units,
            }
        });
    law.tune(ratings.rotation(ratings.mains_frequency), u32::MAX);
    true
}

/// The phase margin in radians, and the modulus margin.
fn frequency_margins(closed: &[Complex], open: &[Complex]) -> (f64, f64) {
    // 1 + loop is the ratio of the closed and the open loop's characteristic polynomials.
    let response = |index: i32| {
        // Squaring puts most points at low frequencies, among the resonators.
        let share = (f64::from(index) + 0.5) / f64::from(FREQUENCIES);
        let z = Complex::cis(PI * share * share.abs());
        closed
            .iter()
            .zip(open)
            .map(|(c, o)| (z - c) / (z - o))
            .product::<Complex>()
            - 1.0
    };
    let responses: Vec<_> = (-FREQUENCIES..FREQUENCIES).map(response).collect();
    let crossings = responses
        .windows(2)
        .filter(|pair| (pair[0].norm() < 1.0) != (pair[1].norm() < 1.0));
    let phase = crossings
        .map(|pair| (-pair[0] - pair[1]).arg().abs())
        .fold(PI, f64::min);
    (
        phase,
        responses
            .iter()
            .map(|response| (response + 1.0).norm())
            .fold(f64::INFINITY, f64::min),
    )
}

/// Walks from a stable value towards `factor` times it, and returns where stability first ends.
fn last_stable(start: f64, factor: f64, mut is_stable: impl FnMut(f64) -> bool) -> Option<f64> {
    let steps = (factor.ln().abs() / 0.25).ceil();
    let ratio = factor.powf(steps.recip());
    let mut walk = (1..=steps as i32).map(|step| start * ratio.powi(step));
    let mut unstable = walk.find(|&value| !is_stable(value))?;
    let mut stable = unstable / ratio;
    for _ in 0..10 {
        let middle = (stable * unstable).sqrt();
        *(if is_stable(middle) {
            &mut stable
        } else {
            &mut unstable
        }) = middle;
    }
    Some(stable)
}

/// The chapter's Q for Γ = (1, 1, 0, 1, 0, …).
pub fn chapter_q(settings: &CurrentSettings) -> Result<Vec<f64>, DesignError> {
    let modes = Modes::design(settings, CurrentGains::design(settings))?;
    Ok(super::sylvester::real_gains(&modes.gains))
}

/// The chapter's k̄ in Ω: above it, its continuous-time loop (section 4.2) is stable for these
/// orders. It is 0 if no unstable gain was found.
pub fn chapter_minimum_gain(settings: &CurrentSettings) -> Result<f64, DesignError> {
    let decay_rate = settings
        .decay_rate
        .filter(|_| settings.design == Design::Chapter);
    let unit_gain = CurrentSettings {
        design: Design::Chapter,
        gain: Some(1.0),
        decay_rate,
        ..settings.clone()
    };
    let gains = CurrentGains::design(&unit_gain);
    let modes = Modes::design(&unit_gain, gains)?;
    let CurrentSettings {
        inductance,
        resistance,
        ..
    } = *settings;
    // Time is counted in 1/ω and the current in units of 1/(ωL), which keeps the matrix balanced.
    let omega = settings.ratings.angular_frequency();
    let (size, reactance) = (modes.orders.len() + 1, omega * inductance);
    let is_stable = |gain: f64| {
        let matrix = DMatrix::from_fn(size, size, |row, column| match (row, column) {
            (0, 0) => Complex::new(-(resistance + gain) / reactance, -1.0),
            (0, _) => -Complex::ONE,
            (_, 0) => modes.gains[row - 1] * (gain / (omega * reactance)),
            _ if row == column => Complex::new(0.0, modes.orders[row - 1].into()),
            _ => Complex::ZERO,
        });
        eigenvalues(&matrix).is_some_and(|poles| poles.iter().all(|pole| pole.re < 0.0))
    };
    // Far above the fastest mode, the slow poles are F's eigenvalues, and so are stable.
    let fastest = f64::from(settings.orders.highest() + 1) * omega + size as f64 * gains.decay_rate;
    Ok(last_stable(10.0 * inductance * fastest, 1e-6, is_stable).unwrap_or(0.0))
}
