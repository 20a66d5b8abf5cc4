//! Choosing the series to read.

use super::names::{Role, Scale};
use super::parts::Parts;
use super::series::{self, Series, companion};
use crate::channels::ChannelKind;
use crate::fault::{Fault, FileFault, OptionFault};
use crate::options::Options;

/// The series of a current or of a voltage.
#[derive(Default)]
pub struct Group<'a> {
    pub orders: Option<&'a Series>,
    /// The fundamental or the rms.
    pub base: Option<&'a Series>,
    pub thd: Option<&'a Series>,
    pub angles: Option<&'a Series>,
}

pub struct Chosen<'a> {
    /// The current's orders, or else its THD.
    pub main: &'a Series,
    pub current: Group<'a>,
    /// The same current in another unit on other sheets, which must agree with it.
    pub twins: Vec<Group<'a>>,
    pub neutral: Group<'a>,
    pub voltage: Group<'a>,
    pub cosine: Option<&'a Series>,
    /// Active and reactive.
    pub powers: Option<[&'a Series; 2]>,
    pub frequency: Option<&'a Series>,
    pub flags: Vec<&'a Series>,
}

impl<'a> Chosen<'a> {
    pub fn among(all: &'a [Series], parts: &Parts, options: &Options) -> Result<Self, Fault> {
        let main = main(all, parts, options)?;
        let of_role = |role| companion(all, main, |it| it.label.role == role);
        let is_twin = |it: &&Series| {
            let (own, other) = (&main.label, &it.label);
            it.is_harmonics()
                && (own.kind, own.statistic, &own.others, main.phases)
                    == (other.kind, other.statistic, &other.others, it.phases)
                && own.is_neutral == other.is_neutral
                && it.parts().is_disjoint(&main.parts())
                && parts.are_open_sheets(it.parts().union(&main.parts()))
        };
        let current = |main| Group::of((ChannelKind::Current, false), main, all);
        let has_neutral = main.phases == 3 && !main.label.is_neutral;
        Ok(Self {
            main,
            current: Group::of((ChannelKind::Current, main.label.is_neutral), main, all),
            twins: all.iter().filter(is_twin).map(current).collect(),
            neutral: Some(Group::of((ChannelKind::Current, true), main, all))
                .filter(|it| has_neutral && it.base.is_some())
                .unwrap_or_default(),
            voltage: voltage(main, all, parts, options)?,
            cosine: of_role(Role::Cosine),
            powers: powers(main, all),
            frequency: of_role(Role::Frequency),
            flags: all
                .iter()
                .filter(|it| it.label.role == Role::Flag)
                .collect(),
        })
    }

    /// Each once, and the main one first.
    pub fn series(&self) -> Vec<&'a Series> {
        let groups = [&self.current, &self.neutral, &self.voltage]
            .into_iter()
            .chain(&self.twins);
        let singles = groups
            .flat_map(|it| [it.orders, it.base, it.thd, it.angles])
            .chain([self.cosine, self.frequency]);
        let mut all = vec![self.main];
        for series in singles
            .flatten()
            .chain(self.powers.into_iter().flatten())
            .chain(self.flags.iter().copied())
        {
            if !all.iter().any(|it| std::ptr::eq(*it, series)) {
                all.push(series);
            }
        }
        all
    }
}

impl<'a> Group<'a> {
    /// Those that go with `main`, which is one of them if it is of this kind and, as they are, the neutral's or not.
    fn of((kind, is_neutral): (ChannelKind, bool), main: &'a Series, all: &'a [Series]) -> Self {
        let is_own = (
            main.label.kind.unwrap_or(ChannelKind::Current),
            main.label.is_neutral,
        ) == (kind, is_neutral);
        let find = |fits: &dyn Fn(&Series) -> bool| match is_own && fits(main) {
            true => Some(main),
            false => companion(all, main, |it| {
                (it.label.kind, it.label.is_neutral) == (Some(kind), is_neutral) && fits(it)
            }),
        };
        let base = find(&Series::is_base);
        // A line voltage has other harmonics than a phase's.
        let is_alike =
            |it: &Series| base.is_none_or(|base| base.label.line_to_line == it.label.line_to_line);
        let orders = find(&|it| it.is_harmonics() && is_alike(it));
        let is_unstated = orders.is_some_and(|it| it.label.scale == Scale::Unstated);
        Self {
            orders,
            base: base.or(orders.filter(|it| is_unstated && it.has_order(1))),
            thd: find(&|it| it.is_thd() && is_alike(it)),
            angles: find(&|it| it.label.role == Role::Angles && is_alike(it)),
        }
    }
}

/// The one that the user names, or else the likeliest: of the part that was picked, if that has any.
fn main<'a>(all: &'a [Series], parts: &Parts, options: &Options) -> Result<&'a Series, Fault> {
    let has_orders = all
        .iter()
        .any(|it| it.is_harmonics() && it.may_be_current());
    let fits = |it: &&Series| match has_orders {
        true => it.is_harmonics() && it.may_be_current(),
        false => it.is_thd() && it.label.kind == Some(ChannelKind::Current),
    };
    let candidates = all.iter().filter(fits);
    if candidates.clone().next().is_none() {
        return Err(FileFault::RmsLog.into());
    }
    if let Some(name) = options.currents.first() {
        return Ok(series::named(
            candidates,
            &parts.columns(),
            name,
            ChannelKind::Current,
        )?);
    }
    let is_picked = |it: &&Series| it.parts().iter().any(|it| parts.is_picked(*it));
    let has_picked = candidates.clone().any(|it| is_picked(&it));
    match series::likeliest(candidates.filter(|it| !has_picked || is_picked(it)))[..] {
        [only] if only.label.kind.is_some() => Ok(only),
        ref several => {
            let places = several.iter().flat_map(|it| it.parts()).collect();
            let unclear =
                OptionFault::UnclearOrders(several.iter().map(|it| it.first().clone()).collect());
            Err(parts
                .several_sheets(&places)
                .filter(|_| several.len() > 1)
                .unwrap_or(unclear)
                .into())
        }
    }
}

/// The one that the user names, or that goes with the current. Another meter's serves if it is the only one.
fn voltage<'a>(
    main: &'a Series,
    all: &'a [Series],
    parts: &Parts,
    options: &Options,
) -> Result<Group<'a>, OptionFault> {
    let voltages = all.iter().filter(|it| !it.may_be_current());
    let of = |main| {
        Some(Group::of((ChannelKind::Voltage, false), main, all)).filter(|it| it.base.is_some())
    };
    let only = || match series::likeliest(voltages.clone().filter(|it| it.is_harmonics()))[..] {
        [only] => of(only),
        _ => None,
    };
    let found = match options.voltages.first() {
        _ if options.ignores_voltages() => None,
        Some(name) => of(series::named(
            voltages.clone(),
            &parts.columns(),
            name,
            ChannelKind::Voltage,
        )?),
        None => of(main).or_else(only),
    };
    Ok(found.unwrap_or_default())
}

/// Both for each phase, or else both in total.
fn powers<'a>(main: &Series, all: &'a [Series]) -> Option<[&'a Series; 2]> {
    let of = |role, phases| companion(all, main, |it| it.label.role == role && it.phases == phases);
    [3, 0].into_iter().find_map(|phases| {
        Some([
            of(Role::ActivePower, phases)?,
            of(Role::ReactivePower, phases)?,
        ])
    })
}
