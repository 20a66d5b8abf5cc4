//! The lines of a scenario that describe a sized filter, and what it must show.

use saf_measure::rounding::{round_up, significant};
use saf_measure::standard::{OwnLimits, Standard};
use saf_network::network::MOST_UNITS;
use toml::Table;

use super::lines::{commented, number, text};
use crate::scenario::metering::{PCC_THD, THD};
use crate::scenario::own_limits;
use crate::scenario::quantity::with_prefix;
use crate::sizing::target::Target;
use crate::sizing::{Capacitor, Site};
use crate::study::size::sized::SizedForLoad;

/// A scenario's THD may exceed the study's by this many points, or by this share.
const THD_ALLOWANCE: (f64, f64) = (1.0, 0.1);

/// How many filters one unit of the scenario stands for. It holds only so many.
fn lumped(sized: &SizedForLoad) -> f64 {
    Some(f64::from(sized.specification.filters))
        .filter(|it| *it > MOST_UNITS as f64)
        .unwrap_or(1.0)
}

fn short(value: f64, unit: &str) -> String {
    with_prefix(significant(value, 4), unit)
}

fn need(unit: &str, needed: f64) -> String {
    format!(
        "{unit}; the load needs {} on nominal mains",
        short(needed, unit)
    )
}

pub fn hardware(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    let (sizing, times) = (&sized.sizing, lumped(sized));
    let (series, shunt) = (
        |it: f64| significant(it / times, 6),
        |it: f64| significant(it * times, 6),
    );
    let mut text =
        format!("# One filter stands for {times} in parallel.\n").repeat((times > 1.0).into());
    if sized.wires() == 4 {
        text += "wires = 4\n";
    }
    let ripple = format!(
        "H; the ripple is up to {}, peak to peak",
        short(times * sizing.ripple, "A")
    );
    text += &number("inductance", series(sizing.output.inductance), ripple);
    text += &number("resistance", series(sizing.output.resistance), "Ω");
    if let Some(lcl) = sizing.output.lcl {
        text += &number("ripple_capacitance", shunt(lcl.capacitance), "F");
        text += &number("damping_resistance", series(lcl.damping_resistance), "Ω");
        text += &number("coupling_inductance", series(lcl.coupling_inductance), "H");
    }
    text += &number(
        "capacitance",
        shunt(capacitor.chosen),
        need("F", times * capacitor.minimum),
    );
    let ratings = sizing.ratings(sized.site(), &sized.specification, capacitor.chosen);
    text += &number(
        "v_dc_start",
        significant(ratings.v_dc_squared().sqrt(), 4),
        "V",
    );
    text += &number("switching", 0.0, "1 simulates each PWM edge");
    if !sized.specification.is_ideal {
        text += &commented(
            "imperfections = \"typical\"".into(),
            "of sensors and switches",
        );
    }
    text
}

pub fn control(sized: &SizedForLoad) -> String {
    let (specification, sizing, times) = (&sized.specification, &sized.sizing, lumped(sized));
    let (needed, compensation) = (&sizing.requirements, &sized.operation.compensation);
    let limit = |key, limit: f64, peak: f64| {
        number(key, significant(times * limit, 6), need("A", times * peak))
    };
    let mut lines = number("sample_rate", specification.switching_frequency, "Hz");
    if specification.filters > 1 && times == 1.0 {
        lines += &number(
            "units",
            specification.filters.into(),
            "in parallel, each with these values",
        );
    }
    lines += &text("harmonics", &sized.harmonics());
    if compensation.shares != Default::default() {
        lines += &text("harmonic_shares", &compensation.shares.to_string());
    }
    lines += &format!(
        "compensate_reactive = {}\n",
        u8::from(compensation.reactive.is_some())
    );
    if let Some(it) = compensation.reactive {
        lines.extend((it.power_factor < 1.0).then(|| {
            number(
                "target_power_factor",
                it.power_factor,
                "at the filter's bus",
            )
        }));
        lines.extend((it.bank_power > 0.0).then(|| {
            number(
                "bank_reactive_power",
                it.bank_power,
                "var; the most that the banks supply",
            )
        }));
        lines.extend(
            (!it.absorbs).then(|| number("absorb_reactive", 0.0, "it never works against a bank")),
        );
    }
    lines += &format!(
        "compensate_unbalance = {}\n",
        u8::from(compensation.unbalance)
    );
    lines += &number(
        "v_dc_min",
        sizing.v_dc_min,
        need("V", needed.bridge_voltage),
    );
    lines += &number("v_dc_max", sizing.v_dc_max, "V");
    lines += &limit("current_limit", sizing.current_limit, needed.peak_current);
    lines.extend(
        sizing
            .neutral_limit
            .map(|it| limit("neutral_current_limit", it, needed.neutral_peak)),
    );
    lines
}

/// That the filter holds. More limits can follow.
pub fn expectations(sized: &SizedForLoad, capacitor: &Capacitor) -> String {
    let (sizing, [lowest, highest]) = (&sized.sizing, capacitor.v_dc_range);
    let band = format!(
        "v_dc = {{ min = {}, max = {} }}",
        sizing.v_dc_min, sizing.v_dc_max
    );
    "\n[[expect]]\nname = \"steady state\"\nrunning_percent = { min = 100 }\nsaturated_percent = { max = 0 }\n".to_owned()
        + &commented(band, format!("predicted: {lowest:.0} to {highest:.0}"))
}

/// The target's limits on THD, or else one near the `thd` that the study found.
pub fn expected_distortion(target: &Target, site: &Site, thd: Option<f64>) -> String {
    let key = if site.layout.is_network() {
        PCC_THD
    } else {
        THD
    };
    let current = thd.map(|found| {
        let near = round_up(found + THD_ALLOWANCE.0.max(THD_ALLOWANCE.1 * found), 2);
        commented(
            format!("{key} = {{ max = {} }}", target.thd_percent.unwrap_or(near)),
            format!("the study found {found:.2}"),
        )
    });
    let voltage = target
        .voltage_thd_percent
        .map(|it| format!("voltage_thd_percent = {{ max = {it} }}\n"));
    current.into_iter().chain(voltage).collect()
}

/// A TDD goes among the own limits.
pub fn standards(target: &Target) -> Table {
    let (mut tables, mut own) = (Table::new(), None);
    for standard in &target.standards {
        let keys = match *standard {
            Standard::Ieee519 {
                edition,
                declared_ratio,
            } => {
                vec![
                    ("edition", Some(edition.into())),
                    ("short_circuit_ratio", declared_ratio.map(Into::into)),
                ]
            }
            Standard::Iec61000_2_4 { class } => vec![("class", Some((class as i64).into()))],
            Standard::GbT14549(it) => vec![
                (
                    "short_circuit_power",
                    it.short_circuit_power.map(Into::into),
                ),
                ("agreed_power", it.powers.map(|it| it[0].into())),
                ("supply_capacity", it.powers.map(|it| it[1].into())),
            ],
            Standard::En50160 | Standard::Iec61000_3_6 => Vec::new(),
            Standard::Own(ref limits) => {
                own = Some(OwnLimits::clone(limits));
                continue;
            }
        };
        let keys = keys
            .into_iter()
            .filter_map(|(key, value)| Some((key.to_owned(), value?)));
        tables.insert(standard.key().into(), Table::from_iter(keys).into());
    }
    if let Some(tdd) = target.tdd_percent {
        let own = own.get_or_insert_with(|| OwnLimits {
            name: "Target".into(),
            ..own_limits::none()
        });
        own.current_percent.total = Some(own.current_percent.total.map_or(tdd, |it| it.min(tdd)));
    }
    tables.extend(own.map(|it| (own_limits::KEY.into(), own_limits::table(&it).into())));
    let home = ["ieee519", own_limits::KEY]
        .into_iter()
        .find(|it| tables.contains_key(*it));
    if let Some(table) = home.and_then(|it| tables[it].as_table_mut()) {
        table.extend(
            target
                .demand_current
                .map(|it| ("demand_current".into(), it.into())),
        );
    }
    tables
}
