//! The linear part of a site, in one sequence at one frequency. Currents count as drawn from a bus.

use nalgebra::{DMatrix, DVector, Dyn, LU};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::element::Element;
use super::layout::Layout;

/// In S. Open mains no longer earth their bus, which may then have no other path.
const LEAK: f64 = 1e-9;

/// One phasor for each bus.
pub type Phasors = DVector<Complex>;

pub struct Nodal {
    /// Each bus's row gives what it passes on to its elements and outgoing links, and what a sensor
    /// there sees of that.
    passed_on: DMatrix<Complex>,
    sensed: DMatrix<Complex>,
    /// `None` if the mains are open.
    grid: Option<Complex>,
    factors: LU<Complex, Dyn, Dyn>,
}

impl Nodal {
    /// With the elements that `count`, and a filter that takes the share `removed` of what it senses.
    pub fn new(
        layout: &Layout,
        (s, sequence): (Complex, Sequence),
        count: impl Fn(&Element) -> bool,
        removed: Complex,
    ) -> Self {
        let (size, supply) = (layout.bus_count(), layout.supply());
        let [mut all, mut passed_on, mut sensed] = [(); 3].map(|()| DMatrix::zeros(size, size));
        let mut add = |place: (usize, usize), y: Complex, is_passed_on: bool, is_sensed: bool| {
            all[place] += y;
            passed_on[place] += y * f64::from(is_passed_on);
            sensed[place] += y * f64::from(is_sensed);
        };
        for element in layout.elements().filter(|it| count(it)) {
            if let Some(star) = element.linear() {
                let (bus, y) = (element.bus, star.admittance(s, sequence));
                let is_supply = element.is_generator() && !supply.on_mains.has(bus);
                add((bus, bus), y, !is_supply, element.breaker.sensed);
            }
        }
        for link in layout.links().filter(|it| it.breaker.connected) {
            for (end, bus) in link.buses.into_iter().enumerate() {
                let is_outgoing = supply.is_outgoing(&link, end);
                for (other, y) in link
                    .buses
                    .into_iter()
                    .zip(link.admittances(end, s, sequence))
                {
                    add((bus, other), y, is_outgoing, link.is_sensed_at(end));
                }
            }
        }
        for bus in 0..size {
            all[(layout.filter_bus, bus)] -= removed * sensed[(layout.filter_bus, bus)];
        }
        // No current flows into these buses, so any admittance leaves their voltage at zero.
        let has_path = match sequence {
            Sequence::Zero => {
                let mut closed = layout.clone();
                closed.branches.retain(|it| it.link.breaker.connected);
                closed.earthed()
            }
            _ => supply.live,
        };
        for bus in (0..size).filter(|&it| !has_path.has(it) || !supply.live.has(it)) {
            all[(bus, bus)] += 1.0;
        }
        if sequence == Sequence::Zero && layout.are_mains_open {
            all[(0, 0)] += LEAK;
        }
        let grid = (!layout.are_mains_open)
            .then(|| layout.grid.at(s) + layout.equivalent.of(sequence).at(s));
        if let Some(grid) = grid {
            all.row_mut(0).iter_mut().for_each(|y| *y *= grid);
            all[(0, 0)] += 1.0;
        }
        Self {
            passed_on,
            sensed,
            grid,
            factors: all.lu(),
        }
    }

    /// With the mains at `source`, and these currents beside those of the admittances.
    pub fn voltages(&self, source: Complex, drawn: Phasors) -> Phasors {
        let mut known = -drawn;
        if let Some(grid) = self.grid {
            known[0] = source + grid * known[0];
        }
        if !self.factors.solve_mut(&mut known) {
            known.fill(f64::NAN.into());
        }
        known
    }

    /// The voltages that come of 1 A into a bus.
    pub fn response(&self, bus: usize) -> Phasors {
        let drawn = Phasors::from_fn(self.sensed.nrows(), |it, _| (-f64::from(it == bus)).into());
        self.voltages(Complex::ZERO, drawn)
    }

    pub fn impedance(&self, bus: usize) -> Complex {
        self.response(bus)[bus]
    }

    pub fn passed_on(&self, bus: usize, voltages: &Phasors) -> Complex {
        self.passed_on.row(bus).tr_dot(voltages)
    }

    pub fn sensed(&self, bus: usize, voltages: &Phasors) -> Complex {
        self.sensed.row(bus).tr_dot(voltages)
    }
}

impl Layout {
    /// What the positive sequence meets at a bus, with the elements that `count`.
    pub fn impedance(&self, bus: usize, s: Complex, count: impl Fn(&Element) -> bool) -> Complex {
        Nodal::new(self, (s, Sequence::Positive), count, Complex::ZERO).impedance(bus)
    }

    /// Of the mains, the generators and the links, without the loads.
    pub fn short_circuit_impedance(&self, bus: usize, omega: f64) -> Impedance {
        if self.bus_count() == 1 && self.equivalent.is_zero() && self.generators().next().is_none()
        {
            return self.grid;
        }
        let own = self.impedance(bus, Complex::I * omega, Element::is_generator);
        Impedance::inductive(own, omega)
    }
}
