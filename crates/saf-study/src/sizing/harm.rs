//! Whether a cure leaves a site worse off than it was.

use super::case::Case;
use super::steady_state::{Levels, Point, worst_thd};

/// The harmonic current may rise by this share of the fundamental, which real sensors leave anyway.
const CURRENT_TOLERANCE: f64 = 0.003;
/// The voltage's THD may rise by this factor, and by so many points.
const VOLTAGE_TOLERANCE: (f64, f64) = (1.1, 0.1);
/// In points. A bank's current also rises with its bus's voltage.
const BANK_TOLERANCE: f64 = 5.0;

/// The mains may lead up to this power factor, or by this share of the full load more than they did.
const LEADING_TOLERANCE: (f64, f64) = (0.9, 0.1);

/// Each with its figure before and after.
#[derive(Clone)]
pub enum Harm {
    /// In A rms.
    Current([f64; 2]),
    /// The THD in %.
    Voltage([f64; 2]),
    /// The mains lead, with this power factor.
    Leading(f64),
    /// The bank with this name, in % of its rated current.
    Bank(String, [f64; 2]),
}

/// Those of the first case that has any, with its place. Each case is held against itself before, or
/// against its full load if that was worse.
pub fn harm(cases: &[Case], before: &[Levels], after: &[Levels]) -> Option<(usize, Vec<Harm>)> {
    let of_case = |(place, case): (usize, &Case)| {
        let (earlier, after) = (
            [place, place - case.after_base].map(|it| &before[it]),
            &after[place],
        );
        let at = |point: fn(&Levels) -> &Point| at_point(case, earlier.map(point), point(after));
        let pairs = at(|it| &it.pcc).into_iter().zip(at(|it| &it.local));
        let mut harms = Vec::from_iter(pairs.filter_map(|(pcc, local)| pcc.or(local)));
        let banks = case
            .site
            .layout
            .connected()
            .filter(|it| it.element.bank().is_some());
        for (number, (bank, &percent)) in banks.zip(&after.banks).enumerate() {
            let [own, base] =
                earlier.map(|it| it.banks.get(number).copied().unwrap_or(f64::INFINITY));
            let is_worse = percent > own.max(base) + BANK_TOLERANCE;
            harms.extend(is_worse.then(|| Harm::Bank(bank.name.clone(), [own, percent])));
        }
        (!harms.is_empty()).then_some((place, harms))
    };
    cases.iter().enumerate().find_map(of_case)
}

fn at_point(case: &Case, before: [&Point; 2], after: &Point) -> [Option<Harm>; 3] {
    let currents = before.map(Point::harmonic_current);
    let allowed = currents[0].max(currents[1]) + CURRENT_TOLERANCE * before[1].fundamental();
    // The loads may happen to cancel some of the mains' own distortion, which nobody can count on.
    let background = case.site.background_percent();
    let (thds, thd) = (
        before.map(|it| worst_thd(&it.voltage)),
        worst_thd(&after.voltage),
    );
    let tolerated =
        VOLTAGE_TOLERANCE.0 * thds[0].max(thds[1]).max(background) + VOLTAGE_TOLERANCE.1;
    let lead = |it: &Point| (-it.fundamental() * it.phase_angle().sin()).max(0.0);
    let (power_factor, gained) = (
        after.phase_angle().cos().abs(),
        lead(after) - lead(before[0]),
    );
    let leads = power_factor < LEADING_TOLERANCE.0
        && gained > LEADING_TOLERANCE.1 * before[1].fundamental();
    [
        (after.harmonic_current() > allowed)
            .then(|| Harm::Current([currents[0], after.harmonic_current()])),
        (thd > tolerated).then_some(Harm::Voltage([thds[0], thd])),
        leads.then_some(Harm::Leading(power_factor)),
    ]
}
