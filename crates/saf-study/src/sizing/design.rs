//! The load-based method: hardware values from what the load asks, with margins.

use rayon::prelude::*;
use saf_control::{CurrentSettings, Design, LinkGuard, Ratings};
use saf_measure::rounding::round_up;
use saf_model::models::typical;
use saf_network::losses::{BridgeLosses, Semiconductors};
use saf_signal::ripple_filter::OutputFilter;
use saf_signal::space_vector::{SQRT_3, peak};

use super::case::Case;
use super::formulas::{chapter_capacitance, inductance_for_ripple, last_that_works, ripple};
use super::harm::Harm;
use super::operation::Operation;
use super::output_filter::{LCL_SHAPES, bus_ripple_percent, ripple_loss};
use super::requirements::{PowerStage, Requirements};
use super::series::Term;
use super::site::Site;
use super::specification::{Specification, with_margin};
use super::steady_state::SteadyState;
use super::target::Reading;

/// Unless it is given, the ripple may be this share of the load's peak current.
const RIPPLE_SHARE: f64 = 0.2;
/// It is also at most the filter's own peak current, and ahead of an LCL filter this share of it.
const OWN_RIPPLE_SHARE: f64 = 0.4;
/// As in the reference hardware: L/R in seconds, and the ratio of the band's edges.
const TIME_CONSTANT: f64 = 3.3e-3 / 0.12;
pub const BAND_RATIO: f64 = 9.0 / 7.0;
/// A narrower band than this ratio would need a capacitor out of all proportion.
const NARROWEST_BAND: f64 = 1.05;
/// Unless it is given, v_dc_max stays below this multiple of the mains' line-to-line peak.
const HIGHEST_BOOST: f64 = 2.5;
/// In V. The highest usual voltage class for a fast two-level bridge is 1700 V, used to 80 %.
pub const HIGHEST_PRACTICAL_LINK: f64 = 1350.0;
/// A filter for a clean load still gets this share of the load's peak, which its sensors' errors may ask of it.
const LEAST_CURRENT_SHARE: f64 = 0.02;
/// The neutral has this much more in hand than the phases, so that it is never the one to run out.
const NEUTRAL_RESERVE: f64 = 1.05;
/// Three from a measurement until the current has answered it, and two in reserve for a weak grid.
const ANSWERING_TICKS: f64 = 5.0;
/// The link alone can supply the balancing power for this many periods, while the voltage loop
/// learns it.
const LEARNING_PERIODS: f64 = 4.0;

/// Why a load cannot be served. Needs include their margins.
#[derive(Clone)]
pub enum Violation {
    Current {
        needed: f64,
        available: f64,
    },
    Voltage {
        needed: f64,
        available: f64,
    },
    /// Over the most that the mains can supply through the resistances.
    Loss {
        ratio: f64,
    },
    /// In A rms, of a unit from a catalogue.
    Rating {
        needed: f64,
        available: f64,
    },
    /// In A rms: all filters together, and what the transformers and generators are rated for.
    Supply {
        needed: f64,
        available: f64,
    },
    /// These hold in the case with this place. A target's is what is left with all that the filter can do.
    Target(usize, Reading),
    Harm(usize, Vec<Harm>),
    NoSteadyState(usize),
    /// What went wrong when the design was simulated.
    Simulation(String),
}

impl Violation {
    /// Needs that no steady state backs, or that no supply could carry, are not given.
    pub fn voids_figures(&self) -> bool {
        matches!(self, Self::NoSteadyState(_) | Self::Supply { .. })
    }
}

/// A case as one of its filters meets it.
struct Duty<'d> {
    case: &'d Case,
    site: Site,
    state: SteadyState,
}

/// The power stage for all cases.
pub struct Sizing {
    pub output: OutputFilter,
    pub v_dc_min: f64,
    pub v_dc_max: f64,
    pub current_limit: f64,
    /// In A rms.
    pub rated_current: f64,
    /// With four wires.
    pub neutral_limit: Option<f64>,
    /// The worst PWM ripple in the bridge's inductors, A peak to peak.
    pub ripple: f64,
    /// Of the PWM in the bus voltage, on a grid weaker than the site's.
    pub bus_ripple_percent: f64,
    /// In W, of the PWM ripple.
    pub ripple_loss: f64,
    /// Over the nominal cases, and over those at the edge of the mains' tolerance.
    pub requirements: Requirements,
    pub at_tolerance: Option<Requirements>,
    /// Empty if the load can be served.
    pub violations: Vec<Violation>,
}

pub struct Capacitor {
    /// The least with which the controller never holds back current in steady state.
    pub minimum: f64,
    /// With the margin, and enough for the rated current and for the start.
    pub chosen: f64,
    /// By the chapter's rule, with the energy counted from the worst instant.
    pub chapter: f64,
    /// The link's lowest and highest voltage with the chosen one.
    pub v_dc_range: [f64; 2],
}

impl Sizing {
    /// It leaves the cases' levels to be judged by the caller.
    pub fn of(cases: &[Case], operation: &Operation, specification: &Specification) -> Self {
        let duties = cases
            .iter()
            .zip(&operation.states)
            .map(|(case, state)| Duty {
                case,
                site: case.site.shared_by(specification.filters),
                state: state.shared_by(specification.filters),
            });
        let (duties, heaviest) = (Vec::from_iter(duties), operation.heaviest(cases));
        let under = |v_dc_max| Self::under(&duties, &duties[heaviest], specification, v_dc_max);
        let line_peak = SQRT_3 * cases[heaviest].site.mains_amplitude;
        let fixed = specification.v_dc_max.or(specification
            .v_dc_min
            .map(|low| round_up(low * BAND_RATIO, 3)));
        if let Some(v_dc_max) = fixed {
            return under(v_dc_max);
        }
        // A higher link needs a larger L for the same ripple, which needs a higher link again.
        let highest = round_up(HIGHEST_BOOST * line_peak, 2);
        let mut sizing = under(round_up(BAND_RATIO * line_peak, 3));
        loop {
            let wanted = round_up(sizing.v_dc_min * BAND_RATIO, 3).min(highest);
            if wanted <= sizing.v_dc_max {
                break;
            }
            sizing = under(wanted);
        }
        let is_too_high = sizing.v_dc_max > HIGHEST_PRACTICAL_LINK && !specification.is_ideal;
        // Smaller inductors need less voltage.
        let is_free = specification.ripple.or(specification.inductance).is_none();
        let ripples = [None, Some(2.0 * sizing.ripple)]
            .into_iter()
            .take(usize::from(is_too_high) * (1 + usize::from(is_free)));
        let mut narrower = ripples.map(|ripple| {
            let ripple = ripple.or(specification.ripple);
            Self::under(
                &duties,
                &duties[heaviest],
                &Specification {
                    ripple,
                    ..specification.clone()
                },
                HIGHEST_PRACTICAL_LINK,
            )
        });
        narrower
            .find(|it| it.violations.is_empty())
            .unwrap_or(sizing)
    }

    fn under(
        duties: &[Duty],
        heaviest: &Duty,
        specification: &Specification,
        v_dc_max: f64,
    ) -> Self {
        let (Duty { site, state, .. }, rate) = (heaviest, specification.switching_frequency);
        let mut output = output_filter(duties, specification, v_dc_max);
        let least_limit = LEAST_CURRENT_SHARE * state.load_peak();
        let driven = Vec::from_iter(
            duties
                .iter()
                .map(|it| mains_driven_current(&it.state, &output, rate)),
        );
        let limit_for = |peaks: Vec<f64>| {
            let (mut needed, mut unsaturated) = (0.0_f64, 0.0_f64);
            for ((duty, peak), driven) in duties.iter().zip(peaks).zip(&driven) {
                needed = needed.max(with_margin(
                    peak,
                    specification.margins_in(duty.case).current,
                ));
                unsaturated = unsaturated.max(needed).max(peak + driven);
            }
            let rounded = match specification.is_least {
                true => round_up(unsaturated, 3),
                false => round_up(unsaturated.max(least_limit), 2),
            };
            (needed, specification.fixed_limit().unwrap_or(rounded))
        };
        // The losses depend a little on the limit and the band, so these are first estimated.
        let (mut needed_current, mut current_limit) =
            limit_for(duties.iter().map(|it| it.state.filter_peak()).collect());
        let mut v_dc_min = specification.v_dc_min.unwrap_or(v_dc_max / BAND_RATIO);
        let mut pass = |output: OutputFilter| {
            let v_dc = (v_dc_min.hypot(v_dc_max)) / 2_f64.sqrt();
            let stage = power_stage(specification, output, current_limit, v_dc);
            let all: Vec<_> = duties
                .par_iter()
                .map(|it| stage.requirements(&it.site, &it.state))
                .collect();
            (needed_current, current_limit) =
                limit_for(all.iter().map(|it| it.peak_current).collect());
            let voltages = duties
                .iter()
                .zip(&all)
                .map(|(Duty { case, site, .. }, needs)| {
                    // Below the mains' own peak the diodes would conduct, whatever the inductors leave.
                    let least = (needs.bridge_voltage)
                        .max(SQRT_3 * site.mains_scale * site.mains_amplitude);
                    with_margin(least, specification.margins_in(case).voltage)
                });
            let needed_voltage = voltages.fold(0.0, f64::max);
            v_dc_min = specification
                .v_dc_min
                .unwrap_or(round_up(needed_voltage, 3));
            let over = |is_nominal| {
                let own = duties
                    .iter()
                    .zip(&all)
                    .filter(|it| it.0.case.is_nominal() == is_nominal);
                own.map(|it| it.1.clone()).reduce(Requirements::and)
            };
            (
                over(true).unwrap_or_else(|| all[0].clone()),
                over(false),
                needed_voltage,
            )
        };
        let ripple_percent =
            bus_ripple_percent(&output, site, state, pass(output).0.carrier_squares, rate);
        LCL_SHAPES[specification.lcl_shape].quieten(&mut output, ripple_percent);
        let (requirements, at_tolerance, needed_voltage) = pass(output);
        let highest = |figure: fn(&Requirements) -> f64| {
            at_tolerance
                .iter()
                .map(figure)
                .fold(figure(&requirements), f64::max)
        };

        let with_margin = with_margin(requirements.rms_current, specification.rating_margin);
        let needed_rating = round_up(with_margin.max(highest(|it| it.rms_current)), 3);
        let rated_current = specification.rating.unwrap_or(needed_rating);
        let available = specification.v_dc_min.unwrap_or(v_dc_max / NARROWEST_BAND);
        let ratio = highest(|it| it.loss_ratio);
        let violations = [
            (needed_rating > rated_current).then_some(Violation::Rating {
                needed: needed_rating,
                available: rated_current,
            }),
            (needed_current > current_limit * (1.0 + 1e-9)).then_some(Violation::Current {
                needed: needed_current,
                available: current_limit,
            }),
            (needed_voltage > available).then_some(Violation::Voltage {
                needed: needed_voltage,
                available,
            }),
            (ratio > 1.0).then_some(Violation::Loss { ratio }),
        ];
        let carriers = requirements.carrier_squares;
        Self {
            output,
            v_dc_min,
            v_dc_max,
            current_limit,
            rated_current,
            neutral_limit: specification.compensation.neutral.then(|| {
                // In proportion to the phases, so that a larger filter has a larger neutral.
                let share = highest(|it| it.neutral_peak / it.peak_current);
                round_up(current_limit * (NEUTRAL_RESERVE * share).max(1.0), 2)
            }),
            ripple: ripple(v_dc_max, rate, output.inductance),
            bus_ripple_percent: bus_ripple_percent(&output, site, state, carriers, rate),
            ripple_loss: ripple_loss(&output, carriers, rate) * f64::from(!specification.is_ideal),
            requirements,
            at_tolerance,
            violations: violations.into_iter().flatten().collect(),
        }
    }

    /// In W.
    pub fn loss(&self) -> f64 {
        self.requirements.resistive_loss + self.requirements.semiconductor_loss + self.ripple_loss
    }

    /// What the switches carry at most: the current limit and half the ripple.
    pub fn switch_current(&self) -> f64 {
        self.current_limit + self.ripple / 2.0
    }

    pub fn ratings(&self, site: &Site, specification: &Specification, capacitance: f64) -> Ratings {
        Ratings {
            mains_amplitude: site.mains_amplitude,
            mains_frequency: site.frequency,
            capacitance,
            v_dc_min: self.v_dc_min,
            v_dc_max: self.v_dc_max,
            current_limit: self.current_limit,
            sample_rate: specification.switching_frequency,
        }
    }

    /// For a load that can be served.
    pub fn capacitor(&self, site: &Site, specification: &Specification) -> Capacitor {
        let aim = self.ratings(site, specification, 1.0).v_dc_squared();
        let voltage =
            |energy: f64, capacitance: f64| (aim + 2.0 * energy / capacitance).max(0.0).sqrt();
        let least_for = |instants: &[[f64; 2]]| {
            last_that_works(1e6, 1e-9, |capacitance| {
                let guard = LinkGuard::new(&self.settings(site, specification, capacitance));
                let allowed = |&[energy, active]: &[f64; 2]| {
                    guard.bound(active, voltage(energy, capacitance)).is_none()
                };
                instants.iter().all(allowed)
            })
        };
        let least = |needs: &Requirements| {
            least_for(&Vec::from_iter(
                needs
                    .trajectory
                    .iter()
                    .map(|now| [now.energy, now.active_current]),
            ))
        };
        let minimum = least(&self.requirements);
        let at_tolerance = self.at_tolerance.as_ref().map_or(0.0, least);
        let at_tolerance =
            with_margin(at_tolerance, specification.margins_at_tolerance.capacitance);
        let for_rated_current = least_for(&[[0.0, self.current_limit], [0.0, -self.current_limit]]);
        let balancing_energy =
            self.requirements.balancing_power.abs() * LEARNING_PERIODS / site.frequency;
        let for_balancing_power = 2.0 * balancing_energy / (aim - self.v_dc_min.powi(2));
        let with_margin = with_margin(minimum, specification.margins.capacitance);
        let chosen = round_up(
            with_margin
                .max(at_tolerance)
                .max(for_rated_current)
                .max(for_balancing_power),
            2,
        );
        let [lowest, highest] = self.requirements.energy_range();
        Capacitor {
            minimum,
            chosen,
            chapter: chapter_capacitance(highest - lowest, self.v_dc_min, self.v_dc_max),
            v_dc_range: [voltage(lowest, chosen), voltage(highest, chosen)],
        }
    }

    pub fn settings(
        &self,
        site: &Site,
        specification: &Specification,
        capacitance: f64,
    ) -> CurrentSettings {
        CurrentSettings {
            ratings: self.ratings(site, specification, capacitance),
            design: Design::Discrete,
            inductance: self.output.total_inductance(),
            resistance: self.output.resistance,
            ripple_filter: self.output.lcl,
            neutral_limit: self.neutral_limit,
            orders: specification.compensation.orders.clone(),
            gain: None,
            decay_rate: None,
            learn_gains: true,
            sharing: Default::default(),
            compensate_reactive: specification.compensation.reactive.is_some(),
            compensate_unbalance: specification.compensation.unbalance,
            reactive_priority: false,
            targets: Default::default(),
            check_sensor: true,
            enable_time: 0.0,
            restart_delay: 0.0,
        }
    }
}

fn output_filter(duties: &[Duty], specification: &Specification, v_dc_max: f64) -> OutputFilter {
    let highest = |figure: fn(&SteadyState) -> f64| {
        duties
            .iter()
            .map(|it| figure(&it.state))
            .fold(0.0, f64::max)
    };
    let rate = specification.switching_frequency;
    let inductance = specification.inductance.unwrap_or_else(|| {
        let (load, own) = (
            highest(SteadyState::load_peak),
            highest(SteadyState::filter_peak),
        );
        let (of_load, own) = (RIPPLE_SHARE * load, own.max(LEAST_CURRENT_SHARE * load));
        let default = match specification.rating {
            Some(rating) => OWN_RIPPLE_SHARE * 2_f64.sqrt() * rating,
            None if specification.is_ideal => of_load.min(own),
            None => of_load.min(OWN_RIPPLE_SHARE * own),
        };
        round_up(
            inductance_for_ripple(v_dc_max, rate, specification.ripple.unwrap_or(default)),
            2,
        )
    });
    let highest = duties[0].site.frequency * f64::from(specification.compensation.orders.highest());
    OutputFilter {
        inductance,
        resistance: (specification.resistance)
            .unwrap_or_else(|| round_up(inductance / TIME_CONSTANT, 2)),
        lcl: (!specification.is_ideal)
            .then(|| LCL_SHAPES[specification.lcl_shape].around(inductance, rate, highest)),
    }
}

fn power_stage(
    specification: &Specification,
    output: OutputFilter,
    current_limit: f64,
    v_dc: f64,
) -> PowerStage {
    let real = f64::from(!specification.is_ideal);
    let devices = typical::semiconductors(current_limit);
    let offset = real * typical::sensors(current_limit).offset;
    PowerStage {
        output,
        neutral: specification.compensation.neutral,
        losses: BridgeLosses {
            semiconductors: Semiconductors {
                on_voltage: real * devices.on_voltage,
                on_resistance: real * devices.on_resistance,
                switching_energy: real * devices.switching_energy,
                ..devices
            },
            rate: specification.switching_frequency,
        },
        direct_current: [-offset, offset, 0.0],
        v_dc,
    }
}

/// In A. The bus's harmonic voltages drive current through the inductors for as long as the
/// controller takes to answer. It cancels that current, but counts it against its limit.
fn mains_driven_current(state: &SteadyState, output: &OutputFilter, rate: f64) -> f64 {
    let harmonics = state.voltage.only(|term: Term| term.order > 1).samples();
    let highest = harmonics.into_iter().map(peak).fold(0.0, f64::max);
    highest * ANSWERING_TICKS / (rate * output.total_inductance())
}
