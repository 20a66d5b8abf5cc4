"""Plots in the style of the reports, which the program draws."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ._program import ask
from ._scenario import PathLike

Colour = Literal["grey", "blue", "orange", "green", "red"]
Points = Iterable[tuple[float, float | None]]
Drawing = dict[str, Any]


@dataclass(frozen=True)
class Plot:
    """A picture that a notebook shows."""

    svg: str = field(repr=False)

    def save(self, path: PathLike) -> None:
        """Writes it as an SVG file."""
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"a plot is an SVG picture, so end the name {str(path)!r} with .svg")
        Path(path).write_text(self.svg, "utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def series(label: str, colour: Colour, points: Points, mark: object = "line") -> Drawing:
    known = [(float(x), float(y)) for x, y in points if y is not None and math.isfinite(y)]
    return {"label": label, "colour": colour, "mark": mark, "points": known}


def bars(heights: Mapping[str, Points]) -> list[Drawing]:
    """Side by side: one blue series, or a grey one before it."""
    colours: list[Colour] = ["grey", "blue"]
    width = 0.84 / len(heights)
    return [
        series(label, colour, points, {"bars": [width * place - 0.42, width * (place + 1) - 0.42]})
        for place, ((label, points), colour) in enumerate(
            zip(heights.items(), colours[-len(heights) :], strict=True)
        )
    ]


def panel(
    title: str,
    x_label: str,
    all_series: list[Drawing],
    notes: Iterable[tuple[float, float, str]] = (),
) -> Drawing:
    placed = [((float(x), float(y)), words) for x, y, words in notes]
    return {"title": title, "x_label": x_label, "series": all_series, "notes": placed}


def draw(*panels: Drawing, height: int = 280) -> Plot:
    """One above the other."""
    return Plot(ask("plot", plots=panels, height=height))
