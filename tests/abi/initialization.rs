//! When parameters and first inputs take effect.

use crate::support::c_api::ERROR;
use std::f64::consts::TAU;

use crate::FMUS;
use crate::bad_calls::assert_refused;
use crate::integrator::set_where_present;
use crate::signals::{Ports, STEP, WARM_UP, run, started};
use crate::support::{Fmu, Instance, call};

const PARAMETERS: [(&str, f64); 4] = [
    ("sample_rate", 10e3),
    ("switching", 1.0),
    ("scale", 0.9),
    ("dc_capacitance", 1e-3),
];

#[test]
fn parameters_and_inputs_count_until_time_advances() {
    for name in FMUS {
        let mut ports = Ports::of(Fmu::get(name));
        let mut early = Instance::new(name);
        set_where_present(&mut early, &PARAMETERS);
        ports.feed(&mut early, 0.0);
        early.initialize();

        let mut late = Instance::new(name);
        late.initialize();
        for parameter in PARAMETERS {
            ports.read(&late);
            set_where_present(&mut late, &[parameter]);
        }
        ports.read(&late);
        assert!(
            run(&mut late, WARM_UP) == run(&mut early, WARM_UP),
            "{name}"
        );
    }
}

#[test]
fn many_late_changes_cost_one_initialisation() {
    let mut filter = started("ShuntActiveFilter");
    assert_eq!(filter.log(), "");
    filter.check(call!(filter.fmi2SetDebugLogging(
        1,
        1,
        &c"logEvents".as_ptr()
    )));
    set_where_present(&mut filter, &[("inductance", 3e-3), ("switching", 0.0)]);
    let mut ports = Ports::of(filter.fmu);
    for time in [0.001, 0.002, 0.003] {
        ports.feed(&mut filter, time);
        ports.read(&filter);
    }
    run(&mut filter, 10);
    assert_eq!(filter.log().matches("is initialised").count(), 1);
}

#[test]
fn a_fixed_parameter_then_takes_only_the_value_that_it_has() {
    let mut filter = started("ShuntActiveFilter");
    filter.step(STEP);
    filter.set("inductance", 3.3e-3);
    filter.set_text("harmonics", "auto");
    let status = filter.try_set("inductance", 2e-3);
    assert_refused(
        &filter,
        status,
        "inductance is fixed once time has advanced",
    );
    let status = filter.try_set("switching", 0.0);
    assert_refused(&filter, status, "switching is fixed");
    let status = filter.try_set_text("harmonics", "5");
    assert_refused(&filter, status, "harmonics is fixed");
}

#[test]
fn a_tunable_parameter_acts_at_once() {
    let mut mains = started("Mains");
    mains.step(1e-3);
    mains.set("scale", 0.5);
    mains.set_text("distortion", "5 10 0");
    let angle = TAU * 50.0 * 1e-3;
    let expected = 155.0 * (angle.cos() + 0.1 * (5.0 * angle).cos());
    assert!((mains.get("v_mains_a") - expected).abs() < 1e-9);
}

#[test]
fn reading_has_no_effect_and_no_output_follows_an_input_within_a_step() {
    for name in FMUS {
        let [mut watched, mut unwatched] = [name; 2].map(started);
        let mut ports = Ports::of(watched.fmu);
        let reals = watched.fmu.variables.iter().filter(|it| it.kind == "Real");
        let everything: Vec<_> = reals.map(|it| it.reference).collect();
        let mut values = vec![0.0; everything.len()];
        for step in 0..WARM_UP {
            let time = watched.time;
            let before = ports.read(&watched).to_vec();
            ports.feed(&mut watched, time + 0.004);
            watched.get_reals(&everything, &mut values);
            ports.feed(&mut unwatched, time);
            if step % 500 == 0 {
                assert_eq!(ports.read(&unwatched), before, "{name}");
            }
            assert_eq!(ports.read(&watched), before, "{name}");
            ports.step(&mut watched, STEP);
            unwatched.step(STEP);
        }
        assert!(watched.save() == unwatched.save(), "{name}");
    }
}

/// Changes each input in initialisation mode, and sees which outputs follow.
#[test]
fn initial_unknowns_name_the_inputs_that_they_follow() {
    for name in FMUS {
        let mut it = Instance::new(name);
        let (fmu, mut ports) = (it.fmu, Ports::of(it.fmu));
        let index = |name| 1 + fmu.variables.iter().position(|it| it.name == name).unwrap();
        let initial = fmu
            .elements
            .iter()
            .skip_while(|(name, _)| name != "InitialUnknowns");
        let declares = |output, input| {
            let mut unknowns = initial.clone().skip(1).map(|(_, attributes)| attributes);
            let unknown = unknowns.find(|it| it["index"] == index(output).to_string());
            let mut dependencies = unknown.unwrap()["dependencies"].split(' ');
            dependencies.any(|it| it == index(input).to_string())
        };
        it.check(call!(it.fmi2EnterInitializationMode()));
        for input in ports.input_names.clone() {
            ports.feed(&mut it, 0.001);
            let before = ports.read(&it).to_vec();
            it.set(input, it.get(input) - 400.0);
            let after = ports.read(&it).to_vec();
            for (row, &output) in ports.output_names.iter().enumerate() {
                let follows = before[row] != after[row];
                assert!(
                    !follows || declares(output, input),
                    "{name}: {output} follows {input}"
                );
            }
        }
    }
}

#[test]
fn the_default_experiment_runs_on_start_values() {
    for name in FMUS {
        let mut it = Instance::new(name);
        let experiment = it.fmu.element("DefaultExperiment").unwrap();
        let [stop, size] = ["stopTime", "stepSize"].map(|key| experiment[key].parse().unwrap());
        let mut ports = Ports::of(it.fmu);
        it.initialize();
        while it.time < stop {
            it.step(size);
            ports.read(&it);
        }
        assert_eq!(it.log(), "", "{name}");
    }
}

#[test]
fn a_read_between_two_parameters_that_belong_together_is_not_the_end() {
    let mut filter = Instance::new("ShuntActiveFilter");
    filter.check(call!(filter.fmi2EnterInitializationMode()));
    filter.set("v_dc_min", 1000.0);
    let (v_dc, mut value) = (filter.fmu.variable("v_dc").reference, 0.0);
    assert_eq!(call!(filter.fmi2GetReal(&v_dc, 1, &mut value)), ERROR);
    filter.set("v_dc_max", 1300.0);
    filter.check(call!(filter.fmi2ExitInitializationMode()));
}
