//! Checks that a team has chosen to let fail, from the command line or from a file with reasons.

use std::path::Path;

use fmi_host::compliance::Check;
use saf_records::text;
use serde::{Deserialize, Serialize};
use toml::Spanned;
use wildmatch::WildMatch;

/// The version of the file's format.
const VERSION: i64 = 1;
const MOST_BYTES: usize = 1 << 20;

#[derive(Serialize)]
pub struct Waiver {
    /// The end of a path, in which `*` and `?` are wildcards.
    pub fmu: String,
    pub check: String,
    pub reason: String,
    pub status: Need,
    /// Where it was given.
    pub source: String,
}

/// What a run has shown of a waiver. Over several FMUs the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Need {
    /// It names no FMU of this run.
    Unmatched,
    Unneeded,
    /// Its check could not be made.
    Untested,
    Needed,
}

impl Waiver {
    pub fn allowing(check: &str) -> Self {
        Self {
            fmu: "*".into(),
            check: check.into(),
            reason: "--allow was given".into(),
            status: Need::Unmatched,
            source: "--allow".into(),
        }
    }

    /// The same file fits however the path to it is spelt.
    pub fn names(&self, fmu: &Path) -> bool {
        let path = std::path::absolute(fmu).unwrap_or_else(|_| fmu.to_owned());
        let path = path.to_string_lossy().replace('\\', "/");
        let pattern = self.fmu.replace('\\', "/");
        let parts = Vec::from_iter(pattern.rsplit('/').filter(|&it| it != "."));
        let mut names = path.rsplit('/');
        parts.iter().all(|part| {
            names
                .next()
                .is_some_and(|name| WildMatch::new(part).matches(name))
        })
    }
}

pub fn check_name(name: &str) -> Result<String, String> {
    let name = name.trim();
    let names = Check::all().map(Check::name);
    match names.min_by_key(|known| strsim::levenshtein(known, &name.to_lowercase())) {
        Some(nearest) if nearest != name => Err(format!(
            "{} is no check; the nearest is \"{nearest}\", and every report lists them all",
            text::quote(name)
        )),
        _ => Ok(name.to_owned()),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    waiver: Vec<Spanned<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    fmu: String,
    check: String,
    reason: String,
}

pub fn read(path: &Path) -> Result<Vec<Waiver>, String> {
    let file = path.display();
    let text = text::read_to_string(path, MOST_BYTES).map_err(|it| format!("{file}: {it}"))?;
    let place = |offset: usize| {
        let breaks = text.bytes().take(offset).filter(|&it| it == b'\n');
        format!("{file}, line {}", breaks.count() + 1)
    };
    let refusal = |error: toml::de::Error| {
        let place = place(error.span().map_or(0, |span| span.start));
        let cause = error.message().replace(char::is_control, " ");
        format!(
            "{place}: {cause}; each [[waiver]] takes fmu, check and reason, as text in straight quotes"
        )
    };
    // The version comes first, since a later format may have keys that this one would refuse.
    let table: toml::Table = toml::from_str(&text).map_err(refusal)?;
    match table.get("version").and_then(toml::Value::as_integer) {
        Some(VERSION) => {}
        Some(later) if later > VERSION => {
            return Err(format!(
                "{file}: it has version {later}, and this saf reads {VERSION}; install a newer saf"
            ));
        }
        _ => {
            return Err(format!(
                "{file}: start it with the line: version = {VERSION}"
            ));
        }
    }

    let entries = toml::from_str::<File>(&text).map_err(refusal)?.waiver;
    let waivers = entries.into_iter().map(|entry| {
        let source = place(entry.span().start);
        let Entry { fmu, check, reason } = entry.into_inner();
        let check = check_name(&check).map_err(|cause| format!("{source}: {cause}"))?;
        let (fmu, reason) = (fmu.trim().to_owned(), reason.trim().to_owned());
        if reason.is_empty() {
            return Err(format!("{source}: the reason is empty; say why {check} may fail"));
        } else if !fmu.to_lowercase().ends_with(".fmu") && !fmu.ends_with('*') {
            return Err(format!("{source}: {} names no FMU; give a file's name, such as \"Pump.fmu\", or \"*\" for all", text::quote(&fmu)));
        }
        Ok(Waiver { fmu, check, reason, status: Need::Unmatched, source })
    });
    waivers.collect()
}
