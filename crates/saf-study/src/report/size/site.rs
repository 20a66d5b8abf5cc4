//! The site that a filter was sized for, and how well it fits its record.

use saf_signal::space_vector::Complex;
use serde_json::{Value, json};

use super::table::{Row, heading, quantity, row};
use crate::sizing::fit::{Fit, LoadFit};
use crate::sizing::{Allowances, Role};
use crate::study::size::{Origin, SizedForLoad, Study};

fn fit_of(study: &Study) -> Option<&Fit> {
    match &*study.origin {
        Origin::Record { fit, .. } => Some(fit),
        Origin::Scenario { .. } => None,
    }
}

/// At the coupling point, against its fundamental without the filter.
fn short_circuit_ratio(study: &Study) -> Option<f64> {
    let sized = &study.sized;
    Some(
        sized.site().short_circuit_current()?
            / sized.unfiltered[sized.heaviest].levels.pcc.fundamental(),
    )
}

pub fn rows(study: &Study) -> Vec<Row> {
    let site = study.sized.site();
    let distortion = if site.distortion.is_empty() {
        "ideal"
    } else {
        "distorted"
    };
    let mut lines = vec![
        heading("The site"),
        row(
            "  Mains",
            quantity(site.mains_amplitude, "V"),
            format!("peak to neutral, {} Hz, {distortion}", site.frequency),
        ),
    ];
    let fit = fit_of(study);
    lines.push(match short_circuit_ratio(study) {
        Some(ratio) => {
            let basis = match fit.map(|fit| (fit.known.grid, fit.grid)) {
                Some((None, Some(found))) => {
                    format!("{} of {} orders agree on it", found.agreeing, found.counted)
                }
                _ if !site.layout.equivalent.is_zero() => {
                    "at the fundamental, from its scan".into()
                }
                _ => "as given".into(),
            };
            let grid = quantity(site.grid().inductance, "H");
            row(
                "  Grid",
                grid,
                format!("a short-circuit ratio of {ratio:.1}; {basis}"),
            )
        }
        None => row(
            "  Grid",
            "stiff".into(),
            fit.map_or("as given", |_| "assumed"),
        ),
    });
    if site.layout.bus_count() > 1 {
        let [own, pcc] =
            [site.layout.filter_bus, site.layout.judged_bus()].map(|it| &site.layout.buses[it]);
        lines.push(row(
            "  Filter's bus",
            quantity(own.voltage, "V"),
            format!("{}; the mains and the grid are referred to it", own.name),
        ));
        lines.push(row(
            "  Coupling point",
            quantity(pcc.voltage, "V"),
            format!("{}; the ratio, THD and limits hold there", pcc.name),
        ));
    }
    lines.extend(fit.into_iter().flat_map(loads));
    lines.extend(case(&study.sized).map(|it| row("  Heaviest case", String::new(), it)));
    let Allowances {
        unbalance, voltage, ..
    } = study.request.allowances;
    if study.sized.sizing.at_tolerance.is_some() {
        lines.push(row(
            "  Allowance",
            format!("±{voltage} %"),
            format!("of the mains' voltage, with {unbalance} % of unbalance"),
        ));
    }
    lines
}

fn loads(fit: &Fit) -> Vec<Row> {
    let Some(drive) = fit.loads() else {
        let reason = fit.best_loads.as_ref().map(|best| {
            format!(
                "no drive fits: the best misses its orders by {:.0} %",
                100.0 * best.misfit
            )
        });
        return vec![row(
            "  Load",
            "as recorded".into(),
            reason.unwrap_or_default(),
        )];
    };
    let [reactor, choke] = drive.percentages(fit.recording.omega());
    let mut lines = vec![row(
        "  Fitted drive",
        quantity(fit.recording.power(&drive.drive_current).re, "W"),
        format!(
            "a {reactor:.1} % reactor and a {choke:.1} % choke; it misses its orders by {:.1} %",
            100.0 * drive.misfit
        ),
    )];
    lines.extend(linear(fit).map(|power| {
        let factor = format!("at a power factor of {:.2}", power.arg().cos());
        row("  Fitted linear load", quantity(power.re, "W"), factor)
    }));
    lines.extend(bank(fit).map(|(power, detuning)| {
        row(
            "  Fitted bank",
            quantity(power, "var"),
            format!("detuned by {detuning:.1} %"),
        )
    }));
    lines.push(row(
        "  Other current",
        quantity(fit.rest().rms(), "A"),
        "rms, taken as recorded",
    ));
    lines
}

/// Its power, P + jQ.
fn linear(fit: &Fit) -> Option<Complex> {
    let (recording, linear) = (&fit.recording, fit.loads()?.linear?);
    Some(recording.power(&recording.drawn_by(Some(linear))))
}

/// The reactive power that it delivers, and its detuning in %.
fn bank(fit: &Fit) -> Option<(f64, f64)> {
    let (recording, bank) = (&fit.recording, fit.loads()?.bank?);
    let detuning = recording.omega().powi(2) * bank.inductance * bank.capacitance;
    Some((
        -recording.power(&recording.drawn_by(Some(bank))).im,
        100.0 * detuning,
    ))
}

/// The name of the heaviest, if there are several at full load.
fn case(sized: &SizedForLoad) -> Option<&str> {
    let has_several = sized
        .cases
        .iter()
        .filter(|it| it.role == Role::FullLoad)
        .count()
        > 1;
    has_several.then(|| sized.cases[sized.heaviest].title())
}

pub fn json(study: &Study) -> Value {
    let fit = |fit: &Fit| {
        let drive = |drive: &LoadFit| {
            let [reactor, choke] = drive.percentages(fit.recording.omega());
            let power = fit.recording.power(&drive.drive_current).re;
            json!({ "power_w": power, "reactor_percent": reactor, "choke_percent": choke })
        };
        let linear =
            linear(fit).map(|it| json!({ "power_w": it.re, "power_factor": it.arg().cos() }));
        let bank =
            bank(fit).map(|it| json!({ "reactive_power_var": it.0, "detuning_percent": it.1 }));
        let grid = fit.grid.map(|it| {
            json!({ "inductance_h": it.impedance.inductance, "agreeing_orders": it.agreeing, "orders": it.counted })
        });
        json!({
            "grid": grid,
            "drive": fit.loads().map(drive),
            "linear": linear,
            "bank": bank,
            "misfit_percent": fit.best_loads.as_ref().map(|it| 100.0 * it.misfit),
            "other_current_a": fit.rest().rms(),
        })
    };
    let site = study.sized.site();
    let name = |bus: usize| site.layout.buses.get(bus).map(|it| &it.name);
    json!({
        "case": case(&study.sized),
        "filter_bus": name(site.layout.filter_bus),
        "pcc": name(site.layout.judged_bus()),
        "grid_inductance_h": site.grid().inductance,
        "grid_resistance_ohm": site.grid().resistance,
        "short_circuit_ratio": short_circuit_ratio(study),
        "fit": fit_of(study).map(fit),
        "scans": study.origin.scans(),
    })
}
