//! The flags that say what is known of a record's site.

use saf_study::sizing::fit::KnownDrive;
use saf_study::study::size::KnownSite;

use crate::cli::units::number_of;

#[derive(clap::Args)]
#[command(next_help_heading = "The site; what is left out is fitted to the record")]
#[group(conflicts_with = "switch_current")]
pub struct SiteFlags {
    /// The transformer's rating, such as 630kVA
    #[arg(long, value_name = "VA", value_parser = number_of("VA"), requires = "impedance_percent")]
    transformer: Option<f64>,

    /// Its short-circuit voltage
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"), requires = "transformer")]
    impedance_percent: Option<f64>,

    /// The line reactor that the drives have
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    reactor_percent: Option<f64>,

    /// The DC choke that the drives have
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    choke_percent: Option<f64>,

    /// The power that those two refer to [default: what the drives draw in the record]
    #[arg(long, value_name = "W", value_parser = number_of("W"))]
    drive_rating: Option<f64>,

    /// Size for the site with at least this line reactor ahead of each drive
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    pub add_reactor: Option<f64>,

    /// Size for the site with each capacitor bank detuned by at least this
    #[arg(long, value_name = "PERCENT", value_parser = number_of("%"))]
    pub detune: Option<f64>,

    /// Fit nothing, and size for the recorded current and voltage as they are
    #[arg(long, conflicts_with_all = ["transformer", "add_reactor"])]
    pub as_recorded: bool,
}

impl SiteFlags {
    pub fn known(&self) -> KnownSite {
        KnownSite {
            transformer: self.transformer.zip(self.impedance_percent),
            drive: KnownDrive {
                reactor_percent: self.reactor_percent,
                choke_percent: self.choke_percent,
                rating: self.drive_rating,
            },
        }
    }
}
