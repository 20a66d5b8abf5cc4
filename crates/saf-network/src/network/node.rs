//! One of several buses, with every kind of part.

use saf_signal::space_vector::{Complex, Phases, to_phases};

use super::bus::Bus;
use super::follower::{Follower, Instant};
use super::frame::Phasor;
use super::norton::{Admittance, Vector, minus, plus};
use super::part::{Drawn, Part, take_states};
use super::radau::Stages;
use crate::components::{CurrentSource, Rotor, Shifted, ThyristorBridge};
use crate::site::{Circuit, Element};
use crate::source::Waveform;

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub plain: Bus,
    pub drives: Vec<Shifted>,
    pub rotors: Vec<Rotor>,
    pub thyristors: Vec<ThyristorBridge>,
    pub sources: Vec<CurrentSource>,
    pub readings: Readings,
    /// Whether there is more than `plain`.
    has_followers: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Readings {
    pub fundamental: Phasor,
    /// The integral of the voltage since the meter was last started.
    pub voltage_area: Phases,
    /// What feeds the bus from the side of its supply.
    pub current: Phases,
    /// In the trial step: that current, and what a filter's sensor sees.
    pub(super) fed: Vector,
    pub(super) sensed: Vector,
}

impl Readings {
    #[inline(always)]
    pub(super) fn add(&mut self, drawn: &Drawn) {
        (self.fed, self.sensed) = (plus(self.fed, drawn.all), plus(self.sensed, drawn.sensed));
    }
}

impl Node {
    /// `waveform` gives the next source's.
    pub fn add(&mut self, element: Element, waveform: impl FnOnce() -> Waveform) {
        let breaker = element.breaker;
        self.has_followers |= element.follows_its_bus();
        match element.circuit {
            Circuit::Bridge(bridge) if !bridge.is_plain() => {
                (self.drives).extend(bridge.shares().map(|it| Shifted::new(it, breaker)));
            }
            Circuit::Bridge(_) | Circuit::Star(_) => self.plain.add(element),
            Circuit::Machine(machine) => self.rotors.push(Rotor::new(machine, breaker)),
            Circuit::Thyristors(it) => self.thyristors.push(ThyristorBridge::new(it, breaker)),
            Circuit::Source(scale) => {
                (self.sources).push(CurrentSource::new(waveform(), scale, breaker));
            }
        }
    }

    /// Takes new values for the same elements, without allocating. Each comes with its place among
    /// the site's sources, whose `waveform` that gives. Returns false if they are not the same.
    pub fn retune(
        &mut self,
        elements: impl Iterator<Item = (Element, usize)> + Clone,
        waveform: impl Fn(usize) -> Waveform,
    ) -> bool {
        let voltage = to_phases(self.readings.fundamental.value);
        let (mut drives, mut rotors) = (self.drives.iter_mut(), self.rotors.iter_mut());
        let (mut thyristors, mut sources) = (self.thyristors.iter_mut(), self.sources.iter_mut());
        let retune = |(
            Element {
                circuit, breaker, ..
            },
            place,
        ): (Element, usize)| {
            match circuit {
                Circuit::Bridge(bridge) if !bridge.is_plain() => {
                    for (share, _) in bridge.shares() {
                        drives.next()?.retune(share, breaker, voltage);
                    }
                }
                Circuit::Bridge(_) | Circuit::Star(_) => {}
                Circuit::Machine(machine) => rotors.next()?.retune(machine, breaker),
                Circuit::Thyristors(values) => thyristors.next()?.retune(values, breaker),
                Circuit::Source(scale) => sources.next()?.retune(waveform(place), scale, breaker),
            }
            Some(())
        };
        let have_places = elements.clone().try_for_each(retune).is_some();
        let left = drives.len() + rotors.len() + thyristors.len() + sources.len();
        let plain = elements.map(|it| it.0).filter(|it| !it.follows_its_bus());
        have_places && left == 0 && self.plain.retune(plain, voltage)
    }

    pub(super) fn take_state(&mut self, other: &Self) {
        self.plain.take_state(&other.plain);
        take_states(&mut self.drives, &other.drives, Shifted::take_state);
        take_states(&mut self.rotors, &other.rotors, Rotor::take_state);
        take_states(
            &mut self.thyristors,
            &other.thyristors,
            ThyristorBridge::take_state,
        );
        take_states(&mut self.sources, &other.sources, CurrentSource::take_state);
        self.readings = other.readings;
    }

    /// See [`Network::with_all_closed`](super::Network::with_all_closed).
    pub(super) fn close_all(&mut self) {
        self.plain.close_all();
        self.drives.iter_mut().for_each(|it| it.bridge.short());
        self.rotors.iter_mut().for_each(Rotor::stall);
        self.thyristors.iter_mut().for_each(ThyristorBridge::short);
        self.sources.clear();
    }

    pub(super) fn has_generator(&self, counts: impl Fn(&Rotor) -> bool) -> bool {
        (self.rotors.iter()).any(|it| it.machine.is_generator() && counts(it))
    }

    /// See [`Part::admittance_at`].
    pub(super) fn admittance_at(&mut self, s: Complex, is_new: bool) -> Admittance {
        let mut all = Admittance::default();
        self.visit(
            #[inline(always)]
            |part| all = all.beside(&part.admittance_at(s, is_new)),
        );
        all
    }

    /// Begins a trial step. Returns false if a part has changed since it was prepared.
    #[inline(always)]
    pub(super) fn add_free_currents(&mut self, instant: &Instant, sum: &mut Vector) -> bool {
        let mut is_prepared = true;
        self.visit_followers(|it| it.set_instant(instant));
        self.visit(
            #[inline(always)]
            |part| is_prepared = is_prepared && part.add_free_currents(sum),
        );
        is_prepared
    }

    /// Takes its voltage in the trial step, and returns the least margin of any switch.
    #[inline(always)]
    pub(super) fn respond(&mut self, voltage: &Vector, is_on_mains: bool) -> Stages {
        let mut drawn = Drawn::NOTHING;
        self.visit(
            #[inline(always)]
            |part| _ = drawn.add(part, voltage),
        );
        // Off the mains, a generator is the supply and no part of the load.
        if !is_on_mains {
            for generator in (self.rotors.iter_mut()).filter(|it| it.machine.is_generator()) {
                drawn.all = minus(drawn.all, generator.respond(voltage));
            }
        }
        (self.readings.fed, self.readings.sensed) = (drawn.all, drawn.sensed);
        drawn.least_margin
    }

    #[inline(always)]
    pub(super) fn visit_followers(&mut self, mut visit: impl FnMut(&mut dyn Follower)) {
        if !self.has_followers {
            return;
        }
        for drive in &mut self.drives {
            visit(drive);
        }
        for rotor in &mut self.rotors {
            visit(rotor);
        }
        for bridge in &mut self.thyristors {
            visit(bridge);
        }
        for source in &mut self.sources {
            visit(source);
        }
    }

    #[inline(always)]
    pub(super) fn visit(&mut self, mut visit: impl FnMut(&mut dyn Part)) {
        self.plain.visit(
            #[inline(always)]
            |it| visit(it),
        );
        self.visit_followers(
            #[inline(always)]
            |it| visit(it),
        );
    }
}
