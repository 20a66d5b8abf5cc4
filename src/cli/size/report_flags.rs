//! The flags that ask for other remedies, and for a report to hand on.

use std::path::{Path, PathBuf};

use saf_study::report::size::client::Cover;
use saf_study::study::size::Part;

const PARTS: [(&str, Part); 6] = [
    ("filter", Part::Filter),
    ("reactor", Part::Reactor),
    ("choke", Part::Choke),
    ("detuning", Part::Detuning),
    ("trap", Part::Trap),
    ("twelve-pulse", Part::TwelvePulses),
];

#[derive(clap::Args)]
#[command(next_help_heading = "Other remedies, and a report")]
#[group(conflicts_with = "switch_current")]
pub struct ReportFlags {
    /// Also simulate reactors, chokes, detuning, a trap, twelve pulses and the filter on other buses
    #[arg(long)]
    compare: bool,

    /// Compare by cost: filter for each A; reactor, choke and twelve-pulse for each kW; detuning and trap for each kvar
    #[arg(long, value_name = "PART=PRICE", value_delimiter = ',', value_parser = price)]
    pub price: Vec<(Part, f64)>,

    /// Write that comparison as an HTML report for a client
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,

    /// The report's title [default: the file's name]
    #[arg(long, value_name = "TEXT", requires = "report")]
    project: Option<String>,

    /// Whom the report is for
    #[arg(long, value_name = "TEXT", requires = "report")]
    client: Option<String>,

    /// The report's date, as it is to be printed [default: today, in UTC]
    #[arg(long, value_name = "TEXT", requires = "report")]
    date: Option<String>,
}

fn price(text: &str) -> Result<(Part, f64), String> {
    let (name, price) = text.split_once('=').unwrap_or((text, ""));
    let name = name.trim().to_lowercase().replace('_', "-");
    let part = PARTS
        .iter()
        .find(|it| it.0 == name.trim_end_matches('s'))
        .map(|it| it.1);
    part.zip(price.trim().parse().ok()).ok_or_else(|| {
        format!(
            "write such as filter=120.5, with a plain number and one of {}",
            PARTS.map(|it| it.0).join(", ")
        )
    })
}

impl ReportFlags {
    pub fn is_compared(&self) -> bool {
        self.compare || self.report.is_some() || !self.price.is_empty()
    }

    pub fn cover(&self, input: &Path) -> Cover {
        let plain =
            |text: &Option<String>| text.as_ref().map(|it| it.replace(char::is_control, " "));
        let today = || {
            jiff::Timestamp::try_from(std::time::SystemTime::now())
                .unwrap_or_default()
                .strftime("%F")
                .to_string()
        };
        Cover {
            project: plain(&self.project).unwrap_or_else(|| {
                input
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into()
            }),
            client: plain(&self.client),
            date: plain(&self.date).unwrap_or_else(today),
        }
    }
}
