//! Measuring windows and the limits that must hold in them.

use saf_measure::{HIGHEST_ORDER, Span, Timebase};

use super::error::Result;
use super::metering::{MEASURES, Measure, REMOVED};
use super::quantity::{ANY_NUMBER, Quantity, brief};
use super::section::Section;

const MAX_WINDOWS: usize = 100;
const WINDOW_KEYS: [&str; 4] = ["name", "from", "to", "periods"];

#[derive(Clone)]
pub struct Expectation {
    pub name: String,
    pub span: Span,
    pub limits: Vec<Limit>,
}

#[derive(Clone)]
pub struct Limit {
    pub measure: &'static Measure,
    pub order: Option<usize>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub published: Option<f64>,
    /// Such as "≥ 99.5".
    pub wording: String,
}

pub(super) fn read(root: &Section, timebase: &Timebase) -> Result<Vec<Expectation>> {
    let sections = root.list("expect", MAX_WINDOWS)?;
    sections
        .iter()
        .map(|section| read_one(section, timebase))
        .collect()
}

fn read_one(section: &Section, timebase: &Timebase) -> Result<Expectation> {
    let keys = MEASURES.iter().map(|measure| measure.key);
    section.allow_only(&keys.chain(WINDOW_KEYS).collect::<Vec<_>>())?;
    let span = read_span(section, timebase)?;
    let mut limits = Vec::new();
    for key in section.table.keys() {
        let Some(measure) = MEASURES.iter().find(|measure| measure.key == key) else {
            continue;
        };
        if !section.table[key].is_table() {
            return Err(section.fault(
                key,
                format!("write the limit as {key} = {{ max = … }} or {{ min = … }}"),
            ));
        }
        if measure.needs_spectrum && timebase.whole_periods(span).is_none() {
            return Err(section.fault(
                key,
                format!("`{key}` needs a window of at least one mains period"),
            ));
        }
        limits.extend(read_limits(&section.section(key)?, measure)?);
    }
    if limits.is_empty() {
        return Err(section.fault(
            "name",
            "this [[expect]] has no limit, such as thd_percent = { max = 5 }",
        ));
    }
    let times = || {
        format!(
            "{} to {} s",
            brief(timebase.time(span.first)),
            brief(timebase.time(span.last))
        )
    };
    let default_name = || {
        if span == timebase.steady() {
            "steady state".to_owned()
        } else {
            times()
        }
    };
    Ok(Expectation {
        name: section.label("name")?.unwrap_or_else(default_name),
        span,
        limits,
    })
}

fn read_span(section: &Section, timebase: &Timebase) -> Result<Span> {
    let point = |key| -> Result<_> {
        let time = section.quantity(key, &Quantity::time_in_run(timebase.duration))?;
        Ok(time.map(|time| timebase.point_from(time)))
    };
    let periods = section.whole_number("periods", 1.0..=1e9)?.map(f64::from);
    let (first, last) = match (point("from")?, point("to")?, periods) {
        (Some(_), Some(_), Some(_)) => {
            return Err(section.fault("periods", "give only two of `from`, `to` and `periods`"));
        }
        (Some(first), None, Some(periods)) => (Some(first), timebase.periods_after(first, periods)),
        (Some(first), last, None) => (Some(first), last.or(Some(timebase.last))),
        (None, last, None) => return Ok(timebase.steady_until(last.unwrap_or(timebase.last))),
        (None, last, Some(periods)) => {
            let last = last.unwrap_or(timebase.last);
            (timebase.periods_before(last, periods), Some(last))
        }
    };
    match (first, last) {
        (Some(first), Some(last)) if first <= last => Ok(Span { first, last }),
        (Some(_), Some(_)) => Err(section.fault("to", "`to` lies before `from`")),
        _ => Err(section.fault(
            "periods",
            "this window does not fit in the run: take fewer `periods` or a longer `duration`",
        )),
    }
}

fn read_limits(section: &Section, measure: &'static Measure) -> Result<Vec<Limit>> {
    let keys = [
        "min",
        "max",
        "near",
        "within_percent",
        "published",
        "orders",
    ];
    let is_by_order = measure.key == REMOVED;
    section.allow_only(&keys[..keys.len() - usize::from(!is_by_order)])?;
    let number = |key| section.number(key, measure.unit, ANY_NUMBER);
    let within = section.number("within_percent", "%", 0.0..=1e6)?;
    let (min, max, wording) = match (number("min")?, number("max")?, number("near")?, within) {
        (Some(min), None, None, None) => (Some(min), None, format!("≥ {}", brief(min))),
        (None, Some(max), None, None) => (None, Some(max), format!("≤ {}", brief(max))),
        (Some(min), Some(max), None, None) if min <= max => (
            Some(min),
            Some(max),
            format!("{} to {}", brief(min), brief(max)),
        ),
        (None, None, Some(near), Some(percent)) => {
            let reach = near.abs() * percent / 100.0;
            (
                Some(near - reach),
                Some(near + reach),
                format!("{} ± {} %", brief(near), brief(percent)),
            )
        }
        _ => {
            return Err(section.fault(
                "min",
                "a limit is `min`, `max`, both with min ≤ max, or `near` with `within_percent`",
            ));
        }
    };
    let orders = section.numbers("orders", 1.0..=HIGHEST_ORDER as f64)?;
    if is_by_order && (orders.is_empty() || orders.iter().any(|order| order.fract() != 0.0)) {
        return Err(section.fault(
            "orders",
            "`removed_percent` needs whole orders, such as orders = [5, 7]",
        ));
    }
    let mut orders: Vec<_> = orders.iter().map(|&order| Some(order as usize)).collect();
    orders.resize(orders.len().max(1), None);
    let published = section.numbers("published", ANY_NUMBER)?;
    if published.len() > 1 && published.len() != orders.len() {
        return Err(section.fault(
            "published",
            "`published` is one number, or one for each of `orders`",
        ));
    }
    let limits = orders.iter().enumerate().map(|(index, &order)| Limit {
        measure,
        order,
        min,
        max,
        published: published.get(index).or(published.first()).copied(),
        wording: wording.clone(),
    });
    Ok(limits.collect())
}
