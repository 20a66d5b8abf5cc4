//! The changes that let a refused load be served. Each is studied anew, to see that it is enough.

use rayon::prelude::*;

use super::design::design;
use super::error::Input;
use super::request::{Change, LoadRequest};
use super::runs::Runner;
use super::sized::{Outcome, SizedForLoad};
use super::source::Source;
use crate::sizing::{self, Remedy, Retrofit, USUAL_DETUNINGS, USUAL_REACTORS, Violation};

/// Each with the changes that apply it.
pub fn find(
    sized: &SizedForLoad,
    source: &Source,
    request: &LoadRequest,
    runner: Runner,
) -> Vec<(Remedy, Vec<Change>)> {
    let tried = |remedy: Remedy| {
        let changes = changes(sized, &remedy);
        let request = request.with(&changes);
        let moved = match &remedy {
            Remedy::OtherBus(name) => Some(source.with_filter_at(name, runner.catalog).ok()?),
            _ => None,
        };
        let again = request
            .validate()
            .and_then(|()| design(moved.as_ref().unwrap_or(source), &request, runner))
            .ok()?;
        (!matches!(again.outcome, Outcome::NotServed)).then_some((remedy, changes))
    };
    let possible = |all: [Retrofit; 2]| {
        Vec::from_iter(all.into_iter().filter(|it| sized.source.is_changed_by(*it)))
    };
    let reactors = possible(USUAL_REACTORS.map(Retrofit::Reactors));
    let mut detunings = possible(USUAL_DETUNINGS.map(Retrofit::Detuning));
    let is_of_hardware = |it: &Violation| {
        matches!(
            it,
            Violation::Current { .. }
                | Violation::Voltage { .. }
                | Violation::Loss { .. }
                | Violation::Rating { .. }
        )
    };
    detunings.retain(|_| !sized.sizing.violations.iter().all(is_of_hardware));

    // Of each list, the first that is enough counts.
    let alone =
        |all: &[Retrofit]| Vec::from_iter(all.iter().map(|it| Remedy::Retrofits(vec![*it])));
    let mut lists = vec![alone(&detunings), alone(&reactors)];
    lists.push(source.places().into_iter().map(Remedy::OtherBus).collect());
    if request.rating.is_some() && request.target.is_empty() {
        lists.push(
            [true, false]
                .map(|has_allowance| Remedy::OnlyIeee519 { has_allowance })
                .into(),
        );
    }
    let own = sizing::remedies(
        &sized.cases,
        &sized.unfiltered,
        &sized.operation,
        &sized.specification,
        &sized.sizing,
    );
    lists.extend(own.into_iter().map(|it| vec![it]));
    let found: Vec<_> = lists
        .into_par_iter()
        .filter_map(|it| it.into_iter().find_map(tried))
        .collect();
    if !found.is_empty() {
        return found;
    }
    let mut pairs = detunings
        .iter()
        .flat_map(|one| reactors.iter().map(|other| vec![*one, *other]));
    pairs
        .find_map(|it| tried(Remedy::Retrofits(it)))
        .into_iter()
        .collect()
}

/// `None` for one that a request cannot ask for.
pub fn change_for(retrofit: Retrofit) -> Option<Change> {
    match retrofit {
        Retrofit::Reactors(percent) => Some(Change::Number(Input::AddedReactor, percent)),
        Retrofit::Detuning(percent) => Some(Change::Number(Input::Detuning, percent)),
        Retrofit::Chokes(_) | Retrofit::TwelvePulses | Retrofit::Trap { .. } => None,
    }
}

/// The coupling point stays where it is.
pub fn changes_for_bus(sized: &SizedForLoad, bus: &str) -> [Change; 2] {
    let layout = &sized.site().layout;
    [
        Change::Set("hardware.bus", bus.into()),
        Change::Set("pcc", layout.buses[layout.pcc].name.clone()),
    ]
}

fn changes(sized: &SizedForLoad, remedy: &Remedy) -> Vec<Change> {
    use Change::Number;
    let inductance = Number(Input::Inductance, sized.sizing.output.inductance);
    let band_top = Number(Input::VDcMax, sized.sizing.v_dc_max);
    let change = match *remedy {
        Remedy::Retrofits(ref all) => return all.iter().copied().filter_map(change_for).collect(),
        Remedy::OtherBus(ref name) => return changes_for_bus(sized, name).into(),
        Remedy::HigherVoltage { v_dc_min, v_dc_max } => {
            return vec![
                Number(Input::VDcMin, v_dc_min),
                Number(Input::VDcMax, v_dc_max),
                inductance,
            ];
        }
        Remedy::SmallerInductance { inductance, .. } => {
            return vec![Number(Input::Inductance, inductance), band_top];
        }
        Remedy::MoreRipple { ripple, .. } => return vec![Number(Input::Ripple, ripple)],
        Remedy::FourWires => return vec![Number(Input::Wires, 4.0)],
        Remedy::OnlyIeee519 { has_allowance } => {
            let nominal = changes(sized, &Remedy::NoAllowance)
                .into_iter()
                .filter(|_| !has_allowance);
            return [Change::Ieee519].into_iter().chain(nominal).collect();
        }
        Remedy::LargerUnit { rating } => return vec![Number(Input::Rating, rating)],
        Remedy::NoAllowance => {
            return vec![
                Number(Input::MainsUnbalance, 0.0),
                Number(Input::MainsTolerance, 0.0),
            ];
        }
        Remedy::FewerOrders(ref orders, _) => Change::Harmonics(sized.harmonics_for(orders)),
        Remedy::NoReactive => Change::NoReactive,
        Remedy::LargerSwitches { current_limit } => Number(Input::CurrentLimit, current_limit),
        Remedy::SmallerResistance { resistance } => Number(Input::Resistance, resistance),
        Remedy::Parallel(filters) => Number(Input::Filters, filters.into()),
    };
    // A remedy that is not about them holds with the inductance and the band that failed.
    match sized.specification.rating {
        Some(_) => vec![change],
        None => vec![change, inductance, band_top],
    }
}
