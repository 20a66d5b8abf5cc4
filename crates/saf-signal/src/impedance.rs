//! A linear branch, as both the circuit and the analysis of the controller take it.

use std::ops::Mul;

use super::space_vector::Complex;

/// R, L and C in series.
#[derive(Clone, Copy, Debug, Default)]
pub struct Impedance {
    pub resistance: f64,
    pub inductance: f64,
    /// 0 is no capacitor.
    pub capacitance: f64,
}

impl Impedance {
    pub const ZERO: Self = Self {
        resistance: 0.0,
        inductance: 0.0,
        capacitance: 0.0,
    };

    /// The R and L that have this value at `omega`.
    pub fn inductive(value: Complex, omega: f64) -> Self {
        Self {
            resistance: value.re.max(0.0),
            inductance: value.im.max(0.0) / omega,
            capacitance: 0.0,
        }
    }

    /// At the complex frequency `s`.
    pub fn at(&self, s: Complex) -> Complex {
        s * self.inductance + self.resistance + self.capacitor_at(s)
    }

    pub fn capacitor_at(&self, s: Complex) -> Complex {
        match self.capacitance {
            0.0 => Complex::ZERO,
            capacitance => (s * capacitance).inv(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.resistance == 0.0 && self.inductance == 0.0 && self.capacitance == 0.0
    }
}

impl Mul<f64> for Impedance {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self {
            resistance: self.resistance * times,
            inductance: self.inductance * times,
            capacitance: match self.capacitance {
                0.0 => 0.0,
                capacitance => capacitance / times,
            },
        }
    }
}
