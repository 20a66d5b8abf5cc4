//! A model without its type, so that all models fit in one list.

use super::guid::guid;
#[cfg(feature = "abi")]
use super::instance::Factory;
use super::stored::Entries;
use super::{Info, Variable};
// The program builds no model, and so need not compile one.
#[cfg(not(feature = "abi"))]
use super::Declared as Model;
#[cfg(feature = "abi")]
use super::Model;

pub struct Blueprint {
    pub info: &'static Info,
    pub guid: &'static str,
    pub(super) initial_feedthrough: &'static [(&'static [Variable], &'static [Variable])],
    #[cfg(feature = "abi")]
    pub(super) factory: &'static Factory,
    /// From the model's fields in stored-state format 1 to its names in format 2.
    #[cfg(feature = "abi")]
    pub(super) migrate_format_1: fn(&Entries) -> Entries,
}

impl Blueprint {
    #[cfg_attr(not(feature = "abi"), expect(unused_variables))]
    pub const fn of<M: Model>(migrate_format_1: fn(&Entries) -> Entries) -> Self {
        let Ok(guid) = str::from_utf8(const { &guid(M::INFO) }) else {
            panic!("a GUID is ASCII");
        };
        Self {
            info: M::INFO,
            guid,
            initial_feedthrough: M::INITIAL_FEEDTHROUGH,
            #[cfg(feature = "abi")]
            factory: const { &Factory::of::<M>() },
            #[cfg(feature = "abi")]
            migrate_format_1,
        }
    }
}
