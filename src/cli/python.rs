//! `saf python`: what the Python package needs beside the commands. One request in JSON on standard
//! input gets one answer. The two come in one wheel, so any release may change this.

use std::path::PathBuf;

use clap::ValueEnum;
use saf_records::scan::Row;
use saf_study::report::{figures, plot};
use saf_study::scenario::scan::Scan;
use saf_study::study::outside_grid::{self, Bus, Filter, Supply};
use serde::Deserialize;
use serde_json::json;

use super::console;
use super::outcome::{Outcome, Verdict};
use super::running::{self, Bar};
use super::standard_name::StandardName;
use crate::package::catalog;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Request {
    Site {
        scenario: PathBuf,
        bus: Option<Bus>,
        orders: Vec<f64>,
    },
    Run {
        text: String,
        supply: Supply,
        filter: Filter,
    },
    Fit {
        name: String,
        rows: Vec<Row>,
    },
    /// At each order, of a supply's network.
    Impedances {
        network: String,
        frequency: f64,
    },
    /// On the voltage of buses with these nominal ones.
    Limits {
        standard: String,
        voltages: Vec<f64>,
    },
    Plot {
        plots: Vec<plot::Plot>,
        height: u32,
    },
}

pub fn run() -> Outcome {
    running::catch_signals(true);
    let answer = match serde_json::from_str(&std::io::read_to_string(std::io::stdin())?)? {
        Request::Site {
            scenario,
            bus,
            orders,
        } => json!(outside_grid::site(
            &scenario,
            bus,
            &orders,
            &catalog::bare()
        )?),
        Request::Run {
            text,
            supply,
            filter,
        } => {
            let run = outside_grid::run(&text, &supply, filter, &catalog::bare(), &Bar::new())?;
            match &run.results.error {
                _ if run.results.was_stopped() => return Ok(Verdict::Interrupted),
                Some(error) if run.results.is_refused() => return Err(error.to_string().into()),
                _ => json!(run),
            }
        }
        Request::Fit { name, rows } => {
            let scan = Scan::fit(name, &rows)?;
            json!({ "network": scan.equivalent().to_string(), "fit": scan, "svg": figures::scan(&scan) })
        }
        Request::Impedances { network, frequency } => {
            json!(outside_grid::impedances(&network, frequency)?)
        }
        Request::Limits { standard, voltages } => limits(&standard, &voltages)?,
        Request::Plot { plots, height } => json!(plot::svg(&plots, height)),
    };
    console::print(&answer.to_string())?;
    Ok(Verdict::Passed)
}

fn limits(name: &str, voltages: &[f64]) -> Result<serde_json::Value, String> {
    let names = StandardName::value_variants()
        .iter()
        .filter(|it| **it != StandardName::Own);
    let mut known = names.filter_map(|it| Some((it.standard(), it.to_possible_value()?)));
    let all = Vec::from_iter(known.clone().map(|it| it.1.get_name().to_owned())).join(", ");
    let (standard, _) = known
        .find(|it| it.1.matches(name, true))
        .ok_or(format!("there is no standard {name:?}; give one of {all}"))?;
    let limits = voltages.iter().map(|&it| standard.voltages(it)).map(|it| {
        json!({ "total": it.total, "highest_in_total": it.highest_in_total, "orders": it.orders[1..] })
    });
    Ok(json!({ "name": standard.name(), "limits": Vec::from_iter(limits) }))
}
