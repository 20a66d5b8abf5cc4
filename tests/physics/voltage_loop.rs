//! `SafVoltageController` against eq:etaok.

use crate::bench::*;

const REFERENCE: f64 = (700.0 * 700.0 + 900.0 * 900.0) / 2.0;

/// `p_charge` at each 50 µs, with v_dc² at `error` from its reference.
fn respond(steps: usize, mut error: impl FnMut(f64, f64) -> f64) -> Vec<f64> {
    let mut controller = instance("SafVoltageController", &[("chapter_design", 1.0)]);
    controller.initialize();
    let step = |_| {
        let power = controller.get("p_charge");
        controller.set("v_dc", (REFERENCE + error(controller.time, power)).sqrt());
        controller.step(5e-5);
        power
    };
    (0..steps).map(step).collect()
}

#[test]
fn a_steady_error_gets_the_pi_response_of_eq_pivolt() {
    let power = respond(40_000, |_, _| -1000.0);
    assert_near(power[100], 1.5 * 0.3 * 1000.0, 0.2);
    let epsilon = 3.0 / (CAPACITANCE * 310.0 * 310.0);
    assert_near(
        power[39_999],
        1.5 * 1000.0 * (0.3 + epsilon * 3.7 * 2.0),
        0.5,
    );
}

#[test]
fn ripple_that_repeats_each_period_does_not_reach_the_output() {
    let power = respond(20_000, |time, _| 5000.0 * (2.0 * OMEGA * time).sin());
    let last_period = &power[19_600..];
    assert!(
        last_period
            .iter()
            .all(|power| (power - last_period[0]).abs() < 0.05)
    );
}

#[test]
fn a_start_at_the_limit_leaves_no_offset() {
    let mut error = 600.0 * 600.0 - REFERENCE;
    let power = respond(20_000, |_, power| {
        error += 2.0 * power * 5e-5 / CAPACITANCE;
        error
    });
    assert_near(
        power.into_iter().fold(0.0, f64::max),
        0.9 * 1.5 * 310.0 * 70.0,
        1e-6,
    );
    assert_near((REFERENCE + error).sqrt(), 806.2, 0.1);
}
