//! Why a scenario is refused, and where its keys came from.

use std::collections::BTreeMap;
use std::fmt::Display;

pub type Result<T> = std::result::Result<T, ScenarioError>;

/// A `place` is such as "site.toml, line 7".
#[derive(Clone, Debug, thiserror::Error)]
pub enum ScenarioError {
    #[error("{place}: {cause}")]
    Invalid { place: String, cause: String },
    #[error(
        "{place}: unknown key `{}` {section}; the nearest valid key is `{nearest}`",
        key.escape_debug()
    )]
    UnknownKey {
        place: String,
        key: String,
        /// Such as "in [load]".
        section: String,
        nearest: String,
    },
    #[error("{place}: the scenario has no `{path}`; lists count from 1, as in event.1.time")]
    NoSuchPath { place: String, path: String },
    #[error(
        "there is no file or built-in scenario {name:?}; the nearest built-in one is `{nearest}`"
    )]
    NotFound { name: String, nearest: String },
    #[error("{name}.fmu: {cause}")]
    Fmu { name: String, cause: String },
    #[error("none of the FMUs has the output `{0}`")]
    MissingOutput(String),
}

/// Where each key of a document came from.
#[derive(Clone)]
pub struct Places {
    /// The file, as messages name it.
    pub origin: String,
    /// Such as "line 7", by dotted path. Entries of a list count from 1.
    pub by_path: BTreeMap<String, String>,
}

impl Places {
    /// The place of the key at `path`, or else of the section around it.
    pub fn of(&self, mut path: &str) -> String {
        loop {
            match (self.by_path.get(path), path.rsplit_once('.')) {
                (Some(place), _) => return format!("{}, {place}", self.origin),
                (None, Some((parent, _))) => path = parent,
                (None, None) => return self.origin.clone(),
            }
        }
    }

    pub fn fault(&self, path: &str, cause: impl Display) -> ScenarioError {
        ScenarioError::Invalid {
            place: self.of(path),
            cause: cause.to_string(),
        }
    }
}
