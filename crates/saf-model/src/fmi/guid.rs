//! The GUID: a fingerprint of all that a model description and its library must agree on.

use super::{Info, Kind, Variable};

const PATTERN: [u8; 38] = *b"{xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx}";

/// 128-bit FNV-1a, which can run at compile time.
#[derive(Clone, Copy)]
struct Hash(u128);

impl Hash {
    const EMPTY: Self = Self(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d);
    const PRIME: u128 = (1 << 88) + 0x13b;

    const fn with(mut self, mut bytes: &[u8]) -> Self {
        while let [first, rest @ ..] = bytes {
            self.0 = (self.0 ^ *first as u128).wrapping_mul(Self::PRIME);
            bytes = rest;
        }
        self
    }

    const fn with_variable(self, variable: &Variable) -> Self {
        let start = match variable.kind {
            Kind::String(text) => self.with(text.as_bytes()),
            Kind::Real | Kind::Integer => self.with(&variable.start.to_le_bytes()),
        };
        start
            .with(&variable.reference.to_le_bytes())
            .with(&[variable.causality as u8])
            .with(variable.kind.name().as_bytes())
            .with(variable.name.as_bytes())
    }
}

pub const fn guid(info: &Info) -> [u8; PATTERN.len()] {
    let mut hash = Hash::EMPTY
        .with(info.name.as_bytes())
        .with(&(info.all_event_indicators() as u64).to_le_bytes());
    let mut groups = info.groups;
    while let [group, later_groups @ ..] = groups {
        let mut variables = *group;
        while let [variable, rest @ ..] = variables {
            hash = hash.with_variable(variable);
            variables = rest;
        }
        groups = later_groups;
    }
    spelt(hash)
}

/// The GUID of the model with the GUID `generic`, in an FMU whose preset is the file `preset`.
pub fn preset_guid(generic: &str, preset: &str) -> String {
    let hash = Hash::EMPTY.with(preset.as_bytes()).with(generic.as_bytes());
    String::from_utf8_lossy(&spelt(hash)).into_owned()
}

const fn spelt(mut hash: Hash) -> [u8; PATTERN.len()] {
    let mut text = PATTERN;
    let mut index = 0;
    while index < text.len() {
        if text[index] == b'x' {
            text[index] = b"0123456789abcdef"[(hash.0 % 16) as usize];
            hash.0 /= 16;
        }
        index += 1;
    }
    text
}
