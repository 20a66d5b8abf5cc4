//! The `saf` program.

fn main() -> std::process::ExitCode {
    saf_fmu::run_command_line()
}
