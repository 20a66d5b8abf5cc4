//! The site that a scenario describes: each variant, at the start and after each event.

use std::path::Path;

use fmi_host::importer::system::{Component, Setting, Value};
use saf_measure::HIGHEST_ORDER;
use saf_measure::rounding::significant;
use saf_measure::spectrum::Spectrum;
use saf_network::site::{Element, Layout, Member, kinds};
use saf_signal::spectrum_text::{self, Harmonic, Sequence, Tone};

use super::case::{Case, Origin};
use super::error::Error;
use crate::scenario::wiring::Wiring;
use crate::scenario::{self, Catalog, Document, Scenario, brief};
use crate::sizing::Site;

const MOST_CASES: usize = 200;
/// Of the largest term, or of the mains' amplitude.
const FLOOR: f64 = 1e-6;

pub fn read(path: &Path, catalog: &Catalog) -> Result<(Vec<Case>, Origin), Error> {
    let document = Document::read(path).map_err(Error::Scenario)?;
    let variants = scenario::resolve(&document, &[]).map_err(Error::Scenario)?;
    let mut reader = Reader::default();
    let (mut warnings, mut files, mut ieee519) = (Vec::new(), Vec::new(), None);
    for variant in &variants {
        let scenario = Scenario::new(variant, catalog).map_err(Error::Scenario)?;
        let prefix = match variants.len() {
            1 => String::new(),
            _ => format!("in {}, ", scenario.name),
        };
        reader.add_cases(&scenario, &prefix)?;
        ieee519 = ieee519.or(Some(scenario.standards.ieee519));
        files.extend(variant.record_files.clone());
        let further = scenario.wiring.further_filters.iter().map(|it| {
            format!("the filter {:?} is left out: this sizes that of [hardware], as if it were the only one", it.name)
        });
        for warning in scenario.warnings.iter().cloned().chain(further) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
    let origin = Origin::Scenario {
        warnings,
        files,
        has_other_tones: reader.has_other_tones,
        ieee519,
    };
    Ok((reader.cases, origin))
}

/// At the start and after each event. There are none if they are too many.
pub fn cases_of(scenario: &Scenario) -> Vec<Case> {
    let mut reader = Reader::default();
    reader
        .add_cases(scenario, "")
        .map_or(Vec::new(), |()| reader.cases)
}

#[derive(Default)]
struct Reader {
    cases: Vec<Case>,
    has_other_tones: bool,
}

impl Reader {
    /// Events that change the mains are passing disturbances, and make no case.
    fn add_cases(&mut self, scenario: &Scenario, prefix: &str) -> Result<(), Error> {
        let mut consumer = scenario.system.components[Wiring::CONSUMER].clone();
        self.add(
            scenario,
            &consumer,
            &scenario.site.layout,
            format!("{prefix}at the start"),
        )?;
        for event in &scenario.system.events {
            let changes = event.changes.iter().filter(|it| it.0 == Wiring::CONSUMER);
            let before = consumer.settings.len();
            // The first setting of a name is the one that counts.
            consumer
                .settings
                .splice(0..0, changes.map(|it| it.1.clone()));
            if consumer.settings.len() > before {
                let time = brief(scenario.timebase.time(event.point));
                self.add(
                    scenario,
                    &consumer,
                    scenario.layout_at(event.point),
                    format!("{prefix}after the event at {time} s"),
                )?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        scenario: &Scenario,
        consumer: &Component,
        layout: &Layout,
        name: String,
    ) -> Result<(), Error> {
        if self.cases.len() == MOST_CASES {
            return Err(Error::TooManyCases { most: MOST_CASES });
        }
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
        let site = Site {
            frequency: number("mains_frequency"),
            mains_amplitude: significant(
                share * amplitude * layout.voltage_ratio(layout.filter_bus),
                6,
            ),
            distortion,
            layout: with_own_fmu(layout.clone(), consumer),
            spectrum: Spectrum::of(&spectrum).harmonics(FLOOR),
            is_spectrum_sensed: consumer.number("spectrum_sensed") != Some(0.0),
        };
        self.cases.push(Case { name, site });
        Ok(())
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

/// Adds a rectifier that runs as an FMU of its own.
fn with_own_fmu(mut layout: Layout, consumer: &Component) -> Layout {
    if consumer.number("dc_resistance").is_some() {
        let mut drive = Element::new(&kinds::drive::KIND);
        for key in drive.kind.keys {
            drive.set(key, consumer.number(key.name).unwrap_or(drive.get(key)));
        }
        layout.members.push(Member::new("load", drive));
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
