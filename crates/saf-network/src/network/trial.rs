//! One implicit step of a lone bus with the switches as they are: from the parts' Norton equivalents
//! to the voltages, and back to their currents.
//!
//! Most of a site's time is spent here, so it is compiled for the processor's widest instructions.

use saf_signal::simd;
use saf_signal::space_vector::Complex;

use super::norton::{Admittance, Factors, Vector, each};
use super::part::Drawn;
use super::radau::{self, Gain};
use super::solver::{Network, Prepared};

impl Network {
    /// At the complex frequency `s`. Returns the least margin of any switch.
    #[inline(never)]
    pub(super) fn try_lone_bus(&mut self, s: Complex, source: &Vector, drawn: &Vector) -> f64 {
        let all = self;
        simd::widest!(Network::solve, (all: &mut Network, s: Complex, source: &Vector, drawn: &Vector) -> f64)
    }

    #[inline(always)]
    fn solve(&mut self, s: Complex, source: &Vector, forced: &Vector) -> f64 {
        let mut free = *forced;
        let mut is_prepared = s == self.prepared.frequency;
        while !(is_prepared && self.add_free_currents(&mut free)) {
            self.prepare(s);
            (free, is_prepared) = (*forced, true);
        }
        // (1 + z·Y)·v = emf − z·j
        let grid = &self.prepared;
        let emf: Vector = each(|k| source[k] + grid.inductor * self.mains_current[k]);
        let voltage = (grid.factors).solve(each(|k| emf[k] - grid.impedance * free[k]));
        self.trial.voltage = voltage;
        self.trial.drop = each(|k| source[k] - voltage[k]);

        let mut drawn = Drawn::forced(forced, self.senses_source);
        for (index, own) in self.trial.filter_currents.iter_mut().enumerate() {
            *own = drawn.add(&mut self.filters[index], &voltage);
        }
        self.main.visit(
            #[inline(always)]
            |part| _ = drawn.add(part, &voltage),
        );
        (self.trial.sensed_current, self.trial.mains_current) = (drawn.sensed, drawn.all);
        drawn.least()
    }

    /// Returns false if a part has changed since it was prepared.
    #[inline(always)]
    fn add_free_currents(&mut self, sum: &mut Vector) -> bool {
        let mut is_prepared = true;
        self.visit_main_bus(
            #[inline(always)]
            |part| is_prepared = is_prepared && part.add_free_currents(sum),
        );
        is_prepared
    }

    #[inline(always)]
    fn prepare(&mut self, s: Complex) {
        let is_new = s != self.prepared.frequency;
        let mut all = Admittance::default();
        self.visit_main_bus(
            #[inline(always)]
            |part| all = all.beside(&part.admittance_at(s, is_new)),
        );
        let (impedance, one) = (self.grid.at(s), Admittance::to_earth([Complex::ONE; 3]));
        self.prepared = Prepared {
            frequency: s,
            inductor: radau::stages(s * self.grid.inductance),
            impedance: Gain::new(impedance),
            factors: Factors::new(&all.times(impedance).beside(&one)),
        };
    }
}
