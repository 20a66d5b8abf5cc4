//! What an engineer should know before buying a sized filter.

use saf_measure::standard::HIGHEST_LOW_VOLTAGE;

use super::compensation::Compensation;
use super::design::{HIGHEST_PRACTICAL_LINK, Sizing};
use super::fit::{Recording, growth};
use super::retrofit::USUAL_REACTORS;
use super::series::{Series, Term};
use super::site::Site;
use super::specification::Specification;
use super::steady_state::SteadyState;

/// In A peak. One module that switches at several kHz carries about this much.
const HIGHEST_MODULE_CURRENT: f64 = 1000.0;
/// A fixed current gets a warning if it has this share of the load's harmonics in a drive's orders.
const NOTABLE_FIXED_SHARE: f64 = 0.25;
/// The short-circuit ratio of a weak grid.
const WEAK_RATIO: f64 = 10.0;
pub const HIGHEST_RIPPLE_PERCENT: f64 = 2.0;

pub enum Advice {
    /// The mains are above low voltage.
    HighMains,
    HighLink,
    HighCurrent {
        filters: u32,
    },
    /// With this reactor ahead of each drive, the filter needs only so many A rms.
    Reactor {
        percent: f64,
        rms_current: f64,
    },
    /// What the filter would need if the fixed current came from drives with this reactor. The
    /// ratio is there if it is assumed.
    FixedCurrent {
        reactor_percent: f64,
        ratio: Option<f64>,
        rms_current: f64,
    },
    Ripple,
    /// A real sensor sees a bank without a reactor.
    SensedBank,
}

/// The site and the state are those of one filter. `reactor_percent` is that of any drives in the site's fixed current, if known.
pub fn advice(
    site: &Site,
    state: &SteadyState,
    specification: &Specification,
    sizing: &Sizing,
    reactor_percent: Option<f64>,
) -> Vec<Advice> {
    let is_low_voltage = site.line_voltage() <= HIGHEST_LOW_VOLTAGE;
    let filters = (sizing.current_limit / HIGHEST_MODULE_CURRENT).ceil() as u32;
    let senses_plain_bank = site.layout.elements().any(|it| it.is_sensed_plain_bank());
    let conditional = [
        (!is_low_voltage, Advice::HighMains),
        (
            is_low_voltage && sizing.v_dc_max > HIGHEST_PRACTICAL_LINK,
            Advice::HighLink,
        ),
        (filters > 1, Advice::HighCurrent { filters }),
        (
            sizing.bus_ripple_percent > HIGHEST_RIPPLE_PERCENT,
            Advice::Ripple,
        ),
        (
            senses_plain_bank && !specification.is_ideal,
            Advice::SensedBank,
        ),
    ];
    let due = conditional
        .into_iter()
        .filter_map(|(is_due, advice)| is_due.then_some(advice));
    due.chain(fixed_current(
        site,
        state,
        &specification.compensation,
        reactor_percent,
    ))
    .collect()
}

fn fixed_current(
    site: &Site,
    state: &SteadyState,
    compensation: &Compensation,
    reactor_percent: Option<f64>,
) -> Option<Advice> {
    let fixed = Series::of(&site.spectrum)
        .shifted(state.angle)
        .only(Term::is_six_pulse);
    let harmonics = state.load.only(|term| term.order > 1).rms();
    let fundamental = state.load[Term::FUNDAMENTAL];
    if fixed.rms() <= NOTABLE_FIXED_SHARE * harmonics || fundamental.re <= fixed.rms() {
        return None;
    }
    let ratio = site.layout.is_stiff().then_some(WEAK_RATIO);
    let grid = ratio.map_or(site.grid(), |ratio| {
        site.grid_at_ratio(ratio, fundamental.re)
    });
    let reactor_percent = reactor_percent.unwrap_or(USUAL_REACTORS[0]);
    let as_recorded = Recording {
        frequency: site.frequency,
        voltage: state.voltage.clone(),
        current: state.load.clone(),
    };
    let more = growth(&as_recorded, reactor_percent, grid) - 1.0;
    // To keep a target, the filter takes all that is added.
    let removed = Compensation {
        shares: Default::default(),
        ..compensation.clone()
    }
    .removed(site);
    let grown = SteadyState {
        filter: (state.filter).map(|term, x| x - more * removed[term] * fixed[term]),
        ..state.clone()
    };
    let rms_current = grown.filter_rms();
    (rms_current > state.filter_rms()).then_some(Advice::FixedCurrent {
        reactor_percent,
        ratio,
        rms_current,
    })
}
