//! The closed forms that both methods share, from sections 3.1 and 3.2 of the chapter.

/// The worst peak-to-peak PWM ripple.
pub fn ripple(v_dc_max: f64, switching_frequency: f64, inductance: f64) -> f64 {
    v_dc_max / (6.0 * switching_frequency * inductance)
}

/// The least inductance that keeps the peak-to-peak ripple to `allowed`.
pub fn inductance_for_ripple(v_dc_max: f64, switching_frequency: f64, allowed: f64) -> f64 {
    ripple(v_dc_max, switching_frequency, 1.0) / allowed
}

/// The capacitance that gives up `energy` from the middle of the band to its lower edge.
pub fn chapter_capacitance(energy: f64, v_dc_min: f64, v_dc_max: f64) -> f64 {
    let middle = (v_dc_min + v_dc_max) / 2.0;
    2.0 * energy / (middle.powi(2) - v_dc_min.powi(2))
}

/// The value nearest to `bad` that still `works`, by halving the ratio between the two.
pub fn last_that_works(mut good: f64, mut bad: f64, works: impl Fn(f64) -> bool) -> f64 {
    while (good / bad).ln().abs() > 1e-4 {
        let middle = (good * bad).sqrt();
        if works(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    good
}

#[cfg(test)]
mod tests {
    use saf_measure::rounding::round_up;

    use super::*;

    #[test]
    fn the_reference_hardware_has_the_chapters_ripple() {
        assert!((ripple(900.0, 7e3, 3.3e-3) - 6.49).abs() < 0.005);
        assert_eq!(round_up(inductance_for_ripple(900.0, 7e3, 6.5), 2), 3.3e-3);
        assert_eq!(round_up(700.0, 2), 700.0);
    }
}
