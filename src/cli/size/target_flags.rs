//! The flags that ask for the smallest filter that meets limits.

use saf_measure::ieee519::LATEST_EDITION;
use saf_measure::voltage_limits::Standard;
use saf_study::sizing::target::{AIM, Target};

use crate::cli::units::number_of;

#[derive(clap::Args)]
#[command(next_help_heading = "A target; without one, all chosen orders are removed")]
#[group(conflicts_with = "switch_current")]
pub struct TargetFlags {
    /// The smallest filter that keeps the mains current's TDD to this
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    target_tdd: Option<f64>,

    /// The smallest filter that keeps the mains current's THD to this
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    target_thd: Option<f64>,

    /// The smallest filter that meets these standards
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    target_standard: Vec<StandardName>,

    /// What TDD and IEEE 519 refer to, rms [default: the scenario's, or the load's fundamental]
    #[arg(long, value_name = "A", value_parser = number_of("A"))]
    demand_current: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
enum StandardName {
    Ieee519,
    En50160,
    #[value(name = "iec61000-2-4-class1")]
    Class1,
    #[value(name = "iec61000-2-4-class2")]
    Class2,
    #[value(name = "iec61000-2-4-class3")]
    Class3,
}

impl TargetFlags {
    pub fn into_target(mut self) -> Result<Option<Target>, &'static str> {
        if self.target_tdd.or(self.target_thd).is_none() && self.target_standard.is_empty() {
            return match self.demand_current {
                Some(_) => Err("--demand-current needs --target-tdd or --target-standard ieee519"),
                None => Ok(None),
            };
        }
        self.target_standard.sort();
        let standard = |name| match name {
            StandardName::Ieee519 => Standard::Ieee519 { line_voltage: 0.0 },
            StandardName::En50160 => Standard::En50160,
            StandardName::Class1 => Standard::Iec61000_2_4 { class: 1 },
            StandardName::Class2 => Standard::Iec61000_2_4 { class: 2 },
            StandardName::Class3 => Standard::Iec61000_2_4 { class: 3 },
        };
        let mut standards: Vec<_> = self.target_standard.into_iter().map(standard).collect();
        // Of several classes, the first is the strictest.
        standards.dedup_by_key(|standard| standard.key());
        Ok(Some(Target {
            thd_percent: self.target_thd,
            tdd_percent: self.target_tdd,
            standards,
            demand_current: self.demand_current,
            edition: LATEST_EDITION,
            declared_ratio: None,
            aim: AIM,
        }))
    }
}
