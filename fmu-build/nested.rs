//! Builds the host's library with a second cargo, from within the program's build.

use std::env::{self, var};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Settings of the outer build that would make the library differ, or run on fewer machines.
const NOT_INHERITED: [&str; 7] = [
    "CARGO_FEATURE_",
    "CARGO_CFG_",
    "CARGO_INCREMENTAL",
    "CARGO_BUILD_BUILD_DIR",
    "CLIPPY_",
    "RUSTC_WORKSPACE_WRAPPER",
    "RUSTFLAGS",
];

/// Returns the path of the built library, and cargo's messages.
pub fn build_library(out: &Path) -> Result<(PathBuf, String)> {
    let target = var("TARGET")?;
    let profile = match var("PROFILE")?.as_str() {
        "release" => "fmu",
        _ => "fmu-dev",
    };
    // One folder for check, clippy, test and build, which each have their own OUT_DIR.
    let builds = out.ancestors().find(|folder| folder.ends_with("build"));
    let folder = builds.and_then(Path::parent).unwrap_or(out);
    let folder = folder.join("fmu-library");

    let mut cargo = Command::new(env::var_os("CARGO").ok_or("CARGO is not set")?);
    cargo.args(["rustc", "--package", "saf-fmu"]);
    cargo.args(["--lib", "--crate-type", "cdylib"]);
    cargo.args(["--no-default-features", "--features", "abi"]);
    cargo.args(["--profile", profile, "--target", &target]);
    cargo.args(["--message-format", "json-render-diagnostics"]);
    cargo.arg("--target-dir").arg(&folder);
    for (name, _) in env::vars_os() {
        let is_withheld = |prefix| name.to_string_lossy().starts_with(prefix);
        if NOT_INHERITED.into_iter().any(is_withheld) {
            cargo.env_remove(name);
        }
    }
    // The outer build holds the lock on a configured build folder.
    cargo.env("CARGO_BUILD_BUILD_DIR", &folder);
    cargo.env("CARGO_ENCODED_RUSTFLAGS", rust_flags(&target).join("\x1f"));
    let messages = String::from_utf8(run_offline_if_possible(cargo)?.stdout)?;
    for source in sources(&messages) {
        println!("cargo::rerun-if-changed={}", source.display());
    }

    let file = match var("CARGO_CFG_TARGET_OS")?.as_str() {
        "windows" => "saf_fmu.dll",
        "macos" => "libsaf_fmu.dylib",
        _ => "libsaf_fmu.so",
    };
    Ok((folder.join(target).join(profile).join(file), messages))
}

/// All that the library is compiled from, and that can be edited. The program's own modules are not
/// among it, so that an edit of those starts no second cargo.
fn sources(messages: &str) -> Vec<PathBuf> {
    let local_crate = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        let folder = Path::new(message["manifest_path"].as_str()?).parent()?;
        let is_local = message["package_id"].as_str()?.starts_with("path+");
        (is_local && !folder.join("fmu-build").exists()).then(|| folder.to_owned())
    };
    let own = [
        "Cargo.lock",
        "Cargo.toml",
        "src/lib.rs",
        "src/tls_indices.rs",
    ]
    .map(PathBuf::from);
    let crates = messages.lines().filter_map(local_crate);
    crates.chain(own).collect()
}

fn rust_flags(target: &str) -> Vec<String> {
    let mut flags = Vec::new();
    // Panic messages hold the paths of dependencies; the package's own paths are relative.
    let default_home = || Some(env::home_dir()?.join(".cargo"));
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    if let Some(home) = home.or_else(default_home) {
        flags.push(format!("--remap-path-prefix={}=/cargo", home.display()));
    }
    if target.ends_with("msvc") {
        // The importer's machine may lack the Visual C++ runtime.
        flags.push("-Ctarget-feature=+crt-static".to_owned());
    } else if target.contains("musl") {
        flags.push("-Ctarget-feature=-crt-static".to_owned());
    }
    flags
}

/// The outer build has nearly always fetched every crate, and may itself be `--offline`.
fn run_offline_if_possible(mut cargo: Command) -> Result<Output> {
    let mut output = cargo.env("CARGO_NET_OFFLINE", "true").output()?;
    let needs_network = String::from_utf8_lossy(&output.stderr).contains("offline");
    if !output.status.success() && needs_network && var("CARGO_NET_OFFLINE").is_err() {
        output = cargo.env_remove("CARGO_NET_OFFLINE").output()?;
    }
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err("the FMUs' library did not build".into());
    }
    Ok(output)
}
