//! A site's loads and banks, each by its equivalent circuit.

use std::f64::consts::TAU;

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::key::Key;
use super::machine::{LOWEST_HELD_VOLTAGE, Machine};
use super::nameplate::{Nameplate, Nominal, Rating};
use crate::rectifier::{Elements, LEAST_REACTOR};

/// All that sets one kind of load apart. Each has a file in `kinds/`.
pub struct Kind {
    /// Of its tables in a scenario, and of its entries in the parameter `elements`.
    pub name: &'static str,
    /// With the values that hold where none is given.
    pub circuit: Circuit,
    pub is_sensed: bool,
    /// The circuit's values that a user may give.
    pub keys: &'static [Key],
    /// The first gives the size, and the others refer to it.
    pub ratings: &'static [Rating],
    /// Sets the values that follow from a nameplate.
    pub rate: fn(&mut Circuit, &Nameplate, Nominal),
}

/// Every analysis matches on this in full, so a new one compiles only once they all handle it.
#[derive(Clone, Copy)]
pub enum Circuit {
    Bridge(DiodeBridge),
    Star(Star),
    Machine(Machine),
    Thyristors(Thyristors),
    /// A current that is this many times its spectrum, whatever the voltage.
    Source(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct DiodeBridge {
    pub values: Elements,
    /// `None` for six pulses. One from a phase to the neutral has the line impedance of both wires.
    pub phase: Option<usize>,
    /// Whether its capacitor starts at the mains' peak.
    pub precharged: bool,
    /// Above 0, it holds the power that its resistor takes at this voltage.
    pub rated_dc_voltage: f64,
    /// With 12 or 18, `values` are shared among equal bridges behind ideal phase shifts.
    pub pulses: f64,
}

/// Six of them, with an ideal DC current.
#[derive(Clone, Copy, Debug)]
pub struct Thyristors {
    pub dc_current: f64,
    pub firing_angle_deg: f64,
    pub line_inductance: f64,
}

/// Three equal impedances.
#[derive(Clone, Copy, Debug)]
pub struct Star {
    pub impedance: Impedance,
    /// Whether its centre is on the neutral.
    pub neutral: bool,
}

#[derive(Clone, Copy)]
pub struct Element {
    pub kind: &'static Kind,
    pub circuit: Circuit,
    /// From 0.
    pub bus: usize,
    pub breaker: Breaker,
}

/// How an element is joined to its bus.
#[derive(Clone, Copy, Debug)]
pub struct Breaker {
    /// What it is told. Each pole opens when its current next ends.
    pub connected: bool,
    /// Whether the filter's current sensor sees it.
    pub sensed: bool,
}

enum Place<'e> {
    Number(&'e mut f64),
    Switch(&'e mut bool),
}

impl Kind {
    /// A key whose default is no value that it can have.
    pub fn needed_key(&'static self) -> Option<&'static Key> {
        Element::new(self).key_out_of_range()
    }
}

impl Breaker {
    pub const CLOSED: Self = Self {
        connected: true,
        sensed: true,
    };
}

impl DiodeBridge {
    pub const fn on(phase: Option<usize>) -> Self {
        Self {
            values: Elements::RESISTOR,
            phase,
            precharged: true,
            rated_dc_voltage: 0.0,
            pulses: 6.0,
        }
    }

    /// Whether it is one bridge on a fixed resistor.
    pub fn is_plain(&self) -> bool {
        self.pulses == 6.0 && self.rated_dc_voltage == 0.0
    }

    /// Its bridges of six pulses, each with the angle by which its voltages lead.
    pub fn shares(self) -> impl Iterator<Item = (Self, f64)> + Clone {
        let count = self.pulses / 6.0;
        let share = Self {
            values: self.values.scaled(count),
            pulses: 6.0,
            ..self
        };
        let leads = [0.0, 1.0, -1.0].into_iter().take(count as usize);
        leads.map(move |lead| (share, lead * TAU / self.pulses))
    }

    /// Of its DC resistor, at this mean square of the DC voltage.
    pub fn resistance_at(&self, mean_square: f64) -> f64 {
        let share = match self.rated_dc_voltage {
            0.0 => 1.0,
            rated => mean_square / rated.powi(2),
        };
        self.values.dc_resistance * share.max(LOWEST_HELD_VOLTAGE.powi(2))
    }
}

impl Star {
    pub const fn empty(neutral: bool) -> Self {
        let impedance = Impedance::ZERO;
        Self { impedance, neutral }
    }

    /// A generator's star is earthed, and a motor's is open.
    pub fn of_machine(machine: &Machine) -> Self {
        Self {
            impedance: machine.impedance,
            neutral: machine.is_generator(),
        }
    }

    pub fn is_bank(&self) -> bool {
        self.impedance.capacitance > 0.0
    }

    /// At the complex frequency `s`.
    pub fn admittance(&self, s: Complex, sequence: Sequence) -> Complex {
        match self.neutral || sequence != Sequence::Zero {
            true => self.impedance.at(s).inv(),
            false => Complex::ZERO,
        }
    }
}

impl Element {
    /// With the defaults of its kind.
    pub fn new(kind: &'static Kind) -> Self {
        Self {
            kind,
            circuit: kind.circuit,
            bus: 0,
            breaker: Breaker {
                connected: true,
                sensed: kind.is_sensed,
            },
        }
    }

    fn place(&mut self, key: &Key) -> Option<Place<'_>> {
        use Circuit::{Bridge, Machine, Source, Star, Thyristors};
        use Place::{Number, Switch};
        Some(match (key.name, &mut self.circuit) {
            ("sensed", _) => Switch(&mut self.breaker.sensed),
            ("connected", _) => Switch(&mut self.breaker.connected),
            ("dc_resistance", Bridge(it)) => Number(&mut it.values.dc_resistance),
            ("dc_capacitance", Bridge(it)) => Number(&mut it.values.dc_capacitance),
            ("dc_inductance", Bridge(it)) => Number(&mut it.values.dc_inductance),
            ("line_inductance", Bridge(it)) => Number(&mut it.values.line_inductance),
            ("line_resistance", Bridge(it)) => Number(&mut it.values.line_resistance),
            ("precharged", Bridge(it)) => Switch(&mut it.precharged),
            ("rated_dc_voltage", Bridge(it)) => Number(&mut it.rated_dc_voltage),
            ("pulses", Bridge(it)) => Number(&mut it.pulses),
            ("capacitance", Star(it)) => Number(&mut it.impedance.capacitance),
            ("resistance", Star(it)) => Number(&mut it.impedance.resistance),
            ("inductance", Star(it)) => Number(&mut it.impedance.inductance),
            ("neutral", Star(it)) => Switch(&mut it.neutral),
            ("resistance", Machine(it)) => Number(&mut it.impedance.resistance),
            ("inductance", Machine(it)) => Number(&mut it.impedance.inductance),
            ("rated_voltage", Machine(it)) => Number(&mut it.rated_voltage),
            ("active_power", Machine(it)) => Number(&mut it.power.as_mut()?.re),
            ("reactive_power", Machine(it)) => Number(&mut it.power.as_mut()?.im),
            ("dc_current", Thyristors(it)) => Number(&mut it.dc_current),
            ("firing_angle_deg", Thyristors(it)) => Number(&mut it.firing_angle_deg),
            ("line_inductance", Thyristors(it)) => Number(&mut it.line_inductance),
            ("scale", Source(scale)) => Number(scale),
            _ => return None,
        })
    }

    /// NaN, which no key admits, for a key of another circuit.
    pub fn get(mut self, key: &Key) -> f64 {
        match self.place(key) {
            Some(Place::Number(number)) => *number,
            Some(Place::Switch(is_on)) => f64::from(*is_on),
            None => f64::NAN,
        }
    }

    pub fn set(&mut self, key: &Key, value: f64) {
        match self.place(key) {
            Some(Place::Number(number)) => *number = value,
            Some(Place::Switch(is_on)) => *is_on = value != 0.0,
            None => {}
        }
    }

    pub fn key_out_of_range(&self) -> Option<&'static Key> {
        self.kind.keys.iter().find(|key| !key.admits(self.get(key)))
    }

    /// Takes a new power during a run. A bridge keeps its reactor and its capacitor, and a machine its
    /// impedance.
    pub fn rerate(&mut self, nameplate: &Nameplate, nominal: Nominal) {
        let mut rated = self.circuit;
        (self.kind.rate)(&mut rated, nameplate, nominal);
        match (&mut self.circuit, rated) {
            (Circuit::Bridge(own), Circuit::Bridge(rated)) => {
                own.values.dc_resistance = rated.values.dc_resistance;
            }
            (Circuit::Machine(own), Circuit::Machine(rated)) => own.power = rated.power,
            (own, rated) => *own = rated,
        }
    }

    pub fn bridge(&self) -> Option<DiodeBridge> {
        match self.circuit {
            Circuit::Bridge(bridge) => Some(bridge),
            _ => None,
        }
    }

    /// The values of a three-phase diode bridge.
    pub fn drive(&self) -> Option<Elements> {
        Some(self.bridge().filter(|it| it.phase.is_none())?.values)
    }

    pub fn star(&self) -> Option<Star> {
        match self.circuit {
            Circuit::Star(star) => Some(star),
            _ => None,
        }
    }

    pub fn machine(&self) -> Option<Machine> {
        match self.circuit {
            Circuit::Machine(machine) => Some(machine),
            _ => None,
        }
    }

    pub fn is_generator(&self) -> bool {
        self.machine().is_some_and(|it| it.is_generator())
    }

    /// What the harmonics meet in it, if it is linear.
    pub fn linear(&self) -> Option<Star> {
        match self.circuit {
            Circuit::Star(star) => Some(star),
            Circuit::Machine(machine) => Some(Star::of_machine(&machine)),
            Circuit::Bridge(_) | Circuit::Thyristors(_) | Circuit::Source(_) => None,
        }
    }

    /// Whether it needs to know its bus's fundamental.
    pub fn follows_its_bus(&self) -> bool {
        match self.circuit {
            Circuit::Bridge(bridge) => !bridge.is_plain(),
            Circuit::Star(_) => false,
            Circuit::Machine(_) | Circuit::Thyristors(_) | Circuit::Source(_) => true,
        }
    }

    /// With each impedance so many times as large, and each current so many times smaller.
    pub fn scale(&mut self, times: f64) {
        match &mut self.circuit {
            Circuit::Bridge(bridge) => bridge.values = bridge.values.scaled(times),
            Circuit::Star(star) => star.impedance = star.impedance * times,
            Circuit::Machine(machine) => {
                machine.impedance = machine.impedance * times;
                machine.power = machine.power.map(|it| it / times);
            }
            Circuit::Thyristors(bridge) => {
                bridge.dc_current /= times;
                bridge.line_inductance *= times;
            }
            Circuit::Source(scale) => *scale /= times,
        }
    }

    /// Each phase of a star that has capacitors.
    pub fn bank(&self) -> Option<Impedance> {
        Some(self.star().filter(Star::is_bank)?.impedance)
    }

    pub fn is_plain_bank(&self) -> bool {
        self.bank().is_some_and(|it| it.inductance == 0.0)
    }

    /// Its current rises with the order, until a real sensor's errors close a loop through the grid.
    pub fn is_sensed_plain_bank(&self) -> bool {
        self.breaker.sensed && self.is_plain_bank()
    }

    pub fn is_short_circuit(&self) -> bool {
        matches!(self.circuit, Circuit::Star(Star { impedance: it, .. })
            if it.capacitance == 0.0 && it.resistance < 1e-6 && it.inductance < 1e-9)
    }

    /// Whether it has a capacitor with no inductance before it.
    pub fn has_stiff_capacitor(&self) -> bool {
        match self.circuit {
            Circuit::Bridge(bridge) => bridge.values.has_bare_capacitor(),
            _ => self.is_plain_bank(),
        }
    }

    /// What a drive's reactor and choke are worth together, as a reactor. `None` for any other
    /// element, and for a bridge with no capacitor, whose current needs no smoothing.
    pub fn reactor_percent(&self, omega: f64) -> Option<f64> {
        let drive = self.drive().filter(|it| it.dc_capacitance > 0.0)?;
        Some(drive.reactor_percent(omega))
    }

    /// What it presents to a small harmonic voltage; `None` if no impedance fits. A drive's is the
    /// loop through two lines and its DC side, which at any time lies along one of two axes.
    pub fn small_signal(&self, omega: f64) -> Option<Impedance> {
        let Some(drive) = self.drive() else {
            return self.linear().map(|star| star.impedance);
        };
        let dc_side = match self.reactor_percent(omega) {
            None => drive.dc_resistance,
            Some(LEAST_REACTOR..) => 0.0,
            Some(_) => return None,
        };
        Some(Impedance {
            resistance: 2.0 * drive.line_resistance + dc_side,
            inductance: 2.0 * drive.smoothing_inductance(),
            capacitance: 0.0,
        })
    }
}
