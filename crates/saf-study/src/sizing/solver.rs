//! The periodic solution of a site together with its filter, by harmonic balance.
//!
//! All but the rectifiers is linear in each order, and gives the bus voltage V for their currents.
//! Each rectifier is stepped through time on a voltage U behind an impedance Z, and U is corrected
//! until it is V + Z·I. Any Z gives the same solution, but for what lies above order 50. With the
//! one that its harmonics meet at the bus, U hardly depends on I, and few corrections are needed.

use nalgebra::DVector;
use saf_network::site::{Circuit, DiodeBridge, Element};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::anderson::Anderson;
use super::compensation::Compensation;
use super::rectifier::{Rectifier, behind};
use super::series::{Series, Term};
use super::site::Site;
use super::steady_state::SteadyState;

/// The voltages are found once a correction is below this share of them.
const TOLERANCE: f64 = 5e-5;
const MOST_ITERATIONS: usize = 120;
/// For the fundamental alone, in which the filter's reactive current follows the voltage.
const REACTIVE_ITERATIONS: usize = 30;
/// Only for the size of a correction, a rectifier has at least this reactance, per unit.
const LEAST_REACTANCE: f64 = 0.005;

struct Bridge {
    circuit: DiodeBridge,
    is_sensed: bool,
    rectifier: Rectifier,
    /// Z and U.
    behind: Impedance,
    feed: Series,
    current: Series,
}

/// Solves one site again and again, each time from the last solution.
pub struct Solver<'s> {
    site: &'s Site,
    bridges: Vec<Bridge>,
}

/// What does not change while one solution is sought.
struct Network<'s> {
    site: &'s Site,
    compensation: &'s Compensation,
    source: Series,
    grid: Series,
    removed: Series,
    /// Of what the sensor does not see, and of what it does.
    admittances: [Series; 2],
    fixed: [Series; 2],
}

impl<'s> Solver<'s> {
    pub fn new(site: &'s Site) -> Self {
        let bridge = |element: &Element| match element.circuit {
            Circuit::Bridge(circuit) => Some(Bridge {
                circuit,
                is_sensed: element.breaker.sensed,
                rectifier: Rectifier::new(circuit.phase, circuit.values),
                behind: Impedance::default(),
                feed: site.source(),
                current: Series::zero(),
            }),
            // It is part of the admittances.
            Circuit::Star(_) => None,
        };
        Self {
            site,
            bridges: site.layout.elements().filter_map(bridge).collect(),
        }
    }

    pub fn solve(&mut self, compensation: &Compensation) -> SteadyState {
        let (site, network) = (self.site, Network::new(self.site, compensation));
        for bridge in &mut self.bridges {
            bridge.behind = impedance_met(site, bridge, compensation);
            bridge.rectifier.elements = behind(bridge.circuit.values, bridge.behind);
        }
        let gains: Vec<_> = self
            .bridges
            .iter()
            .map(|it| network.correction_gains(it))
            .collect();
        let allowed = TOLERANCE * site.mains_amplitude * (self.bridges.len() as f64).sqrt();
        let (mut anderson, mut iterations) = (Anderson::default(), 0);
        loop {
            for bridge in &mut self.bridges {
                bridge.current = (bridge.rectifier).current(&bridge.feed.samples(), site.frequency);
            }
            let (voltage, sensed, load) = network.solve(&self.bridges);
            let corrections = self.bridges.iter().zip(&gains).map(|(bridge, gains)| {
                bridge.feed.map(|term, feed| {
                    let drop = bridge.behind.at(site.s(term)) * bridge.current[term];
                    gains[term] * (voltage[term] + drop - feed)
                })
            });
            let corrections = numbers(corrections);
            let is_exact = corrections.norm() <= allowed;
            iterations += 1;
            if is_exact || iterations == MOST_ITERATIONS {
                let angle = -voltage[Term::FUNDAMENTAL].arg();
                let filter = network.filter_current(&sensed, &voltage);
                return SteadyState {
                    mains: (&load + &filter).shifted(angle),
                    filter: filter.shifted(angle),
                    voltage: voltage.shifted(angle),
                    load: load.shifted(angle),
                    share: compensation.share,
                    angle,
                    is_exact,
                };
            }
            let feeds = numbers(self.bridges.iter().map(|it| it.feed.clone()));
            let next = anderson.next(feeds, corrections);
            let mut pairs = next
                .as_slice()
                .chunks(2)
                .map(|it| Complex::new(it[0], it[1]));
            for bridge in &mut self.bridges {
                bridge.feed = Series::from_fn(|_| pairs.next().unwrap_or_default());
            }
        }
    }
}

fn numbers(all: impl Iterator<Item = Series>) -> DVector<f64> {
    let phasors = all.flat_map(|series| series.terms().collect::<Vec<_>>());
    DVector::from_vec(phasors.flat_map(|(_, it)| [it.re, it.im]).collect())
}

/// The grid's, for the part of its harmonics that stays in the mains.
fn impedance_met(site: &Site, bridge: &Bridge, compensation: &Compensation) -> Impedance {
    let left = 1.0 - compensation.share * compensation.sensor_gain * f64::from(bridge.is_sensed);
    let left = match bridge.circuit.phase {
        // A third of its current is zero sequence.
        Some(_) if !compensation.neutral => (1.0 + 2.0 * left) / 3.0,
        _ => left,
    };
    site.layout.grid * (left * times_alike(site, bridge.circuit))
}

/// Bridges of one kind draw alike, so their sum is about this many times the current of one.
fn times_alike(site: &Site, bridge: DiodeBridge) -> f64 {
    let bridges = site.layout.elements().filter_map(Element::bridge);
    let alike = bridges.filter(|it| it.phase == bridge.phase);
    let conductance: f64 = alike.map(|it| it.values.dc_resistance.recip()).sum();
    conductance * bridge.values.dc_resistance
}

impl<'s> Network<'s> {
    fn new(site: &'s Site, compensation: &'s Compensation) -> Self {
        let admittance = |sensed| {
            Series::from_fn(|term| {
                site.layout.admittance(site.s(term), term.sequence, |it| {
                    it.breaker.sensed == sensed
                })
            })
        };
        let fixed = |sensed| Series::of(&site.spectrum).only(|_| sensed == site.is_spectrum_sensed);
        Self {
            site,
            compensation,
            source: site.source(),
            grid: Series::from_fn(|term| site.layout.grid.at(site.s(term))),
            // What the sensor's lag leaves would make the grid a negative resistance in the high
            // orders, against which the iteration runs away. Its effect on the voltage is small.
            removed: Compensation {
                sensor_lag: 0.0,
                ..compensation.clone()
            }
            .removed(site),
            admittances: [false, true].map(admittance),
            fixed: [false, true].map(fixed),
        }
    }

    /// What a term's current meets at the bus, with the filter at work on the linear loads.
    fn bus_impedance(&self, term: Term) -> Complex {
        self.grid[term] * self.divider(term)
    }

    fn divider(&self, term: Term) -> Complex {
        let [unsensed, sensed] = &self.admittances;
        let admittance = unsensed[term] + (1.0 - self.removed[term]) * sensed[term];
        (1.0 + self.grid[term] * admittance).inv()
    }

    /// The bus voltage, the sensed current and that of all loads, for the bridges' present currents.
    fn solve(&self, bridges: &[Bridge]) -> (Series, Series, Series) {
        let mut drawn = self.fixed.clone();
        for bridge in bridges {
            let sum = &mut drawn[usize::from(bridge.is_sensed)];
            *sum = &*sum + &bridge.current;
        }
        let voltage = self.source.map(|term, source| {
            let left = drawn[0][term] + (1.0 - self.removed[term]) * drawn[1][term];
            let alone = source * self.divider(term) - self.bus_impedance(term) * left;
            let with_reactive = |voltage: Complex, _| {
                let sensed = drawn[1][term] + self.admittances[1][term] * voltage;
                let reactive = (self.compensation).reactive_current(self.site, sensed, voltage);
                alone - self.bus_impedance(term) * reactive
            };
            match term {
                Term::FUNDAMENTAL => (0..REACTIVE_ITERATIONS).fold(alone, with_reactive),
                _ => alone,
            }
        });
        let [unsensed, sensed] =
            [0, 1].map(|k| drawn[k].map(|term, x| x + self.admittances[k][term] * voltage[term]));
        let load = &sensed + &unsensed;
        (voltage, sensed, load)
    }

    fn filter_current(&self, sensed: &Series, voltage: &Series) -> Series {
        let removed = self.compensation.removed(self.site);
        sensed.map(|term, current| match term {
            Term::FUNDAMENTAL => {
                self.compensation
                    .reactive_current(self.site, current, voltage[term])
            }
            _ => -removed[term] * current,
        })
    }

    /// A correction is cautious in the orders in which the bus differs most from the bridge's Z.
    fn correction_gains(&self, bridge: &Bridge) -> Series {
        let (site, values) = (self.site, &bridge.rectifier.elements);
        let base = values.base_impedance();
        let inductance = values
            .smoothing_inductance()
            .max(LEAST_REACTANCE * base / site.omega());
        let alike = times_alike(site, bridge.circuit);
        Series::from_fn(|term| {
            let s = site.s(term);
            let left = 1.0 - self.removed[term] * f64::from(bridge.is_sensed);
            let own = match term.order {
                1 => base,
                _ => (s * inductance + values.line_resistance).norm(),
            };
            let met = alike * (left * self.bus_impedance(term)).norm();
            let excess = (met - bridge.behind.at(s).norm()).max(0.0);
            (1.0 + 0.5 * excess / own).recip().into()
        })
    }
}
