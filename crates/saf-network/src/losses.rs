//! The losses in a leg's switches and diodes, from the figures of a data sheet.

/// Whichever device conducts has the same on-state line.
#[derive(Clone, Copy, Debug)]
pub struct Semiconductors {
    pub on_voltage: f64,
    pub on_resistance: f64,
    /// E_on + E_off + E_rr in J, at the test current and voltage. It grows in proportion to each.
    pub switching_energy: f64,
    pub test_current: f64,
    pub test_voltage: f64,
}

impl Semiconductors {
    /// In W, for a leg that switches at `rate`, from the means of its current's magnitude and square.
    pub fn leg_loss(&self, magnitude: f64, square: f64, v_dc: f64, rate: f64) -> f64 {
        let switching = match self.switching_energy {
            0.0 => 0.0,
            energy => rate * energy * v_dc / (self.test_current * self.test_voltage),
        };
        (self.on_voltage + switching) * magnitude + self.on_resistance * square
    }
}

/// The losses of a bridge whose gates are on. Its DC link pays them.
#[derive(Clone, Copy, Debug)]
pub struct BridgeLosses {
    pub semiconductors: Semiconductors,
    pub rate: f64,
}

impl BridgeLosses {
    /// In W, at these currents in the legs.
    pub fn power(&self, currents: &[f64], v_dc: f64) -> f64 {
        let magnitudes = currents.iter().map(|current| current.abs()).sum();
        (self.semiconductors).leg_loss(magnitudes, sum_of_squares(currents), v_dc, self.rate)
    }
}

pub fn sum_of_squares(currents: &[f64]) -> f64 {
    currents.iter().map(|current| current * current).sum()
}

/// Takes `energy` from a link, or as much as it holds, and returns what was taken.
pub fn pay(v_dc: &mut f64, capacitance: f64, energy: f64) -> f64 {
    let square = *v_dc * *v_dc;
    let paid = energy.min(0.5 * capacitance * square);
    *v_dc = (square - 2.0 * paid / capacitance).max(0.0).sqrt();
    paid
}
