//! The standards, as flags name them.

use saf_measure::gbt14549::Allotment;
use saf_measure::standard::Standard;
use saf_study::scenario::own_limits;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum StandardName {
    Ieee519,
    En50160,
    #[value(name = "iec61000-2-4-class1")]
    Class1,
    #[value(name = "iec61000-2-4-class2")]
    Class2,
    #[value(name = "iec61000-2-4-class3")]
    Class3,
    #[value(name = "iec61000-3-6")]
    Planning,
    #[value(aliases = ["gb14549", "gbt-14549", "gb/t14549"])]
    Gbt14549,
    /// The scenario's [limits]
    Own,
}

impl StandardName {
    pub fn standard(self) -> Standard {
        match self {
            Self::Ieee519 => Standard::IEEE_519,
            Self::En50160 => Standard::En50160,
            Self::Class1 => Standard::Iec61000_2_4 { class: 1 },
            Self::Class2 => Standard::Iec61000_2_4 { class: 2 },
            Self::Class3 => Standard::Iec61000_2_4 { class: 3 },
            Self::Planning => Standard::Iec61000_3_6,
            Self::Gbt14549 => Standard::GbT14549(Allotment {
                short_circuit_power: None,
                powers: None,
            }),
            Self::Own => Standard::Own(own_limits::none().into()),
        }
    }
}
