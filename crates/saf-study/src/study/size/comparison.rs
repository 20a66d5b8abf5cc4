//! The usual remedies side by side, each on the same site and against the same limits.

use rayon::prelude::*;
use saf_measure::HIGHEST_ORDER;
use saf_measure::rounding::significant;
use saf_measure::standard::HIGHEST_LOW_VOLTAGE;
use saf_network::site::Circuit;
use saf_signal::space_vector::peak;
use saf_signal::spectrum_text::Sequence;

use super::cases::Cases;
use super::design::{design, unfiltered};
use super::error::Error;
use super::request::{Change, LoadRequest, Part};
use super::runs::Runner;
use super::sized::{Outcome, SizedForLoad};
use super::source::Source;
use super::ways_out::change_for;
use crate::sizing::target::Reading;
use crate::sizing::{
    self, Allowances, Case, Levels, Retrofit, Role, USUAL_DETUNINGS, USUAL_REACTORS, Violation,
    worst_thd,
};

/// In %. It smooths about as a 3 % reactor does.
const USUAL_CHOKE: f64 = 6.0;
/// A trap is tuned to this share of its order, which allows for capacitors that age.
const TRAP_TUNING: f64 = 0.94;
/// Its fundamental current over the load's current at that order.
const TRAP_SIZES: [f64; 3] = [0.7, 1.2, 2.0];
const MOST_PLACES: usize = 8;
/// With no prices, a retrofit or another bus must save this share of the filter's rating.
pub const WORTHWHILE_SAVING: f64 = 0.2;

#[derive(Clone, Default, PartialEq)]
pub struct Cure {
    pub retrofits: Vec<Retrofit>,
    pub has_filter: bool,
    /// The filter's bus, if it is not the scenario's.
    pub bus: Option<String>,
}

pub struct Alternative {
    pub cure: Cure,
    /// The site with its retrofits.
    pub(super) source: Source,
    pub cases: Vec<Case>,
    pub levels: Vec<Levels>,
    /// Of its filter, unless that is the study's own.
    pub design: Option<Box<SizedForLoad>>,
    /// Why it does not serve, other than that a passive cure misses a limit.
    pub violation: Option<Violation>,
    /// Each with its size, in A, W or var.
    pub parts: Vec<(Part, f64)>,
    /// What it adds at full load, in W.
    pub loss: f64,
    /// `None` unless all its parts have a price.
    pub cost: Option<f64>,
    /// Those that make a request size it, if it has a filter.
    pub changes: Vec<Change>,
}

pub struct Comparison {
    /// The first is the site as it is.
    pub alternatives: Vec<Alternative>,
    pub recommended: Option<usize>,
    /// Whether that is the cheapest, or else the simplest.
    pub is_by_cost: bool,
}

/// What each cure is held against.
struct Trial<'t> {
    source: &'t Source,
    request: &'t LoadRequest,
    runner: Runner<'t>,
    cases: Cases,
    before: Vec<Levels>,
}

impl Alternative {
    pub fn serves(&self) -> bool {
        self.violation.is_none() && self.tightest().is_none_or(|it| it.1.used() <= 1.0)
    }

    /// Over the nominal cases, with its case's place.
    pub fn tightest(&self) -> Option<(usize, Reading)> {
        sizing::tightest(&self.cases, &self.levels)
    }

    /// Of the current and the voltage at the coupling point, in the worst case at full load.
    pub fn thd_percents(&self) -> [f64; 2] {
        let full = self
            .cases
            .iter()
            .zip(&self.levels)
            .filter(|it| it.0.role == Role::FullLoad);
        let thds = full.map(|(_, it)| [&it.pcc.current, &it.pcc.voltage].map(worst_thd));
        thds.fold([0.0; 2], |most, it| [0, 1].map(|k| it[k].max(most[k])))
    }

    pub fn rated_current(&self) -> Option<f64> {
        self.parts
            .iter()
            .find(|it| it.0 == Part::Filter)
            .map(|it| it.1)
    }
}

impl Comparison {
    /// The recommended one, or else the site as it is.
    pub fn shown(&self) -> &Alternative {
        &self.alternatives[self.recommended.unwrap_or(0)]
    }
}

/// `sized` is the design that the request itself gives.
pub fn compare(
    sized: &SizedForLoad,
    source: &Source,
    request: &LoadRequest,
    runner: Runner,
) -> Result<Comparison, Error> {
    let cases = Cases::of(source, &nominal(request))?;
    let (before, _) = unfiltered(&cases, request, runner)?;
    let trial = Trial {
        source,
        request,
        runner,
        cases,
        before,
    };
    let own = Cure {
        retrofits: request.retrofits().collect(),
        has_filter: true,
        bus: None,
    };
    let alternative = |cure: Cure| match cure.has_filter {
        false => Some(trial.passive(cure)),
        true if cure == own => trial.of_design(cure, sized).map(Ok),
        true => trial.active(cure).map(Ok),
    };
    let mut cures = trial.cures();
    cures.extend((!cures.contains(&own)).then(|| own.clone()));
    let alternatives = cures
        .into_par_iter()
        .filter_map(alternative)
        .collect::<Result<Vec<_>, _>>()?;
    runner.go_on()?;
    let serving = || alternatives.iter().enumerate().filter(|it| it.1.serves());
    let is_by_cost = !request.prices.is_empty() && serving().all(|it| it.1.cost.is_some());
    let rank = |it: &Alternative| {
        if is_by_cost {
            (0, it.cost.unwrap_or_default())
        } else {
            simplicity(it)
        }
    };
    let best = serving().min_by(|a, b| {
        rank(a.1)
            .0
            .cmp(&rank(b.1).0)
            .then(rank(a.1).1.total_cmp(&rank(b.1).1))
    });
    Ok(Comparison {
        recommended: best.map(|it| it.0),
        is_by_cost,
        alternatives,
    })
}

/// Coils come before a filter. A trap depends on the grid, and twelve pulses need new drives.
fn simplicity(alternative: &Alternative) -> (u8, f64) {
    let Cure { retrofits, bus, .. } = &alternative.cure;
    let extras = retrofits.len() as i32 + i32::from(bus.is_some());
    match (alternative.rated_current(), &retrofits[..]) {
        (Some(current), _) => (1, current / (1.0 - WORTHWHILE_SAVING).powi(extras)),
        (None, [Retrofit::Trap { .. } | Retrofit::TwelvePulses]) => (2, 0.0),
        (None, _) => (0, 0.0),
    }
}

/// The mains' tolerance only bears on a filter's size.
fn nominal(request: &LoadRequest) -> LoadRequest {
    let allowances = Allowances {
        light_load: request.allowances.light_load,
        ..Allowances::NONE
    };
    LoadRequest {
        allowances,
        ..request.clone()
    }
}

fn part(retrofit: Retrofit) -> Part {
    match retrofit {
        Retrofit::Reactors(_) => Part::Reactor,
        Retrofit::Chokes(_) => Part::Choke,
        Retrofit::Detuning(_) => Part::Detuning,
        Retrofit::TwelvePulses => Part::TwelvePulses,
        Retrofit::Trap { .. } => Part::Trap,
    }
}

impl Trial<'_> {
    fn cures(&self) -> Vec<Cure> {
        let [small, large] = USUAL_REACTORS.map(Retrofit::Reactors);
        let detuning = Retrofit::Detuning(USUAL_DETUNINGS[0]);
        let is_possible = |it: &Retrofit| self.source.is_changed_by(*it);
        let passive = [small, large, Retrofit::Chokes(USUAL_CHOKE), detuning]
            .into_iter()
            .chain(self.trap())
            .chain([Retrofit::TwelvePulses]);
        let reactors = [small, large].into_iter().find(is_possible);
        let beside_filter = reactors
            .into_iter()
            .chain(Some(detuning).filter(is_possible));
        let cure = |retrofits: Vec<Retrofit>, has_filter| Cure {
            retrofits,
            has_filter,
            bus: None,
        };
        let mut cures = vec![Cure::default()];
        cures.extend(passive.filter(is_possible).map(|it| cure(vec![it], false)));
        cures.push(cure(Vec::new(), true));
        cures.extend(beside_filter.map(|it| cure(vec![it], true)));
        cures.extend(self.places().into_iter().map(|bus| Cure {
            bus: Some(bus),
            ..cure(Vec::new(), true)
        }));
        cures
    }

    /// The other low-voltage buses that have a distorting load, or are a transformer's secondary.
    fn places(&self) -> Vec<String> {
        let layout = &self.cases.all[0].site.layout;
        let is_distorting = |circuit| {
            matches!(
                circuit,
                Circuit::Bridge(_) | Circuit::Thyristors(_) | Circuit::Source(_)
            )
        };
        let loaded = layout
            .members
            .iter()
            .filter(|it| is_distorting(it.element.circuit))
            .map(|it| it.element.bus);
        let secondaries = layout
            .links()
            .filter(|it| it.group.is_some())
            .map(|it| it.buses[1]);
        let sensible = Vec::from_iter(loaded.chain(secondaries));
        let buses = layout.buses.iter().enumerate().filter(|(place, it)| {
            *place != layout.filter_bus
                && sensible.contains(place)
                && it.voltage <= HIGHEST_LOW_VOLTAGE
        });
        buses
            .map(|it| it.1.name.clone())
            .take(MOST_PLACES)
            .collect()
    }

    /// For the largest order: the smallest trap that meets the limits in the harmonic balance, or else the best.
    fn trap(&self) -> Option<Retrofit> {
        let pairs = self
            .cases
            .all
            .iter()
            .zip(&self.cases.before)
            .filter(|it| !it.0.site.layout.is_stiff());
        let currents = pairs.flat_map(|(case, state)| {
            let sensed = state.sensed.spectrum();
            (2..=HIGHEST_ORDER).map(move |it| {
                (
                    peak(sensed.amplitudes(it)),
                    it,
                    sensed.component(it, Sequence::Zero).norm(),
                    case,
                )
            })
        });
        let (current, order, zero, Case { site, .. }) =
            currents.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let traps = TRAP_SIZES.map(|size| Retrofit::Trap {
            order: significant(TRAP_TUNING * order as f64, 3),
            power: significant(1.5 * site.mains_amplitude * size * current, 2),
            has_neutral: zero > 0.5 * current,
        });
        let used = |trap: Retrofit| {
            let cases = self
                .cases_of(&self.source.with(trap, self.runner.catalog).ok()?.0)
                .ok()?;
            let levels = Vec::from_iter(cases.before.into_iter().map(|it| it.levels));
            Some((
                sizing::tightest(&cases.all, &levels)?.1.used().max(1.0),
                trap,
            ))
        };
        traps
            .into_iter()
            .filter_map(used)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|it| it.1)
    }

    /// With the demand current of the site as it is.
    fn request(&self) -> LoadRequest {
        let mut request = self.request.clone();
        let first = self.cases.targets[0].demand_current;
        if self
            .cases
            .targets
            .iter()
            .all(|it| it.demand_current == first)
        {
            request.target.demand_current = first;
        }
        request
    }

    fn cases_of(&self, source: &Source) -> Result<Cases, Error> {
        Cases::of(source, &nominal(&self.request()))
    }

    /// With the cure's parts and their loss.
    fn retrofitted(&self, cure: &Cure) -> Result<(Source, Vec<(Part, f64)>, f64), Error> {
        let (mut source, mut parts, mut loss) = (self.source.clone(), Vec::new(), 0.0);
        for &retrofit in &cure.retrofits {
            let (changed, work) = source.with(retrofit, self.runner.catalog)?;
            parts.push((part(retrofit), work.power));
            (source, loss) = (changed, loss + work.loss);
        }
        Ok((source, parts, loss))
    }

    fn passive(&self, cure: Cure) -> Result<Alternative, Error> {
        let (source, parts, loss) = self.retrofitted(&cure)?;
        let cases = self.cases_of(&source)?;
        let (levels, _) = unfiltered(&cases, self.request, self.runner)?;
        let unsolved = cases
            .before
            .iter()
            .position(|it| !it.is_exact && !self.request.is_verified);
        let harm = (levels.len() == self.before.len())
            .then(|| sizing::harm(&cases.all, &self.before, &levels));
        let violation = (unsolved.map(Violation::NoSteadyState))
            .or(harm.flatten().map(|(place, it)| Violation::Harm(place, it)));
        Ok(Alternative {
            violation,
            loss,
            ..self.alternative(cure, parts, source, cases.all, levels)
        })
    }

    /// `None` if the retrofit alone is enough, or the filter cannot be there.
    fn active(&self, cure: Cure) -> Option<Alternative> {
        let changes = Vec::from_iter(cure.retrofits.iter().copied().filter_map(change_for));
        let request = LoadRequest {
            added_reactor: None,
            detuning: None,
            ..self.request.clone()
        }
        .with(&changes);
        let moved = cure
            .bus
            .as_ref()
            .map(|it| self.source.with_filter_at(it, self.runner.catalog));
        let sized = design(
            moved.transpose().ok()?.as_ref().unwrap_or(self.source),
            &request,
            self.runner,
        )
        .ok()?;
        let alternative = self.of_design(cure, &sized)?;
        Some(Alternative {
            design: Some(sized.into()),
            ..alternative
        })
    }

    fn of_design(&self, cure: Cure, sized: &SizedForLoad) -> Option<Alternative> {
        if let Outcome::NotNeeded = sized.outcome {
            return None;
        }
        let (_, mut parts, loss) = self.retrofitted(&cure).ok()?;
        let (filters, layout) = (f64::from(sized.specification.filters), &sized.site().layout);
        parts.push((Part::Filter, filters * sized.sizing.rated_current));
        let mut changes = Vec::from_iter(cure.retrofits.iter().copied().filter_map(change_for));
        if let Some(bus) = &cure.bus {
            changes.extend([
                Change::Set("hardware.bus", bus.clone()),
                Change::Set("pcc", layout.buses[layout.pcc].name.clone()),
            ]);
        }
        Some(Alternative {
            violation: sized.sizing.violations.first().cloned(),
            loss: loss + filters * sized.sizing.loss(),
            changes,
            ..self.alternative(
                cure,
                parts,
                sized.source.clone(),
                sized.cases.clone(),
                sized.after.clone(),
            )
        })
    }

    fn alternative(
        &self,
        cure: Cure,
        parts: Vec<(Part, f64)>,
        source: Source,
        cases: Vec<Case>,
        levels: Vec<Levels>,
    ) -> Alternative {
        let cost = |&(part, size): &(Part, f64)| {
            let price = self.request.prices.iter().rfind(|it| it.0 == part)?.1;
            Some(price * size / if part == Part::Filter { 1.0 } else { 1e3 })
        };
        Alternative {
            cure,
            source,
            cases,
            levels,
            design: None,
            violation: None,
            cost: parts
                .iter()
                .map(cost)
                .sum::<Option<f64>>()
                .map(f64::abs)
                .filter(|_| !self.request.prices.is_empty()),
            parts,
            loss: 0.0,
            changes: Vec::new(),
        }
    }
}
