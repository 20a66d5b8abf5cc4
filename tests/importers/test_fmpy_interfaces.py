"""FMPy's own simulation loops drive the filter, as co-simulation and as Model Exchange."""

import fmpy
import numpy as np
import pytest

from compensation import FMUS, FREQUENCY, ORDERS, STEP, assert_removes, phases, phasors

FILTER = str(FMUS / "ShuntActiveFilter.fmu")
INPUTS = phases("v_mains") + phases("i_load")
DURATION = 0.3
TIME = np.arange(round(DURATION / STEP) + 1) * STEP
LOAD_ORDERS = np.array([1, 5, 7, 11, 13])
LOAD_AMPLITUDES = np.array([17.0, -3.9, 1.9, -1.6, 1.1])


def inputs_at(time):
    angles = 2 * np.pi * (FREQUENCY * time - np.arange(3) / 3)
    return [*310 * np.cos(angles), *np.cos(np.outer(angles, LOAD_ORDERS)) @ LOAD_AMPLITUDES]


SAMPLES = np.array([inputs_at(time) for time in TIME])
I_LOAD = SAMPLES[:, 3:]
TABLE = np.rec.fromarrays([TIME, *SAMPLES.T], names=["time", *INPUTS]).view(np.ndarray)


def filter_current(path, **options):
    outputs = phases("i_filter")
    timing = {"stop_time": DURATION, "output_interval": STEP, "record_events": False}
    result = fmpy.simulate_fmu(path, output=outputs, **timing, **options)
    assert result["time"][-1] == pytest.approx(DURATION)
    return np.column_stack([np.interp(TIME, result["time"], result[name]) for name in outputs])


@pytest.fixture(scope="module")
def co_simulation():
    return filter_current(FILTER, fmi_type="CoSimulation", input=TABLE)


@pytest.fixture(scope="module")
def euler():
    return filter_current(
        FILTER, fmi_type="ModelExchange", solver="Euler", step_size=STEP, input=TABLE
    )


@pytest.fixture(scope="module")
def cvode(tmp_path_factory):
    """FMPy holds a table's inputs while CVode steps. Here they follow the solver's own time."""
    description = fmpy.read_model_description(FILTER)
    folder = fmpy.extract(FILTER, tmp_path_factory.mktemp("filter"))
    known = {it.name: it.valueReference for it in description.modelVariables}
    references = [known[name] for name in INPUTS]
    fmu = fmpy.instantiate_fmu(folder, description, "ModelExchange")
    set_time = fmu.setTime

    def set_time_and_inputs(time):
        set_time(time)
        fmu.setReal(references, inputs_at(time))

    fmu.setTime = set_time_and_inputs
    start_values = dict(zip(INPUTS, inputs_at(0), strict=True))
    yield filter_current(
        folder, fmi_type="ModelExchange", fmu_instance=fmu, start_values=start_values
    )
    fmu.freeInstance()


@pytest.mark.parametrize("run", ["co_simulation", "euler", "cvode"])
def test_the_harmonics_are_removed(run, request):
    assert_removes(I_LOAD, request.getfixturevalue(run), 99)


def test_the_interfaces_agree_within_a_thousandth(co_simulation, cvode):
    difference = abs(phasors(cvode)[ORDERS] / phasors(co_simulation)[ORDERS] - 1).max()
    print(f"largest relative difference: {difference:.1e}")
    assert difference < 1e-3
