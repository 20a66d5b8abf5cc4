//! A site with so many drives that their switchings move to the ends of a step.

use crate::heap::measure;
use crate::signals::Ports;
use crate::site::{FILTER, NO_FILTER, record, rms, site};
use crate::support::Instance;

const STEP: f64 = 1e-5;
const GRID: [(&str, f64); 2] = [("grid_inductance", 250e-6), ("grid_resistance", 0.013)];

/// 100 kW in all, with reactors from 1 to 5 %. Every other drive has the `keys`.
fn drives(count: u32, keys: &str, parameters: &[(&str, f64)]) -> Instance {
    let drive = |number: u32| {
        let (share, keys) = (f64::from(count), ["", keys][number as usize % 2]);
        let line = 51e-6 * share * (1.0 + 4.0 * f64::from(number) / share);
        let (resistance, capacitance) = (2.83 * share, 7.5e-3 / share);
        format!(
            "drive dc_resistance={resistance} dc_capacitance={capacitance} line_inductance={line} {keys}"
        )
    };
    let elements = Vec::from_iter((0..count).map(drive)).join(";");
    let mut site = site(&[&GRID, &FILTER, parameters], &elements);
    site.initialize();
    site
}

/// The error is of second order, so a tenth of the step stands for the exact result.
#[test]
fn the_current_and_the_voltages_ripple_are_those_of_a_far_shorter_step() {
    for (count, keys) in [(5, ""), (24, ""), (12, "pulses=12")] {
        let [(current, voltage), (exact_current, exact_voltage)] = [1, 10].map(|parts| {
            let (mut site, step) = (drives(count, keys, &[NO_FILTER]), STEP / parts as f64);
            record(&mut site, step, 0.06, &[]);
            let outputs = ["i_mains_a", "v_mains_a", "v_pcc_a", "v_pcc_ripple_a"];
            let [current, source, bus, ripple] = &record(&mut site, step, 0.02, &outputs)[..]
            else {
                panic!("four signals");
            };
            // Each row holds the source at its step's start, and the bus at its end.
            let drop = Vec::from_iter(source[1..].iter().zip(bus).map(|(a, b)| a - b));
            let at_points = current.iter().skip(parts - 1).step_by(parts).copied();
            (Vec::from_iter(at_points), rms(&drop).hypot(rms(ripple)))
        });
        let errors = Vec::from_iter(current.iter().zip(&exact_current).map(|(a, b)| a - b));
        let shares = [
            rms(&errors) / rms(&current),
            (voltage / exact_voltage - 1.0).abs(),
        ];
        println!("{count} drives: {shares:?}");
        assert!(
            shares[0] < 4e-5 && shares[1] < 3e-4,
            "{count} drives: {shares:?}"
        );
    }
}

#[test]
fn a_stored_state_resumes_bit_for_bit_and_no_step_allocates() {
    for option in [
        ("switching", 0.0),
        ("switching", 1.0),
        ("norton_step", STEP),
    ] {
        let mut original = drives(12, "pulses=12", &[option]);
        record(&mut original, STEP, 0.1, &[]);
        let mut resumed = Instance::new("Site");
        resumed.restore(&original.save(), original.time);
        let [again, first] =
            [&mut resumed, &mut original].map(|it| record(it, STEP, 0.025, &["i_mains_*", "v_dc"]));
        assert!(again == first, "{option:?}");

        let mut ports = Ports::of(original.fmu);
        original.only_count_messages();
        let steps = || (0..2000).for_each(|_| _ = ports.step(&mut original, STEP));
        assert_eq!(measure(steps).1.allocations, 0);
    }
}
