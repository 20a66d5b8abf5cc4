"""The rows that run whole sites with `saf simulate`, with their filter and without."""

import json
import tempfile
from collections.abc import Iterator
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
# In seconds: the peers' circuits have settled by then.
SETTLED = 0.4


@dataclass
class Run:
    duration: float
    cpu_seconds: float
    wall_seconds: float
    # Of the filter's bus, without the filter.
    orders: Array

    def row(self, site: str) -> Row:
        measure = f"{site} for {self.duration:g} s, with and without the filter"
        return Row(measure, f"{self.cpu_seconds:.3f} CPU s in {self.wall_seconds:.3f} s", "", True)


def simulate(bench: Bench, scenario: str | Path, duration: float) -> Run:
    command = [bench.saf, "simulate", scenario, "--json", "--set", f"run.duration={duration}"]
    runs = [run_command(command) for _ in range(5)]
    result = json.loads(runs[0].output)["scenarios"][0]
    if result["steady"]["running_percent"] < 100:
        raise SystemExit(f"The filter of {scenario} does not run.")
    harmonics = result["without_filter"]["steady"]["harmonics"][:49]
    orders = np.array([it["voltage"][0] for it in harmonics])
    least_wall = min(run.wall_seconds for run in runs)
    return Run(duration, min(run.cpu_seconds for run in runs), least_wall, orders)


def against(name: str, peer: site_peers.Peer, ours: Run, target: int) -> Iterator[Row]:
    def gap(orders: Array) -> float:
        return float(np.abs(orders - ours.orders).max() / ours.orders[0])

    longest = next((it for it in STEPS if gap(peer(SETTLED, it)[1]) < AGREEMENT), STEPS[-1])
    for step, limit in [(longest, target), (STEPS[-1], 0)]:
        seconds, orders = peer(ours.duration, step)
        by_clock, by_cpu = seconds / ours.wall_seconds, seconds / ours.cpu_seconds
        measure = f"Against {name} with no filter, at {1e6 * step:.0f} µs"
        result = f"{seconds:.2f} s: {by_clock:.1f} × our elapsed time, {by_cpu:.1f} × our CPU time"
        yield Row(measure, result, f"{limit} ×" if limit else "", by_clock >= limit)
        result, limit_text = f"{100 * gap(orders):.3f} %", f"under {100 * AGREEMENT:.2f} %"
        yield Row("Its largest difference", result, limit_text, gap(orders) < AGREEMENT, True)


@contextmanager
def saved(text: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "site.toml")
        path.write_text(text)
        yield path


@contextmanager
def sized(bench: Bench, tables: list[sites.Table]) -> Iterator[Path]:
    """With the LCL filter and the typical parts that `saf size` gives it."""
    with saved(sites.scenario(tables)) as path:
        run_command([bench.saf, "size", path, "--no-verify"], path.parent)
        yield path.with_name("site-sized.toml")


def bank(bench: Bench) -> Iterator[Row]:
    ours = simulate(bench, "bank", 5)
    yield ours.row("The scenario `bank`")
    command: list[str | Path] = [bench.saf, "simulate", "bank", "--set"]
    short, long = (count_instructions([*command, f"run.duration={it}"]) for it in (1.5, 1.7))
    yield Row("Its instructions", f"{(long - short) / 20_000:.0f} a step", "", True)
    circuit = Path(__file__).with_name("bank.cir").read_text()
    yield from against("ngspice", site_peers.ngspice(circuit), ours, 60)
    yield from against("pulsim", site_peers.pulsim_bank, ours, 15)


def works(bench: Bench) -> Iterator[Row]:
    tables = sites.works(10)
    with sized(bench, tables) as path:
        ours = simulate(bench, path, 5)
    yield ours.row("Ten buses with twenty loads")
    yield from against("ngspice", site_peers.ngspice(sites.netlist(tables)), ours, 100)


def growth(bench: Bench, measure: str, both: list[list[sites.Table]], most: int) -> Row:
    def cost(tables: list[sites.Table]) -> float:
        with sized(bench, tables) as path:
            return simulate(bench, path, 5).cpu_seconds

    few, many = map(cost, both)
    result = f"{many / few:.1f} × the time ({many:.2f} against {few:.2f} CPU s)"
    return Row(measure, result, f"at most {most} ×", many / few <= most)


def drives(bench: Bench) -> Iterator[Row]:
    yield growth(bench, "100 drives against 6", [sites.one_bus(6), sites.one_bus(100)], 17)


def buses(bench: Bench) -> Iterator[Row]:
    yield growth(bench, "50 buses against 5", [sites.works(5), sites.works(50)], 10)
