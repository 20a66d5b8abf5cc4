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
}
