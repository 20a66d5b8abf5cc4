"""Harmonic studies of a whole feeder: OpenDSS has the feeder, and `saf` simulates each site.

docs/feeders.md has an example and the method.
"""

try:
    import opendssdirect  # noqa: F401
    import scipy  # noqa: F401
except ImportError as error:
    raise ImportError(f"{error}; saf_fmu.opendss needs the extra saf-fmu[opendss]") from error

from ._norton import Norton, norton
from ._ranking import rank
from ._scan import Scan, scan
from ._sites import UnstableError
from ._solution import Solution, solve
from ._study import ConvergenceError

__all__ = [
    "ConvergenceError",
    "Norton",
    "Scan",
    "Solution",
    "UnstableError",
    "norton",
    "rank",
    "scan",
    "solve",
]
