//! The state of the windows.

use std::ops::{Add, Mul};

use saf_signal::period_window::{PeriodMean, PeriodMinimum, Ring};
use saf_signal::sensor_errors::Lag;
use saf_signal::triangle_window::TriangleWindow;

use crate::fmi::stored::{Numbers, Stored, Transfer};

impl Stored for TriangleWindow {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("area", &mut self.area);
        state.numbers("moment", &mut self.moment);
        state.numbers("last_moment", &mut self.rising);
    }
}

impl Stored for Lag {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("area", &mut self.area);
        state.numbers("mean", &mut self.mean);
        state.numbers("slope", &mut self.slope);
        state.numbers("deficit", &mut self.deficit);
    }
}

impl<T: Numbers + Copy + Default + Add<Output = T> + Mul<f64, Output = T>> Stored
    for PeriodMean<T>
{
    fn transfer(&mut self, state: &mut Transfer) {
        self.edit(|ring| ring.transfer(state));
    }
}

impl Stored for PeriodMinimum {
    fn transfer(&mut self, state: &mut Transfer) {
        self.edit(|ring| ring.transfer(state));
    }
}

impl<T: Numbers> Stored for Ring<T> {
    fn transfer(&mut self, state: &mut Transfer) {
        state.numbers("sectors", &mut self.sectors);
        state.numbers("oldest_sector", &mut self.oldest);
        state.numbers("open_sector", &mut self.open);
    }
}
