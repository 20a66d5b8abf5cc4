//! A site's buses, branches, banks and further filters, as rows of tables.

use super::number::{rounded, with_unit};
use crate::scenario::metering::{BankLoading, BranchLoading, Point, WindowResult};
use crate::study::simulation::Results;

/// Its headings, and then its rows.
pub type Table = Vec<Vec<String>>;

/// Those that have a row. A pair of figures is without the filter, and with it.
pub fn tables(results: &Results) -> Vec<Table> {
    let Some(with) = &results.figures.steady else {
        return Vec::new();
    };
    let without = results
        .without_filter
        .as_ref()
        .and_then(|it| it.steady.as_ref());
    let runs = Vec::from_iter(without.into_iter().chain([with]));
    let pair = |figure: &dyn Fn(&WindowResult) -> f64, unit| {
        let figures = runs.iter().map(|it| figure(it));
        let texts = figures.map(|it| if it.is_nan() { "-".into() } else { rounded(it) });
        with_unit(&Vec::from_iter(texts).join(" → "), unit)
    };
    let highest = |phases: [f64; 3]| phases.into_iter().fold(f64::NAN, f64::max);
    let buses = with
        .points()
        .iter()
        .enumerate()
        .filter(|_| with.points().len() > 1);
    let buses = buses.map(|(place, point)| {
        let of_bus = |figure: &dyn Fn(&Point) -> f64, unit| {
            pair(&|it| it.points().get(place).map_or(f64::NAN, figure), unit)
        };
        vec![
            point.bus.name.clone(),
            of_bus(&Point::voltage_rms, "V"),
            of_bus(&|it| highest(it.thd_percent()[0]), "%"),
            of_bus(&|it| highest(it.current.rms), "A"),
            of_bus(&|it| highest(it.thd_percent()[1]), "%"),
        ]
    });
    let branches = with.branches().iter().enumerate().map(|(place, branch)| {
        let of_branch = |figure: fn(&BranchLoading) -> Option<f64>, unit| match figure(branch) {
            Some(_) => pair(
                &|it| {
                    it.branches()
                        .get(place)
                        .and_then(figure)
                        .unwrap_or(f64::NAN)
                },
                unit,
            ),
            None => String::new(),
        };
        vec![
            branch.name.clone(),
            of_branch(|it| Some(it.current_rms), "A"),
            of_branch(|it| Some(it.thd_percent), "%"),
            of_branch(|it| it.loading_percent, "%"),
            of_branch(|it| it.harmonic_loss_factor, ""),
        ]
    });
    let banks = with.banks().iter().enumerate().map(|(place, bank)| {
        let of_bank = |figure: fn(&BankLoading) -> f64, unit| {
            pair(&|it| it.banks().get(place).map_or(f64::NAN, figure), unit)
        };
        vec![
            bank.name.clone(),
            of_bank(|it| it.current_rms, "A"),
            of_bank(|it| it.percent, "%"),
            of_bank(|it| it.voltage_percent, "%"),
            of_bank(|it| it.reactive_power_percent, "%"),
        ]
    });
    let filters = results.further_filters.iter().map(|it| {
        let figures = [
            (it.filter_current_rms, "A"),
            (it.saturated_percent, "%"),
            (it.running_percent, "%"),
        ];
        let figures = figures.map(|(value, unit)| with_unit(&rounded(value), unit));
        [it.name.clone(), it.bus.clone()]
            .into_iter()
            .chain(figures)
            .collect()
    });
    let tables = [
        table(
            [
                "Bus",
                "Voltage",
                "Voltage THD",
                "Current, rms",
                "Current THD",
            ],
            buses,
        ),
        table(
            [
                "Branch",
                "Current, rms",
                "Current THD",
                "Loading",
                "Loss factor",
            ],
            branches,
        ),
        table(
            [
                "Bank",
                "Current, rms",
                "Of its rating",
                "Voltage",
                "Reactive power",
            ],
            banks,
        ),
        table(
            ["Filter", "Bus", "Current, rms", "Saturated", "Running"],
            filters,
        ),
    ];
    tables.into_iter().filter(|it| it.len() > 1).collect()
}

fn table(headings: [&str; 5], rows: impl Iterator<Item = Vec<String>>) -> Table {
    [headings.map(String::from).into()]
        .into_iter()
        .chain(rows)
        .collect()
}
