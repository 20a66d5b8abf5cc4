//! Why settings give no controller.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum DesignError {
    EmptyBand {
        v_dc_min: f64,
        v_dc_max: f64,
    },
    LinkBelowMains {
        aim: f64,
        line_peak: f64,
    },
    RateTooLow {
        rate: f64,
        needed: f64,
    },
    NoOrders,
    NotAnOrder {
        word: String,
        highest: u32,
    },
    OrderTooHigh {
        order: u32,
        needed_rate: f64,
    },
    NotAShare {
        word: String,
    },
    ShareOfOtherOrder {
        word: String,
    },
    NotADemand {
        word: String,
    },
    TwoPriorities,
    TargetWithoutReactive,
    Unstable {
        gain: f64,
        rate: f64,
        radius: f64,
        remedies: Vec<Remedy>,
    },
    NoCouplingInductor,
    ResonanceTooHigh {
        resonance: f64,
    },
    /// The loop would be stable with a plain inductor.
    Resonance {
        resonance: f64,
        is_held_on_stiff_mains: bool,
        remedies: Vec<Remedy>,
    },
    ChapterHasNoNeutral,
    ChapterHasNoPriority,
    SingularSylvester,
    PolesUnknown,
    VoltageGain {
        given: f64,
        highest: f64,
    },
    VoltageIntegralGain {
        given: f64,
        highest: f64,
    },
}

/// A change that makes an unstable loop stable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remedy {
    SampleRate(f64),
    Gain(f64),
    DecayRate(f64),
    Damping(f64),
    RippleCapacitance(f64),
    NoRippleFilter,
    FewerOrders,
    OwnGains,
    DefaultDesign,
}

/// What a user calls the two settings that are not always given as an FMU's parameters.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub harmonics: &'static str,
    pub sample_rate: &'static str,
}

const AS_PARAMETERS: Spelling = Spelling {
    harmonics: "harmonics",
    sample_rate: "sample_rate",
};

impl DesignError {
    /// The cause and the remedy.
    pub fn worded(&self, spelling: Spelling) -> String {
        let Spelling {
            harmonics,
            sample_rate,
        } = spelling;
        let either = |remedies: &[Remedy]| {
            let remedies: Vec<_> = remedies.iter().map(|it| it.worded(spelling)).collect();
            remedies.join(", or ")
        };
        match self {
            Self::EmptyBand { v_dc_min, v_dc_max } => format!(
                "v_dc_min ({v_dc_min} V) is not below v_dc_max ({v_dc_max} V). Lower the first or raise the second."
            ),
            Self::LinkBelowMains { aim, line_peak } => format!(
                "The DC link would run at {aim:.0} V, which is not above the mains' line-to-line peak of {line_peak:.0} V. Raise v_dc_min and v_dc_max, or check that mains_amplitude is the peak from phase to neutral."
            ),
            Self::RateTooLow { rate, needed } => format!(
                "{sample_rate} ({rate} Hz) is too low for this mains_frequency. Raise it to at least {needed} Hz."
            ),
            Self::NoOrders => {
                format!("{harmonics} is empty. Write auto, none, or orders such as 5,7.")
            }
            Self::NotAnOrder { word, highest } => format!(
                "{harmonics}: \"{word:.20}\" is no order from 2 to {highest}. Write auto, none, or a list such as 5,7,11,13 or -5,+7."
            ),
            Self::OrderTooHigh { order, needed_rate } => format!(
                "{harmonics}: order {order} needs a {sample_rate} of at least {needed_rate} Hz. Raise {sample_rate} or leave the order out."
            ),
            Self::NotAShare { word } => format!(
                "harmonic_shares cannot be read at \"{word:.20}\". Give each order, from 2 to 50, a share from 0 to 100 %, as in 5:60%, 7:82.5%. A share at the start holds for all other orders."
            ),
            Self::ShareOfOtherOrder { word } => format!(
                "harmonic_shares names order {word:.20}, which is not among those to remove. Add it to {harmonics}, or leave its share out."
            ),
            Self::NotADemand { word } => format!(
                "priority cannot be read at \"{word:.20}\". Write auto, or name each of harmonics, unbalance and reactive at most once, the most important first."
            ),
            Self::TwoPriorities => "reactive_priority puts reactive power first, but priority does not. Leave reactive_priority at 0.".into(),
            Self::TargetWithoutReactive => "target_power_factor has no effect while compensate_reactive is 0. Set compensate_reactive to 1, or leave the target out.".into(),
            Self::Unstable {
                gain,
                rate,
                radius,
                remedies,
            } => format!(
                "The sampled current loop is unstable with K = {gain:.3} Ohm at {rate} Hz: its largest pole has magnitude {radius:.4}. To mend it, {}.",
                either(remedies)
            ),
            Self::NoCouplingInductor => "ripple_capacitance needs an inductor between itself and the mains. Set coupling_inductance, or leave ripple_capacitance at 0.".into(),
            Self::ResonanceTooHigh { resonance } => format!(
                "The LCL filter would resonate at {resonance:.1e} Hz. Check the units of ripple_capacitance and coupling_inductance."
            ),
            Self::Resonance {
                resonance,
                is_held_on_stiff_mains,
                remedies,
            } => format!(
                "The current loop cannot hold the LCL filter's resonance at {resonance:.0} Hz{}. To mend it, {}.",
                if *is_held_on_stiff_mains { " once a grid's inductance lowers it" } else { "" },
                either(remedies)
            ),
            Self::ChapterHasNoNeutral => "The chapter's design has no controller for a neutral. Set wires to 3, or chapter_design to 0.".into(),
            Self::ChapterHasNoPriority => "The chapter's design has no priorities at the current limit. Leave priority at auto, or set chapter_design to 0.".into(),
            Self::SingularSylvester => {
                "The Sylvester equation has no usable solution. Lower decay_rate.".into()
            }
            Self::PolesUnknown => {
                "The poles cannot be computed for these values. Check their units.".into()
            }
            Self::VoltageGain { given, highest } => format!(
                "The voltage loop would ring or be unstable with K_P = {given} and this capacitance. Set voltage_gain to at most {highest:.3e}, or raise capacitance."
            ),
            Self::VoltageIntegralGain { given, highest } => format!(
                "The voltage loop would ring or be unstable with K_I = {given}. Set voltage_integral_gain to at most {highest:.3e}."
            ),
        }
    }
}

impl Remedy {
    fn worded(self, spelling: Spelling) -> String {
        match self {
            Self::SampleRate(rate) => format!("raise {} to {rate} Hz", spelling.sample_rate),
            Self::Gain(gain) => format!("set current_gain to {gain:.3e} Ohm"),
            Self::DecayRate(rate) => format!("lower decay_rate to {rate} 1/s"),
            Self::Damping(ohms) => format!("set damping_resistance to {ohms:.2e} Ohm"),
            Self::RippleCapacitance(farads) => {
                format!("lower ripple_capacitance to {farads:.2e} F")
            }
            Self::NoRippleFilter => "leave ripple_capacitance at 0".into(),
            Self::FewerOrders => "choose fewer harmonics".into(),
            Self::OwnGains => "leave current_gain and decay_rate at 0".into(),
            Self::DefaultDesign => "leave chapter_design, current_gain and decay_rate at 0".into(),
        }
    }
}

impl fmt::Display for DesignError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.worded(AS_PARAMETERS))
    }
}

impl std::error::Error for DesignError {}

/// An FMU refuses in words, for the importer's log.
impl From<DesignError> for String {
    fn from(error: DesignError) -> Self {
        error.to_string()
    }
}
