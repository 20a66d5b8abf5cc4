//! The tables of the scenario that holds a sized filter on its site.

use saf_measure::rounding::significant;
use saf_measure::voltage_limits::Standard;

use super::lines::{commented, number};
use super::site_tables::{self, DIGITS, bus};
use super::table::quantity;
use crate::scenario::metering::{PCC_THD, THD};
use crate::sizing::Capacitor;
use crate::study::size::SizedForLoad;

pub fn of(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    let (run, layout) = (sized.verification(capacitor), &sized.site.layout);
    [
        format!(
            "version = 1\n{}\n[run]\n",
            bus("pcc", layout, layout.judged_bus())
        ),
        number("duration", run.duration, "s"),
        number("step", run.step, "s"),
        hardware(sized, capacitor),
        control(sized),
        site_tables::of(&sized.site),
        expectations(sized, capacitor),
        standards(sized),
        "\n".into(),
    ]
    .concat()
}

fn hardware(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    let (sizing, grid) = (&sized.sizing, sized.site.layout.grid);
    let ripple = quantity(sizing.ripple, "A");
    let layout = &sized.site.layout;
    let mut text = "\n[hardware]\n".to_owned() + &bus("bus", layout, layout.filter_bus);
    if sized.wires() == 4 {
        text += "wires = 4\n";
    }
    text += &number(
        "inductance",
        sizing.output.inductance,
        format!("H; the ripple is up to {ripple}, peak to peak"),
    );
    text += &number("resistance", sizing.output.resistance, "Ω");
    if let Some(lcl) = sizing.output.lcl {
        text += &number("ripple_capacitance", lcl.capacitance, "F");
        text += &number("damping_resistance", lcl.damping_resistance, "Ω");
        text += &number("coupling_inductance", lcl.coupling_inductance, "H");
    }
    let margin = sized.specification.margins.capacitance;
    text += &number(
        "capacitance",
        capacitor.chosen,
        need("F", capacitor.minimum, margin),
    );
    text += &number("v_dc_start", sized.verification(capacitor).v_dc_start, "V");
    text += &number("switching", 0.0, "1 simulates each PWM edge");
    if !sized.specification.is_ideal {
        text += &commented(
            "imperfections = \"typical\"".into(),
            "of sensors and switches",
        );
    }
    if !grid.is_zero() {
        text += &number("grid_inductance", significant(grid.inductance, DIGITS), "H");
        text += &number("grid_resistance", significant(grid.resistance, DIGITS), "Ω");
    }
    text
}

fn control(sized: &SizedForLoad) -> String {
    let SizedForLoad {
        specification,
        sizing,
        ..
    } = sized;
    let (needed, margins) = (&sizing.requirements, specification.margins);
    let neutral = |limit| {
        number(
            "neutral_current_limit",
            limit,
            need("A", needed.neutral_peak, margins.current),
        )
    };
    [
        "\n[control]\n".into(),
        number("sample_rate", specification.switching_frequency, "Hz"),
        match sized.site.layout.is_network() {
            true => number(
                "mains_amplitude",
                sized.site.mains_amplitude,
                "V peak, phase to neutral, at its bus",
            ),
            false => String::new(),
        },
        format!("harmonics = \"{}\"\n", sized.harmonics()),
        format!(
            "compensate_reactive = {}\n",
            u8::from(specification.compensation.reactive)
        ),
        format!(
            "compensate_unbalance = {}\n",
            u8::from(specification.compensation.unbalance)
        ),
        match sized.after.share {
            1.0 => String::new(),
            share => number("share", share, "of the harmonics, which meets the target"),
        },
        number(
            "v_dc_min",
            sizing.v_dc_min,
            need("V", needed.bridge_voltage, margins.voltage),
        ),
        number("v_dc_max", sizing.v_dc_max, "V"),
        number(
            "current_limit",
            sizing.current_limit,
            need("A", needed.peak_current, margins.current),
        ),
        sizing.neutral_limit.map(neutral).unwrap_or_default(),
    ]
    .concat()
}

fn expectations(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    let sizing = &sized.sizing;
    let [lowest, highest] = capacitor.v_dc_range;
    let mut text =
        "\n[[expect]]\nname = \"steady state\"\nrunning_percent = { min = 100 }\n".to_owned();
    text += "saturated_percent = { max = 0 }\n";
    text += &commented(
        format!(
            "v_dc = {{ min = {}, max = {} }}",
            sizing.v_dc_min, sizing.v_dc_max
        ),
        format!(
            "predicted: {lowest:.0} to {highest:.0}, a swing of {}",
            quantity(sizing.requirements.energy_swing(), "J")
        ),
    );
    let allowed = sized.verification(capacitor).most_thd_percent;
    if let (Some(allowed), [Some(before), _, Some(after)]) = (allowed, sized.thd_percent()) {
        let key = if sized.site.layout.is_network() {
            PCC_THD
        } else {
            THD
        };
        let tdd = sized
            .specification
            .target
            .as_ref()
            .and_then(|it| it.tdd_percent);
        let tdd = tdd.map_or(String::new(), |it| {
            format!("; this keeps the TDD to {it} %")
        });
        text += &commented(
            format!("{key} = {{ max = {allowed} }}"),
            format!("predicted: {after:.2}, from {before:.1}{tdd}"),
        );
    }
    text
}

fn standards(sized: &SizedForLoad) -> String {
    let Some(target) = (sized.specification.target.as_ref()).filter(|it| !it.standards.is_empty())
    else {
        return "\n# To make IEEE 519 part of the verdict, give the site's values:\n# [ieee519]\n\
                # short_circuit_ratio = 50\n# demand_current = 100   # A rms\n"
            .into();
    };
    let table = |standard: &Standard| {
        let keys = match *standard {
            Standard::Ieee519 { .. } => {
                let demand = target
                    .demand_current
                    .map(|it| number("demand_current", it, "A rms"));
                let ratio = target
                    .declared_ratio
                    .map(|it| format!("short_circuit_ratio = {it}\n"));
                let edition = Some(format!("edition = {}\n", target.edition));
                [edition, demand, ratio].into_iter().flatten().collect()
            }
            Standard::Iec61000_2_4 { class } => format!("class = {class}\n"),
            Standard::En50160 => String::new(),
        };
        format!("\n[{}]\n{keys}", standard.key())
    };
    target.standards.iter().map(table).collect()
}

fn need(unit: &str, needed: f64, margin: f64) -> String {
    format!(
        "{unit}; the load needs {}, margin {margin} %",
        quantity(needed, unit)
    )
}
