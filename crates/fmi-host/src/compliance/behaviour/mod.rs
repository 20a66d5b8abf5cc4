//! The checks that run the FMU's code, each in a process of its own.
//!
//! `run` and `inputs` record a fresh instance as the baseline, which later checks must reproduce.
//! Both interfaces go through the same checks, since a session hides how a step is taken.

mod agreement;
mod baseline;
mod bench;
mod continuous_states;
mod dependencies;
mod derivatives;
mod determinism;
mod directional;
mod dispatch;
mod experiment;
mod exports;
mod fault;
mod input_range;
mod integrator;
mod leaks;
mod lifecycle;
mod modes;
mod moves;
mod playback;
mod probe;
mod regression;
mod response;
mod runs;
mod saved_states;
mod session;
mod solver;
mod step_size;
mod trace;

pub use bench::Bench;
pub use dispatch::{run, why_not};
pub use session::is_single;
