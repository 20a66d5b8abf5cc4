"""What the program tells of a site. These tasks need no files, so any worker can run them."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from .._program import SafError, ask
from .._scenario import Scenario, as_path
from ._phasors import Phasors, Reals, as_json, from_json

Filter = Literal["off", "on", "proving"]

DEFAULT_FILTER = "its scenario has no filter, so it got the default one; size one for it"


class UnstableError(SafError):
    """A filter oscillates on its bus, so there is no steady state to give figures of."""


@dataclass(frozen=True)
class Site:
    label: str
    # Its scenario, without a grid.
    text: str
    # Nominal, in V rms between the lines, and in Hz.
    voltage: float
    frequency: float
    describes_filter: bool
    needs_neutral: bool
    warnings: list[str]
    # The grid that its scenario gives.
    network: str
    source: Phasors
    # By order and sequence: of its linear elements, and with a guess for its drives and its filter.
    linear: Phasors
    without_filter: Phasors
    with_filter: Phasors


@dataclass(frozen=True)
class Answer:
    # Drawn from the bus.
    current: Phasors
    instability: list[str]
    results: dict[str, Any]


@contextlib.contextmanager
def naming(label: str) -> Iterator[None]:
    try:
        yield
    except SafError as error:
        raise SafError(f"{label}: {error}") from None


def read(label: str, scenario: Scenario, bus: dict[str, float] | None, orders: Reals) -> Site:
    """Unlike the others, this needs the scenario's files."""
    with naming(label), as_path(scenario) as path:
        site = ask("site", scenario=path, bus=bus, orders=orders.tolist())
    linear, without_filter, with_filter = from_json(site["admittances"])
    return Site(
        label,
        site["text"],
        site["bus"]["voltage"],
        site["bus"]["frequency"],
        site["describes_filter"],
        site["needs_neutral"],
        site["warnings"],
        site["supply"]["network"],
        from_json(site["supply"]["voltage"]),
        linear,
        without_filter,
        with_filter,
    )


def run(label: str, text: str, network: str, source: Phasors, filter: Filter) -> Answer:
    """Simulates a site from its start, behind this `source` and `network`."""
    with naming(label):
        supply = {"network": network, "voltage": as_json(source)}
        answer = ask("run", text=text, supply=supply, filter=filter)
        if not answer["current"]:
            raise SafError(answer["results"]["error"] or "its step is too long for a spectrum")
    return Answer(from_json(answer["current"]), answer["instability"], answer["results"])


def impedances(network: str, frequency: float) -> Phasors:
    """By order and sequence."""
    return from_json(ask("impedances", network=network, frequency=frequency))


def refuse_unstable(answers: dict[str, Answer]) -> None:
    """`answers` are by the sites' labels."""
    lines = [f"{label}: {it}" for label, answer in answers.items() for it in answer.instability]
    if lines:
        raise UnstableError("\n".join(lines))
