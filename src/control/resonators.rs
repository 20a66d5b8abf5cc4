//! The internal model: a bank of complex resonators, x ← p·x + g·input, with p = e^(j·order·ω·Ts).

use serde::{Deserialize, Serialize};

use crate::signal::space_vector::Complex;

const LANES: usize = 4;

/// Complex numbers with like parts side by side, so that the compiler uses vector instructions.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    #[inline]
    fn get(&self, lane: usize) -> Complex {
        Complex::new(self.re[lane], self.im[lane])
    }

    #[inline]
    fn set(&mut self, lane: usize, value: Complex) {
        (self.re[lane], self.im[lane]) = (value.re, value.im);
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Block {
    states: Lanes,
    poles: Lanes,
    gains: Lanes,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Resonators {
    /// By rising magnitude.
    orders: Vec<i32>,
    blocks: Vec<Block>,
}

impl Resonators {
    pub fn new(orders: Vec<i32>) -> Self {
        Self {
            blocks: vec![Block::default(); orders.len().div_ceil(LANES)],
            orders,
        }
    }

    /// Moves the poles to the frequency at which the fundamental turns by `rotation` a tick.
    /// `gain` gets a resonator's index and pole. Orders above `highest` fall silent.
    pub fn tune(
        &mut self,
        rotation: Complex,
        highest: u32,
        gain: impl Fn(usize, Complex) -> Complex,
    ) {
        let (mut exponent, mut power) = (0, Complex::ONE);
        for (index, &order) in self.orders.iter().enumerate() {
            while exponent < order.unsigned_abs() {
                (exponent, power) = (exponent + 1, power * rotation);
            }
            let pole = if order < 0 { power.conj() } else { power };
            let (pole, gain) = if exponent <= highest {
                (pole, gain(index, pole))
            } else {
                Default::default()
            };
            let block = &mut self.blocks[index / LANES];
            block.poles.set(index % LANES, pole);
            block.gains.set(index % LANES, gain);
        }
    }

    /// Advances every resonator, and returns the sum of their new states.
    #[inline]
    pub fn tick(&mut self, input: Complex) -> Complex {
        let mut sum = Lanes::default();
        for Block {
            states,
            poles,
            gains,
        } in &mut self.blocks
        {
            for lane in 0..LANES {
                let next = poles.get(lane) * states.get(lane) + gains.get(lane) * input;
                states.set(lane, next);
                sum.set(lane, sum.get(lane) + next);
            }
        }
        (0..LANES).map(|lane| sum.get(lane)).sum()
    }

    #[inline]
    pub fn state(&self, index: usize) -> Complex {
        self.blocks[index / LANES].states.get(index % LANES)
    }

    pub fn set_state(&mut self, index: usize, state: Complex) {
        self.blocks[index / LANES].states.set(index % LANES, state);
    }

    pub fn visit_states(&mut self, visit: &mut dyn FnMut(&mut Complex)) {
        for index in 0..self.orders.len() {
            let mut state = self.state(index);
            visit(&mut state);
            self.set_state(index, state);
        }
    }
}
