//! The outputs that are means over a communication step.

use saf_network::network::{Stretch, Vector};
use saf_signal::space_vector::{Phases, greater};

#[derive(Clone, Copy)]
pub struct StepMeans {
    pub v_pcc: Phases,
    pub ripple: Phases,
    /// In all units.
    pub loss: f64,
}

/// Gathers integrals, and works the means out only if someone asks.
#[derive(Clone)]
pub struct StepMeter {
    /// They hold while `time` is zero.
    given: StepMeans,
    /// Whether the next stretch is the first of a step.
    is_starting: bool,
    /// The source at the step's end.
    source: Phases,
    time: f64,
    lost_energy: f64,
    /// Of the grid's drop. Each is the sum of its two parts.
    sum: Vector,
    squares: Vector,
}

impl StepMeter {
    pub fn showing(given: StepMeans) -> Self {
        Self {
            given,
            is_starting: true,
            source: [0.0; 3],
            time: 0.0,
            lost_energy: 0.0,
            sum: Vector::default(),
            squares: Vector::default(),
        }
    }

    pub fn at_rest(v_pcc: Phases) -> Self {
        let (ripple, loss) = ([0.0; 3], 0.0);
        Self::showing(StepMeans {
            v_pcc,
            ripple,
            loss,
        })
    }

    /// A step that is too short for the solver leaves the means as they were.
    pub fn start_step(&mut self) {
        self.is_starting = true;
    }

    /// `source` is that at the step's end.
    pub fn add(&mut self, stretch: &Stretch, source: Phases) {
        if std::mem::take(&mut self.is_starting) {
            (self.source, self.time, self.lost_energy) = (source, 0.0, 0.0);
            (self.sum, self.squares) = Default::default();
        }
        self.time += stretch.to - stretch.from;
        self.lost_energy += stretch.lost_energy;
        for (k, &drop) in stretch.drop.iter().enumerate() {
            let area = drop * stretch.weights();
            self.sum[k] = self.sum[k] + area;
            self.squares[k] = self.squares[k] + area * drop;
        }
    }

    pub fn means(&self) -> StepMeans {
        let mut means = self.given;
        if self.time > 0.0 {
            let per_time = self.time.recip();
            means.loss = self.lost_energy * per_time;
            for k in 0..3 {
                let mean = self.sum[k].sum().first() * per_time;
                let square = self.squares[k].sum().first() * per_time;
                means.v_pcc[k] = self.source[k] - mean;
                means.ripple[k] = greater(square - mean * mean, 0.0).sqrt();
            }
        }
        means
    }
}
