//! The units that variables carry.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    One,
    Ampere,
    AmperePerSecond,
    Degree,
    Farad,
    Henry,
    Hertz,
    HertzPerSecond,
    Ohm,
    PerSecond,
    Second,
    Volt,
    VoltPerSecond,
    Watt,
    Siemens,
    Percent,
    Joule,
    Var,
}

/// A unit as `factor` times a product of SI base units.
pub struct BaseUnits {
    pub exponents: &'static [(&'static str, i8)],
    pub factor: f64,
}

impl Unit {
    /// The symbol, as Modelica spells it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::One => "1",
            Self::Ampere => "A",
            Self::AmperePerSecond => "A/s",
            Self::Degree => "deg",
            Self::Farad => "F",
            Self::Henry => "H",
            Self::Hertz => "Hz",
            Self::HertzPerSecond => "Hz/s",
            Self::Ohm => "Ohm",
            Self::PerSecond => "1/s",
            Self::Second => "s",
            Self::Volt => "V",
            Self::VoltPerSecond => "V/s",
            Self::Watt => "W",
            Self::Siemens => "S",
            Self::Percent => "%",
            Self::Joule => "J",
            Self::Var => "var",
        }
    }

    pub const fn in_base_units(self) -> BaseUnits {
        let exponents: &[_] = match self {
            Self::One | Self::Percent => &[],
            Self::Ampere => &[("A", 1)],
            Self::AmperePerSecond => &[("s", -1), ("A", 1)],
            Self::Degree => &[("rad", 1)],
            Self::Farad => &[("kg", -1), ("m", -2), ("s", 4), ("A", 2)],
            Self::Henry => &[("kg", 1), ("m", 2), ("s", -2), ("A", -2)],
            Self::Hertz | Self::PerSecond => &[("s", -1)],
            Self::HertzPerSecond => &[("s", -2)],
            Self::Ohm => &[("kg", 1), ("m", 2), ("s", -3), ("A", -2)],
            Self::Second => &[("s", 1)],
            Self::Volt => &[("kg", 1), ("m", 2), ("s", -3), ("A", -1)],
            Self::VoltPerSecond => &[("kg", 1), ("m", 2), ("s", -4), ("A", -1)],
            Self::Watt | Self::Var => &[("kg", 1), ("m", 2), ("s", -3)],
            Self::Joule => &[("kg", 1), ("m", 2), ("s", -2)],
            Self::Siemens => &[("kg", -1), ("m", -2), ("s", 3), ("A", 2)],
        };
        let factor = match self {
            Self::Degree => std::f64::consts::PI / 180.0,
            Self::Percent => 0.01,
            _ => 1.0,
        };
        BaseUnits { exponents, factor }
    }
}
