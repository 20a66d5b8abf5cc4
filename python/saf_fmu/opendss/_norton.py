"""A site as a current beside an admittance in each order, for tools that cannot simulate it."""

import csv
import re
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._program import SafError
from .._scenario import PathLike, Scenario
from .._tables import Record, Table
from . import _sites, _workers
from ._phasors import ORDERS, PEAK, SEQUENCES, Phasors, fundamental, sequences, shifted, times

CAVEAT = (
    "Approximate: this holds near the voltage at which it was measured, leaves out that one "
    "order's voltage moves the currents of others, and cannot show an instability"
)
# Of the nominal voltage. It stands out of the sensors' noise, and leaves a rectifier nearly linear.
PROBE = 0.005
# In Ω, for an order in which the site draws no more at any voltage.
OPEN = 1e9
# What a scenario gets if it gives none, in V and Hz.
DEFAULT_MAINS = 380, 50
# Each order's place among the positive, negative and zero sequence.
NATURAL = (ORDERS - 1) % 3


@dataclass(frozen=True, repr=False, eq=False)
class Norton:
    """In each order the site draws `current` + `admittance` · voltage. It is approximate."""

    frequency: float
    # Peak phasors by order and phase, with angles that count from the voltage's fundamental.
    current: Phasors
    measured_at: Phasors
    # In S, in each order's natural sequence. The fundamental has none.
    admittance: Phasors
    warnings: list[str]

    @property
    def title(self) -> str:
        volts = abs(fundamental(self.measured_at)) / PEAK
        return f"A site's Norton equivalent, measured at {volts:.4g} V and {self.frequency:g} Hz"

    @property
    def table(self) -> Table:
        """A row for each order, with the currents in A rms."""
        rows = Table()
        for order, currents, admittance in zip(
            ORDERS.tolist(), self.current, self.admittance, strict=True
        ):
            row = Record(order=order, frequency_hz=order * self.frequency)
            for phase, it in zip("abc", currents, strict=True):
                row[f"current_rms_{phase}"] = float(abs(it) / 2**0.5)
                row[f"angle_deg_{phase}"] = float(np.angle(it, deg=True))
            row |= {
                "conductance_s": float(admittance.real),
                "susceptance_s": float(admittance.imag),
            }
            rows.append(Record(row | {"model": "approximate"}))
        return rows

    def to_csv(self, path: PathLike) -> None:
        rows = self.table
        with open(path, "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def to_opendss(self, path: PathLike, bus: str) -> None:
        """Writes a script that puts the site on this bus. Redirect to it before the power flow."""
        if not re.fullmatch(r"[^\s.,=!/\"'(){}\[\]]+", bus):
            raise SafError(f"{bus!r} is no name that OpenDSS takes; give the bus without its nodes")
        name = f"saf_{bus}"
        ohms = np.array([1 / it if abs(it) > 1 / OPEN else OPEN for it in self.admittance])
        frequencies = f"npts={len(ORDERS)} xarray={listed(ORDERS * self.frequency)}"
        lines = [
            *(f"! {' '.join(it.split())}" for it in [self.title, CAVEAT, *self.warnings]),
            f"New XYcurve.{name}_r {frequencies} yarray={listed(ohms.real)}",
            f"New XYcurve.{name}_l {frequencies} yarray={listed(ohms.imag / ORDERS)}",
            f"New Reactor.{name} bus1={bus} phases=3 R=1 X=1 RCurve={name}_r LCurve={name}_l",
        ]
        # A Load's spectrum turns with its bus, which an Isource's does not. puXharm takes away the
        # admittance that OpenDSS would give it.
        for phase, (voltage, orders) in enumerate(
            zip(self.measured_at[0], self.current.T, strict=True), 1
        ):
            if abs(orders[0]) > 0:
                power = voltage * orders[0].conjugate() / 2e3
                lines += [
                    f"New Spectrum.{name}_{phase} numharm={len(ORDERS)} harmonic={listed(ORDERS)}",
                    f"~ %mag={listed(100 * abs(orders / orders[0]))}",
                    f"~ angle={listed(np.angle(orders, deg=True))}",
                    f"New Load.{name}_{phase} bus1={bus}.{phase} phases=1 model=2",
                    f"~ kv={abs(voltage) / 2**0.5 / 1e3:.7g}",
                    f"~ kw={power.real:.7g} kvar={power.imag:.7g}",
                    f"~ spectrum={name}_{phase} %SeriesRL=100 puXharm=1e6",
                ]
        Path(path).write_text("\n".join(lines) + "\n", "utf-8")

    def __repr__(self) -> str:
        return "\n".join(
            [self.title, CAVEAT, *(f"warning: {it}" for it in self.warnings), repr(self.table)]
        )


def listed(values: np.typing.ArrayLike) -> str:
    return "[" + " ".join(f"{it:.7g}" for it in np.ravel(values)) + "]"


def norton(site: Scenario, filter: bool = True, *, executor: Executor | None = None) -> Norton:
    """Measures a site's equivalent behind the grid of its scenario, with its filter on or off.

    Each order takes two runs, with a small voltage added at two angles.
    """
    own = _sites.read("the site", site, None, ORDERS.astype(float))
    probes = np.zeros((len(ORDERS), 2, *own.source.shape), complex)
    for place, natural in list(enumerate(NATURAL))[1:]:
        probes[place, :, place] = (
            PROBE * PEAK * own.voltage * np.outer([1, 1j], SEQUENCES[:, natural])
        )
    sources = own.source + probes.reshape(-1, *own.source.shape)[1:]
    jobs = [(own.label, own.text, own.network, it, "on" if filter else "off") for it in sources]
    if filter:
        _sites.refuse_unstable({own.label: _sites.run(*jobs[0][:-1], "proving")})
    answers = _workers.each(executor, _sites.run, jobs)
    currents = np.array([it.current for it in answers])
    voltages = sources - times(_sites.impedances(own.network, own.frequency), currents)
    admittance = np.zeros(len(ORDERS), complex)
    for place, natural in list(enumerate(NATURAL))[1:]:
        runs = [2 * place - 1, 2 * place]
        current, voltage = (
            sequences(it[runs, place] - it[0, place])[:, natural] for it in (currents, voltages)
        )
        # A rectifier also answers the voltage's conjugate, which no admittance can stand for.
        admittance[place] = np.linalg.lstsq(np.column_stack([voltage, voltage.conj()]), current)[0][
            0
        ]
    angle = -np.angle(fundamental(voltages[0]))
    current, voltage = (shifted(it[0], angle) for it in (currents, voltages))
    warnings = list(dict.fromkeys([*own.warnings, *answers[0].results["warnings"]]))
    if (round(own.voltage), own.frequency) == DEFAULT_MAINS:
        warnings.insert(
            0, "it is for 380 V and 50 Hz; for another bus, give the scenario's [mains]"
        )
    if filter and not own.describes_filter:
        warnings.insert(0, _sites.DEFAULT_FILTER)
    return Norton(
        own.frequency, current - admittance[:, None] * voltage, voltage, admittance, warnings
    )
