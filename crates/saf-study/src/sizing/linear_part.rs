//! All of a site but its rectifiers, with the filter at work: from their currents to the voltages.
//!
//! Each order is linear. In the fundamental, the machines, the loads that are given by a spectrum and
//! the filter's reactive current follow their bus's voltage, and are iterated as in the time steps.

use saf_network::site::topology::no_load_ratios;
use saf_network::site::{Circuit, Element, Fundamental, Machine, Nodal, Phasors};
use saf_signal::space_vector::Complex;

use super::compensation::Compensation;
use super::series::{Series, Term};
use super::site::Site;
use super::steady_state::{Levels, Point, SteadyState};

const MOST_ITERATIONS: usize = 2000;
/// The fundamental is found once no bus's voltage changes by more than this share.
const TOLERANCE: f64 = 1e-10;

/// A current that is drawn beside those of the admittances.
#[derive(Clone)]
pub struct Drawn {
    pub bus: usize,
    pub is_sensed: bool,
    /// False for a generator that stands in for the mains.
    pub is_load: bool,
    pub current: Series,
}

impl Drawn {
    pub fn of_load(bus: usize, is_sensed: bool, current: Series) -> Self {
        Self {
            bus,
            is_sensed,
            is_load: true,
            current,
        }
    }

    fn by(element: &Element, current: Series) -> Self {
        Self::of_load(element.bus, element.breaker.sensed, current)
    }
}

pub struct LinearPart<'s> {
    site: &'s Site,
    compensation: &'s Compensation,
    source: Series,
    pub removed: Series,
    /// For each term.
    nodals: Vec<Nodal>,
    /// Each with its element, and its spectrum or its EMF.
    sources: Vec<(&'s Element, Series)>,
    machines: Vec<(&'s Element, Machine, Option<Complex>)>,
    no_load: Vec<Complex>,
    /// As last found: each bus's fundamental, and the filter's.
    fundamentals: Phasors,
    reactive: Complex,
}

pub struct Solution {
    /// For each term.
    voltages: Vec<Phasors>,
    drawn: Vec<Drawn>,
    is_settled: bool,
}

impl Solution {
    pub fn voltage(&self, bus: usize) -> Series {
        Series::up_to(self.voltages.len() / 3, |term| {
            self.voltages[term.place()][bus]
        })
    }

    fn sum(&self, term: Term, counts: impl Fn(&&Drawn) -> bool) -> Complex {
        self.drawn
            .iter()
            .filter(counts)
            .map(|it| it.current[term])
            .sum()
    }
}

impl<'s> LinearPart<'s> {
    pub fn new(site: &'s Site, compensation: &'s Compensation) -> Self {
        let layout = &site.layout;
        // What the sensor's lag leaves would make the grid a negative resistance in the high
        // orders, against which the iteration runs away. Its effect on the voltage is small.
        let removed = Compensation {
            sensor_lag: 0.0,
            ..compensation.clone()
        }
        .removed(site);
        let nodal = |term: Term| {
            Nodal::new(
                layout,
                (site.s(term), term.sequence),
                |_| true,
                removed[term],
            )
        };
        let (mut sources, mut machines) = (Vec::new(), Vec::new());
        for member in layout.connected() {
            match member.element.circuit {
                Circuit::Source(scale) => {
                    sources.push((
                        &member.element,
                        Series::of_tones(&member.spectrum).map(|_, it| it * scale),
                    ));
                }
                Circuit::Machine(machine) => machines.push((&member.element, machine, None)),
                // The first two are stepped through time, and a star is part of the admittances.
                Circuit::Bridge(_) | Circuit::Thyristors(_) | Circuit::Star(_) => {}
            }
        }
        let (source, no_load) = (
            site.source(),
            no_load_ratios(layout.bus_count(), layout.links()),
        );
        Self {
            site,
            compensation,
            nodals: Term::up_to(site.solved_orders()).map(nodal).collect(),
            removed,
            sources,
            machines,
            fundamentals: Phasors::from_vec(no_load.clone()) * source[Term::FUNDAMENTAL],
            reactive: Complex::ZERO,
            source,
            no_load,
        }
    }

    /// What a term's current meets at a bus, with the filter at work on the linear loads.
    pub fn impedance(&self, bus: usize, term: Term) -> Complex {
        self.nodals[term.place()].impedance(bus)
    }

    pub fn solve(&mut self, of_rectifiers: impl Iterator<Item = Drawn>) -> Solution {
        let site = self.site;
        let fixed = Drawn::of_load(
            site.layout.filter_bus,
            site.is_spectrum_sensed,
            Series::of(&site.spectrum),
        );
        let mut drawn = Vec::from_iter(of_rectifiers.chain([fixed]));
        let (count, mut is_settled) = (drawn.len(), false);
        for _ in 0..MOST_ITERATIONS {
            drawn.truncate(count);
            self.add_followers(&mut drawn);
            let next = self.voltages(Term::FUNDAMENTAL, &drawn);
            let mut changes = next.iter().zip(&self.fundamentals);
            let has_moved = changes.any(|(new, old)| (new - old).norm() > TOLERANCE * new.norm());
            self.fundamentals = next;
            let own = site.layout.filter_bus;
            let sensed = drawn.iter().filter(|it| it.bus == own && it.is_sensed);
            let sensed = self.nodals[0].sensed(own, &self.fundamentals)
                + sensed
                    .map(|it| it.current[Term::FUNDAMENTAL])
                    .sum::<Complex>();
            let before = self.reactive;
            self.reactive =
                (self.compensation).reactive_current(site, sensed, self.fundamentals[own]);
            is_settled = !has_moved && (self.reactive - before).norm() <= TOLERANCE * sensed.norm();
            if is_settled {
                break;
            }
        }
        Solution {
            voltages: Term::up_to(site.solved_orders())
                .map(|term| self.voltages(term, &drawn))
                .collect(),
            drawn,
            is_settled,
        }
    }

    /// Those that follow the fundamentals as they were last found.
    fn add_followers(&mut self, drawn: &mut Vec<Drawn>) {
        let (site, on_mains) = (self.site, self.site.layout.supply().on_mains);
        for (element, spectrum) in &self.sources {
            drawn.push(Drawn::by(
                element,
                spectrum.shifted(self.fundamentals[element.bus].arg()),
            ));
        }
        for (element, machine, emf) in &mut self.machines {
            let bus = Fundamental {
                voltage: self.fundamentals[element.bus],
                in_step: Complex::cis(self.no_load[element.bus].arg()),
                omega: site.omega(),
            };
            let current = -*emf.insert(machine.emf(*emf, &bus))
                / machine.impedance.at(site.s(Term::FUNDAMENTAL));
            drawn.push(Drawn {
                is_load: !machine.is_generator() || on_mains.has(element.bus),
                ..Drawn::by(
                    element,
                    Series::from_fn(|it| current * f64::from(it == Term::FUNDAMENTAL)),
                )
            });
        }
    }

    fn voltages(&self, term: Term, drawn: &[Drawn]) -> Phasors {
        let (own, mut sums) = (
            self.site.layout.filter_bus,
            Phasors::zeros(self.no_load.len()),
        );
        for it in drawn {
            sums[it.bus] += it.current[term]
                * (1.0 - self.removed[term] * f64::from(it.is_sensed && it.bus == own));
        }
        sums[own] += self.reactive * f64::from(term == Term::FUNDAMENTAL);
        self.nodals[term.place()].voltages(self.source[term], sums)
    }

    /// What a bus passes on, beside a filter.
    fn load(&self, solution: &Solution, bus: usize) -> Series {
        Series::from_fn(|term| {
            let linear = self.nodals[term.place()].passed_on(bus, &solution.voltages[term.place()]);
            linear + solution.sum(term, |it| it.bus == bus && it.is_load)
        })
    }

    /// `is_balanced` says whether the rectifiers' currents are those that they draw at these voltages.
    pub fn steady_state(&self, solution: &Solution, is_balanced: bool) -> SteadyState {
        let (site, layout) = (self.site, &self.site.layout);
        let (own, pcc, real) = (
            layout.filter_bus,
            layout.judged_bus(),
            self.compensation.removed(site),
        );
        let sensed = self.sensed(solution);
        // To first order, the voltages with the sensor's lag.
        let lagging = Solution {
            voltages: self
                .change(&sensed.map(|term, it| (self.removed[term] - real[term]) * it))
                .into_iter()
                .zip(&solution.voltages)
                .map(|(change, it)| change + it)
                .collect(),
            drawn: solution.drawn.clone(),
            ..*solution
        };
        let filter = self.sensed(&lagging).map(|term, current| match term {
            Term::FUNDAMENTAL => self.reactive,
            _ => -real[term] * current,
        });
        let at = |solution: &Solution, filter: &Series, bus: usize| {
            let filter = filter.only(|_| bus == own);
            [&self.load(solution, bus) + &filter, solution.voltage(bus)]
        };
        let point = |bus| {
            let [current, voltage] = at(&lagging, &filter, bus).map(|it| it.spectrum());
            Point { current, voltage }
        };
        let whole = sensed.map(|term, it| -self.compensation.sensor(site, term) * it);
        let change = Solution {
            voltages: self.change(&whole),
            drawn: Vec::new(),
            ..*solution
        };
        let of_filter = self
            .sensed(&change)
            .map(|term, it| whole[term] - real[term] * it);
        let voltage = lagging.voltage(own);
        let angle = -voltage[Term::FUNDAMENTAL].arg();
        SteadyState {
            voltage: voltage.shifted(angle),
            load: self.load(&lagging, own).shifted(angle),
            sensed: sensed.shifted(angle),
            filter: filter.shifted(angle),
            levels: Levels {
                pcc: point(pcc),
                local: point(own),
                banks: site.bank_percents(|bus| lagging.voltage(bus)),
            },
            per_share: at(&change, &of_filter, pcc),
            angle,
            is_exact: is_balanced && solution.is_settled,
        }
    }

    fn sensed(&self, solution: &Solution) -> Series {
        let own = self.site.layout.filter_bus;
        Series::from_fn(|term| {
            let linear = self.nodals[term.place()].sensed(own, &solution.voltages[term.place()]);
            linear + solution.sum(term, |it| it.bus == own && it.is_sensed)
        })
    }

    /// Of all voltages up to order 50, if the filter draws this much more.
    fn change(&self, drawn: &Series) -> Vec<Phasors> {
        let own = self.site.layout.filter_bus;
        Vec::from_iter(
            Term::all().map(|term| self.nodals[term.place()].response(own) * -drawn[term]),
        )
    }
}
