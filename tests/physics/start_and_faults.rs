//! The way from waiting to running, and back after a fault.

use crate::bench::*;

fn bench(parameters: &[(&str, f64)]) -> Bench {
    Bench::new(
        parameters,
        "auto",
        &[component(1, 17.0, 0.0), component(-5, 4.0, 0.0)],
    )
}

#[test]
fn any_starting_angle_starts_without_a_surge() {
    for step in 0..12 {
        let mut bench = Bench {
            angle: f64::from(step) * 0.55,
            ..bench(&[])
        };
        let run = bench.run(8);
        assert_eq!(run.states(), [0, 2]);
        assert!(run.peak_current() < 9.0, "{}", run.peak_current());
        assert!(bench.run(1).removed_percent(-5) > 99.5);
    }
}

#[test]
fn an_empty_link_is_precharged_within_the_limit() {
    for (limit, resistor) in [(70.0, 4.0), (70.0, 20.0), (15.0, 25.0)] {
        let parameters = [
            ("v_dc_start", 0.0),
            ("current_limit", limit),
            ("precharge_resistance", resistor),
        ];
        let mut bench = Bench {
            steps_per_period: 400,
            ..bench(&parameters)
        };
        let run = bench.run(250);
        assert_eq!(run.states(), [0, 1, 2]);
        assert!(
            run.peak_current() <= 1.1 * limit,
            "{} with {parameters:?}",
            run.peak_current()
        );
        assert!(run.v_dc_stays_within(0.0, 830.0));
        assert_near(bench.filter.get("v_dc"), 806.2, 0.5);
    }
}

#[test]
fn lost_mains_trip_the_filter_and_it_restarts_at_a_new_angle() {
    let mut bench = bench(&[]);
    bench.run(5);
    let healthy = (
        std::mem::take(&mut bench.mains),
        std::mem::take(&mut bench.load),
    );
    assert_eq!(bench.run(10).states(), [2, 3, 0]);
    assert!(bench.filter.log().contains("mains voltage is lost"));
    ((bench.mains, bench.load), bench.angle) = (healthy, 2.0);
    assert_eq!(bench.run(6).states(), [0, 2]);
    assert!(bench.run(1).removed_percent(-5) > 99.0);
}

#[test]
fn wrong_mains_are_reported_once_and_keep_the_gates_off() {
    for (order, frequency, phase_order, cause) in [
        (-1, 50.0, -1.0, "reversed"),
        (1, 66.0, 1.0, "mains_frequency"),
    ] {
        let mut bench = Bench {
            mains: vec![component(order, 310.0, 0.0)],
            frequency,
            ..bench(&[])
        };
        let run = bench.run(20);
        assert_eq!((run.states(), run.peak_current()), (vec![0], 0.0));
        assert_eq!(bench.filter.get("phase_order"), phase_order);
        assert_eq!(
            bench.filter.log().matches(cause).count(),
            1,
            "{}",
            bench.filter.log()
        );
    }
}

#[test]
fn per_unit_and_line_to_line_voltages_are_reported_once() {
    for (amplitude, cause) in [(1.0, "below mains_amplitude"), (537.0, "phase to neutral")] {
        let mut bench = Bench {
            mains: vec![component(1, amplitude, 0.0)],
            ..bench(&[])
        };
        assert_eq!(bench.run(15).states(), [0]);
        assert_eq!(bench.filter.log().matches(cause).count(), 1);
    }
}

#[test]
fn a_tiny_step_on_a_weak_grid_disturbs_nothing() {
    for tiny in [1e-6, 1e-9, 1e-12] {
        let mut bench = bench(&[("grid_inductance", 1e-3)]);
        bench.run(10);
        // One step of the usual 20 µs, at an angle of zero, is split in two.
        for (time, step) in [(0.0, tiny), (tiny, 2e-5 - tiny)] {
            let angle = Complex::cis(OMEGA * time);
            bench.filter.set_phases("v_mains", phases(310.0 * angle));
            bench
                .filter
                .set_phases("i_load", phases(17.0 * angle + 4.0 * angle.powi(-5)));
            bench.filter.step(step);
            assert_near(vector(bench.filter.phases("v_pcc")).norm(), 310.0, 3.0);
        }
        bench.angle += OMEGA * 2e-5;
        assert!(bench.run(1).removed_percent(-5) > 99.9);
    }
}

#[test]
fn the_gates_wait_for_enable_time() {
    let mut bench = bench(&[("enable_time", 0.105)]);
    assert_eq!(bench.run(5).peak_current(), 0.0);
    assert_eq!(bench.run(1).states(), [0, 2]);
}
