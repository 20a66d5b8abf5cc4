//! From a voltage vector to three duties, using the whole hexagon.

use saf_signal::space_vector::{Complex, Phases, extremes, from_phases, to_phases};

#[derive(Clone, Copy, Debug)]
pub struct Modulation {
    pub duty: Phases,
    /// The voltage that the duties give.
    pub voltage: Complex,
    pub saturated: bool,
}

/// The duties for the hexagon's nearest point to `voltage`. `v_dc` is positive.
pub fn modulate(voltage: Complex, v_dc: f64) -> Modulation {
    let shares = to_phases(voltage * v_dc.recip());
    let (lowest, highest) = extremes(shares);
    // Centring the three is what reaches the hexagon's edges.
    let duty = shares.map(|share| share + 0.5 * (1.0 - highest - lowest));
    if highest - lowest <= 1.0 {
        return Modulation {
            duty,
            voltage,
            saturated: false,
        };
    }
    let duty = duty.map(|duty| duty.clamp(0.0, 1.0));
    Modulation {
        duty,
        voltage: from_phases(duty) * v_dc,
        saturated: true,
    }
}

/// The largest voltage between two legs over v_dc: 1 on the hexagon. A neutral's leg is at one
/// half, which lies among three centred duties anyway.
pub fn modulation_index(duty: Phases) -> f64 {
    let (lowest, highest) = extremes(duty);
    match lowest <= 0.5 && 0.5 <= highest {
        true => highest - lowest,
        false => (highest - 0.5).max(0.5 - lowest),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_corner_is_reached_and_the_middle_of_a_side_limits() {
        let corner = modulate(Complex::new(599.9, 0.0), 900.0);
        assert!(!corner.saturated && (from_phases(corner.duty).re * 900.0 - 599.9).abs() < 1e-9);
        let side = modulate(Complex::new(0.0, 599.9), 900.0);
        assert!(side.saturated && (side.voltage.im - 900.0 / 3f64.sqrt()).abs() < 1e-9);
    }
}
