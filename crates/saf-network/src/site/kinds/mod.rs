//! The kinds of load. A new one is a file here, and a line in the list.

/// Declares each module, and lists its `KIND`.
macro_rules! kinds {
    ($($file:ident,)*) => {
        $(pub mod $file;)*
        pub const ALL: &[&super::element::Kind] = &[$(&$file::KIND),*];
    };
}

kinds! {
    drive,
    single_phase,
    thyristor,
    harmonic_load,
    linear,
    motor,
    bank,
    trap,
    generator,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|kind| kind.name)
}
