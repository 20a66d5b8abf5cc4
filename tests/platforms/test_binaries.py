"""The libraries in the release's FMUs."""

import io
import subprocess
import sys
import zipfile

import pytest

from binary_checks import find_faults
from compensation import FMU_NAMES, ROOT, SAF
from cross_compile import PLATFORMS
from released import BY_NAME, CROSS, FMUS, contents, copy_sources, slices

EXTENSIONS = {"win64": "dll", "linux64": "so", "darwin64": "dylib", "aarch64-darwin": "dylib"}


def extract(fmus, platform, folder):
    with zipfile.ZipFile(fmus / "Mains.fmu") as fmu:
        return folder / fmu.extract(f"binaries/{platform}/Mains.{EXTENSIONS[platform]}", folder)


def extract_own_slice(fmus, platform, folder):
    """The same, but of the universal library only Intel's part."""
    library = extract(fmus, platform, folder)
    if platform == "darwin64":
        library.write_bytes(slices(library.read_bytes())["X86_64"])
    return library


@pytest.mark.parametrize("name", FMU_NAMES)
def test_each_fmu_holds_every_platform(name):
    with zipfile.ZipFile(FMUS / f"{name}.fmu") as fmu:
        binaries = {it for it in fmu.namelist() if it.startswith("binaries/") and it[-1] != "/"}
    assert binaries == {f"binaries/{it}/{name}.{EXTENSIONS[it]}" for it in EXTENSIONS}


def test_so_do_the_fmus_in_subfolders_and_in_ssps():
    def platforms(fmu):
        return {it.name for it in zipfile.Path(fmu, "binaries/").iterdir()}

    assert all(platforms(fmu) == EXTENSIONS.keys() for fmu in FMUS.rglob("*.fmu"))
    packages = list(FMUS.rglob("*.ssp"))
    assert len(packages) >= len(list(ROOT.glob("scenarios/*.toml")))
    for path in packages:
        with zipfile.ZipFile(path) as ssp:
            fmus = [io.BytesIO(ssp.read(it)) for it in ssp.namelist() if it.endswith(".fmu")]
        assert fmus and all(platforms(fmu) == EXTENSIONS.keys() for fmu in fmus), path


@pytest.mark.parametrize("platform", EXTENSIONS)
def test_exports_and_dependencies(platform, tmp_path):
    library = extract_own_slice(FMUS, platform, tmp_path)
    assert list(find_faults(BY_NAME[platform], library)) == []
    assert str(ROOT).encode() not in library.read_bytes()
    for other in EXTENSIONS.keys() - {platform}:
        assert "not built for" in str(list(find_faults(BY_NAME[other], library)))


def test_darwin64_also_holds_the_library_for_apple_silicon(tmp_path):
    universal, arm = (extract(FMUS, it, tmp_path) for it in ("darwin64", "aarch64-darwin"))
    assert slices(universal.read_bytes())["ARM64"] == arm.read_bytes()


def test_a_plain_build_would_not_pass_for_portable(tmp_path):
    subprocess.run([SAF, "build", "--out", tmp_path], check=True, capture_output=True)
    faults = str(list(find_faults(BY_NAME["linux64"], extract(tmp_path, "linux64", tmp_path))))
    assert "needs GLIBC_2.3" in faults and "needs libgcc_s" in faults


def test_a_second_build_in_another_folder_gives_identical_bytes(tmp_path):
    """That of all_platforms.py, which hands the libraries to a plain saf."""
    copy, out = copy_sources(tmp_path / "another folder"), tmp_path / "fmus"
    command = [sys.executable, copy / "fmu-build/all_platforms.py", "--out", out, "--saf", SAF]
    log = subprocess.run([*command, "--target-dir", CROSS], stderr=subprocess.PIPE, text=True)
    assert log.returncode == 0, log.stderr
    assert log.stderr.count("Compiling saf-fmu") == len(PLATFORMS)
    assert contents(out) == contents(FMUS)
