//! The grid's impedance, the buses behind it, and all that hangs on them.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{Sequence, Tone};

use super::element::Element;
use super::equivalent::Equivalent;
use super::link::Link;
use super::nameplate::Nameplate;
use super::topology::{self, Buses, Supply};

/// The most elements in a site, and the most banks among them.
pub const MOST_ELEMENTS: usize = 100;
pub const MOST_BANKS: usize = 12;

#[derive(Clone, Default)]
pub struct Layout {
    /// These two lie in series between the source and bus 0. They are zero on stiff mains.
    pub grid: Impedance,
    pub equivalent: Equivalent,
    pub are_mains_open: bool,
    /// Numbered outwards from the mains. With none listed, there is one.
    pub buses: Vec<Busbar>,
    pub branches: Vec<Branch>,
    pub members: Vec<Member>,
    pub filter_bus: usize,
    /// The point of common coupling.
    pub pcc: usize,
}

#[derive(Clone, Default)]
pub struct Busbar {
    pub name: String,
    /// Nominal, in V rms between the lines.
    pub voltage: f64,
}

/// A link as its user knows it.
#[derive(Clone)]
pub struct Branch {
    pub name: String,
    /// The list of tables that it is in, and its place there from 1.
    pub table: &'static str,
    pub number: usize,
    pub nameplate: Nameplate,
    pub link: Link,
}

/// An element as its user knows it.
#[derive(Clone)]
pub struct Member {
    /// As given, or such as "drive 2".
    pub name: String,
    /// The list of tables that it is in, and its place there from 1.
    pub table: &'static str,
    pub number: usize,
    pub nameplate: Nameplate,
    pub element: Element,
    /// Of a source, in A peak.
    pub spectrum: Vec<Tone>,
}

impl Member {
    pub fn new(name: &str, element: Element) -> Self {
        Self {
            name: name.into(),
            table: element.kind.name,
            number: 1,
            nameplate: Nameplate::default(),
            element,
            spectrum: Vec::new(),
        }
    }
}

impl Layout {
    pub fn bus_count(&self) -> usize {
        self.buses.len().max(1)
    }

    /// A bus's nominal voltage over that of the mains.
    pub fn voltage_ratio(&self, bus: usize) -> f64 {
        match bus {
            0 => 1.0,
            _ => self.buses[bus].voltage / self.buses[0].voltage,
        }
    }

    /// Connected or not.
    pub fn links(&self) -> impl Iterator<Item = Link> + Clone {
        self.branches.iter().map(|it| it.link)
    }

    /// Connected or not.
    pub fn generators(&self) -> impl Iterator<Item = &Member> + Clone {
        self.members.iter().filter(|it| it.element.is_generator())
    }

    pub fn supply(&self) -> Supply {
        let running = self.generators().filter(|it| it.element.breaker.connected);
        let generators = running.map(|it| it.element.bus).collect();
        Supply::new(!self.are_mains_open, generators, self.links())
    }

    pub fn earthed(&self) -> Buses {
        let generators = self.generators().map(|it| it.element.bus);
        topology::earthed(generators.collect(), self.links())
    }

    /// Where the filter's part of the site is fed: at the mains, or else at a generator.
    pub fn supply_bus(&self) -> usize {
        let closed = self.links().filter(|it| it.breaker.connected);
        let island = Buses::from_iter([self.filter_bus]).spread(closed);
        let running = self.elements().filter(|it| it.is_generator());
        let generator = running.map(|it| it.bus).find(|&bus| island.has(bus));
        let is_on_mains = self.supply().on_mains.has(self.filter_bus);
        generator.filter(|_| !is_on_mains).unwrap_or(0)
    }

    /// Where limits are judged. On a generator, a coupling point that carries nothing gives way to
    /// the generator's bus.
    pub fn judged_bus(&self) -> usize {
        let (supply, fed_at) = (self.supply(), self.supply_bus());
        let has_load = self.elements().any(|it| it.bus == self.pcc);
        let is_outgoing = |link: Link| {
            let end = link.end_at(self.pcc).filter(|_| link.breaker.connected);
            end.is_some_and(|end| supply.is_outgoing(&link, end))
        };
        let is_idle = !supply.live.has(self.pcc) || !(has_load || self.links().any(is_outgoing));
        match is_idle && fed_at != 0 {
            true => fed_at,
            false => self.pcc,
        }
    }

    pub fn has_grid_impedance(&self) -> bool {
        !self.grid.is_zero() || !self.equivalent.is_zero()
    }

    /// Whether nothing lies between the source and the filter.
    pub fn is_stiff(&self) -> bool {
        !self.has_grid_impedance() && self.filter_bus == 0 && !self.are_mains_open
    }

    /// Whether it is more than one bus of diode bridges and stars behind an R and an L.
    pub fn is_network(&self) -> bool {
        self.bus_count() > 1
            || !self.equivalent.is_zero()
            || self.members.iter().any(|it| it.element.follows_its_bus())
    }

    /// The buses whose zero sequence reaches the mains.
    pub fn on_neutral_of_mains(&self) -> Buses {
        let passing = self
            .links()
            .filter(|it| !it.weights(Sequence::Zero).contains(&Complex::ZERO));
        Buses::from_iter([0]).spread(passing)
    }

    /// Those that are connected to a live bus.
    pub fn connected(&self) -> impl Iterator<Item = &Member> {
        let live = self.supply().live;
        let members = self.members.iter();
        members.filter(move |it| it.element.breaker.connected && live.has(it.element.bus))
    }

    /// Those that are connected.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.connected().map(|member| &member.element)
    }

    /// Connected or not, each with the impedance of a phase.
    pub fn banks(&self) -> impl Iterator<Item = (&Member, Impedance)> {
        (self.members.iter()).filter_map(|member| Some((member, member.element.bank()?)))
    }

    /// The same site with each impedance so many times as large.
    pub fn scale(&mut self, times: f64) {
        self.grid = self.grid * times;
        self.equivalent.scale(times);
        self.branches.iter_mut().for_each(|it| it.link.scale(times));
        (self.members.iter_mut()).for_each(|it| it.element.scale(times));
    }
}
