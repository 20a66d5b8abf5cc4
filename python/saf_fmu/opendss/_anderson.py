"""Anderson's acceleration of an iteration x ← g(x)."""

import numpy as np

from ._phasors import Phasors

# How many earlier rounds count.
DEPTH = 8
# Steps that differ by less than this share count as one.
RESOLUTION = 1e-4


class Anderson:
    def __init__(self) -> None:
        self.results: list[Phasors] = []
        self.steps: list[Phasors] = []

    def next(self, given: Phasors, result: Phasors) -> Phasors:
        """The blend of the last results whose blended step is the smallest.

        Its weights are real, since a rectifier answers a phasor's conjugate too.
        """
        self.results = [*self.results[-DEPTH:], result]
        self.steps = [*self.steps[-DEPTH:], (result - given).ravel()]
        steps = np.array(self.steps).view(float)
        weights = np.linalg.lstsq((steps[-1] - steps[:-1]).T, steps[-1], RESOLUTION)[0]
        return np.asarray(result + np.tensordot(weights, np.array(self.results)[:-1] - result, 1))
