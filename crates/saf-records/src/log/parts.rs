//! The files and sheets that make one log: each may have some quantities, a phase or a stretch of time.

use std::collections::{BTreeMap, BTreeSet};

use super::header::Header;
use super::pieces::pieces;
use super::series::Series;
use crate::channels::Channel;
use crate::fault::{Fault, OptionFault};
use crate::notes::Notes;
use crate::options::Options;
use crate::part::{Origin, Part};
use crate::table::Table;
use crate::vocabulary::{self, PHASE_LABELS, is_among, mentions};

/// What notes call each, and the label that its columns get.
const CONDUCTORS: [(&str, &str); 4] = [
    ("Phase a", "L1"),
    ("Phase b", "L2"),
    ("Phase c", "L3"),
    ("Neutral", "N"),
];

/// The first is the one that was named.
pub struct Parts {
    pub origins: Vec<Origin>,
    pub headers: Vec<Header>,
    /// Whether the user picked the first from among the sheets, or it is no sheet.
    is_first_picked: bool,
}

impl Parts {
    /// With the table of each. Of the `others`, those are left out that cannot belong to the log.
    pub fn of(
        first: Part,
        others: impl Iterator<Item = Part>,
        options: &Options,
    ) -> Result<(Self, Vec<Table>), Fault> {
        let mut own = Self {
            headers: vec![Header::of(&first.table, options)?],
            is_first_picked: options.sheet.is_some() || first.origin.sheet.is_none(),
            origins: vec![first.origin],
        };
        let mut tables = vec![first.table];
        for Part { table, origin } in others {
            let header =
                Header::of(&table, options).or_else(|_| Header::of(&table, &Options::default()))?;
            let (first, is_sheet) = (&own.headers[0], origin.file == 0);
            // Rows without times can be matched only by their lines.
            let has_rows = header.calendar.has_times() == first.calendar.has_times()
                && (first.calendar.has_times() || are_alike(first, &header) || !is_sheet);
            let is_passed_over = is_sheet && own.is_first_picked && are_alike(first, &header);
            if has_rows && header.may_join(&table) && !is_passed_over {
                own.origins.push(origin);
                own.headers.push(header);
                tables.push(table);
            }
        }
        Ok((own, tables))
    }

    pub fn series(&self, tables: &[Table], notes: &mut Notes) -> Vec<Series> {
        let mut columns = Vec::from_iter(self.headers.iter().map(|it| it.columns.clone()));
        for (place, conductor) in self.conductors(tables) {
            let (name, label) = CONDUCTORS[conductor];
            notes.choose(format!(
                "{name}: {}, whose columns name no phase",
                self.origins[place].place()
            ));
            columns[place]
                .iter_mut()
                .for_each(|it| it.name = format!("{label} {}", it.name));
        }
        let is_percent = |it: &Origin| {
            it.sheet_name().contains('%') || mentions(it.sheet_name(), vocabulary::PERCENT)
        };
        Series::all_of(&Vec::from_iter(
            columns
                .iter()
                .zip(&self.origins)
                .map(|(it, origin)| (&it[..], is_percent(origin))),
        ))
    }

    /// For each part that holds one conductor and does not say which in its columns, that one's place in [`CONDUCTORS`].
    fn conductors(&self, tables: &[Table]) -> BTreeMap<usize, usize> {
        let unlabelled =
            (0..tables.len()).filter(|it| self.headers[*it].series.iter().all(|it| it.phases == 0));
        let unlabelled = Vec::from_iter(unlabelled);
        let mut found = BTreeMap::from_iter(
            unlabelled
                .iter()
                .filter_map(|&it| Some((it, named_conductor(&self.origins[it])?))),
        );
        // Columns that differ have labels of their own, which count only once they are compared.
        let named = found.clone();
        found.retain(|place, own| {
            named.iter().any(|other| {
                other.1 != own && are_alike(&self.headers[*place], &self.headers[*other.0])
            })
        });
        let rest = Vec::from_iter(unlabelled.into_iter().filter(|it| !found.contains_key(it)));
        for group in self.at_the_same_times(&rest, tables) {
            let origins = Vec::from_iter(group.iter().map(|it| &self.origins[*it]));
            if origins.windows(2).all(|it| it[0].file != it[1].file) {
                found.extend(
                    group
                        .into_iter()
                        .zip(phases_by_name(&origins).unwrap_or(vec![0, 1, 2])),
                );
            }
        }
        found
    }

    /// The places of each two or three parts that have the same columns at the same times, of those `among`.
    fn at_the_same_times(&self, among: &[usize], tables: &[Table]) -> Vec<Vec<usize>> {
        let mut groups: Vec<(Vec<usize>, Vec<f64>)> = Vec::new();
        for &place in among {
            let header = &self.headers[place];
            let times = header.first_times(&tables[place]);
            let is_within = |time: &f64, others: &[f64]| {
                others.iter().any(|it| it < time) && others.iter().any(|it| it > time)
            };
            let overlap =
                |others: &[f64]| others == times || times.iter().any(|it| is_within(it, others));
            match groups
                .iter_mut()
                .find(|it| are_alike(&self.headers[it.0[0]], header) && overlap(&it.1))
            {
                Some(group) => group.0.push(place),
                None => groups.push((vec![place], times)),
            }
        }
        groups
            .into_iter()
            .map(|it| it.0)
            .filter(|it| matches!(it.len(), 2 | 3))
            .collect()
    }

    pub fn columns(&self) -> Vec<&[Channel]> {
        self.headers.iter().map(|it| &it.columns[..]).collect()
    }

    pub fn is_picked(&self, place: usize) -> bool {
        if self.is_first_picked {
            place == 0
        } else {
            self.origins[place].file == 0
        }
    }

    /// Whether these are all sheets of the named workbook, of which the user picked none.
    pub fn are_open_sheets<'p>(&self, mut places: impl Iterator<Item = &'p usize>) -> bool {
        !self.is_first_picked && places.all(|it| self.origins[*it].file == 0)
    }

    /// The fault that lets the user pick one of these, if they are several such sheets.
    pub fn several_sheets(&self, places: &BTreeSet<usize>) -> Option<OptionFault> {
        let sheets = BTreeSet::from_iter(
            places
                .iter()
                .filter_map(|it| self.origins[*it].sheet.clone()),
        );
        (sheets.len() > 1 && self.are_open_sheets(places.iter()))
            .then(|| OptionFault::SeveralSheets(Vec::from_iter(sheets)))
    }
}

/// Whether two tables hold the same quantities.
fn are_alike(one: &Header, other: &Header) -> bool {
    let names = |it: &Header| {
        Vec::from_iter(
            it.series
                .iter()
                .map(|it| (it.label.clone(), it.first().name.clone())),
        )
    };
    !one.series.is_empty() && names(one) == names(other)
}

/// By a name such as "L2", "Phase B" or "N". "Sheet 2" and "Feeder 2" are none.
fn named_conductor(origin: &Origin) -> Option<usize> {
    let of = |name: &str| {
        let pieces = [vec![String::new()], pieces(name)].concat();
        pieces.windows(2).find_map(|pair| {
            let is_marked =
                is_among(&pair[0], vocabulary::PHASE) && !["ch", "line"].contains(&&*pair[0]);
            let phase = PHASE_LABELS
                .iter()
                .find_map(|it| it.iter().position(|it| is_marked && *it == pair[1]));
            phase.or(is_among(&pair[1], vocabulary::NEUTRAL).then_some(3))
        })
    };
    of(origin.sheet_name()).or_else(|| of(origin.file_stem()))
}

/// From the piece in which the files' names differ.
fn phases_by_name(origins: &[&Origin]) -> Option<Vec<usize>> {
    let names = Vec::from_iter(origins.iter().map(|it| pieces(it.file_stem())));
    let phases_at = |at: usize, labels: &[&str; 3]| {
        let phase = |name: &Vec<String>| {
            labels
                .iter()
                .position(|it| name.get(at).is_some_and(|piece| piece == it))
        };
        let phases: Vec<_> = names.iter().map(phase).collect::<Option<_>>()?;
        (BTreeSet::from_iter(&phases).len() == phases.len()).then_some(phases)
    };
    (0..names[0].len()).find_map(|at| PHASE_LABELS.iter().find_map(|labels| phases_at(at, labels)))
}
