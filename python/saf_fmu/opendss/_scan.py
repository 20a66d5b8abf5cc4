"""A bus's impedance against frequency, and the passive network that is fitted to it."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._plots import Plot
from .._program import SafError, ask
from .._scenario import PathLike
from .._tables import Record, Table, wrapped
from ._circuit import opened
from ._phasors import ORDERS, PEAK, Phasors, Reals, as_json, fundamental, sequences, upright
from ._ports import Ports

STEP = 0.2
FINEST_STEP = 0.005
# In % of the nominal voltage. A smaller term of the background is left out.
LEAST_TERM = 1e-3


@dataclass(frozen=True, repr=False, eq=False)
class Scan:
    """In Ω per phase, at the bus's own voltage. `impedance` in a scenario's `mains` takes it."""

    bus: str
    frequency_hz: Reals
    positive: Phasors
    zero: Phasors
    # The bus as it is with no site on it.
    supply: dict[str, Any]
    assumptions: list[str]

    @property
    def mains(self) -> dict[str, Any]:
        """The table `mains` of a scenario on this bus: its voltage, background and impedance."""
        return self.supply | {"impedance": self}

    @property
    def table(self) -> Table:
        columns = {
            "frequency_hz": self.frequency_hz,
            "resistance_ohm": self.positive.real,
            "reactance_ohm": self.positive.imag,
            "zero_resistance_ohm": self.zero.real,
            "zero_reactance_ohm": self.zero.imag,
        }
        rows = np.column_stack(list(columns.values())).tolist()
        return Table(Record(zip(columns, row, strict=True)) for row in rows)

    @property
    def fit(self) -> Record:
        """For `positive` and `zero`, the `misfit_percent` of the passive network."""
        return Record(wrapped(self._fitted["fit"]))

    def to_csv(self, path: PathLike) -> None:
        rows = self.table
        lines = [",".join(rows[0]), *(",".join(f"{it:.9g}" for it in row.values()) for row in rows)]
        Path(path).write_text("\n".join(lines) + "\n", "utf-8")

    def plot(self) -> Plot:
        """The scan, and its fit."""
        return Plot(self._fitted["svg"])

    @functools.cached_property
    def _fitted(self) -> Any:
        return fitted(self.bus, self.frequency_hz, np.column_stack([self.positive, self.zero]))

    def __repr__(self) -> str:
        misfit = f"a passive network follows it within {self.fit.positive.misfit_percent:.1f} %"
        return "\n  ".join([f"Scan of the bus {self.bus}: {misfit}", *self.assumptions])


def scanned_orders(step: float = STEP) -> Reals:
    return np.round(step * np.arange(1, np.ceil(ORDERS[-1] / step - 1e-9) + 1), 9)


def fitted(bus: str, frequencies: Reals, impedances: Phasors) -> Any:
    """`impedances` has a column for the positive and for the zero sequence."""
    rows = zip(frequencies.tolist(), as_json(impedances), strict=True)
    named = [{"frequency": hertz, "positive": it[0], "zero": it[1]} for hertz, it in rows]
    return ask("fit", name=bus, rows=named)


def scan(master: PathLike, bus: str, *, step: float = STEP) -> Scan:
    """Scans a bus of an OpenDSS circuit up to order 50, with rows `step` orders apart.

    The taps and the banks are those of the circuit's power flow.
    """
    if not FINEST_STEP <= step <= 1:
        raise SafError(f"step is {step} orders; give one from {FINEST_STEP} to 1")
    with opened(master) as circuit:
        circuit.connect([bus])
        circuit.hold_controls()
        ports, orders, [name] = Ports(circuit), scanned_orders(step), circuit.ports
        voltage = np.zeros((len(ORDERS), 3), complex)
        voltage[0] = ports.voltages(circuit.flow(np.zeros((1, 3), complex)))[0]
        for order, injected in circuit.injections().items():
            [matrix] = [circuit.admittances() for _ in circuit.at_orders([order])]
            factors = ports.factored(matrix, np.zeros((0, 3), complex))
            voltage[int(order) - 1] = ports.voltages(factors.solve(injected))[0]
        [impedances] = ports.scan(orders, np.zeros((1, len(orders), 3), complex))
        supply = {"mains_frequency": circuit.frequency} | source(
            voltage, circuit.buses[name].voltage
        )
        positive, zero = impedances.T
        return Scan(name, orders * circuit.frequency, positive, zero, supply, circuit.assumptions())


def source(voltage: Phasors, nominal: float) -> dict[str, Any]:
    """The keys of `mains` for these phasors."""
    amplitude = float(abs(fundamental(voltage)))
    percents = 100 * sequences(upright(voltage)) / amplitude
    percents[0, 0] = 0
    terms = [
        f"{'+-z'[sequence]}{place + 1} {abs(it):.4g} {np.angle(it, deg=True):.1f}"
        for (place, sequence), it in np.ndenumerate(percents)
        if abs(it) > LEAST_TERM
    ]
    scale = round(amplitude / (PEAK * nominal), 5)
    return {"voltage": nominal, "scale": scale, "distortion": "; ".join(terms) or None}
