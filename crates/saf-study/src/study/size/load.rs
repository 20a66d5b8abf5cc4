//! The study of a record or a scenario: its design, the ways out if it has none, and other remedies.

use std::sync::Arc;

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
use crate::sizing::{self, Advice, Allowances, Case, Levels, Remedy, Retrofit, USUAL_REACTORS};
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
    /// With a comparison: the first variant of the site as it is recommended, and its run if it has a filter.
    pub shown: Option<(Document, Option<Results>)>,
}

pub fn for_load(
    request: &LoadRequest,
    catalog: &Catalog,
    progress: &dyn Progress,
) -> Result<Study, Error> {
    request.validate()?;
    let (runner, source) = (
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
    let sized = design(&source, request, runner)?;
    let mut study = Study {
        request: request.clone(),
        origin: source.origin.clone(),
        as_it_is: as_it_is(&sized, &source, request),
        remedies: match sized.outcome {
            Outcome::NotServed => ways_out::find(&sized, &source, request, runner),
            _ => Vec::new(),
        },
        advice: advice(&sized, &source, request, runner),
        comparison: request
            .is_compared
            .then(|| compare(&sized, &source, request, runner))
            .transpose()?,
        shown: None,
        sized,
    };
    if let Some(comparison) = &study.comparison {
        study.shown = Some(shown(
            &comparison.shown().source,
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

fn as_it_is(sized: &SizedForLoad, source: &Source, request: &LoadRequest) -> Vec<Levels> {
    let states = match source.origin.measured() {
        Some(measured) => vec![measured],
        None if request.retrofits().next().is_some() => {
            let cases = source
                .states
                .iter()
                .map(|it| Case::new(String::new(), it.site.clone(), Default::default()));
            sizing::unfiltered(&Vec::from_iter(cases))
        }
        None => {
            let full = sized
                .cases
                .iter()
                .zip(&sized.unfiltered)
                .filter(|it| it.0.role == sizing::Role::FullLoad);
            full.map(|it| it.1.clone()).collect()
        }
    };
    states
        .into_iter()
        .filter(|it| it.is_exact)
        .map(|it| it.levels)
        .collect()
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
    advice.extend(
        USUAL_REACTORS
            .into_iter()
            .filter(lacks)
            .filter_map(|percent| {
                let brief = LoadRequest {
                    added_reactor: Some(percent),
                    allowances: Allowances::NONE,
                    is_verified: false,
                    ..request.clone()
                };
                let other = design(source, &brief, runner)
                    .ok()
                    .filter(|it| it.unsolved().is_none())?;
                let rms_current = other.state().filter_rms();
                (rms_current < (1.0 - WORTHWHILE_SAVING) * sized.state().filter_rms()).then_some(
                    Advice::Reactor {
                        percent,
                        rms_current,
                    },
                )
            }),
    );
    advice
}

fn shown(
    source: &Source,
    design: Option<&SizedForLoad>,
    runner: Runner,
) -> Result<(Document, Option<Results>), Error> {
    let Some((sized, capacitor)) = design.and_then(|it| Some((it, it.capacitor()?))) else {
        let own = source.described.as_ref().map(|it| it.variants[0].1.clone());
        return Ok((
            own.map_or_else(|| parse(&writing::unfiltered(&source.states[0].site)), Ok)?,
            None,
        ));
    };
    let first = scenario::resolve(&parse(&writing::scenario(sized, capacitor))?, &[])?.remove(0);
    let run = runner
        .run(std::slice::from_ref(&first), Detail::Comparison)?
        .pop();
    Ok((first, run.map(|it| it.results)))
}
