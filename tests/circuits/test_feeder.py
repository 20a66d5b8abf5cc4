"""An unbalanced feeder in OpenDSS with our sites on it, against its whole circuit in ngspice."""

import numpy as np
from circuit_runs import PERIOD, run_ngspice
from network_netlist import OMEGA, Netlist

from saf_fmu import opendss

VOLTS = {"mains": 11e3, "main": 400, "mill": 400, "school": 400, "farm": 400}
TRANSFORMER = {"rating": 400e3, "impedance_percent": 5, "x_over_r": 4, "eddy_percent": 0}
# In Ω: each phase's own resistance and reactance, and the reactances between a-b, a-c and b-c.
LINES = {
    ("main", "mill"): (0.012, 0.016, [0.007, 0.004, 0.006]),
    ("mill", "school"): (0.030, 0.030, [0.012, 0.008, 0.014]),
    ("mill", "farm"): (0.050, 0.040, [0.010, 0.018, 0.015]),
}
# Each on one phase: an R and an X in series, or a capacitor's X with its losses.
LOADS = [
    ("main", "b", 2 + 1j),
    ("mill", "a", 1.2 + 0.5j),
    ("school", "c", 1.5 + 0.4j),
    ("farm", "a", 3 + 1j),
]
CAPACITORS = [("school", "b", 0.03 - 4j), ("main", "a", 0.02 - 3j)]
SITES = {
    "mill": {"drive": [{"power": 75e3, "reactor_percent": 3}]},
    "school": {
        "single_phase": [
            {"power": 12e3, "phase": "a", "reactor_percent": 2},
            {"power": 5e3, "phase": "b", "reactor_percent": 2},
        ]
    },
    "farm": {
        "drive": [{"power": 22e3, "reactor_percent": 4}],
        "single_phase": [{"power": 8e3, "phase": "c", "reactor_percent": 3}],
    },
}


def script():
    source, leakage = 11e3**2 / 80e6 * np.exp(1j * np.arctan(10)), 5 * np.exp(1j * np.arctan(4))
    yield "Set DefaultBaseFrequency=50"
    yield "New Circuit.village bus1=mains basekv=11"
    yield f"~ z1=[{source.real} {source.imag}] z0=[{source.real} {source.imag}]"
    yield "New Transformer.t buses=[mains main] conns=[delta wye] kvs=[11 0.4] kvas=[400 400]"
    yield f"~ xhl={leakage.imag} %loadloss={leakage.real} leadlag=lead"
    for (start, end), (r, x, [ab, ac, bc]) in LINES.items():
        yield f"New Line.{end} bus1={start} bus2={end} rmatrix=[{r}|0 {r}|0 0 {r}] rg=0 xg=0"
        yield f"~ xmatrix=[{x}|{ab} {x}|{ac} {bc} {x}] cmatrix=[0|0 0|0 0 0]"
    for bus, phase, z in LOADS + CAPACITORS:
        place = f"{bus}{phase} bus1={bus}.{'abc'.index(phase) + 1} phases=1 kv=0.23"
        power = 230**2 / z.conjugate() / 1e3
        load = f"New Load.{place} kw={power.real} kvar={power.imag} model=2 %seriesrl=100"
        yield (
            load
            if z.imag > 0
            else f"New Capacitor.{place} cuf={-1e6 / (OMEGA * z.imag)} r={z.real}"
        )
    yield "Set VoltageBases=[11 0.4]\nCalcVoltageBases\n"


def netlist():
    loads = {"drive": [], "single_phase": []}
    for bus, site in SITES.items():
        for kind, entries in site.items():
            loads[kind] += [it | {"bus": bus} for it in entries]
    supply = {
        "mains": {"voltage": 11e3, "short_circuit_power": 80e6, "connected": True},
        "cable": [],
    }
    supply["transformer"] = [TRANSFORMER | {"from": "mains", "to": "main", "vector_group": "Dyn11"}]
    circuit = Netlist(supply | loads, VOLTS)
    for (start, end), (r, x, mutual) in LINES.items():
        coils = []
        for phase in "abc":
            middle = circuit.node()
            circuit.add("R", start + phase, middle, r)
            coils.append(circuit.add("L", middle, end + phase, x / OMEGA))
        for (one, other), reactance in zip([(0, 1), (0, 2), (1, 2)], mutual, strict=True):
            circuit.add("K", coils[one], coils[other], reactance / x)
    for bus, phase, z in LOADS:
        circuit.series(bus + phase, 0, z)
    for bus, phase, z in CAPACITORS:
        middle = circuit.node()
        circuit.add("R", bus + phase, middle, z.real)
        circuit.add("C", middle, 0, -1 / (OMEGA * z.imag))
    return circuit.text()


def test_each_phase_of_each_bus_agrees(tmp_path):
    (tmp_path / "master.dss").write_text("\n".join(script()))
    solution = opendss.solve(tmp_path / "master.dss", SITES, filters=False)
    times = 0.5 - PERIOD + np.arange(1, 20001) * 1e-6
    samples = run_ngspice(netlist(), times, [f"v({bus}{k})" for bus in VOLTS for k in "abc"], 5e-6)
    orders = abs(np.fft.rfft(samples, axis=0)[1:51])
    theirs = 100 * np.linalg.norm(orders[1:], axis=0) / orders[0]
    ours = np.concatenate([solution.voltage_thd_percent[bus] for bus in VOLTS])
    print(
        f"{abs(ours - theirs).max():.4f} points, in {solution.rounds} rounds, of", theirs.round(2)
    )
    assert np.ptp(theirs[-6:-3]) > 2, "the phases are much alike"
    assert abs(ours - theirs).max() < 0.02 and solution.rounds <= 10
