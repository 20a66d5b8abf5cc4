//! Puts the FMUs' shared libraries, with their notices, inside the `saf` program.
//!
//! The library is this same package with the `abi` feature alone. So this script runs twice: for
//! the program, where it starts the nested build, and within that build, where it only sets
//! linker options. A release sets `SAF_LIBRARIES`, and the program carries those instead.
//!
//! Cargo gives a build script no arguments. With some, it prints the notices of a cross build.

mod nested;
mod notices;

use std::env::{self, var};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use notices::Build;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each platform's folder under `binaries/`, with its library's path.
type Libraries = Vec<(String, String)>;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [rustc, target, folder, linker_notices @ ..] = &arguments[..] {
        return print_notices(rustc.as_ref(), target, folder.as_ref(), linker_notices);
    }
    println!("cargo::rerun-if-changed=fmu-build/build.rs");
    println!("cargo::rustc-check-cfg=cfg(wraps_tls_indices)");
    if var("CARGO_FEATURE_CLI").is_err() {
        set_linker_options(&var("TARGET")?);
        return Ok(());
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let host = host_platform()?;
    println!("cargo::rerun-if-env-changed=SAF_LIBRARIES");
    let libraries = match var("SAF_LIBRARIES") {
        Ok(list) => given_libraries(&list)?,
        Err(_) => vec![(host.clone(), own_library(&out)?)],
    };
    let table = library_table(&host, &libraries)?;
    Ok(fs::write(out.join("libraries.rs"), table)?)
}

fn set_linker_options(target: &str) {
    let add = |option| println!("cargo::rustc-link-arg={option}");
    if target.contains("darwin") {
        // The default name is the path that it was built at.
        add("-Wl,-install_name,@rpath/libsaf_fmu.dylib");
    } else if target.ends_with("windows-msvc") {
        add("/Brepro");
    } else if target.ends_with("windows-gnu") {
        add("-Wl,--no-insert-timestamp");
    }
    if target == "x86_64-pc-windows-gnu" && var("CARGO_FEATURE_ABI").is_ok() {
        // src/tls_indices.rs gives the reason.
        add("-Wl,--wrap=TlsAlloc,--wrap=TlsFree");
        println!("cargo::rustc-cfg=wraps_tls_indices");
    }
}

/// The folder under `binaries/` for the machine that the program will run on.
fn host_platform() -> Result<String> {
    let os = var("CARGO_CFG_TARGET_OS")?;
    let (system, short_name) = match os.as_str() {
        "macos" => ("darwin", "darwin"),
        "windows" => ("windows", "win"),
        other => (other, other),
    };
    Ok(match var("CARGO_CFG_TARGET_ARCH")?.as_str() {
        "x86" | "x86_64" => format!("{short_name}{}", var("CARGO_CFG_TARGET_POINTER_WIDTH")?),
        processor => format!("{processor}-{system}"),
    })
}

/// Reads lines of `PLATFORM=FILE`.
fn given_libraries(list: &str) -> Result<Libraries> {
    let library = |line: &str| {
        let pair = line.split_once('=');
        let (platform, file) = pair.ok_or("SAF_LIBRARIES needs lines of PLATFORM=FILE")?;
        Ok((platform.to_owned(), file.to_owned()))
    };
    list.lines().map(library).collect()
}

/// Builds the host's library, writes its notices beside it, and returns its path.
fn own_library(out: &Path) -> Result<String> {
    let (library, messages) = nested::build_library(out)?;
    let notices = notices::collect(&Build {
        rustc: var("RUSTC")?.as_ref(),
        target: &var("TARGET")?,
        folder: library.parent().ok_or("the library has no folder")?,
        messages: &messages,
    })?;
    for gap in notices.gaps() {
        println!("cargo::warning=the FMUs lack the licence text of {gap}");
    }
    let copy = out.join(library.file_name().ok_or("the library has no name")?);
    let copy = copy
        .to_str()
        .ok_or("the target folder's name is not UTF-8")?;
    fs::copy(library, copy)?;
    fs::write(format!("{copy}.notices.txt"), notices.to_string())?;
    Ok(copy.to_owned())
}

/// The Rust that `src/package/platform.rs` includes.
fn library_table(host: &str, libraries: &Libraries) -> Result<String> {
    let position = libraries.iter().position(|(platform, _)| platform == host);
    let position = position.ok_or(format!("SAF_LIBRARIES names no library for {host}"))?;
    let mut table = format!("const HOST: usize = {position};\nstatic CARRIED: &[Library] = &[\n");
    for (platform, file) in libraries {
        let (_, extension) = file.rsplit_once('.').ok_or("a library has no extension")?;
        writeln!(
            table,
            "Library::carried({platform:?}, {extension:?}, include_bytes!({file:?}), \
             include_str!(concat!({file:?}, \".notices.txt\"))),"
        )?;
    }
    Ok(table + "];\n")
}

/// Reads cargo's messages on standard input, and lists what it lacks on standard error. Each of
/// `linker_notices` is `NAME=FILE`.
fn print_notices(
    rustc: &Path,
    target: &str,
    folder: &Path,
    linker_notices: &[String],
) -> Result<()> {
    let mut notices = notices::collect(&Build {
        rustc,
        target,
        folder,
        messages: &io::read_to_string(io::stdin())?,
    })?;
    for pair in linker_notices {
        let (name, file) = pair.split_once('=').ok_or("give a notice as NAME=FILE")?;
        notices.add_file(name, file.as_ref());
    }
    print!("{notices}");
    notices.gaps().for_each(|gap| eprintln!("{gap}"));
    Ok(())
}
