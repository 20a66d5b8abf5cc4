//! The periodic solution of a site together with its filter, by harmonic balance.
//!
//! All but the rectifiers is linear in each order, and gives each bus's voltage V for their currents.
//! Those of a bus are stepped through time on a voltage U behind an impedance Z, and U is corrected
//! until it is V + Z·I. Any Z gives the same solution, but for what lies above the solved orders.

use nalgebra::DVector;
use saf_network::site::topology::no_load_ratios;
use saf_signal::space_vector::Complex;

use super::anderson::Anderson;
use super::bridges::Bridges;
use super::compensation::Compensation;
use super::linear_part::{Drawn, LinearPart};
use super::series::Series;
use super::site::Site;
use super::steady_state::SteadyState;

/// The voltages are found once a correction is below this share of them.
const TOLERANCE: f64 = 5e-5;
/// Once so many iterations have not halved the correction, the acceleration forgets them. After a few such
/// stalls, the iteration gives up.
const PATIENCE: usize = 40;
const MOST_STALLS: usize = 3;

struct Port {
    bridges: Bridges,
    /// Its bus's voltage at no load over the filter's, which makes all corrections comparable.
    level: f64,
    /// U and I.
    feed: Series,
    current: Series,
}

/// Solves one site again and again, each time from the last solution.
pub struct Solver<'s> {
    site: &'s Site,
    ports: Vec<Port>,
}

impl<'s> Solver<'s> {
    pub fn new(site: &'s Site) -> Self {
        Self {
            site,
            ports: Vec::new(),
        }
    }

    /// Keeps the ports that still serve.
    fn arrange(&mut self, compensation: &Compensation) {
        let (site, groups) = (self.site, Bridges::of(self.site, compensation));
        let mut pairs = self.ports.iter().zip(&groups);
        if self.ports.len() == groups.len() && pairs.all(|(old, new)| old.bridges.can_replace(new))
        {
            return;
        }
        let (source, ratios) = (
            site.source(),
            no_load_ratios(site.layout.bus_count(), site.layout.links()),
        );
        let port = |bridges: Bridges| {
            let feed = Series::up_to(site.solved_orders(), |term| {
                source[term] / bridges.loading(site, term)
            });
            Port {
                level: (ratios[bridges.bus] / ratios[site.layout.filter_bus]).norm(),
                feed: feed.turned(ratios[bridges.bus]),
                current: Series::zero(),
                bridges,
            }
        };
        self.ports = groups.into_iter().map(port).collect();
    }

    pub fn solve(&mut self, compensation: &Compensation) -> SteadyState {
        self.arrange(compensation);
        let (site, mut linear) = (self.site, LinearPart::new(self.site, compensation));
        let gains = Vec::from_iter(
            self.ports
                .iter()
                .map(|it| correction_gains(site, &linear, &it.bridges)),
        );
        let allowed = TOLERANCE * site.mains_amplitude * (self.ports.len() as f64).sqrt();
        let (mut anderson, mut iterations) = (Anderson::default(), 0);
        let (mut to_halve, mut last, mut stalls) = (f64::INFINITY, PATIENCE, 0);
        loop {
            for port in &mut self.ports {
                port.current = port.bridges.current(site, &port.feed);
            }
            let drawn = |it: &Port| {
                Drawn::of_load(it.bridges.bus, it.bridges.is_sensed, it.current.clone())
            };
            let solution = linear.solve(self.ports.iter().map(drawn));
            let corrections = self.ports.iter().zip(&gains).map(|(port, gains)| {
                let voltage = solution.voltage(port.bridges.bus);
                port.feed.map(|term, feed| {
                    let drop = port.bridges.behind(site, term) * port.current[term];
                    gains[term] * (voltage[term] + drop - feed) / port.level
                })
            });
            let corrections = numbers(corrections);
            let is_exact = corrections.norm() <= allowed;
            iterations += 1;
            if corrections.norm() < 0.5 * to_halve {
                (to_halve, last) = (corrections.norm(), iterations + PATIENCE);
            } else if iterations == last {
                (anderson, last, stalls) = (Anderson::default(), last + PATIENCE, stalls + 1);
            }
            if is_exact || stalls == MOST_STALLS {
                return linear.steady_state(&solution, is_exact);
            }
            let feeds = numbers(self.ports.iter().map(|it| it.feed.map(|_, x| x / it.level)));
            let next = anderson.next(feeds, corrections);
            let mut pairs = next
                .as_slice()
                .chunks(2)
                .map(|it| Complex::new(it[0], it[1]));
            for port in &mut self.ports {
                port.feed = Series::up_to(site.solved_orders(), |_| {
                    pairs.next().unwrap_or_default() * port.level
                });
            }
        }
    }
}

fn numbers(all: impl Iterator<Item = Series>) -> DVector<f64> {
    let phasors = all.flat_map(|series| series.terms().collect::<Vec<_>>());
    DVector::from_vec(phasors.flat_map(|(_, it)| [it.re, it.im]).collect())
}

/// The bridges conduct about half the time. While they do, an error in U shows by the ratio of the loop's
/// impedance at the bus to that behind Z.
fn correction_gains(site: &Site, linear: &LinearPart, bridges: &Bridges) -> Series {
    let is_seen = bridges.is_sensed && bridges.bus == site.layout.filter_bus;
    Series::up_to(site.solved_orders(), |term| {
        let left = 1.0 - linear.removed[term] * f64::from(is_seen);
        let (met, behind) = (
            (left * linear.impedance(bridges.bus, term)).norm(),
            bridges.behind(site, term).norm(),
        );
        let own = bridges.impedance(site, term);
        ((own + behind) / (own + (met + behind) / 2.0)).into()
    })
}
