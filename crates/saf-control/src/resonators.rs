//! The internal model: a bank of complex resonators, x ← p·x + g·input, with p = e^(j·order·ω·Ts).

use std::array::from_fn;

use saf_signal::complex_lanes::{ComplexLanes, LANES};
use saf_signal::simd;
use saf_signal::space_vector::Complex;

/// The poles of a bank, and its gains from each of so many inputs.
#[derive(Clone, Debug)]
pub struct Resonators<const INPUTS: usize = 1> {
    poles: Vec<ComplexLanes>,
    gains: [Vec<ComplexLanes>; INPUTS],
}

/// The x of each resonator in a bank.
#[derive(Clone, Debug)]
pub struct ResonatorStates {
    lanes: Vec<ComplexLanes>,
    count: usize,
}

impl<const INPUTS: usize> Resonators<INPUTS> {
    /// All are silent until they are tuned.
    pub fn new(count: usize) -> Self {
        let silent = || vec![ComplexLanes::default(); count.div_ceil(LANES)];
        Self {
            poles: silent(),
            gains: from_fn(|_| silent()),
        }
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
            self.poles[index / LANES].set(index, pole);
            for (gains, gain) in self.gains.iter_mut().zip(own) {
                gains[index / LANES].set(index, gain);
            }
        }
    }

    /// Adds what comes of the last input to the states.
    pub fn push(&self, states: &mut ResonatorStates, input: Complex) {
        let input = ComplexLanes::all(input);
        for (gains, x) in self.gains[INPUTS - 1].iter().zip(&mut states.lanes) {
            *x = *x + *gains * input;
        }
    }

    /// Advances every resonator with the first input, and returns the sum of their new states.
    pub fn tick(&self, states: &mut ResonatorStates, input: Complex) -> Complex {
        let (poles, gains, states) = (&self.poles, &self.gains[0], &mut states.lanes);
        let sums = &mut ComplexLanes::default();
        simd::widest!(advance, (poles: &[ComplexLanes], gains: &[ComplexLanes], states: &mut [ComplexLanes], input: Complex, sums: &mut ComplexLanes));
        sums.sum()
    }
}

/// The `sums` stay in memory, or the compiler would pair up the wrong numbers.
#[inline(always)]
fn advance(
    poles: &[ComplexLanes],
    gains: &[ComplexLanes],
    states: &mut [ComplexLanes],
    input: Complex,
    sums: &mut ComplexLanes,
) {
    let input = ComplexLanes::all(input);
    let (poles, gains) = (&poles[..states.len()], &gains[..states.len()]);
    for (index, x) in states.iter_mut().enumerate() {
        *x = poles[index] * *x + gains[index] * input;
        *sums = *sums + *x;
    }
}

impl ResonatorStates {
    pub fn at_rest(count: usize) -> Self {
        Self {
            lanes: vec![ComplexLanes::default(); count.div_ceil(LANES)],
            count,
        }
    }

    pub fn get(&self, index: usize) -> Complex {
        self.lanes[index / LANES].get(index)
    }

    /// Without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.lanes.copy_from_slice(&other.lanes);
    }

    pub fn set(&mut self, index: usize, state: Complex) {
        self.lanes[index / LANES].set(index, state);
    }

    pub fn visit(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        for index in 0..self.count {
            let mut state = self.get(index);
            visit(&mut state);
            self.set(index, state);
        }
    }
}
