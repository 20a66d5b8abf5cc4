//! What a nameplate says, and the mains that it refers to.

use std::f64::consts::TAU;

use saf_signal::impedance::Impedance;

use super::key::Key;

const X_OVER_R: f64 = 6.0;

#[derive(Clone, Copy)]
pub struct Nominal {
    /// V rms.
    pub line_voltage: f64,
    pub frequency: f64,
}

/// One line of a nameplate.
pub struct Rating {
    pub key: Key,
    /// A plain number below the first was probably meant as the second times more.
    pub slip: Option<(f64, f64)>,
    /// The circuit's values that it stands for.
    pub replaces: Names,
}

type Names = &'static [&'static str];

impl Rating {
    pub const fn power(name: &'static str, unit: &'static str, replaces: Names) -> Self {
        Self::new(Key::new(name, unit, (1.0, 1e10)), replaces).plausible_from(1e3, 1e3)
    }

    pub const fn percent(name: &'static str, range: (f64, f64), replaces: Names) -> Self {
        Self::new(Key::new(name, "%", range), replaces).plausible_from(0.2, 100.0)
    }

    pub const fn ratio(name: &'static str, range: (f64, f64), replaces: Names) -> Self {
        Self::new(Key::new(name, "", range), replaces)
    }

    const fn new(key: Key, replaces: Names) -> Self {
        let slip = None;
        Self {
            key,
            slip,
            replaces,
        }
    }

    pub const fn plausible_from(mut self, least: f64, factor: f64) -> Self {
        self.slip = Some((least, factor));
        self
    }
}

pub const TRANSFORMER: &[Rating] = &[
    Rating::power("rating", "VA", &[]).plausible_from(5e3, 1e3),
    Rating::percent("impedance_percent", (0.01, 100.0), &[]),
    Rating::ratio("x_over_r", (0.0, 1e6), &[]),
];

/// The values that are given.
#[derive(Clone, Default)]
pub struct Nameplate(pub Vec<(&'static Rating, f64)>);

impl Nameplate {
    pub fn get(&self, name: &str) -> Option<f64> {
        let found = self.0.iter().rfind(|(rating, _)| rating.key.name == name);
        found.map(|(_, value)| *value)
    }

    /// A percentage as a share of 1.
    pub fn share(&self, name: &str) -> Option<f64> {
        self.get(name).map(|percent| percent / 100.0)
    }

    pub fn transformer(&self, nominal: Nominal) -> Option<Impedance> {
        let (rating, percent) = (self.get("rating")?, self.get("impedance_percent")?);
        Some(nominal.transformer(rating, percent, self.get("x_over_r")))
    }
}

impl Nominal {
    pub fn omega(self) -> f64 {
        TAU * self.frequency
    }

    pub fn transformer(self, rating: f64, percent: f64, x_over_r: Option<f64>) -> Impedance {
        let angle = x_over_r.unwrap_or(X_OVER_R).atan();
        self.inductive(percent / 100.0 * self.base(rating), angle)
    }

    /// The impedance per phase that takes this three-phase power.
    pub fn base(self, power: f64) -> f64 {
        self.line_voltage.powi(2) / power
    }

    pub fn inductive(self, size: f64, angle: f64) -> Impedance {
        Impedance {
            resistance: size * angle.cos(),
            inductance: size * angle.sin() / self.omega(),
            capacitance: 0.0,
        }
    }
}
