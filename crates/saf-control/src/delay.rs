//! The delays in the current loop, in sample periods. Every law takes them from here.
//!
//! ```text
//! tick      k−1            k              k+1            k+2
//!            |─ MEASURING ─|─ COMPUTING ──|─── duties act ──|
//!      window's centre   the law runs            current on target
//! ```

use saf_signal::space_vector::Complex;
use saf_signal::triangle_window::TriangleWindow;

/// From the centre of the measurement window to the tick.
pub const MEASURING: usize = TriangleWindow::DELAY;
/// From a tick until its duties act.
pub const COMPUTING: usize = 1;

/// From a tick to the middle of the period in which its duties act.
pub const TICK_TO_VOLTAGE: f64 = COMPUTING as f64 + 0.5;
/// The loop's dead time: from a measurement to the mean of the voltage that answers it.
pub const LOOP_DELAY: f64 = MEASURING as f64 + TICK_TO_VOLTAGE;
/// From a measurement until the current that answers it is reached.
pub const HORIZON: usize = MEASURING + COMPUTING + 1;

/// A current from the tick at which new duties start to act back to the window's start, newest
/// first. It is a delay line, by which a law compares its own intent with what is measured.
#[derive(Clone, Debug, Default)]
pub struct Trajectory(pub [Complex; HORIZON + 1]);

impl Trajectory {
    pub fn newest(&self) -> Complex {
        self.0[0]
    }

    /// The change over the last period that has been added.
    pub fn last_change(&self) -> Complex {
        self.0[0] - self.0[1]
    }

    /// What the measurement filter shows of it at this tick.
    pub fn as_measured(&self) -> Complex {
        let [.., newest, middle, oldest] = self.0;
        TriangleWindow::of_corners(newest, middle, oldest)
    }

    /// Adds the value at the horizon, and moves on by a tick.
    pub fn push(&mut self, value: Complex) {
        self.0 = std::array::from_fn(|age| age.checked_sub(1).map_or(value, |last| self.0[last]));
    }
}
