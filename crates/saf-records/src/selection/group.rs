//! The phase, the sign and the factor of each chosen channel.

use super::search::Wanted;
use crate::channels::{Channel, ChannelKind};
use crate::fault::OptionFault;
use crate::notes::{Note, Notes};
use crate::options::factor_of;
use crate::sets::{Member, Set};
use crate::units::Unit;

/// The chosen channels of one quantity.
#[derive(Clone, Debug)]
pub struct Group {
    /// Each channel, with the factor that gives amperes or volts.
    pub channels: Vec<(Channel, f64)>,
    /// The phase of each channel. Line voltages count as ab, bc and ca.
    pub phases: Vec<usize>,
    pub line_to_line: bool,
    /// `U21` is v2 − v1 to most, and v1 − v2 to some makers of relays.
    pub is_sign_open: bool,
}

impl Wanted<'_> {
    /// `None` if no channel is chosen.
    pub fn group(&self, chosen: &[usize], notes: &mut Notes) -> Result<Option<Group>, OptionFault> {
        if chosen.is_empty() {
            return Ok(None);
        }
        let set = self.set_of(chosen);
        let lines = set.filter(|set| set.line_to_line && self.kind == ChannelKind::Voltage);
        let mut members = self.members(chosen, set, lines.is_some());
        let are_backwards = members.iter().all(|member| member.sign < 0.0)
            && lines.is_some_and(|set| set.label.starts_with(|it: char| it.is_ascii_digit()));
        // Who says that two channels are ab and bc, and gives a factor for each, has set their signs.
        if are_backwards || self.line_to_line && chosen.len() == 2 && self.scale.len() == 3 {
            members.iter_mut().for_each(|member| member.sign = 1.0);
        }

        let channels: Vec<_> = members
            .iter()
            .map(|it| &self.channels[it.channel])
            .collect();
        let stem = |channel: &Channel| set.map_or_else(|| channel.without_label().0, Set::stem);
        let units = channels.iter().map(|it| self.unit_of(it, &stem(it)));
        let units = units.collect::<Result<Vec<_>, _>>()?;
        // One probe's ratio cannot be per mV for one channel and per V for the next.
        let are_mixed = self.scale.len() == 1 && units.iter().any(|unit| *unit != units[0]);
        let factor = |(member, unit): (&Member, &Option<Unit>)| {
            let unit = unit.filter(|unit| unit.quantity == self.kind.quantity() || are_mixed);
            member.sign * unit.map_or(1.0, |unit| unit.factor) * factor_of(self.scale, member.phase)
        };
        let factors = members.iter().zip(&units).map(factor);
        let group = Group {
            channels: channels
                .iter()
                .map(|it| (*it).clone())
                .zip(factors)
                .collect(),
            phases: members.iter().map(|member| member.phase).collect(),
            line_to_line: self.line_to_line || lines.is_some(),
            is_sign_open: are_backwards
                && !self.line_to_line
                && self.scale.iter().all(|it| *it > 0.0),
        };
        if are_mixed
            && units
                .iter()
                .flatten()
                .any(|unit| unit.quantity != self.kind.quantity())
        {
            let channels: Vec<_> = channels.iter().map(|it| it.with_unit()).collect();
            notes.warn(format!(
                "The units differ: {}. The factor is taken to be per unit without a prefix, such as per V.",
                channels.join(", ")
            ));
        }
        self.describe(&group, units.iter().all(Option::is_some), notes);
        Ok(Some(group))
    }

    /// The phase and sign of each chosen channel: by its label, or else by its place.
    fn members(&self, chosen: &[usize], set: Option<&Set>, are_lines: bool) -> Vec<Member> {
        let plain = |channel, phase| Member {
            channel,
            phase,
            sign: 1.0,
        };
        let by_label = |&channel: &usize| match set {
            Some(set) if are_lines || !set.line_to_line => set.member(channel),
            _ => Some(plain(channel, self.channels[channel].without_label().1?)),
        };
        let labels_hold = |members: &Vec<Member>| match members[..] {
            [_] => true,
            [first, second] => first.phase != second.phase,
            // Three are in the order that the user wants, if they can be ab, bc and ca.
            _ => members.iter().any(|member| member.sign < 0.0),
        };
        let labelled = chosen.iter().map(by_label).collect::<Option<_>>();
        let by_place = || {
            chosen
                .iter()
                .zip(0..)
                .map(|(it, phase)| plain(*it, phase))
                .collect()
        };
        labelled.filter(labels_hold).unwrap_or_else(by_place)
    }

    fn describe(&self, group: &Group, unit_stated: bool, notes: &mut Notes) {
        let entries: Vec<_> = (group.channels.iter())
            .map(|(channel, factor)| match *factor == 1.0 {
                true => channel.to_string(),
                false => format!("{channel} × {factor}"),
            })
            .collect();
        let (kind, noun) = (self.kind, self.kind.to_string());
        let channels = format!(
            "{}{}s: {}{}",
            noun[..1].to_uppercase(),
            &noun[1..],
            entries.join(", "),
            if group.line_to_line {
                ", line to line"
            } else {
                ""
            },
        );
        match unit_stated || !self.scale.is_empty() {
            true => notes.choose(format!("{channels}, in {}", kind.unit())),
            false => notes.choose(Note::UnitAssumed { kind, channels }),
        }
        if group.is_sign_open {
            notes.warn(format!(
                "Makers differ on the sign of a voltage named {}. It is taken so that the site draws power.",
                group.channels[0].0
            ));
        }
        if entries.len() == 2 {
            notes.choose(format!("Third {noun}: minus the sum of the other two"));
        }
    }
}
