"""FMPy and libcosim open the SSP packages and run the wired systems."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from fmpy.ssp.simulation import simulate_ssp
from fmpy.ssp.ssd import read_ssd

from compensation import FMUS, STEP, assert_removes, phases, phasors


def run_libcosim(name, duration, step, filter_component, folder):
    """Returns the load's and the filter's currents."""
    outputs = phases("load.i_load") + phases(f"{filter_component}.i_filter")
    program, result = Path(__file__).with_name("libcosim_run.py"), folder / "result.npy"
    arguments = [FMUS / f"{name}.ssp", str(round(duration / step)), result, *outputs]
    subprocess.run([sys.executable, program, *arguments], cwd=folder, check=True, timeout=600)
    rows = np.load(result)
    assert rows[-1, 0] == pytest.approx(duration), "libcosim did not take the package's step"
    return rows[:, 1:4], rows[:, 4:7]


def test_every_package_follows_the_schema():
    packages = sorted(FMUS.glob("*.ssp"))
    assert packages
    for package in packages:
        assert read_ssd(str(package), validate=True).system.connections


def test_fmpy_runs_the_bridge():
    # FMPy ignores a package's parameters, so this is the filter with its defaults.
    result = simulate_ssp(str(FMUS / "bridge.ssp"), stop_time=0.3, step_size=STEP)
    currents = (phases("load.i_load"), phases("filter.i_filter"))
    assert_removes(*(np.column_stack([result[name] for name in it]) for it in currents), 99)


def test_libcosim_runs_the_7_khz_case_with_its_parameters(tmp_path):
    i_load, i_filter = run_libcosim("bridge-7khz", 0.5, STEP, "filter", tmp_path)
    assert_removes(i_load, i_filter, 99)
    # The default orders would include the 17th.
    assert abs(phasors(i_load + i_filter)[17]).min() > 0.5 * abs(phasors(i_load)[17]).max()


def test_libcosim_closes_the_loop_through_three_fmus(tmp_path):
    i_load, i_filter = run_libcosim("two-harmonics-chapter", 0.5, 5e-6, "plant", tmp_path)
    assert_removes(i_load[1::2], i_filter[1::2], 99, orders=[7, 13])
