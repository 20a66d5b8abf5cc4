//! An instance's whole state, and its stored form. `docs/fmus.md` lays out the format.

use serde::{Deserialize, Serialize};

use super::{AnyModel, Instance, Outcome, Progress, class};
use crate::fmi::{Blueprint, Causality, Interface, Kind, Log, Values};

const MAGIC: [u8; 8] = *b"SAFSTATE";
const FORMAT_VERSION: u32 = 1;

/// The magic, then the version, the body's length and its CRC-32, each a little-endian `u32`.
const HEADER_LENGTH: usize = MAGIC.len() + 12;

#[derive(Clone)]
pub struct Snapshot {
    pub(super) blueprint: &'static Blueprint,
    pub(super) progress: Progress,
    pub(super) model: Option<Box<dyn AnyModel>>,
    pub(super) values: Values,
}

/// The body's first CBOR value. The model's own fields follow, once it is initialised.
///
/// The model goes by its name and values by their references, not by GUID and position. So a
/// release with more variables reads this too, and gives those their start values.
#[derive(Serialize, Deserialize)]
struct Stored {
    model: String,
    progress: Progress,
    numbers: Vec<(u32, f64)>,
    slopes: Vec<(u32, f64)>,
    texts: Vec<(u32, String)>,
}

impl<L: Log> Instance<L> {
    pub fn snapshot(&self) -> Snapshot {
        self.now.clone()
    }

    pub fn restore(&mut self, snapshot: &Snapshot) -> Outcome {
        self.check_origin(snapshot.blueprint.info.name, &snapshot.progress)?;
        self.now = snapshot.clone();
        self.fresh = class::GIVEN;
        Ok(())
    }

    pub fn deserialize(&self, bytes: &[u8]) -> Outcome<Snapshot> {
        let body = checked_body(bytes)?;
        let mut reader = minicbor_serde::Deserializer::new(body);
        let stored = Stored::deserialize(&mut reader).map_err(damaged)?;
        let rest = &body[reader.decoder().position()..];
        self.check_origin(&stored.model, &stored.progress)?;
        let blueprint = self.now.blueprint;
        let model = (!rest.is_empty()).then(|| (blueprint.factory.decode)(rest));
        Ok(Snapshot {
            blueprint,
            progress: stored.progress,
            model: model.transpose().map_err(damaged)?,
            values: self.values_from(&stored).map_err(damaged)?,
        })
    }

    fn check_origin(&self, model: &str, progress: &Progress) -> Outcome {
        let own = self.now.blueprint.info.name;
        if model != own {
            Err(format!("the state is one of {model}, not of {own}"))
        } else if progress.interface != self.now.progress.interface {
            Err("co-simulation and Model Exchange cannot use each other's states".into())
        } else {
            Ok(())
        }
    }

    fn values_from(&self, stored: &Stored) -> Outcome<Values> {
        let mut values = Values::at_start(self.now.blueprint.info);
        for &(reference, value) in &stored.numbers {
            let variable = self.find(reference, "Integer");
            let variable = variable.or_else(|_| self.find(reference, "Real"))?;
            if variable.is_given() {
                variable.check(value)?;
            }
            values.set(variable, value);
        }
        for &(reference, slope) in &stored.slopes {
            values.set_slope(self.find(reference, "Real")?.reference, slope);
        }
        for (reference, text) in &stored.texts {
            values.set_text(self.find(*reference, "String")?, text);
        }
        Ok(values)
    }
}

impl Snapshot {
    pub fn serialize(&self) -> Outcome<Vec<u8>> {
        let mut body = minicbor_serde::to_vec(self.stored()).map_err(|e| e.to_string())?;
        if let Some(model) = &self.model {
            body.extend(model.encode()?);
        }
        let length = u32::try_from(body.len()).map_err(|e| e.to_string())?;
        let fields = [FORMAT_VERSION, length, crc32fast::hash(&body)].map(u32::to_le_bytes);
        Ok([&MAGIC, fields.as_flattened(), &body].concat())
    }

    fn stored(&self) -> Stored {
        let (info, values) = (self.blueprint.info, &self.values);
        let mut stored = Stored {
            model: info.name.to_owned(),
            progress: self.progress,
            numbers: Vec::new(),
            slopes: Vec::new(),
            texts: Vec::new(),
        };
        // Other values follow from these, and storing them would record what had been read.
        let states_are_values = self.progress.interface == Interface::ModelExchange;
        let is_state = |reference| info.states().any(|(state, _)| state == reference);
        for variable in info.variables() {
            let reference = variable.reference;
            if let Kind::String(_) = variable.kind {
                stored.texts.push((reference, values.text(variable).into()));
            } else if variable.is_given() || (states_are_values && is_state(reference)) {
                stored.numbers.push((reference, values.get(variable)));
            }
            if let (Causality::Input, Some(slope)) = (variable.causality, values.slope(variable)) {
                stored.slopes.push((reference, slope));
            }
        }
        stored
    }
}

fn checked_body(bytes: &[u8]) -> Outcome<&[u8]> {
    let Some((header, body)) = bytes.split_first_chunk::<HEADER_LENGTH>() else {
        return Err(damaged("it is cut short"));
    };
    let (magic, fields) = header.split_at(MAGIC.len());
    let field = |index: usize| u32::from_le_bytes([0, 1, 2, 3].map(|at| fields[4 * index + at]));
    let [version, length, checksum] = [0, 1, 2].map(field);
    if magic != MAGIC {
        Err(damaged("it does not begin as a state of these FMUs does"))
    } else if version != FORMAT_VERSION {
        Err(format!(
            "the state has format {version}, and this FMU reads format {FORMAT_VERSION}; it is \
             damaged, or needs a newer release"
        ))
    } else if body.len() != length as usize {
        let expected = u64::from(length) + HEADER_LENGTH as u64;
        let actual = bytes.len();
        Err(damaged(format!("it has {actual} bytes, not {expected}")))
    } else if crc32fast::hash(body) != checksum {
        Err(damaged("its checksum is wrong"))
    } else {
        Ok(body)
    }
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the state is damaged: {cause}; pass exactly what fmi2SerializeFMUstate wrote")
}
