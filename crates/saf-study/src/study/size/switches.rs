//! The capacitor for the worst load that given switches can serve.

use saf_measure::rounding::round_up;
use saf_model::models::parameters as parameter;

use super::error::Error;
use super::request::SwitchesRequest;
use crate::sizing::worst_case::{Problem, WorstCase};
use crate::sizing::{chapter_capacitance, inductance_for_ripple, with_margin};

pub struct SizedForSwitches {
    pub problem: Problem,
    pub v_dc_max: f64,
    pub worst: WorstCase,
    /// By the chapter's rule.
    pub least_capacitance: f64,
    /// In %.
    pub capacitance_margin: f64,
    /// With the margin.
    pub capacitance: f64,
}

pub fn for_switches(request: &SwitchesRequest) -> Result<SizedForSwitches, Error> {
    request.validate()?;
    let given = &request.given;
    let v_dc_min = given.v_dc_min.unwrap_or(parameter::V_DC_MIN.start);
    let v_dc_max = given.v_dc_max.unwrap_or(parameter::V_DC_MAX.start);
    if v_dc_min >= v_dc_max {
        return Err(Error::EmptyBand { v_dc_min, v_dc_max });
    }
    let for_ripple = |ripple| inductance_for_ripple(v_dc_max, given.switching_frequency, ripple);
    let inductance = given.inductance.or(given.ripple.map(for_ripple));
    let problem = Problem {
        mains_amplitude: (given.mains_amplitude).unwrap_or(parameter::MAINS_AMPLITUDE.start),
        mains_frequency: (request.mains_frequency).unwrap_or(parameter::MAINS_FREQUENCY.start),
        inductance: inductance.unwrap_or(parameter::INDUCTANCE.start),
        v_dc_min,
        switch_current: request.switch_current,
        orders: request.dq_orders,
    };
    let worst = problem.solve().map_err(Error::WorstCase)?;
    let least_capacitance = chapter_capacitance(worst.energy, v_dc_min, v_dc_max);
    Ok(SizedForSwitches {
        problem,
        v_dc_max,
        worst,
        least_capacitance,
        capacitance_margin: request.capacitance_margin,
        capacitance: round_up(
            with_margin(least_capacitance, request.capacitance_margin),
            2,
        ),
    })
}
