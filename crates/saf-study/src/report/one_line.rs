//! A site's one-line diagram, as SVG.

use fmi_host::importer::system::{Setting, Value};
use quick_xml::escape::escape;
use saf_measure::rounding::significant;
use saf_network::site::{Circuit, Member};

use crate::scenario::Scenario;
use crate::scenario::quantity::with_prefix;
use crate::scenario::site::{Site, member};

const WIDTH: usize = 900;
const FEEDERS_PER_ROW: usize = 6;
/// Where the source stands, and where its line joins the rows of the bus.
const TRUNK: usize = 36;
const FIRST_BUS: usize = 150;
const ROW_HEIGHT: usize = 225;
const MOST_NAME_CHARACTERS: usize = 18;

/// Each symbol hangs from (0, 0), and is about 45 high.
const RECTIFIER: &str = "M-20 0h40v40h-40zM0 6v8M-8 14h16l-8 13zM-8 27h16M0 27v7";
const LINEAR: &str = "M0 0v4M-8 4h16v32h-16zM0 36v8M-10 44h20";
const BANK: &str = "M0 0v20M-14 20h28M-14 28h28M0 28v16M-10 44h20";
const DETUNED_BANK: &str =
    "M0 0a4 4 0 0 1 0 8a4 4 0 0 1 0 8a4 4 0 0 1 0 8v4M-14 28h28M-14 35h28M0 35v9M-10 44h20";
const CURRENT_SOURCE: &str = "M0 0a20 20 0 0 0 0 40a20 20 0 0 0 0-40M0 9v22M-6 24l6 7l6-7";
const INVERTER: &str = "M-20 0h40v40h-40zM20 0l-40 40M-15 12q4-7 8 0t8 0M3 28h12M3 33h12";

struct Feeder {
    symbol: &'static str,
    name: String,
    captions: Vec<String>,
    is_connected: bool,
    is_sensed: bool,
}

/// As the site stands at the end of the run.
pub fn svg(scenario: &Scenario) -> String {
    let site = &scenario.final_site;
    let mut feeders: Vec<_> = site.layout.members.iter().map(Feeder::of_member).collect();
    feeders.extend(Feeder::of_spectrum(scenario));
    feeders.push(Feeder::of_filter(scenario));
    let pitch = (WIDTH - 2 * TRUNK) / feeders.len().clamp(3, FEEDERS_PER_ROW);
    let (mut body, mut bus) = (supply(site), FIRST_BUS);
    for (row, feeders) in feeders.chunks(FEEDERS_PER_ROW).enumerate() {
        bus = FIRST_BUS + row * ROW_HEIGHT;
        let length = TRUNK + pitch * feeders.len() - pitch / 4;
        body += &format!(
            r#"<path stroke-width="4" d="M{} {bus}h{length}"/>"#,
            TRUNK - 16
        );
        for (place, feeder) in feeders.iter().enumerate() {
            body += &feeder.draw(TRUNK + pitch * place + pitch / 2 + 16, bus);
        }
    }
    let height = bus + ROW_HEIGHT - 10;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="one-line" role="img" aria-label="One-line diagram" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" fill="none" stroke="#282e36" stroke-width="1.5" font-size="14"><path d="M{TRUNK} {FIRST_BUS}V{bus}"/>{body}</svg>"##
    ) + "\n"
}

fn supply(site: &Site) -> String {
    let source = "M0 4a18 18 0 0 0 0 36a18 18 0 0 0 0-36M-10 22q5-10 10 0t10 0M0 40v24";
    let (volts, hertz) = (site.nominal.line_voltage, site.nominal.frequency);
    let mains = format!("{}, {}", short(volts, "V"), short(hertz, "Hz"));
    let (symbol, title) = match site.transformer_caption() {
        Some(caption) => (
            "M0 64a16 16 0 0 0 0 32a16 16 0 0 0 0-32M0 84a16 16 0 0 0 0 32a16 16 0 0 0 0-32M0 116",
            format!("Transformer, {caption}"),
        ),
        None if site.layout.grid.is_zero() => ("M0 64", "Stiff mains".to_owned()),
        None => ("M-8 64h16v52h-16zM0 116", "Grid".to_owned()),
    };
    let impedance = site.short_circuit_current().map(|current| {
        let (henries, ohms) = (
            short(site.layout.grid.inductance, "H"),
            short(site.layout.grid.resistance, "Ω"),
        );
        format!(
            "{henries}, {ohms}; short-circuit current {}",
            short(current, "A")
        )
    });
    format!(
        r#"<g transform="translate({TRUNK} 0)"><path d="{source}{symbol}V{FIRST_BUS}"/>{}{}{}</g>"#,
        text(30, 27, "", &mains),
        text(30, 86, BOLD, &title),
        text(30, 104, "", &impedance.unwrap_or_default()),
    )
}

impl Feeder {
    fn of_member(member: &Member) -> Self {
        let element = &member.element;
        Self {
            symbol: match element.circuit {
                Circuit::Bridge(_) => RECTIFIER,
                Circuit::Star(_) if element.is_plain_bank() => BANK,
                Circuit::Star(star) if star.is_bank() => DETUNED_BANK,
                Circuit::Star(_) => LINEAR,
            },
            name: member.name.clone(),
            captions: member::captions(member),
            is_connected: element.breaker.connected,
            is_sensed: element.breaker.sensed,
        }
    }

    fn of_spectrum(scenario: &Scenario) -> Option<Self> {
        let (site, _) = scenario.parameter("load", "spectrum")?;
        Setting::find(&site.settings, "spectrum")?;
        let sensed = Setting::find(&site.settings, "spectrum_sensed");
        Some(Self {
            symbol: CURRENT_SOURCE,
            name: "load".into(),
            captions: vec!["a fixed spectrum".into()],
            is_connected: true,
            is_sensed: sensed != Some(&Value::Integer(0)),
        })
    }

    fn of_filter(scenario: &Scenario) -> Self {
        let number = |key| scenario.number("hardware", key).unwrap_or(f64::NAN);
        Self {
            symbol: INVERTER,
            name: "active filter".into(),
            captions: vec![
                short(number("current_limit"), "A") + " peak",
                short(number("inductance") + number("coupling_inductance"), "H"),
            ],
            is_connected: true,
            is_sensed: false,
        }
    }

    fn draw(&self, x: usize, y: usize) -> String {
        let breaker = match self.is_connected {
            true => "M0 0v50",
            false => "M0 0v10M-10 12l10 16v22",
        };
        let sensor = match self.is_sensed {
            true => r##"<circle cy="38" r="6" stroke="#0062be" stroke-width="2"/>"##,
            false => "",
        };
        let mut name: String = self.name.chars().take(MOST_NAME_CHARACTERS).collect();
        name.extend((name.len() < self.name.len()).then_some('…'));
        let lines = self.captions.iter().zip((132..).step_by(17));
        let captions: String = lines.map(|(words, y)| text(0, y, "", words)).collect();
        format!(
            r#"<g transform="translate({x} {y})" text-anchor="middle"><path d="{breaker}"/>{sensor}<path transform="translate(0 50)" d="{}"/>{}{captions}</g>"#,
            self.symbol,
            text(0, 114, BOLD, &name),
        )
    }
}

const BOLD: &str = r#" font-weight="600""#;

fn text(x: usize, y: usize, attributes: &str, words: &str) -> String {
    let words = escape(words);
    format!(r##"<text x="{x}" y="{y}" fill="#282e36" stroke="none"{attributes}>{words}</text>"##)
}

fn short(value: f64, unit: &str) -> String {
    with_prefix(significant(value, 3), unit)
}
