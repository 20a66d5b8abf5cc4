"""The program's JSON as records with attributes, and as tables that pandas takes."""

import html
from collections.abc import Iterator, Mapping
from typing import Any

MOST_ROWS_SHOWN = 60


class Record(dict[str, Any]):
    """A dict whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        raise AttributeError(f"there is no {name!r} here, only {', '.join(self)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Table(list[Record]):
    """A list of rows. `pandas.DataFrame(table)` takes it, and a notebook shows it."""

    def flat(self) -> "Table":
        """With a column for each phase, as `mains_a`, and for each inner key, as `tdd.p95`."""
        return Table(Record(cells(row, "")) for row in self)

    def __repr__(self) -> str:
        rows = self._texts()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join(lines + self._rest()) if self else "[]"

    def _repr_html_(self) -> str:
        def line(row: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(it)}</{tag}>" for it in row) + "</tr>"

        headings, *rows = self._texts()
        lines = [line(headings, "th"), *(line(it, "td") for it in rows)]
        return "\n".join(["<table>", *lines, "</table>", *self._rest()])

    def _texts(self) -> list[list[str]]:
        rows = Table(self[:MOST_ROWS_SHOWN]).flat()
        headings = list({key: None for row in rows for key in row})
        return [headings, *([shown(row.get(key)) for key in headings] for row in rows)]

    def _rest(self) -> list[str]:
        rest = len(self) - MOST_ROWS_SHOWN
        return [f"and {rest} more rows"] if rest > 0 else []


def shown(value: object) -> str:
    if value is None or value != value:
        return "-"
    return f"{value:.4g}" if isinstance(value, float) and abs(value) < 1e4 else str(value)


def cells(row: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        match value:
            case Mapping():
                yield from cells(value, f"{prefix}{key}.")
            case [a, b, c] if all(isinstance(it, int | float | None) for it in value):
                yield from {
                    f"{prefix}{key}_a": a,
                    f"{prefix}{key}_b": b,
                    f"{prefix}{key}_c": c,
                }.items()
            case _:
                yield prefix + key, value


def wrapped(value: Any) -> Any:
    """JSON, with a Record for each object and a Table for each list of them."""
    match value:
        case dict():
            return Record({key: wrapped(it) for key, it in value.items()})
        case [dict(), *_]:
            return Table(map(wrapped, value))
    return value
