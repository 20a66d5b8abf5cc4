//! The migration of the models' part of stored-state format 1 to format 2.
//!
//! Format 1 holds the fields of the first release's structs. Its gains and coefficients are left
//! behind, since they follow from the parameters.

use crate::fmi::stored::Entries;

/// Names in format 1 and in format 2.
type Names = &'static [(&'static str, &'static str)];

const CURRENT: &str = "control.current.";
const MAINS: &str = "control.current.mains.";
const DISCRETE: &str = "control.current.law.Discrete.";
const CHAPTER: &str = "control.current.law.Chapter.";

/// The old prefix, the new prefix, and the names under them. A model has only some of these.
#[rustfmt::skip]
const RENAMED: &[(&str, &str, Names)] = &[
    ("", "", &[
        ("time", "time"),
        ("i_mains", "i_mains"),
        ("v_pcc", "v_pcc"),
        ("mains.earlier", "v_mains_samples"),
        ("extrapolator.earlier", "v_mains_samples"),
        ("load.earlier", "i_load_samples"),
        ("clock.count", "ticks"),
        ("control.clock.count", "ticks"),
        ("sectors.position", "sector_position"),
        ("control.step_watch.warned", "has_warned_of_step"),
    ]),
    ("angle.", "angle.", &[
        ("timing.frequency", "set_frequency"),
        ("timing.slope", "set_slope"),
        ("timing.phase_deg", "set_phase_deg"),
        ("since", "set_at"),
        ("turns_then", "turns_then"),
        ("frequency_then", "frequency_then"),
        ("unit", "unit_vector"),
        ("steps_to_fix", "steps_to_fix"),
    ]),
    ("", "rectifier.", &[
        ("mains", "v_mains"),
        ("state.line_currents", "line_currents"),
        ("state.dc_current", "dc_current"),
        ("state.dc_voltage", "dc_voltage"),
    ]),
    ("plant.", "plant.", &[
        ("state.current", "current"),
        ("state.v_dc", "v_dc"),
        ("duty", "duty"),
        ("next_switching", "next_switching"),
        ("pwm.carrier.count", "pwm.periods"),
        ("pwm.high", "pwm.is_high"),
        ("pwm.dead_until", "pwm.dead_until"),
    ]),
    ("grid.", "grid.", &[
        ("load", "load_current"),
        ("voltage_drop", "voltage_drop"),
        ("mains_current", "current_at_drop"),
        ("elapsed", "time_since_drop"),
        ("last_interval", "last_interval"),
    ]),
    ("control.sensors.voltage.", "sensors.voltage.", SENSOR),
    ("control.sensors.mains_current.", "sensors.i_mains.", SENSOR),
    ("control.sensors.filter_current.", "sensors.i_filter.", SENSOR),
    (MAINS, "synchroniser.", &[
        ("frequency", "frequency"),
        ("oscillator", "oscillator"),
        ("sectors.position", "sector_position"),
        ("offset", "phase_offset"),
        ("present_for", "sectors_present"),
        ("faint_for", "sectors_faint"),
        ("supply", "supply"),
    ]),
    ("control.current.supervisor.", "supervisor.", &[
        ("mode", "mode"),
        ("held_until", "held_until"),
        ("sectors", "sectors_in_mode"),
        ("earlier_v_dc", "earlier_v_dc"),
    ]),
    (CURRENT, "current_loop.", &[
        ("last_v_dc", "last_v_dc"),
        ("acting", "duty"),
        ("pending", "next_duty"),
        ("saturation.voltage", "at_voltage_limit"),
        ("saturation.current", "at_current_limit"),
        ("saturation.link", "at_link_limit"),
    ]),
    (DISCRETE, "discrete_law.", &[
        ("distortion", "wanted_distortion"),
        ("withheld", "withheld_current"),
        ("tracker.plan", "planned_current"),
        ("tracker.mains", "observed_mains"),
    ]),
    (CHAPTER, "chapter_law.", &[("shortfall", "voltage_shortfall")]),
    ("voltage.", "voltage_loop.", &[("history", "eta")]),
    ("control.voltage.", "voltage_loop.", &[("history", "eta")]),
];
const SENSOR: Names = &[
    ("area", "area"),
    ("moment", "moment"),
    ("rising", "last_moment"),
];

/// The same for the windows over a period.
#[rustfmt::skip]
const WINDOWS: &[(&str, &str, Names)] = &[
    (MAINS, "synchroniser.", &[("positive", "positive_sequence"), ("negative", "negative_sequence")]),
    (DISCRETE, "discrete_law.", &[
        ("limiter.first_share", "first_share"),
        ("limiter.second_share", "second_share"),
        ("load_reactive", "load_reactive"),
        ("reactive_room", "reactive_room"),
        ("lost_fundamental", "lost_fundamental"),
    ]),
    (CHAPTER, "chapter_law.", &[("load_mean", "load_power"), ("load_unbalance", "load_unbalance")]),
    ("voltage.", "voltage_loop.", &[("error", "error")]),
    ("control.voltage.", "voltage_loop.", &[("error", "error")]),
];
const RING: Names = &[
    ("ring.sectors", "sectors"),
    ("ring.oldest", "oldest_sector"),
    ("ring.open", "open_sector"),
];

/// The same for the banks of resonators.
#[rustfmt::skip]
const BANKS: &[(&str, &str, Names)] = &[
    (DISCRETE, "discrete_law.", &[("model", "cancelling"), ("silencer", "blocking")]),
    (CHAPTER, "chapter_law.", &[("model", "modes")]),
];

pub fn migrate(old: &Entries) -> Entries {
    let mut new = Entries::default();
    for (from, to) in whole_names(RENAMED) {
        new.copy(old, &from, &to);
    }
    for (window, to) in whole_names(WINDOWS) {
        for (field, name) in RING {
            new.copy(old, &format!("{window}.{field}"), &format!("{to}.{name}"));
        }
    }
    for (bank, to) in whole_names(BANKS) {
        migrate_resonators(old, &bank, &mut new, &to);
    }
    migrate_legs(old, &mut new);
    // Null stood for nothing reported, which is the start value.
    if let Some(notice) = old.text("control.current.supervisor.reported") {
        new.set_text("supervisor.reported", notice);
    }
    new
}

fn whole_names(table: &[(&str, &str, Names)]) -> Vec<(String, String)> {
    let mut names = Vec::new();
    for (old, new, pairs) in table {
        let whole = |(from, to): &(_, _)| (format!("{old}{from}"), format!("{new}{to}"));
        names.extend(pairs.iter().map(whole));
    }
    names
}

/// Resonators lay in blocks of four. A pole of zero shows that an order was left alone.
fn migrate_resonators(old: &Entries, bank: &str, new: &mut Entries, to: &str) {
    const HIGHEST: &str = "current_loop.highest_order";
    let orders = old.numbers(&format!("{bank}.orders")).unwrap_or_default();
    for (index, order) in orders.iter().enumerate() {
        let complex = |field: &str| {
            ["re", "im"].map(|part| {
                let lanes = old.numbers(&format!("{bank}.blocks.{}.{field}.{part}", index / 4));
                lanes.and_then(|it| it.get(index % 4)).map_or(0.0, |it| *it)
            })
        };
        new.set_numbers(format!("{to}.{order:+}"), &complex("states"));
        let is_served = |highest: &[f64]| highest.iter().all(|it| order.abs() <= *it);
        if complex("poles") == [0.0; 2] && new.numbers(HIGHEST).is_none_or(is_served) {
            new.set_numbers(HIGHEST, &[order.abs() - 1.0]);
        }
    }
}

fn migrate_legs(old: &Entries, new: &mut Entries) {
    for (index, phase) in ["a", "b", "c"].into_iter().enumerate() {
        let (from, to) = (
            format!("plant.bridge.legs.{index}"),
            format!("plant.leg_{phase}"),
        );
        new.copy(old, &from, &format!("{to}.conduction"));
        if let Some(share) = old.numbers(&format!("{from}.Driven")) {
            new.set_text(format!("{to}.conduction"), "Driven");
            new.set_numbers(format!("{to}.share"), share);
        }
    }
}
