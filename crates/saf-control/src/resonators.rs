//! The internal model: a bank of complex resonators, x ← p·x + g·input, with p = e^(j·order·ω·Ts).

use std::array::from_fn;

use saf_signal::complex_pair::ComplexPair;
use saf_signal::space_vector::Complex;

/// The poles of a bank, and its gains from each of so many inputs.
#[derive(Clone, Debug)]
pub struct Resonators<const INPUTS: usize = 1>(Vec<(ComplexPair, [ComplexPair; INPUTS])>);

/// The x of each resonator in a bank.
#[derive(Clone, Debug)]
pub struct ResonatorStates {
    pairs: Vec<ComplexPair>,
    count: usize,
}

impl<const INPUTS: usize> Resonators<INPUTS> {
    /// All are silent until they are tuned.
    pub fn new(count: usize) -> Self {
        let silent = ComplexPair::default();
        Self(vec![(silent, [silent; INPUTS]); count.div_ceil(2)])
    }

    /// Puts the poles at `orders`, by rising magnitude, of a fundamental that turns by `rotation`
    /// a tick. `gains` gets a resonator's index and pole, and must give −h the conjugates of +h,
    /// the fundamental aside. Orders above `highest` fall silent, and so do those with no gain from
    /// the first input.
    pub fn tune(
        &mut self,
        orders: &[i32],
        rotation: Complex,
        highest: u32,
        gains: impl Fn(usize, Complex) -> [Complex; INPUTS],
    ) {
        let (mut exponent, mut power, square) = (1, rotation, rotation * rotation);
        let (mut last_order, mut pole, mut own) = (0, Complex::ZERO, [Complex::ZERO; INPUTS]);
        for (index, &order) in orders.iter().enumerate() {
            if order == -last_order && exponent > 1 {
                (pole, own) = (pole.conj(), from_fn(|input| own[input].conj()));
            } else {
                while exponent + 1 < order.unsigned_abs() {
                    (exponent, power) = (exponent + 2, power * square);
                }
                if exponent < order.unsigned_abs() {
                    (exponent, power) = (exponent + 1, power * rotation);
                }
                pole = match order {
                    0 => Complex::ONE,
                    ..0 => power.conj(),
                    _ => power,
                };
                own = gains(index, pole);
                if exponent > highest || own[0] == Complex::ZERO {
                    (pole, own) = (Complex::ZERO, [Complex::ZERO; INPUTS]);
                }
            }
            last_order = order;
            let (poles, all_gains) = &mut self.0[index / 2];
            poles.set(index, pole);
            for input in 0..INPUTS {
                all_gains[input].set(index, own[input]);
            }
        }
    }

    /// Adds what comes of the last input to the states.
    pub fn push(&self, states: &mut ResonatorStates, input: Complex) {
        let input = ComplexPair::both(input);
        for ((_, gains), x) in self.0.iter().zip(&mut states.pairs) {
            *x = *x + gains[INPUTS - 1] * input;
        }
    }

    /// Advances every resonator with the first input, and returns the sum of their new states.
    pub fn tick(&self, states: &mut ResonatorStates, input: Complex) -> Complex {
        let (input, mut sums) = (ComplexPair::both(input), ComplexPair::default());
        for ((poles, gains), x) in self.0.iter().zip(&mut states.pairs) {
            *x = *poles * *x + gains[0] * input;
            sums = sums + *x;
        }
        sums.sum()
    }
}

impl ResonatorStates {
    pub fn at_rest(count: usize) -> Self {
        Self {
            pairs: vec![ComplexPair::default(); count.div_ceil(2)],
            count,
        }
    }

    pub fn get(&self, index: usize) -> Complex {
        self.pairs[index / 2].get(index)
    }

    /// Without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.pairs.copy_from_slice(&other.pairs);
    }

    pub fn set(&mut self, index: usize, state: Complex) {
        self.pairs[index / 2].set(index, state);
    }

    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        for index in 0..self.count {
            let mut state = self.get(index);
            visit(&mut state);
            self.set(index, state);
        }
    }
}
