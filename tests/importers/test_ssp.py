"""FMPy and libcosim open the SSP packages, and get what `saf simulate` showed."""

import csv
import json
import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from fmpy import simulate_fmu
from fmpy.ssp.simulation import simulate_ssp
from fmpy.ssp.ssd import read_ssd
from fmpy.validation import validate_fmu

from compensation import FMUS, ROOT, SAF, STEP, assert_removes, phases, phasors

BUILT_IN = sorted(path.stem for path in (ROOT / "scenarios").glob("*.toml"))
SIGNALS = phases("v_mains") + phases("i_load") + phases("i_filter")


def run_libcosim(package, steps, folder):
    """Sets nothing. Returns the time and SIGNALS from the first step's end on."""
    mains, load, *others = [it.name for it in read_ssd(str(package)).system.elements]
    # A site holds both the loads and the filter.
    owners = np.repeat([mains, load, others[0] if others else load], 3)
    outputs = [f"{owner}.{name}" for owner, name in zip(owners, SIGNALS, strict=True)]
    program, result = Path(__file__).with_name("libcosim_run.py"), folder / "result.npy"
    command = [sys.executable, program, package, str(steps), result, *outputs]
    subprocess.run(command, cwd=folder, check=True, timeout=600)
    return np.load(result)


def simulate(scenario, *flags):
    """The results of the first variant, which is the one that `saf build` packs."""
    output = subprocess.check_output([SAF, "simulate", scenario, "--json", *flags])
    return json.loads(output)["scenarios"][0]


def thd_percent(time, currents, window):
    """By least squares over the window, for each column."""
    inside = (time >= window["from"] - 1e-9) & (time < window["to"] - 1e-9)
    angles = 2 * np.pi * window["frequency_hz"] * np.outer(time[inside], np.arange(51))
    basis = np.column_stack([np.cos(angles), np.sin(angles[:, 1:])])
    fit = np.linalg.solve(basis.T @ basis, basis.T @ currents[inside])
    amplitudes = np.hypot(fit[1:51], fit[51:])
    return 100 * np.linalg.norm(amplitudes[1:], axis=0) / amplitudes[0]


def assert_agrees(scenario, package, text, folder):
    results = simulate(scenario)
    steps = round(results["duration"] / results["step"])
    rows = run_libcosim(package, steps, folder)
    time, load, mains = rows[:, 0], rows[:, 4:7], rows[:, 4:7] + rows[:, 7:10]
    assert time[-1] == pytest.approx(steps * results["step"]), "libcosim took another step"
    steady = results["steady"]
    for key, currents in [("thd_percent", mains), ("load_thd_percent", load)]:
        # A load with no fundamental has no THD.
        if steady[key] != [None] * 3:
            difference = abs(thd_percent(time, currents, steady) - steady[key]).max()
            print(f"{key} differs by {difference:.1e} points")
            assert difference < 0.05
    if events := tomllib.loads(text).get("event"):
        assert_events_agree(scenario, results, events, rows, folder)


def assert_events_agree(scenario, results, events, rows, folder):
    simulate(scenario, "--csv", folder / "csv")
    file = (
        folder / "csv" / f"{results['name']}.csv" if (folder / "csv").is_dir() else folder / "csv"
    )
    with file.open() as lines:
        header = next(csv.reader(lines))
        shown = np.loadtxt(lines, delimiter=",", usecols=[header.index(it) for it in SIGNALS])[1:]
    period = round(1 / 50 / results["step"])
    for event in events:
        row = round(event["time"] / results["step"]) - 1
        around = slice(row - period, row + period)
        voltages, currents = np.hsplit(abs(rows[around, 1:] - shown[around]), [3])
        # Rounding decides between two phases of an ideal bridge that start at one voltage.
        assert voltages.max() < 1e-6 and np.percentile(currents, 99.9) < 0.05
        # Against a period before: the sources change at once, and the rectifier in its next step.
        change = abs(rows[row - 1 : row + 2, 1:7] - rows[row - period - 1 : row - period + 2, 1:7])
        assert change[0].max() < 1e-3 and change[1:].max() > 1


def test_every_package_follows_the_schema():
    assert sorted(path.stem for path in FMUS.glob("*.ssp")) == BUILT_IN
    for name in BUILT_IN:
        assert read_ssd(str(FMUS / f"{name}.ssp"), validate=True).system.connections


@pytest.mark.parametrize("name", BUILT_IN)
def test_libcosim_agrees_with_saf_simulate(name, tmp_path):
    text = (ROOT / f"scenarios/{name}.toml").read_text()
    assert_agrees(name, FMUS / f"{name}.ssp", text, tmp_path)


OWN = """
version = 1
run = { duration = 0.6, step = 2e-5 }
hardware = { inductance = 2.5e-3 }
control = { harmonics = "5,7" }
mains = { distortion = "5 3 0" }
load = { spectrum = "1 20 -20; 5 4 0; 11 1 0" }
event = [
    { time = 0.3, load = { spectrum = "1 30 0; 7 5 0; 13 1 0" } },
    { time = 0.35, mains = { distortion = "7 4 0", scale_a = 0.9 } },
]
"""
SITE = """
version = 1
run = { duration = 0.7, step = 2e-5 }
transformer = { rating = "100 kVA", impedance_percent = 4 }
drive = [{ power = "10 kW", reactor_percent = 4 }]
linear = [{ power = "5 kW", connected = 0 }]
load = { spectrum = "1 5 0; 5 1 0" }
event = [{ time = 0.4, linear.1.connected = 1, drive.1.power = "6 kW" }]
"""
SCENARIOS = {"own": OWN, "site": SITE}


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own site")
    for name, text in SCENARIOS.items():
        (folder / f"{name}.toml").write_text(text)
    subprocess.run([SAF, "build", "own.toml", "site.toml", "--out", "."], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("name", SCENARIOS)
def test_libcosim_plays_events_that_change_strings(name, own, tmp_path):
    assert_agrees(own / f"{name}.toml", own / f"{name}.ssp", SCENARIOS[name], tmp_path)


def test_a_scenarios_fmus_are_valid_and_run_alone_in_fmpy(own):
    for file in [*own.glob("own/*.fmu"), *own.glob("site/*.fmu")]:
        assert validate_fmu(str(file)) == []
        subprocess.run([SAF, "check", file], check=True)
        with ZipFile(file) as archive:
            assert archive.testzip() is None
    result = simulate_fmu(str(own / "own/HarmonicLoad.fmu"), output_interval=STEP)
    assert result["time"][-1] == pytest.approx(0.6)
    assert abs(phasors(result["i_load_a"])[[1, 5, 7]]) == pytest.approx([30, 0, 5], abs=1e-6)


def test_fmpy_runs_the_7_khz_case_with_its_parameters():
    # FMPy reads neither a package's parameters nor its step.
    result = simulate_ssp(str(FMUS / "bridge-7khz.ssp"), stop_time=0.5, step_size=STEP)
    currents = (phases("load.i_load"), phases("filter.i_filter"))
    i_load, i_filter = (np.column_stack([result[name] for name in it]) for it in currents)
    assert_removes(i_load, i_filter, 99.5)
    # The default orders would include the 17th.
    assert abs(phasors(i_load + i_filter)[17]).min() > 0.5 * abs(phasors(i_load)[17]).max()
