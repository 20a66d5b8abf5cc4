//! Who is served when the current or the voltage does not suffice.

use crate::bench::*;

fn run(parameters: &[(&str, f64)], load: &[Component]) -> Run {
    let run = Bench::new(parameters, "auto", load).settled(30);
    assert_eq!(run.states(), [2]);
    assert!(
        run.v_dc_stays_within(795.0, 817.0),
        "the DC link comes first"
    );
    run
}

fn supplied_reactive(run: &Run) -> f64 {
    run.phasor(1, |at| at.filter).im
}

#[test]
fn the_priority_decides_at_the_current_limit() {
    // Either demand fits into 20 A alone; both together do not.
    let load = [component(1, 18.0, -90.0), component(-5, 12.0, -90.0)];
    let [harmonics_first, reactive_first] = [0.0, 1.0].map(|priority| {
        run(
            &[("current_limit", 20.0), ("reactive_priority", priority)],
            &load,
        )
    });
    assert!(harmonics_first.removed_percent(-5) > 99.5);
    assert_near(supplied_reactive(&reactive_first), 18.0, 0.1);
    // At least the amplitudes' difference is left over for the second demand.
    assert!((8.0..17.0).contains(&supplied_reactive(&harmonics_first)));
    assert!((16.0..90.0).contains(&reactive_first.removed_percent(-5)));
    for run in [harmonics_first, reactive_first] {
        assert_near(run.peak_current(), 20.0, 0.2);
        assert!(run.0.iter().all(|at| at.saturation == 2.0));
    }
}

#[test]
fn the_priority_decides_at_the_voltage_limit() {
    // Of the 155 V above the mains, the reactive current needs 110 V and the 7th 102 V.
    let load = [component(1, 35.0, -90.0), component(7, 4.67, -90.0)];
    let [harmonics_first, reactive_first] = [0.0, 1.0].map(|priority| {
        run(
            &[("inductance", 10e-3), ("reactive_priority", priority)],
            &load,
        )
    });
    assert!(harmonics_first.removed_percent(7) > 99.5);
    assert!((10.0..30.0).contains(&supplied_reactive(&harmonics_first)));
    assert_near(supplied_reactive(&reactive_first), 35.0, 0.2);
    assert!(reactive_first.removed_percent(7) < 95.0);
}

#[test]
fn a_small_link_is_kept_in_its_band_and_says_so() {
    // The unbalance swings 22 J each way, and the band holds 8 J each way.
    let load = [component(-1, 30.0, 0.0)];
    let mut bench = Bench::new(&[("capacitance", 1e-4)], "auto", &load);
    let run = bench.run(20);
    // The guard does not count the inductors' 2 J, which are worth up to 28 V here.
    assert!(run.v_dc_stays_within(698.0, 902.0));
    assert!(run.0.iter().any(|at| at.saturation >= 4.0));
    assert!((10.0..90.0).contains(&bench.run(2).removed_percent(-1)));
}
