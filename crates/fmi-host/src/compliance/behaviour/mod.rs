//! The checks that run the FMU's code, each in a process of its own.
//!
//! `run` and `inputs` record a fresh instance as the baseline, which later checks must reproduce.
//! Both interfaces go through the same checks, since a session hides how a step is taken.

mod baseline;
mod bench;
mod capabilities;
mod continuous_states;
mod derivatives;
mod dispatch;
mod experiment;
mod exports;
mod fault;
mod integrator;
mod lifecycle;
mod modes;
mod runs;
mod session;
mod solver;
mod value;

pub use bench::{Bench, write_whole};
pub use dispatch::{run, why_not};
