"""The user's circuit in an OpenDSS engine of its own. Its files are only read."""

import contextlib
import difflib
import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import opendssdirect
from scipy.sparse import csc_matrix

from .._program import SafError
from .._scenario import PathLike
from . import _scripts
from ._phasors import ORDERS, PEAK, Phasors

SOURCES = ["Vsource", "Isource", "Load", "Generator", "PVSystem", "Storage"]
# OpenDSS gives each source one of these unless it is told another.
DEFAULT_SPECTRA = {"", "default", "defaultload", "defaultgen"}
SILENT = "saf_silent"
# A change of the solution's mode sets these back to their first state.
SWITCHING_CONTROLS = ["CapControl", "SwtControl", "Relay", "Recloser", "Fuse"]
NEUTRAL = 4
# In V peak. A phase with less is dead.
LEAST_VOLTAGE = 1.0
# A voltage that is further from the bus's own than the first factor was meant for other buses. A
# base may be further off than a transformer's rating by the second.
BASE_TOLERANCE = 1.3, 1.06


@dataclass(frozen=True)
class Bus:
    # Nominal, in V rms between the lines.
    voltage: float
    # Of its phases and its neutral, among the circuit's nodes. -1 is the earth, or a missing phase.
    nodes: tuple[int, ...]


@contextlib.contextmanager
def opened(master: PathLike) -> Iterator["Circuit"]:
    path = Path(master).resolve()
    if not path.is_file():
        raise SafError(f"there is no file {os.fspath(master)}; give the circuit's master script")
    # These hold for all engines in the process, so they are set back.
    basic, folder = opendssdirect.Basic, os.getcwd()
    allowed = [it for it in (basic.AllowChangeDir, basic.AllowEditor, basic.AllowForms) if it()]
    with contextlib.ExitStack() as stack:
        stack.callback(os.chdir, folder)
        for permission in allowed:
            permission(False)
            stack.callback(permission, True)
        outputs = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        engine = opendssdirect.NewContext()
        stack.callback(engine.Basic.ClearAll)
        try:
            yield Circuit(engine, path, outputs)
        except opendssdirect.DSSException as error:
            raise SafError(f"OpenDSS, in {path.name}: {error.args[-1]}") from None


class Circuit:
    def __init__(self, engine: Any, master: Path, outputs: str) -> None:
        self.engine = engine
        _scripts.run(engine, master, outputs)
        engine.Basic.DataPath(outputs)
        self.held = list(self.elements(SWITCHING_CONTROLS))
        self.enable_held(False)
        self.command("Set mode=snapshot")
        self.enable_held(True)
        self.command("Set maxiterations=200 maxcontroliter=200 tolerance=1e-7")
        self.frequency = float(self.command("Get basefrequency"))
        self.control_mode = engine.Solution.ControlMode()
        self.spectra, self.injected_orders = self.silence_defaults()
        self.ports: list[str] = []
        self.buses = self.read_buses(self.flow(np.zeros((0, 3), complex)))

    def command(self, line: str) -> str:
        self.engine.Text.Command(line)
        return str(self.engine.Text.Result())

    def elements(self, kinds: Sequence[str]) -> Iterator[str]:
        """The enabled ones. Each is the active element while it is given."""
        for kind in kinds:
            self.engine.Circuit.SetActiveClass(kind)
            for name in self.engine.ActiveClass.AllNames():
                self.engine.Circuit.SetActiveElement(f"{kind}.{name}")
                if self.engine.CktElement.Enabled():
                    yield f"{kind}.{name}"

    def numbers(self, name: str) -> list[float]:
        """Those of an element's property."""
        return [float(it) for it in self.command(f"? {name}").strip("[]").replace(",", " ").split()]

    def silence_defaults(self) -> tuple[dict[str, int], list[float]]:
        """Returns the spectra that stay, each with the number of its sources, and their orders."""
        self.command(f"New Spectrum.{SILENT} numharm=1 harmonic=[1] %mag=[0] angle=[0]")
        kept: dict[str, int] = {}
        all_orders: set[float] = set()
        for element in self.elements(SOURCES):
            spectrum = self.command(f"? {element}.spectrum").lower()
            # A source's spectrum counts from its own frequency.
            has_own = element.startswith(("Vsource", "Isource"))
            first = self.numbers(f"{element}.frequency")[0] / self.frequency if has_own else 1.0
            if spectrum in DEFAULT_SPECTRA and first == 1:
                self.command(f"Edit {element} spectrum={SILENT}")
                continue
            listed = self.numbers(f"Spectrum.{spectrum}.harmonic") if spectrum else []
            if orders := {round(first * it, 6) for it in listed} & set(ORDERS[1:]):
                kept[spectrum] = kept.get(spectrum, 0) + 1
                all_orders |= orders
        return kept, sorted(all_orders)

    def read_buses(self, voltages: Phasors) -> dict[str, Bus]:
        places = {it.lower(): k for k, it in enumerate(self.engine.Circuit.YNodeOrder())}
        buses, ratings = {}, self.rated_voltages()
        for number, name in enumerate(self.engine.Circuit.AllBusNames()):
            self.engine.Circuit.SetActiveBusi(number)
            nodes = tuple(places.get(f"{name}.{it}", -1) for it in (1, 2, 3, NEUTRAL))
            base = 3**0.5 * 1e3 * self.engine.Bus.kVBase()
            phases = across(voltages, np.array(nodes))
            # The star point of a bus with no earth may lie anywhere.
            own = abs(phases - phases.mean() * (min(nodes[:3]) >= 0)).max() / PEAK
            buses[name] = Bus(float(f"{nominal(own, base, ratings):.4g}"), nodes)
        return buses

    def rated_voltages(self) -> set[float]:
        """Of the sources and the windings, in V rms between the lines."""
        ratings: set[float] = set()
        for element in self.elements(["Vsource", "Transformer"]):
            factors = [1e3] if self.engine.CktElement.NumPhases() > 1 else [1e3, 3**0.5 * 1e3]
            name = "basekv" if element.startswith("Vsource") else "kvs"
            ratings |= {kv * it for kv in self.numbers(f"{element}.{name}") for it in factors}
        return ratings

    def connect(self, names: Sequence[str]) -> None:
        """Makes ports of these buses, at which `flow` draws currents."""
        voltages = self.flow(np.zeros((0, 3), complex))
        for given in names:
            name = str(given).strip().lower().removesuffix(".1.2.3")
            self.check_port(name, voltages)
            neutral = NEUTRAL if self.buses[name].nodes[3] >= 0 else 0
            for phase in (1, 2, 3):
                self.command(
                    f"New Isource.saf_{len(self.ports)}_{phase} phases=1 amps=0 spectrum={SILENT} "
                    f'bus1="{name}.{phase}" bus2="{name}.{neutral}"'
                )
            self.ports.append(name)

    def check_port(self, name: str, voltages: Phasors) -> None:
        if name not in self.buses:
            [nearest] = difflib.get_close_matches(name, self.buses, 1, 0)
            raise SafError(f"the circuit has no bus {name!r}; the nearest is {nearest!r}")
        a, b, c = own = across(voltages, np.array(self.buses[name].nodes))
        if name in self.ports:
            raise SafError(f"the bus {name!r} is given twice; put all its loads in one scenario")
        if abs(own).min() < LEAST_VOLTAGE:
            raise SafError(f"the bus {name!r} does not have three live phases; choose one that has")
        if ((b - a) / (c - a)).imag < 0:
            raise SafError(f"the phases of the bus {name!r} turn as 1, 3, 2; swap two of them")

    def flow(self, drawn: Phasors) -> Phasors:
        """The power flow's node voltages, with a row of currents for each port."""
        sources = self.engine.Isource
        for (port, phase), current in np.ndenumerate(drawn):
            sources.Name(f"saf_{port}_{phase + 1}")
            sources.Amps(abs(current) / 2**0.5)
            sources.AngleDeg(np.angle(-current, deg=True))
        self.engine.Solution.Solve()
        voltages = self.peaks(self.engine.Circuit.YNodeVArray())
        if not self.engine.Solution.Converged() or not np.isfinite(voltages).all():
            with_sites = " with the sites' load, which may be too much for it" * bool(drawn.any())
            raise SafError(f"the circuit's power flow does not converge{with_sites}")
        return voltages

    def peaks(self, rms_pairs: Sequence[float]) -> Phasors:
        return np.asarray(2**0.5 * np.array(rms_pairs, dtype=float).view(complex))

    def hold_controls(self) -> None:
        """From now on the taps, the banks and the switches stay as they are."""
        self.enable_held(False)
        self.command("Set controlmode=off")

    def enable_held(self, is_enabled: bool) -> None:
        for control in self.held:
            self.engine.Circuit.SetActiveElement(control)
            self.engine.CktElement.Enabled(is_enabled)

    def release_controls(self) -> list[str]:
        """Returns the banks that they switch at the last currents."""
        before = self.banks()
        self.enable_held(True)
        self.engine.Solution.ControlMode(self.control_mode)
        self.engine.Solution.Solve()
        return [name for name, steps in self.banks().items() if steps != before[name]]

    def banks(self) -> dict[str, list[int]]:
        """Each one's steps, with 1 for those that are on."""
        return {
            it.Name(): [step * (not self.engine.CktElement.IsOpen(1, 0)) for step in it.States()]
            for it in self.engine.Capacitors
        }

    def admittances(self) -> csc_matrix:
        """OpenDSS's nodal matrix in its last solution."""
        return csc_matrix(self.engine.YMatrix.getYsparse(False))

    def at_orders(self, orders: Sequence[float]) -> Iterator[float]:
        """Solves the circuit at each in turn. The controls must be held."""
        if not len(orders):
            return
        self.command("Set mode=harmonics")
        for order in orders:
            self.engine.Solution.Frequency(order * self.frequency)
            self.engine.Solution.SolveDirect()
            yield order
        self.command("Set mode=snapshot")
        self.engine.Solution.Solve()

    def injections(self) -> dict[float, Phasors]:
        """What the circuit's own sources put into its nodes, by order, after the last `flow`."""
        orders = self.at_orders(self.injected_orders)
        return {it: self.peaks(self.engine.Circuit.YCurrents()) for it in orders}

    def assumptions(self) -> list[str]:
        """What in the circuit moves its harmonics much, and is easily overlooked."""
        shares = sorted(
            {float(self.command(f"? {it}.%SeriesRL")) for it in self.elements(["Load"])}
        )
        damping = f"damp with %SeriesRL = {', '.join(f'{it:g}' for it in shares[:5])}"
        if self.command("Get NeglectLoadY").lower().startswith("y"):
            damping = "do not damp, since NeglectLoadY is set"
        kept = ", ".join(f"{name} ({count})" for name, count in self.spectra.items())
        banks = {name: any(steps) for name, steps in self.banks().items()}
        off = ", ".join(name for name, is_on in banks.items() if not is_on)
        return [
            f"the circuit's loads {damping}" if shares else "the circuit has no loads to damp it",
            "sources with OpenDSS's default spectrum inject nothing"
            + f"; these spectra do: {kept}" * bool(kept),
            *[f"these capacitor banks are off: {off}"] * bool(off),
        ]


def nominal(own: float, base: float, ratings: set[float]) -> float:
    """OpenDSS gives a bus the nearest base of its list, however far off that is."""
    if own < LEAST_VOLTAGE:
        return base

    def distance(voltage: float) -> float:
        return max(voltage / own, own / voltage) if voltage > 0 else np.inf

    rated = min(ratings, key=distance, default=own)
    nearest = base if distance(base) < BASE_TOLERANCE[1] * distance(rated) else rated
    return nearest if distance(nearest) < BASE_TOLERANCE[0] else own


def across(voltages: Phasors, nodes: Any) -> Phasors:
    """From each phase to the neutral, for the `nodes` of buses. A missing phase has none."""
    own = np.where(nodes >= 0, voltages[..., nodes], 0)
    return np.asarray((own[..., :3] - own[..., 3:]) * (nodes[..., :3] >= 0))
