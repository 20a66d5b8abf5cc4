//! The flags that say what a log is judged against.

use saf_measure::standard::Standard;
use saf_records::Analysis;
use saf_study::study::compliance::{Compliance, CouplingPoint};

use super::standard_name::StandardName;
use super::units::number_of;

#[derive(clap::Args)]
#[command(next_help_heading = "Judging a log")]
pub struct VerdictFlags {
    /// The standards that it must meet, or the exit status is 1 [default: IEEE 519 is only shown]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    standard: Vec<StandardName>,

    /// The short-circuit current over the demand current [default: the strictest limits]
    #[arg(long, value_name = "RATIO", value_parser = positive(""), conflicts_with = "transformer")]
    short_circuit_ratio: Option<f64>,

    /// In its place, the rating of the transformer ahead of the probes, such as 630kVA
    #[arg(long, value_name = "VA", value_parser = positive("VA"), requires = "impedance_percent")]
    transformer: Option<f64>,

    /// Its short-circuit voltage
    #[arg(long, value_name = "PERCENT", value_parser = positive("%"), requires = "transformer")]
    impedance_percent: Option<f64>,

    /// What the current's limits refer to, rms [default: the log's highest demand]
    #[arg(long, value_name = "A", value_parser = positive("A"))]
    demand_current: Option<f64>,

    /// Between the lines, rms [default: the log's, or 400 V]
    #[arg(long, value_name = "V", value_parser = positive("V"))]
    nominal_voltage: Option<f64>,
}

impl VerdictFlags {
    pub fn is_binding(&self) -> bool {
        !self.standard.is_empty()
    }

    /// There are none for a record that is no log.
    pub fn verdicts(&self, analysis: &Analysis) -> Result<Vec<Compliance>, &'static str> {
        let point = CouplingPoint {
            short_circuit_ratio: self.short_circuit_ratio,
            short_circuit_power: self
                .transformer
                .zip(self.impedance_percent)
                .map(|(rating, percent)| 100.0 * rating / percent),
            demand_current: self.demand_current,
            line_voltage: self.nominal_voltage,
        };
        let Some(survey) = &analysis.survey else {
            return match self.is_binding() || point != CouplingPoint::default() {
                true => Err(
                    "only a log gets a verdict, and this record is none; `saf size --target-standard` judges a single spectrum",
                ),
                false => Ok(Vec::new()),
            };
        };
        if self.standard.contains(&StandardName::Own) {
            return Err(
                "--standard own needs a scenario's [limits], which a log has not; name a standard",
            );
        }
        let mut names = self.standard.clone();
        names.sort();
        names.dedup();
        let standards = names
            .into_iter()
            .map(StandardName::standard)
            .chain((!self.is_binding()).then_some(Standard::IEEE_519));
        Ok(standards
            .map(|it| Compliance::of(survey, analysis.unscaled.is_none(), &it, &point))
            .collect())
    }
}

fn positive(unit: &'static str) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match number_of(unit)(text).map_err(|it| it.to_string())? {
        value @ 1e-3..=1e12 => Ok(value),
        _ => Err("it must be from 0.001 to 1e12".into()),
    }
}
