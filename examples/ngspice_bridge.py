"""The filter cleans the current of ngspice's own diode bridge. Run: examples/run ngspice_bridge"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from shared_ngspice import cosimulate
from study import Array, Fmu, finish, periods_before, plot_spectra, thd

STEP, FILTER_ON, STOP = 10e-6, 0.14, 0.4

saf = Fmu("ShuntActiveFilter", enable_time=FILTER_ON)
samples: list[Array] = []


def exchange(time: float, circuit: dict[str, float]) -> dict[str, float]:
    voltage = [circuit[phase] for phase in "abc"]
    i_load = [circuit[f"v.x{phase}.vload#branch"] for phase in "abc"]
    samples.append(np.array([voltage, i_load, saf.get("i_filter")]))
    saf.step(time, STEP, v_mains=voltage, i_load=i_load)
    return dict(zip(["ia", "ib", "ic"], saf.get("i_filter"), strict=True))


cosimulate(Path(__file__).with_suffix(".cir"), STEP, round(STOP / STEP), exchange)
voltage, i_load, i_filter = np.array(samples).swapaxes(0, 1)
i_mains = i_load + i_filter
before, after = periods_before(FILTER_ON, STEP), periods_before(STOP, STEP)

off, on = thd(i_mains[before], STEP), thd(i_mains[after], STEP)
checks = {f"current THD from {off:.1f} % to {on:.2g} %, below 3 %": on < 3 < off}
off, on = thd(voltage[before], STEP), thd(voltage[after], STEP)
checks[f"voltage THD falls, from {off:.2f} % to {on:.2f} %"] = on < off

figure = Figure(figsize=(12, 4), layout="constrained")
waveform, bars = figure.subplots(1, 2, width_ratios=[2, 1])
shown = periods_before(STOP, STEP, count=2)
milliseconds = 1e3 * STEP * np.arange(len(samples))[shown]
for current, label in [(i_load, "bridge"), (i_mains, "bridge + filter"), (i_filter, "filter")]:
    waveform.plot(milliseconds, current[shown, 0], label=label)
waveform.set(title="Currents in phase a", xlabel="ms", ylabel="A")
waveform.margins(y=0.15)
waveform.legend(loc="upper right", ncols=3)
plot_spectra(bars, i_mains[before], i_mains[after], STEP)
bars.set_title("Current of bridge + filter")

finish("ngspice_bridge", figure, checks)
