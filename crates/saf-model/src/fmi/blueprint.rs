//! A model without its type, so that all models fit in one list.

use super::guid::guid;
use super::instance::Factory;
use super::stored::Entries;
use super::{Info, Model, Variable};

pub struct Blueprint {
    pub info: &'static Info,
    pub guid: &'static str,
    /// Only the description needs it.
    pub initial_feedthrough: &'static [(&'static [Variable], &'static [Variable])],
    pub(super) factory: &'static Factory,
    /// From the model's fields in stored-state format 1 to its names in format 2.
    pub(super) migrate_format_1: fn(&Entries) -> Entries,
}

impl Blueprint {
    pub const fn of<M: Model>(migrate_format_1: fn(&Entries) -> Entries) -> Self {
        let Ok(guid) = str::from_utf8(const { &guid(M::INFO) }) else {
            panic!("a GUID is ASCII");
        };
        Self {
            info: M::INFO,
            guid,
            initial_feedthrough: M::INITIAL_FEEDTHROUGH,
            factory: const { &Factory::of::<M>() },
            migrate_format_1,
        }
    }
}
