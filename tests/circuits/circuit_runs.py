"""Runs one circuit as an FMU and in ngspice, and compares the currents."""

import os
import subprocess
import tempfile
from pathlib import Path

import fmpy
import numpy as np
from fmpy.simulation import apply_start_values

PERIOD = 0.02
# Half the time that a gate takes to change.
EDGE = 20e-9
LAGS = 2 * np.pi / 3 * np.arange(3)

# Near-ideal diodes, and the mains of `mains_voltages` on the nodes a, b and c. The DC link's
# lower rail is the ground: ngspice does not converge when a large capacitor floats.
COMMON_CARDS = """
.model diode D(is=1u n=0.2 rs=1m)
.options method=gear reltol=1e-4 abstol=1u vntol=1m
Rstar star 0 1meg
Va a star sin(0 310 50 0 0 90)
Vb b star sin(0 310 50 0 0 -30)
Vc c star sin(0 310 50 0 0 -150)
"""
SOURCE_CURRENTS = ["-i(Va)", "-i(Vb)", "-i(Vc)"]


def phases(port):
    return [f"{port}_{phase}" for phase in "abc"]


def named(port, columns):
    return dict(zip(phases(port), columns.T, strict=True))


def mains_voltages(times):
    return 310 * np.cos(2 * np.pi / PERIOD * times[:, None] - LAGS)


def gate(name, on_times, off_times):
    points = [
        f"+ {on - EDGE:.12g} 0 {on + EDGE:.12g} 1 {off - EDGE:.12g} 1 {off + EDGE:.12g} 0"
        for on, off in zip(on_times, off_times, strict=True)
    ]
    return "\n".join([f"V{name} {name} 0 pwl(", *points, "+ )"])


def switches(duties_by_leg, rate, dead_time):
    """Centred pulses, in which each switch turns on `dead_time` after the other turns off."""
    cards = [".model switch sw(vt=0.5 ron=0.1m roff=10meg)"]
    for k, duty in duties_by_leg.items():
        middles = (np.arange(len(duty)) + 0.5) / rate
        rises, falls = middles - duty / (2 * rate), middles + duty / (2 * rate)
        cards += [
            gate(f"high{k}", rises + dead_time, falls),
            gate(f"low{k}", [EDGE, *falls[:-1] + dead_time], rises),
            f"Supper{k} leg{k} upper high{k} 0 switch",
            f"Slower{k} leg{k} 0 low{k} 0 switch",
        ]
    return "\n".join(cards)


def run_fmu(name, parameters, times, outputs, inputs=None, slopes=None, events=None):
    """The outputs at `times`, a row for each. `events` maps a step's index to new parameters."""
    inputs, slopes, events = inputs or {}, slopes or {}, events or {}
    with tempfile.TemporaryDirectory() as folder:
        fmpy.extract(Path(os.environ["SAF_FMUS"]) / f"{name}.fmu", folder)
        description = fmpy.read_model_description(folder, validate=False)
        reference = {v.name: v.valueReference for v in description.modelVariables}
        read, written, sloped = ([reference[n] for n in ns] for ns in (outputs, inputs, slopes))
        fmu = fmpy.instantiate_fmu(folder, description, "CoSimulation")
        assert not apply_start_values(fmu, description, parameters)
        fmu.setupExperiment(startTime=times[0])
        fmu.enterInitializationMode()
        fmu.exitInitializationMode()
        rows = []
        for n, time in enumerate(times):
            assert n not in events or not apply_start_values(fmu, description, events[n])
            rows.append(fmu.getReal(read))
            if n + 1 < len(times):
                fmu.setReal(written, [column[n] for column in inputs.values()])
                if slopes:
                    rates = [column[n] for column in slopes.values()]
                    fmu.setRealInputDerivatives(sloped, [1] * len(sloped), rates)
                fmu.doStep(time, times[n + 1] - time)
        fmu.terminate()
        fmu.freeInstance()
    return np.array(rows)


def run_ngspice(cards, times, expressions, longest_step=2e-6):
    """The values of `expressions` at `times`, a row for each."""
    with tempfile.TemporaryDirectory() as folder:
        vectors = [f"x{k}" for k in range(len(expressions))]
        lines = [
            "circuit under test",
            COMMON_CARDS,
            cards,
            ".control",
            f"tran {longest_step} {times[-1]} 0 {longest_step} uic",
            *(f"let {x} = {value}" for x, value in zip(vectors, expressions, strict=True)),
            f"write result.raw {' '.join(vectors)}",
            "quit",
            ".endc",
            ".end",
        ]
        Path(folder, "circuit.cir").write_text("\n".join(lines))
        command = ["ngspice", "--no-spiceinit", "--batch", "circuit.cir"]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=90)
        assert Path(folder, "result.raw").exists(), run.stdout + run.stderr
        return read_raw(Path(folder, "result.raw"), times, len(vectors), run.stderr)


def read_raw(path, times, count, log=""):
    """The `count` vectors in a file that ngspice wrote, at `times`."""
    binary = path.read_bytes().split(b"Binary:\n", 1)[1]
    time, *columns = np.frombuffer(binary).reshape(-1, count + 1).T
    assert time[-1] > 0.999999 * times[-1], log
    return np.column_stack([np.interp(times, time, column) for column in columns])


def harmonics(times, samples):
    """Complex amplitudes of the orders 0 to 25 over the last period of evenly spaced samples."""
    count = round(PERIOD / (times[1] - times[0]))
    return np.fft.rfft(samples[-count - 1 : -1], axis=0)[:26] * 2 / count


def worst_order_error(ours, theirs):
    """The largest difference of two spectra, phase included, over the fundamental."""
    return (np.abs(ours - theirs) / np.abs(theirs[1])).max()
