//! What a nameplate says, and the mains that it refers to.

use std::f64::consts::TAU;

use saf_signal::impedance::Impedance;
use saf_signal::space_vector::{Complex, SQRT_3};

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
    /// Whether a nameplate that gives the size must give this too.
    pub is_needed: bool,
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

    pub const fn whole(name: &'static str, range: (f64, f64)) -> Self {
        Self::new(Key::new(name, "", range).in_steps_of(1.0), &[])
    }

    pub const fn new(key: Key, replaces: Names) -> Self {
        Self {
            key,
            slip: None,
            replaces,
            is_needed: false,
        }
    }

    pub const fn needed(mut self) -> Self {
        self.is_needed = true;
        self
    }

    pub const fn plausible_from(mut self, least: f64, factor: f64) -> Self {
        self.slip = Some((least, factor));
        self
    }
}

pub const VOLTAGE: Rating =
    Rating::new(Key::new("voltage", "V", (1.0, 1e6)), &["rated_voltage"]).plausible_from(50.0, 1e3);
pub const LOAD: Rating =
    Rating::percent("load_percent", (0.1, 200.0), &[]).plausible_from(1.5, 100.0);
/// Any load or bank can have these.
pub const COMMON: &[Rating] = &[VOLTAGE, Rating::whole("count", (1.0, 1e4))];

const RATING: Rating = Rating::power("rating", "VA", &[]).plausible_from(5e3, 1e3);
const RATIO_OF_REACTANCE: Rating = Rating::ratio("x_over_r", (0.0, 1e6), &[]);
const EDDY: Rating = Rating::new(Key::new("eddy_percent", "%", (0.0, 100.0)), &[]);

pub const MAINS: &[Rating] = &[
    Rating::new(VOLTAGE.key, &["mains_amplitude"]).plausible_from(50.0, 1e3),
    Rating::new(Key::new("short_circuit_power", "VA", (1.0, 1e12)), &[]).plausible_from(1e4, 1e6),
    RATIO_OF_REACTANCE,
];
pub const TRANSFORMER: &[Rating] = &[
    RATING,
    Rating::percent("impedance_percent", (0.01, 100.0), &[]),
    RATIO_OF_REACTANCE,
    VOLTAGE,
    EDDY,
];
pub const CABLE: &[Rating] = &[
    Rating::new(Key::new("length", "m", (1e-2, 1e6)), &[]).plausible_from(1.0, 1e3),
    Rating::new(Key::new("resistance_per_km", "Ohm", (0.0, 1e4)), &[]),
    Rating::new(Key::new("reactance_per_km", "Ohm", (0.0, 1e4)), &[]),
    Rating::new(Key::new("capacitance_per_km", "F", (0.0, 1e-4)), &[]),
    EDDY,
];
pub const GENERATOR: &[Rating] = &[
    RATING,
    Rating::percent("subtransient_percent", (1.0, 100.0), &["inductance"]).needed(),
    RATIO_OF_REACTANCE,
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

    /// How many of what it rates are at work: `count`, times the share of a bank's steps that is on.
    /// A bank with no step on has an open breaker, and keeps the values of one.
    pub fn multiple(&self) -> f64 {
        let steps = self.get("steps").unwrap_or(1.0);
        let on = self.get("steps_on").unwrap_or(steps).max(1.0);
        self.get("count").unwrap_or(1.0) * on / steps
    }

    /// That of the bus, unless it gives a `voltage` of its own.
    pub fn nominal(&self, of_bus: Nominal) -> Nominal {
        Nominal {
            line_voltage: self.get("voltage").unwrap_or(of_bus.line_voltage),
            ..of_bus
        }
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
        Impedance::inductive(Complex::from_polar(size, angle), self.omega())
    }

    /// In A rms, through one phase of a star.
    pub fn current_through(self, impedance: &Impedance) -> f64 {
        self.line_voltage / SQRT_3 / impedance.at(Complex::I * self.omega()).norm()
    }

    /// In A rms, at this three-phase power.
    pub fn current(self, power: f64) -> f64 {
        power / (SQRT_3 * self.line_voltage)
    }
}
