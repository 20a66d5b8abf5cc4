//! The filter's power stage: L and R in each phase, the bridge and the DC link.
//!
//! L·di/dt = v − R·i − u·v_dc and C·dv_dc/dt = 3/2·Re(u·i*).

use saf_signal::ramp::Ramp;
use saf_signal::space_vector::{Complex, Phases, dot, greater, lesser};

use super::bridge::Bridge;
use super::gate_driver::GateDriver;
use super::pwm::Pwm;

/// While diodes decide, they are looked at this often, in seconds.
const DIODE_WATCH: f64 = 2e-5;
/// A step goes this far past a diode's change, in seconds, so that the change is seen.
const DIODE_OVERSHOOT: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Hardware {
    pub inductance: f64,
    pub resistance: f64,
    pub capacitance: f64,
}

/// The continuous state, or its rate of change.
#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub current: Complex,
    pub v_dc: f64,
}

impl State {
    fn moved(self, rate: Self, time: f64) -> Self {
        Self {
            current: self.current + rate.current * time,
            v_dc: self.v_dc + rate.v_dc * time,
        }
    }
}

/// The circuit's coefficients, with or without the precharge resistor.
#[derive(Clone, Copy, Debug)]
pub struct Equations {
    /// 1/L, R/L and 3/(2C).
    per_inductance: f64,
    pub damping: f64,
    charging: f64,
    /// Up to this step, the fourth-order series is exact to 1e-7 per time constant.
    longest_step: f64,
}

impl Equations {
    fn new(hardware: &Hardware, extra_resistance: f64) -> Self {
        let damping = (hardware.resistance + extra_resistance) / hardware.inductance;
        let resonance = (hardware.inductance * hardware.capacitance).sqrt().recip();
        Self {
            per_inductance: hardware.inductance.recip(),
            damping,
            charging: 1.5 / hardware.capacitance,
            longest_step: 0.05 / (damping + resonance),
        }
    }

    /// The rates with all legs conducting. They are linear in `state` and `source` together.
    fn rates(&self, state: State, source: Complex, modulation: Complex) -> State {
        let across = source - modulation * state.v_dc;
        State {
            current: across * self.per_inductance - state.current * self.damping,
            v_dc: self.charging * dot(modulation, state.current),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Plant {
    pub state: State,
    running: Equations,
    precharging: Equations,
    pub bridge: Bridge,
    pub driver: GateDriver,
}

impl Plant {
    /// A plant at rest, with its gates off.
    pub fn new(hardware: &Hardware, precharge: f64, pwm: Option<Pwm>, v_dc: f64) -> Self {
        Self {
            state: State {
                current: Complex::ZERO,
                v_dc,
            },
            running: Equations::new(hardware, 0.0),
            precharging: Equations::new(hardware, precharge),
            bridge: Bridge::default(),
            driver: GateDriver::new(pwm),
        }
    }

    /// Of `other`, which has the same parts and values.
    pub fn take_state(&mut self, other: &Self) {
        (self.state, self.bridge) = (other.state, other.bridge);
        self.driver.take_state(&other.driver);
    }

    pub fn equations(&self) -> &Equations {
        if self.driver.duty.is_some() {
            &self.running
        } else {
            &self.precharging
        }
    }

    /// The shortest internal step that the plant keeps taking, in seconds.
    pub fn finest_step(&self) -> f64 {
        (self.precharging.longest_step.min(DIODE_WATCH)).min(self.driver.edge_spacing())
    }

    /// From `time` on, switches with `duty`, each from 0 to 1, or leaves only the diodes.
    pub fn drive(&mut self, time: f64, duty: Option<Phases>) {
        let gates = self.driver.gates(time, duty);
        self.bridge.drive(gates, self.state.current);
    }

    fn pass_edge(&mut self, time: f64) {
        self.drive(time, self.driver.duty);
    }

    /// Brings the diodes into line with the state and the source voltage.
    pub fn settle(&mut self, source: Complex) {
        self.state.current = self
            .bridge
            .settle(self.state.current, source, self.state.v_dc);
    }

    /// The rates with the present diodes, and `modulation` from the switches.
    pub fn rates(&self, state: State, source: Complex, modulation: Complex) -> State {
        let rates = self.equations().rates(state, source, modulation);
        State {
            current: self.bridge.confine(rates.current),
            ..rates
        }
    }

    /// Up to this time the switches alone decide, at edges that are known, and the series holds
    /// from `now` on.
    pub fn planned_until(&self, now: f64) -> f64 {
        match self.bridge.all_driven() {
            true => lesser(self.driver.planned_until(), now + self.running.longest_step),
            false => f64::NEG_INFINITY,
        }
    }

    /// Integrates from edge to edge. `observe` gets each stretch's start and length,
    /// and the currents at its ends.
    #[inline(always)]
    pub fn advance(
        &mut self,
        mut from: f64,
        to: f64,
        source: &Ramp,
        mut observe: impl FnMut(f64, f64, Complex, Complex),
    ) {
        let mut limit = from;
        while from < to {
            // Counted from the start, so that it does not matter how far the edges are planned.
            if limit <= from {
                limit = lesser(from + self.running.longest_step, to);
            }
            let is_planned = self.bridge.all_driven() && from < self.driver.planned_until();
            if self.driver.next_switching <= from && !is_planned {
                self.pass_edge(from);
            }
            let end;
            if self.bridge.all_driven() {
                end = lesser(self.driver.planned_until(), limit);
                self.advance_as_planned(from, end, source, &mut observe);
            } else {
                let before = self.state.current;
                end = self.advance_on_diodes(from, lesser(to, self.driver.next_switching), *source);
                observe(from, end - from, before, self.state.current);
            }
            from = end;
        }
    }

    /// The same, no further than [`Self::planned_until`].
    #[inline(always)]
    pub fn advance_as_planned(
        &mut self,
        mut from: f64,
        to: f64,
        source: &Ramp,
        mut observe: impl FnMut(f64, f64, Complex, Complex),
    ) {
        while self.driver.next_switching < to {
            let edge = self.driver.next_switching;
            if from < edge {
                self.drift(from, edge, source, &mut observe);
                from = edge;
            }
            self.bridge = Bridge::switched(self.driver.pass_planned_edge(from));
        }
        self.drift(from, to, source, &mut observe);
    }

    /// One stretch with all legs driven.
    #[inline(always)]
    fn drift(
        &mut self,
        from: f64,
        to: f64,
        source: &Ramp,
        observe: &mut impl FnMut(f64, f64, Complex, Complex),
    ) {
        let (before, modulation) = (self.state.current, self.bridge.modulation());
        let rates = |state, source| self.running.rates(state, source, modulation);
        self.state = integrate(self.state, from, to, source, rates);
        observe(from, to - from, before, self.state.current);
    }

    /// Integrates to `to`, or to just past a diode's change, and returns the time reached.
    #[inline(never)]
    fn advance_on_diodes(&mut self, from: f64, to: f64, source: Ramp) -> f64 {
        let to = to.min(from + self.equations().longest_step.min(DIODE_WATCH));
        let source = &source;
        self.settle(source.at(from));
        let rates = |state, source| self.rates(state, source, self.bridge.modulation());
        let margins = |state: State, time| {
            self.bridge
                .margins(state.current, source.at(time), state.v_dc)
        };
        let whole = integrate(self.state, from, to, source, rates);
        let before = || margins(self.state, from);
        let Some(end) = just_past_change(from, to, before, margins(whole, to)) else {
            self.state = whole;
            return to;
        };
        self.state = integrate(self.state, from, end, source, rates);
        self.settle(source.at(end));
        end
    }
}

/// From the legs' margins at two times: when the first diode has changed between them, if one has.
fn just_past_change(
    from: f64,
    to: f64,
    before: impl FnOnce() -> Phases,
    after: Phases,
) -> Option<f64> {
    if after.iter().all(|&margin| margin >= 0.0) {
        return None;
    }
    // A diode that has only just fired has no margin to interpolate from.
    let share = (before().into_iter().zip(after))
        .filter(|&(_, after)| after < 0.0)
        .map(|(before, after)| {
            if before > 1e-9 {
                before / (before - after)
            } else {
                0.5
            }
        })
        .fold(1.0, f64::min);
    Some(to.min((from + share * (to - from) + DIODE_OVERSHOOT).next_up()))
}

/// The solution's Taylor series to fourth order. The circuit is linear between edges, so each
/// derivative is `rates` of the one before.
#[inline(always)]
fn integrate(
    state: State,
    from: f64,
    to: f64,
    source: &Ramp,
    rates: impl Fn(State, Complex) -> State,
) -> State {
    let first = rates(state, source.at(from));
    let second = rates(first, source.slope);
    let third = rates(second, Complex::ZERO);
    let fourth = rates(third, Complex::ZERO);
    let step = to - from;
    let tail = second.moved(third.moved(fourth, step / 4.0), step * (1.0 / 3.0));
    let next = state.moved(first.moved(tail, step / 2.0), step);
    State {
        // The diodes keep the link from reversing.
        v_dc: greater(0.0, next.v_dc),
        ..next
    }
}
