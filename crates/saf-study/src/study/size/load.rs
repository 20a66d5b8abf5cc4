//! The study of a record or a scenario: its design, the ways out if it has none, and other remedies.

use std::sync::Arc;

use super::cases::Cases;
use super::comparison::{Comparison, WORTHWHILE_SAVING, compare};
use super::design::design;
use super::error::Error;
use super::request::{Change, LoadRequest};
use super::runs::{Runner, parse};
use super::sized::{Outcome, SizedForLoad};
use super::source::Source;
use super::state::Origin;
use super::{ways_out, writing};
use crate::scenario::{self, Catalog, Document};
use crate::sizing::{Advice, Levels, Remedy, Retrofit, Role, USUAL_REACTORS};
use crate::study::progress::Progress;
use crate::study::simulation::{Detail, Results};

pub struct Study {
    pub request: LoadRequest,
    pub origin: Arc<Origin>,
    /// Each state of the site as it is, before any retrofit: as recorded, or by its harmonic balance.
    pub as_it_is: Vec<Levels>,
    pub sized: SizedForLoad,
    /// If the load is not served, each with the changes that apply it.
    pub remedies: Vec<(Remedy, Vec<Change>)>,
    pub advice: Vec<Advice>,
    pub comparison: Option<Comparison>,
    /// With a comparison.
    pub shown: Option<Shown>,
}

/// The scenario's first variant, for a report.
pub struct Shown {
    pub as_it_is: Document,
    pub recommended: Document,
    /// Of that, if it has a filter.
    pub run: Option<Results>,
}

pub fn for_load(
    request: &LoadRequest,
    catalog: &Catalog,
    progress: &dyn Progress,
) -> Result<Study, Error> {
    request.validate()?;
    let (runner, mut source) = (
        Runner { catalog, progress },
        Source::read(request, catalog)?,
    );
    let layouts = || source.states.iter().map(|it| &it.site.layout);
    if request.added_reactor.is_some()
        && source.states.iter().all(|it| it.site.drives().count() == 0)
    {
        return Err(Error::NoDrive);
    }
    if request.detuning.is_some() && layouts().all(|it| it.banks().count() == 0) {
        return Err(Error::NoBank);
    }
    let as_it_is = Cases::of(&source, &request.on_nominal_mains())?;
    source.demand_current = Some(as_it_is.demand_current);
    let sized = design(&source, request, runner)?;
    let mut study = Study {
        request: request.clone(),
        origin: source.origin.clone(),
        as_it_is: at_full_load(&as_it_is, &source),
        remedies: match sized.outcome {
            Outcome::NotServed => ways_out::find(&sized, &source, request, runner),
            _ => Vec::new(),
        },
        advice: advice(&sized, &source, request, runner),
        comparison: request
            .is_compared
            .then(|| compare(&sized, &source, as_it_is, request, runner))
            .transpose()?,
        shown: None,
        sized,
    };
    if let Some(comparison) = &study.comparison {
        study.shown = Some(shown(
            [&source, &comparison.shown().source],
            study.recommended_design(),
            runner,
        )?);
    }
    runner.go_on().map(|()| study)
}

impl Study {
    /// `None` if the comparison recommends no filter.
    pub fn recommended_design(&self) -> Option<&SizedForLoad> {
        let shown = Some(self.comparison.as_ref()?.shown()).filter(|it| it.cure.has_filter)?;
        Some(shown.design.as_deref().unwrap_or(&self.sized))
    }
}

fn at_full_load(cases: &Cases, source: &Source) -> Vec<Levels> {
    let full = cases.all.iter().zip(&cases.before).filter(|it| {
        it.0.role == Role::FullLoad && it.0.target.statistic.is_none() && it.1.is_exact
    });
    (source.origin.measured()).map_or_else(
        || full.map(|it| it.1.levels.clone()).collect(),
        |it| vec![it.levels],
    )
}

fn advice(
    sized: &SizedForLoad,
    source: &Source,
    request: &LoadRequest,
    runner: Runner,
) -> Vec<Advice> {
    if sized.unsolved().is_some() || matches!(sized.outcome, Outcome::NotNeeded) {
        return Vec::new();
    }
    let mut advice = sized.advice(request);
    let lacks = |percent: &f64| {
        sized
            .source
            .is_changed_by(Retrofit::Reactors(0.8 * percent))
    };
    let with_reactors = |percent: f64| {
        let brief = LoadRequest {
            added_reactor: Some(percent),
            is_verified: false,
            ..request.on_nominal_mains()
        };
        let other = design(source, &brief, runner).ok()?;
        let rms_current = match other.outcome {
            Outcome::Served(_) => other.sizing.requirements.rms_current,
            Outcome::NotNeeded => 0.0,
            Outcome::NotServed => return None,
        };
        let saves = rms_current < (1.0 - WORTHWHILE_SAVING) * sized.sizing.requirements.rms_current;
        saves.then_some(Advice::Reactor {
            percent,
            rms_current,
        })
    };
    advice.extend(
        USUAL_REACTORS
            .into_iter()
            .filter(lacks)
            .filter_map(with_reactors),
    );
    advice
}

/// The `sources` are the site as it is, and with the retrofits that are recommended.
fn shown(
    sources: [&Source; 2],
    design: Option<&SizedForLoad>,
    runner: Runner,
) -> Result<Shown, Error> {
    let [as_it_is, retrofitted] = sources.map(|source| {
        let own = source.described.as_ref().map(|it| it.variants[0].1.clone());
        own.map_or_else(|| parse(&writing::unfiltered(&source.states[0].site)), Ok)
    });
    let mut shown = Shown {
        as_it_is: as_it_is?,
        recommended: retrofitted?,
        run: None,
    };
    if let Some((sized, capacitor)) = design.and_then(|it| Some((it, it.capacitor()?))) {
        shown.recommended = scenario::resolve(
            &parse(&writing::scenario(sized, capacitor))?,
            &[],
            runner.catalog,
        )?
        .remove(0);
        let mut runs = runner.run(std::slice::from_ref(&shown.recommended), Detail::Comparison)?;
        shown.run = runs.pop().map(|it| it.results);
    }
    Ok(shown)
}
