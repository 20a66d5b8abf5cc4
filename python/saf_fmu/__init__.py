"""Shunt active filters: size one, simulate it on its site, and study the feeder that it is on.

Each function runs the `saf` command of its name. `saf_fmu.opendss` studies whole feeders.
"""

import importlib
from typing import TYPE_CHECKING

from ._commands import analyze, build, check, simulate, size, sweep, tune
from ._plots import Plot
from ._program import SafError
from ._results import Analysis, Result, Sizing, Sweep, Tuning
from ._simulation import Run, Simulation, Waveforms
from ._tables import Record, Table

__all__ = [
    "Analysis",
    "Plot",
    "Record",
    "Result",
    "Run",
    "SafError",
    "Simulation",
    "Sizing",
    "Sweep",
    "Table",
    "Tuning",
    "Waveforms",
    "analyze",
    "build",
    "check",
    "simulate",
    "size",
    "sweep",
    "tune",
]

if TYPE_CHECKING:
    from . import opendss as opendss
else:

    def __getattr__(name: str) -> object:
        # It needs packages that the rest does not.
        if name == "opendss":
            return importlib.import_module(".opendss", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
