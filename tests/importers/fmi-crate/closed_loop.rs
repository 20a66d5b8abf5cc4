//! The `fmi` crate runs the filter against the diode bridge. It finds the FMUs in `$SAF_FMUS`.

use std::f64::consts::TAU;
use std::path::PathBuf;

use fmi::fmi2::import::Fmi2Import;
use fmi::fmi2::instance::{CoSimulation, Common, InstanceCS};
use fmi::traits::FmiImport;

const STEP: f64 = 10e-6;
const STEPS_A_PERIOD: usize = 2000;

struct Slave {
    instance: InstanceCS,
    import: Fmi2Import,
}

impl Slave {
    fn new(name: &str) -> Self {
        let folder = PathBuf::from(std::env::var_os("SAF_FMUS").expect("SAF_FMUS is set"));
        let import: Fmi2Import =
            fmi::import::from_path(folder.join(format!("{name}.fmu"))).unwrap();
        let mut instance = import.instantiate_cs(name, false, false).unwrap();
        instance.setup_experiment(None, 0.0, None).unwrap();
        instance.enter_initialization_mode().unwrap();
        instance.exit_initialization_mode().unwrap();
        Self { instance, import }
    }

    fn references(&self, name: &str) -> [u32; 3] {
        let description = self.import.model_description();
        ["a", "b", "c"].map(|phase| {
            let variable = description.model_variable_by_name(&format!("{name}_{phase}"));
            variable.unwrap().value_reference
        })
    }

    fn get(&mut self, name: &str) -> [f64; 3] {
        let (references, mut values) = (self.references(name), [0.0; 3]);
        self.instance.get_real(&references, &mut values).unwrap();
        values
    }

    fn set(&mut self, name: &str, values: [f64; 3]) {
        let references = self.references(name);
        self.instance.set_real(&references, &values).unwrap();
    }
}

/// The peak value of one order in a whole number of periods.
fn amplitude(samples: &[[f64; 3]], phase: usize, order: usize) -> f64 {
    let (mut cosine, mut sine) = (0.0, 0.0);
    for (index, sample) in samples.iter().enumerate() {
        let angle = TAU * (order * index) as f64 / STEPS_A_PERIOD as f64;
        cosine += sample[phase] * angle.cos();
        sine += sample[phase] * angle.sin();
    }
    2.0 * cosine.hypot(sine) / samples.len() as f64
}

#[test]
fn the_harmonics_are_removed() {
    let [mut mains, mut load, mut filter] =
        ["Mains", "RectifierLoad", "ShuntActiveFilter"].map(Slave::new);
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for index in 0..20 * STEPS_A_PERIOD {
        let v_mains = mains.get("v_mains");
        let (i_load, i_filter) = (load.get("i_load"), filter.get("i_filter"));
        if index >= 15 * STEPS_A_PERIOD {
            before.push(i_load);
            after.push([0, 1, 2].map(|phase| i_load[phase] + i_filter[phase]));
        }
        load.set("v_mains", v_mains);
        filter.set("v_mains", v_mains);
        filter.set("i_load", i_load);
        for slave in [&mains, &load, &filter] {
            slave
                .instance
                .do_step(index as f64 * STEP, STEP, true)
                .unwrap();
        }
    }

    for order in [5, 7, 11, 13] {
        for phase in 0..3 {
            let drawn = amplitude(&before, phase, order);
            let removed = 100.0 * (1.0 - amplitude(&after, phase, order) / drawn);
            println!("order {order}, phase {phase}: {removed:.3} % of {drawn:.3} A removed");
            assert!(drawn > 1.0 && removed >= 99.0);
        }
    }
}
