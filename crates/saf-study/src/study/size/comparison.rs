//! The usual remedies side by side, each on the same site and against the same limits.

use rayon::prelude::*;
use saf_measure::HIGHEST_ORDER;
use saf_measure::rounding::significant;
use saf_signal::space_vector::peak;
use saf_signal::spectrum_text::Sequence;

use super::cases::Cases;
use super::design::{design, unfiltered};
use super::error::Error;
use super::request::{Change, LoadRequest, Part};
use super::runs::Runner;
use super::sized::{Outcome, SizedForLoad};
use super::source::Source;
use super::ways_out::{change_for, changes_for_bus};
use crate::sizing::target::Reading;
use crate::sizing::{
    self, Case, Levels, Retrofit, Role, USUAL_DETUNINGS, USUAL_REACTORS, Violation, worst_thd,
};

/// In %. It smooths about as a 3 % reactor does.
const USUAL_CHOKE: f64 = 6.0;
/// A trap is tuned to this share of its order, which allows for capacitors that age.
const TRAP_TUNING: f64 = 0.94;
/// Its fundamental current over the load's current at that order.
const TRAP_SIZES: [f64; 3] = [0.7, 1.2, 2.0];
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
    /// Whether it leaves the power factor below the one that was asked for.
    pub lacks_reactive: bool,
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
    /// Whether that is the cheapest, or else the least.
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
        self.violation.is_none()
            && !self.lacks_reactive
            && self.tightest().is_none_or(|it| it.1.used() <= 1.0)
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

/// `sized` is the design that the request itself gives, and `cases` are the source's on nominal mains.
pub fn compare(
    sized: &SizedForLoad,
    source: &Source,
    cases: Cases,
    request: &LoadRequest,
    runner: Runner,
) -> Result<Comparison, Error> {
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
        cures.extend(self.source.places().into_iter().map(|bus| Cure {
            bus: Some(bus),
            ..cure(Vec::new(), true)
        }));
        cures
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

    fn cases_of(&self, source: &Source) -> Result<Cases, Error> {
        Cases::of(source, &self.request.on_nominal_mains())
    }

    /// With the cure's retrofits, and no cases yet.
    fn retrofitted(&self, cure: Cure) -> Result<Alternative, Error> {
        let (mut source, mut parts, mut loss) = (self.source.clone(), Vec::new(), 0.0);
        for &retrofit in &cure.retrofits {
            let (changed, work) = source.with(retrofit, self.runner.catalog)?;
            parts.push((part(retrofit), work.power));
            (source, loss) = (changed, loss + work.loss);
        }
        Ok(Alternative {
            cure,
            source,
            cases: Vec::new(),
            levels: Vec::new(),
            design: None,
            violation: None,
            lacks_reactive: false,
            parts,
            loss,
            cost: None,
            changes: Vec::new(),
        })
    }

    fn passive(&self, cure: Cure) -> Result<Alternative, Error> {
        let alternative = self.retrofitted(cure)?;
        let (levels, cases) = match alternative.cure.retrofits[..] {
            [] => (self.before.clone(), self.cases.clone()),
            _ => {
                let cases = self.cases_of(&alternative.source)?;
                (unfiltered(&cases, self.request, self.runner)?.0, cases)
            }
        };
        let unsolved = cases
            .before
            .iter()
            .position(|it| !it.is_exact && !self.request.is_verified);
        let harm = (levels.len() == self.before.len())
            .then(|| sizing::harm(&cases.all, &self.before, &levels));
        let harm = harm.flatten().map(|(place, it)| Violation::Harm(place, it));
        Ok(self.priced(Alternative {
            violation: unsolved.map(Violation::NoSteadyState).or(harm),
            lacks_reactive: cases.lack_reactive(self.request),
            cases: cases.all,
            levels,
            ..alternative
        }))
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
        let moved = cure.bus.iter().flat_map(|it| changes_for_bus(sized, it));
        let changes = cure
            .retrofits
            .iter()
            .copied()
            .filter_map(change_for)
            .chain(moved)
            .collect();
        let (mut alternative, filters) = (
            self.retrofitted(cure).ok()?,
            f64::from(sized.specification.filters),
        );
        alternative
            .parts
            .push((Part::Filter, filters * sized.sizing.rated_current));
        Some(self.priced(Alternative {
            cases: sized.cases.clone(),
            levels: sized.after.clone(),
            violation: sized.sizing.violations.first().cloned(),
            loss: alternative.loss + filters * sized.sizing.loss(),
            changes,
            ..alternative
        }))
    }

    fn priced(&self, alternative: Alternative) -> Alternative {
        let prices = &self.request.prices;
        let add = |sum: f64, &(part, size): &(Part, f64)| {
            let price = prices.iter().rfind(|it| it.0 == part)?.1;
            Some(sum + price * size / if part == Part::Filter { 1.0 } else { 1e3 })
        };
        let cost = alternative
            .parts
            .iter()
            .try_fold(0.0, add)
            .filter(|_| !prices.is_empty());
        Alternative {
            cost,
            ..alternative
        }
    }
}
