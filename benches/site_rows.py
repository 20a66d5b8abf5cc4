"""The rows that run whole sites with `saf simulate`, with their filter and without."""

import json
import tempfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import site_peers
import sites
from bench import Bench, Row
from peers import Array
from processes import count_instructions, run_command

# In each order, as a share of the fundamental: as near as the tests hold us to ngspice.
AGREEMENT = 0.0007
# A peer takes the longest of these at which it agrees. The last is also timed by itself.
STEPS = (200e-6, 100e-6, 50e-6, 20e-6, 10e-6, 5e-6)
# In seconds: a timed run, and one that is just long enough for the peers' circuits to settle.
DURATION, SETTLED = 5.0, 0.4


@dataclass
class Run:
    cpu_seconds: float
    wall_seconds: float
    # Of the filter's bus, without the filter.
    orders: Array

    def gap(self, orders: Array) -> float:
        return float(np.abs(orders - self.orders).max() / self.orders[0])

    def agreement(self, orders: Array) -> Row:
        gap, limit = self.gap(orders), f"under {100 * AGREEMENT:.2f} %"
        return Row("Its largest difference", f"{100 * gap:.3f} %", limit, gap < AGREEMENT, True)

    def row(self, measure: str) -> Row:
        return Row(measure, f"{self.cpu_seconds:.3f} CPU s in {self.wall_seconds:.3f} s", "", True)


def simulate(bench: Bench, scenario: str | Path, step: float = 10e-6) -> Run:
    options = ["--json", f"--set=run.duration={DURATION}", f"--set=run.step={step}"]
    runs = [run_command([bench.saf, "simulate", scenario, *options]) for _ in range(5)]
    result = json.loads(runs[0].output)["scenarios"][0]
    if result["steady"]["running_percent"] < 100:
        raise SystemExit(f"The filter of {scenario} does not run.")
    harmonics = result["without_filter"]["steady"]["harmonics"][:49]
    orders = np.array([it["voltage"][0] for it in harmonics])
    least_wall = min(run.wall_seconds for run in runs)
    return Run(min(run.cpu_seconds for run in runs), least_wall, orders)


def against(name: str, peer: site_peers.Peer, ours: Run, target: int) -> Iterator[Row]:
    longest = next((it for it in STEPS if ours.gap(peer(SETTLED, it)[1]) < AGREEMENT), STEPS[-1])
    for step in (longest, STEPS[-1]):
        seconds, orders = peer(DURATION, step)
        by_clock, by_cpu = seconds / ours.wall_seconds, seconds / ours.cpu_seconds
        measure = f"Against {name} with no filter, at {1e6 * step:.0f} µs"
        result = f"{seconds:.2f} s: {by_clock:.1f} × our elapsed time, {by_cpu:.1f} × our CPU time"
        yield Row(measure, result, f"{target} ×", by_clock >= target)
        yield ours.agreement(orders)


def own_times(bench: Bench, name: str, scenario: str | Path) -> Generator[Row, None, Run]:
    """Returns the run at the default step."""
    usual, coarse = simulate(bench, scenario), simulate(bench, scenario, 50e-6)
    yield usual.row(f"{name} for {DURATION:g} s, with and without the filter")
    yield coarse.row("The same at a step of 50 µs")
    yield usual.agreement(coarse.orders)
    return usual


@contextmanager
def sized(bench: Bench, tables: list[sites.Table]) -> Iterator[Path]:
    """With the LCL filter and the typical parts that `saf size` gives it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "site.toml")
        path.write_text(sites.scenario(tables))
        run_command([bench.saf, "size", path, "--no-verify"], path.parent)
        yield path.with_name("site-sized.toml")


def bank(bench: Bench) -> Iterator[Row]:
    ours = yield from own_times(bench, "The scenario `bank`", "bank")
    command: list[str | Path] = [bench.saf, "simulate", "bank", "--set"]
    short, long = (count_instructions([*command, f"run.duration={it}"]) for it in (1.5, 1.7))
    yield Row("Its instructions at 10 µs", f"{(long - short) / 20_000:.0f} a step", "", True)
    circuit = Path(__file__).with_name("bank.cir").read_text()
    yield from against("ngspice", site_peers.ngspice(circuit), ours, 60)
    yield from against("pulsim", site_peers.pulsim_bank, ours, 15)


def works(bench: Bench) -> Iterator[Row]:
    tables = sites.works(10)
    with sized(bench, tables) as path:
        ours = yield from own_times(bench, "Ten buses with twenty loads", path)
    yield from against("ngspice", site_peers.ngspice(sites.netlist(tables)), ours, 100)


def growth(bench: Bench, measure: str, both: list[list[sites.Table]], most: int) -> Row:
    def cost(tables: list[sites.Table]) -> float:
        with sized(bench, tables) as path:
            return simulate(bench, path).cpu_seconds

    few, many = map(cost, both)
    result = f"{many / few:.1f} × the time ({many:.2f} against {few:.2f} CPU s)"
    return Row(measure, result, f"at most {most} ×", many / few <= most)


def drives(bench: Bench) -> Iterator[Row]:
    yield growth(bench, "100 drives against 6", [sites.one_bus(6), sites.one_bus(100)], 17)


def buses(bench: Bench) -> Iterator[Row]:
    yield growth(bench, "50 buses against 5", [sites.works(5), sites.works(50)], 10)
