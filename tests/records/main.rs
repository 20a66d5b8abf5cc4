//! `saf analyze` and `saf size`, on records written from known loads.

#[path = "../support/mod.rs"]
mod support;

mod books;
mod comtrade;
mod folder;
mod formats;
mod layouts;
mod log_clocks;
mod log_columns;
mod log_parts;
mod log_verdicts;
mod logs;
mod messages;
mod oscilloscopes;
mod properties;
mod published;
mod released;
mod simulators;
mod sized_cases;
mod sized_designs;
mod sized_logs;
mod sized_remedies;
mod sized_sites;
mod sized_targets;
mod sizing;
mod sizing_study;
mod surveys;
mod synthetic;
mod tables;
mod waveforms;
mod wiring;
mod workbooks;
mod worst_case;
