//! The way from the source to the first bus in time steps: the grid's impedance, and a breaker.
//!
//! The zero sequence can meet another network than the others, so the currents are split into three
//! modes: phases a and b less the mean, and the mean. In a step, each mode is an EMF behind an impedance.

use saf_signal::impedance::Impedance;
use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases};
use saf_signal::spectrum_text::Sequence;

use crate::network::norton::{Admittance, Vector, each, ends, inverse};
use crate::network::part::{Margins, Switch, opening_margins, still_closed, take_states};
use crate::network::radau::{self, Gain, Stages};
use crate::site::link::LEAST_RESISTANCE;
use crate::site::{Equivalent, OnePort};

#[derive(Clone, Debug)]
pub struct Incomer {
    is_connected: bool,
    closed: [bool; 3],
    /// Towards the bus.
    pub currents: Phases,
    pub modes: [Mode; 3],
    /// Y of the closed poles is the first on the diagonal, less the second everywhere.
    admittances: Option<[Gain; 2]>,
    /// In the trial step: the source with the modes' EMFs, and the currents.
    emf: Vector,
    trial: Vector,
}

#[derive(Clone, Debug)]
pub struct Mode {
    series: Impedance,
    pub paths: Vec<Path>,
    /// What 1 A in the series inductance adds to the EMF, and the impedance of the paths together.
    inductor: Stages,
    of_paths: Gain,
    /// What the paths would carry with no voltage across them.
    free_current: Stages,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    impedance: Impedance,
    pub current: f64,
    pub capacitor_voltage: f64,
    admittance: Gain,
    capacitor: Gain,
    inductor: Stages,
}

impl Path {
    fn current_at(&self, across: Stages) -> Stages {
        let emf = self.inductor * self.current - Pair::both(self.capacitor_voltage);
        self.admittance * (across + emf)
    }
}

impl Mode {
    fn new(grid: Impedance, port: &OnePort) -> Self {
        let mut series = port.series;
        series.inductance += grid.inductance;
        series.resistance += grid.resistance;
        if series.inductance == 0.0 && port.paths.is_empty() {
            series.resistance = series.resistance.max(LEAST_RESISTANCE);
        }
        let path = |&impedance| Path {
            impedance,
            ..Path::default()
        };
        Self {
            series,
            paths: port.paths.iter().map(path).collect(),
            inductor: Pair::ZERO,
            of_paths: Gain::default(),
            free_current: Pair::ZERO,
        }
    }

    /// Returns its impedance.
    fn prepare(&mut self, s: Complex) -> Complex {
        let mut sum = Complex::ZERO;
        for path in &mut self.paths {
            let admittance = inverse(path.impedance.at(s));
            path.admittance = Gain::new(admittance);
            path.capacitor = Gain::new(path.impedance.capacitor_at(s));
            path.inductor = radau::stages(s * path.impedance.inductance);
            sum += admittance;
        }
        let of_paths = if self.paths.is_empty() {
            sum
        } else {
            inverse(sum)
        };
        self.inductor = radau::stages(s * self.series.inductance);
        self.of_paths = Gain::new(of_paths);
        self.series.at(s) + of_paths
    }

    #[inline(always)]
    fn emf(&mut self, current: f64) -> Stages {
        let paths = self.paths.iter();
        self.free_current = paths.fold(Pair::ZERO, |sum, it| sum + it.current_at(Pair::ZERO));
        self.inductor * current + self.of_paths * self.free_current
    }

    #[inline(always)]
    fn commit(&mut self, current: Stages) {
        let across = self.of_paths * (current - self.free_current);
        for path in &mut self.paths {
            let own = path.current_at(across);
            path.current = radau::last(own);
            path.capacitor_voltage += radau::last(path.capacitor * own);
        }
    }
}

fn in_modes([a, b, c]: Vector) -> Vector {
    let mean = (a + b + c) * (1.0 / 3.0);
    [a - mean, b - mean, mean]
}

impl Incomer {
    pub fn new(grid: Impedance, equivalent: &Equivalent) -> Self {
        let sequences = [Sequence::Positive, Sequence::Positive, Sequence::Zero];
        Self {
            is_connected: false,
            closed: [false; 3],
            currents: [0.0; 3],
            modes: sequences.map(|it| Mode::new(grid, equivalent.of(it))),
            admittances: None,
            emf: Vector::default(),
            trial: Vector::default(),
        }
    }

    /// The poles close at once, and each opens at its next current zero.
    pub fn set_breaker(&mut self, is_connected: bool) {
        self.is_connected = is_connected;
        self.set_poles(self.closed.map(|closed| closed || is_connected));
    }

    pub fn poles(&self) -> [bool; 3] {
        self.closed
    }

    pub fn set_poles(&mut self, closed: [bool; 3]) {
        (self.closed, self.admittances) = (closed, None);
    }

    pub fn take_state(&mut self, other: &Self) {
        self.currents = other.currents;
        for (own, mode) in self.modes.iter_mut().zip(&other.modes) {
            take_states(&mut own.paths, &mode.paths, |own, path| {
                (own.current, own.capacitor_voltage) = (path.current, path.capacitor_voltage);
            });
        }
        if self.closed != other.closed {
            self.set_poles(other.closed);
        }
    }

    pub fn is_prepared(&self) -> bool {
        self.admittances.is_some()
    }

    /// Returns what it adds to the bus. Z of the closed poles is z₁ on the diagonal, plus (z₀ − z₁)/3
    /// everywhere.
    pub fn prepare(&mut self, s: Complex) -> Admittance {
        let [positive, _, zero] = self.modes.each_mut().map(|it| it.prepare(s));
        let (own, mutual) = (inverse(positive), (zero - positive) / 3.0);
        let count = self.closed.iter().filter(|&&it| it).count() as f64;
        let mutual = own * mutual * inverse(positive + mutual * count);
        self.admittances = Some([own, mutual].map(Gain::new));
        Admittance::of(|row, column| {
            let is_closed = self.closed[row] && self.closed[column];
            (own * f64::from(row == column) - mutual) * f64::from(is_closed)
        })
    }

    /// Begins a trial step. Returns what it would give a bus with no voltage.
    #[inline(always)]
    pub fn free_currents(&mut self, source: &Vector) -> Vector {
        let currents = ends(&in_modes(each(|k| Pair::both(self.currents[k]))));
        let [a, b, mean] = &mut self.modes;
        let (a, b, mean) = (
            a.emf(currents[0]),
            b.emf(currents[1]),
            mean.emf(currents[2]),
        );
        self.emf = [
            source[0] + a + mean,
            source[1] + b + mean,
            source[2] - a - b + mean,
        ];
        self.respond(&Vector::default())
    }

    /// Takes the bus's voltage, and returns what it gives the bus.
    #[inline(always)]
    pub fn respond(&mut self, voltage: &Vector) -> Vector {
        let [own, mutual] = self.admittances.unwrap_or_default();
        let across: Vector = each(|k| (self.emf[k] - voltage[k]) * f64::from(self.closed[k]));
        let common = mutual * (across[0] + across[1] + across[2]);
        self.trial = each(|k| (own * across[k] - common) * f64::from(self.closed[k]));
        self.trial
    }
}

impl Switch for Incomer {
    fn margins(&self) -> Option<Margins> {
        match self.is_connected {
            true => None,
            false => opening_margins(self.closed, self.currents, &self.trial),
        }
    }

    fn switch(&mut self) -> bool {
        let before = self.closed;
        if let Some(margins) = self.margins() {
            self.set_poles(still_closed(before, &margins));
        }
        self.closed != before
    }

    #[inline(always)]
    fn commit(&mut self) {
        for (mode, current) in self.modes.iter_mut().zip(in_modes(self.trial)) {
            mode.commit(current);
        }
        self.currents = ends(&self.trial);
    }
}
