//! From a site's states to the cases that it is sized for, and to what the filter is to do in them.

use saf_control::Orders;
use saf_measure::rounding::significant;
use saf_measure::spectrum::NOTHING;
use saf_measure::standard::{HIGHEST_LOW_VOLTAGE, Standard};
use saf_model::models::typical;
use saf_signal::spectrum_text::Sequence;

use super::error::Error;
use super::request::LoadRequest;
use super::source::Source;
use super::state::{Origin, State};
use super::writing::site_tables;
use crate::scenario::own_limits;
use crate::sizing::target::Target;
use crate::sizing::{
    self, Case, Compensation, Point, Reactive, Role, SafetyMargins, Specification, SteadyState,
};

/// With all states of the banks, at light load and within the allowances.
const MOST_CASES: usize = 1000;
/// A load gets four wires if its neutral carries more than this share of a phase's current.
const NOTABLE_NEUTRAL_SHARE: f64 = 0.1;
/// Reactive power below this share of the load's apparent power is lost in the solution's tolerance.
const NOTABLE_REACTIVE_SHARE: f64 = 1e-3;

#[derive(Clone)]
pub struct Cases {
    pub all: Vec<Case>,
    /// Their steady states without a filter.
    pub before: Vec<SteadyState>,
    /// One for each of the scenario's variants.
    pub targets: Vec<Target>,
    /// Whether the targets were asked for, or are only shown.
    pub is_judged: bool,
    /// Of those targets that give none.
    pub demand_current: f64,
}

impl Cases {
    pub fn of(source: &Source, request: &LoadRequest) -> Result<Self, Error> {
        let has_own = |it: &State| it.standards.as_ref().is_some_and(|it| it.are_binding());
        let is_judged = !request.target.is_empty() || source.states.iter().any(has_own);
        let starts = source.states.chunk_by(|a, b| a.variant == b.variant);
        let mut targets = starts
            .map(|it| target(&it[0], request, is_judged))
            .collect::<Result<Vec<_>, _>>()?;
        let (mut all, mut known) = (Vec::new(), Vec::new());
        for State {
            name,
            site,
            variant,
            statistic,
            ..
        } in &source.states
        {
            let own = &targets[*variant];
            let of_rule = |it| own.for_statistic(it).filter(|_| is_judged);
            let Some(target) = statistic.map_or(Some(own.clone()), of_rule) else {
                continue;
            };
            let is_live =
                site.mains_amplitude > 0.0 && site.layout.supply().live.has(site.layout.filter_bus);
            let key = (*variant, site_tables::of(site));
            if is_live && !known.contains(&key) {
                known.push(key);
                all.extend(
                    Case::new(name.clone(), site.clone(), target).with_others(&request.allowances),
                );
            }
            if all.len() > MOST_CASES {
                return Err(Error::TooManyCases { most: MOST_CASES });
            }
        }
        let solved = sizing::unfiltered(&all).into_iter().zip(all);
        let (before, mut all): (Vec<_>, Vec<_>) = solved
            .filter(|it| !(..NOTHING).contains(&it.0.load_peak()))
            .unzip();
        let nominal = all.iter().zip(&before).filter(|it| it.0.is_nominal());
        let fundamentals =
            nominal.map(|(case, it)| it.levels.pcc.fundamental() * case.site.judged_over_pcc());
        let highest = fundamentals.reduce(f64::max).ok_or(match *source.origin {
            Origin::Record { .. } => Error::OnlyZeroSequence,
            Origin::Scenario { .. } => Error::DeadSite,
        })?;
        let demand_current = source
            .demand_current
            .unwrap_or(significant(highest.max(NOTHING), 5));
        for target in targets
            .iter_mut()
            .chain(all.iter_mut().map(|it| &mut it.target))
        {
            target.demand_current.get_or_insert(demand_current);
        }
        Ok(Self {
            all,
            before,
            targets,
            is_judged,
            demand_current,
        })
    }

    /// `measured` takes the place of the states at full load, but for a log's statistics.
    pub fn specification(
        &self,
        measured: Option<&SteadyState>,
        request: &LoadRequest,
    ) -> Result<Specification, Error> {
        let (given, site) = (&request.given, &self.all[0].site);
        let full = self
            .all
            .iter()
            .zip(&self.before)
            .filter(|it| it.0.role == Role::FullLoad);
        let full = full.filter(|it| measured.is_none() || it.0.target.statistic.is_some());
        let full = Vec::from_iter(measured.into_iter().chain(full.map(|it| it.1)));
        let orders = match &request.harmonics {
            Some(list) => Orders::parse(list, site.frequency, given.switching_frequency),
            None => sizing::notable_orders(
                full.iter().copied(),
                site.frequency,
                given.switching_frequency,
            ),
        };
        let needs_neutral = !request.is_ideal
            && site.line_voltage() <= HIGHEST_LOW_VOLTAGE
            && full
                .iter()
                .any(|it| it.load.spectrum().rms_of_sum() > NOTABLE_NEUTRAL_SHARE * it.load.rms());
        let (sensors, is_least) = (
            (!request.is_ideal).then(|| typical::sensors(1.0)),
            !request.target.is_empty(),
        );
        // A limit on distortion asks nothing of the fundamental.
        let is_reactive =
            request.compensate_reactive && (!is_least || request.power_factor.is_some());
        Ok(Specification {
            switching_frequency: given.switching_frequency,
            compensation: Compensation {
                orders: orders.map_err(Error::Controller)?,
                reactive: is_reactive.then(|| self.reactive(request.power_factor.unwrap_or(1.0))),
                unbalance: request.compensate_unbalance && !is_least,
                neutral: request.wires.map_or(needs_neutral, |wires| wires == 4),
                shares: Default::default(),
                sensor_gain: sensors.map_or(1.0, |it| it.gain),
                sensor_lag: sensors.map_or(0.0, |it| it.lag),
            },
            is_least,
            is_judged: self.is_judged,
            corrections: Vec::new(),
            filters: request.filters,
            rating: request.rating,
            is_ideal: request.is_ideal,
            lcl_shape: 0,
            ripple: given.ripple,
            inductance: given.inductance,
            resistance: request.resistance,
            v_dc_min: given.v_dc_min,
            v_dc_max: given.v_dc_max,
            current_limit: request.current_limit,
            margins: request.margins,
            margins_at_tolerance: SafetyMargins::AT_TOLERANCE,
            rating_margin: request.margins.current,
        })
    }

    /// The filter counts on the most that the banks ever supply unseen, at its bus or before the coupling
    /// point. So it never makes the mains lead, whichever steps are on.
    fn reactive(&self, power_factor: f64) -> Reactive {
        let unseen = |(Case { site, .. }, state): (&Case, &SteadyState)| {
            let drawn = |it: &Point| {
                let [voltage, current] =
                    [&it.voltage, &it.current].map(|it| it.component(1, Sequence::Positive));
                1.5 * voltage * current.conj()
            };
            let sensed = drawn(&Point {
                current: state.sensed.spectrum(),
                voltage: state.voltage.spectrum(),
            });
            let power = sensed.im
                - drawn(&state.levels.local)
                    .im
                    .min(drawn(&state.levels.pcc).im);
            let nominal = (site.mains_amplitude
                / state
                    .levels
                    .local
                    .voltage
                    .component(1, Sequence::Positive)
                    .norm())
            .powi(2);
            power * nominal * f64::from(power > NOTABLE_REACTIVE_SHARE * sensed.norm())
        };
        let nominal = self
            .all
            .iter()
            .zip(&self.before)
            .filter(|it| it.0.is_nominal());
        let has_bank = self
            .all
            .iter()
            .any(|it| it.site.layout.elements().any(|it| it.bank().is_some()));
        let bank_power = significant(
            nominal.filter(|_| has_bank).map(unseen).fold(0.0, f64::max),
            4,
        ) + 0.0;
        Reactive {
            power_factor,
            bank_power,
            absorbs: !has_bank,
        }
    }

    /// Whether a filter would supply any for the power factor that is asked for.
    pub fn lack_reactive(&self, request: &LoadRequest) -> bool {
        let compensation = Compensation {
            reactive: request.power_factor.map(|it| self.reactive(it)),
            ..Compensation::none()
        };
        self.all
            .iter()
            .zip(&self.before)
            .filter(|it| it.0.is_nominal())
            .any(|(case, state)| {
                let [sensed, voltage] = [&state.sensed, &state.voltage].map(|it| it.fundamental());
                compensation
                    .reactive_current(&case.site, sensed, voltage)
                    .norm()
                    > 0.0
            })
    }
}

/// The request's, or else the scenario's standards. With neither, IEEE 519 is shown.
fn target(state: &State, request: &LoadRequest, is_judged: bool) -> Result<Target, Error> {
    let mut target = request.target.clone();
    let own = state
        .standards
        .as_ref()
        .map_or(Vec::new(), |it| it.binding());
    let no_limits = Standard::Own(own_limits::none().into());
    for standard in &mut target.standards {
        let takes_settings = matches!(standard, Standard::Ieee519 { .. } | Standard::GbT14549(_))
            || *standard == no_limits;
        if let Some(own) = own
            .iter()
            .find(|it| takes_settings && it.key() == standard.key())
        {
            *standard = own.clone();
        }
    }
    if target.standards.contains(&no_limits) {
        return Err(Error::NoOwnLimits);
    }
    if target.is_empty() {
        target.standards = if is_judged {
            own
        } else {
            vec![Standard::IEEE_519]
        };
    }
    target.demand_current = target
        .demand_current
        .or(state.standards.as_ref().and_then(|it| it.declared_demand));
    Ok(target)
}
