//! The gets and sets of each step: a few Reals, in loops that are unrolled.
//!
//! Nothing here can panic or refuse. Whatever is out of the ordinary is left to `access`.

use std::array::from_fn;

use super::{Instance, class};

impl<L> Instance<L> {
    /// The values, if all are up to date and finite.
    #[inline(always)]
    pub fn get_few<const COUNT: usize>(&self, references: &[u32]) -> Option<[f64; COUNT]> {
        let is_fresh = self.table.classes.among_few(references)? | self.fresh == self.fresh;
        let values = is_fresh.then(|| from_fn(|k| self.now.values.number(references[k])))?;
        are_finite(&values).then_some(values)
    }

    /// Returns whether all were inputs of a run under way, with values that they can take. If not,
    /// it sets none.
    #[inline(always)]
    pub fn set_few_inputs<const COUNT: usize>(
        &mut self,
        references: &[u32],
        values: [f64; COUNT],
    ) -> bool {
        let is_sound = self.now.progress.advanced
            && self.now.progress.mode.is_running()
            && self.table.classes.among_few(references) == Some(class::INPUT)
            && are_finite(&values);
        if is_sound {
            for k in 0..COUNT {
                self.now.values.set_number(references[k], values[k]);
            }
            self.fresh &= self.spared_by_inputs;
        }
        is_sound
    }
}

/// By their sum, so it also says no if that overflows.
#[inline(always)]
fn are_finite(numbers: &[f64]) -> bool {
    let sum: f64 = numbers.iter().sum();
    #[expect(clippy::eq_op, reason = "it is NaN unless the sum is finite")]
    return !(sum - sum).is_nan();
}
