//! The ways out when a load cannot be served, as far as the filter's own values give any.

use saf_control::Orders;
use saf_measure::order_list;
use saf_measure::rounding::round_up;

use super::case::Case;
use super::design::{BAND_RATIO, Sizing, Violation};
use super::formulas::{last_that_works, ripple};
use super::operation::Operation;
use super::retrofit::Retrofit;
use super::specification::Specification;
use super::steady_state::{SteadyState, worst_thd};

const MOST_FILTERS: u32 = 50;
/// Near a ratio of 1, more current brings no more power, and the voltage loop loses its hold.
const HIGHEST_LOSS_RATIO: f64 = 0.5;

#[derive(Clone)]
pub enum Remedy {
    /// With the hardware sized anew.
    Retrofits(Vec<Retrofit>),
    /// The filter on the bus with this name.
    OtherBus(String),
    /// With the THD in % that remains.
    FewerOrders(Orders, f64),
    NoReactive,
    /// No more is removed than IEEE 519 asks.
    OnlyIeee519 {
        has_allowance: bool,
    },
    NoAllowance,
    HigherVoltage {
        v_dc_min: f64,
        v_dc_max: f64,
    },
    SmallerInductance {
        inductance: f64,
        ripple: f64,
    },
    /// With the inductance and the band sized anew for it.
    MoreRipple {
        ripple: f64,
        inductance: f64,
        band: [f64; 2],
    },
    LargerSwitches {
        current_limit: f64,
    },
    LargerUnit {
        rating: f64,
    },
    SmallerResistance {
        resistance: f64,
    },
    FourWires,
    /// So many filters of this hardware, sharing the load alike.
    Parallel(u32),
}

/// Those that are worth a study of their own. `before` are the states without the filter.
pub fn remedies(
    cases: &[Case],
    before: &[SteadyState],
    operation: &Operation,
    specification: &Specification,
    failed: &Sizing,
) -> Vec<Remedy> {
    let sized = |specification: &Specification| Sizing::of(cases, operation, specification);
    let same_hardware = Specification {
        inductance: Some(failed.output.inductance),
        v_dc_max: Some(failed.v_dc_max),
        ..specification.clone()
    };
    let works = |change: &dyn Fn(&mut Specification)| {
        let mut specification = same_hardware.clone();
        change(&mut specification);
        is_sound(&sized(&specification))
    };
    let (mut remedies, mut is_too_small) = (Vec::new(), false);
    for violation in &failed.violations {
        match *violation {
            Violation::Voltage { needed, .. } => {
                remedies.extend(more_ripple(sized, specification, failed));
                let v_dc_min = round_up(needed, 3);
                let v_dc_max = round_up(v_dc_min * BAND_RATIO, 3).max(failed.v_dc_max);
                remedies.push(Remedy::HigherVoltage { v_dc_min, v_dc_max });
                let largest = largest_below(failed.output.inductance, |value| {
                    works(&|it| it.inductance = Some(value))
                });
                remedies.extend(largest.map(|inductance| Remedy::SmallerInductance {
                    inductance,
                    ripple: ripple(
                        failed.v_dc_max,
                        specification.switching_frequency,
                        inductance,
                    ),
                }));
            }
            Violation::Rating { needed, .. } => remedies.push(Remedy::LargerUnit {
                rating: round_up(needed * 1.02, 2),
            }),
            Violation::Current { .. } => {
                let unlimited = Specification {
                    current_limit: None,
                    rating: None,
                    ..same_hardware.clone()
                };
                remedies.push(Remedy::LargerSwitches {
                    current_limit: sized(&unlimited).current_limit,
                });
            }
            Violation::Loss { .. } => {
                let largest = largest_below(failed.output.resistance, |value| {
                    works(&|it| it.resistance = Some(value))
                });
                remedies.extend(largest.map(|resistance| Remedy::SmallerResistance { resistance }));
            }
            Violation::Target(..) if !specification.compensation.neutral => {
                remedies.push(Remedy::FourWires);
                continue;
            }
            _ => continue,
        }
        is_too_small = true;
    }
    if !is_too_small {
        return remedies;
    }
    let mut of_job = Vec::new();
    if !specification.is_least {
        of_job.extend(fewer_orders(cases, before, &same_hardware));
    }
    of_job.extend(
        specification
            .compensation
            .reactive
            .map(|_| Remedy::NoReactive),
    );
    remedies.splice(0..0, of_job);
    let counts = Vec::from_iter((2..=MOST_FILTERS).map(|it| it * specification.filters));
    let first = counts.partition_point(|&count| !works(&|it| it.filters = count));
    remedies.extend(counts.get(first).copied().map(Remedy::Parallel));
    remedies.extend(failed.at_tolerance.as_ref().map(|_| Remedy::NoAllowance));
    remedies
}

fn is_sound(sizing: &Sizing) -> bool {
    sizing.violations.is_empty() && sizing.requirements.loss_ratio <= HIGHEST_LOSS_RATIO
}

/// The most of the lowest orders that the hardware can remove.
fn fewer_orders(
    cases: &[Case],
    before: &[SteadyState],
    specification: &Specification,
) -> Option<Remedy> {
    let signed = specification.compensation.orders.signed();
    let trial = |&count: &usize| {
        let (list, mut fewer) = (order_list(&signed[..count]), specification.clone());
        fewer.compensation.orders =
            Orders::parse(&list, cases[0].site.frequency, fewer.switching_frequency).ok()?;
        let operation = Operation::of(cases, before, &fewer);
        (Sizing::of(cases, &operation, &fewer).violations.is_empty()).then_some(operation)
    };
    let counts =
        Vec::from_iter((1..signed.len()).filter(|&it| signed[it].abs() != signed[it - 1].abs()));
    let operation = trial(counts[..counts.partition_point(|it| trial(it).is_some())].last()?)?;
    let place = operation.heaviest(cases);
    let [before, after] =
        [before, &operation.states].map(|it| worst_thd(&it[place].levels.pcc.current));
    (after < 0.98 * before).then_some(Remedy::FewerOrders(operation.compensation.orders, after))
}

/// For an inductance that the sizing chose itself.
fn more_ripple(
    sized: impl Fn(&Specification) -> Sizing,
    specification: &Specification,
    failed: &Sizing,
) -> Option<Remedy> {
    let mut factors = [2.0, 4.0, 8.0]
        .into_iter()
        .filter(|_| specification.inductance.is_none());
    factors.find_map(|factor| {
        let ripple = round_up(factor * failed.ripple, 2);
        let sizing = sized(&Specification {
            ripple: Some(ripple),
            ..specification.clone()
        });
        sizing.violations.is_empty().then_some(Remedy::MoreRipple {
            ripple,
            inductance: sizing.output.inductance,
            band: [sizing.v_dc_min, sizing.v_dc_max],
        })
    })
}

/// About the largest value of two digits that works, down to a hundredth of one that does not.
fn largest_below(failing: f64, works: impl Fn(f64) -> bool) -> Option<f64> {
    let least = failing / 100.0;
    works(least)
        .then(|| {
            last_that_works(round_up(least, 2), failing, |value| {
                works(round_up(value, 2))
            })
        })
        .map(|value| round_up(value, 2))
}
