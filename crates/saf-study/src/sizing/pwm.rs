//! What centred PWM adds to a bridge's mean voltages and currents.

use std::f64::consts::PI;

/// So many multiples of the switching frequency count. The ripple falls with their square.
pub const CARRIERS: usize = 4;

/// The three or four legs of a bridge at one instant.
pub struct Legs {
    /// To any common point.
    pub voltages: Vec<f64>,
    /// Into the bridge.
    pub currents: Vec<f64>,
}

impl Legs {
    fn extremes(&self) -> (f64, f64) {
        let fold = |pick: fn(f64, f64) -> f64| self.voltages.iter().copied().fold(f64::NAN, pick);
        (fold(f64::min), fold(f64::max))
    }

    /// The least DC voltage that can make the voltages.
    pub fn span(&self) -> f64 {
        let (lowest, highest) = self.extremes();
        highest - lowest
    }

    pub fn power(&self) -> f64 {
        let legs = self.voltages.iter().zip(&self.currents);
        legs.map(|(voltage, current)| voltage * current).sum()
    }

    fn duties(&self, v_dc: f64) -> Vec<f64> {
        let (lowest, highest) = self.extremes();
        let duty = |voltage: &f64| 0.5 + (voltage - (lowest + highest) / 2.0) / v_dc;
        self.voltages
            .iter()
            .map(duty)
            .map(|it| it.clamp(0.0, 1.0))
            .collect()
    }

    /// The mean square of the link's current over a PWM period. Two legs are both at the upper
    /// rail for the shorter of their duties.
    pub fn link_current_square(&self, v_dc: f64) -> f64 {
        let duties = self.duties(v_dc);
        let legs = || duties.iter().zip(&self.currents);
        let pairs = legs().flat_map(|(d, i)| legs().map(move |(e, j)| d.min(*e) * i * j));
        pairs.sum()
    }

    /// The mean square of a phase's voltage at each multiple m of the switching frequency. A pulse
    /// of duty d has the amplitude 2·v_dc·sin(m·π·d)/(m·π) there.
    pub fn carrier_squares(&self, v_dc: f64) -> [f64; CARRIERS] {
        let duties = self.duties(v_dc);
        std::array::from_fn(|index| {
            let angle = (index + 1) as f64 * PI;
            let amplitude = |duty: &f64| 2.0 * v_dc * (angle * duty).sin() / angle;
            let legs: Vec<_> = duties.iter().map(amplitude).collect();
            let star = match legs[..] {
                [_, _, _, neutral] => neutral,
                _ => legs.iter().sum::<f64>() / 3.0,
            };
            legs[..3].iter().map(|it| (it - star).powi(2) / 6.0).sum()
        })
    }
}
