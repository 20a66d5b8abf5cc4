//! Faults that users have reported against other exporters, each named by its report.

use std::ffi::{CStr, CString};
use std::fs::File;
use std::ptr::null;

use crate::FMUS;
use crate::clock::assert_close;
use crate::signals::{Ports, STEP, WARM_UP, run, start, started};
use crate::support::c_api::{Api, CO_SIMULATION, ERROR, OK};
use crate::support::{Fmu, Instance, Log, call, fmu_path};

#[test]
fn openmodelica_8080_initial_unknowns_are_listed() {
    for fmu in FMUS.map(Fmu::get) {
        let listed = fmu
            .elements
            .iter()
            .skip_while(|(name, _)| name != "InitialUnknowns");
        let listed: Vec<usize> = listed
            .skip(1)
            .map(|(_, it)| it["index"].parse().unwrap())
            .collect();
        // Every output, state and derivative is listed. The local variables of `Site` are none of them.
        let is_calculated = |index: &usize| {
            let variable = &fmu.variables[index - 1];
            let is_reading = fmu.name == "Site" && variable.causality == "local";
            !variable.attributes.contains_key("start") && !is_reading
        };
        let expected: Vec<_> = (1..=fmu.variables.len()).filter(is_calculated).collect();
        assert!(!listed.is_empty() && listed == expected, "{}", fmu.name);
    }
}

#[test]
fn omsimulator_1323_every_message_has_a_declared_category() {
    let mut filter = started("ShuntActiveFilter");
    filter.check(call!(filter.fmi2SetDebugLogging(1, 0, null())));
    filter.step(1e-3);
    filter.try_step(-1.0);
    let messages = filter.messages();
    assert!(messages.len() >= 2);
    for message in messages {
        let mut categories = filter
            .fmu
            .elements
            .iter()
            .filter(|(name, _)| name == "Category");
        assert!(categories.any(|(_, it)| Some(&it["name"]) == message.category.as_ref()));
    }
}

#[test]
fn pythonfmu_222_a_second_run_equals_the_first() {
    for name in FMUS {
        let [first, second] = [(); 2].map(|()| {
            let mut it = started(name);
            let trace = run(&mut it, WARM_UP);
            it.check(call!(it.fmi2Terminate()));
            trace
        });
        assert!(first == second, "{name}");
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn pythonfmu_110_the_library_needs_only_the_systems_own() {
    let library = &Fmu::get("Mains").library_path;
    let output = std::process::Command::new("ldd")
        .arg(library)
        .output()
        .unwrap();
    let listing = String::from_utf8(output.stdout).unwrap();
    assert!(listing.contains("libc.so"), "{listing}");
    let system = [
        "linux-vdso",
        "ld-linux",
        "libc.",
        "libm.",
        "libgcc_s.",
        "libdl.",
        "libpthread.",
    ];
    for line in listing.lines() {
        assert!(system.iter().any(|name| line.contains(name)), "{line}");
    }
}

#[test]
fn pythonfmu_212_each_instance_logs_to_its_own_environment_under_its_own_name() {
    let fmu = Fmu::get("Mains");
    let (logs, guid) = (
        [Log::default(), Log::default()],
        CString::new(&*fmu.guid).unwrap(),
    );
    let create = |index: usize| unsafe {
        // The name and the callbacks are gone before they are needed.
        let (name, callbacks) = (
            CString::new(format!("mains {index}")).unwrap(),
            logs[index].callbacks(),
        );
        (fmu.api.fmi2Instantiate)(
            name.as_ptr(),
            CO_SIMULATION,
            guid.as_ptr(),
            null(),
            &callbacks,
            0,
            0,
        )
    };
    for (index, component) in [0, 1].map(create).into_iter().enumerate() {
        assert_eq!(unsafe { (fmu.api.fmi2Terminate)(component) }, ERROR);
        assert_eq!(
            logs[index].take()[0].instance,
            Some(format!("mains {index}"))
        );
        assert!(logs[1 - index].take().is_empty());
        unsafe { (fmu.api.fmi2FreeInstance)(component) };
    }
}

/// Loading looks up every name.
#[test]
fn fmpy_735_and_pyfmi_240_all_functions_are_exported() {
    assert_eq!(Api::NAMES.len(), 34 + 10);
    for name in FMUS {
        let api = Api::load(&Fmu::get(name).library_path);
        assert_eq!(unsafe { CStr::from_ptr((api.fmi2GetVersion)()) }, c"2.0");
        assert_eq!(
            unsafe { CStr::from_ptr((api.fmi2GetTypesPlatform)()) },
            c"default"
        );
    }
}

#[test]
fn fmpy_230_any_resource_location_will_do() {
    for fmu in FMUS.map(Fmu::get) {
        let (log, guid, api) = (Log::default(), CString::new(&*fmu.guid).unwrap(), &fmu.api);
        for location in [
            c"file:///My%20Models/%C3%BC%s/resources",
            c"file:/C:/a b",
            c"",
        ] {
            unsafe {
                let it = (api.fmi2Instantiate)(
                    c"x".as_ptr(),
                    CO_SIMULATION,
                    guid.as_ptr(),
                    location.as_ptr(),
                    &log.callbacks(),
                    0,
                    1,
                );
                assert_eq!((api.fmi2EnterInitializationMode)(it), OK);
                assert_eq!((api.fmi2ExitInitializationMode)(it), OK);
                assert_eq!((api.fmi2DoStep)(it, 0.0, STEP, 1), OK);
                (api.fmi2FreeInstance)(it);
            }
        }
    }
}

#[test]
fn fmpy_162_reset_equals_a_fresh_instance() {
    for name in FMUS {
        let mut used = Instance::new(name);
        for variable in used.fmu.with_causality("parameter") {
            match (&*variable.kind, variable.number("start")) {
                ("Real", Some(start)) if variable.number("max") == Some(start) => {
                    used.set(&variable.name, 0.99 * start)
                }
                ("Real", Some(start)) => used.set(&variable.name, 1.01 * start),
                ("String", _) if variable.name == "harmonics" => used.set_text("harmonics", "5"),
                ("String", _) if variable.name == "elements" => used.set_text("elements", ""),
                ("String", _) if variable.name == "harmonic_shares" => {
                    used.set_text(&variable.name, "50%")
                }
                ("String", _) if variable.name == "priority" => {
                    used.set_text("priority", "reactive")
                }
                ("String", _) if variable.name == "sensor_wiring" => {
                    used.set_text(&variable.name, "a,c,b")
                }
                ("String", _)
                    if ["branches", "further_filters", "spectra"].contains(&&*variable.name) =>
                {
                    used.set_text(&variable.name, " ")
                }
                ("String", _) if variable.name == "grid_equivalent" => {
                    used.set_text(&variable.name, "series resistance=0.01 inductance=1e-5")
                }
                ("String", _) => used.set_text(&variable.name, "5 1 0"),
                _ => {}
            }
        }
        start(&mut used);
        run(&mut used, WARM_UP);
        used.reset();
        assert!(used.save() == Instance::new(name).save(), "{name}");
        start(&mut used);
        assert!(
            run(&mut used, WARM_UP) == run(&mut started(name), WARM_UP),
            "{name}"
        );
    }
}

#[test]
fn fmi_jl_269_a_get_returns_the_start_value_and_then_what_was_set() {
    for name in FMUS {
        let mut it = Instance::new(name);
        for variable in &it.fmu.variables {
            let name = &variable.name;
            if variable.kind == "String" {
                assert_eq!(it.text(name), variable.attributes["start"]);
                it.set_text(name, "±5 µ");
                assert_eq!(it.text(name), "±5 µ");
            } else if let Some(start) = variable.number("start") {
                assert_eq!(it.get(name), start, "{name}");
                let other = variable.number("max").unwrap_or(-12.5);
                it.set(name, other);
                assert_eq!(it.get(name), other, "{name}");
            }
        }
    }
}

#[test]
fn reference_fmus_511_inputs_set_before_initialisation_are_kept() {
    let mut bridge = Instance::new("RectifierLoad");
    bridge.set_phases("v_mains", [330.0, 0.0, -330.0]);
    bridge.initialize();
    assert_eq!(bridge.phases("v_mains"), [330.0, 0.0, -330.0]);
    assert_close(
        "660 V on 33 Ω",
        &bridge.phases("i_load"),
        &[20.0, 0.0, -20.0],
        1e-9,
    );
}

#[test]
fn fmikit_310_a_drift_of_picoseconds_does_not_freeze_the_outputs() {
    for name in FMUS {
        let mut ports = Ports::of(Fmu::get(name));
        let [exact, drifted @ ..] = [0.0, 3e-12, -3e-12].map(|drift| {
            let mut it = started(name);
            for index in 0..WARM_UP + 502 {
                it.time = index as f64 * STEP + if index > WARM_UP { drift } else { 0.0 };
                ports.step(&mut it, STEP);
            }
            ports.read(&it).to_vec()
        });
        for outputs in drifted {
            assert_close(name, &outputs, &exact, 1e-4);
        }
    }
}

/// With a constant input, the result depends only on how many ticks have run.
#[test]
fn fmikit_133_no_tick_is_skipped_whatever_the_step() {
    let power_after = |steps: u32| {
        let mut it = Instance::new("SafVoltageController");
        it.set("sample_rate", 7000.0);
        it.set("v_dc", 805.0);
        it.initialize();
        for _ in 0..steps {
            it.step(0.1 / f64::from(steps));
        }
        let at_the_end = it.get("p_charge");
        it.step(0.02);
        assert_ne!(it.get("p_charge"), at_the_end);
        (at_the_end, it.get("p_charge"))
    };
    for steps in [1, 100, 699, 701, 10_000, 30_001] {
        assert_eq!(power_after(steps), power_after(700), "{steps} steps");
    }
}

#[test]
fn fmikit_233_every_entry_is_deflated() {
    for name in FMUS {
        let mut archive = zip::ZipArchive::new(File::open(fmu_path(name)).unwrap()).unwrap();
        for index in 0..archive.len() {
            let method = archive.by_index(index).unwrap().compression();
            assert_eq!(method, zip::CompressionMethod::Deflated);
        }
    }
}
