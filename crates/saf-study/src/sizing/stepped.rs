//! The loads that the harmonic balance steps through a period: bridges of diodes and of thyristors.

use std::f64::consts::TAU;

use saf_network::network::{Mesh, Network, Node};
use saf_network::rectifier::{DC_RESISTANCE_PER_UNIT, Elements};
use saf_network::site::{Circuit, DiodeBridge, Element, Thyristors};
use saf_network::source::Waveform;
use saf_signal::impedance::Impedance;
use saf_signal::ramp::Segment;
use saf_signal::space_vector::{Complex, to_phases};

use super::rectifier::{Rectifier, behind, settle};
use super::series::{POINTS, Series, Term};

pub enum Stepped {
    Diodes {
        bridge: DiodeBridge,
        /// From the bus's voltages to its own.
        turn: Complex,
        rectifier: Box<Rectifier>,
    },
    Thyristors(Box<Fired>),
}

pub struct Fired {
    element: Element,
    firing_angle: f64,
    /// A diode bridge of about its size.
    likeness: Elements,
    behind: Impedance,
    network: Option<Network>,
    fundamental: Complex,
}

impl Stepped {
    /// None for a linear element or a source. `amplitude` is that of its bus.
    pub fn of(element: &Element, amplitude: f64) -> Vec<Self> {
        let diodes = |(bridge, lead): (DiodeBridge, f64)| {
            let mut rectifier = Rectifier::new(bridge.phase, bridge.values);
            rectifier.held = (bridge.rated_dc_voltage > 0.0).then_some(bridge);
            Self::Diodes {
                bridge,
                turn: Complex::cis(lead),
                rectifier: rectifier.into(),
            }
        };
        match element.circuit {
            Circuit::Bridge(bridge) => bridge.shares().map(diodes).collect(),
            Circuit::Thyristors(Thyristors {
                dc_current,
                line_inductance,
                firing_angle_deg,
            }) => {
                let dc_voltage = (1.5 * DC_RESISTANCE_PER_UNIT).sqrt() * amplitude;
                vec![Self::Thyristors(Box::new(Fired {
                    element: Element { bus: 0, ..*element },
                    firing_angle: firing_angle_deg.to_radians(),
                    likeness: Elements {
                        line_inductance,
                        dc_resistance: dc_voltage / dc_current,
                        ..Elements::RESISTOR
                    },
                    behind: Impedance::ZERO,
                    network: None,
                    fundamental: Complex::ZERO,
                }))]
            }
            Circuit::Star(_) | Circuit::Machine(_) | Circuit::Source(_) => Vec::new(),
        }
    }

    pub fn values(&self) -> Elements {
        match self {
            Self::Diodes { bridge, .. } => bridge.values,
            Self::Thyristors(fired) => fired.likeness,
        }
    }

    /// The same for those that commutate at the same times.
    pub fn kind(&self) -> (Option<usize>, f64) {
        match self {
            Self::Diodes { bridge, turn, .. } => (bridge.phase, turn.arg()),
            Self::Thyristors(fired) => (None, -fired.firing_angle),
        }
    }

    pub fn put_behind(&mut self, impedance: Impedance) {
        match self {
            Self::Diodes {
                bridge, rectifier, ..
            } => rectifier.elements = behind(bridge.values, impedance),
            Self::Thyristors(fired) => (fired.behind, fired.network) = (impedance, None),
        }
    }

    /// With `feed` before that impedance.
    pub fn current(&mut self, feed: &Series, frequency: f64) -> Series {
        match self {
            Self::Diodes {
                turn, rectifier, ..
            } => rectifier
                .current(&feed.turned(*turn), frequency)
                .turned(turn.conj()),
            Self::Thyristors(fired) => fired.current(feed, frequency),
        }
    }
}

impl Fired {
    fn current(&mut self, feed: &Series, frequency: f64) -> Series {
        let network = self.network.get_or_insert_with(|| {
            let mut node = Node::default();
            node.add(self.element, || Waveform::new([], [0.0; 3]));
            let mesh = Mesh::new(
                (self.behind, true),
                frequency,
                vec![node],
                std::iter::empty(),
                vec![0],
            );
            Network::of_mesh(mesh, frequency, Vec::new(), 0)
        });
        let (voltage, step) = (feed.samples(), (frequency * POINTS as f64).recip());
        let impedance = self.behind.at(Complex::I * TAU * frequency);
        let currents = settle(0, |currents| {
            // It fires by the fundamental behind the impedance.
            network.precharge(to_phases(
                feed[Term::FUNDAMENTAL] - impedance * self.fundamental,
            ));
            let start = network.time;
            for point in 1..=POINTS {
                let times = [point - 1, point].map(|it| start + it as f64 * step);
                let segment = Segment::new(times, [voltage[point - 1], voltage[point % POINTS]]);
                network.advance(times[1], &segment, |_| {});
                currents[point % POINTS] = network.mains_current;
            }
            self.fundamental = Series::of_samples(currents, 1)[Term::FUNDAMENTAL];
        });
        Series::of_samples(&currents, feed.highest_order())
    }
}
