"""The FMUs that fmu-build/all_platforms.py has written to $SAF_FMUS."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from binary_checks import find_faults
from compensation import FMU_NAMES, FMUS, ROOT, SAF
from cross_compile import PLATFORMS

BY_NAME = {platform.name: platform for platform in PLATFORMS}
EXTENSIONS = {"win64": "dll", "linux64": "so", "darwin64": "dylib", "aarch64-darwin": "dylib"}


def extract(fmus, platform, folder):
    with zipfile.ZipFile(fmus / "Mains.fmu") as fmu:
        return folder / fmu.extract(f"binaries/{platform}/Mains.{EXTENSIONS[platform]}", folder)


@pytest.mark.parametrize("name", FMU_NAMES)
def test_each_fmu_holds_every_platform(name):
    with zipfile.ZipFile(FMUS / f"{name}.fmu") as fmu:
        binaries = {it for it in fmu.namelist() if it.startswith("binaries/") and it[-1] != "/"}
    assert binaries == {f"binaries/{it}/{name}.{EXTENSIONS[it]}" for it in EXTENSIONS}


@pytest.mark.parametrize("platform", EXTENSIONS)
def test_exports_and_dependencies(platform, tmp_path):
    library = extract(FMUS, platform, tmp_path)
    assert list(find_faults(BY_NAME[platform], library)) == []
    assert str(ROOT).encode() not in library.read_bytes()
    for other in EXTENSIONS.keys() - {platform}:
        assert "not built for" in str(list(find_faults(BY_NAME[other], library)))


def test_a_plain_build_would_not_pass_for_portable(tmp_path):
    subprocess.run([SAF, "build", "--out", tmp_path], check=True, capture_output=True)
    faults = str(list(find_faults(BY_NAME["linux64"], extract(tmp_path, "linux64", tmp_path))))
    assert "needs GLIBC_2.3" in faults and "needs libgcc_s" in faults


def test_a_second_build_in_another_folder_gives_identical_bytes(tmp_path):
    # The copies are newer than the first build, so cargo compiles and links the package again.
    # Only the compiled dependencies are shared.
    copy, out = tmp_path / "another folder", tmp_path / "fmus"
    skipped = shutil.ignore_patterns("target", ".*")
    shutil.copytree(ROOT, copy, ignore=skipped, copy_function=shutil.copy)
    command = [sys.executable, copy / "fmu-build/all_platforms.py", "--out", out, "--saf", SAF]
    command += ["--target-dir", FMUS.parent / "cross"]
    log = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    assert log.returncode == 0, log.stderr
    assert log.stderr.count("Compiling saf-fmu") == len(PLATFORMS)

    names = sorted(path.name for path in out.iterdir())
    assert len(names) >= len(FMU_NAMES)
    assert [it for it in names if (out / it).read_bytes() != (FMUS / it).read_bytes()] == []
