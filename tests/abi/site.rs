//! `Site` against closed forms, its own energy balance, and figures from ngspice.

use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::signals::{MAINS_PERIOD, phasor};
use crate::support::Instance;
use crate::support::c_api::ERROR;

/// 400 V with a short-circuit power of 2 MVA, and X/R = 6.
const AMPLITUDE: f64 = 326.6;
const GRID: [(&str, f64); 2] = [("grid_inductance", 251.2e-6), ("grid_resistance", 13.15e-3)];
pub const NO_FILTER: (&str, f64) = ("filter_connected", 0.0);
pub const FILTER: [(&str, f64); 5] = [
    ("mains_amplitude", AMPLITUDE),
    ("inductance", 170e-6),
    ("resistance", 6e-3),
    ("capacitance", 5e-3),
    ("current_limit", 250.0),
];

/// 100 kW.
pub fn drive(line_inductance: f64) -> String {
    format!(
        "drive dc_resistance=2.83 dc_capacitance=7.5e-3 line_resistance=3.2e-3 line_inductance={line_inductance}"
    )
}

pub fn site(parameters: &[&[(&str, f64)]], elements: &str) -> Instance {
    let mut site = Instance::new("Site");
    for (name, value) in parameters.concat() {
        site.set(name, value);
    }
    site.set_text("elements", elements);
    site
}

fn mains(time: f64) -> [f64; 3] {
    [0.0, 1.0, 2.0].map(|k| AMPLITUDE * (TAU * (time / MAINS_PERIOD - k / 3.0)).cos())
}

/// A column for each output, from the end of each step.
pub fn record(site: &mut Instance, step: f64, duration: f64, outputs: &[&str]) -> Vec<Vec<f64>> {
    let (inputs, outputs) = (
        site.fmu.references(&["v_mains_*"]),
        site.fmu.references(outputs),
    );
    let (mut columns, mut row) = (vec![Vec::new(); outputs.len()], vec![0.0; outputs.len()]);
    for _ in 0..(duration / step).round() as usize {
        site.set_reals(&inputs, &mains(site.time));
        site.step(step);
        site.get_reals(&outputs, &mut row);
        for (column, value) in columns.iter_mut().zip(&row) {
            column.push(*value);
        }
    }
    columns
}

/// The amplitudes of orders 1 to 50 in each output, once `settling` seconds have passed.
fn spectra(mut site: Instance, step: f64, settling: f64, outputs: &[&str]) -> Vec<Vec<f64>> {
    site.initialize();
    record(&mut site, step, settling, &[]);
    let period = record(&mut site, step, MAINS_PERIOD, outputs);
    let amplitudes = |column: &Vec<f64>| {
        (1..=50)
            .map(|order| phasor(column, order.into()).norm())
            .collect()
    };
    period.iter().map(amplitudes).collect()
}

fn thd(amplitudes: &[f64]) -> f64 {
    100.0 * amplitudes[1..].iter().map(|it| it * it).sum::<f64>().sqrt() / amplitudes[0]
}

pub fn rms(samples: &[f64]) -> f64 {
    (samples.iter().map(|it| it * it).sum::<f64>() / samples.len() as f64).sqrt()
}

#[track_caller]
fn assert_within(found: f64, expected: f64, share: f64) {
    assert!(
        (found / expected - 1.0).abs() < share,
        "{found} is not {expected}"
    );
}

/// The expected values come from a backward Euler solution at 1 µs, which ngspice confirms.
#[test]
fn the_reference_sites_have_their_known_distortion_at_any_step() {
    let weak = GRID.map(|(name, value)| (name, 4.0 * value));
    let with_bank = |rest| {
        format!(
            "{}; linear resistance=3.2; bank capacitance=823.2e-6 {rest}",
            drive(254.6e-6)
        )
    };
    for (grid, elements, current, voltage) in [
        (GRID, drive(152.8e-6), 27.9, 8.17),
        (weak, drive(152.8e-6), 17.4, 19.7),
        (GRID, with_bank("resistance=7.73e-3"), 31.9, 12.7),
        (
            GRID,
            with_bank("resistance=38.7e-3 inductance=861.6e-6"),
            11.4,
            5.13,
        ),
    ] {
        let [finest, others @ ..] = [2e-6, 1e-5, 5e-5].map(|step| {
            let site = site(&[&grid, &[NO_FILTER]], &elements);
            let found = spectra(site, step, 0.3, &["i_mains_a", "v_pcc_a"]);
            assert_within(thd(&found[0]), current, 0.004);
            assert_within(thd(&found[1]), voltage, 0.004);
            found
        });
        for (fine, coarse) in others.iter().flat_map(|other| finest.iter().zip(other)) {
            let differences = fine
                .iter()
                .zip(coarse)
                .map(|(a, b)| (a - b).abs() / fine[0]);
            let worst = differences.fold(0.0, f64::max);
            assert!(worst < 1.2e-3, "{worst} with {elements}");
        }
    }
}

#[test]
fn a_resistance_acts_alike_in_the_grid_and_in_the_lines() {
    let current = |grid, line| {
        let elements = format!("drive dc_capacitance=1e-3 line_resistance={line}");
        let site = site(&[&[("grid_resistance", grid), NO_FILTER]], &elements);
        thd(&spectra(site, 1e-5, 0.1, &["i_load_a"])[0])
    };
    assert_within(current(0.01, 0.0), current(0.0, 0.01), 1e-3);
    assert_within(current(0.01, 0.0), 141.5, 2e-3);
}

#[test]
fn zero_sequence_and_interharmonic_currents_drop_their_voltage_across_the_grid() {
    let reactance = TAU * 50.0 * 1e-3;
    let mut site = site(&[&[("grid_inductance", 1e-3), NO_FILTER]], "");
    site.set_text("spectrum", "1 100 0; z3 50 0; -7.5 10 0");
    site.initialize();
    record(&mut site, 1e-5, 0.02, &[]);
    let two_periods = &record(&mut site, 1e-5, 0.04, &["v_pcc_b"])[0];
    for (order, amplitude) in [(3.0, 50.0), (7.5, 10.0)] {
        assert_within(
            phasor(two_periods, 2.0 * order).norm(),
            order * reactance * amplitude,
            1e-4,
        );
    }
}

#[test]
fn the_filter_fmus_own_grid_has_a_zero_sequence_drop_too() {
    let mut filter = Instance::new("ShuntActiveFilter");
    filter.set("grid_inductance", 1e-3);
    filter.initialize();
    let sample = |_| {
        filter.set_phases("i_load", [50.0 * (3.0 * TAU * 50.0 * filter.time).cos(); 3]);
        filter.step(1e-5);
        filter.get("v_pcc_a")
    };
    let voltage: Vec<_> = (0..4000).map(sample).collect();
    assert_within(
        phasor(&voltage[2000..], 3.0).norm(),
        3.0 * TAU * 50.0 * 1e-3 * 50.0,
        1e-3,
    );
}

#[test]
fn a_single_phase_bridge_on_a_resistor_draws_a_sine_through_the_neutral() {
    let site = site(
        &[&GRID, &[NO_FILTER]],
        "single_phase_b dc_resistance=5 line_inductance=1e-3",
    );
    let found = spectra(site, 1e-5, 0.04, &["i_mains_*"]);
    let impedance = (5.0 + GRID[1].1).hypot(TAU * 50.0 * (1e-3 + GRID[0].1));
    assert_within(found[1][0], AMPLITUDE / impedance, 1e-4);
    assert!(thd(&found[1]) < 0.01 && found[0][0] + found[2][0] == 0.0);
}

#[test]
fn a_switched_filter_cleans_the_bus_whatever_the_step() {
    let ripples = [2e-6, 1e-5, 5e-5].map(|step| {
        let mut site = site(&[&GRID, &FILTER, &[("switching", 1.0)]], &drive(1e-3));
        site.initialize();
        record(&mut site, step, 0.5, &[]);
        let outputs = ["i_mains_a", "v_pcc_a", "v_pcc_ripple_a"];
        let [current, voltage, ripple] = &record(&mut site, step, MAINS_PERIOD, &outputs)[..]
        else {
            unreachable!()
        };
        let amplitudes: Vec<_> = (1..=50)
            .map(|order| phasor(current, order.into()).norm())
            .collect();
        assert!(
            thd(&amplitudes) < 0.03,
            "{} % at {step} s",
            thd(&amplitudes)
        );
        (rms(voltage).powi(2) + rms(ripple).powi(2) - 0.5 * phasor(voltage, 1.0).norm_sqr()).sqrt()
    });
    // All that is not fundamental in the voltage: the steps' means, and what they leave out.
    // The bridge's ripple divides between the two inductances, which leaves about half of 231 V.
    assert_within(ripples[0], 115.0, 0.05);
    assert_within(ripples[1], ripples[0], 1e-4);
    assert_within(ripples[2], ripples[0], 1e-4);
}

#[test]
fn the_filter_cancels_only_what_its_sensor_sees() {
    for (sensed, left) in [(1, 0.0), (0, 1.0)] {
        let elements = format!("{} sensed={sensed}", drive(254.6e-6));
        let found = spectra(
            site(&[&FILTER], &elements),
            2e-5,
            0.4,
            &["i_mains_a", "i_load_a"],
        );
        let share = found[0][4] / found[1][4];
        assert!((share - left).abs() < 1e-3, "{share}");
    }
}

/// The source's energy against the losses and the stores, all worked out from the currents.
#[test]
fn energy_is_conserved() {
    let (step, line_inductance, line_resistance) = (1e-6, 254.6e-6, 3.2e-3);
    let (capacitance, resistance) = (7.5e-3, 2.83);
    let switched = [
        ("switching", 1.0),
        ("dead_time", 2e-6),
        ("v_dc_start", 720.0),
    ];
    let elements = drive(line_inductance) + " precharged=0";
    let mut site = site(&[&GRID, &FILTER, &switched], &elements);
    site.initialize();
    let columns = record(
        &mut site,
        step,
        0.1,
        &["i_mains_*", "i_load_*", "i_filter_*", "v_dc", "state"],
    );
    let squares =
        |first: usize, row: usize| (0..3).map(|k| columns[first + k][row].powi(2)).sum::<f64>();
    let (mut supplied, mut lost, mut v_drive) = (0.0, 0.0, 0.0);
    let last = columns[0].len() - 1;
    for (row, _) in columns[0].iter().enumerate() {
        let step = if row == last { 0.5 * step } else { step };
        let source = mains((row + 1) as f64 * 1e-6);
        supplied += step * (0..3).map(|k| source[k] * columns[k][row]).sum::<f64>();
        let i_dc = (3..6).map(|k| 0.5 * columns[k][row].abs()).sum::<f64>();
        v_drive += step * (i_dc - v_drive / resistance) / capacitance;
        let in_lines = GRID[1].1 * squares(0, row) + line_resistance * squares(3, row);
        lost += step * (in_lines + FILTER[2].1 * squares(6, row) + v_drive * v_drive / resistance);
    }
    let in_inductors = GRID[0].1 * squares(0, last)
        + line_inductance * squares(3, last)
        + FILTER[1].1 * squares(6, last);
    let in_link = FILTER[3].1 * (columns[9][last].powi(2) - 720.0 * 720.0);
    let stored = 0.5 * (in_inductors + in_link + capacitance * v_drive * v_drive);
    assert_eq!(columns[10][last], 2.0);
    assert_within(lost + stored, supplied, 3e-5);
}

#[test]
fn a_breaker_opens_each_pole_at_its_currents_zero_and_closes_on_an_empty_bank() {
    let elements = |on: u8| {
        format!(
            "linear resistance=3 inductance=5e-3 connected={on}; bank capacitance=8e-4 resistance=0.05 connected={on}; {} dc_inductance=5e-3 connected={on}",
            drive(254.6e-6)
        )
    };
    let mut site = site(&[&GRID, &[NO_FILTER]], &elements(1));
    site.initialize();
    let outputs = ["i_mains_a", "v_pcc_a", "bank_current_1"];
    record(&mut site, 1e-5, 0.3, &[]);
    let before = record(&mut site, 1e-5, MAINS_PERIOD, &outputs);
    site.set_text("elements", &elements(0));
    let opening = record(&mut site, 1e-5, MAINS_PERIOD, &outputs);
    // A chopped current would give kilovolts.
    assert!(
        opening[1]
            .iter()
            .all(|voltage| voltage.abs() < 1.4 * AMPLITUDE)
    );
    assert!(
        record(&mut site, 1e-5, MAINS_PERIOD, &["i_mains_*"])
            .concat()
            .iter()
            .all(|it| *it == 0.0)
    );

    site.set_text("elements", &elements(1));
    let inrush = record(&mut site, 1e-5, 0.3, &outputs);
    assert!(
        inrush[2][..200]
            .iter()
            .any(|&it| it > 3.0 * rms(&before[2]))
    );
    let after = record(&mut site, 1e-5, MAINS_PERIOD, &outputs);
    assert_within(rms(&after[0]), rms(&before[0]), 1e-3);
}

/// Steps with dead mains.
fn idle(site: &mut Instance, duration: f64) {
    site.set_phases("v_mains", [0.0; 3]);
    (0..(duration / 2e-5).round() as usize).for_each(|_| site.step(2e-5));
}

fn peak(samples: &[f64]) -> f64 {
    samples.iter().fold(0.0, |peak, it| it.abs().max(peak))
}

#[test]
fn energising_a_dead_site_draws_the_inrush() {
    let mut site = site(&[&[GRID[0], NO_FILTER]], "bank capacitance=8e-4");
    site.initialize();
    idle(&mut site, MAINS_PERIOD);
    let current = &record(&mut site, 2e-6, 1e-3, &["i_mains_a"])[0];
    // V·√(C/L), less 1 % for the source's fall.
    assert_within(peak(current), AMPLITUDE * (8e-4 / GRID[0].1).sqrt(), 0.02);
}

#[test]
fn what_is_switched_off_in_an_outage_stays_off() {
    let elements = |on: u8| format!("linear resistance=1 connected={on}; drive connected={on}");
    let mut site = site(&[&GRID, &[NO_FILTER]], &elements(1));
    site.initialize();
    record(&mut site, 2e-5, MAINS_PERIOD, &[]);
    idle(&mut site, MAINS_PERIOD);
    site.set_text("elements", &elements(0));
    idle(&mut site, MAINS_PERIOD);
    assert_eq!(
        peak(&record(&mut site, 2e-5, MAINS_PERIOD, &["i_mains_*"]).concat()),
        0.0
    );
}

#[test]
fn a_drive_that_is_switched_in_starts_as_one_that_was_there() {
    let [at_start, later] = [0.0, 0.2].map(|delay| {
        let mut site = site(&[&GRID, &[NO_FILTER]], &(drive(254.6e-6) + " connected=0"));
        site.initialize();
        record(&mut site, 1e-5, delay, &[]);
        site.set_text("elements", &drive(254.6e-6));
        peak(&record(&mut site, 1e-5, 0.04, &["i_mains_*"]).concat())
    });
    assert_within(later, at_start, 1e-3);
}

#[test]
fn the_spectrum_follows_the_nominal_frequency() {
    let mut site = site(&[&[("mains_frequency", 60.0), NO_FILTER]], "");
    site.set_text("spectrum", "5 4 0");
    assert_within(spectra(site, 1e-5, 0.0, &["i_load_a"])[0][5], 4.0, 1e-6);
}

#[test]
fn a_bank_on_stiff_mains_bears_a_short_step_and_warns_of_a_sudden_long_one() {
    let mut site = site(&[&[NO_FILTER]], "bank capacitance=8e-4 resistance=8e-3");
    site.initialize();
    record(&mut site, 5e-5, MAINS_PERIOD, &[]);
    for _ in 0..100 {
        record(&mut site, 5e-5, 2e-4, &[]);
        let currents = record(&mut site, 1e-7, 1e-7, &["i_mains_*"]).concat();
        assert!(
            peak(&currents) < 1.05 * AMPLITUDE * TAU * 50.0 * 8e-4,
            "{currents:?}"
        );
    }
    assert_eq!(site.log(), "");
    record(&mut site, 1e-6, 1e-3, &[]);
    record(&mut site, 5e-5, 1e-3, &[]);
    assert_eq!(site.log().matches("false peaks").count(), 1);
}

#[test]
fn a_site_that_cannot_exist_is_refused_with_its_cause() {
    for (elements, cause) in [
        (
            "drive; bank capacitance=1e-3",
            "between the source and the bank in entry 2",
        ),
        ("furnace", "no kind of element"),
        ("motor", "needs a"),
        ("drive power=5", "has no \"power\""),
        ("drive dc_resistance=-1", "from 1e-3 to 1e12"),
        ("drive sensed=0.5", "sensed=0 or sensed=1"),
        ("linear", "short circuit"),
        ("bank resistance=1", "needs a capacitance"),
        (&"drive;".repeat(101), "at most 100 elements"),
    ] {
        let mut site = site(&[], elements);
        assert_eq!(site.try_initialize(), ERROR);
        assert!(site.log().contains(cause), "{cause}");
    }
    let mut site = site(&[], "drive");
    site.initialize();
    site.step(1e-5);
    site.set_text("elements", "drive; drive");
    assert_eq!(site.try_step(1e-5), ERROR);
    assert!(site.log().contains("connected=0"));
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn the_largest_site_steps_and_switches_without_allocating() {
    let elements = |on: u8| {
        format!(
            "{}bank capacitance=1e-4 connected={on}",
            "drive dc_resistance=300 line_inductance=1e-3;".repeat(99)
        )
    };
    let mut site = site(&[&GRID], &elements(0));
    site.initialize();
    record(&mut site, 1e-5, 1e-3, &[]);
    site.set_text("elements", &elements(1));
    let ((), usage) = crate::heap::measure(|| (0..300).for_each(|_| site.step(1e-5)));
    assert_eq!(usage.allocations, 0);
}

/// Spread evenly over the decades from `low` to `high`.
fn size(low: f64, high: f64) -> impl Strategy<Value = f64> + Clone {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

fn size_or_none(low: f64, high: f64) -> impl Strategy<Value = f64> + Clone {
    prop_oneof![1 => Just(0.0), 2 => size(low, high)]
}

fn element() -> impl Strategy<Value = String> {
    let (ohms, henries) = (size_or_none(1e-4, 10.0), size_or_none(1e-7, 0.1));
    let bridge = (
        prop::sample::select(&["drive", "drive", "single_phase_a", "single_phase_c"][..]),
        (
            size(0.1, 1e5),
            size_or_none(1e-7, 0.1),
            size_or_none(1e-6, 1.0),
        ),
        (ohms.clone(), henries.clone(), 0..2),
    );
    prop_oneof![
        3 => bridge.prop_map(|(kind, (r, c, l), (line_r, line_l, precharged))| format!(
            "{kind} dc_resistance={r} dc_capacitance={c} dc_inductance={l} line_resistance={line_r} line_inductance={line_l} precharged={precharged}"
        )),
        1 => (size(0.1, 1e5), henries.clone()).prop_map(|(r, l)| format!("linear resistance={r} inductance={l}")),
        1 => (size(1e-7, 1e-2), ohms, henries, 0..2).prop_map(|(c, r, l, neutral)| format!(
            "bank capacitance={c} resistance={r} inductance={l} neutral={neutral}"
        )),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..ProptestConfig::default()
    })]

    /// The FMU refuses a result that is not finite.
    #[test]
    fn any_site_stays_finite_and_bounded_at_any_step(
        elements in prop::collection::vec(element(), 1..7),
        (inductance, resistance) in (size_or_none(1e-6, 1e-2), size(1e-4, 1.0)),
        (has_filter, switching) in (0..2u8, 0..2u8),
        step in size(2e-6, 5e-3),
    ) {
        let parameters = [
            ("grid_inductance", inductance),
            ("grid_resistance", resistance),
            ("filter_connected", has_filter.into()),
            ("switching", switching.into()),
            ("dead_time", 1e-6 * f64::from(switching)),
        ];
        let mut site = site(&[&parameters], &elements.join("; "));
        site.initialize();
        let columns = record(&mut site, step, 0.06, &["i_mains_*", "v_dc"]);
        // No resistance can be driven by more than the source and what the link and resonances add.
        let bound = 10.0 * AMPLITUDE / resistance;
        prop_assert!(columns[..3].concat().iter().all(|current| current.abs() < bound));
        prop_assert!(columns[3].iter().all(|v_dc| (-1e-6..1e4).contains(v_dc)));
    }
}
