//! What a finished run's figures give cause to warn of.

use std::f64::consts::SQRT_2;

use saf_measure::HIGHEST_ORDER;
use saf_measure::ieee519::Assessment;
use saf_measure::spectrum::Spectrum;
use saf_network::rectifier::LEAST_REACTOR;

use super::{duty, suspects};
use crate::scenario::Scenario;
use crate::scenario::metering::{VOLTAGE_DISTORTION, WindowResult};
use crate::study::tune::{TOLERATED_GROWTH, chosen_orders};
use crate::study::warning::{VoltageCause, Warning};

/// The filter makes the voltage worse if it adds this share of its distortion, and so many points.
const WORSE_VOLTAGE: (f64, f64) = (0.1, 0.5);
/// An order below this share of the fundamental current matters too little for its growth to count.
const LEAST_ORDER: f64 = 0.01;
/// The ripple's rms needs samples at so many different places in the PWM period.
const LEAST_PLACES: u32 = 5;

pub fn find(
    scenario: &Scenario,
    steady: Option<&WindowResult>,
    without_filter: Option<&WindowResult>,
    ieee519: Option<&Assessment>,
    is_unstable: bool,
) -> Vec<Warning> {
    let mut warnings = steady.map_or(Vec::new(), |it| duty::find(scenario, it, is_unstable));
    warnings.extend(drives_without_reactor(scenario));
    warnings.extend(bank_sensed_late(scenario));
    let dropped = steady.map(|it| it.statistics.dropped_orders);
    warnings.extend(
        dropped
            .filter(|&it| it > 0.0)
            .map(|count| Warning::OrdersDropped { count }),
    );

    if let (Some(without), Some(with)) = (without_filter, steady) {
        let local = [without, with].map(WindowResult::at_filter);
        warnings.extend(worse_voltage(scenario, local.each_ref(), is_unstable));
        warnings.extend(grown_order(scenario, local.each_ref()).filter(|_| !is_unstable));
    }
    if let Some((declared, of_grid)) = ieee519.and_then(Assessment::contradiction) {
        warnings.push(Warning::RatioContradicted { declared, of_grid });
    }
    let standards = &scenario.standards;
    let caveats = standards
        .binding()
        .into_iter()
        .filter_map(|it| it.caveat(standards.ieee519.line_voltage));
    warnings.extend(caveats.map(Warning::UnconfirmedLimits));
    let resolved_order = scenario.timebase.resolved_order(scenario.timebase.steady());
    if resolved_order < HIGHEST_ORDER {
        warnings.push(Warning::CoarseStep { resolved_order });
    }
    warnings.extend(unseen_ripple(scenario));
    warnings
}

/// `results` are those without the filter and with it.
fn worse_voltage(
    scenario: &Scenario,
    results: [&WindowResult; 2],
    is_unstable: bool,
) -> Option<Warning> {
    let [without, with] = results.map(|it| it.highest(VOLTAGE_DISTORTION));
    let is_worse = with > (1.0 + WORSE_VOLTAGE.0) * without + WORSE_VOLTAGE.1;
    let [before, after] = results.map(|it| it.spectrum.as_ref().filter(|_| is_worse));
    let (before, after) = (
        &before?.local().voltage.spectrum,
        &after?.local().voltage.spectrum,
    );
    let added_square = |key| results[1].highest(key).powi(2) - results[0].highest(key).powi(2);
    let is_set = |key| scenario.number("hardware", key) > Some(0.0);
    let cause = if is_unstable {
        VoltageCause::Instability
    } else if added_square("voltage_thd_percent") > 0.5 * added_square(VOLTAGE_DISTORTION) {
        let added = |order: &usize| rms(after, *order) - rms(before, *order);
        let order = (2..=after.highest_order()).max_by(|a, b| added(a).total_cmp(&added(b)))?;
        VoltageCause::Order {
            order,
            is_chosen: is_among(order, &chosen_orders(scenario)?),
            suspects: suspects::of_growth(scenario, scenario.timebase.last),
        }
    } else {
        VoltageCause::Bridge {
            is_switched: is_set("switching"),
            has_lcl: is_set("ripple_capacitance"),
        }
    };
    Some(Warning::WorseVoltage {
        without,
        with,
        cause,
    })
}

/// Of the orders that were not chosen and grow too much, the one that gains the most current.
fn grown_order(scenario: &Scenario, [without, with]: [&WindowResult; 2]) -> Option<Warning> {
    let (before, after) = (
        &without.spectrum.as_ref()?.local().current.spectrum,
        &with.spectrum.as_ref()?.local().current.spectrum,
    );
    // After a late event, the two runs differ by their transients.
    let last_event = scenario.system.events.last();
    if last_event.is_some_and(|it| it.point > scenario.timebase.steady().first) {
        return None;
    }
    let chosen = chosen_orders(scenario)?;
    let least = LEAST_ORDER * rms(before, 1);
    let (order, before, after) = (2..=after.highest_order())
        .filter(|&order| !is_among(order, &chosen))
        .map(|order| (order, rms(before, order), rms(after, order)))
        .filter(|&(_, before, after)| after > least.max(TOLERATED_GROWTH * before))
        .max_by(|a, b| (a.2 - a.1).total_cmp(&(b.2 - b.1)))?;
    Some(Warning::OrderGrows {
        order,
        frequency: order as f64 * with.frequency,
        without: before,
        with: after,
    })
}

fn is_among(order: usize, signed_orders: &[i32]) -> bool {
    signed_orders
        .iter()
        .any(|it| it.unsigned_abs() as usize == order)
}

/// Over the three phases.
fn rms(spectrum: &Spectrum, order: usize) -> f64 {
    let squares: f64 = spectrum.amplitudes(order).iter().map(|it| it * it).sum();
    (squares / 3.0).sqrt() / SQRT_2
}

/// Only a bus that is solved as a whole shows what such a drive does to the filter.
fn drives_without_reactor<'s>(scenario: &'s Scenario) -> impl Iterator<Item = Warning> + 's {
    let site = &scenario.site;
    let members = site
        .layout
        .members
        .iter()
        .zip(&scenario.final_site.layout.members);
    let members =
        members.filter(|(_, last)| last.element.breaker.connected && !site.layout.is_stiff());
    members.filter_map(|(member, last)| {
        // A reactor is rated for the higher power.
        let [first, last] =
            [member, last].map(|it| it.element.reactor_percent(site.nominal.omega()));
        let percent = first?.max(last?);
        (percent < LEAST_REACTOR).then(|| Warning::NeedsReactor {
            drive: member.name.clone(),
            percent,
        })
    })
}

/// The lag turns the bank's current into a negative conductance that the controller cannot see.
fn bank_sensed_late(scenario: &Scenario) -> Option<Warning> {
    let is_late = scenario.number("hardware", "sensor_lag")? > 0.0
        && scenario.number("control", "mains_side_sensor")? == 0.0;
    let mut banks = scenario.final_site.layout.connected().filter(|_| is_late);
    let bank = banks.find(|it| it.element.is_sensed_plain_bank())?;
    Some(Warning::SensedBank(bank.name.clone()))
}

/// A step in time with the carrier meets the ripple at the same few places in every period.
fn unseen_ripple(scenario: &Scenario) -> Option<Warning> {
    let sample_rate = scenario.number("control", "sample_rate")?;
    let is_switched = scenario.number("hardware", "switching")? == 1.0;
    let repeats = |places: u32| {
        let periods = f64::from(places) * scenario.timebase.step * sample_rate;
        periods > 0.5 && (periods - periods.round()).abs() < 1e-3
    };
    (is_switched && (1..LEAST_PLACES).any(repeats)).then(|| Warning::UnseenRipple {
        longest_step: (f64::from(LEAST_PLACES) * sample_rate).recip(),
    })
}
