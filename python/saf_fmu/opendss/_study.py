"""The iteration between a feeder and its sites.

Each site runs behind a source and a passive fit of what it meets on its bus. The feeder takes each
site as a current beside an admittance. Both stand-ins only speed the iteration up: once the sites
and the feeder have the same voltages and currents, the result does not depend on them.
"""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._program import SafError
from .._scenario import Scenario
from . import _sites, _workers
from ._anderson import Anderson
from ._circuit import Circuit
from ._grids import Grid, Neutrals, first_grid, grid_of
from ._phasors import ORDERS, PEAK, Phasors, Reals, fundamental, shifted, times, upright
from ._ports import Ports
from ._scan import scanned_orders
from ._sites import Answer, Filter

MOST_SITES = 2000
MOST_ROUNDS = 30
# The mismatch that ends the iteration, in % of the nominal voltage. The noise of real sensors or of
# a saturated filter can keep it higher, so it also ends below the second if it no longer halves in
# so many rounds.
TOLERANCE, NOISE, PATIENCE = 0.005, 0.1, 3
# A mismatch in the fundamental moves the THD by far less than one in a harmonic.
WEIGHTS = np.where(ORDERS == 1, 0.1, 1.0)[:, None]
MOST_FLOWS, FLOW_TOLERANCE = 40, 1e-6


class ConvergenceError(SafError):
    """The sites and the feeder did not come to one steady state."""


@dataclass(frozen=True)
class State:
    """One round. A site's phasors count their angles from its source's fundamental."""

    sources: Phasors
    answers: list[Answer]
    # The feeder's voltages with those answers, by order and node.
    nodes: Phasors
    # The sources that would give each site the feeder's voltage.
    next_sources: Phasors
    # For each site, how far its voltage is from the feeder's, in % of the nominal one.
    mismatches: Reals
    rounds: int = 0

    @property
    def mismatch(self) -> float:
        return float(self.mismatches.max(initial=0))


class Study:
    def __init__(
        self, circuit: Circuit, scenarios: Mapping[str, Scenario], executor: Executor | None
    ) -> None:
        if not isinstance(scenarios, Mapping):
            raise SafError("give the sites as a dict, from each one's bus to its scenario")
        if len(scenarios) > MOST_SITES:
            raise SafError(
                f"a feeder takes at most {MOST_SITES} sites; make loads of the small ones"
            )
        circuit.connect(list(scenarios))
        self.circuit, self.executor, self.ports = circuit, executor, Ports(circuit)
        self.buses, self.orders = circuit.ports, scanned_orders()
        nominal = [
            {"voltage": circuit.buses[it].voltage, "frequency": circuit.frequency}
            for it in self.buses
        ]
        labels = [f"the site on the bus {it!r}" for it in self.buses]
        jobs = zip(labels, scenarios.values(), nominal, [self.orders] * len(labels), strict=True)
        self.sites = _workers.each(None, _sites.read, jobs)
        self.amplitudes = PEAK * np.array([it.voltage for it in self.sites]).reshape(-1, 1, 1)
        self.grids: list[Grid] = []
        self.matrices: list[Any] = []
        self.factors: list[Any] = []
        self.shunts = self.zeros()
        self.neutrals = Neutrals(np.ones(len(labels), bool))
        # Of each bus's fundamental in the feeder over that in its site's last run.
        self.ratios = np.ones(len(labels), complex)

    def zeros(self) -> Phasors:
        return np.zeros((len(self.sites), len(ORDERS), 3), complex)

    def impedances(self) -> Phasors:
        return np.array([it.impedances for it in self.grids]).reshape(self.shunts.shape)

    def start(self, filters: list[Filter]) -> State:
        """The first round, behind the feeder's R and L. Its load sets the taps and the banks."""
        circuit, sources = self.circuit, self.zeros()
        sources[:, 0] = self.ports.voltages(circuit.flow(sources[:, 0]))
        self.ratios = np.exp(1j * np.angle(fundamental(sources)))
        if self.sites:
            short_circuits = self.ports.impedances(circuit.admittances(), self.zeros()[:, 0])
            self.neutrals = Neutrals.of(self.sites, short_circuits)
            jobs = (
                (it, circuit.frequency)
                for it in self.neutrals.opened(short_circuits[:, None])[:, 0]
            )
            self.grids = _workers.each(None, first_grid, jobs)
        sources = self.neutrals.exchanged(upright(sources))
        answers = self.run(sources, filters)
        currents, voltages = self.terminals(sources, answers)
        self.flow(currents, voltages)
        circuit.hold_controls()
        self.matrices = [circuit.admittances() for _ in circuit.at_orders(list(ORDERS[1:]))]
        if self.sites:
            linear = np.array([it.linear for it in self.sites]) * self.neutrals.sequences()
            scans = self.neutrals.opened(self.ports.scan(self.orders, linear))
            frequencies = self.orders * circuit.frequency
            fits = [
                (bus, frequencies, it, circuit.frequency)
                for bus, it in zip(self.buses, scans, strict=True)
            ]
            self.grids = _workers.each(self.executor, grid_of, fits)
        self.load(filters)
        return self.exchange(voltages + times(self.impedances(), currents), answers, 1)

    def load(self, filters: list[Filter]) -> None:
        """Gives the feeder the sites' admittances."""
        is_whole = np.isin(self.orders, ORDERS)
        for shunt, site, filter in zip(self.shunts, self.sites, filters, strict=True):
            shunt[:] = (site.without_filter if filter == "off" else site.with_filter)[is_whole]
        self.shunts *= self.neutrals.sequences()
        jobs = zip(self.matrices, self.shunts.swapaxes(0, 1)[1:], strict=True)
        self.factors = [self.ports.factored(*job) for job in jobs]

    def run(self, sources: Phasors, filters: list[Filter], only: Any = None) -> list[Answer]:
        """Of all sites, or of those at the places `only`."""
        places = range(len(self.sites)) if only is None else only
        sites = ((self.sites[k], self.grids[k], sources[k], filters[k]) for k in places)
        jobs = ((site.label, site.text, grid.network, *rest) for site, grid, *rest in sites)
        return _workers.each(self.executor, _sites.run, jobs)

    def terminals(self, sources: Phasors, answers: list[Answer]) -> tuple[Phasors, Phasors]:
        """The sites' currents, and the voltages at which they drew them."""
        currents = self.neutrals.exchanged(
            np.array([it.current for it in answers]).reshape(sources.shape)
        )
        return currents, self.neutrals.exchanged(sources - times(self.impedances(), currents))

    def flow(self, currents: Phasors, voltages: Phasors) -> Phasors:
        """The power flow's node voltages, if each site's current follows its bus's voltage.

        It leaves in `ratios` by how much, in size and in angle.
        """
        for _ in range(MOST_FLOWS):
            before = self.ratios
            nodes = self.circuit.flow(currents[:, 0] * before[:, None])
            of_feeder = fundamental(self.ports.voltages(nodes)[:, None])
            self.ratios = of_feeder / fundamental(voltages)
            if abs(self.ratios - before).max(initial=0) < FLOW_TOLERANCE:
                break
        return nodes

    def exchange(self, sources: Phasors, answers: list[Answer], rounds: int = 0) -> State:
        """The feeder's half of a round."""
        currents, voltages = self.terminals(sources, answers)
        nodes = [self.flow(currents, voltages)]
        sizes, angles = abs(self.ratios)[:, None, None], np.angle(self.ratios)
        drawn = shifted(sizes * (currents - times(self.shunts, voltages)), angles)
        injected = self.circuit.injections()
        for order, factors in zip(ORDERS[1:], self.factors, strict=True):
            of_sites = self.ports.inlets @ drawn[:, order - 1].ravel()
            nodes.append(factors.solve(injected.get(order, 0j) - of_sites))
        of_feeder = self.ports.voltages(np.array(nodes)).swapaxes(0, 1)
        of_feeder = self.neutrals.exchanged(shifted(of_feeder, -angles))
        expected = sizes * currents + times(self.shunts, of_feeder - sizes * voltages)
        next_sources = upright(of_feeder + times(self.impedances(), expected))
        errors = 100 * WEIGHTS * (of_feeder - voltages) / self.amplitudes
        mismatches = np.linalg.norm(errors, axis=1).max(axis=1)
        return State(sources, answers, np.array(nodes), next_sources, mismatches, rounds)

    def settle(self, state: State, filters: list[Filter], most_rounds: int) -> State:
        """Goes on from `state`, which may be of other filters."""
        anderson, sources = Anderson(), state.next_sources
        earlier = [np.inf] * PATIENCE
        were_unstable = [False] * len(self.sites)
        for rounds in range(state.rounds + 1, most_rounds + 1 if self.sites else 0):
            answers = self.run(sources, filters)
            # In one round alone, a source that is still far off may be to blame.
            self.refuse_unstable(answers, were_unstable)
            were_unstable = [bool(it.instability) for it in answers]
            state = self.exchange(sources, answers, rounds)
            is_stalled = state.mismatch > min(earlier[: 1 - PATIENCE]) / 2
            if state.mismatch < (NOISE if is_stalled else TOLERANCE):
                return state
            if not state.mismatch < 100:
                break
            earlier.append(state.mismatch)
            scale = self.amplitudes / WEIGHTS
            sources = scale * anderson.next(sources / scale, state.next_sources / scale)
        if not self.sites:
            return state
        self.refuse_unstable(state.answers, were_unstable)
        worst = self.buses[int(np.nan_to_num(state.mismatches, nan=np.inf).argmax())]
        raise ConvergenceError(
            f"the iteration does not converge: after {state.rounds} rounds, the site on the bus "
            f"{worst!r} and the feeder still differ by {state.mismatch:.2g} % of the voltage. "
            "Raise max_rounds, or simulate that site behind its scan to see if it is steady"
        )

    def prove(self, state: State, filters: list[Filter]) -> State:
        """Runs each filter for long behind its fitted scan, where it can oscillate."""
        places = [k for k, it in enumerate(filters) if it != "off"]
        proofs = dict(
            zip(places, self.run(state.sources, ["proving"] * len(filters), places), strict=True)
        )
        answers = [proofs.get(k, it) for k, it in enumerate(state.answers)]
        self.refuse_unstable(answers, [True] * len(answers))
        return self.exchange(state.sources, answers, state.rounds) if places else state

    def refuse_unstable(self, answers: list[Answer], counts: list[bool]) -> None:
        all_sites = zip(self.sites, answers, counts, strict=True)
        _sites.refuse_unstable({site.label: it for site, it, does in all_sites if does})
