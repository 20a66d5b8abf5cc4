"""What the commands return. Each key of a command's JSON is an attribute."""

from collections.abc import Mapping
from typing import Any

from ._plots import Plot, bars, draw, panel
from ._program import SafError
from ._tables import Record, Table, wrapped


class Result:
    """It prints as the command does. `json` is all that `--json` gives."""

    def __init__(self, json: Mapping[str, Any], text: str = "") -> None:
        self.json: Record = wrapped(json)
        self.text = text

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "json":
            raise AttributeError(name)
        return getattr(self.json, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.json]

    def __repr__(self) -> str:
        return self.text.rstrip() or f"<{type(self).__name__} with {', '.join(self.json)}>"


class Analysis(Result):
    """A record's spectrum, as docs/records.md lists it."""

    thd_percent: list[float | None]
    warnings: list[str]

    @property
    def harmonics(self) -> Table:
        """The current's orders, in A peak."""
        return Table(self.json.harmonics).flat()

    def plot(self) -> Plot:
        signals = {"Current, A peak": self.json, "Voltage, V peak": self.json.voltage}
        spectra = {title: it.harmonics[1:] for title, it in signals.items() if it}
        heights = {
            title: [(it.order, max(it.amplitude)) for it in orders]
            for title, orders in spectra.items()
            if orders
        }
        return draw(*(panel(title, "order", bars({"": it})) for title, it in heights.items()))


class Sizing(Result):
    """A sized filter, as docs/sizing.md lists it."""

    served: bool
    design: Record
    warnings: list[str]

    def __init__(self, json: Mapping[str, Any], text: str, scenario: dict[str, Any] | None) -> None:
        super().__init__(json, text)
        self._scenario = scenario

    @property
    def scenario(self) -> dict[str, Any]:
        """The site with its filter, for `simulate`, `build` or a feeder."""
        if self._scenario is None:
            raise SafError(f"this sizing has no site with a filter to give:\n{self}")
        return self._scenario

    @property
    def cases(self) -> Table:
        return Table(self.json.cases).flat()

    def plot(self) -> Plot:
        """The distortion in each case."""
        numbered = list(enumerate(self.cases, 1))
        legend = "case: " + "; ".join(f"{number} {it.name}" for number, it in numbered[:6])

        def of(title: str, key: str) -> dict[str, Any]:
            heights = {
                side.replace("_", " "): [
                    (number, it.get(f"{side}.{key}")) for number, it in numbered
                ]
                for side in ("without_filter", "with_filter")
            }
            return panel(title, legend, bars(heights))

        return draw(
            of("Current THD, %", "thd_percent"), of("Voltage THD, %", "voltage_thd_percent")
        )


class Pictured(Result):
    def __init__(self, json: Mapping[str, Any], text: str, svg: str | None) -> None:
        super().__init__(json, text)
        self._svg = svg

    def plot(self) -> Plot:
        if self._svg is None:
            raise SafError(f"there is nothing to plot:\n{self}")
        return Plot(self._svg)


class Tuning(Pictured):
    """Gains, poles and margins, as docs/tuning.md lists them. The plot is the admittance."""

    stable: bool
    margins: Record | None
    poles: Table
    warnings: list[str]


class Sweep(Pictured):
    """The findings of docs/sweep.md. `table` has a row for each case."""

    passed: bool
    table: Table
