//! The table of causality, variability and `initial` (section 2.2.7).

use crate::importer::ScalarVariable;

/// The values that `initial` may take, the default first; `None` for an illegal combination.
pub fn allowed_initials(variable: &ScalarVariable) -> Option<&'static [&'static str]> {
    Some(match (&*variable.causality, &*variable.variability) {
        ("parameter", "fixed" | "tunable") | ("output" | "local", "constant") => &["exact"],
        ("calculatedParameter" | "local", "fixed" | "tunable") => &["calculated", "approx"],
        ("output" | "local", "discrete" | "continuous") => &["calculated", "exact", "approx"],
        ("input", "discrete" | "continuous") | ("independent", "continuous") => &[],
        _ => return None,
    })
}

/// The variable's `initial`, as written or by default.
pub fn initial(variable: &ScalarVariable) -> Option<&str> {
    let default = || allowed_initials(variable)?.first().copied();
    variable.initial.as_deref().or_else(default)
}
