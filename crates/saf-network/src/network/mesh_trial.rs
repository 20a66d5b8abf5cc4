//! One implicit step of several buses, with the switches as they are.

use saf_signal::space_vector::Complex;

use super::mesh::Mesh;
use super::norton::{Vector, each, plus};
use super::part::{Drawn, Part};
use super::radau;
use super::stretch::Stretch;
use crate::components::{Filter, Line};

const NONE: Vector = [radau::Stages::ZERO; 3];

impl Mesh {
    /// At the complex frequency `s`, for its `instant` and `source`. `filters` are those that are
    /// connected, and `forced` is drawn at the first one's bus. Returns the least margin of any switch.
    pub(super) fn try_step(
        &mut self,
        s: Complex,
        forced: Drawn,
        filters: &mut [Filter],
        trial: &mut Stretch,
    ) -> f64 {
        let mut is_prepared = s == self.frequency && self.mains.is_prepared();
        for node in &mut self.nodes {
            node.visit_followers(|it| it.set_instant(&self.instant));
            node.visit(|part| is_prepared &= part.admittance().is_some());
        }
        is_prepared &= self.lines.iter().all(Line::is_prepared);
        if !(is_prepared && filters.iter().all(|it| it.admittance().is_some())) {
            self.prepare(s, filters);
        }
        self.find_voltages(&forced.all, filters);
        let least = self.respond(forced, filters, trial);

        let readings = |bus: usize| &self.nodes[bus].readings;
        let first = readings(self.filter_buses[0]);
        let reference = self.instant.wave(first.fundamental.value);
        (trial.voltage, trial.sensed_current) = (first.voltage, first.sensed);
        trial.drop = each(|k| reference[k] - first.voltage[k]);
        let buses = self.filter_buses.iter().rev();
        for (own, &bus) in trial.elsewhere.iter_mut().rev().zip(buses) {
            *own = [readings(bus).voltage, readings(bus).sensed];
        }
        least
    }

    fn prepare(&mut self, s: Complex, filters: &mut [Filter]) {
        let is_new = s != std::mem::replace(&mut self.frequency, s);
        let equations = &mut self.equations;
        equations.clear();
        let mut add = |bus: usize, part: &mut dyn Part| {
            for (row, column, y) in part.admittance_at(s, is_new).entries() {
                equations.add(3 * bus + row, 3 * bus + column, y);
            }
        };
        for (bus, node) in self.nodes.iter_mut().enumerate() {
            node.visit(|part| add(bus, part));
        }
        for (filter, &bus) in filters.iter_mut().zip(&self.filter_buses) {
            add(bus, filter);
        }
        self.mains.prepare(s);
        for (row, column) in (0..9).map(|it| (it / 3, it % 3)) {
            equations.add(row, column, self.mains.admittance(row, column));
        }
        for line in &mut self.lines {
            line.prepare(s);
            for drawn in (0..6).map(|it| (it / 3, it % 3)) {
                for given in (0..6).map(|it| (it / 3, it % 3)) {
                    let [row, column] = [drawn, given].map(|(end, k)| 3 * line.link.buses[end] + k);
                    if column <= row {
                        equations.add(row, column, line.admittance(drawn, given));
                    }
                }
            }
        }
        let unearthed = (0..self.nodes.len()).filter(|&bus| !self.earthed.has(bus));
        unearthed.for_each(|bus| equations.earth(bus));
        equations.factor();
    }

    fn find_voltages(&mut self, forced: &Vector, filters: &mut [Filter]) {
        self.unknowns.fill(Complex::ZERO);
        let mut draw = |bus: usize, currents: Vector| {
            let own = self.unknowns[3 * bus..].iter_mut();
            (own.zip(currents)).for_each(|(sum, it)| *sum -= radau::number(it));
        };
        for (bus, node) in self.nodes.iter_mut().enumerate() {
            let mut free = NONE;
            node.visit(|part| free = plus(free, part.free_currents()));
            draw(bus, free);
        }
        for (filter, &bus) in filters.iter_mut().zip(&self.filter_buses) {
            draw(bus, filter.free_currents());
        }
        for line in &mut self.lines {
            let ends = line.link.buses.into_iter().zip(line.respond([NONE; 2]));
            ends.for_each(|(bus, currents)| draw(bus, currents));
        }
        draw(
            0,
            self.mains.free_currents(&self.source).map(|it| it * -1.0),
        );
        draw(self.filter_buses[0], *forced);
        self.equations.solve(&mut self.unknowns);
        for (node, own) in self.nodes.iter_mut().zip(self.unknowns.chunks_exact(3)) {
            node.readings.voltage = each(|k| radau::stages(own[k]));
        }
    }

    fn respond(&mut self, forced: Drawn, filters: &mut [Filter], trial: &mut Stretch) -> f64 {
        let mut all = Drawn::NOTHING;
        for (bus, node) in self.nodes.iter_mut().enumerate() {
            let voltage = node.readings.voltage;
            let mut drawn = match bus == self.filter_buses[0] {
                true => forced,
                false => Drawn::NOTHING,
            };
            let placed = filters.iter_mut().zip(&mut trial.filter_currents);
            for ((filter, own), _) in placed.zip(&self.filter_buses).filter(|it| *it.1 == bus) {
                *own = drawn.add(filter, &voltage);
            }
            node.visit(|part| _ = drawn.add(part, &voltage));
            // Off the mains, a generator is the supply and no part of the load.
            let generators = node
                .rotors
                .iter_mut()
                .filter(|it| it.machine.is_generator());
            for generator in generators.filter(|_| !self.supply.on_mains.has(bus)) {
                let own = generator.respond(&voltage);
                drawn.all = each(|k| drawn.all[k] - own[k]);
            }
            (node.readings.fed, node.readings.sensed) = (drawn.all, drawn.sensed);
            all.least_margin = all.least_margin.lesser(drawn.least_margin);
        }
        for line in &mut self.lines {
            let link = line.link;
            let currents = line.respond(link.buses.map(|bus| self.nodes[bus].readings.voltage));
            for (end, own) in currents.into_iter().enumerate() {
                let readings = &mut self.nodes[link.buses[end]].readings;
                if self.supply.is_outgoing(&link, end) {
                    readings.fed = plus(readings.fed, own);
                }
                if link.is_sensed_at(end) {
                    readings.sensed = plus(readings.sensed, own);
                }
            }
            all.watch(line);
        }
        trial.mains_current = self.mains.respond(&self.nodes[0].readings.voltage);
        all.watch(&self.mains);
        all.least()
    }
}
