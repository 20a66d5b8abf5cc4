"""SafController learns a capacitor bank in ngspice's circuit. Run: examples/run ngspice_bank"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from shared_ngspice import cosimulate
from study import FREQUENCY, Array, Fmu, finish, periods_before

STEP, FILTER_ON, STOP = 10e-6, 0.2, 1.0


def bus_voltage(senses_bank: bool) -> Array:
    """A row for each step."""
    controller = Fmu(
        "SafController",
        mains_amplitude=326.6,
        inductance=170e-6,
        resistance=6e-3,
        capacitance=5e-3,
        current_limit=250.0,
        enable_time=FILTER_ON,
    )
    rows: list[list[float]] = []

    def exchange(time: float, circuit: dict[str, float]) -> dict[str, float]:
        def current(meter: str) -> Array:
            return np.array([circuit[f"v.x{phase}.v{meter}#branch"] for phase in "abc"])

        rows.append([circuit[phase] for phase in "abc"])
        controller.step(
            time,
            STEP,
            v_mains=rows[-1],
            i_load=current("sensed") + senses_bank * current("bank"),
            i_filter=current("filter"),
            v_dc=[circuit["link"]],
        )
        outputs = [*controller.get("duty"), *controller.get("gates_on")]
        return dict(zip(["ia", "ib", "ic", "igates"], outputs, strict=True))

    cosimulate(Path(__file__).with_suffix(".cir"), STEP, round(STOP / STEP), exchange)
    return np.array(rows)


def distortion(voltage: Array, end: float) -> float:
    """All that is not fundamental up to order 100, in % in the worst phase, over four periods."""
    samples = voltage[periods_before(end, STEP)]
    periods = round(len(samples) * STEP * FREQUENCY)
    bins = np.abs(np.fft.rfft(samples, axis=0))[: 100 * periods + 1]
    others = np.linalg.norm(np.delete(bins, periods, axis=0), axis=0)
    return float(np.max(100 * others / bins[periods]))


figure = Figure(figsize=(8, 4), layout="constrained")
axes = figure.subplots()
checks: dict[str, bool] = {}
for is_sensed, label in [(False, "bank not sensed"), (True, "bank sensed")]:
    voltage = bus_voltage(is_sensed)
    ends = np.arange(0.1, STOP + 0.01, 0.02)
    axes.semilogy(ends, [distortion(voltage, end) for end in ends], label=label)
    off, on = distortion(voltage, FILTER_ON), distortion(voltage, STOP)
    checks[f"{label}: bus distortion from {off:.1f} % to {on:.2f} %, below 0.5 %"] = on < 0.5 < off
axes.set(title="Distortion of the bus voltage", xlabel="s", ylabel="%")
axes.legend()

finish("ngspice_bank", figure, checks)
