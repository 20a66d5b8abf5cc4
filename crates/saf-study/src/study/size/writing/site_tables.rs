//! The tables that describe one state of a site, by its elements' values.

use saf_measure::rounding::significant;
use saf_network::site::{Branch, Element, Layout, Member};

use super::lines::{number, spectrum, text};
use crate::scenario::scan;
use crate::scenario::site::member;
use crate::sizing::Site;

/// Of the site's values.
const DIGITS: usize = 5;

/// The line that names a bus, if the site has several.
pub fn bus(key: &str, layout: &Layout, bus: usize) -> String {
    match layout.bus_count() {
        1 => String::new(),
        _ => text(key, &layout.buses[bus].name),
    }
}

/// Those of `[hardware]`.
pub fn hardware(Layout { grid, .. }: &Layout) -> String {
    match grid.is_zero() {
        true => String::new(),
        false => {
            number("grid_inductance", significant(grid.inductance, DIGITS), "H")
                + &number("grid_resistance", significant(grid.resistance, DIGITS), "Ω")
        }
    }
}

pub fn of(site: &Site) -> String {
    let layout = &site.layout;
    let mut text = mains(site);
    text.extend(layout.branches.iter().map(|it| branch(it, layout)));
    // A generator that is off may still give its bus a voltage.
    let idle = layout
        .generators()
        .filter(|it| !it.element.breaker.connected);
    text.extend(layout.connected().chain(idle).map(|it| table(it, layout)));
    if !site.spectrum.is_empty() {
        text += "\n[load]\n";
        text += if site.is_spectrum_sensed {
            ""
        } else {
            "sensed = 0\n"
        };
        text += &spectrum("spectrum", "A peak", &site.spectrum);
    }
    text
}

fn mains(site: &Site) -> String {
    let (voltage, scale) = match site
        .layout
        .buses
        .first()
        .filter(|_| site.layout.is_network())
    {
        Some(bus) => (
            number(
                "voltage",
                significant(bus.voltage, 9),
                "V rms, between the lines",
            ),
            1.5_f64.sqrt() * site.amplitude_at(0) / bus.voltage,
        ),
        None => (
            number(
                "mains_amplitude",
                site.mains_amplitude,
                "V peak, phase to neutral",
            ),
            1.0,
        ),
    };
    let scale = Some(significant(scale * site.mains_scale, DIGITS)).filter(|it| *it != 1.0);
    let equivalent = Some(&site.layout.equivalent).filter(|it| !it.is_zero());
    [
        "\n[mains]\n".into(),
        voltage,
        scale.map_or(String::new(), |it| {
            number("scale", it, "times that voltage")
        }),
        number("mains_frequency", site.frequency, "Hz"),
        "connected = 0\n".repeat(site.layout.are_mains_open.into()),
        equivalent
            .map(|it| text(scan::KEY, &format!("{it:#}\n")))
            .unwrap_or_default(),
        spectrum("distortion", "% of the amplitude", &site.distortion),
    ]
    .concat()
}

fn branch(
    Branch {
        name,
        table,
        nameplate,
        link,
        ..
    }: &Branch,
    layout: &Layout,
) -> String {
    let mut lines = format!("\n[[{table}]]\n{}", text("name", name));
    lines += &(bus("from", layout, link.buses[0]) + &bus("to", layout, link.buses[1]));
    if let Some(group) = link.group {
        lines += &text("vector_group", &group.to_string());
        lines += &number(
            "voltage",
            significant(link.ratio * layout.buses[link.buses[0]].voltage, 9),
            "V",
        );
    }
    let ratings = nameplate.0.iter().filter(|it| it.0.key.name != "voltage");
    lines.extend(ratings.map(|(it, value)| number(it.key.name, *value, it.key.unit)));
    let [sensed, connected] = [link.breaker.sensed, link.breaker.connected].map(u8::from);
    lines + &format!("sensed = {sensed}\nconnected = {connected}\n")
}

fn table(
    Member {
        name,
        element,
        nameplate,
        spectrum: tones,
        ..
    }: &Member,
    layout: &Layout,
) -> String {
    let (kind, phase) = (element.kind, member::phase(element));
    let mut lines = format!("\n[[{}]]\n{}", kind.name, text("name", name));
    lines += &bus("bus", layout, element.bus);
    lines.extend(phase.map(|phase| text("phase", phase)));
    let rated = nameplate
        .get("voltage")
        .filter(|_| element.bank().is_some());
    lines.extend(rated.map(|it| number("voltage", it, "V")));
    for key in kind.keys {
        match element.get(key) {
            value if !key.is_passive() && value == Element::new(kind).get(key) => {}
            value if key.step > 0.0 => lines += &format!("{} = {value}\n", key.name),
            value => {
                lines += &number(
                    key.name,
                    significant(value, DIGITS),
                    key.unit.replace("Ohm", "Ω"),
                )
            }
        }
    }
    lines + &spectrum("spectrum", "peak", tones)
}
