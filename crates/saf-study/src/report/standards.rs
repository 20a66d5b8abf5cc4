//! The report's sections on the standards' limits.

use maud::{Markup, PreEscaped, html};
use saf_measure::ieee519::Assessment;
use saf_measure::rounding::significant;
use saf_measure::voltage_limits::VoltageAssessment;

use super::markup::{row, table};
use super::{figures, number, summary};
use crate::scenario::brief;
use crate::study::simulation::Figures;

const ORDERS_PER_COLUMN: usize = 17;
pub const SECOND_HAND: &str =
    "The limits were taken from secondary sources, not from the standard's own text.";

/// A total or an order, in %: before, after and the limit.
type Line = (Option<usize>, [f64; 3]);

pub fn sections(with: &Figures, without: Option<&Figures>) -> Markup {
    let Some(ieee519) = &with.ieee519 else {
        return html! {};
    };
    let unfiltered = without.and_then(|it| it.ieee519.as_ref());
    html! {
        (current(ieee519, unfiltered))
        (voltage(&ieee519.voltage, unfiltered.map(|it| &it.voltage)))
        @for (place, chosen) in with.voltage_limits.iter().enumerate() {
            (voltage(chosen, without.and_then(|it| it.voltage_limits.get(place))))
        }
    }
}

fn current(with: &Assessment, without: Option<&Assessment>) -> Markup {
    let ratio = match with.short_circuit_ratio {
        Some(ratio) => format!("a short-circuit ratio of {}", brief(significant(ratio, 4))),
        None => "the lowest short-circuit ratio, which are the strictest".to_owned(),
    };
    let basis = format!(
        "Limits for {ratio}, in % of a demand current of {} A rms. Harmonic subgroups after IEC 61000-4-7, over the \
         last {} of {} periods. {SECOND_HAND}{}",
        number::rounded(with.demand_current),
        summary::counted(with.windows, "window"),
        with.periods_per_window,
        match with.binding {
            true => "",
            false =>
                " IEEE 519 is not part of the verdict, as the scenario has no [ieee519] section.",
        }
    );
    let earlier = without.unwrap_or(with);
    let pairs = [(&earlier.tdd, &with.tdd)].into_iter();
    let lines = pairs
        .chain(earlier.orders.iter().zip(&with.orders))
        .map(|(earlier, own)| {
            let before = match without {
                Some(without) => {
                    earlier.mains_percent * without.demand_current / with.demand_current
                }
                None => own.load_percent,
            };
            (own.order, [before, own.mains_percent, own.limit_percent])
        });
    let (names, legend) = match without {
        Some(_) => WITHOUT_AND_WITH,
        None => (["Load", "Mains"], ["load (before)", "mains (after)"]),
    };
    let title = format!("IEEE 519-{} current limits", with.edition);
    let titles = (
        "Total demand distortion (TDD)",
        "Harmonics, % of the demand current",
    );
    html! {
        (heading(&title, with.current_passed()))
        p.note { (basis) }
        (readings(lines.collect(), titles, names, legend))
    }
}

/// Column headings, and the legend.
const WITHOUT_AND_WITH: ([&str; 2], [&str; 2]) =
    (["Without", "With"], ["without filter", "with filter"]);

fn voltage(with: &VoltageAssessment, without: Option<&VoltageAssessment>) -> Markup {
    let earlier = without.unwrap_or(with);
    let pairs = [(&earlier.thd, &with.thd)].into_iter();
    let lines = pairs
        .chain(earlier.orders.iter().zip(&with.orders))
        .map(|(earlier, own)| {
            let before = without.map_or(f64::NAN, |_| earlier.percent);
            (own.order, [before, own.percent, own.limit_percent])
        });
    let (names, legend) = match without {
        Some(_) => WITHOUT_AND_WITH,
        None => (["Without", "With"], ["", "bus"]),
    };
    let basis = format!(
        "At the coupling point, in % of the fundamental, over the same windows. {SECOND_HAND}"
    );
    let titles = (
        "Total harmonic distortion (THD)",
        "Harmonic voltages, % of the fundamental",
    );
    html! {
        (heading(&format!("{} voltage limits", with.standard), with.passed))
        p.note { (basis) }
        (readings(lines.collect(), titles, names, legend))
    }
}

fn heading(title: &str, passed: bool) -> Markup {
    let (class, outcome) = match passed {
        true => ("passed", "met"),
        false => ("failed", "not met"),
    };
    html! { h3 { (title) ": " span class=(class) { (outcome) } } }
}

/// The total, which is the first line, then a plot and a table of the orders.
fn readings(
    lines: Vec<Line>,
    (total, title): (&str, &str),
    [before, after]: [&str; 2],
    legend: [&'static str; 2],
) -> Markup {
    let line = |&(order, percents): &Line| {
        let name = order.map_or(total.to_owned(), |order| order.to_string());
        let [before, after, limit] = percents.map(|percent| number::with_decimals(percent, 3));
        row(
            &[name, before, after, limit],
            Some(percents[1] <= percents[2]),
        )
    };
    let (totals, orders) = lines.split_at(1);
    let of_orders = ["Order", before, after, "Limit", ""];
    let headings = [
        "",
        &format!("{before}, %"),
        &format!("{after}, %"),
        "Limit, %",
        "",
    ];
    let bars: Vec<_> = orders
        .iter()
        .filter_map(|(order, percents)| Some(((*order)? as f64, *percents)))
        .collect();
    html! {
        (table("figures", &headings, totals.iter().map(line)))
        (PreEscaped(figures::spectrum(title, legend, &bars, Some(-3))))
        div.columns {
            @for lines in orders.chunks(ORDERS_PER_COLUMN) {
                (table("figures", &of_orders, lines.iter().map(line)))
            }
        }
    }
}
