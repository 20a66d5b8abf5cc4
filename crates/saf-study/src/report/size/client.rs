//! The report for a client: the recommendation first, then the site, the remedies and the evidence.

use maud::{Markup, PreEscaped, html};
use saf_measure::HIGHEST_ORDER;

use super::cases::{self, CaseResult, Cell};
use super::table::{Row, quantity};
use super::{alternatives, design, site};
use crate::report::markup::{Page, row, table};
use crate::report::{figures, number, one_line};
use crate::scenario::site::member;
use crate::scenario::{Catalog, Scenario, ScenarioError};
use crate::sizing::target::{Figure, Reading};
use crate::sizing::{Allowances, Case, Levels, Role};
use crate::study::size::{Comparison, Origin, Shown, Study, Verified, writing};

/// The spectra of so many cases are drawn, the tightest first.
const MOST_SPECTRA: usize = 3;
/// An order is listed if it uses this share of its limit before or after.
const NOTABLE_USE: f64 = 0.5;

pub struct Cover {
    pub project: String,
    pub client: Option<String>,
    pub date: String,
}

/// `None` for a study without a comparison. `notes` are what the reader should know.
pub fn render(
    study: &Study,
    cover: &Cover,
    notes: &[String],
    catalog: &Catalog,
) -> Result<Option<String>, ScenarioError> {
    let (
        Some(comparison),
        Some(Shown {
            as_it_is,
            recommended,
            run,
        }),
    ) = (&study.comparison, &study.shown)
    else {
        return Ok(None);
    };
    let (scenario, results) = (
        Scenario::new(recommended, catalog)?,
        results(study, comparison),
    );
    let client = cover.client.as_ref().map(|it| format!("For {it}"));
    let page = Page {
        class: "neutral",
        title: &format!("Harmonic study: {}", cover.project),
        subtitle: &Vec::from_iter(client.into_iter().chain([cover.date.clone()])).join(" · "),
        made: "Calculated",
        footer: "Currents are rms values unless marked as peak. A figure is that of the worst phase.",
    };
    let filter = study.recommended_design().and_then(|it| {
        let mut rows = design::hardware(it, it.capacitor()?, study.request.module);
        rows.retain(|it| it.0[0] != design::LEAST_CAPACITANCE);
        rows.splice(2..2, design::tasks(it));
        Some(rows)
    });
    Ok(Some(page.around(html! {
        h3 { "Recommendation" }
        p.lead.passed[comparison.recommended.is_some()].failed[comparison.recommended.is_none()] { (alternatives::title(comparison)) }
        p { (alternatives::recommendation(comparison).join(" ").replace(" %", "\u{a0}%")) }
        h3 { "Cases against limits" }
        (grid(cases::matrix(&results)))
        p.note {
            "At the point of common coupling. An arrow leads from the site as it is to the site as recommended. "
            "A limit's column gives how much of it the tightest order or total uses, so 100 or less meets it."
            @if results.iter().any(|it| !it.case.is_nominal()) {
                " At the edge of the mains' tolerance, the filter must hold and do no harm; the limits are not judged there."
            }
        }
        section.sheet {
            h3 { "The site" @if comparison.recommended > Some(0) { ", as recommended" } }
            (PreEscaped(one_line::svg(&scenario, run.as_ref())))
            @if run.is_some() { p.note { "A ring marks a current that the filter's sensor sees. An arrow leads from a figure without the filter to that with it." } }
        }
        @for scan in study.origin.scans() {
            section.sheet {
                h3 { "The grid" }
                (PreEscaped(figures::scan(scan)))
                p.note { "It is given by its impedance: " (scan.summary()) "." }
            }
        }
        h3 { "Nameplates, as they are" }
        (nameplates(study, &Scenario::new(as_it_is, catalog)?))
        h3 { "Remedies side by side" }
        (grid(alternatives::table(comparison)))
        p.note { "THD is that of the worst case at full load, and the limit that of the worst of all cases. The loss is what the remedy adds at full load. A reactor or a choke goes only where a drive has less." }
        @for harm in alternatives::harms(comparison) { p.note { (harm) } }
        @if let Some(filter) = filter {
            h3 { "The filter" }
            (rows(filter))
        }
        h3 { "Assumptions" }
        ul { @for it in assumptions(study).iter().chain(notes) { li { (it) } } }
        @for result in tightest_first(&results).into_iter().take(MOST_SPECTRA) { (spectra(result)) }
    })))
}

/// The recommended cure's cases, each beside the same case of the site as it is.
fn results<'s>(study: &'s Study, comparison: &'s Comparison) -> Vec<CaseResult<'s>> {
    let (as_it_is, shown) = (&comparison.alternatives[0], comparison.shown());
    let result = |(place, case): (usize, &'s Case)| CaseResult {
        case,
        before: as_it_is
            .cases
            .iter()
            .position(|it| it.name == case.name)
            .map(|it| &as_it_is.levels[it]),
        after: (comparison.recommended > Some(0)).then(|| &shown.levels[place]),
        filter_current: study.recommended_design().map(|it| it.rms_current(place)),
    };
    shown.cases.iter().enumerate().map(result).collect()
}

fn grid((headings, rows): (Vec<String>, Vec<Vec<Cell>>)) -> Markup {
    let row = |cells: Vec<Cell>| {
        html! {
            tr { @for (text, passed) in cells {
                td class=[passed.map(|it| if it { "passed" } else { "failed" })] {
                    (text.replace(" →", "\u{a0}→").replace("→ ", "→\u{a0}")) @if let Some(passed) = passed { (if passed { "\u{a0}✓" } else { "\u{a0}✗" }) }
                }
            } }
        }
    };
    table(
        "figures matrix",
        &Vec::from_iter(headings.iter().map(String::as_str)),
        rows.into_iter().map(row),
    )
}

/// Without their heading.
fn rows(rows: Vec<Row>) -> Markup {
    table(
        "values",
        &[],
        rows.iter()
            .skip(1)
            .map(|it| row(&it.0.each_ref().map(|it| it.trim()), None)),
    )
}

fn nameplates(study: &Study, scenario: &Scenario) -> Markup {
    let (site, layout) = (&scenario.site, &scenario.site.layout);
    let bus = |place: usize| layout.buses[place].name.clone();
    let supply = [("mains", &site.utility), ("transformer", &site.transformer)]
        .into_iter()
        .filter(|it| !it.1.0.is_empty());
    let supply = supply.map(|(kind, it)| {
        [
            kind.into(),
            kind.into(),
            bus(0),
            member::rated(it).join(", "),
        ]
    });
    let branches = layout.branches.iter().map(|it| {
        let values = member::rated(&it.nameplate)
            .into_iter()
            .chain(it.link.group.map(|it| it.to_string()));
        [
            it.name.clone(),
            it.table.into(),
            it.link.buses.map(bus).join(" to "),
            Vec::from_iter(values).join(", "),
        ]
    });
    let members = layout.members.iter().map(|it| {
        let values = member::captions(it)
            .into_iter()
            .chain((!it.element.breaker.connected).then(|| "off at the start".into()));
        [
            it.name.clone(),
            it.table.replace('_', " "),
            bus(it.element.bus),
            Vec::from_iter(values).join(", "),
        ]
    });
    let all = Vec::from_iter(
        supply
            .chain(branches)
            .chain(members)
            .map(|it| row(&it, None)),
    );
    html! {
        @if !all.is_empty() { (table("values", &["Name", "Kind", "Bus", "Values"], all)) }
        @if let Origin::Record { .. } = *study.origin { (rows(site::rows(study))) }
    }
}

fn assumptions(study: &Study) -> Vec<String> {
    let (
        sized,
        Allowances {
            light_load,
            unbalance,
            voltage,
        },
    ) = (&study.sized, study.request.allowances);
    let (Case { site, target, .. }, has) = (&sized.cases[sized.heaviest], |role| {
        sized.cases.iter().any(|it| it.role == role)
    });
    let ratio = site.short_circuit_current().map(|it| {
        format!(
            ", and the grid's short-circuit current is {:.0} times that",
            it / target.demand(site)
        )
    });
    let all = [
        Some(format!(
            "The limits are judged at {} between the lines. The demand current there is {}{}.",
            quantity(site.pcc_voltage(), "V"), quantity(target.demand(site), "A"), ratio.unwrap_or_default()
        )),
        (!sized.specification.is_judged).then(|| "No limit was named for this site, so it is held against IEEE 519.".into()),
        Some("The standards' limits come from secondary sources. The figures are steady values, not a week's percentiles.".into()),
        Some(match site.background_percent() {
            0.0 => "The mains are taken to have no distortion of their own. Real mains have some, which a capacitor bank or a trap can amplify.".into(),
            source => format!("The mains bring {source:.1} % of distortion of their own."),
        }),
        has(Role::LightLoad).then(|| format!("Light load is {light_load} % of each load, with the same banks.")),
        has(Role::Allowance).then(|| format!("A filter is rated for {unbalance} % of unbalance in the mains and {voltage} % of their voltage, either way.")),
        Some(match sized.verified {
            Verified::No | Verified::Impossible(_) => "Nothing was simulated: the figures are those of a harmonic balance.".into(),
            _ => format!(
                "Each remedy was simulated in each case. A filter runs for {} periods with its controller, an averaged bridge and {} sensors and switches.",
                writing::PROVING_PERIODS,
                if sized.specification.is_ideal { "ideal" } else { "typical" }
            ),
        }),
        Some("A drive's capacitor, a bank's losses and other values that no nameplate gives are typical ones. A reactor's or a choke's loss is that of an X/R of 20. A twelve-pulse drive has a transformer with 5 % leakage and 1.5 % loss.".into()),
    ];
    all.into_iter().flatten().collect()
}

/// Those at full load, by how they stand before the cure.
fn tightest_first<'r>(results: &'r [CaseResult<'r>]) -> Vec<&'r CaseResult<'r>> {
    let used = |it: &CaseResult| {
        it.before
            .and_then(|levels| Reading::tightest(it.case.readings(levels)))
            .map_or(0.0, |it| it.used())
    };
    let mut full = Vec::from_iter(results.iter().filter(|it| it.case.role == Role::FullLoad));
    full.sort_by(|a, b| used(b).total_cmp(&used(a)));
    full
}

/// The current's orders in A and the voltage's in %, each before, after and with its lowest limit.
fn spectra(
    &CaseResult {
        case,
        before,
        after,
        ..
    }: &CaseResult,
) -> Markup {
    let readings = after.or(before).map_or(Vec::new(), |it| case.readings(it));
    let demand = case.target.demand(&case.site);
    let line = |figure: Figure, unit: f64| {
        let value =
            |levels: Option<&Levels>| levels.map_or(f64::NAN, |it| figure.percent(&it.pcc, demand));
        let limits = readings
            .iter()
            .filter(|it| it.figure == figure)
            .map(|it| it.limit_percent);
        [value(before), value(after), limits.fold(f64::NAN, f64::min)].map(|it| it * unit)
    };
    let orders = |figure: fn(usize) -> Figure, unit| {
        Vec::from_iter((2..=HIGHEST_ORDER).map(|it| (it as f64, line(figure(it), unit))))
    };
    let (currents, voltages) = (
        orders(|order| Figure::Current { order }, demand / 100.0),
        orders(|order| Figure::Voltage { order }, 1.0),
    );
    let largest = currents.iter().map(|it| it.1[0]).fold(0.0, f64::max);
    let is_notable = |[before, after, limit]: [f64; 3]| {
        before.max(after)
            > if limit.is_nan() {
                0.05 * largest
            } else {
                NOTABLE_USE * limit
            }
    };
    let listed = currents
        .iter()
        .filter(|it| is_notable(it.1))
        .map(|it| (it.0.to_string(), it.1));
    let listed = Vec::from_iter(
        listed
            .chain([("All".into(), line(Figure::Tdd, demand / 100.0))])
            .map(|(name, values)| {
                let [before, after, limit] =
                    values.map(|it| number::with_decimals(it, if largest < 20.0 { 2 } else { 1 }));
                row(&[name, before, after, limit], None)
            }),
    );
    let legend = [
        "as it is",
        if after.is_some() {
            "as recommended"
        } else {
            ""
        },
    ];
    html! {
        section.spectra {
            h3 { "Spectra: " (case.title()) }
            (PreEscaped(figures::spectrum("Harmonic currents at the coupling point, A rms", legend, &currents, None)))
            (PreEscaped(figures::spectrum("Harmonic voltages, % of the fundamental", legend, &voltages, None)))
            div.columns { @for part in listed.chunks(listed.len().div_ceil(2)) {
                (table("figures", &["Order", "Before, A", "After, A", "Limit, A"], part.iter().cloned()))
            } }
        }
    }
}
