//! The call sequences of importers that cannot run here, replayed from their sources and manuals.

use std::ffi::CString;
use std::ptr::null_mut;

use crate::integrator::System;
use crate::model_exchange::{SETTLING, mains_current, sample};
use crate::signals::{
    MAINS_PERIOD, Ports, STEP, STEPS_PER_PERIOD, WARM_UP, assert_compensated, run, signal, start,
};
use crate::support::c_api::OK;
use crate::support::{Fmu, Instance, call};
use crate::{FILTER_FMUS, FMUS};

/// Writes every parameter, as these importers do: its start value unless `changes` has another.
fn set_every_parameter(instance: &mut Instance, changes: &[(&str, f64)]) {
    for variable in instance.fmu.with_causality("parameter") {
        let change = changes.iter().find(|(name, _)| *name == variable.name);
        match (change, variable.number("start")) {
            (Some(&(_, value)), _) | (_, Some(value)) => instance.set(&variable.name, value),
            _ => instance.set_text(&variable.name, &variable.attributes["start"]),
        }
    }
}

/// The start of the model that OpenModelica's importFMU generates (FMI2ModelExchange.c).
///
/// Older versions stay in event mode until time has passed a `nextEventTime` of 0. Newer ones
/// handle a first event at once. Either sets the parameters only after that.
fn start_as_openmodelica(names: &[&str], changes: &[(&str, f64)], is_newer: bool) -> System {
    let initialized = |name: &&str| {
        let mut it = Instance::model_exchange(name);
        let categories = it
            .fmu
            .elements
            .iter()
            .filter(|(name, _)| name == "Category");
        let categories: Vec<_> = categories
            .map(|(_, it)| CString::new(&*it["name"]).unwrap())
            .collect();
        let categories: Vec<_> = categories.iter().map(|name| name.as_ptr()).collect();
        it.check(call!(it.fmi2SetDebugLogging(
            1,
            categories.len(),
            categories.as_ptr()
        )));
        it.initialize();
        if is_newer {
            it.check(call!(it.fmi2NewDiscreteStates(&mut Default::default())));
            it.check(call!(it.fmi2EnterContinuousTimeMode()));
        }
        set_every_parameter(&mut it, changes);
        it
    };
    let mut system = System::of(names.iter().map(initialized).collect(), 0.0);
    // Its events are `when nextEventTime < time`, which a root finder locates just afterwards.
    system.lateness = 1e-10;
    system.completes_every_evaluation = true;
    system
}

#[test]
fn openmodelicas_wrapper_runs_the_filter_with_late_parameters() {
    let changes = [
        ("sample_rate", 7000.0),
        ("switching", 1.0),
        ("v_dc_start", 790.0),
    ];
    let wirings: [&[&str]; 2] = [&["ShuntActiveFilter"], &["SafPlant", "SafController"]];
    for names in wirings {
        for is_newer in [false, true] {
            let mut system = start_as_openmodelica(names, &changes, is_newer);
            assert_eq!(system.get("v_dc"), 790.0);
            system.advance_to(1e-6);
            let first_tick = system.parts.last().unwrap().next_event;
            assert!((first_tick - 1.0 / 7000.0).abs() < 1e-12, "{first_tick}");
            assert_compensated(&sample(&mut system, SETTLING, mains_current));
        }
    }
}

#[test]
fn openmodelicas_wrapper_takes_each_fmu_from_start_to_end() {
    for name in FILTER_FMUS {
        let mut system = start_as_openmodelica(&[name], &[], false);
        system.advance_to(2.0 * MAINS_PERIOD);
        system.handle_event();
        let it = &system.parts[0].instance;
        it.check(call!(it.fmi2Terminate()));
    }
}

#[test]
fn names_and_types_suit_openmodelica_and_simulink() {
    const TAKEN: &str = "time logLevel debugLogging algorithm and annotation block break class \
        connect connector constant constrainedby der discrete each else elseif elsewhen \
        encapsulated end enumeration equation expandable extends external false final flow for \
        function if import impure in initial inner input loop model not operator or outer output \
        package parameter partial protected public pure record redeclare replaceable return \
        stream then true type when while within";
    for fmu in FMUS.map(Fmu::get) {
        for variable in &fmu.variables {
            let name = &variable.name;
            assert!(TAKEN.split(' ').all(|word| word != name), "{name}");
            assert!(
                name.len() <= 55
                    && name
                        .chars()
                        .all(|it| it.is_ascii_alphanumeric() || it == '_')
            );
            assert!(
                ["Real", "Integer", "String"].contains(&&*variable.kind),
                "{name}"
            );
            // The description goes into a Modelica string as it is.
            let description = &variable.attributes["description"];
            assert!(
                !description.is_empty() && !description.contains(['"', '\\']),
                "{name}"
            );
        }
    }
}

/// OMSimulator's fixed-step master: one variable to a call, and only fmi2OK counts as success.
#[test]
fn omsimulators_master_runs_sources_plant_and_controller() {
    let mut fmus = ["Mains", "HarmonicLoad", "SafPlant", "SafController"].map(Instance::new);
    let mut connections = Vec::new();
    for (to, sink) in fmus.iter().enumerate() {
        for input in sink.fmu.with_causality("input") {
            let gives = |it: &Instance| {
                it.fmu
                    .with_causality("output")
                    .any(|it| it.name == input.name)
            };
            let from = fmus.iter().position(gives).unwrap();
            let output = fmus[from].fmu.variable(&input.name);
            assert_eq!(output.attributes["unit"], input.attributes["unit"]);
            connections.push((from, to, &*input.name));
        }
    }
    let update_inputs = |fmus: &mut [Instance; 4]| {
        for &(from, to, name) in &connections {
            let value = fmus[from].get(name);
            fmus[to].set(name, value);
        }
    };

    for it in &mut fmus {
        set_every_parameter(it, &[]);
        it.check(call!(it.fmi2SetupExperiment(1, 1e-4, 0.0, 0, 1.0)));
        it.check(call!(it.fmi2EnterInitializationMode()));
    }
    update_inputs(&mut fmus);
    for it in &fmus {
        it.check(call!(it.fmi2ExitInitializationMode()));
    }

    // Each step is a difference of summed times, so it jitters; the last is cut short.
    let steps = (SETTLING + 1) * STEPS_PER_PERIOD;
    let (mut time, stop) = (0.0, (steps as f64 + 0.3) * STEP);
    let mut current = Vec::new();
    while time < stop {
        let next = stop.min(time + STEP);
        for it in &fmus {
            it.check(call!(it.fmi2DoStep(time, next - time, 1)));
        }
        time = next;
        update_inputs(&mut fmus);
        current.push(fmus[1].get("i_load_a") + fmus[2].get("i_filter_a"));
    }
    assert_compensated(&current[steps - STEPS_PER_PERIOD..steps]);
    assert!((fmus[0].get("v_mains_a") - signal("v_mains_a", stop)).abs() < 1e-6);
    for it in &fmus {
        it.check(call!(it.fmi2Terminate()));
    }
}

#[test]
fn omsimulators_default_step_gives_a_warning_but_no_failure() {
    for name in FMUS {
        let mut it = Instance::new(name);
        let mut ports = Ports::of(it.fmu);
        it.initialize();
        for _ in 0..200 {
            ports.step(&mut it, 1e-3);
        }
        let has_orders = it.fmu.find("harmonics").is_some();
        assert_eq!(
            it.log().contains("longest usable step"),
            has_orders,
            "{name}"
        );
    }
}

#[test]
fn guids_differ_and_wired_outputs_depend_on_no_input() {
    let mut guids = FMUS.map(|name| &Fmu::get(name).guid).to_vec();
    guids.sort();
    guids.dedup();
    assert_eq!(guids.len(), FMUS.len());

    for fmu in FMUS.map(Fmu::get) {
        let outputs = fmu
            .elements
            .iter()
            .skip_while(|(name, _)| name != "Outputs")
            .skip(1);
        for (_, unknown) in outputs.take_while(|(name, _)| name == "Unknown") {
            let name = &fmu.variables[unknown["index"].parse::<usize>().unwrap() - 1].name;
            // Under Model Exchange, these two do follow the inputs.
            let follows = name.starts_with("i_mains") || name.starts_with("v_pcc");
            assert_eq!(unknown["dependencies"].is_empty(), !follows, "{name}");
        }
    }
}

/// Fast restart keeps the instance, and goes back to a state that it stored before the first run.
/// Each run must equal that of a fresh instance with the same parameters.
#[test]
fn simulinks_fast_restart_equals_a_fresh_instance() {
    let runs: [&[(&str, f64)]; 3] = [
        &[],
        &[
            ("capacitance", 3e-3),
            ("scale", 0.8),
            ("dc_resistance", 66.0),
        ],
        &[],
    ];
    for name in FMUS {
        let mut kept = Instance::new(name);
        let declared = kept.fmu.element("CoSimulation").unwrap();
        assert_eq!(
            [
                &declared["canGetAndSetFMUstate"],
                &declared["canSerializeFMUstate"]
            ],
            ["true"; 2]
        );
        kept.initialize();
        let at_start = kept.save();
        for changes in runs {
            kept.restore(&at_start, 0.0);
            set_every_parameter(&mut kept, changes);
            let mut fresh = Instance::new(name);
            set_every_parameter(&mut fresh, changes);
            fresh.initialize();
            assert!(
                run(&mut kept, WARM_UP) == run(&mut fresh, WARM_UP),
                "{name} with {changes:?}"
            );
            kept.check(call!(kept.fmi2Terminate()));
        }
    }
}

#[test]
fn simulink_steps_back_through_its_snapshots() {
    for name in FMUS {
        let mut it = Instance::new(name);
        start(&mut it);
        let take = |_| {
            let (time, mut state) = (it.time, null_mut());
            assert_eq!(call!(it.fmi2GetFMUstate(&mut state)), OK);
            (time, state, run(&mut it, 701))
        };
        let snapshots: Vec<_> = (0..5).map(take).collect();
        for (time, mut state, expected) in snapshots.into_iter().rev() {
            it.check(call!(it.fmi2SetFMUstate(state)));
            it.check(call!(it.fmi2FreeFMUstate(&mut state)));
            it.time = time;
            assert!(run(&mut it, 701) == expected, "{name} from {time} s");
        }
    }
}
