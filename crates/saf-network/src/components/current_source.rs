//! A current that is given by its spectrum, in step with its bus's fundamental.

use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};

use crate::network::follower::{Follower, Instant};
use crate::network::norton::{Admittance, Vector, each};
use crate::network::part::{Margins, Part, Switch};
use crate::network::radau::{self, Stages};
use crate::site::{Breaker, Fundamental};
use crate::source::Waveform;

#[derive(Clone, Debug)]
pub struct CurrentSource {
    waveform: Waveform,
    scale: f64,
    breaker: Breaker,
    /// The bus's last fundamental that was not zero.
    pub voltage: Complex,
    /// The scale and the fundamental's angle that it has reached.
    pub reached: [f64; 2],
    /// On a bus that loses its supply, the current would have no path. There it is a resistor.
    pub conductance: Option<f64>,
    on_bus: Option<Admittance>,
    trial: [Stages; 2],
    currents: Vector,
}

impl CurrentSource {
    pub fn new(waveform: Waveform, scale: f64, breaker: Breaker) -> Self {
        Self {
            waveform,
            scale,
            breaker,
            voltage: Complex::ONE,
            reached: [0.0; 2],
            conductance: None,
            on_bus: None,
            trial: Default::default(),
            currents: Vector::default(),
        }
    }

    pub fn retune(&mut self, waveform: Waveform, scale: f64, breaker: Breaker) {
        (self.waveform, self.scale, self.breaker) = (waveform, scale, breaker);
    }

    pub fn take_state(&mut self, other: &Self) {
        (self.voltage, self.reached) = (other.voltage, other.reached);
        if self.conductance != other.conductance {
            (self.conductance, self.on_bus) = (other.conductance, None);
        }
    }

    pub fn set_live(&mut self, is_live: bool) {
        let like_load = self.reached[0].abs() * self.waveform.bound() / self.voltage.norm();
        self.conductance = (!is_live).then(|| self.conductance.unwrap_or(like_load));
        self.on_bus = None;
    }
}

impl Follower for CurrentSource {
    fn set_instant(&mut self, instant: &Instant) {
        let [scale, angle] = self.reached;
        let angles = instant.eased(angle, angle + (self.voltage * Complex::cis(-angle)).arg());
        let scales = match self.conductance {
            None => instant.eased(scale, self.scale * f64::from(self.breaker.connected)),
            Some(_) => Pair::ZERO,
        };
        let [early, last] =
            ((instant.angle + angles).parts()).map(|it| self.waveform.at_radians(it));
        self.currents = each(|k| Pair::new(early[k], last[k]) * scales);
        self.trial = [scales, angles];
    }

    fn follow(&mut self, fundamental: &Fundamental, is_measured: bool) {
        if self.conductance.is_none() && fundamental.voltage.norm() > 1.0 {
            self.voltage = fundamental.voltage;
        }
        if !is_measured {
            self.reached[1] = self.voltage.arg();
        }
    }
}

impl Part for CurrentSource {
    fn prepare(&mut self, _: Complex) {
        let conductance = self.conductance.unwrap_or(0.0);
        self.on_bus = Some(Admittance::to_earth([conductance.into(); 3]));
    }

    fn admittance(&self) -> Option<&Admittance> {
        self.on_bus.as_ref()
    }

    fn free_currents(&mut self) -> Vector {
        self.currents
    }

    fn respond(&mut self, voltage: &Vector) -> Vector {
        each(|k| self.currents[k] + voltage[k] * self.conductance.unwrap_or(0.0))
    }

    fn is_sensed(&self) -> bool {
        self.breaker.sensed
    }

    fn precharge(&mut self, _: Phases) {}
}

impl Switch for CurrentSource {
    fn margins(&self) -> Option<Margins> {
        None
    }

    fn switch(&mut self) -> bool {
        false
    }

    fn commit(&mut self) {
        self.reached = self.trial.map(radau::last);
    }
}
