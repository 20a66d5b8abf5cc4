//! Compares the current that the grid got from the Norton ports with the one that settling finds.

use saf_network::losses::sum_of_squares;
use saf_signal::space_vector::Phases;

use crate::fmi::Log;

/// In seconds: a few mains periods.
const WINDOW: f64 = 0.1;
/// The rms error that passes, as a share of the largest rms current so far.
const ALLOWANCE: f64 = 0.02;

/// It warns once.
#[derive(Clone, Debug, Default)]
pub struct AccuracyWatch {
    /// Of the error and of the current, summed over the window that is open.
    pub squares: [f64; 2],
    pub largest_squares: f64,
    pub windows: f64,
    pub warned: bool,
}

impl AccuracyWatch {
    /// `remedy` is the parameter that takes inductance over from the grid.
    pub fn check(
        &mut self,
        time: f64,
        [given, settled]: [Phases; 2],
        remedy: &str,
        log: &mut dyn Log,
    ) {
        self.squares[0] += sum_of_squares(&[0, 1, 2].map(|k| given[k] - settled[k]));
        self.squares[1] += sum_of_squares(&settled);
        if time < (self.windows + 1.0) * WINDOW {
            return;
        }
        let [error, current] = std::mem::take(&mut self.squares);
        self.windows += 1.0;
        // The first window holds the inrush.
        if self.windows == 1.0 {
            return;
        }
        self.largest_squares = self.largest_squares.max(current);
        let share = (error / self.largest_squares).sqrt();
        if share.is_finite() && share > ALLOWANCE && !std::mem::replace(&mut self.warned, true) {
            log.warn(format_args!(
                "The current that the Norton ports give the grid is off by {:.1} % rms, so the harmonics are wrong. Shorten norton_step, or move more of your grid's inductance into {remedy}.",
                100.0 * share
            ));
        }
    }
}
