//! The names under which users give a circuit's values.

pub const MOST_BUSES: usize = 50;

/// In SI units. A switch is 0 or 1, and has the unit "1".
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub unit: &'static str,
    pub range: (f64, f64),
    /// Its values are multiples of this, unless it is 0.
    pub step: f64,
}

impl Key {
    pub const fn new(name: &'static str, unit: &'static str, range: (f64, f64)) -> Self {
        Self {
            name,
            unit,
            range,
            step: 0.0,
        }
    }

    pub const fn in_steps_of(mut self, step: f64) -> Self {
        self.step = step;
        self
    }

    pub const fn switch(name: &'static str) -> Self {
        Self::new(name, "1", (0.0, 1.0)).in_steps_of(1.0)
    }

    /// A bus's number, from 1.
    pub const fn bus(name: &'static str) -> Self {
        Self::new(name, "", (1.0, MOST_BUSES as f64)).in_steps_of(1.0)
    }

    pub fn is_switch(&self) -> bool {
        self.unit == "1"
    }

    /// Whether it is a resistance, an inductance or a capacitance.
    pub fn is_passive(&self) -> bool {
        ["Ohm", "H", "F"].contains(&self.unit)
    }

    pub fn admits(&self, value: f64) -> bool {
        (self.range.0..=self.range.1).contains(&value)
            && (self.step == 0.0 || value % self.step == 0.0)
    }
}

pub const BUS: Key = Key::bus("bus");
pub const SENSED: Key = Key::switch("sensed");
pub const CONNECTED: Key = Key::switch("connected");

pub const OF_DRIVE: &[Key] = &[
    Key::new("dc_resistance", "Ohm", (1e-3, 1e12)),
    Key::new("dc_capacitance", "F", (0.0, 1e3)),
    Key::new("dc_inductance", "H", (0.0, 1e3)),
    Key::new("line_inductance", "H", (0.0, 1.0)),
    Key::new("line_resistance", "Ohm", (0.0, 1e6)),
    Key::switch("precharged"),
    SENSED,
    CONNECTED,
    Key::new("rated_dc_voltage", "V", (0.0, 1e7)),
    Key::new("pulses", "", (6.0, 18.0)).in_steps_of(6.0),
];
pub const OF_BRIDGE: &[Key] = OF_DRIVE.split_at(OF_DRIVE.len() - 2).0;
pub const OF_STAR: &[Key] = &[
    Key::new("capacitance", "F", (1e-9, 10.0)),
    Key::new("resistance", "Ohm", (0.0, 1e12)),
    Key::new("inductance", "H", (0.0, 1e6)),
    Key::switch("neutral"),
    SENSED,
    CONNECTED,
];
pub const OF_STAR_WITHOUT_CAPACITOR: &[Key] = OF_STAR.split_at(1).1;
pub const OF_MOTOR: &[Key] = &[
    Key::new("inductance", "H", (1e-9, 1e6)),
    Key::new("resistance", "Ohm", (0.0, 1e12)),
    Key::new("rated_voltage", "V", (1.0, 1e7)),
    SENSED,
    CONNECTED,
    Key::new("active_power", "W", (0.0, 1e11)),
    Key::new("reactive_power", "var", (0.0, 1e13)),
];
pub const OF_GENERATOR: &[Key] = OF_MOTOR.split_at(OF_MOTOR.len() - 2).0;
