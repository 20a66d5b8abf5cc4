//! All cases of a site, with one filter at work.

use rayon::prelude::*;

use super::case::{Case, Role};
use super::compensation::Compensation;
use super::least_shares;
use super::solver::Solver;
use super::specification::Specification;
use super::steady_state::{Levels, SteadyState};
use super::target::Reading;

/// The shares are found once they change the current by less than this share, and keep to their aims as closely.
const TOLERANCE: f64 = 0.004;
/// The share of the tightest limit that may stay unused, beyond its aim.
const MOST_ROOM: f64 = 0.02;
/// After the first count of trials the shares may only rise, which ends any circling.
const TRIALS: (usize, usize) = (8, 20);

#[derive(Clone)]
pub struct Operation {
    /// With the shares that were found.
    pub compensation: Compensation,
    /// One for each case.
    pub states: Vec<SteadyState>,
}

pub fn unfiltered(cases: &[Case]) -> Vec<SteadyState> {
    let solve = |case: &Case| Solver::new(&case.site).solve(&Compensation::none());
    cases.par_iter().map(solve).collect()
}

impl Operation {
    /// `before` are the states without the filter.
    pub fn of(cases: &[Case], before: &[SteadyState], specification: &Specification) -> Self {
        let compensation = specification.compensation.clone();
        match specification.is_least {
            true => Self::least(cases, before, specification),
            false => Self {
                states: cases
                    .par_iter()
                    .map(|it| whole(it, &compensation))
                    .collect(),
                compensation,
            },
        }
    }

    /// A drive draws more as the bus gets cleaner, so the shares are sought again until they stay.
    fn least(cases: &[Case], before: &[SteadyState], specification: &Specification) -> Self {
        let mut solvers = Vec::from_iter(cases.iter().map(|it| Solver::new(&it.site)));
        let mut own = Self {
            compensation: specification.compensation.clone(),
            states: before.to_vec(),
        };
        own.compensation.shares = least_shares::none(&own.nominal(cases), &own.compensation);
        let mut solve = |own: &mut Self, is_nominal: bool| {
            let all = cases.par_iter().zip(&mut solvers).zip(&mut own.states);
            all.filter(|it| it.0.0.is_nominal() == is_nominal)
                .for_each(|((_, solver), state)| *state = solver.solve(&own.compensation));
        };
        for trial in 0..TRIALS.1 {
            let (aim, current) = (|figure| specification.aim(figure), own.rms_current(cases));
            let shares = least_shares::improve(
                &own.nominal(cases),
                &own.compensation,
                aim,
                trial < TRIALS.0,
            );
            if trial > 0 && shares == own.compensation.shares {
                break;
            }
            own.compensation.shares = shares;
            solve(&mut own, true);
            let is_on_aim = own
                .readings(cases)
                .all(|it| it.used() <= aim(it.figure) + TOLERANCE);
            if is_on_aim && (own.rms_current(cases) - current).abs() <= TOLERANCE * current {
                break;
            }
        }
        // Beside a resonance the lines are a poor guide, and may overshoot. A common factor takes that back.
        let room = |own: &Self| {
            own.readings(cases)
                .map(|it| specification.aim(it.figure) - it.used())
                .fold(1.0, f64::min)
        };
        let (found, mut enough, mut too_little) = (own.compensation.shares.clone(), 1.0, 0.0);
        while room(&own) > MOST_ROOM && enough - too_little > TOLERANCE {
            let (factor, mut trial) = ((enough + too_little) / 2.0, own.clone());
            trial.compensation.shares = found.times(factor);
            solve(&mut trial, true);
            match room(&trial) >= 0.0 && trial.states.iter().all(|it| it.is_exact) {
                true => (own, enough) = (trial, factor),
                false => too_little = factor,
            }
        }
        solve(&mut own, false);
        own
    }

    fn nominal<'o>(&'o self, cases: &'o [Case]) -> Vec<(&'o Case, &'o SteadyState)> {
        cases
            .iter()
            .zip(&self.states)
            .filter(|it| it.0.is_nominal())
            .collect()
    }

    pub fn levels(&self) -> Vec<Levels> {
        self.states.iter().map(|it| it.levels.clone()).collect()
    }

    /// Those of the nominal cases.
    pub fn readings<'o>(&'o self, cases: &'o [Case]) -> impl Iterator<Item = Reading> + 'o {
        let readings = |(case, state): (&Case, &SteadyState)| case.readings(&state.levels);
        self.nominal(cases).into_iter().flat_map(readings)
    }

    /// Of all filters together, in the nominal case that needs most.
    pub fn rms_current(&self, cases: &[Case]) -> f64 {
        self.nominal(cases)
            .iter()
            .map(|it| it.1.filter_rms())
            .fold(0.0, f64::max)
    }

    /// The place of the case at full load that needs the highest peak current.
    pub fn heaviest(&self, cases: &[Case]) -> usize {
        let places = (0..cases.len())
            .rev()
            .filter(|&it| cases[it].role == Role::FullLoad);
        let peaks = places.map(|it| (it, self.states[it].filter_peak()));
        peaks
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |it| it.0)
    }
}

/// What a sensor's errors leave on the bus mostly calms the drives. No filter can count on that, so
/// it is sized for perfect sensors if they need more. The levels are those with the real ones.
fn whole(case: &Case, compensation: &Compensation) -> SteadyState {
    let mut solver = Solver::new(&case.site);
    let real = solver.solve(compensation);
    let perfect = Compensation {
        sensor_gain: 1.0,
        sensor_lag: 0.0,
        ..compensation.clone()
    };
    let perfect = (case.role != Role::LightLoad && real.is_exact).then(|| solver.solve(&perfect));
    match perfect.filter(|it| it.is_exact && it.filter_rms() > real.filter_rms()) {
        Some(perfect) => SteadyState {
            levels: real.levels,
            ..perfect
        },
        None => real,
    }
}
