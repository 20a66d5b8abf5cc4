//! Tells from v_dc alone that the bridge is not acting, for a voltage loop that sees no gates.
//!
//! While the bridge acts, the link answers what the integral asks for within a period or two. With
//! the gates off it stands still, or the diodes charge it.

use saf_signal::space_vector::SQRT_3;

use super::settings::Ratings;

/// The integral may ask for this share of the reference for v_dc² without an answer.
const PATIENCE: f64 = 1.6e-3;
/// A move by this share of that counts as an answer.
const ANSWER: f64 = 0.125;
/// A link that is still coming to rest can hide its answer. So after this many periods the integral
/// may ask for this share more, which a bridge that acts cannot leave unanswered.
const SECOND_TRY: (f64, f64) = (10.0, 0.25);
/// The mains may be this many times their nominal value.
const HIGHEST_MAINS: f64 = 1.1;

#[derive(Clone, Debug)]
pub struct StallDetector {
    /// In V².
    patience: f64,
    /// Up to this voltage, a move of the link may be the diodes' work.
    diode_reach: f64,
    ticks_to_second_try: f64,
}

#[derive(Clone, Debug, Default)]
pub struct StallState {
    /// v_dc² when the link last answered.
    pub answered_at: f64,
    /// The change of v_dc² that the integral has asked for since.
    pub unanswered: f64,
    /// The ticks since then in which the integral has rested.
    pub rested: f64,
}

impl StallDetector {
    pub fn new(ratings: &Ratings) -> Self {
        let line_peak = HIGHEST_MAINS * SQRT_3 * ratings.mains_amplitude;
        Self {
            patience: PATIENCE * ratings.v_dc_squared(),
            ticks_to_second_try: SECOND_TRY.0 * ratings.sample_rate / ratings.mains_frequency,
            diode_reach: line_peak.min(ratings.v_dc_min),
        }
    }

    /// Takes a sample of the link voltage, and returns whether the bridge seems to act.
    pub fn is_acting(&self, state: &mut StallState, v_dc: f64) -> bool {
        let has_moved = (v_dc * v_dc - state.answered_at).abs() > ANSWER * self.patience;
        if has_moved && v_dc > self.diode_reach {
            (state.answered_at, state.unanswered, state.rested) = (v_dc * v_dc, 0.0, 0.0);
        }
        let is_second_try = state.rested >= self.ticks_to_second_try;
        let patience = self.patience * (1.0 + SECOND_TRY.1 * f64::from(is_second_try));
        let is_acting = state.unanswered.abs() < patience;
        state.rested += f64::from(!is_acting && !is_second_try);
        is_acting
    }
}
