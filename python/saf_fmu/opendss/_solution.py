"""A feeder's steady state with its sites."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from .._plots import Colour, Drawing, Plot, draw, panel, series
from .._program import SafError
from .._results import Result
from .._scenario import PathLike, Scenario
from .._tables import Record, Table
from ._circuit import opened
from ._levels import Limits, thd, worst
from ._phasors import Phasors, Reals
from ._routes import Routes, routes
from ._sites import DEFAULT_FILTER, Filter
from ._study import MOST_ROUNDS, State, Study

T = TypeVar("T")

# In %: the misfit of a scan up to which a filter's run behind it is trusted.
CLOSE_FIT = 5.0
# In % of the voltage: so much may a filter's long run differ from those of the iteration.
STEADY = 0.1
NOTABLE_MISMATCH = 0.02
MOST_NAMED = 12


class ByBus(Mapping[str, T], Generic[T]):
    """As in OpenDSS, the letter case of a name does not matter."""

    def __init__(self, buses: Iterable[str], values: Iterable[T]) -> None:
        self._values = dict(zip(buses, values, strict=True))

    def __getitem__(self, bus: str) -> T:
        return self._values[str(bus).lower()]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    # For the phases 1, 2 and 3 of each bus. One that is missing or dead has NaN.
    voltage_thd_percent: Mapping[str, Reals]
    # Peak phasors, with a row for each order from 1 to 50.
    voltages: Mapping[str, Phasors]
    # Each bus's distortion and verdict.
    buses: Table
    standard: str
    # Each site's last run, as `simulate` gives it, and the buses whose filter is on.
    sites: Mapping[str, Result]
    filters: list[str]
    rounds: int
    # How far a site's voltage still is from the feeder's, in % of the nominal one.
    mismatch_percent: float
    warnings: list[str]
    assumptions: list[str]
    _routes: Routes

    @property
    def passed(self) -> bool:
        """Whether every live bus meets the standard."""
        return all(it.passed is not False for it in self.buses)

    @property
    def worst_bus(self) -> str:
        """The one with the highest voltage THD."""
        return str(self._worst_first()[0].bus)

    def plot(self, before: "Solution | None" = None) -> Plot:
        """The voltage THD along the feeder, and in grey that of another solution."""
        solutions: dict[Colour, Solution] = {"grey": before} if before else {}
        solutions["blue"] = self
        drawn = [it for colour, own in solutions.items() for it in own._profile(colour)]
        buses = [it for own in solutions.values() for it in own._worst_first()]
        buses = [it for it in buses if np.isfinite(it.distance)]
        top, length = (max(it[key] for it in buses) for key in ("thd_percent", "distance"))
        named = buses[: len(self.buses) if len(self.buses) <= MOST_NAMED else 1]
        notes = [(it.distance, it.thd_percent, it.bus) for it in named]
        limits = {it.limit_percent: it.nominal_voltage for it in buses}
        for limit, voltage in limits.items():
            if limit < 2 * top:
                drawn.append(series("", "red", [(0, limit), (length, limit)]))
                notes.append((0, limit, f"THD limit at {voltage / 1e3:g} kV"))
        failed = [(it.distance, it.thd_percent) for it in buses if not it.passed]
        label = f"{self.standard} exceeded in THD or an order" * bool(failed)
        # The last keeps the axis at zero, and room on the right for a name.
        drawn += [
            series(label, "red", failed, "dots"),
            series("", "grey", [(0, 0), (1.06 * length, 0)]),
        ]
        x_label = f"distance from the source, {self._routes.unit}"
        return draw(panel("Voltage THD, %", x_label, drawn, notes), height=380)

    def _profile(self, colour: Colour) -> list[Drawing]:
        points = {it.bus: (it.distance, it.thd_percent) for it in self._worst_first()}
        ways = [it for it in self._routes.upstream.items() if set(it) <= points.keys()]
        lines = [series("", colour, [points[bus] for bus in way]) for way in ways]
        count = len(self.filters)
        label = {0: "without filters", 1: "with 1 filter"}.get(count, f"with {count} filters")
        return [*lines, series(label, colour, [points[it] for it in self.sites], "dots")]

    def _worst_first(self) -> list[Record]:
        live = (it for it in self.buses if it.passed is not None)
        return sorted(live, key=lambda it: -it.thd_percent)

    def __repr__(self) -> str:
        live = self._worst_first()
        failed = sum(not it.passed for it in live)
        verdict = (
            f"{failed} of {len(live)} buses exceed" if failed else f"All {len(live)} buses meet"
        )
        keys = ["bus", "thd_percent", "tightest", "used_percent", "passed"]
        shown = Table(Record({key: it[key] for key in keys}) for it in live[:MOST_NAMED])
        lines = [
            f"{verdict} {self.standard}, with {len(self.filters)} of {len(self.sites)} filters on.",
            repr(shown),
            f"The sites and the feeder agree within {self.mismatch_percent:.2g} % of the voltage, "
            f"after {self.rounds} rounds.",
            *(f"note: {it}" for it in self.assumptions),
            *(f"warning: {it}" for it in self.warnings),
        ]
        return "\n".join(lines)


def solve(
    master: PathLike,
    sites: Mapping[str, Scenario],
    filters: bool | Collection[str] = True,
    *,
    standard: str = "ieee519",
    executor: Executor | None = None,
    max_rounds: int = MOST_ROUNDS,
) -> Solution:
    """The harmonics on an OpenDSS circuit with a site on each of these buses.

    `filters` turns all filters on or off, or names the buses whose filter is on. The sites run on
    all cores, or on the `executor`. It raises UnstableError if a filter oscillates, and
    ConvergenceError if there is no steady state for another reason.
    """
    with opened(master) as circuit:
        limits, study = Limits(circuit, standard), Study(circuit, sites, executor)
        modes = chosen(filters, study.buses)
        state = study.settle(study.start(modes), modes, max_rounds)
        proven = study.prove(state, modes)
        assumptions, all_routes = circuit.assumptions(), routes(circuit)
        warnings = doubts(study, proven, modes)
        if state.mismatch > NOTABLE_MISMATCH:
            warnings.append(
                f"the iteration stalled, so the THD is uncertain by {state.mismatch:.2f} points"
            )
        warnings += [
            f"with the sites' load, its control would switch the bank {it}; solve for each state"
            for it in circuit.release_controls()
        ]
        voltages, names = limits.voltages(state.nodes), list(circuit.buses)
        return Solution(
            ByBus(names, thd(voltages)),
            ByBus(names, voltages),
            table(
                [(it, circuit.buses[it].voltage, all_routes.distances[it]) for it in names],
                voltages,
                limits,
            ),
            limits.standard,
            ByBus(study.buses, (Result(it.results) for it in proven.answers)),
            [bus for bus, mode in zip(study.buses, modes, strict=True) if mode != "off"],
            state.rounds * bool(sites),
            state.mismatch,
            warnings,
            assumptions,
            all_routes,
        )


def chosen(filters: bool | Collection[str], buses: list[str]) -> list[Filter]:
    if isinstance(filters, Mapping):
        filters = [name for name, is_on in filters.items() if is_on]
    if not isinstance(filters, Collection):
        filters = buses if filters else []
    names = {str(it).lower() for it in ([filters] if isinstance(filters, str) else filters)}
    if unknown := names - set(buses):
        raise SafError(f"filters names the bus {min(unknown)!r}, which has no site")
    return ["on" if it in names else "off" for it in buses]


def doubts(study: Study, proven: State, modes: list[Filter]) -> list[str]:
    found = []
    for k, (site, grid, mode) in enumerate(zip(study.sites, study.grids, modes, strict=True)):
        own = [*site.warnings, *proven.answers[k].results["warnings"]]
        if mode != "off" and not site.describes_filter:
            own.insert(0, DEFAULT_FILTER)
        if mode != "off" and grid.misfit_percent > CLOSE_FIT:
            own.append(
                f"its filter was tried behind a fit {grid.misfit_percent:.0f} % off the scan"
            )
        if mode != "off" and proven.mismatches[k] > STEADY:
            own.append(
                f"in a longer run the voltage moves by {proven.mismatches[k]:.2g} %, so it has not "
                "settled; give its scenario a longer `duration`"
            )
        found += [f"{site.label}: {it}" for it in dict.fromkeys(own)]
    return found


def table(buses: list[tuple[str, float, float]], voltages: Phasors, limits: Limits) -> Table:
    """`buses` has each one's name, nominal voltage and distance."""
    of_phases, used = thd(voltages), limits.used(voltages)
    tightest, rows = np.nan_to_num(used, nan=-1).argmax(axis=1), Table()
    for k, (name, voltage, distance) in enumerate(buses):
        share = float(used[k, tightest[k]])
        is_live = not np.isnan(share)
        row = {
            "bus": name,
            "nominal_voltage": voltage,
            "distance": distance,
            "thd_percent": float(worst(of_phases[k])),
            **{
                f"thd_percent_{it}": own
                for it, own in zip("abc", of_phases[k].tolist(), strict=True)
            },
            "limit_percent": float(limits.total[k]),
            "tightest": (f"order {tightest[k] + 1}" if tightest[k] else "THD") if is_live else None,
            "used_percent": share,
            "passed": share <= 100 if is_live else None,
        }
        rows.append(Record(row))
    return rows
