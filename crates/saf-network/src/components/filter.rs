//! The filter's power stage on the bus: a bridge of three or four legs, its LCL filter and its losses.

use saf_signal::ripple_filter::RippleFilter;
use saf_signal::space_vector::{Complex, Phases};

use super::converter::Converter;
use super::ripple_network::RippleNetwork;
use crate::gate_driver::GateDriver;
use crate::losses::{BridgeLosses, pay};
use crate::network::norton::{Admittance, Vector, weighted};
use crate::network::part::{Margins, Part, Switch};
use crate::network::radau;
use crate::plant::Hardware;
use crate::rectifier::Elements;
use crate::site::{Breaker, DiodeBridge};

/// In a cycle of an LCL filter's resonance, which the solver follows up to the frequency below, in Hz.
const STEPS_PER_CYCLE: f64 = 12.0;
const HIGHEST_FOLLOWED: f64 = 100e3;

/// What a power stage can have beyond three inductors and an ideal bridge.
#[derive(Clone, Copy, Debug)]
pub struct Details {
    pub has_neutral: bool,
    pub ripple_filter: Option<RippleFilter>,
    pub losses: Option<BridgeLosses>,
}

impl Details {
    pub fn are_none(&self) -> bool {
        !self.has_neutral && self.ripple_filter.is_none() && self.losses.is_none()
    }
}

#[derive(Clone, Debug)]
pub enum Filter {
    ThreeWire(Box<Stage<3>>),
    FourWire(Box<Stage<4>>),
}

/// `$body`, with `$stage` of either size.
macro_rules! either {
    ($filter:expr, $stage:ident => $body:expr) => {
        match $filter {
            Filter::ThreeWire($stage) => $body,
            Filter::FourWire($stage) => $body,
        }
    };
}

#[derive(Clone, Debug)]
pub struct Stage<const WIRES: usize> {
    pub bridge: Converter<WIRES>,
    pub network: Option<RippleNetwork<WIRES>>,
    losses: Option<BridgeLosses>,
    gates_are_on: bool,
    longest_step: f64,
}

impl Filter {
    /// With its gates off, it is a rectifier with no load.
    pub fn new(hardware: &Hardware, connected: bool, details: &Details, v_dc: f64) -> Self {
        let values = Elements {
            line_resistance: hardware.resistance,
            line_inductance: hardware.inductance,
            dc_inductance: 0.0,
            dc_capacitance: hardware.capacitance,
            dc_resistance: f64::INFINITY,
        };
        match details.has_neutral {
            false => Self::ThreeWire(Stage::new(values, connected, details, v_dc).into()),
            true => Self::FourWire(Stage::new(values, connected, details, v_dc).into()),
        }
    }

    #[inline(always)]
    pub fn take_state(&mut self, other: &Self) {
        match (self, other) {
            (Self::ThreeWire(own), Self::ThreeWire(other)) => own.take_state(other),
            (Self::FourWire(own), Self::FourWire(other)) => own.take_state(other),
            _ => {}
        }
    }

    /// See [`Converter::short`]. The precharge resistor is bypassed, as it is with the gates on.
    pub fn short(&mut self) {
        either!(self, stage => {
            stage.bridge.short();
            stage.bridge.values_to_change().line_resistance = 0.0;
        });
    }

    /// From the bus.
    pub fn currents(&self) -> Phases {
        either!(self, stage => match &stage.network {
            Some(network) => network.coupling_currents,
            None => stage.bridge.state.line_currents,
        })
    }

    pub fn is_connected(&self) -> bool {
        either!(self, stage => stage.bridge.breaker.connected)
    }

    /// The longest step that follows its resonance, in seconds.
    pub fn longest_step(&self) -> f64 {
        either!(self, stage => stage.longest_step)
    }

    pub fn v_dc(&self) -> f64 {
        either!(self, stage => stage.bridge.state.dc_voltage)
    }

    /// From `time` on, switches with `duty`, or leaves only the diodes.
    pub fn drive(&mut self, driver: &mut GateDriver, time: f64, duty: Option<Phases>) {
        match self {
            Self::ThreeWire(stage) => stage.bridge.drive(driver.gates(time, duty)),
            Self::FourWire(stage) => stage.bridge.drive(driver.four_gates(time, duty)),
        }
    }

    /// Takes up whether the gates are on, and the `resistance` in each leg that goes with it.
    pub fn set_gating(&mut self, gates_are_on: bool, resistance: f64) {
        either!(self, stage => {
            stage.gates_are_on = gates_are_on;
            if stage.bridge.circuit().values.line_resistance != resistance {
                stage.bridge.values_to_change().line_resistance = resistance;
            }
        });
    }

    /// After a commit: takes the bridge's losses in that step from the link, and returns all the
    /// energy that was lost in it.
    #[inline(always)]
    pub fn settle_losses(&mut self, step: f64) -> f64 {
        either!(self, stage => stage.settle_losses(step))
    }
}

impl Part for Filter {
    fn prepare(&mut self, s: Complex) {
        either!(self, stage => match &mut stage.network {
            None => stage.bridge.prepare(s),
            Some(network) => network.prepare(&mut stage.bridge, s),
        });
    }

    #[inline(always)]
    fn admittance(&self) -> Option<&Admittance> {
        either!(self, stage => {
            let of_bridge = stage.bridge.admittance()?;
            Some(stage.network.as_ref().map_or(of_bridge, RippleNetwork::admittance))
        })
    }

    #[inline(always)]
    fn free_currents(&mut self) -> Vector {
        either!(self, stage => match &mut stage.network {
            None => stage.bridge.free_currents(),
            Some(network) => network.free_currents(&mut stage.bridge),
        })
    }

    #[inline(always)]
    fn respond(&mut self, voltage: &Vector) -> Vector {
        either!(self, stage => match &mut stage.network {
            None => stage.bridge.respond(voltage),
            Some(network) => network.respond(&mut stage.bridge, voltage),
        })
    }

    fn is_sensed(&self) -> bool {
        true
    }

    fn precharge(&mut self, voltage: Phases) {
        either!(self, stage => stage.network.iter_mut().for_each(|it| it.precharge(voltage)));
    }
}

impl Switch for Filter {
    #[inline(always)]
    fn margins(&self) -> Option<Margins> {
        either!(self, stage => stage.bridge.margins())
    }

    fn switch(&mut self) -> bool {
        either!(self, stage => stage.bridge.switch())
    }

    #[inline(always)]
    fn commit(&mut self) {
        either!(self, stage => {
            stage.bridge.commit();
            if let Some(network) = &mut stage.network {
                network.commit();
            }
        });
    }
}

impl<const WIRES: usize> Stage<WIRES> {
    fn new(values: Elements, connected: bool, details: &Details, v_dc: f64) -> Self {
        let mut bridge = Converter::new(
            DiodeBridge {
                values,
                ..DiodeBridge::on(None)
            },
            Breaker {
                connected,
                sensed: true,
            },
        );
        bridge.state.dc_voltage = v_dc;
        let ripple_filter = details.ripple_filter.filter(|_| connected);
        Self {
            bridge,
            network: ripple_filter.map(RippleNetwork::new),
            losses: details.losses,
            gates_are_on: false,
            longest_step: ripple_filter.map_or(f64::INFINITY, |filter| {
                let resonance = filter.resonance(values.line_inductance);
                (STEPS_PER_CYCLE * resonance.min(HIGHEST_FOLLOWED)).recip()
            }),
        }
    }

    #[inline(always)]
    fn take_state(&mut self, other: &Self) {
        self.bridge.take_state(&other.bridge);
        self.gates_are_on = other.gates_are_on;
        if let (Some(own), Some(other)) = (&mut self.network, &other.network) {
            own.coupling_currents = other.coupling_currents;
            own.capacitor_voltages = other.capacitor_voltages;
        }
    }

    #[inline(always)]
    fn settle_losses(&mut self, step: f64) -> f64 {
        let (values, currents) = (&self.bridge.circuit().values, self.bridge.trial_currents());
        let square = mean_square(currents);
        let mut power = values.line_resistance * square;
        if let Some(network) = &self.network {
            power +=
                network.values.damping_resistance * mean_square(network.trial_capacitor_currents());
        }
        let Some(losses) = self.losses.as_ref().filter(|_| self.gates_are_on) else {
            return power * step;
        };
        let magnitude = currents
            .iter()
            .map(|&it| radau::mean(it.greater(it * -1.0)))
            .sum();
        let (capacitance, v_dc) = (values.dc_capacitance, &mut self.bridge.state.dc_voltage);
        let in_bridge =
            (losses.semiconductors).leg_loss(magnitude, square, v_dc.max(0.0), losses.rate);
        power * step + pay(v_dc, capacitance, in_bridge * step)
    }
}

/// The mean over a step of the sum of the currents' squares.
fn mean_square<const WIRES: usize>(currents: &Vector<WIRES>) -> f64 {
    radau::mean(weighted(currents, currents))
}
