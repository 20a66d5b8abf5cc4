"""The README's sized filter before ngspice's own drive. Run: examples/run ngspice_bridge"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from shared_ngspice import cosimulate
from study import Array, NortonBranch, finish, periods_before, plot_spectra, size, thd

STEP, FILTER_ON, STOP = 20e-6, 0.2, 1.2
SITE = Path(__file__).with_name("plant.toml").read_text()


def simulate(impedance_percent: int) -> Array:
    """The bus voltage, the loads' current and the mains', each with a row for each step."""
    site = SITE.replace("impedance_percent = 6", f"impedance_percent = {impedance_percent}")
    folder = size(f"plant-{impedance_percent}", site)
    # Per phase, of the site's transformer: 250 kVA at 400 V, whose X/R is 6.
    resistance = impedance_percent / 100 * 400**2 / 250e3 / np.hypot(1, 6)
    saf = NortonBranch("ShuntActiveFilter", folder, STEP, enable_time=FILTER_ON)
    samples: list[Array] = []

    def exchange(time: float, circuit: dict[str, float]) -> dict[str, float]:
        voltage = [circuit[phase] for phase in "abc"]
        i_load = [circuit[f"v.x{phase}.vload#branch"] for phase in "abc"]
        i_mains = [-circuit[f"v.x{phase}.vmains#branch"] for phase in "abc"]
        samples.append(np.array([voltage, i_load, i_mains]))
        sources = saf.step(time, v_mains=voltage, i_load=i_load)
        return dict(zip(["ia", "ib", "ic"], sources, strict=True))

    parameters = {
        "rgrid": resistance,
        "lgrid": 6 * resistance / (2 * np.pi * 50),
        "gnorton": saf.conductance,
    }
    cosimulate(Path(__file__).with_suffix(".cir"), STEP, round(STOP / STEP), exchange, parameters)
    return np.array(samples).swapaxes(0, 1)


before, after = periods_before(FILTER_ON, STEP), periods_before(STOP, STEP)
checks = {}
for ratio, impedance_percent in [(5, 24), (20, 6)]:
    voltage, i_load, i_mains = simulate(impedance_percent)
    off, on = thd(i_mains[before], STEP), thd(i_mains[after], STEP)
    checks[f"ratio {ratio}: current THD from {off:.1f} % to {on:.2f} %, below 0.5 %"] = (
        on < 0.5 < off
    )
    off, on = thd(voltage[before], STEP), thd(voltage[after], STEP)
    checks[f"ratio {ratio}: voltage THD falls, from {off:.2f} % to {on:.2f} %"] = on < off

figure = Figure(figsize=(12, 4), layout="constrained")
waveform, bars = figure.subplots(1, 2, width_ratios=[2, 1])
shown = periods_before(STOP, STEP, count=2)
milliseconds = 1e3 * STEP * np.arange(len(voltage))[shown]
for current, label in [(i_load, "loads"), (i_mains, "mains"), (i_mains - i_load, "filter")]:
    waveform.plot(milliseconds, current[shown, 0], label=label)
waveform.set(title="Currents in phase a", xlabel="ms", ylabel="A")
waveform.margins(y=0.15)
waveform.legend(loc="upper right", ncols=3)
plot_spectra(bars, i_mains[before], i_mains[after], STEP)
bars.set_title("Current in the mains")

finish("ngspice_bridge", figure, checks)
