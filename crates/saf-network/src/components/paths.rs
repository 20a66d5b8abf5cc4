//! The ways that a bridge's legs leave to its line currents.
//!
//! A conducting leg k lies at the share u_k of the bridge's DC voltage. With w = u less its mean,
//! the line currents have a part along w, which passes through the DC side as i_dc = w·i, and a
//! part that only circulates between the lines.

use saf_signal::simd::Pair;

use crate::bridge::Leg;
use crate::network::norton::{Matrix, Weights, each, projection, weighted};

#[derive(Clone, Debug)]
pub struct Paths<const LEGS: usize> {
    /// w, w·w, and w over that. All are zero if no current passes through the DC side.
    pub shares: Weights<LEGS>,
    pub coupling: f64,
    pub along: Weights<LEGS>,
    /// The projection on the circulating part.
    pub circulating: Option<Matrix<LEGS>>,
    /// The weights of a mean over the conducting legs, and that mean of u.
    pub conducting: Weights<LEGS>,
    pub mean_share: Pair,
    pub open_legs: usize,
    pub has_diodes: bool,
    /// 1 for a conducting upper diode, −1 for a lower one, and otherwise 0.
    pub forward: Weights<LEGS>,
}

impl<const LEGS: usize> Paths<LEGS> {
    /// While it is `freewheeling`, the DC side is shorted.
    pub fn new(legs: &[Leg; LEGS], freewheeling: bool) -> Self {
        let (mut conducts, mut potentials) = ([false; LEGS], [Pair::ZERO; LEGS]);
        for (k, leg) in legs.iter().enumerate() {
            if let Some(share) = leg.potential() {
                conducts[k] = true;
                potentials[k] = Pair::both(if freewheeling { 0.0 } else { share });
            }
        }
        let count = conducts.iter().filter(|&&it| it).count();
        let closed: Weights<LEGS> = each(|k| Pair::both(f64::from(conducts[k])));
        let conducting = each(|k| closed[k] * (count.max(1) as f64).recip());
        let mean_share = weighted(&conducting, &potentials);
        let shares = each(|k| potentials[k] - mean_share * closed[k]);
        let coupling = weighted(&shares, &shares).first();
        let mut paths = Self {
            shares: [Pair::ZERO; LEGS],
            coupling: 0.0,
            along: [Pair::ZERO; LEGS],
            circulating: None,
            conducting,
            mean_share,
            open_legs: LEGS - count,
            has_diodes: !legs.iter().all(|leg| matches!(leg, Leg::Driven(_))),
            forward: each(|k| Pair::both(legs[k].forward_current(1.0).unwrap_or(0.0))),
        };
        let mut free_currents = count.saturating_sub(1);
        if coupling >= 1e-18 {
            (paths.shares, paths.coupling) = (shares, coupling);
            paths.along = each(|k| shares[k] * coupling.recip());
            free_currents -= 1;
        }
        paths.circulating = match free_currents {
            0 => None,
            // At right angles to w. So it is exactly zero in a line that does not commutate.
            1 if LEGS == 3 && count == 3 => {
                let across = each(|k| potentials[(k + 1) % 3] - potentials[(k + 2) % 3]);
                let scale = weighted(&across, &across).first().recip();
                Some(outer(&each(|k| across[k] * scale), &across))
            }
            _ => {
                let (mut rest, through) = (projection(conducts, false), paths.through());
                for row in 0..LEGS {
                    rest[row] = each(|column| rest[row][column] - through[row][column]);
                }
                Some(rest)
            }
        };
        paths
    }

    /// The projection on the part along w.
    pub fn through(&self) -> Matrix<LEGS> {
        outer(&self.along, &self.shares)
    }
}

fn outer<const LEGS: usize>(rows: &Weights<LEGS>, columns: &Weights<LEGS>) -> Matrix<LEGS> {
    let mut matrix = [*columns; LEGS];
    for (weights, &factor) in matrix.iter_mut().zip(rows) {
        *weights = each(|column| factor * columns[column]);
    }
    matrix
}
