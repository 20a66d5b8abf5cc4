//! The FMUs that scenarios use, each loaded once, when it is first needed.

use std::path::PathBuf;
use std::sync::OnceLock;

use fmi_host::importer::Fmu;
use saf_model::models::MODELS;

use super::error::{Result, ScenarioError};

type Loaded<T> = std::result::Result<T, String>;

/// Gives the .fmu archive of the model with this name.
type Builder = dyn Fn(&str) -> Loaded<Vec<u8>> + Send + Sync;

enum Source {
    Built(Box<Builder>),
    Folder(PathBuf),
}

pub struct Catalog {
    source: Source,
    fmus: Vec<(&'static str, OnceLock<Loaded<Fmu>>)>,
}

impl Catalog {
    /// The archives that `build` makes. Only the caller has the FMUs' library to put in them.
    pub fn built_by(build: impl Fn(&str) -> Loaded<Vec<u8>> + Send + Sync + 'static) -> Self {
        Self::new(Source::Built(Box::new(build)))
    }

    /// The .fmu files in a folder.
    pub fn in_folder(folder: PathBuf) -> Self {
        Self::new(Source::Folder(folder))
    }

    fn new(source: Source) -> Self {
        let names = MODELS.iter().map(|model| model.info.name);
        Self {
            source,
            fmus: names.map(|name| (name, OnceLock::new())).collect(),
        }
    }

    pub fn get(&self, name: &str) -> Result<&Fmu> {
        let refusal = |cause: &str| ScenarioError::Fmu {
            name: name.to_owned(),
            cause: cause.to_owned(),
        };
        let found = self.fmus.iter().find(|(known, _)| *known == name);
        let (_, slot) = found.ok_or_else(|| refusal("there is no such model"))?;
        let loaded = slot.get_or_init(|| self.source.load(name));
        loaded.as_ref().map_err(|cause| refusal(cause))
    }
}

impl Source {
    fn load(&self, name: &str) -> Loaded<Fmu> {
        match self {
            Self::Built(build) => load_built(&build(name)?),
            Self::Folder(folder) => {
                Fmu::open(&folder.join(format!("{name}.fmu"))).map_err(|error| error.to_string())
            }
        }
    }
}

fn load_built(archive: &[u8]) -> Loaded<Fmu> {
    let remedy = "set TMPDIR (TEMP on Windows) to a folder where programs may be written and run";
    Fmu::from_bytes(archive).map_err(|error| format!("{error}; {remedy}"))
}
