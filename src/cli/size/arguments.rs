//! The flags of `saf size`.

use std::path::PathBuf;

use saf_model::models::parameters as parameter;
use saf_records::Options;
use saf_study::sizing::{Allowances, SafetyMargins};
use saf_study::study::size::{Given, LoadRequest, SwitchesRequest};

use super::report_flags::ReportFlags;
use super::site_flags::SiteFlags;
use super::target_flags::{CaseFlags, TargetFlags};
use crate::cli::record_flags::RecordFlags;
use crate::cli::running;
use crate::cli::units::number_of;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("basis").required(true))]
// A remedy's flags can then be added to the command that failed.
#[command(args_override_self = true)]
pub struct Arguments {
    /// The load: any file that `saf analyze` reads, or a site's scenario (.toml)
    #[arg(group = "basis")]
    record: Option<PathBuf>,

    /// Without a record: size for the worst load that switches of this peak current can serve
    #[arg(long, value_name = "A", value_parser = number_of("A"), group = "basis")]
    switch_current: Option<f64>,

    /// With --switch-current: the highest order in the frame that turns with the mains
    #[arg(long, value_name = "N", default_value_t = 13, conflicts_with = "record", value_parser = clap::value_parser!(u8).range(1..=50))]
    dq_orders: u8,

    /// The scenario to write [default: NAME.toml for a record, NAME-sized.toml for a site, in this folder]
    #[arg(long, value_name = "FILE", conflicts_with = "switch_current")]
    pub out: Option<PathBuf>,

    /// Change a scenario value, such as drive.1.power=90kW; may be repeated
    #[arg(long, value_name = "KEY=VALUE", conflicts_with = "switch_current")]
    set: Vec<String>,

    /// Simulate nothing; a design may then be written although it fails
    #[arg(long, conflicts_with = "switch_current")]
    no_verify: bool,

    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    site: SiteFlags,

    #[command(flatten)]
    pub target: TargetFlags,

    #[command(flatten)]
    cases: CaseFlags,

    #[command(flatten)]
    pub report: ReportFlags,

    #[command(flatten)]
    filter: Filter,

    #[command(flatten)]
    options: RecordFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The filter; what is left out is sized")]
struct Filter {
    /// Mains voltage, peak, phase to neutral [default: the record's, or 310]
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    mains_amplitude: Option<f64>,

    /// The chapter's hardware: a bare inductor, and ideal switches and sensors
    #[arg(long, conflicts_with = "switch_current")]
    ideal: bool,

    /// 4 adds a leg for the neutral [default: 4 if that carries over 10 % of a phase's current]
    #[arg(long, value_name = "N", conflicts_with = "switch_current", value_parser = clap::value_parser!(u8).range(3..=4))]
    wires: Option<u8>,

    /// Ask whether a unit of this rms current will do; its other values are assumed
    #[arg(long, value_name = "A", value_parser = number_of("A"), conflicts_with = "switch_current")]
    rating: Option<f64>,

    /// Also give the filter as a number of modules of this rms current
    #[arg(long, value_name = "A", value_parser = number_of("A"), conflicts_with = "switch_current")]
    module: Option<f64>,

    /// PWM and control rate
    #[arg(long, value_name = "HZ", value_parser = number_of("Hz"), default_value_t = parameter::SAMPLE_RATE.start)]
    switching_frequency: f64,

    /// PWM ripple to allow, peak to peak [default: at most 20 % of the load's peak current]
    #[arg(long, value_name = "A", value_parser = number_of("A"), overrides_with = "inductance")]
    ripple: Option<f64>,

    /// Inductance per phase on the bridge's side, in place of a ripple
    #[arg(long, value_name = "H", value_parser = number_of("H"))]
    inductance: Option<f64>,

    /// Resistance per phase [default: L / 27.5 ms]
    #[arg(long, value_name = "OHM", value_parser = number_of("Ohm"), conflicts_with = "switch_current")]
    resistance: Option<f64>,

    /// Lower edge of the DC-link band
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    v_dc_min: Option<f64>,

    /// Upper edge of the DC-link band: what the capacitor and the switches stand
    #[arg(long, value_name = "V", value_parser = number_of("V"))]
    v_dc_max: Option<f64>,

    /// Peak current of the switches at hand, without ripple
    #[arg(long, value_name = "A", value_parser = number_of("A"), conflicts_with = "switch_current")]
    current_limit: Option<f64>,

    /// Size one of this many filters in parallel, for its share of the load
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "switch_current", value_parser = clap::value_parser!(u32).range(1..=1000))]
    filters: u32,

    /// Orders to remove, such as 5,7,11,13 [default: "auto", and the record's even orders]
    #[arg(
        long,
        value_name = "LIST",
        allow_hyphen_values = true,
        conflicts_with = "switch_current"
    )]
    harmonics: Option<String>,

    /// Leave the fundamental reactive current to the mains
    #[arg(long, conflicts_with = "switch_current")]
    no_reactive: bool,

    /// Leave the fundamental negative-sequence current to the mains
    #[arg(long, conflicts_with = "switch_current")]
    no_unbalance: bool,

    /// Margin on the lowest DC-link voltage
    #[arg(
        long,
        value_name = "PERCENT",
        default_value_t = SafetyMargins::USUAL.voltage,
        conflicts_with = "switch_current"
    )]
    voltage_margin: f64,

    /// Margin on the current [default: 20, or 0 with a target or a rating]
    #[arg(long, value_name = "PERCENT", conflicts_with = "switch_current")]
    current_margin: Option<f64>,

    /// Margin on the capacitance
    #[arg(long, value_name = "PERCENT", default_value_t = SafetyMargins::USUAL.capacitance)]
    capacitance_margin: f64,
}

pub enum Request {
    Load(Box<LoadRequest>),
    Switches(SwitchesRequest),
}

impl Arguments {
    pub fn request(&self) -> Result<Request, String> {
        let (filter, options) = (&self.filter, Options::from(self.options.clone()));
        let given = Given {
            mains_amplitude: filter.mains_amplitude,
            switching_frequency: filter.switching_frequency,
            ripple: filter.ripple,
            inductance: filter.inductance,
            v_dc_min: filter.v_dc_min,
            v_dc_max: filter.v_dc_max,
        };
        if let Some(record) = &self.record {
            let target = self.target.target()?;
            let usual_margin = SafetyMargins::USUAL.current
                * f64::from(target.is_empty() && filter.rating.is_none());
            return Ok(Request::Load(Box::new(LoadRequest {
                file: record.clone(),
                overrides: running::overrides(&self.set)?,
                options,
                known: self.site.known(),
                is_as_recorded: self.site.as_recorded,
                added_reactor: self.site.add_reactor,
                detuning: self.site.detune,
                target,
                power_factor: self.target.target_power_factor,
                allowances: self.cases.allowances(if filter.ideal {
                    Allowances::NONE
                } else {
                    Allowances::USUAL
                }),
                rating: filter.rating,
                is_compared: self.report.is_compared(),
                prices: self.report.price.clone(),
                module: filter.module,
                wires: filter.wires,
                is_ideal: filter.ideal,
                is_verified: !self.no_verify,
                given,
                resistance: filter.resistance,
                current_limit: filter.current_limit,
                filters: filter.filters,
                harmonics: filter.harmonics.clone(),
                compensate_reactive: !filter.no_reactive,
                compensate_unbalance: !filter.no_unbalance,
                margins: SafetyMargins {
                    voltage: filter.voltage_margin,
                    current: filter.current_margin.unwrap_or(usual_margin),
                    capacitance: filter.capacitance_margin,
                },
            })));
        }
        let others = Options {
            frequency: None,
            ..options.clone()
        };
        if others != Options::default() {
            return Err(
                "--switch-current reads no record, so of the flags for one it takes only --frequency; the PWM rate is --switching-frequency".into(),
            );
        }
        Ok(Request::Switches(SwitchesRequest {
            switch_current: self.switch_current.unwrap_or_default(),
            mains_frequency: options.frequency,
            dq_orders: self.dq_orders.into(),
            given,
            capacitance_margin: filter.capacitance_margin,
        }))
    }
}
