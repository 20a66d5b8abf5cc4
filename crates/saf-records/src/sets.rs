//! The three-phase sets that channels form by their names.

use std::collections::{BTreeMap, HashMap};

use super::channels::Channel;
use super::units::Unit;
use super::vocabulary::{self, PHASE_LABELS, is_among, words};

/// Channels whose names differ in the phase label alone: three phases, or one to three line
/// voltages.
#[derive(Clone, Debug)]
pub struct Set {
    /// In the order of their phases.
    pub members: Vec<Member>,
    /// What the names have before and after the label.
    pub before: String,
    pub after: String,
    /// That of the first member, such as `a`, `1` or `32`.
    pub label: String,
    pub line_to_line: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// The place among the channels that were searched.
    pub channel: usize,
    /// Line voltages count as ab, bc and ca.
    pub phase: usize,
    /// −1 for ba, cb and ac.
    pub sign: f64,
}

impl Set {
    pub fn stem(&self) -> String {
        format!("{} {}", self.before, self.after)
    }

    pub fn member(&self, channel: usize) -> Option<Member> {
        self.members.iter().copied().find(|m| m.channel == channel)
    }

    pub fn channels(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.channel)
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.channels().any(|it| other.member(it).is_some())
    }
}

/// The sets by the channels' names and by COMTRADE's phase fields. No channel is in two.
pub fn find(channels: &[Channel]) -> Vec<Set> {
    let mut sets = by_names(channels, |channel| channel.name.clone());
    let by_circuit = by_names(channels, |it| format!("{} {}", it.circuit, it.phase_field));
    let by_field = by_names(channels, |channel| channel.phase_field.clone());
    for new in by_circuit.into_iter().chain(by_field) {
        // Relays call their inputs U1, U2 and U3 however they are wired.
        if new.line_to_line
            && new
                .channels()
                .all(|it| !channels[it].phase_field.is_empty())
        {
            sets.retain(|old| old.line_to_line || !old.overlaps(&new));
        }
        if !sets.iter().any(|old| old.overlaps(&new)) {
            sets.push(new);
        }
    }
    sets.sort_by_key(|set| set.members[0].channel);
    sets
}

fn by_names(channels: &[Channel], name_of: impl Fn(&Channel) -> String) -> Vec<Set> {
    let keys: Vec<_> = channels.iter().map(|it| key(&name_of(it))).collect();
    let (whole, partial): (Vec<_>, Vec<_>) =
        (line_sets(&keys).into_iter()).partition(|set| set.members.len() == 3);
    let mut partial: Vec<_> = partial.into_iter().filter(is_surely_line).collect();
    partial.sort_by_key(|set| std::cmp::Reverse(set.members.len()));

    // `12` also holds the phase label `1`, and `V1_2` may be phase 1 of a second bus.
    let mut is_taken = vec![false; keys.len()];
    let mut sets = Vec::new();
    for set in [whole, phase_sets(&keys, channels), partial].concat() {
        if set.channels().all(|channel| !is_taken[channel]) {
            set.channels().for_each(|channel| is_taken[channel] = true);
            sets.push(set);
        }
    }
    sets
}

/// Each place of `label` in `key`, as what stands before and after it.
fn around<'a>(key: &'a str, label: &str) -> Vec<(&'a str, &'a str)> {
    let places = key.match_indices(label);
    let parts = places.map(|(at, _)| (&key[..at], &key[at + label.len()..]));
    parts.collect()
}

fn phase_sets(keys: &[String], channels: &[Channel]) -> Vec<Set> {
    // Where names repeat, the unit tells a current from a voltage, and then the order does.
    let mut places: HashMap<_, Vec<usize>> = HashMap::new();
    let quantity = |at: usize| Unit::parse(&channels[at].unit_text).map(|unit| unit.quantity);
    let mut repeats = Vec::new();
    for (at, key) in keys.iter().enumerate() {
        let same = places.entry((key.clone(), quantity(at))).or_default();
        repeats.push(same.len());
        same.push(at);
    }
    let mut sets = Vec::new();
    for labels in PHASE_LABELS {
        for (first, key) in keys.iter().enumerate() {
            for (before, after) in around(key, labels[0]) {
                let member = |phase: usize| {
                    let name = format!("{before}{}{after}", labels[phase]);
                    let channel = *places.get(&(name, quantity(first)))?.get(repeats[first])?;
                    let sign = 1.0;
                    Some(Member {
                        channel,
                        phase,
                        sign,
                    })
                };
                sets.extend(
                    (0..3)
                        .map(member)
                        .collect::<Option<_>>()
                        .map(|members| Set {
                            members,
                            before: before.to_owned(),
                            after: after.to_owned(),
                            label: labels[0].to_owned(),
                            line_to_line: false,
                        }),
                );
            }
        }
    }
    sets
}

fn line_sets(keys: &[String]) -> Vec<Set> {
    let mut sets = Vec::new();
    for labels in PHASE_LABELS {
        for joint in ["", " ", "l", " l"] {
            let pair = |from: usize, to: usize| [labels[from % 3], joint, labels[to % 3]].concat();
            let pairs =
                [0, 1, 2].map(|it| [(pair(it, it + 1), it, 1.0), (pair(it + 1, it), it, -1.0)]);
            let mut alike: BTreeMap<_, Vec<Vec<_>>> = BTreeMap::new();
            for (channel, key) in keys.iter().enumerate() {
                for &(ref label, phase, sign) in pairs.as_flattened() {
                    for rest in around(key, label) {
                        let groups = alike.entry(rest).or_default();
                        let member = (
                            Member {
                                channel,
                                phase,
                                sign,
                            },
                            label,
                        );
                        match groups.last_mut() {
                            Some(group)
                                if group.iter().all(|it: &(Member, _)| it.0.phase != phase) =>
                            {
                                group.push(member)
                            }
                            _ => groups.push(vec![member]),
                        }
                    }
                }
            }
            for ((before, after), groups) in alike {
                sets.extend(groups.into_iter().map(|mut group| {
                    group.sort_by_key(|(member, _)| member.phase);
                    Set {
                        label: group[0].1.clone(),
                        members: group.into_iter().map(|(member, _)| member).collect(),
                        before: before.to_owned(),
                        after: after.to_owned(),
                        line_to_line: true,
                    }
                }));
            }
        }
    }
    sets
}

/// Whether one or two names are those of line voltages, and not `CH12`, `Vcap`, `Vac` or `U_V`.
fn is_surely_line(set: &Set) -> bool {
    let symbol = words(set.before.trim_end_matches('l'))
        .pop()
        .unwrap_or_default();
    let is_voltage =
        is_among(&symbol, &["", "u", "v", "e", "ph"]) || is_among(&symbol, vocabulary::VOLTAGE);
    let ends_word = !set.after.starts_with(char::is_alphanumeric);
    let is_doubtful = set.label == "ac" || set.label.contains(['u', 'v', 'w']);
    is_voltage && ends_word && (set.members.len() == 2 || !is_doubtful)
}

/// A name without what may differ within a set: an input's number and a unit's prefix.
fn key(name: &str) -> String {
    let mut words = words(name);
    let is_input = |word: &str| {
        word.strip_prefix("ch")
            .is_some_and(|n| n.parse::<u8>().is_ok())
    };
    if words.len() > 1 && is_input(&words[0]) && Unit::parse(&words[1..].concat()).is_none() {
        words.remove(0);
    }
    if let Some(unit) = words
        .last_mut()
        .filter(|w| ["ka", "ma", "kv", "mv"].contains(&w.as_str()))
    {
        unit.remove(0);
    }
    words.join(" ")
}
