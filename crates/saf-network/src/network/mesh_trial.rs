//! One implicit step of several buses, with the switches as they are.

use saf_signal::simd;
use saf_signal::space_vector::Complex;

use super::mesh::Mesh;
use super::norton::{NONE, Vector, minus, plus};
use super::part::{Drawn, Part};
use super::radau::Stages;
use super::stretch::Stretch;
use crate::components::{Filter, Line};
use crate::site::topology::Buses;

impl Mesh {
    #[inline(always)]
    pub(super) fn begin_trial(&mut self, time: f64, elapsed: Stages, source: &Vector) {
        (self.instant, self.source) = (self.frame.instant(time, elapsed), *source);
    }

    /// At the complex frequency `s`. `filters` are those that are connected, and `forced` is drawn at
    /// the first one's bus. Returns the least margin of any switch.
    #[inline(never)]
    pub(super) fn try_step(
        &mut self,
        s: Complex,
        forced: &Drawn,
        filters: &mut [Filter],
        trial: &mut Stretch,
    ) -> f64 {
        let mesh = self;
        simd::widest!(Mesh::solve, (mesh: &mut Mesh, s: Complex, forced: &Drawn, filters: &mut [Filter], trial: &mut Stretch) -> f64)
    }

    #[inline(always)]
    fn solve(
        &mut self,
        s: Complex,
        forced: &Drawn,
        filters: &mut [Filter],
        trial: &mut Stretch,
    ) -> f64 {
        self.find_free_currents(s, &forced.all, filters);
        self.equations.solve(&mut self.voltages);
        let least = self.respond(forced, filters, trial);

        let seen_at = |bus: usize| [self.voltages[bus], self.nodes[bus].readings.sensed];
        let first = self.filter_buses[0];
        let reference = (self.instant).wave(self.nodes[first].readings.fundamental.value);
        [trial.voltage, trial.sensed_current] = seen_at(first);
        trial.drop = minus(reference, trial.voltage);
        let buses = self.filter_buses.iter().rev();
        for (own, &bus) in trial.elsewhere.iter_mut().rev().zip(buses) {
            *own = seen_at(bus);
        }
        least
    }

    /// Puts what flows into each bus at no voltage in that voltage's place. On the way, it prepares
    /// what has changed.
    #[inline(always)]
    fn find_free_currents(&mut self, s: Complex, forced: &Vector, filters: &mut [Filter]) {
        let is_new = s != std::mem::replace(&mut self.frequency, s);
        if is_new || !self.mains.is_prepared() || !self.lines.iter().all(Line::is_prepared) {
            self.prepare_lines(s);
        }
        let placed = filters.iter().zip(&self.filter_buses);
        let changed = placed.filter(|it| it.0.admittance().is_none());
        let changed: Buses = changed.map(|it| *it.1).collect();
        for bus in 0..self.nodes.len() {
            let (mut is_prepared, mut free) = (!is_new && !changed.has(bus), NONE);
            while !(is_prepared && self.nodes[bus].add_free_currents(&self.instant, &mut free)) {
                self.prepare_bus(bus, s, is_new, filters);
                (is_prepared, free) = (true, NONE);
            }
            self.voltages[bus] = minus(NONE, free);
        }
        let currents = &mut self.voltages[..];
        let mut draw = |bus: usize, drawn: Vector| currents[bus] = minus(currents[bus], drawn);
        for (filter, &bus) in filters.iter_mut().zip(&self.filter_buses) {
            draw(bus, filter.free_currents());
        }
        for line in &mut self.lines {
            let [first, second] = line.free_currents();
            draw(line.link.buses[0], first);
            draw(line.link.buses[1], second);
        }
        draw(self.filter_buses[0], *forced);
        currents[0] = plus(currents[0], self.mains.free_currents(&self.source));
    }

    #[inline(never)]
    fn prepare_lines(&mut self, s: Complex) {
        self.equations.clear_lines(self.mains.prepare(s));
        for line in &mut self.lines {
            let (own, across) = line.prepare(s);
            self.equations.add_line(line.link.buses, own, &across);
        }
    }

    #[inline(never)]
    fn prepare_bus(&mut self, bus: usize, s: Complex, is_new: bool, filters: &mut [Filter]) {
        let mut all = self.nodes[bus].admittance_at(s, is_new);
        let placed = filters.iter_mut().zip(&self.filter_buses);
        for (filter, _) in placed.filter(|it| *it.1 == bus) {
            all = all.beside(&filter.admittance_at(s, is_new));
        }
        self.equations.set_parts(bus, all);
    }

    #[inline(always)]
    fn respond(&mut self, forced: &Drawn, filters: &mut [Filter], trial: &mut Stretch) -> f64 {
        let (nodes, voltages) = (&mut self.nodes[..], &self.voltages[..]);
        let mut all = Drawn::NOTHING;
        for (bus, (node, voltage)) in nodes.iter_mut().zip(voltages).enumerate() {
            let least = node.respond(voltage, self.supply.on_mains.has(bus));
            all.least_margin = all.least_margin.lesser(least);
        }
        nodes[self.filter_buses[0]].readings.add(forced);
        let placed = filters.iter_mut().zip(&self.filter_buses);
        for ((filter, &bus), own) in placed.zip(&mut trial.filter_currents) {
            let mut drawn = Drawn::NOTHING;
            *own = drawn.add(filter, &voltages[bus]);
            nodes[bus].readings.add(&drawn);
            all.least_margin = all.least_margin.lesser(drawn.least_margin);
        }
        for line in &mut self.lines {
            let [first, second] = line.link.buses;
            let currents = line.respond([&voltages[first], &voltages[second]]);
            for (end, own) in currents.into_iter().enumerate() {
                let readings = &mut nodes[line.link.buses[end]].readings;
                if self.supply.is_outgoing(&line.link, end) {
                    readings.fed = plus(readings.fed, own);
                }
                if line.link.is_sensed_at(end) {
                    readings.sensed = plus(readings.sensed, own);
                }
            }
            all.watch(line);
        }
        trial.mains_current = self.mains.respond(&voltages[0]);
        all.watch(&self.mains);
        all.least()
    }
}
