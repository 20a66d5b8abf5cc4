//! The site behind a measured record.

use saf_model::models::parameters as parameter;
use saf_records as record;

use super::error::Error;
use super::request::LoadRequest;
use super::state::{AS_RECORDED, Origin, State};
use crate::sizing::fit::{Fit, Known, Recording};
use crate::sizing::{Series, Site};
use saf_network::site::Nominal;

pub fn read(request: &LoadRequest) -> Result<(Vec<State>, Origin), Error> {
    let (replay, notes) = record::replay(&request.file, &request.options).map_err(Error::Record)?;
    let given_amplitude = request.given.mains_amplitude.or(replay.mains_amplitude);
    let amplitude = given_amplitude.unwrap_or(parameter::MAINS_AMPLITUDE.start);
    let recording = Recording {
        frequency: replay.frequency.unwrap_or(parameter::MAINS_FREQUENCY.start),
        voltage: Series::of_mains(amplitude, &replay.distortion),
        current: Series::of(&replay.current),
    };
    let nominal = Nominal {
        line_voltage: recording.line_voltage(),
        frequency: recording.frequency,
    };
    let transformer = request.known.transformer;
    let known = Known {
        grid: transformer.map(|(rating, percent)| nominal.transformer(rating, percent, None)),
        drive: request.known.drive,
    };
    if known
        .grid
        .is_some_and(|grid| !recording.is_possible_behind(grid))
    {
        return Err(Error::TransformerTooSmall);
    }
    let has_voltages = replay.is_distortion_measured;
    let fit = match has_voltages && !request.is_as_recorded {
        true => Fit::of(recording, known),
        false => Fit::none(recording, known),
    };
    let states_with = |current: &Series| {
        let sites = fit.sites(current);
        let names = match sites.len() {
            1 => [AS_RECORDED, ""],
            _ => ["with the recorded distortion", "on clean mains"],
        };
        sites.into_iter().zip(names).map(|(site, name)| State {
            name: name.into(),
            site: Site {
                supply_rating: transformer.map(|it| it.0),
                ..site
            },
            variant: 0,
            standards: None,
            statistic: None,
        })
    };
    let mut states = Vec::from_iter(states_with(&fit.recording.current));
    for (statistic, current) in &replay.envelopes {
        states.extend(states_with(&Series::of(current)).map(|it| it.at(*statistic)));
    }
    let origin = Origin::Record {
        notes,
        is_amplitude_assumed: given_amplitude.is_none(),
        is_frequency_assumed: replay.frequency.is_none(),
        has_voltages,
        fit: Box::new(fit),
        survey: replay.survey.map(Box::new),
    };
    Ok((states, origin))
}
