"""Where on a feeder one filter helps most."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor

import numpy as np

from .._scenario import PathLike, Scenario
from .._tables import Record, Table
from ._circuit import opened
from ._levels import Limits, thd, worst
from ._sites import Filter, UnstableError
from ._solution import doubts
from ._study import MOST_ROUNDS, ConvergenceError, State, Study


def rank(
    master: PathLike,
    sites: Mapping[str, Scenario],
    *,
    solved: int = 5,
    standard: str = "ieee519",
    executor: Executor | None = None,
) -> Table:
    """A row for each site, with the feeder's highest voltage THD if only that site's filter is on.

    The best comes first. Each is estimated from one run of its filter, and the best few, as many
    as `solved`, are then solved in full. A filter that is unstable has no figures, and comes last.
    """
    with opened(master) as circuit:
        limits, study = Limits(circuit, standard), Study(circuit, sites, executor)
        names, count = list(circuit.buses), len(study.buses)
        off: list[Filter] = ["off"] * count
        bare = study.settle(study.start(off), off, MOST_ROUNDS)
        before = float(np.nanmax(thd(limits.voltages(bare.nodes))))

        def row(place: int, state: State | None, method: str, warnings: list[str]) -> Record:
            found = Record(site=study.buses[place], worst_bus=None, thd_percent=math.nan)
            found |= {"gain_points": math.nan, "buses_failing": None}
            if state is not None:
                voltages = limits.voltages(state.nodes)
                of_buses = worst(thd(voltages))
                found["worst_bus"] = names[int(np.nanargmax(of_buses))]
                found["thd_percent"] = float(np.nanmax(of_buses))
                found["gain_points"] = before - found.thd_percent
                found["buses_failing"] = int((worst(limits.used(voltages)) > 100).sum())
            return Record(found | {"method": method, "warnings": "; ".join(warnings)})

        rows, guesses = {}, {}
        for place, answer in enumerate(study.run(bare.sources, ["on"] * count)):
            answers = [*bare.answers[:place], answer, *bare.answers[place + 1 :]]
            guess = None if answer.instability else study.exchange(bare.sources, answers)
            rows[place] = row(place, guess, "estimated", answer.results["warnings"])
            guesses[place] = answers

        def best_first() -> list[int]:
            return sorted(rows, key=lambda it: np.nan_to_num(rows[it].thd_percent, nan=np.inf))

        for place in best_first()[:solved]:
            modes: list[Filter] = [*off[:place], "on", *off[place + 1 :]]
            study.load(modes)
            try:
                state = study.settle(
                    study.exchange(bare.sources, guesses[place]), modes, MOST_ROUNDS
                )
                rows[place] = row(
                    place, state, "solved", doubts(study, study.prove(state, modes), modes)
                )
            except (UnstableError, ConvergenceError) as error:
                rows[place] = row(place, None, "solved", [str(error)])
        return Table(rows[it] for it in best_first())
