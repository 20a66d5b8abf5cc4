//! The site that a scenario describes, at the start and after each event.

use fmi_host::importer::system::{Component, Setting, Value};
use saf_measure::HIGHEST_ORDER;
use saf_measure::rounding::significant;
use saf_measure::spectrum::Spectrum;
use saf_network::site::topology::Buses;
use saf_network::site::{Element, Layout, Member, Nameplate, kinds};
use saf_signal::spectrum_text::{self, Harmonic, Sequence, Tone};

use super::error::Error;
use super::state::State;
use crate::scenario::wiring::Wiring;
use crate::scenario::{Scenario, brief};
use crate::sizing::Site;

const MOST_STATES: usize = 200;
/// Of the largest term, or of the mains' amplitude.
const FLOOR: f64 = 1e-6;

/// There are none if they are too many.
pub fn sites_of(scenario: &Scenario) -> Vec<Site> {
    let mut reader = Reader::default();
    let is_read = reader.add_states(scenario, None, 0).is_ok();
    reader
        .states
        .into_iter()
        .filter(|_| is_read)
        .map(|it| it.site)
        .collect()
}

#[derive(Default)]
pub struct Reader {
    pub states: Vec<State>,
    /// Whether a spectrum has interharmonics or orders above 50.
    pub has_other_tones: bool,
}

impl Reader {
    /// Events that change the mains are passing disturbances, and make no state.
    pub fn add_states(
        &mut self,
        scenario: &Scenario,
        name: Option<&str>,
        variant: usize,
    ) -> Result<(), Error> {
        let mut consumer = scenario.system.components[Wiring::CONSUMER].clone();
        let mut sites = vec![(
            "at the start".to_owned(),
            self.site(scenario, &consumer, &scenario.site.layout),
        )];
        for event in &scenario.system.events {
            let changes = event.changes.iter().filter(|it| it.0 == Wiring::CONSUMER);
            let before = consumer.settings.len();
            // The first setting of a name is the one that counts.
            consumer
                .settings
                .splice(0..0, changes.map(|it| it.1.clone()));
            if consumer.settings.len() > before {
                let time = brief(scenario.timebase.time(event.point));
                let site = self.site(scenario, &consumer, scenario.layout_at(event.point));
                sites.push((format!("after the event at {time} s"), site));
            }
            if self.states.len() + sites.len() > MOST_STATES {
                return Err(Error::TooManyCases { most: MOST_STATES });
            }
        }
        let has_several = sites.len() > 1;
        self.states
            .extend(
                sites.into_iter().map(|(when, site)| State {
                    name: Vec::from_iter(name.into_iter().chain(has_several.then_some(&*when)))
                        .join(", "),
                    site,
                    variant,
                    standards: Some(scenario.standards.clone()),
                    statistic: None,
                }),
            );
        Ok(())
    }

    fn site(&mut self, scenario: &Scenario, consumer: &Component, layout: &Layout) -> Site {
        let mains = &scenario.system.components[Wiring::MAINS];
        let number = |key| mains.number(key).unwrap_or(0.0);
        let (share, distortion) = self.source(mains);
        let mut spectrum = self.harmonics(&text(consumer, "spectrum"));
        for harmonic in &mut spectrum {
            harmonic.amplitude *= consumer.number("scale").unwrap_or(1.0);
            if number("reversed") == 1.0 {
                harmonic.sequence = harmonic.sequence.reversed();
            }
        }
        layout
            .members
            .iter()
            .for_each(|it| drop(self.harmonics_among(&it.spectrum)));
        let amplitude = number("scale") * number("mains_amplitude");
        Site {
            frequency: number("mains_frequency"),
            mains_amplitude: significant(
                share * amplitude * layout.voltage_ratio(layout.filter_bus),
                6,
            ),
            distortion,
            layout: with_own_fmu(layout.clone(), consumer),
            spectrum: Spectrum::of(&spectrum).harmonics(FLOOR),
            is_spectrum_sensed: consumer.number("spectrum_sensed") != Some(0.0),
            mains_scale: 1.0,
            supply_rating: supply_rating(&scenario.site.transformer, layout),
        }
    }

    /// The positive-sequence fundamental as a share of `mains_amplitude`, and the rest in % of it.
    fn source(&mut self, mains: &Component) -> (f64, Vec<Harmonic>) {
        let number = |key| mains.number(key).unwrap_or(0.0);
        let all = format!(
            "+1 100; -1 {}; {}",
            number("unbalance_percent"),
            text(mains, "distortion")
        );
        let mut percent = Spectrum::of(&self.harmonics(&all));
        let scales = ["scale_a", "scale_b", "scale_c"].map(number);
        for phasors in &mut percent.orders {
            *phasors = [0, 1, 2].map(|k| phasors[k] * scales[k]);
        }
        let share = percent.component(1, Sequence::Positive).norm() / 100.0;
        for phasors in &mut percent.orders {
            *phasors = phasors.map(|it| it / share);
        }
        let mut distortion = percent.harmonics(FLOOR);
        distortion.retain(|it| (it.order, it.sequence) != (1, Sequence::Positive));
        (share, distortion)
    }

    fn harmonics(&mut self, text: &str) -> Vec<Harmonic> {
        self.harmonics_among(&spectrum_text::parse(text).unwrap_or_default())
    }

    fn harmonics_among(&mut self, tones: &[Tone]) -> Vec<Harmonic> {
        let harmonics = tones.iter().filter_map(Tone::harmonic);
        let harmonics = Vec::from_iter(harmonics.filter(|it| it.order as usize <= HIGHEST_ORDER));
        self.has_other_tones |= harmonics.len() < tones.len();
        harmonics
    }
}

/// In VA, of the transformers and generators that feed the filter's bus through no other transformer.
fn supply_rating(lone_transformer: &Nameplate, layout: &Layout) -> Option<f64> {
    let closed = || {
        layout
            .branches
            .iter()
            .filter(|it| it.link.breaker.connected)
    };
    let cables = closed().map(|it| it.link).filter(|it| it.group.is_none());
    let near = Buses::from_iter([layout.filter_bus]).spread(cables);
    let transformers = closed()
        .filter(|it| near.has(it.link.buses[1]))
        .map(|it| &it.nameplate);
    let generators = layout
        .connected()
        .filter(|it| near.has(it.element.bus))
        .map(|it| &it.nameplate);
    let all = transformers
        .chain(generators)
        .chain((!layout.are_mains_open).then_some(lone_transformer));
    all.filter_map(|it| Some(it.get("rating")? * it.multiple()))
        .reduce(|sum, it| sum + it)
}

/// Adds a rectifier that runs as an FMU of its own.
fn with_own_fmu(mut layout: Layout, consumer: &Component) -> Layout {
    if consumer.number("dc_resistance").is_some() {
        let mut drive = Element::new(&kinds::drive::KIND);
        for key in drive.kind.keys {
            drive.set(key, consumer.number(key.name).unwrap_or(drive.get(key)));
        }
        layout.members.push(Member {
            table: "load",
            ..Member::new("load", drive)
        });
    }
    layout
}

/// A text parameter: as set, or the FMU's default.
fn text(component: &Component, name: &str) -> String {
    match Setting::find(&component.settings, name) {
        Some(Value::Text(text)) => text.clone(),
        _ => {
            let variable = component.fmu.description.variable(name);
            variable.and_then(|it| it.start.clone()).unwrap_or_default()
        }
    }
}
