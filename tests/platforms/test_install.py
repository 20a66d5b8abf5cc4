"""An installed saf needs nothing from the repository. These install the last commit."""

import os
import shutil
import subprocess
import tarfile
import venv

import pytest

from compensation import ROOT
from released import TARGET, assert_the_main_job_passes, contents

# One folder for both installs, so that the dependencies compile once.
INSTALL = TARGET / "install"


def forget_our_crates():
    # Cargo would take an earlier build of this package for these sources': it trusts any file in
    # its own git checkouts, and a package's files are dated 2006.
    for record in list(INSTALL.glob("**/.fingerprint/*")):
        if record.name.startswith(("saf-", "fmi-host-")):
            shutil.rmtree(record)


def install(folder, *source):
    forget_our_crates()
    options = ["--locked", "--root", folder, "--target-dir", INSTALL]
    subprocess.run(["cargo", "install", *source, *options], cwd=folder, check=True)
    return folder / "bin/saf"


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    return folder


@pytest.fixture(scope="module")
def from_git(clone, tmp_path_factory):
    return install(tmp_path_factory.mktemp("git"), "--git", clone.as_uri(), "saf-fmu")


@pytest.fixture(scope="module")
def from_package(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    package = ["cargo", "package", "--locked", "--no-verify", "--target-dir", folder]
    subprocess.run(package, cwd=clone, check=True)
    # A registry would give saf-fmu our other crates. Here a patch does, from their packages.
    [main] = folder.glob("package/saf-fmu-*.crate")
    root, patches = unpack(main, folder / "saf-fmu"), ["[patch.crates-io]"]
    for crate in set(folder.glob("package/*.crate")) - {main}:
        name = crate.stem.rpartition("-")[0]
        unpack(crate, root / "crates" / name)
        patches.append(f"{name}.path = 'crates/{name}'")
    (root / ".cargo").mkdir()
    (root / ".cargo/config.toml").write_text("\n".join(patches))
    # The patch changes where the lock file finds them, and nothing else.
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=root, check=True)
    return install(root, "--path", root)


def unpack(crate, folder):
    with tarfile.open(crate) as archive:
        archive.extractall(crate.parent, filter="data")
    folder.parent.mkdir(exist_ok=True)
    return crate.with_suffix("").rename(folder)


@pytest.mark.parametrize("source", ["from_git", "from_package"])
def test_the_main_job_runs_in_an_empty_folder(source, request, tmp_path):
    # An empty PATH shows that it needs no compiler.
    assert_the_main_job_passes([request.getfixturevalue(source)], tmp_path, {"PATH": ""})


def test_both_installs_build_identical_files(from_git, from_package, tmp_path):
    def build(saf, out):
        subprocess.run([saf, "build", "--out", out], check=True, capture_output=True)
        return contents(out)

    first, second = build(from_git, tmp_path / "git"), build(from_package, tmp_path / "package")
    assert "ShuntActiveFilter.fmu" in first and first == second


@pytest.mark.parametrize("form", ["{path}", "git+{url}"])
def test_pip_installs_the_package_and_the_program(form, clone, tmp_path):
    forget_our_crates()
    venv.create(tmp_path, with_pip=True)
    pip = [tmp_path / "bin/pip", "install", "--quiet", form.format(path=clone, url=clone.as_uri())]
    subprocess.run(pip, env=os.environ | {"CARGO_TARGET_DIR": str(INSTALL)}, check=True)
    script = "import saf_fmu; assert saf_fmu.simulate('site').without_filter.waveforms.i_load.any()"
    subprocess.run(
        [tmp_path / "bin/python", "-c", script], cwd=tmp_path, env={"PATH": ""}, check=True
    )
    subprocess.run([tmp_path / "bin/saf", "simulate", "site"], check=True, capture_output=True)
