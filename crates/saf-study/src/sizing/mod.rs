//! Sizing a filter: for a site's loads as they will be, and from the switches' rating alone.

mod advice;
mod anderson;
mod compensation;
mod design;
pub mod fit;
mod formulas;
mod linear_part;
mod output_filter;
mod pwm;
mod rectifier;
mod remedies;
mod requirements;
mod series;
mod site;
mod solver;
mod specification;
mod steady_state;
mod stepped;
pub mod target;
pub mod worst_case;

pub use advice::{Advice, HIGHEST_LOW_VOLTAGE, HIGHEST_RIPPLE_PERCENT, advice};
pub use compensation::Compensation;
pub use design::{Capacitor, HIGHEST_PRACTICAL_LINK, Sizing, Violation};
pub use formulas::{chapter_capacitance, inductance_for_ripple};
pub use output_filter::LCL_SHAPES;
pub use remedies::{Remedy, remedies};
pub use series::Series;
pub use site::Site;
pub use solver::Solver;
pub use specification::{SafetyMargins, Specification, notable_orders, with_margin};
pub use steady_state::{SteadyState, worst_thd};
