//! The names under which users give a circuit's values.

/// In SI units. A switch is 0 or 1, and has the unit "1".
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub unit: &'static str,
    pub range: (f64, f64),
}

impl Key {
    pub const fn new(name: &'static str, unit: &'static str, range: (f64, f64)) -> Self {
        Self { name, unit, range }
    }

    const fn switch(name: &'static str) -> Self {
        Self::new(name, "1", (0.0, 1.0))
    }

    pub fn is_switch(&self) -> bool {
        self.unit == "1"
    }

    pub fn admits(&self, value: f64) -> bool {
        (self.range.0..=self.range.1).contains(&value)
            && !(self.is_switch() && value.fract() != 0.0)
    }
}

pub const OF_BRIDGE: &[Key] = &[
    Key::new("dc_resistance", "Ohm", (1e-3, 1e12)),
    Key::new("dc_capacitance", "F", (0.0, 1e3)),
    Key::new("dc_inductance", "H", (0.0, 1e3)),
    Key::new("line_inductance", "H", (0.0, 1.0)),
    Key::new("line_resistance", "Ohm", (0.0, 1e6)),
    Key::switch("precharged"),
    Key::switch("sensed"),
    Key::switch("connected"),
];
pub const OF_STAR: &[Key] = &[
    Key::new("capacitance", "F", (1e-9, 10.0)),
    Key::new("resistance", "Ohm", (0.0, 1e12)),
    Key::new("inductance", "H", (0.0, 1e6)),
    Key::switch("neutral"),
    Key::switch("sensed"),
    Key::switch("connected"),
];
pub const OF_STAR_WITHOUT_CAPACITOR: &[Key] = OF_STAR.split_at(1).1;
