//! The studies, called as a program other than `saf` would, on the FMUs that `saf build` wrote.

#[path = "../support/mod.rs"]
mod support;

mod calls;
mod diagnosis;
mod master;

use saf_study::scenario::Catalog;

fn catalog() -> Catalog {
    Catalog::in_folder(support::fmu_folder().to_owned())
}
