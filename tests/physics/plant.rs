//! `SafPlant` against closed-form solutions.

use std::f64::consts::TAU;

use crate::bench::*;
use crate::support::Instance;

fn plant(parameters: &[(&str, f64)], duty: [f64; 3], mains: Complex) -> Instance {
    let mut plant = instance("SafPlant", parameters);
    plant.set_phases("duty", duty);
    plant.set_phases("v_mains", phases(mains));
    plant.initialize();
    plant
}

fn current(plant: &Instance) -> Complex {
    vector(plant.phases("i_filter"))
}

#[test]
fn a_shorted_bridge_draws_the_current_of_r_and_l() {
    let mut plant = plant(&[], [0.5; 3], Complex::ZERO);
    let steady = 310.0 / Complex::new(RESISTANCE, OMEGA * INDUCTANCE);
    for _ in 0..5000 {
        plant.set_phases(
            "v_mains",
            phases(Complex::from_polar(310.0, OMEGA * plant.time)),
        );
        plant.step(1e-5);
        let decay = (-RESISTANCE / INDUCTANCE * plant.time).exp();
        // An input that was merely held would be off by 0.47 A.
        assert_near(
            current(&plant),
            steady * (Complex::cis(OMEGA * plant.time) - decay),
            0.01,
        );
    }
    assert_near(plant.get("v_dc"), 800.0, 1e-9);
}

#[test]
fn a_fixed_duty_rings_as_a_series_resonant_circuit_at_any_step() {
    let duty = [0.6, 0.45, 0.4];
    let u = vector(duty);
    let damping = RESISTANCE / (2.0 * INDUCTANCE);
    let ringing = (1.5 * u.norm_sqr() / (INDUCTANCE * CAPACITANCE) - damping * damping).sqrt();
    for steps in [1, 7, 3000] {
        let mut plant = plant(&[], duty, Complex::ZERO);
        (0..steps).for_each(|_| plant.step(0.03 / f64::from(steps)));
        let (envelope, (sin, cos)) = (800.0 * (-damping * 0.03).exp(), (ringing * 0.03).sin_cos());
        assert_near(
            plant.get("v_dc"),
            envelope * (cos + damping / ringing * sin),
            1e-6,
        );
        assert_near(
            current(&plant),
            -u * envelope * sin / (ringing * INDUCTANCE),
            1e-6,
        );
    }
}

#[test]
fn energy_from_the_mains_is_stored_or_lost_in_r() {
    let cases: [&[(&str, f64)]; 4] = [
        &[],
        &[("switching", 1.0)],
        &[("switching", 1.0), ("dead_time", 3e-6)],
        &[("gates_on", 0.0), ("v_dc_start", 100.0)],
    ];
    for parameters in cases {
        let mut plant = plant(parameters, [0.5; 3], Complex::ZERO);
        let stored = |plant: &Instance| {
            0.75 * INDUCTANCE * current(plant).norm_sqr()
                + 0.5 * CAPACITANCE * plant.get("v_dc").powi(2)
        };
        let mains = |time: f64| Complex::from_polar(310.0, OMEGA * time);
        let power = |plant: &Instance| {
            let current = current(plant);
            1.5 * ((mains(plant.time) * current.conj()).re - RESISTANCE * current.norm_sqr())
        };
        let (at_start, mut supplied) = (stored(&plant), 0.0);
        for _ in 0..20_000 {
            let duty = phases(Complex::from_polar(0.38, OMEGA * plant.time - 0.3));
            plant.set_phases("duty", duty.map(|duty| duty + 0.5));
            plant.set_phases("v_mains", phases(mains(plant.time)));
            let before = power(&plant);
            plant.step(1e-6);
            supplied += 0.5e-6 * (before + power(&plant));
        }
        assert!(supplied > 100.0, "{parameters:?} takes only {supplied} J");
        assert_near(stored(&plant) - at_start, supplied, 1e-4 * supplied);
    }
}

/// The largest peak-to-peak phase current over a PWM period, with the mains at the mean voltage.
fn ripple(duty: [f64; 3]) -> f64 {
    let parameters = [
        ("switching", 1.0),
        ("sample_rate", 7e3),
        ("v_dc_start", 900.0),
        ("capacitance", 1e3),
        ("resistance", 0.0),
    ];
    let mut plant = plant(&parameters, duty, vector(duty) * 900.0);
    let currents: Vec<_> = (0..200)
        .map(|_| (plant.step(1.0 / 7e3 / 200.0), plant.phases("i_filter")).1)
        .collect();
    let reach = |k: usize, sign: f64| currents.iter().map(|i| sign * i[k]).fold(0.0, f64::max);
    (0..3)
        .map(|k| reach(k, 1.0) + reach(k, -1.0))
        .fold(0.0, f64::max)
}

#[test]
fn the_worst_ripple_is_the_chapters_in_the_middle_of_a_side() {
    let published = 900.0 / (6.0 * 7e3 * INDUCTANCE);
    assert_near(ripple([1.0, 0.5, 0.0]), published, 1e-6);
    for high in 5..=10 {
        for middle in 10 - high..=high {
            let duty = [high, middle, 10 - high].map(|tenths| f64::from(tenths) / 10.0);
            assert!(ripple(duty) <= published + 1e-6, "{duty:?}");
        }
    }
}

#[test]
fn edges_fall_at_their_instants_whatever_the_step() {
    let parameters = [
        ("switching", 1.0),
        ("sample_rate", 7e3),
        ("capacitance", 1e9),
        ("resistance", 0.0),
    ];
    let (duty, periods) = ([0.83, 0.37, 0.11], 9.4);
    // A leg has been high for its duty in each whole period, and since its rise in the last.
    let high_time = duty.map(|duty: f64| (9.0 * duty + (0.4 - (1.0 - duty) / 2.0).max(0.0)) / 7e3);
    for steps in [1, 13, 134, 1000] {
        let mut plant = plant(&parameters, duty, Complex::ZERO);
        (0..steps).for_each(|_| plant.step(periods / 7e3 / f64::from(steps)));
        assert_near(
            current(&plant),
            -vector(high_time) * 800.0 / INDUCTANCE,
            1e-8,
        );
    }
}

#[test]
fn diodes_charge_an_empty_link_for_half_a_resonant_cycle() {
    let parameters = [("gates_on", 0.0), ("v_dc_start", 0.0)];
    let mut plant = plant(&parameters, [0.0; 3], vector([200.0, 0.0, -200.0]));
    plant.step(0.1);
    // Two phases in series: 400 V across 2R, 2L and C.
    let damping = RESISTANCE / (2.0 * INDUCTANCE);
    let ringing = (0.5 / (INDUCTANCE * CAPACITANCE) - damping * damping).sqrt();
    let overshoot = (-damping * std::f64::consts::PI / ringing).exp();
    assert_near(plant.get("v_dc"), 400.0 * (1.0 + overshoot), 1e-4);
    assert_eq!(current(&plant), Complex::ZERO);
}

#[test]
fn the_coupling_point_sees_the_drop_across_the_grid() {
    let parameters = [
        ("enabled", 0.0),
        ("grid_inductance", 2e-3),
        ("grid_resistance", 0.3),
    ];
    let load = [component(1, 20.0, -30.0), component(-5, 4.0, 70.0)];
    let mut bench = Bench {
        steps_per_period: 4000,
        ..Bench::new(&parameters, "auto", &load)
    };
    let run = bench.settled(1);
    for ((order, current), source) in load.into_iter().zip([310.0, 0.0]) {
        let drop = current * Complex::new(0.3, f64::from(order) * OMEGA * 2e-3);
        assert_near(
            run.phasor(order, |at| at.v_pcc),
            source - drop,
            0.005 * drop.norm(),
        );
    }
}

/// With no line impedance the current jumps at each firing, which plain samples would overrate.
#[test]
fn a_bare_capacitor_draws_the_power_of_its_load() {
    let mut load = Instance::new("RectifierLoad");
    load.set("dc_resistance", 2.0);
    load.set("dc_capacitance", 0.033);
    load.initialize();
    let (mut drawn, mut used) = (0.0, 0.0);
    for step in 0..1200 {
        let mains = [0.0, 1.0, 2.0].map(|k| 326.0 * (TAU * (50.0 * load.time - k / 3.0)).cos());
        load.set_phases("v_mains", mains);
        if step >= 800 {
            let currents = load.phases("i_load");
            drawn += (0..3).map(|k| mains[k] * currents[k]).sum::<f64>();
            used += load.get("dc_voltage").powi(2) / 2.0;
        }
        load.step(50e-6);
    }
    assert!((drawn / used - 1.0).abs() < 0.015, "{}", drawn / used);
}
