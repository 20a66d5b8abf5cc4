//! One implicit step with the switches as they are: from the parts' Norton equivalents to the bus
//! voltages, and back to their currents.

use saf_signal::simd;
use saf_signal::space_vector::Complex;

use super::{Bus, Prepared};
use crate::site::norton::{Admittance, Elimination, Vector, each, plus};
use crate::site::part::{Margins, Part, SAFE};
use crate::site::radau::Gain;

impl Bus {
    /// At the complex frequency `s`. Returns the least margin of any switch.
    #[inline(never)]
    pub(super) fn try_step(&mut self, s: Complex, source: &Vector, drawn: &Vector) -> f64 {
        let bus = self;
        simd::widest!(Bus::solve, (bus: &mut Bus, s: Complex, source: &Vector, drawn: &Vector) -> f64)
    }

    #[inline(always)]
    fn solve(&mut self, s: Complex, source: &Vector, drawn: &Vector) -> f64 {
        let mut free = *drawn;
        let mut is_prepared = s == self.prepared.frequency;
        while !(is_prepared && self.add_free_currents(&mut free)) {
            self.prepare(s);
            (free, is_prepared) = (*drawn, true);
        }
        let emf = each(|k| source[k] + self.prepared.inductor * self.mains_current[k]);
        let voltage = self.prepared.elimination.solve(emf, free);
        self.trial.voltage = voltage;
        self.trial.drop = each(|k| source[k] - voltage[k]);

        let (mut all, mut least) = (*drawn, SAFE);
        let mut sensed = each(|k| drawn[k] * f64::from(self.senses_source));
        let mut gather = |currents: Vector, is_sensed: bool, margins: Option<Margins>| {
            all = plus(all, currents);
            if is_sensed {
                sensed = plus(sensed, currents);
            }
            if let Some([a, b, c, d]) = margins {
                least = a.lesser(b).lesser(c.lesser(d)).lesser(least);
            }
        };
        for (filter, own) in self.filters.iter_mut().zip(&mut self.trial.filter_currents) {
            let currents = filter.respond(&voltage);
            *own = currents;
            gather(currents, filter.is_sensed(), filter.margins());
        }
        for rectifier in &mut self.rectifiers {
            gather(
                rectifier.respond(&voltage),
                rectifier.is_sensed(),
                rectifier.margins(),
            );
        }
        for branch in &mut self.branches {
            gather(
                branch.respond(&voltage),
                branch.is_sensed(),
                branch.margins(),
            );
        }
        (self.trial.sensed_current, self.trial.mains_current) = (sensed, all);
        least.lesser(least.swapped()).first()
    }

    /// Returns false as soon as it meets a part that is not prepared.
    #[inline(always)]
    fn add_free_currents(&mut self, sum: &mut Vector) -> bool {
        self.all_parts(
            #[inline(always)]
            |part| {
                let is_prepared = part.admittance().is_some();
                if is_prepared {
                    *sum = plus(*sum, part.free_currents());
                }
                is_prepared
            },
        )
    }

    #[inline(always)]
    fn prepare(&mut self, s: Complex) {
        let (is_new, mut all) = (s != self.prepared.frequency, Admittance::default());
        self.for_each_part(
            #[inline(always)]
            |part| {
                if is_new || part.admittance().is_none() {
                    part.prepare(s);
                }
                all = part.admittance().map_or(all, |own| all.beside(own));
            },
        );
        let inductor = s * self.grid.inductance;
        self.prepared = Prepared {
            frequency: s,
            inductor: Gain::of_one(inductor),
            elimination: Elimination::new(&all, inductor + self.grid.resistance),
        };
    }
}
