//! A site on a bus of a grid that another tool solves.
//!
//! That tool and the site take turns. The site runs behind a [`Supply`] and gives its current; from
//! that the tool finds the bus's voltage, and so the next supply. The Python package leads the turns.

use std::f64::consts::TAU;
use std::path::Path;

use saf_measure::HIGHEST_ORDER;
use saf_measure::rounding::significant;
use saf_measure::spectrum::{SEQUENCES, Spectrum};
use saf_network::site::{Circuit, Equivalent, Layout, Nodal, Phasors, Star};
use saf_signal::space_vector::Complex;
use saf_signal::spectrum_text::{self, Harmonic, Sequence};
use serde::{Deserialize, Serialize};
use toml::Value;

use super::progress::Progress;
use super::simulation::{self, Detail, Results};
use super::size::writing::{PROVING_PERIODS, SETTLING_PERIODS, UNFILTERED_PERIODS, any_band};
use super::size::{site_alone, sites_of};
use super::tune::chosen_orders;
use crate::scenario::quantity::with_prefix;
use crate::scenario::{self, Catalog, Document, Scenario, ScenarioError, built_in};

/// The keys that describe the grid, whose place the supply takes.
const OF_GRID: [&str; 14] = [
    "mains.short_circuit_power",
    "mains.x_over_r",
    "mains.impedance",
    "mains.distortion",
    "mains.unbalance_percent",
    "mains.scale",
    "mains.scale_a",
    "mains.scale_b",
    "mains.scale_c",
    "mains.phase_deg",
    "mains.frequency_slope",
    "mains.reversed",
    "hardware.grid_inductance",
    "hardware.grid_resistance",
];
/// What stands for stiff mains, so that the site is always solved as one circuit.
const STIFF: &str = "series resistance=1e-5";
/// The shares by which a site's nominal voltage and frequency may differ from its bus's.
const MOST_MISMATCH: (f64, f64) = (0.12, 0.02);
/// Of the source's largest term beside its nominal voltage.
const FLOOR: f64 = 1e-5;
/// What messages call the place of a change.
const PLACE: &str = "its bus";

/// From order 1 to 50, the peak phasors of phases a, b and c.
pub type Orders = Vec<[Complex; 3]>;

/// Nominal, in V rms between the lines and in Hz.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bus {
    pub voltage: f64,
    pub frequency: f64,
}

/// A source behind a passive network.
#[derive(Serialize, Deserialize)]
pub struct Supply {
    /// As [`Equivalent`] reads it.
    pub network: String,
    pub voltage: Orders,
}

#[derive(Serialize)]
pub struct Site {
    /// The scenario without its grid. It names no file.
    pub text: String,
    pub bus: Bus,
    /// The grid that the scenario had, or stiff mains if it was put on a bus.
    pub supply: Supply,
    /// Whether the filter is any other than the default one.
    pub describes_filter: bool,
    pub needs_neutral: bool,
    pub warnings: Vec<String>,
    /// In S, for each of the orders that were asked for: the positive, negative and zero sequence. The first
    /// are those of the linear elements. The others also guess the drives', without the filter and with it.
    pub admittances: [Vec<[Complex; 3]>; 3],
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Filter {
    Off,
    On,
    /// For long enough to show a slow oscillation.
    Proving,
}

#[derive(Serialize)]
pub struct Run {
    /// Drawn from the bus. It is empty if the run did not reach its end.
    pub current: Orders,
    /// The warnings that say so.
    pub instability: Vec<String>,
    pub results: Results,
}

/// Takes the scenario at `path` off its own grid, and puts it on a `bus` if there is one.
pub fn site(
    path: &Path,
    bus: Option<Bus>,
    orders: &[f64],
    catalog: &Catalog,
) -> Result<Site, ScenarioError> {
    let mut document = only_variant(path, catalog)?;
    if let Some(bus) = bus {
        take_grid_out(&mut document)?;
        if ["mains.voltage", "mains.mains_amplitude"]
            .iter()
            .all(|it| document.get(it).is_none())
        {
            document.set("mains.voltage", significant(bus.voltage, 9).into(), PLACE)?;
        }
        if document.get("mains.mains_frequency").is_none() {
            document.set("mains.mains_frequency", bus.frequency.into(), PLACE)?;
        }
    }
    let whole = Scenario::new(&document, catalog)?;
    let own = nominal(&whole);
    let mut warnings = whole.warnings.clone();
    if let Some(bus) = bus {
        check_match(own, bus, &document)?;
        document.set("mains.mains_frequency", bus.frequency.into(), PLACE)?;
        if whole.site.transformer.get("rating").is_some() {
            warnings.push("its [transformer] lies between the bus and its loads; if the feeder has that transformer already, take it out of the scenario".into());
        }
    }
    take_grid_out(&mut document)?;
    let bare = Scenario::new(&document, catalog)?;
    if bare.site.layout.are_mains_open {
        return Err(document.fault(
            "mains.connected",
            "this site runs on its generator, and draws nothing from a grid; connect its [mains]",
        ));
    }
    let mut layout = bare.final_site.layout.clone();
    layout.equivalent = Equivalent::default();
    let removed = chosen_orders(&bare).unwrap_or_default();
    let omega = bare.site.nominal.omega();
    let with_drives = drives_as_stars(&layout, omega);
    let variants = [
        (&layout, &[][..]),
        (&with_drives, &[]),
        (&with_drives, &removed),
    ];
    Ok(Site {
        supply: own_supply(&whole, &layout)
            .ok_or_else(|| document.fault("event", "it has too many events"))?,
        bus: bus.map_or(own, |it| Bus {
            frequency: it.frequency,
            ..own
        }),
        describes_filter: ["hardware", "control"].iter().any(|it| {
            site_alone(document.clone()).is_ok_and(|bare| bare.get(it) != document.get(it))
        }),
        admittances: variants.map(|(layout, removed)| {
            orders
                .iter()
                .map(|&it| admittances(layout, it, omega, removed))
                .collect()
        }),
        needs_neutral: bare.draws_zero_sequence(),
        text: document.to_toml(),
        warnings,
    })
}

fn only_variant(path: &Path, catalog: &Catalog) -> Result<Document, ScenarioError> {
    let mut variants = scenario::resolve(&built_in::open(path)?, &[], catalog)?;
    let mut document = variants.remove(0);
    if !variants.is_empty() {
        return Err(document.fault(
            "",
            "a site on a grid has one state at a time; give a scenario without [[variant]] tables",
        ));
    }
    let events = document.get("event").and_then(Value::as_array);
    if let Some(place) = events
        .into_iter()
        .flatten()
        .position(|it| it.get("mains").is_some())
    {
        return Err(document.fault(
            &format!("event.{}", place + 1),
            "the grid is not the site's to change here; take the events on `mains` out",
        ));
    }
    ["expect", "load.fed_from"]
        .into_iter()
        .for_each(|it| document.remove(it));
    Ok(document)
}

fn take_grid_out(document: &mut Document) -> Result<(), ScenarioError> {
    OF_GRID.into_iter().for_each(|it| document.remove(it));
    document.scan = None;
    document.set("mains.impedance", STIFF.into(), PLACE)
}

fn nominal(scenario: &Scenario) -> Bus {
    let number = |key| scenario.number("mains", key).unwrap_or(0.0);
    Bus {
        voltage: 1.5_f64.sqrt() * number("mains_amplitude"),
        frequency: number("mains_frequency"),
    }
}

fn check_match(own: Bus, bus: Bus, document: &Document) -> Result<(), ScenarioError> {
    let differs = |own: f64, other: f64, share: f64, unit| {
        let [own_text, other_text] = [own, other].map(|it| with_prefix(significant(it, 4), unit));
        ((own / other - 1.0).abs() > share)
            .then(|| format!("the site's mains have {own_text}, but its bus has {other_text}"))
    };
    let voltage = differs(own.voltage, bus.voltage, MOST_MISMATCH.0, "V")
        .map(|it| it + "; choose another bus, or give [mains] the bus's `voltage` and a [[transformer]] the site's");
    let frequency = differs(own.frequency, bus.frequency, MOST_MISMATCH.1, "Hz")
        .map(|it| it + "; correct `mains_frequency`");
    voltage
        .or(frequency)
        .map_or(Ok(()), |cause| Err(document.fault("mains", cause)))
}

/// `bare` is the site without it.
fn own_supply(whole: &Scenario, bare: &Layout) -> Option<Supply> {
    let (grid, mut network) = (whole.site.layout.grid, whole.site.layout.equivalent.clone());
    for port in network.zero.iter_mut().chain([&mut network.positive]) {
        port.series.resistance += (grid.resistance - bare.grid.resistance).max(0.0);
        port.series.inductance += (grid.inductance - bare.grid.inductance).max(0.0);
    }
    Some(Supply {
        network: if network.is_zero() {
            STIFF.into()
        } else {
            network.to_string()
        },
        voltage: sites_of(whole).last()?.source().spectrum().orders[1..].to_vec(),
    })
}

fn drives_as_stars(layout: &Layout, omega: f64) -> Layout {
    let mut layout = layout.clone();
    for element in layout.members.iter_mut().map(|it| &mut it.element) {
        if let Some(impedance) = element.drive().and(element.small_signal(omega)) {
            element.circuit = Circuit::Star(Star {
                impedance,
                neutral: false,
            });
        }
    }
    layout
}

/// The filter takes all that it senses of the signed orders that are `removed`.
fn admittances(layout: &Layout, order: f64, omega: f64, removed: &[i32]) -> [Complex; 3] {
    SEQUENCES.map(|sequence| {
        let signed = match sequence {
            Sequence::Positive => order,
            Sequence::Negative => -order,
            Sequence::Zero => 0.0,
        };
        let share = Complex::from(f64::from(removed.iter().any(|&it| f64::from(it) == signed)));
        let nodal = Nodal::new(
            layout,
            (Complex::I * order * omega, sequence),
            |_| true,
            share,
        );
        let voltages = nodal.voltages(Complex::ONE, Phasors::zeros(layout.bus_count()));
        let filter = share * nodal.sensed(0, &voltages) * f64::from(layout.filter_bus == 0);
        Some(nodal.passed_on(0, &voltages) - filter)
            .filter(|it| it.is_finite())
            .unwrap_or_default()
    })
}

/// Of a supply's network, from order 1 to 50: the positive, negative and zero sequence.
pub fn impedances(network: &str, frequency: f64) -> Result<Vec<[Complex; 3]>, String> {
    let equivalent = Equivalent::read(network)?;
    let s = |order: usize| Complex::I * TAU * frequency * order as f64;
    Ok((1..=HIGHEST_ORDER)
        .map(|order| SEQUENCES.map(|it| equivalent.of(it).at(s(order))))
        .collect())
}

/// `text` is that of a [`Site`].
pub fn run(
    text: &str,
    supply: &Supply,
    filter: Filter,
    catalog: &Catalog,
    progress: &dyn Progress,
) -> Result<Run, ScenarioError> {
    let mut document = Document::parse(text, "the site", "site")?;
    let bare = Scenario::new(&document, catalog)?;
    if filter == Filter::Off {
        document = site_alone(document)?;
        for (key, volts) in any_band(bare.site.nominal.line_voltage / 1.5_f64.sqrt()) {
            document.set(&format!("control.{key}"), volts.into(), PLACE)?;
        }
    }
    let periods = match filter {
        Filter::Off => UNFILTERED_PERIODS,
        Filter::On => SETTLING_PERIODS,
        Filter::Proving => PROVING_PERIODS,
    };
    let last_event = bare
        .system
        .events
        .last()
        .map_or(0.0, |it| bare.timebase.time(it.point));
    let start = last_event.max(bare.number("control", "enable_time").unwrap_or(0.0));
    let duration =
        significant(start + periods / nominal(&bare).frequency, 6).max(bare.timebase.duration);
    document.set("run.duration", duration.into(), PLACE)?;
    document.set("mains.impedance", supply.network.as_str().into(), PLACE)?;
    document.set(
        "mains.distortion",
        distortion(&supply.voltage, nominal(&bare)).into(),
        PLACE,
    )?;

    let scenario = Scenario::new(&document, catalog)?;
    let results = match filter {
        Filter::Off => simulation::without_filter(&scenario, None, &mut |_, _| progress.go_on()),
        _ => simulation::simulate(&scenario, Detail::Verdict, progress),
    };
    let at_mains = results
        .figures
        .steady
        .as_ref()
        .and_then(|it| it.points().first());
    let mut current = at_mains.map_or(Vec::new(), |it| it.current.spectrum.orders[1..].to_vec());
    if !current.is_empty() {
        current.resize(HIGHEST_ORDER, [Complex::ZERO; 3]);
    }
    let instability = results.warnings.iter().filter(|it| it.is_unstable());
    Ok(Run {
        current,
        instability: instability.map(ToString::to_string).collect(),
        results,
    })
}

/// What the source has beside its nominal voltage, as `distortion` takes it.
fn distortion(voltage: &Orders, nominal: Bus) -> String {
    let per_volt = 100.0 * 1.5_f64.sqrt() / nominal.voltage;
    let less = Harmonic {
        order: 1,
        sequence: Sequence::Positive,
        amplitude: -100.0,
        phase_deg: 0.0,
    };
    let mut percent = Spectrum::of(&[less]);
    for (sums, phasors) in percent.orders[1..].iter_mut().zip(voltage) {
        *sums = [0, 1, 2].map(|k| sums[k] + phasors[k] * per_volt);
    }
    spectrum_text::print(&percent.harmonics(FLOOR))
}
