//! The Norton ports: the FMU as a constant conductance G beside a current source j.
//!
//! The grid finds the voltage at a step's end only after it has j for that time. So each step has
//! two passes. The first settles the step before, whose voltages are now known at both ends. The
//! second runs a copy of the circuit ahead, along an expected voltage v̂, and gives j = î − G·v̂.
//! The grid then gets the true current, plus (G − Y)·(v − v̂), where Y is the circuit's own answer
//! to a ramp. While G ≥ Y that rest is passive, so it cannot make a grid unstable.

mod accuracy_watch;
mod conductance;

use saf_signal::ramp::Segment;
use saf_signal::space_vector::{Complex, Phases, from_phases, phases_with_zero, zero_sequence};

use crate::fmi::{Interface, Number, Refusal, Start, Unit, Values, Variable, phases};
use crate::models::ports::V_MAINS;
pub use accuracy_watch::AccuracyWatch;
pub use conductance::{DAMPING, conductance, stand_in_inductance};

pub const STEP: Variable = Variable::parameter(149, "norton_step", Unit::Second, 0.0)
    .within(0.0, 1e-3)
    .about("The grid solver's fixed step, which turns the Norton ports on; 0 leaves the FMU a plain current source");
const CONDUCTANCE: Variable = Variable::output(44, "norton_conductance", Unit::Siemens)
    .about("G, from each phase to neutral; constant from initialisation on");
pub const CURRENT: [Variable; 3] = phases!(
    output,
    45,
    "norton_current",
    Unit::Ampere,
    "j: at the end of the step just taken, the FMU draws j + G v from the bus"
);
pub const VARIABLES: [Variable; 5] = [STEP, CONDUCTANCE, CURRENT[0], CURRENT[1], CURRENT[2]];

/// In seconds. Below this, G would be lost in the solvers' tolerances.
const SHORTEST_STEP: f64 = 1e-7;
/// As a share of the step: enough for one that was typed with five digits.
const STEP_TOLERANCE: f64 = 1e-4;
/// In seconds: the memory of the mean turn. Over a mains period, the harmonics' turns cancel.
const TURN_MEMORY: f64 = 0.02;

#[derive(Clone, Debug)]
pub struct NortonPorts<Circuit> {
    pub step: f64,
    pub conductance: f64,
    pub current: Phases,
    /// At the time of the last sample. The model's own circuit is a step ahead of it.
    pub settled: Circuit,
    /// That time, and the voltages then.
    pub last_sample: Option<(f64, Phases)>,
    /// A running sum, whose angle is how far the voltage turns in a step.
    pub turn: Complex,
}

/// The voltage over the two passes of a step.
pub struct Passes {
    /// `None` in the first step.
    pub settling: Option<Segment>,
    pub ahead: Segment,
}

/// `None` with the ports off.
pub fn step(values: &Values, start: Start) -> Result<Option<f64>, Refusal> {
    match values.get(&STEP) {
        0.0 => Ok(None),
        _ if start.interface == Interface::ModelExchange => Err(
            "norton_step is for co-simulation. Set it to 0, since under Model Exchange your solver holds the circuit itself.".into(),
        ),
        step if step < SHORTEST_STEP => Err(format!(
            "norton_step ({step:e} s) is below {SHORTEST_STEP:e} s. Give the grid solver's step in seconds, or 0."
        )),
        step => Ok(Some(step)),
    }
}

/// G and j hold for one size of step.
pub fn check_step<Circuit>(
    ports: Option<&NortonPorts<Circuit>>,
    size: f64,
    rounding: f64,
) -> Result<(), Refusal> {
    let is_other = |step: &f64| (size - step).abs() > STEP_TOLERANCE * step + rounding;
    match ports.map(|it| it.step).filter(is_other) {
        None => Ok(()),
        Some(step) => Err(format!(
            "the step is {} s, but norton_step is {} s; with the Norton ports on, give the grid solver a fixed step and set norton_step to it",
            Number(size),
            Number(step)
        )),
    }
}

/// Writes zeros with the ports off.
pub fn write_outputs<Circuit>(ports: Option<&NortonPorts<Circuit>>, values: &mut Values) {
    values.set(&CONDUCTANCE, ports.map_or(0.0, |it| it.conductance));
    values.set_phases(&CURRENT, ports.map_or([0.0; 3], |it| it.current));
}

/// What the grid reads after each step. With the ports off, it keeps its zeros.
#[inline(always)]
pub fn write_current<Circuit>(ports: Option<&NortonPorts<Circuit>>, values: &mut Values) {
    if let Some(ports) = ports {
        values.set_phases(&CURRENT, ports.current);
    }
}

impl<Circuit> NortonPorts<Circuit> {
    pub fn new(step: f64, conductance: f64, circuit: Circuit) -> Self {
        Self {
            step,
            conductance,
            current: [0.0; 3],
            settled: circuit,
            last_sample: None,
            turn: Complex::ZERO,
        }
    }

    /// What the grid has taken for the FMU's current, at the voltage that it found.
    #[inline(always)]
    pub fn drawn(&self, values: &Values) -> Phases {
        let voltage = values.phases(&V_MAINS);
        [0, 1, 2].map(|k| self.current[k] + self.conductance * voltage[k])
    }

    /// The voltage that the last step ran ahead to, and that step's length.
    pub fn expected(&self) -> Option<(Complex, f64)> {
        let (_, sample) = self.last_sample?;
        Some((from_phases(self.turned(sample)), self.step))
    }

    /// Takes the voltages at the start of a step from `from` to `to`.
    #[inline(always)]
    pub fn take_sample(&mut self, values: &Values, from: f64, to: f64) -> Passes {
        let sample = values.phases(&V_MAINS);
        let earlier = self.last_sample.replace((from, sample));
        let settling = earlier.map(|(time, voltage)| {
            // Some masters feed zeros in their first step.
            let is_blank = time == 0.0 && voltage == [0.0; 3];
            Segment::new(
                [time, from],
                [if is_blank { sample } else { voltage }, sample],
            )
        });
        if let Some(Segment { ends, .. }) = settling {
            self.follow_turn(ends.map(from_phases));
        }
        Passes {
            settling,
            ahead: Segment::new([from, to], [sample, self.turned(sample)]),
        }
    }

    /// `drawn` is the current that the pass along `ahead` has ended with.
    #[inline(always)]
    pub fn expect(&mut self, drawn: Phases, ahead: &Segment) {
        self.current = [0, 1, 2].map(|k| drawn[k] - self.conductance * ahead.ends[1][k]);
    }

    #[inline(always)]
    fn follow_turn(&mut self, [before, now]: [Complex; 2]) {
        // The real part is kept positive, so that a voltage that rings does not count as turning.
        let squares = 0.5 * (before.norm_sqr() + now.norm_sqr());
        let turn = Complex::new(squares, (now * before.conj()).im);
        self.turn = self.turn * (1.0 - self.step / TURN_MEMORY) + turn;
    }

    /// The voltage is expected to go on turning, which is exact for the fundamental. A straight
    /// line would be closer for the harmonics, but would make the rest a negative conductance.
    #[inline(always)]
    fn turned(&self, sample: Phases) -> Phases {
        match self.turn.norm_sqr().sqrt() {
            0.0 => sample,
            size => phases_with_zero(
                from_phases(sample) * (self.turn / size),
                zero_sequence(sample),
            ),
        }
    }
}
