"""The distortion of each bus, and its verdict."""

from typing import Any

import numpy as np

from .._program import ask
from ._circuit import LEAST_VOLTAGE, Circuit, across
from ._phasors import Phasors, Reals


class Limits:
    """A standard's limits on the voltage of each bus, in % of its fundamental."""

    def __init__(self, circuit: Circuit, standard: str) -> None:
        buses = circuit.buses.values()
        self.nodes = np.array([it.nodes for it in buses])
        classes, places = np.unique([it.voltage for it in buses], return_inverse=True)
        answer = ask("limits", standard=standard, voltages=classes.tolist())
        self.standard: str = answer["name"]

        def of_buses(key: str) -> Any:
            return np.array([it[key] for it in answer["limits"]], dtype=float)[places]

        self.total, self.orders = of_buses("total"), of_buses("orders")
        self.highest_in_total = int(of_buses("highest_in_total")[0])

    def voltages(self, nodes: Phasors) -> Phasors:
        """By bus, order and phase. A phase that is missing or dead has NaN."""
        voltages = across(nodes, self.nodes).swapaxes(0, 1)
        return np.where(abs(voltages[:, :1]) < LEAST_VOLTAGE, np.nan, voltages)

    def used(self, voltages: Phasors) -> Reals:
        """By bus, how much of each limit its worst phase uses: the total's, and from order 2 on."""
        orders = worst(percents(voltages))
        orders[:, 0] = worst(thd(voltages[:, : self.highest_in_total]))
        return np.asarray(100 * orders / np.column_stack([self.total, self.orders[:, 1:]]))


def percents(voltages: Phasors) -> Reals:
    return np.asarray(100 * abs(voltages) / abs(voltages[..., :1, :]))


def thd(voltages: Phasors) -> Reals:
    return np.asarray(np.linalg.norm(percents(voltages)[..., 1:, :], axis=-2))


def worst(values: Reals) -> Reals:
    """Over the last axis. NaN only where all are."""
    return np.asarray(np.fmax.reduce(values, axis=-1))
