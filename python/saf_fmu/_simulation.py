"""What `simulate` returns: a run for each scenario, with its waveforms."""

import functools
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._plots import Colour, Drawing, Plot, bars, draw, panel, series
from ._program import SafError
from ._results import Result
from ._tables import Record, Table

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

MOST_POINTS = 5_000_000
PERIODS_PLOTTED = 2

# Runs the scenarios again, and writes their waveforms into a folder. True leaves the filter out.
Recorder = Callable[[Path, bool], None]


@dataclass(frozen=True, repr=False)
class Waveforms:
    """A row for each instant. The voltages and currents have a column for each phase."""

    time: "Array"
    v_mains: "Array"
    v_pcc: "Array"
    i_load: "Array"
    i_filter: "Array"
    i_mains: "Array"
    v_dc: "Array"
    frequency: "Array"
    modulation_index: "Array"
    saturation: "Array"
    state: "Array"

    def columns(self) -> dict[str, "Array"]:
        """As `pandas.DataFrame` takes them, with names such as `i_mains_a`."""
        columns: dict[str, Array] = {}
        for name, values in vars(self).items():
            names = [f"{name}_{phase}" for phase in "abc"] if values.ndim > 1 else [name]
            columns.update(zip(names, values.reshape(len(values), -1).T, strict=True))
        return columns

    def __repr__(self) -> str:
        return f"<Waveforms at {len(self.time)} instants: {', '.join(vars(self))}>"


def read_waveforms(path: Path) -> Waveforms:
    try:
        import numpy as np
    except ImportError as error:
        raise ImportError("waveforms are numpy arrays: pip install numpy") from error
    with path.open(encoding="utf-8") as file:
        headings = file.readline().strip().split(",")
        values = np.loadtxt(file, delimiter=",", ndmin=2)
    phased = {it[:-2]: values[:, k : k + 3] for k, it in enumerate(headings) if it.endswith("_a")}
    single = {it: values[:, k] for k, it in enumerate(headings) if it[:-2] not in phased}
    return Waveforms(**phased, **single)


class Run(Result):
    """One scenario's results, as docs/scenarios.md lists them."""

    name: str
    passed: bool
    error: str | None
    warnings: list[str]
    checks: Table
    steady: Record

    def __init__(self, json: Mapping[str, Any], waveforms: Callable[[bool], Waveforms]) -> None:
        super().__init__(json)
        self._waveforms = waveforms

    @functools.cached_property
    def without_filter(self) -> "Run | None":
        """A site's run with its filter disconnected. Only a site has one."""
        figures = self.json.get("without_filter")
        return figures and Run(figures, lambda _: self._waveforms(True))

    @functools.cached_property
    def waveforms(self) -> Waveforms:
        """They are large, so the scenario runs once more when they are first asked for."""
        return self._waveforms(False)

    @property
    def harmonics(self) -> Table:
        """The steady state's orders, in A and V peak."""
        return Table(self._steady().harmonics).flat()

    @property
    def buses(self) -> Table:
        buses = self._steady().buses.items()
        rows = ({"bus": name, **it, "harmonics": {}} for name, it in buses)
        return Table(map(Record, rows)).flat()

    def plot(self) -> Plot:
        """The last periods of phase a, and the mains' spectrum without the filter and with it."""
        steady, waves = self._steady(), self.waveforms
        shown = waves.time >= steady.to - PERIODS_PLOTTED / steady.frequency_hz
        times = 1e3 * (waves.time[shown] - waves.time[shown][0])

        def current(label: str, colour: Colour, values: "Array") -> Drawing:
            return series(label, colour, zip(times, values[shown, 0], strict=True))

        def spectrum(run: Run, key: str) -> list[tuple[float, float]]:
            return [(it.order, max(it[key])) for it in run._steady().harmonics[1:]]

        currents = [
            current("load", "grey", waves.i_load),
            current("filter", "orange", waves.i_filter),
            current("mains", "blue", waves.i_mains),
        ]
        before = {"load": spectrum(self, "load")}
        if self.without_filter:
            before = {"without filter": spectrum(self.without_filter, "mains")}
        return draw(
            panel("Currents in phase a, A", f"ms after {waves.time[shown][0]:g} s", currents),
            panel("Current, A peak", "order", bars(before | {"mains": spectrum(self, "mains")})),
        )

    def _steady(self) -> Record:
        if self.json.steady is None:
            raise SafError(f"the run has no steady state: {self.error}")
        return self.steady


class Simulation(Result):
    """`runs` has one for each scenario or variant. A lone run's attributes are also this one's."""

    passed: bool

    def __init__(self, json: Mapping[str, Any], text: str, every: int, record: Recorder) -> None:
        super().__init__(json, text)
        self._every, self._record = every, record
        self.runs = [
            Run(it, functools.partial(self._waveforms_of, it)) for it in self.json.scenarios
        ]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name in ("json", "runs") or name in self.json:
            return super().__getattr__(name)
        if len(self.runs) > 1:
            raise AttributeError(f"there are {len(self.runs)} runs; take {name} of one in `runs`")
        return getattr(self.runs[0], name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *dir(self.runs[0])]

    def _waveforms_of(self, run: Record, is_without_filter: bool) -> Waveforms:
        points = sum(it.duration / it.step for it in self.runs) / self._every
        if points > MOST_POINTS:
            raise SafError(
                f"the waveforms have {points:,.0f} points, and at most {MOST_POINTS:,} are read; "
                "keep fewer with csv_every, or write them to a file with csv"
            )
        with tempfile.TemporaryDirectory() as folder:
            self._record(Path(folder), is_without_filter)
            return read_waveforms(Path(folder, f"{file_stem(run.name)}.csv"))


def file_stem(name: str) -> str:
    """As the program names a scenario's file."""
    plain = "".join(it if it.isalnum() or it in "-_+. " else "_" for it in name)
    return plain[:60].strip(". ") or "scenario"
