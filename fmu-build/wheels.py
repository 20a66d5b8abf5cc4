"""Python wheels that install the `saf` program and the package `saf_fmu`."""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from cross_compile import GLIBC, ROOT, Platform

TAGS = {
    # The second is the older name of the first, for pip before 20.3.
    "linux64": ["manylinux_{}_{}_x86_64".format(*GLIBC), "manylinux2014_x86_64"],
    "win64": ["win_amd64"],
}
# The first day that a zip file can hold, so that equal contents give equal bytes.
FIXED_DATE = {"SOURCE_DATE_EPOCH": "315532800"}


def extras(requirements: dict[str, list[str]]) -> Iterator[str]:
    for extra, packages in requirements.items():
        yield f"Provides-Extra: {extra}"
        yield from (f'Requires-Dist: {it}; extra == "{extra}"' for it in packages)


def write_wheel(platform: Platform, program: Path, licences: Path, out: Path) -> None:
    """`licences` is a folder of texts, and `out` the folder to write to."""
    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))
    package = manifest["package"] | manifest["workspace"]["package"]
    stem = f"{package['name'].replace('-', '_')}-{package['version']}"
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    metadata = [
        "Metadata-Version: 2.4",
        f"Name: {package['name']}",
        f"Version: {package['version']}",
        f"Summary: {package['description']}",
        f"License: {package['license']}, with third-party parts under their own licences",
        *(f"License-File: {file.name}" for file in sorted(licences.iterdir())),
        f"Requires-Python: {project['requires-python']}",
        # Only extras, so that the program installs with no network. The package asks for numpy
        # when it needs it.
        *extras(project["optional-dependencies"]),
        "Description-Content-Type: text/markdown",
        "",
        (ROOT / package["readme"]).read_text("utf-8"),
    ]
    wheel = ["Wheel-Version: 1.0", f"Generator: {package['name']}", "Root-Is-Purelib: false"]
    wheel += [f"Tag: py3-none-{tag}" for tag in TAGS[platform.name]]

    with tempfile.TemporaryDirectory() as tree:
        scripts, about = Path(tree, f"{stem}.data/scripts"), Path(tree, f"{stem}.dist-info")
        scripts.mkdir(parents=True)
        shutil.copy(program, scripts)
        caches = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "python/saf_fmu", Path(tree, "saf_fmu"), ignore=caches)
        shutil.copytree(licences, about / "licenses")
        (about / "METADATA").write_text("\n".join(metadata), "utf-8")
        (about / "WHEEL").write_text("\n".join(wheel) + "\n", "utf-8")
        command = [sys.executable, "-m", "wheel", "pack", tree, "--dest-dir", str(out)]
        subprocess.run(command, env=os.environ | FIXED_DATE, check=True, stdout=subprocess.DEVNULL)
