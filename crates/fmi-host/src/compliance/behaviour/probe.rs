//! Finds what an unknown depends on at one instant: it moves a known, and sees what follows.

use std::collections::BTreeSet;

use super::bench::Traced;
use super::fault::Result;
use super::session;
use crate::compliance::value::Value;
use crate::importer::{Description, ScalarVariable};

/// A change below this share of an unknown's value may come from an iteration, and is not certain.
const ITERATION_NOISE: f64 = 1e-6;
const ROUNDING_NOISE: f64 = 1e-10;

/// An entry of one of ModelStructure's lists.
pub struct Unknown<'a> {
    pub variable: &'a ScalarVariable,
    /// `None` stands for all.
    knowns: Option<Vec<&'a ScalarVariable>>,
}

impl<'a> Unknown<'a> {
    pub fn listed(description: &'a Description, lists: &[&str]) -> Vec<Self> {
        let entries = lists.iter().flat_map(|list| description.unknowns(list));
        let known = |index: &str| description.indexed(index.parse().ok()?);
        let unknowns = entries.filter_map(|entry| {
            let listed = entry.attribute("dependencies");
            Some(Self {
                variable: description.indexed(entry.index("index")?)?,
                knowns: listed.map(|it| it.split_whitespace().filter_map(known).collect()),
            })
        });
        unknowns.collect()
    }

    /// Whether the description says that it does not depend on `known`.
    pub fn leaves_out(&self, known: &ScalarVariable) -> bool {
        let is_known =
            |it: &ScalarVariable| (it.reference, it.kind) == (known.reference, known.kind);
        // A state that is itself an output need not list itself.
        let is_itself = is_known(self.variable) && known.causality != "input";
        let knowns = self.knowns.as_ref();
        !is_itself && knowns.is_some_and(|knowns| !knowns.iter().any(|it| is_known(it)))
    }
}

/// An unknown that has followed a known there and back, twice.
pub struct Effect<'u, 'a> {
    pub unknown: &'u Unknown<'a>,
    pub known: &'a ScalarVariable,
    pub is_certain: bool,
    pub evidence: String,
}

#[derive(Default)]
pub struct Probe<'u, 'a> {
    /// The first for each pair of an unknown and a known, or the first that is certain.
    pub effects: Vec<Effect<'u, 'a>>,
    /// The moves that ended in an error, by the known's name and the move's place.
    pub refused: BTreeSet<(&'a str, usize)>,
}

impl<'u, 'a> Probe<'u, 'a> {
    /// Takes `known` from `origin` to each of `moves` with `set`, and leaves it at `origin`.
    ///
    /// After an error the instance is of no more use, and the move is not tried again.
    pub fn move_known(
        &mut self,
        instance: &mut Traced,
        unknowns: &[&'u Unknown<'a>],
        (known, origin): (&'a ScalarVariable, &Value),
        moves: &[Value],
        mut set: impl FnMut(&mut Traced, &Value) -> Result,
    ) -> Result {
        let mut read_at = |value: &Value| -> Result<Vec<Value>> {
            set(instance, value)?;
            unknowns
                .iter()
                .map(|it| session::get(instance, it.variable))
                .collect()
        };
        // It is set even for this, since an FMU may bring its results up to date only then.
        let mut before = read_at(origin)?;
        for (place, value) in moves.iter().enumerate() {
            if !self.refused.insert((&known.name, place)) {
                continue;
            }
            let (moved, back) = (read_at(value)?, read_at(origin)?);
            let is_still = before.iter().zip(&moved).all(|(a, b)| a.is_near(b, 0.0));
            if !is_still {
                let (again, _) = (read_at(value)?, read_at(origin)?);
                for (at, &unknown) in unknowns.iter().enumerate() {
                    let readings = [&before[at], &moved[at], &back[at], &again[at]];
                    let Some(is_certain) = follows(readings, unknown.variable.nominal) else {
                        continue;
                    };
                    let evidence = || {
                        let [from, to, ..] = readings;
                        format!(
                            "it goes from {from} to {to} when that goes from {origin} to {value}"
                        )
                    };
                    self.keep(unknown, known, is_certain, evidence);
                }
            }
            self.refused.remove(&(&known.name, place));
            before = back;
        }
        Ok(())
    }

    /// The same for a known that is set as a plain number.
    pub fn move_number(
        &mut self,
        instance: &mut Traced,
        unknowns: &[&'u Unknown<'a>],
        (known, origin): (&'a ScalarVariable, f64),
        moves: Vec<f64>,
        mut set: impl FnMut(&mut Traced, f64) -> Result,
    ) -> Result {
        let moves: Vec<_> = moves.into_iter().map(Value::Number).collect();
        let set =
            |instance: &mut Traced, value: &Value| set(instance, value.number().unwrap_or(origin));
        self.move_known(
            instance,
            unknowns,
            (known, &Value::Number(origin)),
            &moves,
            set,
        )
    }

    pub fn keep(
        &mut self,
        unknown: &'u Unknown<'a>,
        known: &'a ScalarVariable,
        is_certain: bool,
        evidence: impl FnOnce() -> String,
    ) {
        let is_same = |it: &Effect| {
            std::ptr::eq(it.unknown.variable, unknown.variable) && std::ptr::eq(it.known, known)
        };
        match self.effects.iter().position(is_same) {
            Some(at) if is_certain && !self.effects[at].is_certain => drop(self.effects.remove(at)),
            Some(_) => return,
            None => {}
        }
        self.effects.push(Effect {
            unknown,
            known,
            is_certain,
            evidence: evidence(),
        });
    }
}

/// Whether it is certain that the unknown has followed, or `None` if it has not.
fn follows([before, moved, back, again]: [&Value; 4], nominal: f64) -> Option<bool> {
    let [a, b] = [before, moved].map(|it| it.number().filter(|it| it.is_finite()));
    let (change, size) = a
        .zip(b)
        .map_or((0.0, 0.0), |(a, b)| ((a - b).abs(), a.abs().max(b.abs())));
    let exceeds = |noise: f64| !before.is_near(moved, noise * size.max(0.01 * nominal));
    let repeats = before.is_near(back, change / 10.0) && moved.is_near(again, change / 10.0);
    (repeats && exceeds(ROUNDING_NOISE)).then(|| exceeds(ITERATION_NOISE))
}
