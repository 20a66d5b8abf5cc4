//! The periodic solution of a site together with its filter, by harmonic balance.
//!
//! All but the rectifiers is linear in each order, and gives each bus's voltage V for their currents.
//! Each rectifier is stepped through time on a voltage U behind an impedance Z, and U is corrected
//! until it is V + Z·I. Any Z gives the same solution, but for what lies above the solved orders. With the
//! one that its harmonics meet at the bus, U hardly depends on I, and few corrections are needed.

use nalgebra::DVector;
use saf_network::site::topology::no_load_ratios;
use saf_network::site::{Element, Nodal};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::Sequence;

use super::anderson::Anderson;
use super::compensation::Compensation;
use super::linear_part::{Drawn, LinearPart};
use super::rectifier::behind;
use super::series::{Series, Term};
use super::site::Site;
use super::steady_state::SteadyState;
use super::stepped::Stepped;

/// The voltages are found once a correction is below this share of them.
const TOLERANCE: f64 = 5e-5;
const MOST_ITERATIONS: usize = 120;
/// Only for the size of a correction, a rectifier has at least this reactance, per unit.
const LEAST_REACTANCE: f64 = 0.005;

struct Bridge<'s> {
    element: &'s Element,
    stepped: Stepped,
    /// Its bus's voltage at no load over the filter's, which makes all corrections comparable.
    level: f64,
    /// Z and U.
    behind: Impedance,
    feed: Series,
    current: Series,
}

/// Solves one site again and again, each time from the last solution.
pub struct Solver<'s> {
    site: &'s Site,
    bridges: Vec<Bridge<'s>>,
}

impl<'s> Solver<'s> {
    pub fn new(site: &'s Site) -> Self {
        let layout = &site.layout;
        let ratios = no_load_ratios(layout.bus_count(), layout.links());
        let (mut bridges, source) = (Vec::new(), site.source());
        for element in layout.elements() {
            let (ratio, voltage) = (ratios[element.bus], source[Term::FUNDAMENTAL].norm());
            let all = Stepped::of(element, ratio.norm() * voltage);
            bridges.extend(all.into_iter().map(|stepped| Bridge {
                element,
                stepped,
                level: (ratio / ratios[layout.filter_bus]).norm(),
                behind: Impedance::default(),
                feed: Series::up_to(site.solved_orders(), |term| source[term]).turned(ratio),
                current: Series::zero(),
            }));
        }
        Self { site, bridges }
    }

    pub fn solve(&mut self, compensation: &Compensation) -> SteadyState {
        let (site, mut linear) = (self.site, LinearPart::new(self.site, compensation));
        let alike = Vec::from_iter(self.bridges.iter().map(|it| self.times_alike(it)));
        let mut gains = Vec::new();
        for (bridge, alike) in self.bridges.iter_mut().zip(alike) {
            bridge.behind = impedance_met(site, bridge.element, compensation) * alike;
            bridge.stepped.put_behind(bridge.behind);
            gains.push(correction_gains(site, &linear, bridge, alike));
        }
        let allowed = TOLERANCE * site.mains_amplitude * (self.bridges.len() as f64).sqrt();
        let (mut anderson, mut iterations) = (Anderson::default(), 0);
        loop {
            for bridge in &mut self.bridges {
                bridge.current = bridge.stepped.current(&bridge.feed, site.frequency);
            }
            let solution = linear.solve(
                self.bridges
                    .iter()
                    .map(|it| Drawn::by(it.element, it.current.clone())),
            );
            let corrections = self.bridges.iter().zip(&gains).map(|(bridge, gains)| {
                let voltage = solution.voltage(bridge.element.bus);
                bridge.feed.map(|term, feed| {
                    let drop = bridge.behind.at(site.s(term)) * bridge.current[term];
                    gains[term] * (voltage[term] + drop - feed) / bridge.level
                })
            });
            let corrections = numbers(corrections);
            let is_exact = corrections.norm() <= allowed;
            iterations += 1;
            if is_exact || iterations == MOST_ITERATIONS {
                let own = site.layout.filter_bus;
                let (voltage, load) = (solution.voltage(own), linear.load(&solution, own));
                let angle = -voltage[Term::FUNDAMENTAL].arg();
                let (filter, coupling) = linear.filter_current(&solution);
                return SteadyState {
                    mains: (&load + &filter).shifted(angle),
                    filter: filter.shifted(angle),
                    voltage: Series::from_fn(|term| voltage[term]).shifted(angle),
                    load: load.shifted(angle),
                    coupling,
                    share: compensation.share,
                    angle,
                    is_exact: is_exact && solution.is_settled,
                };
            }
            let feeds = numbers(
                self.bridges
                    .iter()
                    .map(|it| it.feed.map(|_, x| x / it.level)),
            );
            let next = anderson.next(feeds, corrections);
            let mut pairs = next
                .as_slice()
                .chunks(2)
                .map(|it| Complex::new(it[0], it[1]));
            for bridge in &mut self.bridges {
                bridge.feed = Series::up_to(site.solved_orders(), |_| {
                    pairs.next().unwrap_or_default() * bridge.level
                });
            }
        }
    }

    /// Bridges of one kind on one bus draw alike, so their sum is about this many times the current
    /// of one.
    fn times_alike(&self, bridge: &Bridge) -> f64 {
        let kind = |it: &Bridge| (it.element.bus, it.stepped.kind());
        let alike = self.bridges.iter().filter(|it| kind(it) == kind(bridge));
        let admittance: f64 = alike
            .map(|it| it.stepped.values().dc_resistance.recip())
            .sum();
        admittance * bridge.stepped.values().dc_resistance
    }
}

fn numbers(all: impl Iterator<Item = Series>) -> DVector<f64> {
    let phasors = all.flat_map(|series| series.terms().collect::<Vec<_>>());
    DVector::from_vec(phasors.flat_map(|(_, it)| [it.re, it.im]).collect())
}

/// That of the supply and the machines, for the part of a bridge's harmonics that the filter leaves.
fn impedance_met(site: &Site, element: &Element, compensation: &Compensation) -> Impedance {
    let removed = compensation.share * compensation.sensor_gain;
    let removed = match element.bridge().and_then(|it| it.phase) {
        // A third of its current is zero sequence.
        Some(_) if !compensation.neutral => removed * 2.0 / 3.0,
        _ => removed,
    };
    let at = (site.s(Term::FUNDAMENTAL), Sequence::Positive);
    let nodal = Nodal::new(
        &site.layout,
        at,
        |it| it.machine().is_some(),
        removed.into(),
    );
    let left = 1.0 - removed * f64::from(is_seen_directly(site, element));
    Impedance::inductive(nodal.impedance(element.bus) * left, site.omega())
}

/// Further downstream, the sensor sees it through a branch.
fn is_seen_directly(site: &Site, element: &Element) -> bool {
    element.breaker.sensed && element.bus == site.layout.filter_bus
}

/// A correction is cautious in the orders in which the bus differs most from the bridge's Z.
fn correction_gains(site: &Site, linear: &LinearPart, bridge: &Bridge, alike: f64) -> Series {
    let values = behind(bridge.stepped.values(), bridge.behind);
    let base = values.base_impedance();
    let inductance = values
        .smoothing_inductance()
        .max(LEAST_REACTANCE * base / site.omega());
    Series::up_to(site.solved_orders(), |term| {
        let s = site.s(term);
        let left = 1.0 - linear.removed[term] * f64::from(is_seen_directly(site, bridge.element));
        let own = match term.order {
            1 => base,
            _ => (s * inductance + values.line_resistance).norm(),
        };
        let met = alike * (left * linear.impedance(bridge.element.bus, term)).norm();
        let excess = (met - bridge.behind.at(s).norm()).max(0.0);
        (1.0 + 0.5 * excess / own).recip().into()
    })
}
