//! A diode bridge behind an ideal phase shift, whose resistor may hold its power.

use saf_signal::space_vector::{Complex, Phases, from_phases, to_phases};

use super::converter::Converter;
use crate::network::follower::{Follower, Instant};
use crate::network::norton::{Admittance, Matrix, Vector, product, turning};
use crate::network::part::{Margins, Part, Switch};
use crate::network::radau;
use crate::site::{Breaker, DiodeBridge, Fundamental};

#[derive(Clone, Debug)]
pub struct Shifted {
    /// With the resistor that it has at its rated voltage.
    rated: DiodeBridge,
    pub bridge: Converter,
    lead: Complex,
    /// From the bus's voltages to the bridge's, and from the bridge's currents to the bus's.
    inwards: Matrix,
    outwards: Matrix,
    on_bus: Admittance,
    step: f64,
    /// The integral of v_dc² in this period, and the time that it covers.
    pub squares: [f64; 2],
    /// Of v_dc in the last period.
    pub mean_square: f64,
}

impl Shifted {
    pub fn new((rated, lead): (DiodeBridge, f64), breaker: Breaker) -> Self {
        let lead = Complex::cis(lead);
        Self {
            rated,
            bridge: Converter::new(rated, breaker),
            lead,
            inwards: turning(lead, 1.0),
            outwards: turning(lead.conj(), 1.0),
            on_bus: Admittance::default(),
            step: 0.0,
            squares: [0.0; 2],
            mean_square: rated.rated_dc_voltage.powi(2),
        }
    }

    pub fn retune(&mut self, rated: DiodeBridge, breaker: Breaker, voltage: Phases) {
        self.rated = rated;
        self.bridge.retune(rated, breaker, voltage);
        self.hold_power();
    }

    pub fn take_state(&mut self, other: &Self) {
        self.bridge.take_state(&other.bridge);
        (self.squares, self.mean_square) = (other.squares, other.mean_square);
    }

    pub fn hold_power(&mut self) {
        self.bridge.values_to_change().dc_resistance = self.rated.resistance_at(self.mean_square);
    }
}

impl Follower for Shifted {
    fn set_instant(&mut self, instant: &Instant) {
        self.step = radau::last(instant.elapsed);
    }

    fn follow(&mut self, _: &Fundamental, is_measured: bool) {
        let [area, time] = std::mem::take(&mut self.squares);
        if is_measured && time > 0.0 {
            self.mean_square = area / time;
            self.hold_power();
        }
    }
}

impl Part for Shifted {
    fn prepare(&mut self, s: Complex) {
        let own = self.bridge.admittance_at(s, true);
        self.on_bus = own.seen_through(&self.inwards);
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.bridge.admittance().and(Some(&self.on_bus))
    }

    fn free_currents(&mut self) -> Vector {
        product(&self.outwards, &self.bridge.free_currents())
    }

    fn respond(&mut self, voltage: &Vector) -> Vector {
        let currents = self.bridge.respond(&product(&self.inwards, voltage));
        product(&self.outwards, &currents)
    }

    fn is_sensed(&self) -> bool {
        self.bridge.is_sensed()
    }

    fn precharge(&mut self, voltage: Phases) {
        (self.bridge).precharge(to_phases(from_phases(voltage) * self.lead));
    }
}

impl Switch for Shifted {
    fn margins(&self) -> Option<Margins> {
        self.bridge.margins()
    }

    fn switch(&mut self) -> bool {
        self.bridge.switch()
    }

    fn misplaced_power(&self) -> f64 {
        self.bridge.misplaced_power()
    }

    fn commit(&mut self) {
        self.bridge.commit();
        // A drive that is off keeps its resistor for when it starts again.
        if self.bridge.breaker.connected {
            self.squares[0] += self.step * self.bridge.state.dc_voltage.powi(2);
            self.squares[1] += self.step;
        }
    }
}
