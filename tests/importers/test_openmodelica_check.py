"""`saf check` on OpenModelica's exports. FMPy confirms each fault that it finds in them."""

import ctypes
import json
import math
import shutil
import subprocess
import zipfile
from pathlib import Path

import fmpy
import pytest
from fmpy.simulation import instantiate_fmu
from modelica_runs import MODELS, needs_openmodelica, run

from compensation import FMUS, SAF

pytestmark = needs_openmodelica

EXPORTERS_FAULTS = {"output-derivatives": "failed", "memory": "warning", "me-memory": "warning"}
FAULTS = {
    "Lag": EXPORTERS_FAULTS,
    "Ball": EXPORTERS_FAULTS | {"me-events": "failed"},
    "Regulator": EXPORTERS_FAULTS,
}


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    shutil.copy(MODELS / "Exports.mo", folder)
    lines = ['loadFile("Exports.mo");']
    lines += [f'buildModelFMU({name}, version = "2.0", fmuType = "me_cs");' for name in FAULTS]
    lines += ['simulate(Lag, outputFormat = "csv", variableFilter = "y|filtered");']
    (folder / "export.mos").write_text("\n".join(lines))
    run("omc export.mos", folder)
    return folder


def check(*arguments):
    """The exit status, and each check of the first FMU by its name."""
    done = subprocess.run([SAF, "check", "--json", *arguments], capture_output=True, check=False)
    return done.returncode, {it["check"]: it for it in json.loads(done.stdout)["fmus"][0]["checks"]}


def alarms(checks):
    statuses = {name: it["status"] for name, it in checks.items()}
    return {name: it for name, it in statuses.items() if it not in ("passed", "skipped")}


def started(file, interface, folder):
    description = fmpy.read_model_description(file)
    fmu = instantiate_fmu(fmpy.extract(file, folder), description, interface)
    initialize(fmu)
    return fmu, {it.name: it for it in description.modelVariables}


def initialize(fmu):
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()


@pytest.mark.parametrize("name", FAULTS)
def test_only_the_exporters_faults_are_found(exports, name):
    status, checks = check(exports / f"{name}.fmu")
    assert (status, alarms(checks)) == (1, FAULTS[name])
    for made in ["determinism", "step-size", "me-dependencies", "me-agreement"]:
        assert checks[made]["status"] == "passed"


def test_the_manuals_waivers_let_them_pass_a_strict_gate(exports, tmp_path):
    page = (Path(__file__).parents[2] / "docs/ci.md").read_text()
    (tmp_path / "waivers.toml").write_text(page.split("```toml\n")[1].split("```")[0])
    files = [exports / f"{name}.fmu" for name in FAULTS]
    assert check(*files, "--strict", "--waivers", tmp_path / "waivers.toml")[0] == 0


def test_an_export_agrees_with_openmodelicas_own_simulation(exports):
    reference = [exports / "Lag.fmu", "--reference", exports / "Lag_res.csv"]
    assert check(*reference, "--step", "1e-4")[1]["reference"]["status"] == "passed"
    # The export steps with Euler's method.
    assert check(*reference, "--tolerance", "1e-4")[1]["reference"]["status"] == "failed"


def test_a_dependency_that_is_struck_from_an_export_is_found(exports, tmp_path):
    file = tmp_path / "Regulator.fmu"
    listed = b'dependencies="1 7" dependenciesKind="dependent dependent"'
    with zipfile.ZipFile(exports / file.name) as source, zipfile.ZipFile(file, "w") as copy:
        assert listed in source.read("modelDescription.xml")
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(listed, b'dependencies="1"', 1))
    _, checks = check(file)
    assert alarms(checks) == FAULTS["Regulator"] | {
        "feedthrough": "warning",
        "me-dependencies": "failed",
    }
    assert '"drop" depends on "tap"' in checks["me-dependencies"]["findings"][0]["message"]


@pytest.mark.parametrize(("name", "output"), [("Lag", "y"), ("Ball", "h"), ("Regulator", "drop")])
def test_fmpy_also_gets_no_output_derivative(exports, name, output, tmp_path):
    fmu, variables = started(exports / f"{name}.fmu", "CoSimulation", tmp_path)
    for step in range(10):
        fmu.doStep(step * 0.001, 0.001)
    [derivative] = fmu.getRealOutputDerivatives([variables[output].valueReference], [1])
    assert math.isnan(derivative)


def test_fmpy_also_sees_the_ball_jump_unannounced(exports, tmp_path):
    fmu, variables = started(exports / "Ball.fmu", "ModelExchange", tmp_path)
    fmu.newDiscreteStates()
    fmu.enterContinuousTimeMode()
    states = (ctypes.c_double * 2)(-1e-6, -4.0)
    fmu.setTime(0.45)
    fmu.setContinuousStates(states, 2)
    fmu.completedIntegratorStep()
    fmu.enterEventMode()
    is_needed, is_announced = True, False
    while is_needed:
        is_needed, _, _, has_changed, *_ = fmu.newDiscreteStates()
        is_announced |= has_changed
    fmu.getContinuousStates(states, 2)
    assert states[1] == pytest.approx(3.2)
    assert not is_announced
    assert not any(it.reinit for it in variables.values())


class Heap(ctypes.Structure):
    """glibc's mallinfo2."""

    _fields_ = (
        ("before", ctypes.c_size_t * 7),
        ("used", ctypes.c_size_t),
        ("rest", ctypes.c_size_t * 2),
    )


def bytes_lost_by_an_instance(file, folder):
    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = Heap
    fmu, _ = started(file, "CoSimulation", folder)
    used = []
    for _ in range(200):
        fmu.terminate()
        fmu.fmi2FreeInstance(fmu.component)
        used.append(mallinfo2().used)
        fmu.instantiate(callbacks=fmu.callbacks)
        initialize(fmu)
    return (used[-1] - used[-101]) / 100


@pytest.mark.parametrize("name", FAULTS)
def test_fmpy_also_loses_memory_with_each_instance(exports, name, tmp_path):
    assert bytes_lost_by_an_instance(exports / f"{name}.fmu", tmp_path / "theirs") > 1000
    assert bytes_lost_by_an_instance(FMUS / "Mains.fmu", tmp_path / "ours") < 100
