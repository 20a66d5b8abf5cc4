//! Inputs that suit any of the FMUs, and the measurement of their outputs.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use crate::support::{Fmu, Instance};

pub const STEP: f64 = 1e-5;
pub const MAINS_PERIOD: f64 = 0.02;
pub const STEPS_PER_PERIOD: usize = 2000;

/// Enough steps for the gates to come on and the loops to act.
pub const WARM_UP: usize = 3500;

/// The positive-sequence orders in the load, each of [`LOAD_AMPLITUDE`].
pub const LOAD_ORDERS: [f64; 2] = [7.0, 13.0];
pub const LOAD_AMPLITUDE: f64 = 10.0;

/// The chapter's two-harmonic case, with plausible values where a loop is left open.
pub fn signal(name: &str, time: f64) -> f64 {
    let phase = ["_a", "_b", "_c"].iter().position(|it| name.ends_with(it));
    let lag = phase.unwrap_or(0) as f64 * TAU / 3.0;
    let wave = |order: f64, angle: f64| (order * TAU * time / MAINS_PERIOD + angle - lag).cos();
    let load = || {
        LOAD_ORDERS
            .map(|order| LOAD_AMPLITUDE * wave(order, FRAC_PI_2))
            .iter()
            .sum::<f64>()
    };
    match &name[..name.len() - phase.map_or(0, |_| 2)] {
        "v_mains" => 310.0 * wave(1.0, 0.0),
        "i_load" => load(),
        "i_filter" => -0.99 * load(),
        "duty" => 0.5 + 0.38 * wave(1.0, 0.0) + 0.05 * wave(7.0, 0.0),
        "gates_on" => 1.0,
        "v_dc" => 800.0 + wave(6.0, 0.0),
        "p_charge" => 36.0,
        _ => panic!("no signal for the input {name}"),
    }
}

/// All the inputs and outputs of an FMU, with room for their values.
pub struct Ports {
    pub input_names: Vec<&'static str>,
    pub output_names: Vec<&'static str>,
    pub inputs: Vec<u32>,
    pub outputs: Vec<u32>,
    given: Vec<f64>,
    read: Vec<f64>,
}

impl Ports {
    pub fn of(fmu: &'static Fmu) -> Self {
        let [input_names, output_names] = ["input", "output"].map(|causality| {
            let variables = fmu.with_causality(causality);
            variables.map(|it| it.name.as_str()).collect::<Vec<_>>()
        });
        Self {
            inputs: fmu.references(&input_names),
            outputs: fmu.references(&output_names),
            given: vec![0.0; input_names.len()],
            read: vec![0.0; output_names.len()],
            input_names,
            output_names,
        }
    }

    pub fn feed(&mut self, instance: &mut Instance, time: f64) {
        self.feed_with(instance, |name| signal(name, time));
    }

    pub fn feed_with(&mut self, instance: &mut Instance, source: impl Fn(&str) -> f64) {
        for (value, name) in self.given.iter_mut().zip(&self.input_names) {
            *value = source(name);
        }
        instance.set_reals(&self.inputs, &self.given);
    }

    /// Gives the signals' own first derivatives, by central differences.
    pub fn feed_slopes(&mut self, instance: &mut Instance) {
        let (time, delta) = (instance.time, 1e-7);
        for (slope, name) in self.given.iter_mut().zip(&self.input_names) {
            *slope = (signal(name, time + delta) - signal(name, time - delta)) / (2.0 * delta);
        }
        instance.set_slopes(&self.inputs, &self.given);
    }

    pub fn read(&mut self, instance: &Instance) -> &[f64] {
        instance.get_reals(&self.outputs, &mut self.read);
        &self.read
    }

    /// Sets the inputs, steps, and returns the outputs. It does not allocate.
    pub fn step(&mut self, instance: &mut Instance, size: f64) -> &[f64] {
        self.feed(instance, instance.time);
        instance.step(size);
        self.read(instance)
    }
}

/// An initialised instance. One with a bridge has it switched, which involves more of its state.
pub fn started(name: &str) -> Instance {
    let mut instance = Instance::new(name);
    start(&mut instance);
    instance
}

pub fn start(instance: &mut Instance) {
    if instance.fmu.find("switching").is_some() {
        instance.set("switching", 1.0);
    }
    instance.initialize();
}

/// The bits of every output after each of `steps` steps.
#[derive(PartialEq)]
pub struct Trace(pub Vec<u64>);

pub fn run(instance: &mut Instance, steps: usize) -> Trace {
    let (mut ports, mut bits) = (Ports::of(instance.fmu), Vec::new());
    for _ in 0..steps {
        bits.extend(ports.step(instance, STEP).iter().map(|it| it.to_bits()));
    }
    Trace(bits)
}

/// The phasor of an order, from samples that evenly fill one mains period.
pub fn phasor(period: &[f64], order: f64) -> Complex64 {
    let count = period.len() as f64;
    let term = |(index, value)| Complex64::cis(-TAU * order * index as f64 / count) * value;
    period.iter().enumerate().map(term).sum::<Complex64>() * 2.0 / count
}

/// Asserts that a period of i_load + i_filter holds under 1 % of each of the load's orders.
#[track_caller]
pub fn assert_compensated(mains_current: &[f64]) {
    for order in LOAD_ORDERS {
        let left = phasor(mains_current, order).norm() / LOAD_AMPLITUDE;
        assert!(left < 0.01, "{left:.4} of order {order} is left");
    }
}
