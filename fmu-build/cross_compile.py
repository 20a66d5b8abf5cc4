"""Compiles the FMUs' library or the program for one platform, on a Linux or macOS host."""

import os
import shutil
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GLIBC = (2, 17)
MACOS = (11, 0)
MINGW = "x86_64-w64-mingw32-gcc"


class BuildError(Exception):
    """Its text names the cause and the remedy."""


@dataclass(frozen=True)
class Platform:
    name: str  # the folder under binaries/
    triple: str
    library: str  # the file that cargo writes
    program: str | None = None  # likewise, where a release has the program


PLATFORMS = (
    Platform("win64", "x86_64-pc-windows-gnu", "saf_fmu.dll", "saf.exe"),
    Platform("linux64", "x86_64-unknown-linux-gnu", "libsaf_fmu.so", "saf"),
    Platform("darwin64", "x86_64-apple-darwin", "libsaf_fmu.dylib"),
    Platform("aarch64-darwin", "aarch64-apple-darwin", "libsaf_fmu.dylib"),
)


@dataclass(frozen=True)
class Toolchain:
    folder: Path  # holds rustc and cargo
    builds_std: bool


@dataclass(frozen=True)
class Binary:
    platform: Platform
    path: Path
    rustc: Path
    messages: str  # cargo's, one JSON object a line


def compile_library(platform: Platform, target_folder: Path) -> Binary:
    what = ["--lib", "--crate-type=cdylib", "--no-default-features", "--features=abi"]
    linker_options, settings = [], {}
    if "windows" in platform.triple:
        # By default the DLL's base address derives from the path that it is built at.
        linker_options += ["-Wl,--disable-auto-image-base"]
    if "darwin" in platform.triple:
        settings["MACOSX_DEPLOYMENT_TARGET"] = "{}.{}".format(*MACOS)
        # rustc strips Mach-O files with a tool that only some toolchains have.
        settings["CARGO_PROFILE_FMU_STRIP"] = "false"
        linker_options += ["-Wl,-S"]
    path = target_folder / platform.triple / "fmu" / platform.library
    return run_cargo(platform, path, what, linker_options, settings)


def compile_program(platform: Platform, target_folder: Path, libraries: list[Binary]) -> Binary:
    """The program carries `libraries`, whose notices must lie beside them."""
    linker_options = ["-s"]
    if "windows" in platform.triple:
        linker_options += ["-Wl,--no-insert-timestamp"]
        linker_options += ["-Wl,--wrap=ProcessPrng", "fmu-build/random_bytes.c", "-lbcrypt"]
    settings = {"SAF_LIBRARIES": "\n".join(f"{it.platform.name}={it.path}" for it in libraries)}
    # A standard library that cargo builds from source lacks the code to abort with.
    settings["CARGO_PROFILE_RELEASE_PANIC"] = "unwind"
    path = target_folder / platform.triple / "release" / str(platform.program)
    return run_cargo(platform, path, ["--bin=saf"], linker_options, settings)


def run_cargo(
    platform: Platform,
    path: Path,
    what: list[str],
    linker_options: list[str],
    settings: Mapping[str, str],
) -> Binary:
    """`path` is the file to build, in cargo's own layout: target folder/triple/profile/name."""
    toolchain = find_toolchain(platform.triple)
    cargo, rustc = toolchain.folder / "cargo", toolchain.folder / "rustc"
    cargo_home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    environment = {**os.environ, **settings, "CARGO": str(cargo), "RUSTC": str(rustc)}
    # This also replaces the host's own RUSTFLAGS, which could tie the binary to its processor.
    environment["CARGO_ENCODED_RUSTFLAGS"] = f"--remap-path-prefix={cargo_home}=cargo"
    triple = platform.triple

    if "windows" in triple:
        require(MINGW, "install mingw-w64 (Debian: gcc-mingw-w64-x86-64-win32)")
        command = [str(cargo), "rustc"]
    else:
        command = [require("cargo-zigbuild", "pip install -r fmu-build/requirements.txt"), "rustc"]
    if "linux" in triple:
        triple += ".{}.{}".format(*GLIBC)
    if toolchain.builds_std:
        environment["RUSTC_BOOTSTRAP"] = "1"
        command += ["-Zbuild-std=std,panic_unwind"]

    command += ["--locked", "--package=saf-fmu", *what, f"--profile={path.parent.name}"]
    command += ["--target", triple, "--target-dir", str(path.parents[2])]
    command += ["--message-format=json-render-diagnostics"]
    command += ["--", *(f"-Clink-arg={option}" for option in linker_options)]
    run = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)
    if run.returncode != 0:
        raise BuildError(f"{path.name} for {platform.name} did not compile; see above")
    return Binary(platform, path, rustc, run.stdout)


def find_toolchain(triple: str) -> Toolchain:
    """Prefers an installed target, then any toolchain that has the standard library's source."""
    default = Path(require("rustc", "install Rust with rustup"))
    if any(Path(ask(default, "target-libdir", "--target", triple)).glob("libstd-*.rlib")):
        return Toolchain(default.parent, builds_std=False)
    for rustc in (default, Path("/usr/bin/rustc")):
        if rustc.exists() and Path(ask(rustc, "sysroot"), "lib/rustlib/src/rust/library").is_dir():
            return Toolchain(rustc.parent, builds_std=True)
    raise BuildError(
        f"Rust has no standard library for {triple}: run `rustup target add {triple}`, "
        "or on Debian 12 install rustc-web, cargo-web and rust-web-src"
    )


def ask(rustc: Path, *question: str) -> str:
    return subprocess.check_output([rustc, "--print", *question], cwd=ROOT, text=True).strip()


def require(program: str, remedy: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise BuildError(f"{program} is not on the PATH: {remedy}")
    return path
