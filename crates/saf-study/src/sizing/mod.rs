//! Sizing a filter: for a site's loads as they will be, and from the switches' rating alone.

mod advice;
mod anderson;
mod bridges;
mod case;
mod compensation;
mod design;
pub mod fit;
mod formulas;
mod harm;
mod least_shares;
mod linear_part;
mod operation;
mod output_filter;
mod pwm;
mod rectifier;
mod remedies;
mod requirements;
mod retrofit;
mod series;
mod site;
mod solver;
mod specification;
mod steady_state;
pub mod target;
pub mod worst_case;

pub use advice::{Advice, HIGHEST_RIPPLE_PERCENT, advice};
pub use case::{Allowances, Case, Role, tightest};
pub use compensation::{Compensation, Reactive};
pub use design::{Capacitor, HIGHEST_PRACTICAL_LINK, Sizing, Violation};
pub use formulas::{chapter_capacitance, inductance_for_ripple};
pub use harm::{Harm, harm};
pub use operation::{Operation, unfiltered};
pub use output_filter::LCL_SHAPES;
pub use remedies::{Remedy, remedies};
pub use requirements::Requirements;
pub use retrofit::{Edit, Retrofit, USUAL_DETUNINGS, USUAL_REACTORS, Work};
pub use series::Series;
pub use site::Site;
pub use solver::Solver;
pub use specification::{
    ASSUMED_CREST_FACTOR, SafetyMargins, Specification, notable_orders, with_margin,
};
pub use steady_state::{Levels, Point, SteadyState, meaningful_thd, worst_thd};
