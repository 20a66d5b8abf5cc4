//! ROS2, a linearly implicit method of order 2 with control of its step:
//!
//! ```text
//! (I - γhJ) k₁ = f(t, x) + γh ∂f/∂t
//! (I - γhJ) k₂ = f(t + h, x + hk₁) - 2k₁ - γh ∂f/∂t
//! x(t + h)     = x + h (3k₁ + k₂) / 2,   with the error estimate h (k₁ + k₂) / 2
//! ```
//!
//! With γ = 1 + 1/√2 it is L-stable, so a stiff model takes long steps. It keeps its order with
//! any J, so the Jacobian may be old or left out.

use nalgebra::{DMatrix, DVector};

use super::fault::Result;

const GAMMA: f64 = 1.0 + std::f64::consts::FRAC_1_SQRT_2;
/// Relative. It is close enough to keep a model in its range.
const DEFAULT_TOLERANCE: f64 = 1e-4;
/// Below this share of its nominal value, a state's tolerance is absolute, as the standard advises.
const SMALL_STATE: f64 = 0.01;
/// With more states a dense Jacobian costs too much, and the method is explicit.
const MAX_IMPLICIT_STATES: usize = 300;
/// A Jacobian serves this many steps, and one more for each of its columns.
const JACOBIAN_STEPS: usize = 20;
/// The shortest step, as a share of the time or of the longest step.
const RESOLUTION: f64 = 1e-12;

pub type Vector = DVector<f64>;

#[derive(Clone)]
pub struct Point {
    pub time: f64,
    pub states: Vector,
}

/// The derivatives of the states at a point.
pub type Rates<'a> = dyn FnMut(&Point) -> Result<Vector> + 'a;

#[derive(Clone)]
pub struct Integrator {
    pub nominals: Vector,
    tolerance: f64,
    longest_step: f64,
    step: f64,
    jacobian: Option<Jacobian>,
    /// Steps since the Jacobian was taken.
    age: usize,
}

/// Without the columns of the states that no rate depends on, which are often most.
#[derive(Clone)]
struct Jacobian {
    acting: Vec<usize>,
    columns: DMatrix<f64>,
}

impl Jacobian {
    fn new(whole: &DMatrix<f64>) -> Self {
        let acts = |state: &usize| whole.column(*state).iter().any(|&it| it != 0.0);
        let acting: Vec<_> = (0..whole.ncols()).filter(acts).collect();
        let entry = |row, column: usize| whole[(row, acting[column])];
        let columns = DMatrix::from_fn(whole.nrows(), acting.len(), entry);
        Self { acting, columns }
    }

    /// Of (I - `time`·J) k = right. The other states follow from those that act.
    fn solver(&self, time: f64) -> impl Fn(&Vector) -> Option<Vector> {
        let (acting, count) = (&self.acting, self.acting.len());
        let entry = |row: usize, column| {
            f64::from(row == column) - time * self.columns[(acting[row], column)]
        };
        let factors = (count > 0).then(|| DMatrix::from_fn(count, count, entry).lu());
        move |right| {
            let part = Vector::from_fn(count, |row, _| right[acting[row]]);
            let part = factors.as_ref()?.solve(&part)?;
            let mut all = &self.columns * &part * time + right;
            for (&state, &value) in acting.iter().zip(&part) {
                all[state] = value;
            }
            Some(all)
        }
    }
}

impl Integrator {
    pub fn new(longest_step: f64, tolerance: Option<f64>) -> Self {
        Self {
            nominals: Vector::zeros(0),
            tolerance: tolerance.unwrap_or(DEFAULT_TOLERANCE),
            longest_step,
            step: 1e-6 * longest_step,
            jacobian: None,
            age: 0,
        }
    }

    /// After an event the equations may be quite others.
    pub fn restart(&mut self) {
        self.step = self.step.min(0.01 * self.longest_step);
        self.jacobian = None;
    }

    /// The shortest interval that is told apart at `time`.
    pub fn resolution(&self, time: f64) -> f64 {
        RESOLUTION * time.abs().max(self.longest_step)
    }

    /// One step, which ends at `limit` or before. The last call of `rates` is at its end.
    pub fn step(&mut self, rates: &mut Rates, from: &Point, limit: f64) -> Result<Point> {
        let rate = rates(from)?;
        let shortest = self.resolution(from.time);
        let mut is_due = self.jacobian.is_none() || self.age > JACOBIAN_STEPS + rate.len();
        loop {
            if is_due && rate.len() <= MAX_IMPLICIT_STATES {
                self.take_jacobian(rates, from, &rate)?;
            }
            let time = limit.min(from.time + self.step.max(shortest));
            let step = time - from.time;
            let is_shortest = step < 2.0 * shortest;
            match self.attempt(rates, from, &rate, time) {
                // No step is short enough for a jump in the rates, so the shortest one passes it.
                Ok((end, error)) if error <= 1.0 || is_shortest => {
                    let next = step * growth(error);
                    // A step that the limit cut short says little about the next.
                    self.step = if time < limit {
                        next
                    } else {
                        next.max(self.step)
                    };
                    self.age += 1;
                    return Ok(end);
                }
                Ok((_, error)) => self.step = step * growth(error),
                Err(fault) if fault.calls_for_a_shorter_step() && !is_shortest => {
                    self.step = step / 5.0;
                }
                Err(fault) => return Err(fault),
            }
            is_due = self.age > 0;
        }
    }

    /// The point at `time`, and its error as a share of the tolerance.
    fn attempt(
        &self,
        rates: &mut Rates,
        from: &Point,
        rate: &Vector,
        time: f64,
    ) -> Result<(Point, f64)> {
        let step = time - from.time;
        let at = |time, states| Point { time, states };
        let solver = self.jacobian.as_ref().map(|it| it.solver(GAMMA * step));
        let solve = |right: Vector| solver.as_ref().and_then(|it| it(&right)).unwrap_or(right);

        let soon = at(from.time + 1e-3 * step, from.states.clone());
        let drift = (rates(&soon)? - rate) * (1e3 * GAMMA);
        let first = solve(rate + &drift);
        let predicted = rates(&at(time, &from.states + &first * step))?;
        let second = solve(predicted - &first * 2.0 - drift);
        let end = at(time, &from.states + (&first * 1.5 + &second * 0.5) * step);

        let sizes = from.states.abs().sup(&end.states.abs());
        let tolerances = (sizes + &self.nominals * SMALL_STATE) * self.tolerance;
        let error = ((first + second) * (step / 2.0))
            .component_div(&tolerances)
            .amax();
        if error <= 1.0 || step < 2.0 * self.resolution(from.time) {
            rates(&end)?;
        }
        Ok((end, error))
    }

    /// By differences, each towards where its state is going, lest it cross a bound.
    fn take_jacobian(&mut self, rates: &mut Rates, from: &Point, rate: &Vector) -> Result {
        let mut jacobian = DMatrix::zeros(rate.len(), rate.len());
        for (index, mut column) in jacobian.column_iter_mut().enumerate() {
            let size = from.states[index].abs().max(0.01 * self.nominals[index]);
            let change = if rate[index] < 0.0 { -1e-8 } else { 1e-8 } * size;
            let mut beside = from.clone();
            beside.states[index] += change;
            match rates(&beside) {
                Ok(changed) => column.copy_from(&((changed - rate) / change)),
                Err(fault) if fault.calls_for_a_shorter_step() => {}
                Err(fault) => return Err(fault),
            }
        }
        (self.jacobian, self.age) = (Some(Jacobian::new(&jacobian)), 0);
        Ok(())
    }
}

/// The factor from a step to the next. The estimate grows with the square of the step.
fn growth(error: f64) -> f64 {
    match 0.9 / error.sqrt() {
        factor if factor.is_nan() => 0.2,
        factor => factor.clamp(0.2, 5.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// x' = λ(x - cos t) - sin t has the solution cos t for every λ.
    #[test]
    fn stiffness_costs_neither_steps_nor_accuracy() {
        for lambda in [-1.0, -1e9] {
            let mut rates = |Point { time, states }: &Point| {
                Ok(states.map(|x| lambda * (x - time.cos()) - time.sin()))
            };
            let mut integrator = Integrator::new(1.0, None);
            integrator.nominals = Vector::repeat(1, 1.0);
            let (time, states) = (0.0, Vector::repeat(1, 1.0));
            let (mut point, mut steps) = (Point { time, states }, 0);
            while point.time < 1.0 {
                point = integrator.step(&mut rates, &point, 1.0).unwrap();
                steps += 1;
            }
            let error = (point.states[0] - 1_f64.cos()).abs();
            assert!(error < 2e-4 && steps < 300, "{lambda}: {error} in {steps}");
        }
    }

    #[test]
    fn a_state_that_acts_on_none_is_solved_for_as_well() {
        let whole = DMatrix::from_row_slice(3, 3, &[-2., 0., 1., 5., 0., 7., 3., 0., -4.]);
        let right = Vector::from_vec(vec![1.0, 2.0, 3.0]);
        let found = Jacobian::new(&whole).solver(0.3)(&right).unwrap();
        assert!((&found - whole * &found * 0.3 - right).amax() < 1e-14);
    }
}
