"""The FMU Manipulation Toolbox checks each description."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from compensation import FMU_NAMES, FMUS


def findings(fmu):
    fmutool = Path(sys.executable).with_name("fmutool")
    run = subprocess.run([fmutool, "-input", fmu, "-check"], capture_output=True, text=True)
    lines = (run.stdout + run.stderr).splitlines()
    found = [line for line in lines if "ERROR" in line or "WARNING" in line]
    assert found or run.returncode == 0 and any("compliant with FMI-2.0" in it for it in lines)
    return found


@pytest.mark.parametrize("name", FMU_NAMES)
def test_it_finds_nothing(name):
    assert findings(FMUS / f"{name}.fmu") == []


def test_a_finding_would_be_seen(tmp_path):
    with zipfile.ZipFile(FMUS / "Mains.fmu") as sound:
        description = sound.read("modelDescription.xml")
    with zipfile.ZipFile(tmp_path / "faulty.fmu", "w") as faulty:
        faulty.writestr("modelDescription.xml", description.replace(b"v_mains_b", b"v_mains_a"))
    assert any("v_mains_a" in line for line in findings(tmp_path / "faulty.fmu"))
