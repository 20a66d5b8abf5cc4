//! The flags that ask for the smallest filter that meets limits, and those for its cases.

use std::path::PathBuf;

use saf_measure::standard::Standard;
use saf_study::scenario::limits_file;
use saf_study::sizing::Allowances;
use saf_study::sizing::target::Target;

use crate::cli::standard_name::StandardName;
use crate::cli::units::number_of;

#[derive(clap::Args)]
#[command(next_help_heading = "A target; without one, all chosen orders are removed")]
#[group(conflicts_with = "switch_current")]
pub struct TargetFlags {
    /// The smallest filter that keeps the mains current's TDD to this
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    target_tdd: Option<f64>,

    /// The smallest filter that keeps the mains current's THD to this, at full load
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    target_thd: Option<f64>,

    /// The smallest filter that keeps the voltage's THD to this
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    target_voltage_thd: Option<f64>,

    /// The smallest filter that meets these standards
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    target_standard: Vec<StandardName>,

    /// The smallest filter that meets the limits in this CSV file, with a row for each order
    #[arg(long, value_name = "FILE")]
    pub target_table: Option<PathBuf>,

    /// Supply only the reactive power that this displacement power factor takes
    #[arg(long, value_name = "COS_PHI")]
    pub target_power_factor: Option<f64>,

    /// What TDD and IEEE 519 refer to, rms [default: the scenario's, or the highest fundamental]
    #[arg(long, value_name = "A", value_parser = number_of("A"))]
    demand_current: Option<f64>,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "The cases, beside the scenario's variants and events; --ideal adds none"
)]
#[group(conflicts_with = "switch_current")]
pub struct CaseFlags {
    /// The share of each load at light load; 100 leaves that case out [default: 30]
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    light_load: Option<f64>,

    /// The mains' unbalance that the filter must hold in [default: 2]
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    mains_unbalance: Option<f64>,

    /// How far the mains' voltage may stray, either way [default: 10]
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    mains_tolerance: Option<f64>,
}

impl CaseFlags {
    pub fn allowances(&self, usual: Allowances) -> Allowances {
        Allowances {
            light_load: self.light_load.unwrap_or(usual.light_load),
            unbalance: self.mains_unbalance.unwrap_or(usual.unbalance),
            voltage: self.mains_tolerance.unwrap_or(usual.voltage),
        }
    }
}

impl TargetFlags {
    pub fn target(&self) -> Result<Target, String> {
        let mut names = self.target_standard.clone();
        names.sort();
        let mut standards = Vec::from_iter(names.iter().copied().map(StandardName::standard));
        // Of several classes, the first is the strictest.
        standards.dedup_by_key(|standard| standard.key());
        if let Some(file) = &self.target_table {
            if names.contains(&StandardName::Own) {
                return Err(
                    "give your own limits either in --target-table or in the scenario's [limits]"
                        .into(),
                );
            }
            standards.push(Standard::Own(
                limits_file::read(file).map_err(|it| it.to_string())?.into(),
            ));
        }
        let target = Target {
            thd_percent: self.target_thd,
            tdd_percent: self.target_tdd,
            voltage_thd_percent: self.target_voltage_thd,
            standards,
            demand_current: self.demand_current,
            statistic: None,
        };
        match target.is_empty() && target.demand_current.is_some() {
            true => Err("--demand-current needs --target-tdd or --target-standard ieee519".into()),
            false => Ok(target),
        }
    }
}
