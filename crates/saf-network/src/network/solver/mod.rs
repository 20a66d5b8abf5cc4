//! The solver: steps all buses and their parts together, from one switching to the next.

mod rounding;

use saf_signal::impedance::Impedance;
use saf_signal::ramp::{PhaseRamp, Segment};
use saf_signal::simd::Pair;
use saf_signal::space_vector::{Complex, Phases, lesser};

use super::bus::Bus;
use super::mesh::Mesh;
use super::norton::{Factors, Vector, each, ends};
use super::part::{Drawn, OVERDUE, Part, Switch, is_overdue};
use super::radau::{self, EARLY, Gain, Stages};
use super::stretch::Stretch;
use crate::components::Filter;

/// The longest step, in mains periods. It damps order 50 by 1e-4 for each radian.
const LONGEST_STEP: f64 = 1.0 / 1600.0;
/// A switching lies within a backward Euler step of this share of the longest step. That doubles,
/// up to the second share, while such steps find nothing to switch.
const SWITCHING_STEP: (f64, f64) = (1.0 / 256.0, 1.0 / 8.0);
/// In seconds. A shorter stretch would be lost in rounding, and is left to the next one.
const SHORTEST_STEP: f64 = 1e-9;
/// A switching step changes all parts at once in this many trials. Then it changes one at a time,
/// which cannot go round in circles, up to the second count.
const TRIALS: (usize, usize) = (4, 200);

/// Two steps count as equal within the first share of the time, up to the second of their length.
const ROUNDING: (f64, f64) = (2.5 * f64::EPSILON, 1e-6);

/// In Hz, for a device that is not told the mains' own.
pub const USUAL_FREQUENCY: f64 = 50.0;
/// Of filters in parallel.
pub const MOST_UNITS: usize = 8;

/// What drives the circuit, at any two times.
pub trait Sources {
    /// Behind the grid's impedance.
    fn voltage(&self, times: Stages) -> Vector;
    /// Drawn from the first filter's bus, whatever its voltage.
    fn current(&self, _times: Stages) -> Vector {
        Vector::default()
    }
}

#[derive(Clone, Debug)]
pub struct Network {
    /// Between the source and the main bus.
    pub grid: Impedance,
    /// In seconds.
    pub longest_step: f64,
    pub filters: Vec<Filter>,
    pub main: Bus,
    /// Takes the place of `grid` and `main`, which alone are faster.
    pub mesh: Option<Box<Mesh>>,
    /// Whether the filter's sensor sees the current of the [`Sources`].
    pub senses_source: bool,
    pub time: f64,
    pub mains_current: Phases,
    /// Whether a switch may be about to change.
    pub is_unsettled: bool,
    /// The last Radau step's length. It stands for those that differ only by rounding, so that the
    /// circuit need not be prepared again.
    pub smooth_step: f64,
    /// See [`Self::allow_rounding`].
    pub(super) may_round: bool,
    pub(super) prepared: Prepared,
    /// The last trial step.
    pub(super) trial: Stretch,
}

/// What serves for as long as the steps are of one length and no part changes.
#[derive(Clone, Debug, Default)]
pub(super) struct Prepared {
    pub frequency: Complex,
    /// What 1 A in the grid's inductance adds to the source.
    pub inductor: Stages,
    /// The grid's z, and the factors of 1 + z·Y.
    pub impedance: Gain,
    pub factors: Factors,
}

impl Network {
    pub fn new(grid: Impedance, frequency: f64, filters: Vec<Filter>, main: Bus) -> Self {
        let connected = filters.iter().filter(|it| it.is_connected()).count();
        Self {
            grid,
            longest_step: (filters.iter().map(Filter::longest_step))
                .fold(LONGEST_STEP / frequency, f64::min),
            smooth_step: 0.0,
            may_round: false,
            prepared: Prepared::default(),
            trial: Stretch {
                filter_currents: vec![Vector::default(); connected],
                ..Stretch::default()
            },
            filters,
            main,
            mesh: None,
            senses_source: true,
            time: 0.0,
            mains_current: [0.0; 3],
            is_unsettled: true,
        }
    }

    /// Each of the last `elsewhere` filters is alone on its bus.
    pub fn of_mesh(mesh: Mesh, frequency: f64, filters: Vec<Filter>, elsewhere: usize) -> Self {
        let mut network = Self::new(Impedance::ZERO, frequency, filters, Bus::default());
        network.trial.elsewhere = vec![Default::default(); elsewhere];
        network.mesh = Some(mesh.into());
        network
    }

    /// Charges the capacitors as on a bus that has long been live, so that no inrush has to die away.
    pub fn precharge(&mut self, voltage: Phases) {
        let connected = self.trial.filter_currents.len();
        match &mut self.mesh {
            Some(mesh) => mesh.precharge(self.time, voltage, &mut self.filters[..connected]),
            None => self.visit_main_bus(|part| part.precharge(voltage)),
        }
        self.is_unsettled = true;
    }

    /// Moves the clock to `time`, unless it is only a remainder behind.
    pub fn start_at(&mut self, time: f64) {
        if (time - self.time).abs() >= SHORTEST_STEP {
            self.time = time;
        }
    }

    /// Integrates to `to`, or to within a nanosecond of it.
    #[inline(always)]
    pub fn advance(&mut self, to: f64, sources: &impl Sources, mut observe: impl FnMut(&Stretch)) {
        let mut switching_step = SWITCHING_STEP.0 * self.longest_step;
        while to - self.time >= SHORTEST_STEP {
            let left = to - self.time;
            let mut step = match left > self.longest_step {
                true => self.even_part_of(left),
                false => left,
            };
            let mut is_rounded = false;
            if self.is_unsettled || !self.try_smooth_step(step, sources) {
                is_rounded =
                    self.may_round && !self.is_unsettled && self.round_switchings(step, sources);
                if !is_rounded {
                    step = self.step_near_switching(step, left, &mut switching_step, sources);
                }
            }
            self.commit();
            if is_rounded {
                self.finish_rounding();
            }
            let trial = &mut self.trial;
            self.mains_current = ends(&trial.mains_current);
            trial.from = self.time;
            self.time = match step < left {
                true => (self.time + step).max(self.time.next_up()),
                false => to,
            };
            (trial.to, trial.lost_energy) = (self.time, 0.0);
            for filter in &mut self.filters[..trial.filter_currents.len()] {
                trial.lost_energy += filter.settle_losses(step);
            }
            observe(trial);
        }
    }

    #[inline(always)]
    fn commit(&mut self) {
        self.visit_main_bus(
            #[inline(always)]
            |part| part.commit(),
        );
        if let Some(mesh) = &mut self.mesh {
            mesh.commit(self.time);
        }
    }

    fn even_part_of(&self, time: f64) -> f64 {
        time / (time / self.longest_step - 1e-6).ceil()
    }

    /// A Radau step. Returns whether it ends before any switching.
    #[inline(always)]
    fn try_smooth_step(&mut self, step: f64, sources: &impl Sources) -> bool {
        let elapsed = radau::TIMES * step;
        let times = Pair::both(self.time) + elapsed;
        let (source, drawn) = (sources.voltage(times), sources.current(times));
        if (step - self.smooth_step).abs() > lesser(ROUNDING.0 * self.time, ROUNDING.1 * step) {
            self.smooth_step = step;
        }
        self.try_step(radau::frequency(self.smooth_step), elapsed, &source, &drawn) >= OVERDUE
    }

    /// At the complex frequency `s`. Returns the least margin of any switch.
    #[inline(always)]
    fn try_step(&mut self, s: Complex, elapsed: Stages, source: &Vector, drawn: &Vector) -> f64 {
        let Some(mesh) = &mut self.mesh else {
            return self.try_lone_bus(s, source, drawn);
        };
        mesh.begin_trial(self.time, elapsed, source);
        let filters = &mut self.filters[..self.trial.filter_currents.len()];
        let forced = Drawn::forced(drawn, self.senses_source);
        mesh.try_step(s, &forced, filters, &mut self.trial)
    }

    /// Follows a trial of `step` that may hold a switching, unless one is known to be near. Finds a
    /// Radau step that ends before it, or else takes a switching step. Returns its length.
    fn step_near_switching(
        &mut self,
        mut step: f64,
        left: f64,
        switching_step: &mut f64,
        sources: &impl Sources,
    ) -> f64 {
        let mut has_room = !self.is_unsettled;
        while has_room {
            let Some(share) = self.first_switching() else {
                return step;
            };
            self.is_unsettled = true;
            step = share * step - 0.5 * *switching_step;
            has_room = step >= 0.5 * *switching_step;
            if has_room {
                self.try_smooth_step(step, sources);
            }
        }
        let step = switching_step.min(left);
        *switching_step = match self.switching_step(step, sources) {
            true => SWITCHING_STEP.0 * self.longest_step,
            false => (SWITCHING_STEP.1 * self.longest_step).min(2.0 * *switching_step),
        };
        step
    }

    /// When in the trial step a margin first passes zero, as a share of the step.
    fn first_switching(&mut self) -> Option<f64> {
        let mut first = f64::INFINITY;
        self.for_each_switch(|part| {
            let margins = part.margins().into_iter().flatten();
            for [early, last] in margins.filter(|&it| is_overdue(it)).map(Pair::parts) {
                let crossing = EARLY + (1.0 - EARLY) * early / (early - last);
                first = first.min(if last < early { crossing } else { 0.0 });
            }
        });
        (first <= 1.0).then_some(first)
    }

    /// A short backward Euler step, with the switches that are right at its end. Returns whether any
    /// changed.
    fn switching_step(&mut self, step: f64, sources: &impl Sources) -> bool {
        self.is_unsettled = false;
        let (s, end) = (Complex::from(step.recip()), Pair::both(self.time + step));
        let (source, drawn) = (sources.voltage(end), sources.current(end));
        let mut trials = 0;
        loop {
            self.try_step(s, Pair::both(step), &source, &drawn);
            trials += 1;
            let mut has_switched = false;
            self.for_each_switch(|part| {
                if trials < TRIALS.0 || (trials < TRIALS.1 && !has_switched) {
                    has_switched |= part.switch();
                }
            });
            if !has_switched {
                return trials > 1;
            }
        }
    }

    fn for_each_switch(&mut self, mut visit: impl FnMut(&mut dyn Switch)) {
        self.visit_main_bus(|part| visit(part));
        if let Some(mesh) = &mut self.mesh {
            mesh.visit_switches(&mut visit);
        }
    }

    #[inline(always)]
    pub(super) fn visit_main_bus(&mut self, mut visit: impl FnMut(&mut dyn Part)) {
        if self.has_filters() {
            for filter in &mut self.filters {
                visit(filter);
            }
        }
        self.main.visit(visit);
    }

    /// They are all connected, or none is.
    #[inline(always)]
    pub fn has_filters(&self) -> bool {
        !self.trial.filter_currents.is_empty()
    }
}

/// These two are a voltage alone.
impl Sources for Segment {
    fn voltage(&self, times: Stages) -> Vector {
        let ([first, last], since) = (self.ends, times - Pair::both(self.times[0]));
        let shares = since * self.duration().recip();
        each(|k| Pair::both(first[k]) + shares * (last[k] - first[k]))
    }
}

impl Sources for PhaseRamp {
    fn voltage(&self, times: Stages) -> Vector {
        let (start, elapsed) = (self.at(times.first()), times - Pair::both(times.first()));
        each(|k| Pair::both(start[k]) + elapsed * self.slope[k])
    }
}
