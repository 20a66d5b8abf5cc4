//! An FMU driven through its C ABI as an importer drives it: set, step and get.

#![allow(unsafe_code)]

#[path = "../../tests/support/mod.rs"]
pub mod support;

pub mod norton;
pub mod paths;

use support::Instance;

const MAINS_PERIOD: f64 = 0.02;
/// In seconds: long enough for the currents to settle, and for the controller to know its site.
const SETTLING_TIME: f64 = 0.8;

pub struct Case {
    pub name: &'static str,
    pub step: f64,
    numbers: &'static [(&'static str, f64)],
    texts: &'static [(&'static str, &'static str)],
}

const FILTER: &str = "ShuntActiveFilter";
const SWITCHED_7KHZ: Case = Case {
    numbers: &[("switching", 1.0), ("sample_rate", 7000.0)],
    texts: &[("harmonics", "5,7,11,13")],
    ..Case::defaults("7khz")
};

pub const CASES: &[Case] = &[
    SWITCHED_7KHZ,
    Case {
        name: "7khz-50us",
        step: 50e-6,
        ..SWITCHED_7KHZ
    },
    Case {
        name: "7khz-auto",
        texts: &[],
        ..SWITCHED_7KHZ
    },
    Case::defaults("defaults"),
    Case {
        numbers: &[("learn_gains", 0.0)],
        ..Case::defaults("fixed-gains")
    },
];

impl Case {
    const fn defaults(name: &'static str) -> Self {
        Self {
            name,
            step: 10e-6,
            numbers: &[],
            texts: &[],
        }
    }

    pub fn start(&self) -> Instance {
        let mut instance = Instance::new(FILTER);
        for (name, value) in self.numbers {
            instance.set(name, *value);
        }
        for (name, text) in self.texts {
            instance.set_text(name, text);
        }
        instance.initialize();
        instance
    }
}

/// Instances that step in turn on stiff mains, beside the 33 Ω bridge.
pub struct Rig {
    instances: Vec<Instance>,
    time: f64,
    step: f64,
    inputs: [u32; 6],
    outputs: [u32; 4],
    /// v_mains and i_load over one period, so that no time goes into making them.
    samples: Vec<[f64; 6]>,
    next_sample: usize,
}

impl Rig {
    pub fn settled(case: &Case, count: usize) -> Self {
        let fmu = support::Fmu::get(FILTER);
        let mut rig = Self {
            instances: (0..count).map(|_| case.start()).collect(),
            time: 0.0,
            step: case.step,
            inputs: fmu
                .references(&["v_mains_*", "i_load_*"])
                .try_into()
                .unwrap(),
            outputs: fmu.references(&["i_filter_*", "v_dc"]).try_into().unwrap(),
            samples: one_period(case.step),
            next_sample: 0,
        };
        rig.run((SETTLING_TIME / case.step) as usize);
        let running = |filter: &Instance| filter.get("state") == 2.0;
        assert!(rig.instances.iter().all(running), "the filter must run");
        rig
    }

    /// With bare calls, so that the importer's own share is as small as a C host's.
    pub fn run(&mut self, rounds: usize) {
        let api = self.instances[0].api;
        let (set, step, get) = (api.fmi2SetReal, api.fmi2DoStep, api.fmi2GetReal);
        let (inputs, outputs) = (self.inputs.as_ptr(), self.outputs.as_ptr());
        let (mut time, size, mut results) = (self.time, self.step, [0.0; 4]);
        let (mut statuses, mut next) = (0, self.next_sample);
        let mut round = |component, sample: &[f64; 6], time| unsafe {
            statuses |= set(component, inputs, 6, sample.as_ptr())
                | step(component, time, size, 1)
                | get(component, outputs, 4, results.as_mut_ptr());
        };
        let components: Vec<_> = self.instances.iter().map(|it| it.component).collect();
        let mut left = rounds;
        while left > 0 {
            let samples = &self.samples[next..self.samples.len().min(next + left)];
            if let [alone] = components[..] {
                for sample in samples {
                    round(alone, sample, time);
                    time += size;
                }
            } else {
                for sample in samples {
                    components.iter().for_each(|&it| round(it, sample, time));
                    time += size;
                }
            }
            (left, next) = (
                left - samples.len(),
                (next + samples.len()) % self.samples.len(),
            );
        }
        assert!(statuses == 0, "a call failed");
        (self.time, self.next_sample) = (time, next);
    }
}

fn one_period(step: f64) -> Vec<[f64; 6]> {
    let [mut mains, mut load] = ["Mains", "RectifierLoad"].map(Instance::new);
    mains.initialize();
    load.initialize();
    let count = (MAINS_PERIOD / step).round() as usize;
    let samples = (0..2 * count).map(|_| {
        let (v, i) = (mains.phases("v_mains"), load.phases("i_load"));
        load.set_phases("v_mains", v);
        mains.step(step);
        load.step(step);
        [v[0], v[1], v[2], i[0], i[1], i[2]]
    });
    samples.skip(count).collect()
}
