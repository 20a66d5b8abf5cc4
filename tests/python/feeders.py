"""The example feeder and its drives."""

import numpy as np

from compensation import ROOT

FEEDER = ROOT / "examples/feeder.dss"
DRIVES = {
    bus: {"drive": [{"power": f"{kilowatts} kW", "reactor_percent": percent}]}
    for bus, kilowatts, percent in [("l1", 400, 3), ("l2", 250, 3), ("l3", 160, 4)]
}
# The voltage THD of the whole circuit with those drives in ngspice, in %.
NGSPICE = {"m0": 1.920, "m1": 2.365, "m2": 3.643, "m3": 3.769, "m4": 2.394}
NGSPICE |= {"l1": 7.062, "l2": 6.601, "l3": 5.027}


def feeder_with(folder, *lines):
    path = folder / "master.dss"
    path.write_text("\n".join([f'Redirect "{FEEDER}"', *lines, ""]))
    return path


def worst_difference(solution, expected):
    found = solution.voltage_thd_percent
    worst = max(np.nanmax(abs(found[bus] - percent)) for bus, percent in expected.items())
    print(f"{worst:.4f} points, in {solution.rounds} rounds")
    return worst
