"""The binaries from the all-platform FMUs, driven by host.c on Linux and under wine."""

import os
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from compensation import FMUS, assert_removes

HOST = Path(__file__).with_name("host.c")


class Host:
    def __init__(self, folder, platform, compiler, launcher):
        self.folder, self.launcher, self.arguments = folder, launcher, []
        for name in ["Mains", "RectifierLoad", "ShuntActiveFilter"]:
            with zipfile.ZipFile(FMUS / f"{name}.fmu") as fmu:
                [library] = [it for it in fmu.namelist() if f"/{platform}/{name}." in it]
                fmu.extract(library, folder)
                guid = ElementTree.fromstring(fmu.read("modelDescription.xml")).get("guid")
            self.arguments += [library.replace("/", "\\") if platform == "win64" else library, guid]
        flags = ["-O1", "-Wall", "-Wextra", "-Werror"]
        subprocess.run([compiler, *flags, HOST, "-o", folder / "host.exe"], check=True)

    def run(self, steps, cycles=1, switching=0, tool=()):
        """Returns the rows of each cycle."""
        counts = map(str, [cycles, steps, switching])
        command = [*tool, *self.launcher, "./host.exe", "result", *counts, *self.arguments]
        subprocess.run(command, cwd=self.folder, check=True, timeout=900)
        return np.fromfile(self.folder / "result").reshape(cycles, steps, 10)


@pytest.fixture(scope="module")
def linux(tmp_path_factory):
    return Host(tmp_path_factory.mktemp("linux"), "linux64", "gcc", [])


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    # The overrides keep wine from offering to download .NET and a browser.
    wine = ["env", f"WINEPREFIX={prefix}", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml="]
    yield Host(tmp_path_factory.mktemp("win"), "win64", "x86_64-w64-mingw32-gcc", [*wine, "wine"])
    subprocess.run(["wineserver", "--kill"], env=os.environ | {"WINEPREFIX": str(prefix)})


@pytest.mark.parametrize("switching", [0, 1])
def test_windows_agrees_with_linux(windows, linux, switching):
    [actual], [expected] = (host.run(40_000, switching=switching) for host in (windows, linux))
    assert_removes(actual[:, 3:6], actual[:, 6:9], 99)
    difference = (abs(actual - expected).max(axis=0) / abs(expected).max(axis=0)).max()
    print(f"largest difference, over the signal's peak: {difference:.1e}")
    assert difference < 1e-9


def test_a_thousand_cycles_under_wine(windows):
    cycles = windows.run(20, cycles=1000)
    assert cycles[0].any() and (cycles == cycles[0]).all()


@pytest.mark.parametrize("switching", [0, 1])
def test_valgrind_finds_no_error_or_leak(linux, switching):
    valgrind = ["valgrind", "--quiet", "--error-exitcode=1", "--leak-check=full"]
    valgrind += ["--errors-for-leak-kinds=definite,indirect,possible"]
    cycles = linux.run(6000, cycles=3, switching=switching, tool=valgrind)
    assert abs(cycles[-1, -1000:, 6]).max() > 1, "the gates never came on"
