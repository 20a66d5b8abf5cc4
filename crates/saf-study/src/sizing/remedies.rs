//! The ways out when a load cannot be served. Each is sized again, to see that it is enough.

use saf_control::Orders;
use saf_measure::order_list;
use saf_measure::rounding::round_up;

use super::advice::{USUAL_REACTORS, lacks_reactor};
use super::design::{BAND_RATIO, Sizing, Violation};
use super::formulas::{last_that_works, ripple};
use super::site::Site;
use super::specification::Specification;
use super::steady_state::{SteadyState, worst_thd};

const MOST_FILTERS: u32 = 50;
/// Near a ratio of 1, more current brings no more power, and the voltage loop loses its hold.
const HIGHEST_LOSS_RATIO: f64 = 0.5;

pub enum Remedy {
    /// With the THD in % that remains.
    FewerOrders(Orders, f64),
    NoReactive,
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
    SmallerResistance {
        resistance: f64,
    },
    FourWires,
    /// Ahead of each drive, with the hardware sized anew.
    Reactor {
        percent: f64,
    },
    /// So many filters of this hardware, sharing the load alike.
    Parallel(u32),
}

pub fn remedies(
    site: &Site,
    state: &SteadyState,
    specification: &Specification,
    failed: &Sizing,
) -> Vec<Remedy> {
    let works_in = |site: &Site, state: &SteadyState, specification: &Specification| {
        let sizing = Sizing::of(site, state, specification);
        sizing.violations.is_empty() && sizing.requirements.loss_ratio <= HIGHEST_LOSS_RATIO
    };
    let works = |specification: &Specification| works_in(site, state, specification);
    let same_hardware = Specification {
        inductance: Some(failed.output.inductance),
        v_dc_max: Some(failed.v_dc_max),
        ..specification.clone()
    };
    let changed = |change: &dyn Fn(&mut Specification)| {
        let mut specification = same_hardware.clone();
        change(&mut specification);
        specification
    };
    let works_anew = |site: &Site, specification: &Specification| {
        works_in(site, &specification.solve(site), specification)
    };
    let reactor = USUAL_REACTORS.into_iter().find(|&percent| {
        lacks_reactor(site, percent) && works_anew(&site.with_reactors(percent), specification)
    });
    let mut remedies = Vec::from_iter(reactor.map(|percent| Remedy::Reactor { percent }));
    // The other remedies are only worked out, and so could not be told from a design that failed its run.
    if let [Violation::Simulation(_)] = failed.violations[..] {
        return remedies;
    }

    if specification.target.is_none() {
        remedies.extend(fewer_orders(site, &same_hardware));
    }
    if specification.compensation.reactive
        && works_anew(site, &changed(&|it| it.compensation.reactive = false))
    {
        remedies.push(Remedy::NoReactive);
    }

    for violation in &failed.violations {
        match *violation {
            Violation::Voltage { needed, .. } => {
                remedies.extend(more_ripple(site, state, specification, failed));
                let v_dc_min = round_up(needed, 3);
                let v_dc_max = round_up(v_dc_min * BAND_RATIO, 3).max(failed.v_dc_max);
                if works(&changed(&|specification| {
                    (specification.v_dc_min, specification.v_dc_max) =
                        (Some(v_dc_min), Some(v_dc_max))
                })) {
                    remedies.push(Remedy::HigherVoltage { v_dc_min, v_dc_max });
                }
                let works_with = |inductance| {
                    works(&changed(&|specification| {
                        specification.inductance = Some(inductance)
                    }))
                };
                if let Some(inductance) = largest_below(failed.output.inductance, works_with) {
                    let ripple = ripple(
                        failed.v_dc_max,
                        specification.switching_frequency,
                        inductance,
                    );
                    remedies.push(Remedy::SmallerInductance { inductance, ripple });
                }
            }
            Violation::Current { .. } if failed.violations.len() == 1 => {
                let unlimited = changed(&|specification| specification.current_limit = None);
                let current_limit = Sizing::of(site, state, &unlimited).current_limit;
                remedies.push(Remedy::LargerSwitches { current_limit });
            }
            Violation::Target(_) if !specification.compensation.neutral => {
                let mut four_wires = specification.clone();
                four_wires.compensation.neutral = true;
                remedies.extend(works_anew(site, &four_wires).then_some(Remedy::FourWires));
            }
            Violation::Current { .. } | Violation::Target(_) | Violation::Simulation(_) => {}
            Violation::Loss { .. } => {
                let works_with = |resistance| {
                    works(&changed(&|specification| {
                        specification.resistance = Some(resistance)
                    }))
                };
                if let Some(resistance) = largest_below(failed.output.resistance, works_with) {
                    remedies.push(Remedy::SmallerResistance { resistance });
                }
            }
        }
    }

    let is_enough = |&filters: &u32| works_in(site, &state.shared_by(filters), &same_hardware);
    if !failed
        .violations
        .iter()
        .any(|it| matches!(it, Violation::Target(_)))
    {
        remedies.extend((2..=MOST_FILTERS).find(is_enough).map(Remedy::Parallel));
    }
    remedies
}

/// The most of the lowest orders that the hardware can remove.
fn fewer_orders(site: &Site, specification: &Specification) -> Option<Remedy> {
    let signed = specification.compensation.orders.signed();
    let counts = (1..signed.len()).rev();
    let (orders, state) = counts
        .filter(|&count| signed[count].abs() != signed[count - 1].abs())
        .find_map(|count| {
            let (list, mut fewer) = (order_list(&signed[..count]), specification.clone());
            fewer.compensation.orders =
                Orders::parse(&list, site.frequency, fewer.switching_frequency).ok()?;
            let state = fewer.solve(site);
            let works = Sizing::of(site, &state, &fewer).violations.is_empty();
            works.then_some((fewer.compensation.orders, state))
        })?;
    let [before, after] = [&state.load, &state.mains].map(|it| worst_thd(&it.spectrum()));
    (after < 0.98 * before).then_some(Remedy::FewerOrders(orders, after))
}

/// For an inductance that the sizing chose itself.
fn more_ripple(
    site: &Site,
    state: &SteadyState,
    specification: &Specification,
    failed: &Sizing,
) -> Option<Remedy> {
    if specification.inductance.is_some() {
        return None;
    }
    [2.0, 4.0, 8.0].into_iter().find_map(|factor| {
        let ripple = round_up(factor * failed.ripple, 2);
        let specification = Specification {
            ripple: Some(ripple),
            ..specification.clone()
        };
        let sizing = Sizing::of(site, state, &specification);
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
