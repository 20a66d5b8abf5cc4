//! Several buses and the lines between them, in any mesh, behind the mains' breaker.

use std::f64::consts::TAU;

use saf_signal::simd;
use saf_signal::space_vector::{Complex, Phases, from_phases, sum, to_phases};

use super::follower::Instant;
use super::frame::{Frame, Phasor};
use super::node::Node;
use super::norton::{Vector, ends};
use super::part::{Part, Switch, take_states};
use super::radau;
use super::sparse::Equations;
use crate::components::{Filter, Incomer, Line};
use crate::site::topology::{self, Buses, Supply};
use crate::site::{Fundamental, Link};

#[derive(Clone, Debug)]
pub struct Mesh {
    pub nodes: Vec<Node>,
    pub lines: Vec<Line>,
    /// From the source to bus 0.
    pub mains: Incomer,
    /// One for each of the network's filters.
    pub filter_buses: Vec<usize>,
    pub frame: Frame,
    /// Since the meter was last started, in seconds.
    pub metered_time: f64,
    is_meter_starting: bool,
    /// See [`topology::no_load_ratios`].
    ratios: Vec<Complex>,
    pub(super) supply: Supply,
    pub(super) equations: Equations,
    /// The one that `equations` are factored for.
    pub(super) frequency: Complex,
    /// In the trial step.
    pub(super) voltages: Vec<Vector>,
    pub(super) source: Vector,
    pub(super) instant: Instant,
}

impl Mesh {
    /// `links` and `filter_buses` lie among the nodes.
    pub fn new(
        (mains, has_mains): (Incomer, bool),
        frequency: f64,
        nodes: Vec<Node>,
        links: impl Iterator<Item = Link> + Clone,
        filter_buses: Vec<usize>,
    ) -> Self {
        let count = nodes.len();
        let generators = (0..count).filter(|&bus| nodes[bus].has_generator(|_| true));
        let earthed = topology::earthed(generators.collect(), links.clone());
        let mut mesh = Self {
            lines: links.clone().map(Line::new).collect(),
            mains,
            filter_buses,
            frame: Frame::new(TAU * frequency),
            metered_time: 0.0,
            is_meter_starting: true,
            ratios: topology::no_load_ratios(count, links.clone()),
            supply: Supply::new(true, Buses::default(), links.clone()),
            equations: Equations::new(count, links.clone().map(|it| it.buses), earthed),
            frequency: Complex::ZERO,
            voltages: vec![Vector::default(); count],
            source: Vector::default(),
            instant: Instant::default(),
            nodes,
        };
        mesh.retune(links, has_mains);
        mesh.follow(false);
        mesh
    }

    /// Takes new values for the same links, and the state of the mains' breaker. It follows any change
    /// of the nodes. Returns false if the links are not the same.
    pub fn retune(&mut self, links: impl Iterator<Item = Link> + Clone, has_mains: bool) -> bool {
        let shape = |it: Link| (it.buses, it.group);
        if (links.clone().map(shape)).ne(self.lines.iter().map(|it| shape(it.link))) {
            return false;
        }
        (self.lines.iter_mut().zip(links.clone())).for_each(|(line, link)| line.retune(link));
        self.mains.set_breaker(has_mains);
        let is_running =
            |bus: &usize| self.nodes[*bus].has_generator(|it| it.stator.is_connected());
        let generators = (0..self.nodes.len()).filter(is_running).collect();
        self.supply = Supply::new(has_mains, generators, links);
        for (bus, node) in self.nodes.iter_mut().enumerate() {
            (node.sources.iter_mut()).for_each(|it| it.set_live(self.supply.live.has(bus)));
        }
        true
    }

    /// Starts each live bus as the source at `voltage` would leave it with no load.
    pub(super) fn precharge(&mut self, time: f64, voltage: Phases, filters: &mut [Filter]) {
        let source = from_phases(voltage);
        self.frame.start(time, source);
        for (bus, node) in self.nodes.iter_mut().enumerate() {
            let value = source * self.ratios[bus] * f64::from(self.supply.live.has(bus));
            node.readings.fundamental = Phasor {
                value,
                sum: Complex::ZERO,
            };
            node.visit(|part| part.precharge(to_phases(value)));
        }
        let voltage = |bus: usize| to_phases(self.nodes[bus].readings.fundamental.value);
        for (filter, &bus) in filters.iter_mut().zip(&self.filter_buses) {
            filter.precharge(voltage(bus));
        }
        for line in &mut self.lines {
            line.end_voltages = line.link.buses.map(voltage);
        }
        self.follow(false);
    }

    fn follow(&mut self, is_measured: bool) {
        for (node, ratio) in self.nodes.iter_mut().zip(&self.ratios) {
            let fundamental = Fundamental {
                voltage: node.readings.fundamental.value,
                in_step: self.frame.direction * ratio / ratio.norm(),
                omega: self.frame.omega,
            };
            node.visit_followers(|it| it.follow(&fundamental, is_measured));
        }
    }

    /// Takes the trial step, which began at `time`.
    #[inline(never)]
    pub(super) fn commit(&mut self, time: f64) {
        let mesh = self;
        simd::widest!(Mesh::take_trial, (mesh: &mut Mesh, time: f64));
    }

    #[inline(always)]
    fn take_trial(&mut self, time: f64) {
        let step = radau::last(self.instant.elapsed);
        let shares = self.frame.advance(time, &self.source, &self.instant);
        let kept = f64::from(!std::mem::take(&mut self.is_meter_starting));
        for (node, voltage) in self.nodes.iter_mut().zip(&self.voltages) {
            node.visit(
                #[inline(always)]
                |part| part.commit(),
            );
            let readings = &mut node.readings;
            (readings.fundamental).add(voltage, &self.instant, shares);
            for (k, area) in readings.voltage_area.iter_mut().enumerate() {
                *area = *area * kept + step * radau::mean(voltage[k]);
                readings.current[k] = radau::last(readings.fed[k]);
            }
        }
        for line in &mut self.lines {
            let [first, second] = line.link.buses;
            line.end_voltages = [ends(&self.voltages[first]), ends(&self.voltages[second])];
            line.commit();
        }
        self.mains.commit();
        self.metered_time = kept * self.metered_time + step;
        if shares.1.is_some() {
            self.follow(true);
        }
    }

    /// A step that is too short for the solver leaves the readings as they were.
    pub fn start_meter(&mut self) {
        self.is_meter_starting = true;
    }

    /// Gives a bus's mean voltage since the meter was started, with its fundamental moved on to `time`,
    /// the end.
    pub fn voltmeter(&self, time: f64) -> impl Fn(usize) -> Phases {
        let (frame, length) = (&self.frame, self.metered_time);
        let turn = Complex::cis(frame.omega * (time - frame.since));
        let (per_time, ahead) = match length {
            0.0 => (0.0, turn),
            _ => (
                length.recip(),
                turn * (1.0 - Complex::cis(-0.5 * frame.omega * length)),
            ),
        };
        move |bus| {
            let readings = &self.nodes[bus].readings;
            let mean = readings.voltage_area.map(|it| it * per_time);
            sum(mean, to_phases(readings.fundamental.value * ahead))
        }
    }

    pub(super) fn visit_switches(&mut self, visit: &mut dyn FnMut(&mut dyn Switch)) {
        (self.nodes.iter_mut()).for_each(|node| node.visit(|part| visit(part)));
        self.lines.iter_mut().for_each(|line| visit(line));
        visit(&mut self.mains);
    }

    pub(super) fn take_state(&mut self, other: &Self) {
        take_states(&mut self.nodes, &other.nodes, Node::take_state);
        take_states(&mut self.lines, &other.lines, Line::take_state);
        self.mains.take_state(&other.mains);
        (self.frame, self.metered_time) = (other.frame.clone(), other.metered_time);
    }

    /// See [`Network::with_all_closed`](super::Network::with_all_closed).
    pub(super) fn close_all(&mut self) {
        self.nodes.iter_mut().for_each(Node::close_all);
        self.mains.set_breaker(true);
        for line in &mut self.lines {
            line.link.breaker.connected = true;
            line.retune(line.link);
        }
    }
}
