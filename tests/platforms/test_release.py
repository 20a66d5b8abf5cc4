"""What fmu-build/release.py writes, used as someone without Rust would."""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

from compensation import ROOT, SAF
from cross_compile import BuildError
from release_folder import replacing
from released import BY_NAME, DIST, FMUS, assert_the_main_job_passes, contents

PIP_INSTALL = ["install", "--quiet", "--no-index", "--find-links", DIST, "saf-fmu"]

# Words from the body of each licence, which a notice that only names it would lack.
UNICODE_3 = "UNICODE LICENSE V3 COPYRIGHT AND PERMISSION NOTICE"
LLVM_EXCEPTION = "portions of this Software are embedded into an Object form"
ZPL_2_1 = "Names of the copyright holders must not be used to endorse or promote"
GCC_EXCEPTION = "Grant of Additional Permission"
ZIG = "Copyright (c) Zig contributors"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """That of a fresh virtual environment with the wheel in it, and nothing else on its PATH."""
    folder = tmp_path_factory.mktemp("venv")
    venv.create(folder, with_pip=True)
    environment = {"PATH": str(folder / "bin")}
    subprocess.run(["pip", *PIP_INSTALL], env=environment, check=True)
    return environment


@pytest.fixture(scope="module")
def saf_exe(tmp_path_factory, wine):
    """The command for the program that pip takes from the Windows wheel."""
    folder = tmp_path_factory.mktemp("windows")
    for_windows = ["--platform=win_amd64", "--only-binary=:all:", "--target", folder]
    subprocess.run([sys.executable, "-m", "pip", *PIP_INSTALL, *for_windows], check=True)
    program = folder / "bin/saf.exe"
    assert program.read_bytes() == (DIST / "win64/saf.exe").read_bytes()
    return [*wine, program]


def fmu_notices(fmu):
    with zipfile.ZipFile(fmu) as archive:
        return archive.read("documentation/licenses/license.txt").decode()


def assert_complete(notices, target, features, licences):
    """Cargo's own tree says which crates are linked."""
    tree = [
        "cargo",
        "tree",
        "--locked",
        "-psaf-fmu",
        "--edges=normal,no-proc-macro",
        "--prefix=none",
    ]
    tree += ["--target", target, "--no-default-features", "--features", features]
    lines = subprocess.check_output(tree, cwd=ROOT, text=True)
    crates = {" ".join(it) for it in re.findall(r"^(\S+) v(\S+)", lines, re.MULTILINE)}
    crates = {it for it in crates if not it.startswith(("saf-", "fmi-host "))}
    assert len(crates) > 5 and crates - set(notices.splitlines()) == set()
    for name in ["addr2line", "adler2", "gimli", "hashbrown", "libc", "miniz_oxide", "object"]:
        assert re.search(rf"^(Rust's standard library: {name}|{name} \S+)$", notices, re.MULTILINE)
    words = " ".join(notices.split())
    assert [it for it in licences if it not in words] == []
    assert "had no licence text" not in words and "../LICENSE\n" not in notices


def test_the_checksums_verify_and_cover_every_file():
    check = ["sha256sum", "--check", "--strict", "SHA256SUMS"]
    verified = subprocess.check_output(check, cwd=DIST, text=True).replace(": OK", "").splitlines()
    assert {*verified, "SHA256SUMS"} == contents(DIST).keys()


def test_the_wheel_runs_the_main_job_with_no_rust(environment, tmp_path):
    assert shutil.which("cargo", path=environment["PATH"]) is None
    assert_the_main_job_passes(["saf"], tmp_path, environment)


def test_its_package_needs_nothing_else_to_size_a_filter(environment, tmp_path):
    script = f"import saf_fmu; assert saf_fmu.size({str(ROOT / 'examples/plant.toml')!r}).served"
    subprocess.run(["python", "-c", script], cwd=tmp_path, env=environment, check=True)


def test_the_wheel_runs_the_notebook_with_no_rust(tmp_path):
    venv.create(tmp_path / "venv", with_pip=True)
    programs, [wheel] = tmp_path / "venv/bin", DIST.glob("*manylinux*.whl")
    packages = [f"{wheel}[opendss]", "ipykernel==7.4.0", "nbclient==0.11.0"]
    subprocess.run([programs / "pip", "install", "--quiet", *packages], check=True)
    for name in ["feeder.dss", "feeder_study.ipynb"]:
        shutil.copy(ROOT / "examples" / name, tmp_path)
    execute = ["jupyter-execute", "feeder_study.ipynb", "--output", "run"]
    subprocess.run(execute, cwd=tmp_path, env={"PATH": str(programs)}, check=True)
    cells = json.loads((tmp_path / "run.ipynb").read_text())["cells"]
    [*_, last] = (it["outputs"] for it in cells if it.get("outputs"))
    picture = "".join(last[0]["data"]["image/svg+xml"])
    assert "without filters" in picture and "with 3 filters" in picture


def test_saf_exe_runs_the_main_job_under_wine(saf_exe, tmp_path):
    assert_the_main_job_passes(saf_exe, tmp_path)


def test_saf_exe_passes_a_released_fmu(saf_exe):
    subprocess.run([*saf_exe, "check", "ShuntActiveFilter.fmu"], cwd=FMUS, check=True)


def test_both_programs_build_the_released_fmus(environment, saf_exe, tmp_path):
    for saf, settings, out in [(["saf"], environment, "linux"), (saf_exe, None, "windows")]:
        subprocess.run([*saf, "build", "--out", out], cwd=tmp_path, env=settings, check=True)
        assert contents(tmp_path / out) == contents(FMUS), out


@pytest.mark.parametrize("platform", ["linux64", "win64"])
def test_a_program_does_not_tell_where_it_was_built(platform):
    program = (DIST / platform / BY_NAME[platform].program).read_bytes()
    for folder in [ROOT, os.environ.get("CARGO_HOME", "/.cargo")]:
        assert f"{folder}/".encode() not in program


def test_the_fmus_have_every_notice_in_full():
    licences = [UNICODE_3, LLVM_EXCEPTION, ZPL_2_1, GCC_EXCEPTION, ZIG]
    for platform in BY_NAME.values():
        assert_complete(fmu_notices(FMUS / "Mains.fmu"), platform.triple, "abi", licences)


def test_so_has_a_plain_build_for_its_one_binary(tmp_path):
    subprocess.run([SAF, "build", "bridge", "--out", tmp_path], check=True)
    notices = fmu_notices(tmp_path / "Mains.fmu")
    assert_complete(notices, BY_NAME["linux64"].triple, "abi", [UNICODE_3, LLVM_EXCEPTION])
    assert "MinGW" not in notices


@pytest.mark.parametrize(
    ("platform", "wheel", "licences"),
    [("linux64", "manylinux", [UNICODE_3, ZIG]), ("win64", "win_amd64", [ZPL_2_1, GCC_EXCEPTION])],
)
def test_so_have_the_programs_and_their_wheels(platform, wheel, licences):
    texts = {it.name: it.read_text("utf-8") for it in (DIST / platform / "licenses").iterdir()}
    assert_complete(texts["license.txt"], BY_NAME[platform].triple, "cli", licences)
    assert texts["license-fmus.txt"] == fmu_notices(FMUS / "Mains.fmu")
    assert {"LICENSE-APACHE.txt", "LICENSE-MIT.txt"} < texts.keys()
    [path] = DIST.glob(f"*{wheel}*.whl")
    with zipfile.ZipFile(path) as archive:
        packed = [it for it in archive.namelist() if ".dist-info/licenses/" in it]
        assert {it.split("/")[-1]: archive.read(it).decode() for it in packed} == texts


def small_release(folder, name):
    with replacing(folder) as draft:
        (draft / name).write_text(name)
    return contents(folder.parent)


def release_without_tools(out):
    command = [sys.executable, ROOT / "fmu-build/release.py", "--out", out]
    run = subprocess.run(command, env={"PATH": ""}, capture_output=True, text=True)
    assert run.returncode == 1
    return run.stderr


def test_a_release_replaces_the_last_one_whole(tmp_path):
    small_release(tmp_path / "dist", "old")
    assert small_release(tmp_path / "dist", "new").keys() == {"dist/new", "dist/SHA256SUMS"}


def test_a_failed_release_leaves_the_last_one_and_nothing_else(tmp_path):
    before = small_release(tmp_path / "dist", "old")
    assert "rustc is not on the PATH" in release_without_tools(tmp_path / "dist")
    with pytest.raises(BuildError), replacing(tmp_path / "dist") as draft:
        (draft / "half").touch()
        raise BuildError
    assert contents(tmp_path) == before and os.listdir(tmp_path) == ["dist"]


@pytest.mark.parametrize("saved", ["old", "notes.txt"])
def test_a_folder_with_somebodys_work_is_refused(saved, tmp_path):
    small_release(tmp_path / "dist", "old")
    (tmp_path / "dist" / saved).write_text("mine")
    before = contents(tmp_path)
    assert f"{saved} is not as a release wrote it" in release_without_tools(tmp_path / "dist")
    assert contents(tmp_path) == before
