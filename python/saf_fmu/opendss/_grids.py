"""What a site runs behind, in the place of the feeder."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._program import SafError
from . import _sites
from ._phasors import Phasors, Reals, times
from ._scan import fitted

# A bus whose zero-sequence impedance is so many times its positive one has no neutral. Its site
# gets the second factor, and exchanges no zero sequence with the feeder.
FLOATING, OPEN = 300, 1e6


@dataclass(frozen=True)
class Grid:
    network: str
    impedances: Phasors
    misfit_percent: float


def grid_of(bus: str, frequencies: Reals, scan: Phasors, frequency: float) -> Grid:
    fit = fitted(bus, frequencies, scan)
    misfit = fit["fit"]["positive"]["misfit_percent"]
    return Grid(fit["network"], _sites.impedances(fit["network"], frequency), misfit)


def first_grid(short_circuit: Phasors, frequency: float) -> Grid:
    """An R and an L for each sequence. A zero sequence that is capacitive gets a resistance."""
    positive, zero = short_circuit
    ports = {"series": positive, "zero_series": zero if zero.imag > 0 else complex(abs(zero))}
    network = "; ".join(
        f"{kind} resistance={abs(it.real)} inductance={abs(it.imag) / (2 * np.pi * frequency)}"
        for kind, it in ports.items()
    )
    return Grid(network, _sites.impedances(network, frequency), 0.0)


@dataclass(frozen=True)
class Neutrals:
    # For each site's bus.
    exist: NDArray[np.bool_]

    @classmethod
    def of(cls, sites: list[_sites.Site], short_circuits: Phasors) -> "Neutrals":
        exist = abs(short_circuits[:, 1]) < FLOATING * abs(short_circuits[:, 0])
        for site, has_neutral in zip(sites, exist, strict=True):
            if site.needs_neutral and not has_neutral:
                raise SafError(
                    f"{site.label}: it draws a neutral current, and the bus has no neutral; "
                    "give the site a [[transformer]] with a vector_group such as Dyn11"
                )
        return cls(exist)

    def opened(self, scans: Phasors) -> Phasors:
        """With a high resistance in the zero sequence of a bus that has no neutral."""
        zero = np.where(self.exist[:, None], scans[..., 1], OPEN * abs(scans[:, :1, 0]))
        return np.stack([scans[..., 0], zero], axis=-1)

    def sequences(self) -> Phasors:
        """For each site, 1 in the sequences that pass between it and the feeder."""
        return np.array([[1, 1, it] for it in self.exist], complex).reshape(-1, 1, 3)

    def exchanged(self, phasors: Phasors) -> Phasors:
        return times(self.sequences(), phasors)
