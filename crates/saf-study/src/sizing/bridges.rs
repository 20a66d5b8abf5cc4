//! The rectifiers of one bus, which the harmonic balance steps through a period together.
//!
//! They hang behind a stand-in for what they meet there: an R and an L, and beside a plain bank also the
//! bus's stars. The nearer that is to the truth, the less the balance has to correct.

use std::f64::consts::PI;

use saf_network::components::Incomer;
use saf_network::network::{Mesh, Network, Node, radau};
use saf_network::rectifier::{DC_RESISTANCE_PER_UNIT, Elements};
use saf_network::site::{Circuit, Element, Equivalent, Nodal};
use saf_network::source::Waveform;
use saf_signal::impedance::Impedance;
use saf_signal::ramp::Segment;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::compensation::Compensation;
use super::rectifier::settle;
use super::series::{POINTS, Series, Term};
use super::site::Site;

/// Only for the size of a correction, a rectifier has at least this reactance, per unit.
const LEAST_REACTANCE: f64 = 0.005;

pub struct Bridges {
    pub bus: usize,
    pub is_sensed: bool,
    /// The share of their harmonics that the filter leaves to the supply.
    pub left: f64,
    elements: Vec<Element>,
    supply: Impedance,
    stars: Vec<Element>,
    network: Option<Network>,
}

impl Bridges {
    /// Those that share a bus, and of whose harmonics the filter removes alike.
    pub fn of(site: &Site, compensation: &Compensation) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        let is_rectifier = |it: &&Element| match it.circuit {
            Circuit::Bridge(_) | Circuit::Thyristors(_) => true,
            Circuit::Star(_) | Circuit::Machine(_) | Circuit::Source(_) => false,
        };
        // The orders above the filter's count too. A bridge with no line reactor meets the whole supply
        // there, and a far stiffer stand-in would magnify each correction.
        let removed = compensation.mean_share(site.solved_orders()) * compensation.sensor_gain;
        for element in site.layout.elements().filter(is_rectifier) {
            let removed = match element.bridge().and_then(|it| it.phase) {
                // A third of its current is zero sequence.
                Some(_) if !compensation.neutral => removed * 2.0 / 3.0,
                _ => removed,
            };
            let new = Self::around(site, element, removed);
            let key = |it: &Self| (it.bus, it.is_sensed, it.left);
            match groups.iter_mut().find(|it| key(it) == key(&new)) {
                Some(group) => group.elements.push(*element),
                None => groups.push(new),
            }
        }
        groups
    }

    fn around(site: &Site, element: &Element, removed: f64) -> Self {
        let (layout, bus) = (&site.layout, element.bus);
        // Further downstream, the sensor sees an element through a branch.
        let left =
            |it: &Element| 1.0 - removed * f64::from(it.breaker.sensed && bus == layout.filter_bus);
        let at = (site.s(Term::FUNDAMENTAL), Sequence::Positive);
        let nodal = Nodal::new(layout, at, |it| it.machine().is_some(), removed.into());
        let supply = Impedance::inductive(nodal.impedance(bus) * left(element), site.omega());
        let beside = || {
            layout
                .elements()
                .filter(|it| it.bus == bus && it.star().is_some())
        };
        let is_resonant = !supply.is_zero() && beside().any(Element::is_plain_bank);
        let stars = beside().filter(|_| is_resonant).map(|&(mut star)| {
            star.scale(left(element) / left(&star));
            star
        });
        Self {
            bus,
            is_sensed: element.breaker.sensed,
            left: left(element),
            elements: vec![*element],
            supply,
            stars: stars.collect(),
            network: None,
        }
    }

    /// Whether its stand-in is near enough to the other's to take that one's place.
    pub fn can_replace(&self, other: &Self) -> bool {
        let ratio = (self.supply.inductance + f64::MIN_POSITIVE)
            / (other.supply.inductance + f64::MIN_POSITIVE);
        self.elements.len() == other.elements.len() && (0.8..1.25).contains(&ratio)
    }

    /// By this factor the stand-in's stars lower both its voltage and its impedance.
    pub fn loading(&self, site: &Site, term: Term) -> Complex {
        let (s, stars) = (site.s(term), self.stars.iter().filter_map(Element::star));
        1.0 + self.supply.at(s)
            * stars
                .map(|it| it.admittance(s, term.sequence))
                .sum::<Complex>()
    }

    pub fn behind(&self, site: &Site, term: Term) -> Complex {
        self.supply.at(site.s(term)) / self.loading(site, term)
    }

    /// About what they present to a small voltage, together.
    pub fn impedance(&self, site: &Site, term: Term) -> f64 {
        let own = |element: &Element| {
            let values = likeness(element, site.amplitude_at(self.bus));
            let least = LEAST_REACTANCE * values.base_impedance() / site.omega();
            match term.order {
                1 => values.base_impedance(),
                _ => (site.s(term) * values.smoothing_inductance().max(least)
                    + values.line_resistance)
                    .norm(),
            }
        };
        self.elements
            .iter()
            .map(|it| own(it).recip())
            .sum::<f64>()
            .recip()
    }

    /// Their periodic current, where the stand-in has the voltage `feed` at no load.
    pub fn current(&mut self, site: &Site, feed: &Series) -> Series {
        // Straight lines between the samples lose the square of this, and a mean over each step this.
        let half_step = |term: Term| PI * f64::from(term.order) / POINTS as f64;
        let sinc = |term: Term| half_step(term).sin() / half_step(term);
        let source = feed.map(|term, it| it * self.loading(site, term) / sinc(term).powi(2));
        let (voltage, step) = (source.samples(), (site.frequency * POINTS as f64).recip());
        let mut network = self.network.take().unwrap_or_else(|| {
            let mut network = self.circuit(site.frequency);
            network.precharge(feed.samples()[0]);
            network
        });
        let currents = settle(|currents| {
            let start = network.time;
            for (point, mean) in currents.iter_mut().enumerate() {
                let times = [point, point + 1].map(|it| start + it as f64 * step);
                let segment = Segment::new(times, [voltage[point], voltage[(point + 1) % POINTS]]);
                *mean = [0.0; 3];
                network.advance(times[1], &segment, |stretch| {
                    let share = (stretch.to - stretch.from) / step;
                    *mean =
                        [0, 1, 2].map(|k| mean[k] + share * radau::mean(stretch.sensed_current[k]));
                });
            }
        });
        self.network = Some(network);
        let means = Series::of_samples(&currents, feed.highest_order());
        means.map(|term, it| it * Complex::cis(-half_step(term)) / sinc(term))
    }

    /// Its sensor sees the bridges alone.
    fn circuit(&self, frequency: f64) -> Network {
        let mut node = Node::default();
        for &(mut element) in self.elements.iter().chain(&self.stars) {
            (element.bus, element.breaker.sensed) = (0, element.star().is_none());
            node.add(element, || Waveform::new([], [0.0; 3]));
        }
        if !self.elements.iter().any(Element::follows_its_bus) {
            return Network::new(self.supply, frequency, Vec::new(), node.plain);
        }
        let mesh = Mesh::new(
            (Incomer::new(self.supply, &Equivalent::default()), true),
            frequency,
            vec![node],
            std::iter::empty(),
            vec![0],
        );
        Network::of_mesh(mesh, frequency, Vec::new(), 0)
    }
}

/// A diode bridge of about the element's size, on a bus with this amplitude.
fn likeness(element: &Element, amplitude: f64) -> Elements {
    match element.circuit {
        Circuit::Thyristors(it) => Elements {
            line_inductance: it.line_inductance,
            dc_resistance: (1.5 * DC_RESISTANCE_PER_UNIT).sqrt() * amplitude / it.dc_current,
            ..Elements::RESISTOR
        },
        _ => element.bridge().map_or(Elements::RESISTOR, |it| it.values),
    }
}
