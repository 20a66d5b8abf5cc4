//! Designs for random loads on distorted mains pass their own scenarios.

use std::f64::consts::TAU;

use proptest::prelude::*;

use crate::folder::Folder;
use crate::synthetic::{HEADER, Load, csv, seeded};

/// The signed order, its size and its phase in degrees.
type Terms = Vec<(i32, f64, f64)>;

/// `distortion` is in % of the voltage.
fn record(load: &Load, distortion: &Terms) -> Folder {
    let voltages = Load {
        current: distortion.clone(),
        ..load.clone()
    };
    let samples = load.samples(12.8e3, 1024).into_iter().map(|mut sample| {
        let percent = voltages.at(sample[0]);
        for phase in 0..3 {
            sample[1 + phase] += load.voltage * percent[4 + phase] / 100.0;
        }
        sample
    });
    Folder::with("r.csv", csv(HEADER, samples))
}

/// Terms of about these sizes, with phases at random, and scaled to a root sum of squares.
fn terms(
    sizes: &'static [(i32, f64)],
    total: impl Strategy<Value = f64>,
) -> impl Strategy<Value = Terms> {
    let draws = proptest::collection::vec((0.05..1.0_f64, 0.0..TAU), sizes.len());
    (draws, total).prop_map(move |(draws, total)| {
        let drawn = || sizes.iter().zip(&draws);
        let sum: f64 = drawn().map(|(size, draw)| (size.1 * draw.0).powi(2)).sum();
        let term = |(size, draw): (&(i32, f64), &(f64, f64))| {
            (
                size.0,
                size.1 * draw.0 * total / sum.sqrt(),
                draw.1.to_degrees(),
            )
        };
        drawn().map(term).collect()
    })
}

/// From 5 to 2000 A with 3 to 80 % THD, on 208 to 690 V with up to 8 % THD and 2 % unbalance.
fn any_site() -> impl Strategy<Value = (Load, Terms)> {
    #[rustfmt::skip]
    const CURRENT: &[(i32, f64)] = &[
        (-5, 20.0), (7, 14.0), (-11, 8.0), (13, 6.0), (-17, 3.0), (19, 3.0), (-23, 2.0), (25, 2.0),
        (3, 2.0), (-3, 2.0), (-2, 0.5),
    ];
    const VOLTAGE: &[(i32, f64)] = &[
        (-5, 5.0),
        (7, 4.0),
        (-11, 2.5),
        (13, 2.0),
        (-17, 0.7),
        (19, 0.6),
        (3, 0.5),
    ];
    let current = terms(CURRENT, (0.03_f64.ln()..0.8_f64.ln()).prop_map(f64::exp));
    let voltages = (
        170.0..570.0,
        terms(VOLTAGE, 0.0..8.0),
        terms(&[(-1, 1.0)], 0.0..2.0),
    );
    let size = (5_f64.ln()..2000_f64.ln()).prop_map(f64::exp);
    (Load::any(), size, current, voltages).prop_map(
        |(mut load, size, harmonics, (voltage, distortion, unbalance))| {
            let fundamental = load.current[0].1;
            let shares = load.current[..2]
                .iter()
                .map(|it| (it.0, it.1 / fundamental, it.2));
            load.current = shares
                .chain(harmonics)
                .map(|it| (it.0, it.1 * size, it.2))
                .collect();
            (Load { voltage, ..load }, [distortion, unbalance].concat())
        },
    )
}

#[test]
fn a_light_distortion_on_badly_distorted_mains_is_served_without_saturation() {
    let load = Load {
        current: vec![
            (1, 283.0, 0.0),
            (-5, 28.0, 170.0),
            (7, 17.0, 20.0),
            (-11, 8.0, 0.0),
            (13, 5.0, 50.0),
        ],
        ..Load::typical()
    };
    for phase in [0.0, 90.0, 180.0] {
        let distortion = [
            (-5, 5.0, phase),
            (7, 4.0, 0.0),
            (-11, 2.5, phase),
            (13, 2.0, 0.0),
        ];
        let folder = record(&load, &distortion.into());
        for hardware in ["", "--ideal"] {
            folder.passes(&format!("size r.csv --no-verify {hardware}"));
            folder.passes("simulate r.toml");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The sizing's own simulation is left out, so no design is amended.
    #[test]
    #[ignore = "takes a minute or two; .ci/run runs it"]
    fn two_hundred_records_are_served_by_designs_that_pass((load, distortion) in any_site()) {
        let folder = record(&load, &distortion);
        folder.passes("size r.csv --no-verify");
        folder.passes("simulate r.toml");
    }
}
