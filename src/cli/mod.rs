//! The command line: one file per command.

mod analyze;
mod build;
mod check;
mod console;
mod outcome;
mod python;
mod record_flags;
mod running;
mod simulate;
mod size;
mod standard_name;
mod sweep;
mod tune;
mod units;
mod verdict_flags;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::{Outcome, Verdict};

/// A three-phase shunt active filter as FMI 2.0 FMUs.
///
/// Exit status: 0 passed, 1 a check failed, 2 bad input.
#[derive(Parser)]
#[command(name = "saf", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show the spectrum of a measured load, and judge a log
    Analyze(Box<analyze::Arguments>),
    /// Size a filter for a site or a measured load, or for the worst load of given switches
    Size(Box<size::Arguments>),
    /// Build the FMUs, co-simulate scenarios and check the results
    Simulate(simulate::Arguments),
    /// Run a scenario over grids and random draws of its values
    Sweep(sweep::Arguments),
    /// Write the FMUs, and scenarios as SSP packages
    Build(build::Arguments),
    /// Show a controller's gains, poles and margins
    Tune(tune::Arguments),
    /// Check any FMI 2.0 FMU against the standard
    Check(check::Arguments),
    #[command(hide = true)]
    Python,
}

/// Runs `saf` with the process's arguments, and returns its exit status.
pub fn run_command_line() -> ExitCode {
    let command = CommandLine::parse().command;
    if let Command::Analyze(_) | Command::Build(_) | Command::Tune(_) = command {
        running::catch_signals(false);
    }
    let outcome: Outcome = match command {
        Command::Analyze(arguments) => analyze::run(*arguments),
        Command::Simulate(arguments) => simulate::run(arguments),
        Command::Sweep(arguments) => sweep::run(arguments),
        Command::Size(arguments) => size::run(*arguments),
        Command::Build(arguments) => build::run(arguments),
        Command::Tune(arguments) => tune::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Python => python::run(),
    };
    match outcome {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Ok(Verdict::Interrupted) => ExitCode::from(130),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
