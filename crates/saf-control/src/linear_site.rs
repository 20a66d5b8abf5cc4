//! The filter on a site's linear network, as the sampled loop sees it. Units in parallel move as one.

use nalgebra::{DMatrix, DVector};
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
/// The currents at the bus add up to zero. Any other sum dies away at this rate per tick.
const KIRCHHOFF: f64 = 10.0;

// Places in the state. The branches' currents and capacitor voltages follow, and then the first and
// second integral of each measured signal.
const BRIDGE_VOLTAGE: usize = 0;
const FIRST_BRANCH: usize = 1;
const SIGNALS: usize = 3;

#[derive(Clone)]
pub struct LinearSite {
    /// Zero on stiff mains.
    pub grid: Impedance,
    /// The banks and loads, each with whether the sensor sees it.
    pub branches: Vec<(Impedance, bool)>,
    pub units: f64,
}

impl LinearSite {
    pub fn stiff() -> Self {
        Self {
            grid: Impedance::default(),
            branches: Vec::new(),
            units: 1.0,
        }
    }

    /// Upstream and downstream of the sensor, at `s` in rad/s.
    pub fn at(&self, s: Complex) -> Network {
        let admittance = |sensed: bool| {
            let branches = self.branches.iter().filter(|it| it.1 == sensed);
            branches.map(|it| it.0.at(s).inv()).sum::<Complex>()
        };
        let grid = self.grid.at(s);
        Network {
            impedance: grid / (1.0 + grid * admittance(false)),
            admittance: admittance(true),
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
    /// Those that hang on the bus; the filter's is the first.
    inductors: Vec<BusInductor>,
}

struct BusInductor {
    current: usize,
    inductance: f64,
    /// At its other end.
    voltage: DVector<f64>,
    /// How many of it there are.
    count: f64,
    is_sensed_load: bool,
}

impl Circuit {
    fn new(site: &LinearSite, settings: &CurrentSettings, inductance: f64) -> Self {
        let grid = (site.grid, false);
        let others = site.branches.iter().chain([&grid]);
        let others = others.filter(|_| !site.grid.is_zero());
        let of_others = others
            .clone()
            .map(|it| 1 + usize::from(it.0.capacitance > 0.0));
        let of_filter = settings.ripple_filter.map_or(1, |_| 3);
        let size = FIRST_BRANCH + of_filter + of_others.sum::<usize>() + 2 * SIGNALS;
        let mut circuit = Self {
            rates: DMatrix::zeros(size, size),
            free: FIRST_BRANCH,
            inductors: Vec::new(),
        };
        circuit.add_filter(settings, inductance, site.units);
        for &(branch, is_sensed) in others {
            circuit.add_branch(branch, is_sensed, STRAY * settings.inductance);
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
            inductance,
            voltage,
            count: units,
            is_sensed_load: false,
        });
    }

    fn add_branch(&mut self, branch: Impedance, is_sensed_load: bool, stray: f64) {
        let current = self.take_place();
        let mut voltage = self.state(current) * branch.resistance;
        if branch.capacitance > 0.0 {
            let capacitor = self.take_place();
            self.set_rate(capacitor, self.state(current) / branch.capacitance);
            voltage += self.state(capacitor);
        }
        self.inductors.push(BusInductor {
            current,
            inductance: branch.inductance.max(stray),
            voltage,
            count: 1.0,
            is_sensed_load,
        });
    }

    /// Joins the inductors at the bus. Returns the signals of [`Feedback`].
    fn connect(
        &mut self,
        site: &LinearSite,
        settings: &CurrentSettings,
    ) -> [DVector<f64>; SIGNALS] {
        let inductors = std::mem::take(&mut self.inductors);
        let mut bus = DVector::zeros(self.rates.nrows());
        let mut load = bus.clone();
        if !site.grid.is_zero() {
            let damping = KIRCHHOFF * settings.ratings.sample_rate;
            for it in &inductors {
                bus += (&it.voltage / it.inductance - self.state(it.current) * damping) * it.count;
                load[it.current] = it.is_sensed_load.into();
            }
            bus /= inductors
                .iter()
                .map(|it| it.count / it.inductance)
                .sum::<f64>();
        }
        for it in &inductors {
            self.set_rate(it.current, (&bus - &it.voltage) / it.inductance);
        }
        let own = self.state(inductors[0].current);
        let mains = own.zip_map(&load, |own, load| {
            site.sensed(settings, own.into(), load.into()).re
        });
        [own, mains, bus]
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
