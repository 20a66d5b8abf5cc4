"""Checks that a library or the program will load on any machine of its platform."""

import re
from collections.abc import Iterator
from pathlib import Path

try:
    import lief
except ModuleNotFoundError as error:
    raise SystemExit(f"error: {error}: pip install -r fmu-build/requirements.txt") from None

from cross_compile import GLIBC, MACOS, Platform

# FMI 2.0 has 25 common functions, 9 for co-simulation and 10 for Model Exchange.
FMI_FUNCTIONS = 44

SYSTEM_LIBRARIES = {
    "windows": {
        "advapi32.dll",
        "api-ms-win-core-synch-l1-2-0.dll",
        "bcrypt.dll",
        "kernel32.dll",
        "msvcrt.dll",
        "ntdll.dll",
        "psapi.dll",
        "userenv.dll",
        "ws2_32.dll",
    },
    "linux": {"ld-linux-x86-64.so.2", "libc.so.6", "libdl.so.2", "libm.so.6", "libpthread.so.0"},
    "darwin": {
        "/usr/lib/libsystem.b.dylib",
        "/usr/lib/libiconv.2.dylib",
        "/usr/lib/libcharset.1.dylib",
    },
}


def find_faults(platform: Platform, path: Path) -> Iterator[str]:
    """Yields one sentence for each fault of the library or program at `path`."""
    lief.logging.disable()
    binary = lief.parse(path)
    if isinstance(binary, lief.PE.Binary):
        system, needs = "windows", [str(entry.name) for entry in binary.imports]
    elif isinstance(binary, lief.ELF.Binary):
        system, needs = "linux", [str(name) for name in binary.libraries]
        yield from glibc_faults(binary)
    elif isinstance(binary, lief.MachO.Binary):
        own_name = lief.MachO.LoadCommand.TYPE.ID_DYLIB
        system, needs = "darwin", [it.name for it in binary.libraries if it.command != own_name]
        yield from macos_faults(binary)
    else:
        yield "it is no shared library"
        return

    architectures = lief.Header.ARCHITECTURES
    wanted = architectures.ARM64 if "aarch64" in platform.triple else architectures.X86_64
    if system not in platform.triple or binary.abstract.header.architecture != wanted:
        yield f"it is not built for {platform.triple}"
    for name in needs:
        if name.lower() not in SYSTEM_LIBRARIES[system]:
            yield f"it needs {name}, which not every machine has"
    if path.name == platform.program:
        return

    exports = {str(function.name).lstrip("_") for function in binary.exported_functions}
    functions = {name for name in exports if name.startswith("fmi2")}
    if len(functions) != FMI_FUNCTIONS:
        yield f"it exports {len(functions)} FMI functions, not {FMI_FUNCTIONS}"
    # Zig exports a few of the runtime's names on macOS, where each library has its own name space.
    if system != "darwin":
        for name in sorted(exports - functions):
            yield f"it exports {name}, which may clash with a name in the importer"


def glibc_faults(binary: lief.ELF.Binary) -> Iterator[str]:
    for library in binary.symbols_version_requirement:
        for need in library.get_auxiliary_symbols():
            name = str(need.name)
            if name.startswith("GLIBC_") and tuple(map(int, re.findall(r"\d+", name))) > GLIBC:
                yield f"it needs {name}, which is newer than {GLIBC[0]}.{GLIBC[1]}"


def macos_faults(binary: lief.MachO.Binary) -> Iterator[str]:
    version = binary.build_version
    if version is not None and tuple(version.minos[:2]) > MACOS:
        yield f"it needs macOS {version.minos[0]}.{version.minos[1]}"
    if binary.header.cpu_type == lief.MachO.Header.CPU_TYPE.ARM64 and not binary.has_code_signature:
        yield "it has no signature, so Apple silicon will not load it"
