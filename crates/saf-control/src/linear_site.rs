//! The filter on a site's linear network, as the sampled loop sees it. Units in parallel move as one.

use nalgebra::{ComplexField, DMatrix, DVector};
use saf_signal::impedance::Impedance;
use saf_signal::space_vector::Complex;

use super::exponential::exponential;
use super::learning::Network;
use super::measurement::Measurement;
use super::settings::CurrentSettings;
use super::sharing::Sharing;
use super::stability::{Feedback, LinearPlant};

/// A branch with no inductor gets this share of the filter's, so that its current is a state.
const STRAY: f64 = 1e-4;
/// In Ω, so that stiff mains on another bus have an admittance.
const LEAST_RESISTANCE: f64 = 1e-9;
/// The currents at a bus add up to zero. Any other sum dies away at this rate per tick.
const KIRCHHOFF: f64 = 10.0;

// Places in the state. The branches' currents and capacitor voltages follow, and then the first and
// second integral of each measured signal.
const BRIDGE_VOLTAGE: usize = 0;
const FIRST_BRANCH: usize = 1;
const SIGNALS: usize = 3;

#[derive(Clone)]
pub struct LinearSite {
    /// The filter is on bus 0. On stiff mains there are none.
    pub branches: Vec<LinearBranch>,
    pub units: f64,
}

/// A load, a supply or a line, referred to the filter's voltage.
#[derive(Clone, Copy)]
pub struct LinearBranch {
    pub impedance: Impedance,
    /// Its current flows from this bus to the other, or else to the neutral.
    pub from: usize,
    pub to: Option<usize>,
    pub is_sensed: bool,
}

impl LinearBranch {
    /// Each bus that it is on, with the share of its current that it draws there.
    fn ends(&self) -> impl Iterator<Item = (usize, f64)> + use<> {
        [(self.from, 1.0)]
            .into_iter()
            .chain(self.to.map(|it| (it, -1.0)))
    }
}

impl LinearSite {
    pub fn stiff() -> Self {
        Self {
            branches: Vec::new(),
            units: 1.0,
        }
    }

    pub fn is_stiff(&self) -> bool {
        self.branches.is_empty()
    }

    /// The nodal matrix for each branch's `admittance`. A bus with no branch is held at zero.
    fn nodal<T: ComplexField + Copy>(
        branches: impl Iterator<Item = (LinearBranch, T)> + Clone,
    ) -> DMatrix<T> {
        let buses = || branches.clone().flat_map(|it| it.0.ends()).map(|it| it.0);
        let size = 1 + buses().max().unwrap_or(0);
        let mut matrix = DMatrix::identity(size, size);
        buses().for_each(|bus| matrix[(bus, bus)] = T::zero());
        for (branch, admittance) in branches {
            for (row, sign) in branch.ends() {
                for (column, other_sign) in branch.ends() {
                    matrix[(row, column)] += admittance * nalgebra::convert(sign * other_sign);
                }
            }
        }
        matrix
    }

    /// Upstream and downstream of the sensor, at `s` in rad/s.
    pub fn at(&self, s: Complex) -> Network {
        let branches = self
            .branches
            .iter()
            .map(|it| (*it, (it.impedance.at(s) + LEAST_RESISTANCE).inv()));
        let matrix = Self::nodal(branches.clone());
        // Of 1 A into the filter's bus.
        let injected = DVector::from_fn(matrix.nrows(), |bus, _| f64::from(bus == 0).into());
        let (false, Some(voltages)) = (self.is_stiff(), matrix.lu().solve(&injected)) else {
            return Network::default();
        };
        let current = |(it, admittance): (LinearBranch, Complex)| {
            admittance
                * it.ends()
                    .map(|(bus, sign)| voltages[bus] * sign)
                    .sum::<Complex>()
        };
        let sensed: Complex = branches.filter(|it| it.0.is_sensed).map(current).sum();
        Network {
            impedance: voltages[0] / (1.0 - sensed),
            admittance: sensed / voltages[0],
        }
    }

    /// Of one unit.
    pub fn sharing(&self, settings: &CurrentSettings) -> Sharing {
        Sharing {
            share: settings.sharing.share / self.units,
            circulating: (self.units > 1.0).then_some(Complex::ZERO),
            ..settings.sharing
        }
    }

    /// What a unit takes for its mains current, if each draws `own` and the sensed loads `load`.
    pub fn sensed(&self, settings: &CurrentSettings, own: Complex, load: Complex) -> Complex {
        let sharing = self.sharing(settings);
        let seen = if sharing.is_on_mains_side {
            self.units
        } else {
            1.0
        };
        let mut measured = Measurement {
            mains_current: load + own * seen,
            filter_current: own,
            ..Measurement::default()
        };
        sharing.take_own_part(&mut measured);
        measured.mains_current
    }

    /// With the loop's delays, exact at the ticks. The real filter has `inductance` times the tuned
    /// inductors, and its bridge gives `gain` times the voltage that is asked for.
    pub fn sampled(&self, settings: &CurrentSettings, inductance: f64, gain: f64) -> SampledSite {
        let mut circuit = Circuit::new(self, settings, inductance);
        let signals = circuit.connect(self, settings);
        let size = circuit.rates.nrows() - 2 * SIGNALS;
        let mut rates = circuit.rates / settings.ratings.sample_rate;
        for (signal, row) in signals.iter().enumerate() {
            rates.set_row(size + signal, &row.transpose());
            rates[(size + SIGNALS + signal, size + signal)] = 1.0;
        }
        SampledSite {
            transition: exponential(&rates),
            states: vec![Complex::ZERO; size + 2 * SIGNALS],
            gain,
        }
    }
}

/// One phase, in continuous time. Each quantity is a linear form of the state.
struct Circuit {
    rates: DMatrix<f64>,
    /// The first place that is not yet taken.
    free: usize,
    /// Those that hang on a bus; the filter's is the first.
    inductors: Vec<BusInductor>,
}

struct BusInductor {
    current: usize,
    /// Only its inductance counts here.
    branch: LinearBranch,
    /// Across the rest of the branch.
    voltage: DVector<f64>,
    /// How many of it there are.
    count: f64,
}

impl Circuit {
    fn new(site: &LinearSite, settings: &CurrentSettings, inductance: f64) -> Self {
        let of_others =
            (site.branches.iter()).map(|it| 1 + usize::from(it.impedance.capacitance > 0.0));
        let of_filter = settings.ripple_filter.map_or(1, |_| 3);
        let size = FIRST_BRANCH + of_filter + of_others.sum::<usize>() + 2 * SIGNALS;
        let mut circuit = Self {
            rates: DMatrix::zeros(size, size),
            free: FIRST_BRANCH,
            inductors: Vec::new(),
        };
        circuit.add_filter(settings, inductance, site.units);
        for &branch in &site.branches {
            circuit.add_branch(branch, STRAY * settings.inductance);
        }
        circuit
    }

    fn take_place(&mut self) -> usize {
        self.free += 1;
        self.free - 1
    }

    fn state(&self, place: usize) -> DVector<f64> {
        DVector::from_fn(self.rates.nrows(), |row, _| f64::from(row == place))
    }

    fn set_rate(&mut self, place: usize, rate: DVector<f64>) {
        self.rates.set_row(place, &rate.transpose());
    }

    fn add_filter(&mut self, settings: &CurrentSettings, scale: f64, units: f64) {
        let mut current = self.take_place();
        let mut voltage = self.state(BRIDGE_VOLTAGE) + self.state(current) * settings.resistance;
        let mut inductance = scale * settings.bridge_inductance();
        if let Some(filter) = settings.ripple_filter {
            let (terminal, capacitor) = (self.take_place(), self.take_place());
            let shunt = self.state(terminal) - self.state(current);
            let node = self.state(capacitor) + &shunt * filter.damping_resistance;
            self.set_rate(capacitor, shunt / filter.capacitance);
            self.set_rate(current, (&node - voltage) / inductance);
            (current, voltage, inductance) = (terminal, node, scale * filter.coupling_inductance);
        }
        self.inductors.push(BusInductor {
            current,
            branch: LinearBranch {
                impedance: Impedance {
                    inductance,
                    ..Impedance::ZERO
                },
                from: 0,
                to: None,
                is_sensed: false,
            },
            voltage,
            count: units,
        });
    }

    fn add_branch(&mut self, mut branch: LinearBranch, stray: f64) {
        let (current, own) = (self.take_place(), &mut branch.impedance);
        let mut voltage = self.state(current) * own.resistance;
        if own.capacitance > 0.0 {
            let capacitor = self.take_place();
            self.set_rate(capacitor, self.state(current) / own.capacitance);
            voltage += self.state(capacitor);
        }
        own.inductance = own.inductance.max(stray);
        self.inductors.push(BusInductor {
            current,
            branch,
            voltage,
            count: 1.0,
        });
    }

    /// Joins the inductors at the buses. Returns the signals of [`Feedback`].
    fn connect(
        &mut self,
        site: &LinearSite,
        settings: &CurrentSettings,
    ) -> [DVector<f64>; SIGNALS] {
        let inductors = std::mem::take(&mut self.inductors);
        let inductance = |it: &BusInductor| it.branch.impedance.inductance;
        let matrix = LinearSite::nodal(
            inductors
                .iter()
                .map(|it| (it.branch, it.count / inductance(it))),
        );
        // A row for each bus's voltage.
        let mut buses = DMatrix::zeros(matrix.nrows(), self.rates.nrows());
        let mut load = DVector::<f64>::zeros(self.rates.nrows());
        let damping = KIRCHHOFF * settings.ratings.sample_rate;
        for it in inductors.iter().filter(|_| !site.is_stiff()) {
            let pull = (&it.voltage / inductance(it) - self.state(it.current) * damping) * it.count;
            for (bus, sign) in it.branch.ends() {
                buses.set_row(bus, &(buses.row(bus) + pull.transpose() * sign));
            }
            load[it.current] = it.branch.is_sensed.into();
        }
        matrix.lu().solve_mut(&mut buses);
        for it in &inductors {
            let across = (it.branch.ends()).fold(-&it.voltage, |sum, (bus, sign)| {
                sum + buses.row(bus).transpose() * sign
            });
            self.set_rate(it.current, across / inductance(it));
        }
        let own = self.state(inductors[0].current);
        let mains = own.zip_map(&load, |own, load| {
            site.sensed(settings, own.into(), load.into()).re
        });
        [own, mains, buses.row(0).transpose()]
    }
}

pub struct SampledSite {
    /// Over a sample period.
    transition: DMatrix<f64>,
    /// Those of the circuit, then the rising halves of the windows, then the measurements.
    states: Vec<Complex>,
    gain: f64,
}

impl SampledSite {
    /// The filter alone on stiff mains, with more inductance on the bus's side.
    pub fn filter_alone(settings: &CurrentSettings, grid_inductance: f64) -> Self {
        let mut alone = settings.clone();
        alone.sharing = Sharing::default();
        alone.inductance += grid_inductance;
        if let Some(filter) = &mut alone.ripple_filter {
            filter.coupling_inductance += grid_inductance;
        }
        LinearSite::stiff().sampled(&alone, 1.0, 1.0)
    }
}

impl LinearPlant for SampledSite {
    fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        self.states.iter_mut().for_each(visit);
    }

    fn measured(&self) -> Feedback {
        let signal = |index| self.states[self.states.len() - SIGNALS + index];
        Feedback {
            filter: signal(0),
            mains: signal(1),
            voltage: signal(2),
        }
    }

    fn advance(&mut self, voltage: Complex) {
        let size = self.states.len() - 2 * SIGNALS;
        let after = |row| {
            (0..size)
                .map(|it| self.states[it] * self.transition[(row, it)])
                .sum()
        };
        let mut next: Vec<Complex> = (0..self.states.len()).map(after).collect();
        next[BRIDGE_VOLTAGE] = voltage * self.gain;
        for (first, second) in (size..size + SIGNALS).map(|it| (it, it + SIGNALS)) {
            let (area, falling) = (next[first], next[second]);
            (next[first], next[second]) = (area - falling, self.states[first] + falling);
        }
        self.states = next;
    }
}
