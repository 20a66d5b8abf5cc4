"""Compiles the FMUs' library for one platform, on a Linux or macOS host."""

import os
import shutil
import subprocess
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


PLATFORMS = (
    Platform("win64", "x86_64-pc-windows-gnu", "saf_fmu.dll"),
    Platform("linux64", "x86_64-unknown-linux-gnu", "libsaf_fmu.so"),
    Platform("darwin64", "x86_64-apple-darwin", "libsaf_fmu.dylib"),
    Platform("aarch64-darwin", "aarch64-apple-darwin", "libsaf_fmu.dylib"),
)


@dataclass(frozen=True)
class Toolchain:
    folder: Path  # holds rustc and cargo
    builds_std: bool


def compile_library(platform: Platform, target_folder: Path) -> Path:
    """Builds the library and returns its path."""
    toolchain = find_toolchain(platform.triple)
    cargo = str(toolchain.folder / "cargo")
    cargo_home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    # This also replaces the host's own RUSTFLAGS, which could tie the binary to its processor.
    settings = {"CARGO_ENCODED_RUSTFLAGS": f"--remap-path-prefix={cargo_home}=cargo"}
    settings |= {"CARGO": cargo, "RUSTC": str(toolchain.folder / "rustc")}
    linker_options = []
    triple = platform.triple

    if "windows" in triple:
        require(MINGW, "install mingw-w64 (Debian: gcc-mingw-w64-x86-64-win32)")
        command = [cargo, "rustc"]
        # By default the DLL's base address derives from the path that it is built at.
        linker_options += ["--disable-auto-image-base"]
    else:
        command = [require("cargo-zigbuild", "pip install -r fmu-build/requirements.txt"), "rustc"]
    if "linux" in triple:
        triple += ".{}.{}".format(*GLIBC)
    if "darwin" in triple:
        settings["MACOSX_DEPLOYMENT_TARGET"] = "{}.{}".format(*MACOS)
        # rustc strips Mach-O files with a tool that only some toolchains have.
        settings["CARGO_PROFILE_FMU_STRIP"] = "false"
        linker_options += ["-S"]
    if toolchain.builds_std:
        settings["RUSTC_BOOTSTRAP"] = "1"
        command += ["-Zbuild-std=std,panic_unwind"]

    command += ["--locked", "--lib", "--crate-type=cdylib", "--profile=fmu"]
    command += ["--no-default-features", "--features=abi"]
    command += ["--target", triple, "--target-dir", str(target_folder)]
    command += ["--", *(f"-Clink-arg=-Wl,{option}" for option in linker_options)]
    if subprocess.run(command, cwd=ROOT, env=os.environ | settings).returncode != 0:
        raise BuildError(f"the library for {platform.name} did not compile; see above")
    return target_folder / platform.triple / "fmu" / platform.library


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
