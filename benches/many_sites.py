"""Times a feeder's solution against the number of sites and of cores, and prints a Markdown table.

    python benches/many_sites.py MASTER.dss

It needs saf-fmu[opendss], and Linux. Each site is a drive with its own transformer and a sized
filter, on a three-phase bus above 1 kV.
"""

import os
import random
import sys
import time
from typing import Any

import numpy as np

import saf_fmu
from saf_fmu import opendss

SITES = 100


def site(mains: dict[str, Any], kilowatts: int) -> dict[str, Any]:
    transformer = {"to": "plant", "voltage": 480, "vector_group": "Dyn1", "impedance_percent": 5}
    nameplates = {
        "mains": mains | {"short_circuit_power": "30 MVA"},
        "transformer": [transformer | {"rating": f"{2 * kilowatts} kVA"}],
        "drive": [{"power": f"{kilowatts} kW", "reactor_percent": 4}],
    }
    return saf_fmu.size(nameplates).scenario


def main(master: str) -> None:
    bare = opendss.solve(master, {})
    buses = [it for it in bare.buses if 1e3 < it.nominal_voltage < 40e3]
    buses = [it for it in buses if not np.isnan(bare.voltage_thd_percent[it.bus]).any()]
    chosen = random.Random(1).sample(buses, SITES)
    mains = {"voltage": chosen[0].nominal_voltage}
    mains["mains_frequency"] = opendss.scan(master, chosen[0].bus, step=1).mains["mains_frequency"]
    kinds = [site(mains, kilowatts) for kilowatts in (11, 15, 22, 30)]
    cores = sorted(os.sched_getaffinity(0))
    print(f"{len(bare.buses)} buses\n\n| Sites | Filters | Cores | Rounds | Time | Highest THD |")
    print("|---" * 6 + "|")
    for filters in (False, True):
        for count, used in [(SITES // 4, 2), (SITES // 2, 2), (SITES, 2), (SITES, 1)]:
            os.sched_setaffinity(0, cores[:used])
            sites = {it.bus: kinds[k % len(kinds)] for k, it in enumerate(chosen[:count])}
            start = time.perf_counter()
            solution = opendss.solve(master, sites, filters)
            seconds = time.perf_counter() - start
            highest = np.nanmax(solution.voltage_thd_percent[solution.worst_bus])
            cells = [count, "on" if filters else "off", used, solution.rounds]
            print(
                "|",
                *(f"{it} |" for it in cells),
                f"{seconds:.1f} s | {highest:.2f} % |",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
