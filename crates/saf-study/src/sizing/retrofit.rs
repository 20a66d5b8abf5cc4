//! Changes to a site that lower its harmonics without an active filter.

use saf_network::site::kinds::{bank, trap};
use saf_network::site::{Circuit, Element, Member, Nameplate, Nominal};

use super::site::Site;

/// What makers sell, in %.
pub const USUAL_REACTORS: [f64; 2] = [3.0, 5.0];
pub const USUAL_DETUNINGS: [f64; 2] = [7.0, 14.0];
/// The leakage of a phase-shifting transformer, in %, and its loss over its power.
const PHASE_SHIFTER: (f64, f64) = (5.0, 0.015);
/// Of a line reactor or a DC choke, at the fundamental.
const COIL_X_OVER_R: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Retrofit {
    /// Each in %, for every drive or bank that has less.
    Reactors(f64),
    Chokes(f64),
    Detuning(f64),
    TwelvePulses,
    /// On the filter's bus. `power` is in var.
    Trap {
        order: f64,
        power: f64,
        has_neutral: bool,
    },
}

/// A new value in a scenario's table, and the key that it takes the place of.
pub struct Edit {
    pub table: &'static str,
    pub number: usize,
    pub key: &'static str,
    pub value: f64,
    pub replaces: &'static str,
}

#[derive(Default)]
pub struct Work {
    pub edits: Vec<Edit>,
    /// Of the drives or the banks that it changes, in W or var.
    pub power: f64,
    /// What it adds at the fundamental, in W.
    pub loss: f64,
}

impl Retrofit {
    /// Changes the site, and tells how its scenario must change to say the same.
    pub fn apply(self, site: &mut Site) -> Work {
        let mut work = Work::default();
        if let Self::Trap {
            order,
            power,
            has_neutral,
        } = self
        {
            work.add_trap(site, [power, order], has_neutral);
        }
        for place in 0..site.layout.members.len() {
            let nominal = site.nominal_at(site.layout.members[place].element.bus);
            let member = &mut site.layout.members[place];
            let nominal = member.nameplate.nominal(nominal);
            work.power += match self {
                Self::Reactors(percent) => work.add_coil(member, nominal, percent, false),
                Self::Chokes(percent) => work.add_coil(member, nominal, percent, true),
                Self::Detuning(percent) => work.detune(member, nominal, percent),
                Self::TwelvePulses => work.double_pulses(member, nominal),
                Self::Trap { .. } => None,
            }
            .unwrap_or(0.0);
        }
        work
    }

    pub fn changes(self, site: &Site) -> bool {
        !self.apply(&mut site.clone()).edits.is_empty()
    }
}

/// In W, of a drive.
fn rated_power(member: &Member, nominal: Nominal) -> Option<f64> {
    let load = member.nameplate.share("load_percent").unwrap_or(1.0);
    Some(nominal.line_voltage.powi(2) / (member.element.drive()?.base_impedance() * load))
}

impl Work {
    fn set(&mut self, member: &Member, key: &'static str, value: f64, replaces: &'static str) {
        let (table, number) = (member.table, member.number);
        self.edits.push(Edit {
            table,
            number,
            key,
            value,
            replaces,
        });
    }

    /// These return the power of the member, if they change it.
    fn add_coil(
        &mut self,
        member: &mut Member,
        nominal: Nominal,
        percent: f64,
        is_choke: bool,
    ) -> Option<f64> {
        let power = rated_power(member, nominal)?;
        let Circuit::Bridge(bridge) = &mut member.element.circuit else {
            return None;
        };
        let (own, rated_key, key) = match is_choke {
            true => (
                &mut bridge.values.dc_inductance,
                "choke_percent",
                "dc_inductance",
            ),
            false => (
                &mut bridge.values.line_inductance,
                "reactor_percent",
                "line_inductance",
            ),
        };
        let wanted = percent / 100.0 * nominal.base(power) / nominal.omega();
        let added = Some(1.0 - *own / wanted).filter(|it| *it > 1e-6)?;
        *own = wanted;
        // A choke carries the DC current, whose square is half the sum of those in the lines.
        self.loss +=
            added * percent / 100.0 * power / COIL_X_OVER_R / f64::from(1 + u8::from(is_choke));
        match member.nameplate.get("power") {
            Some(_) => self.set(member, rated_key, percent, key),
            None => self.set(member, key, wanted * member.nameplate.multiple(), ""),
        }
        Some(power)
    }

    fn double_pulses(&mut self, member: &mut Member, nominal: Nominal) -> Option<f64> {
        let power = rated_power(member, nominal).filter(|_| member.table != "load")?;
        let Circuit::Bridge(bridge) = &mut member.element.circuit else {
            return None;
        };
        bridge.pulses = (bridge.pulses == 6.0).then_some(12.0)?;
        self.set(member, "pulses", 12.0, "");
        let loss = self.loss + PHASE_SHIFTER.1 * power;
        self.add_coil(member, nominal, PHASE_SHIFTER.0, false);
        self.loss = loss;
        Some(power)
    }

    /// The bank delivers the same power as before.
    fn detune(&mut self, member: &mut Member, nominal: Nominal, percent: f64) -> Option<f64> {
        let old = member
            .element
            .bank()
            .filter(|_| member.table == bank::KIND.name)?;
        let [capacitor, reactor] = [
            (nominal.omega() * old.capacitance).recip(),
            nominal.omega() * old.inductance,
        ];
        (100.0 * reactor / capacitor < percent - 0.5).then_some(())?;
        let power = nominal.base(capacitor - reactor);
        let nameplate = Nameplate(bank::KIND.ratings.iter().zip([power, percent]).collect());
        let mut detuned = Element::new(&bank::KIND);
        (bank::KIND.rate)(&mut detuned.circuit, &nameplate, nominal);
        let (new, multiple) = (detuned.bank()?, member.nameplate.multiple());
        if let Circuit::Star(star) = &mut member.element.circuit {
            star.impedance = new;
        }
        if member.nameplate.get("reactive_power").is_none() {
            self.set(member, "reactive_power", power / multiple, "capacitance");
        }
        self.set(member, "detuning_percent", percent, "inductance");
        let whole = power / multiple * member.nameplate.get("count").unwrap_or(1.0);
        self.loss += whole * (new.resistance - old.resistance).max(0.0) / (capacitor - reactor);
        Some(whole)
    }

    fn add_trap(&mut self, site: &mut Site, power_and_order: [f64; 2], has_neutral: bool) {
        let (bus, power) = (site.layout.filter_bus, power_and_order[0]);
        let nameplate = Nameplate(trap::KIND.ratings.iter().zip(power_and_order).collect());
        let mut element = Element {
            bus,
            ..Element::new(&trap::KIND)
        };
        (trap::KIND.rate)(&mut element.circuit, &nameplate, site.nominal_at(bus));
        if let Circuit::Star(star) = &mut element.circuit {
            star.neutral = has_neutral;
            self.loss += power * star.impedance.resistance / site.nominal_at(bus).base(power);
        }
        let others = site
            .layout
            .members
            .iter()
            .filter(|it| it.table == trap::KIND.name);
        let member = Member {
            number: others.count() + 1,
            ..Member::new("new trap", element)
        };
        for (rating, value) in nameplate.0 {
            self.set(&member, rating.key.name, value, "");
        }
        self.set(&member, "neutral", has_neutral.into(), "");
        site.layout.members.push(member);
        self.power += power;
    }
}
