"""FMPy validates the FMUs, and reproduces the published 7 kHz case with a master of its own."""

import fmpy
import numpy as np
import pytest
from fmpy.fmi2 import FMU2Slave
from fmpy.validation import validate_fmu

from compensation import (
    BRIDGE_AMPLITUDES,
    FMU_NAMES,
    FMUS,
    ORDERS,
    STEP,
    assert_removes,
    phases,
    phasors,
)


class Slave:
    def __init__(self, name, folder, **parameters):
        path = str(FMUS / f"{name}.fmu")
        self.description = fmpy.read_model_description(path)
        self.fmu = FMU2Slave(
            guid=self.description.guid,
            unzipDirectory=fmpy.extract(path, folder / name),
            modelIdentifier=self.description.coSimulation.modelIdentifier,
            instanceName=name,
        )
        self.fmu.instantiate()
        self.fmu.setupExperiment(startTime=0.0)
        fmpy.simulation.apply_start_values(self.fmu, self.description, parameters)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def references(self, name):
        known = {it.name: it.valueReference for it in self.description.modelVariables}
        return [known[name] for name in phases(name)]


def run_bridge(folder, duration, **parameters):
    """Returns the mains voltage, load current and filter current, each as rows of three phases."""
    mains = Slave("Mains", folder)
    load = Slave("RectifierLoad", folder, dc_resistance=33)
    saf = Slave("ShuntActiveFilter", folder, **parameters)
    outputs = [(mains, "v_mains"), (load, "i_load"), (saf, "i_filter")]
    outputs = [(slave.fmu, slave.references(name)) for slave, name in outputs]
    load_voltage = load.references("v_mains")
    saf_inputs = saf.references("v_mains") + saf.references("i_load")
    rows = []
    for index in range(round(duration / STEP)):
        v_mains, i_load, i_filter = (fmu.getReal(references) for fmu, references in outputs)
        rows.append((v_mains, i_load, i_filter))
        load.fmu.setReal(load_voltage, v_mains)
        saf.fmu.setReal(saf_inputs, v_mains + i_load)
        for fmu, _ in outputs:
            fmu.doStep(index * STEP, STEP)
    for fmu, _ in outputs:
        fmu.terminate()
        fmu.freeInstance()
    return np.array(rows).swapaxes(0, 1)


@pytest.mark.parametrize("name", FMU_NAMES)
def test_validation_finds_nothing(name):
    assert validate_fmu(str(FMUS / f"{name}.fmu")) == []


@pytest.mark.parametrize("name", FMU_NAMES)
def test_the_default_experiment_runs(name):
    result = fmpy.simulate_fmu(str(FMUS / f"{name}.fmu"), fmi_type="CoSimulation")
    assert result["time"][-1] > 0
    assert all(np.isfinite(result[column]).all() for column in result.dtype.names)


def test_the_7_khz_case(tmp_path):
    v_mains, i_load, i_filter = run_bridge(
        tmp_path, 0.6, sample_rate=7000, switching=1, harmonics="5,7,11,13"
    )
    assert abs(phasors(i_load))[ORDERS, 0] == pytest.approx(BRIDGE_AMPLITUDES, rel=0.01)
    assert_removes(i_load, i_filter, 99.5)

    mains = phasors(i_load + i_filter)
    assert max(np.linalg.norm(mains[2:], axis=0) / abs(mains[1])) <= 0.12
    assert min(np.cos(np.angle(mains[1] / phasors(v_mains)[1]))) >= 0.999


def test_a_filter_that_is_off_fails_the_same_measure(tmp_path):
    _, i_load, i_filter = run_bridge(tmp_path, 0.2, enabled=0)
    with pytest.raises(AssertionError, match="is removed"):
        assert_removes(i_load, i_filter, 1)
