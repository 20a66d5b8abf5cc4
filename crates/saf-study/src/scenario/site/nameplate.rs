//! From what a nameplate says to element values.

use std::f64::consts::TAU;

use saf_network::site::{Element, Kind};
use saf_signal::impedance::Impedance;

use crate::scenario::error::Result;
use crate::scenario::quantity::{Quantity, with_prefix};
use crate::scenario::section::Section;

/// The mains that nameplates refer to.
#[derive(Clone, Copy)]
pub struct Nominal {
    /// V rms.
    pub line_voltage: f64,
    pub frequency: f64,
}

pub struct Key {
    pub name: &'static str,
    pub unit: &'static str,
    range: (f64, f64),
    /// A plain number below this was probably meant as so many times more.
    slip: Option<(f64, f64)>,
    /// The element values that it stands for.
    replaces: &'static [&'static str],
}

const fn power(name: &'static str, unit: &'static str, replaces: &'static [&'static str]) -> Key {
    Key {
        name,
        unit,
        range: (1.0, 1e10),
        slip: Some((1e3, 1e3)),
        replaces,
    }
}

const fn percent(name: &'static str, range: (f64, f64), replaces: &'static [&'static str]) -> Key {
    Key {
        name,
        unit: "%",
        range,
        slip: Some((0.2, 100.0)),
        replaces,
    }
}

const fn ratio(name: &'static str, range: (f64, f64), replaces: &'static [&'static str]) -> Key {
    Key {
        name,
        unit: "",
        range,
        slip: None,
        replaces,
    }
}

const REACTOR: Key = percent("reactor_percent", (0.0, 100.0), &["line_inductance"]);
const CHOKE: Key = percent("choke_percent", (0.0, 1e3), &["dc_inductance"]);
const RECTIFIER_POWER: Key = power("power", "W", &["dc_resistance"]);

pub static TRANSFORMER: [Key; 3] = [
    Key {
        slip: Some((5e3, 1e3)),
        ..power("rating", "VA", &[])
    },
    percent("impedance_percent", (0.01, 100.0), &[]),
    ratio("x_over_r", (0.0, 1e6), &[]),
];
static DRIVE: [Key; 3] = [RECTIFIER_POWER, REACTOR, CHOKE];
static SINGLE_PHASE: [Key; 3] = [
    Key {
        slip: Some((10.0, 1e3)),
        ..RECTIFIER_POWER
    },
    REACTOR,
    CHOKE,
];
static LINEAR: [Key; 2] = [
    power("power", "W", &["resistance", "inductance"]),
    ratio("power_factor", (0.01, 1.0), &["inductance"]),
];
static BANK: [Key; 2] = [
    power("reactive_power", "var", &["capacitance"]),
    percent("detuning_percent", (0.0, 50.0), &["inductance"]),
];

pub fn keys(kind: Kind) -> &'static [Key] {
    match kind {
        Kind::Drive => &DRIVE,
        Kind::SinglePhase(_) => &SINGLE_PHASE,
        Kind::Linear => &LINEAR,
        Kind::Bank => &BANK,
    }
}

/// In %. With less, only the grid smooths a drive's current.
pub const LEAST_REACTOR: f64 = 1.0;
const X_OVER_R: f64 = 6.0;
/// A bank's resistance as a share of its capacitor's reactance, without and with a reactor.
const BANK_LOSSES: (f64, f64) = (0.002, 0.01);

/// A rectifier in units of its base impedance, voltage² over power.
struct PerUnit {
    /// Of the base impedance that the line voltage gives.
    base: f64,
    dc_resistance: f64,
    line_resistance: f64,
    /// The capacitance times the base impedance, s.
    storage: f64,
}

impl PerUnit {
    fn of(kind: Kind) -> Self {
        match kind {
            // About 1 µF for each watt at 230 V.
            Kind::SinglePhase(_) => Self {
                base: 1.0 / 3.0,
                dc_resistance: 1.732,
                line_resistance: 0.04,
                storage: 0.05,
            },
            // 75 µF for each kilowatt at 400 V.
            _ => Self {
                base: 1.0,
                dc_resistance: 1.769,
                line_resistance: 0.002,
                storage: 0.012,
            },
        }
    }
}

impl Key {
    pub fn quantity(&self) -> Quantity<'static> {
        let quantity = Quantity::new(self.unit).within(self.range.0..=self.range.1);
        match self.unit {
            "" | "%" => quantity,
            _ => quantity.typically(1e5),
        }
    }

    fn read(&self, section: &Section, warnings: &mut Vec<String>) -> Result<Option<f64>> {
        let (name, unit, quantity) = (self.name, self.unit, self.quantity());
        let Some(written) = section.table.get(name) else {
            return Ok(None);
        };
        if let Some(other) = self.replaces.iter().find(|other| section.has(other)) {
            let cause = format!("`{name}` already sets `{other}`; give only one of them");
            return Err(section.fault(other, cause));
        }
        if ["W", "var"].contains(&unit) && quantity.of_value(written).is_ok_and(|it| it <= 0.0) {
            let cause = format!(
                "`{name}` is {written}, but cannot be negative or zero; `connected = 0` switches a load or a bank off"
            );
            return Err(section.fault(name, cause));
        }
        let value = section.quantity(name, &quantity)?;
        if let (Some(value), Some((least, factor)), false) = (value, self.slip, written.is_str())
            && 0.0 < value
            && value < least
        {
            let (place, likely) = (&section.path, with_prefix(value * factor, unit));
            warnings.push(format!(
                "`{place}.{name}` is {value} {unit}; did you mean \"{likely}\"? If not, write it with its unit"
            ));
        }
        Ok(value)
    }
}

/// The values that a table gives.
#[derive(Clone, Default)]
pub struct Nameplate(pub Vec<(&'static Key, f64)>);

impl Nameplate {
    pub fn read(
        section: &Section,
        keys: &'static [Key],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut values = Vec::new();
        for key in keys {
            values.extend(key.read(section, warnings)?.map(|value| (key, value)));
        }
        Ok(Self(values))
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        let found = self.0.iter().rfind(|(key, _)| key.name == name);
        found.map(|(_, value)| *value)
    }

    /// Forgets what the element values in `section` outdate, and takes the `newer` values.
    pub fn update(&mut self, section: &Section, newer: Self) {
        self.0.retain(|(key, _)| {
            !section.has(key.name) && !key.replaces.iter().any(|other| section.has(other))
        });
        self.0.splice(0..0, newer.0);
    }

    fn share(&self, name: &str) -> Option<f64> {
        self.get(name).map(|percent| percent / 100.0)
    }

    pub fn transformer(&self, nominal: Nominal) -> Option<Impedance> {
        let (rating, percent) = (self.get("rating")?, self.get("impedance_percent")?);
        Some(nominal.transformer(rating, percent, self.get("x_over_r")))
    }

    /// Sets the element values that follow from the nameplate. A bank's own capacitance or
    /// inductance is taken into account.
    pub fn build(&self, element: &mut Element, nominal: Nominal) {
        self.set_power(element, nominal);
        if element.kind == Kind::Bank {
            self.build_bank(&mut element.impedance, nominal);
        } else if let Some(power) = self.get("power").filter(|_| element.is_rectifier()) {
            let (per_unit, rectifier) = (PerUnit::of(element.kind), &mut element.rectifier);
            let base = per_unit.base * nominal.base(power);
            let inductance = |name| self.share(name).unwrap_or(0.0) * base / nominal.omega();
            rectifier.line_resistance = per_unit.line_resistance * base;
            rectifier.dc_capacitance = per_unit.storage / base;
            rectifier.line_inductance = inductance(REACTOR.name);
            rectifier.dc_inductance = inductance(CHOKE.name);
        }
    }

    /// A rectifier keeps its reactor and capacitor, and a linear load its power factor unless
    /// that is given too.
    pub fn set_power(&self, element: &mut Element, nominal: Nominal) {
        let Some(base) = self.get("power").map(|power| nominal.base(power)) else {
            return;
        };
        if element.is_rectifier() {
            let per_unit = PerUnit::of(element.kind);
            element.rectifier.dc_resistance = per_unit.dc_resistance * per_unit.base * base;
        } else {
            let impedance = &mut element.impedance;
            let own = (nominal.omega() * impedance.inductance).atan2(impedance.resistance);
            let angle = self.get("power_factor").map_or(own, f64::acos);
            *impedance = nominal.inductive(base * angle.cos(), angle);
        }
    }

    /// `reactive_power` is what capacitor and reactor deliver together: V² / (X_C − X_L).
    fn build_bank(&self, bank: &mut Impedance, nominal: Nominal) {
        if self.0.is_empty() {
            return;
        }
        let (omega, detuning) = (nominal.omega(), self.share("detuning_percent"));
        let reactance = match self.get("reactive_power") {
            Some(power) => {
                (nominal.base(power) + omega * bank.inductance) / (1.0 - detuning.unwrap_or(0.0))
            }
            None => (omega * bank.capacitance).recip(),
        };
        bank.capacitance = (omega * reactance).recip();
        bank.inductance = detuning.map_or(bank.inductance, |share| share * reactance / omega);
        bank.resistance = match bank.inductance > 0.0 {
            false => BANK_LOSSES.0 * reactance,
            true => BANK_LOSSES.1 * reactance,
        };
    }
}

impl Nominal {
    pub fn omega(self) -> f64 {
        TAU * self.frequency
    }

    pub fn transformer(self, rating: f64, percent: f64, x_over_r: Option<f64>) -> Impedance {
        let angle = x_over_r.unwrap_or(X_OVER_R).atan();
        self.inductive(percent / 100.0 * self.base(rating), angle)
    }

    /// What a drive's reactor and choke are worth together, as a reactor. `None` for any other element,
    /// and for a bridge with no capacitor, whose current needs no smoothing.
    pub fn reactor_percent(self, element: &Element) -> Option<f64> {
        let rectifier = &element.rectifier;
        let base = rectifier.dc_resistance / PerUnit::of(Kind::Drive).dc_resistance;
        // The choke is in series with two lines.
        let inductance = rectifier.line_inductance + 0.5 * rectifier.dc_inductance;
        (element.kind == Kind::Drive && rectifier.dc_capacitance > 0.0)
            .then(|| 100.0 * self.omega() * inductance / base)
    }

    /// What a drive presents to a small harmonic voltage: the loop through two lines and its DC side,
    /// which at any time lies along one of two axes. `None` for a bridge that this does not fit.
    pub fn bridge_impedance(self, element: &Element) -> Option<Impedance> {
        let (rectifier, reactor) = (&element.rectifier, self.reactor_percent(element));
        let dc_resistance = if reactor.is_some() {
            0.0
        } else {
            rectifier.dc_resistance
        };
        let fits = element.kind == Kind::Drive && reactor.is_none_or(|it| it >= LEAST_REACTOR);
        fits.then_some(Impedance {
            resistance: 2.0 * rectifier.line_resistance + dc_resistance,
            inductance: 2.0 * rectifier.line_inductance + rectifier.dc_inductance,
            capacitance: 0.0,
        })
    }

    /// The impedance per phase that takes this three-phase power.
    fn base(self, power: f64) -> f64 {
        self.line_voltage.powi(2) / power
    }

    fn inductive(self, size: f64, angle: f64) -> Impedance {
        Impedance {
            resistance: size * angle.cos(),
            inductance: size * angle.sin() / self.omega(),
            capacitance: 0.0,
        }
    }
}
