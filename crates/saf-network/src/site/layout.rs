//! The grid's impedance, and all that hangs on the bus behind it.

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::element::{Circuit, Element};
use super::nameplate::Nameplate;

/// The most elements in a site, and the most banks among them.
pub const MOST_ELEMENTS: usize = 100;
pub const MOST_BANKS: usize = 12;

#[derive(Clone, Default)]
pub struct Layout {
    /// Zero on stiff mains.
    pub grid: Impedance,
    pub members: Vec<Member>,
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
}

impl Member {
    pub fn new(name: &str, element: Element) -> Self {
        Self {
            name: name.into(),
            table: element.kind.name,
            number: 1,
            nameplate: Nameplate::default(),
            element,
        }
    }
}

impl Layout {
    pub fn connected(&self) -> impl Iterator<Item = &Member> {
        self.members
            .iter()
            .filter(|it| it.element.breaker.connected)
    }

    /// Those that are connected.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.connected().map(|member| &member.element)
    }

    /// Connected or not, each with the impedance of a phase.
    pub fn banks(&self) -> impl Iterator<Item = (&Member, Impedance)> {
        (self.members.iter()).filter_map(|member| Some((member, member.element.bank()?)))
    }

    /// Of the linear elements that `count`, at the complex frequency `s`.
    pub fn admittance(
        &self,
        s: Complex,
        sequence: Sequence,
        count: impl Fn(&Element) -> bool,
    ) -> Complex {
        let own = |element: &Element| match element.circuit {
            Circuit::Star(star) => star.admittance(s, sequence),
            // It counts as a source of current.
            Circuit::Bridge(_) => Complex::ZERO,
        };
        self.elements().filter(|it| count(it)).map(own).sum()
    }

    /// The same site with each impedance so many times as large.
    pub fn scale(&mut self, times: f64) {
        self.grid = self.grid * times;
        for member in &mut self.members {
            match &mut member.element.circuit {
                Circuit::Star(star) => star.impedance = star.impedance * times,
                Circuit::Bridge(bridge) => bridge.values = bridge.values.scaled(times),
            }
        }
    }
}
