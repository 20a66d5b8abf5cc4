//! `saf tune`.

use std::path::PathBuf;

use saf_model::fmi::Variable;
use saf_model::models::parameters;
use saf_study::files;
use saf_study::report::tuning;
use saf_study::study::tune::{Request, tune};

use super::console;
use super::outcome::{Outcome, Verdict};
use super::units::number_of;
use crate::package::catalog;

/// The flags are the controller's parameters, with the same defaults.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// Start from the controller and the site of this scenario: a file, or a built-in one's name
    scenario: Option<PathBuf>,
    /// The chapter's continuous-time design instead of the discrete one
    #[arg(long)]
    chapter_design: bool,
    /// The orders to remove: auto, none, or a list such as 5,7,11,13 or -5,+7
    #[arg(long, value_name = "ORDERS", allow_hyphen_values = true)]
    harmonics: Option<String>,
    /// Control and PWM rate
    #[arg(long, value_name = "HZ", value_parser = number_of("Hz"))]
    sample_rate: Option<f64>,
    /// Filter inductance per phase
    #[arg(long, value_name = "H", value_parser = number_of("H"))]
    inductance: Option<f64>,
    /// Series resistance per phase
    #[arg(long, value_name = "OHM", value_parser = number_of("Ohm"))]
    resistance: Option<f64>,
    /// DC-link capacitance
    #[arg(long, value_name = "F", value_parser = number_of("F"))]
    capacitance: Option<f64>,
    /// Nominal mains frequency
    #[arg(long, value_name = "HZ", value_parser = number_of("Hz"))]
    mains_frequency: Option<f64>,
    /// Nominal mains voltage, peak, phase to neutral
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    mains_amplitude: Option<f64>,
    /// Lower edge of the DC-link band
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    v_dc_min: Option<f64>,
    /// Upper edge of the DC-link band
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    v_dc_max: Option<f64>,
    /// Try this K instead of the design's own
    #[arg(long, value_name = "OHM", value_parser = number_of("Ohm"))]
    current_gain: Option<f64>,
    /// Try this decay rate instead of the design's own
    #[arg(long, value_name = "PER_SECOND")]
    decay_rate: Option<f64>,
    /// Keep the gains for stiff mains instead of learning them from the site
    #[arg(long)]
    fixed_gains: bool,
    /// Write the filter's admittance and the growth of other frequencies as an SVG picture
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    fn numbers(&self) -> Vec<(Variable, f64)> {
        let numbers = [
            (
                parameters::CHAPTER_DESIGN,
                self.chapter_design.then_some(1.0),
            ),
            (parameters::LEARN_GAINS, self.fixed_gains.then_some(0.0)),
            (parameters::SAMPLE_RATE, self.sample_rate),
            (parameters::INDUCTANCE, self.inductance),
            (parameters::RESISTANCE, self.resistance),
            (parameters::CAPACITANCE, self.capacitance),
            (parameters::MAINS_FREQUENCY, self.mains_frequency),
            (parameters::MAINS_AMPLITUDE, self.mains_amplitude),
            (parameters::V_DC_MIN, self.v_dc_min),
            (parameters::V_DC_MAX, self.v_dc_max),
            (parameters::CURRENT_GAIN, self.current_gain),
            (parameters::DECAY_RATE, self.decay_rate),
        ];
        let given = |(variable, value): (Variable, Option<f64>)| Some((variable, value?));
        numbers.into_iter().filter_map(given).collect()
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    let request = Request {
        numbers: arguments.numbers(),
        scenario: arguments.scenario,
        harmonics: arguments.harmonics,
    };
    let tuning = tune(&request, &catalog::bare())?;
    if let Some(path) = &arguments.plot {
        files::write(path, tuning::picture(&tuning))?;
    }
    console::show(arguments.json, &tuning::json(&tuning), || {
        tuning::text(&tuning)
    })?;
    Ok(match tuning.analysis.margins {
        Some(_) => Verdict::Passed,
        None => Verdict::Failed,
    })
}
