//! The tables that describe a sized filter's site.

use saf_measure::rounding::significant;
use saf_network::site::{Branch, Element, Layout, Member};
use saf_signal::space_vector::Complex;

use super::lines::{number, spectrum, text};
use crate::scenario::site::member;
use crate::sizing::Site;

/// Of the site's values.
pub const DIGITS: usize = 5;

/// The line that names a bus, if the site has several.
pub fn bus(key: &str, layout: &Layout, bus: usize) -> String {
    match layout.bus_count() {
        1 => String::new(),
        _ => text(key, &layout.buses[bus].name),
    }
}

pub fn of(site: &Site) -> String {
    let layout = &site.layout;
    let mut text = mains(site);
    text.extend(layout.branches.iter().map(|it| branch(it, site)));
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
    let voltage = match site
        .layout
        .buses
        .first()
        .filter(|_| site.layout.is_network())
    {
        Some(bus) => {
            let scale = significant(1.5_f64.sqrt() * site.amplitude_at(0) / bus.voltage, DIGITS);
            let scale = (scale != 1.0).then(|| number("scale", scale, "times that voltage"));
            number(
                "voltage",
                significant(bus.voltage, 9),
                "V rms, between the lines",
            ) + &scale.unwrap_or_default()
        }
        None => number(
            "mains_amplitude",
            site.mains_amplitude,
            "V peak, phase to neutral",
        ),
    };
    [
        "\n[mains]\n".into(),
        voltage,
        number("mains_frequency", site.frequency, "Hz"),
        "connected = 0\n".repeat(site.layout.are_mains_open.into()),
        spectrum("distortion", "% of the amplitude", &site.distortion),
    ]
    .concat()
}

/// Its nameplate, for the share of the site that the filter has.
fn branch(
    Branch {
        name,
        table,
        nameplate,
        link,
        ..
    }: &Branch,
    site: &Site,
) -> String {
    let (layout, impedance) = (&site.layout, link.impedance(Complex::I * site.omega()));
    let mut lines = format!("\n[[{table}]]\n{}", text("name", name));
    lines += &(bus("from", layout, link.buses[0]) + &bus("to", layout, link.buses[1]));
    lines.extend(link.group.map(|it| text("vector_group", &it.to_string())));
    let voltage = link.ratio * layout.buses[link.buses[0]].voltage;
    let mut values = match nameplate.get("length") {
        Some(length) => vec![
            ("length", length, "m"),
            ("resistance_per_km", 1e3 * impedance.re / length, "Ω"),
            ("reactance_per_km", 1e3 * impedance.im / length, "Ω"),
            ("capacitance_per_km", 1e3 * link.capacitance / length, "F"),
        ],
        None => {
            let percent = nameplate.get("impedance_percent").unwrap_or_default();
            vec![
                ("voltage", voltage, "V"),
                (
                    "rating",
                    percent / 100.0 * voltage.powi(2) / impedance.norm(),
                    "VA",
                ),
                ("impedance_percent", percent, "%"),
                (
                    "x_over_r",
                    impedance.im / impedance.re,
                    "at the fundamental",
                ),
            ]
        }
    };
    values.extend(
        nameplate
            .get("eddy_percent")
            .map(|it| ("eddy_percent", it, "%")),
    );
    lines.extend(
        values
            .iter()
            .map(|&(key, value, unit)| number(key, significant(value, DIGITS), unit)),
    );
    let [sensed, connected] = [link.breaker.sensed, link.breaker.connected].map(u8::from);
    lines + &format!("sensed = {sensed}\nconnected = {connected}\n")
}

fn table(
    Member {
        name,
        element,
        spectrum: tones,
        ..
    }: &Member,
    layout: &Layout,
) -> String {
    let (kind, phase) = (element.kind, member::phase(element));
    let mut lines = format!("\n[[{}]]\n{}", kind.name, text("name", name));
    lines += &bus("bus", layout, element.bus);
    lines.extend(phase.map(|phase| text("phase", phase)));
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
