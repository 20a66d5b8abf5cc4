//! What hangs on a bus in the one-line diagram.

use fmi_host::importer::system::{Setting, Value};
use saf_network::site::{Circuit, Member};

use super::drawing::{self, BOLD, breaker, clipped, path, sensor, short, text};
use crate::scenario::Scenario;
use crate::scenario::site::member;

pub struct Feeder {
    symbol: &'static str,
    name: String,
    captions: Vec<String>,
    is_connected: bool,
    is_sensed: bool,
}

/// As they stand at the end of the run.
pub fn on(bus: usize, scenario: &Scenario, has_filters: bool) -> Vec<Feeder> {
    let layout = &scenario.final_site.layout;
    let further = scenario
        .wiring
        .further_filters
        .iter()
        .find(|it| it.bus == bus);
    let has_filter = has_filters && (further.is_some() || bus == layout.filter_bus);
    let members = layout.members.iter().filter(|it| it.element.bus == bus);
    let mut feeders = Vec::from_iter(members.map(|it| Feeder::of_member(it, has_filter)));
    if bus == layout.filter_bus {
        feeders.extend(Feeder::of_spectrum(scenario));
        feeders.extend(has_filters.then(|| Feeder::of_filter("active filter", scenario)));
    }
    feeders.extend(further.map(|it| Feeder::of_filter(&it.name, &scenario.seen_from(it))));
    feeders
}

impl Feeder {
    fn of_member(member: &Member, has_sensor: bool) -> Self {
        let element = &member.element;
        Self {
            symbol: match element.circuit {
                Circuit::Bridge(_) => drawing::RECTIFIER,
                Circuit::Star(_) if element.is_plain_bank() => drawing::BANK,
                Circuit::Star(star) if star.is_bank() => drawing::DETUNED_BANK,
                Circuit::Star(_) => drawing::LINEAR,
                Circuit::Machine(it) if it.is_generator() => drawing::GENERATOR,
                Circuit::Machine(_) => drawing::MOTOR,
                Circuit::Thyristors(_) => drawing::THYRISTORS,
                Circuit::Source(_) => drawing::CURRENT_SOURCE,
            },
            name: member.name.clone(),
            captions: member::captions(member),
            is_connected: element.breaker.connected,
            is_sensed: element.breaker.sensed && has_sensor,
        }
    }

    fn of_spectrum(scenario: &Scenario) -> Option<Self> {
        let (site, _) = scenario.parameter("load", "spectrum")?;
        Setting::find(&site.settings, "spectrum")?;
        let sensed = Setting::find(&site.settings, "spectrum_sensed");
        Some(Self {
            symbol: drawing::CURRENT_SOURCE,
            name: "load".into(),
            captions: vec!["a fixed spectrum".into()],
            is_connected: true,
            is_sensed: sensed != Some(&Value::Integer(0)),
        })
    }

    fn of_filter(name: &str, scenario: &Scenario) -> Self {
        let number = |key| scenario.number("hardware", key).unwrap_or(f64::NAN);
        Self {
            symbol: drawing::INVERTER,
            name: name.into(),
            captions: vec![
                short(number("current_limit"), "A") + " peak",
                short(number("inductance") + number("coupling_inductance"), "H"),
            ],
            is_connected: true,
            is_sensed: false,
        }
    }

    /// From its bus to below its last caption.
    pub fn height(&self) -> usize {
        132 + 17 * self.captions.len()
    }

    pub fn draw(&self, x: usize, y: usize) -> String {
        let lines = self.captions.iter().zip((132..).step_by(17));
        let parts = [
            path(0, 0, &format!("{}V50", breaker(self.is_connected))),
            sensor(0, 38).repeat(self.is_sensed.into()),
            path(0, 50, self.symbol),
            text(0, 114, BOLD, &clipped(&self.name)),
            lines.map(|(words, y)| text(0, y, "", words)).collect(),
        ];
        format!(
            r#"<g transform="translate({x} {y})" text-anchor="middle">{}</g>"#,
            parts.concat()
        )
    }
}
