"""The benchmark's rows: each measures one thing and sets it against its target."""

import json
import statistics
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import builds
import modelica_site
import site_peers
from processes import Usage, count_instructions, run_command

SCENARIO = "bridge-7khz"


@dataclass
class Row:
    measure: str
    result: str
    target: str
    met: bool
    # A missed speed may be a busy machine. A missed accuracy is a fault.
    is_accuracy: bool = False


@dataclass(frozen=True)
class Bench:
    saf: Path
    driver: Path
    # CPU seconds per simulated second.
    fastest_peer: float
    modulated_pulsim: float

    def drive(self, *arguments: str, watch_memory: bool = False) -> Usage:
        return run_command([self.driver, *arguments], watch_memory=watch_memory)

    def simulate(self, duration: float, watch_memory: bool = False) -> Usage:
        options = ["--json", "--set", f"run.duration={duration}"]
        return run_command([self.saf, "simulate", SCENARIO, *options], watch_memory=watch_memory)

    def against_peers(self, measure: str, seconds: float, step: float, target: int) -> Row:
        fastest, modulated = self.fastest_peer / seconds, self.modulated_pulsim / seconds
        result = (
            f"{1e9 * seconds * step:.0f} ns a step: {modulated:.0f} × pulsim with a modulator, "
            f"{fastest:.0f} × the fastest peer"
        )
        limit = f"{target} × the fastest peer" if target else ""
        return Row(measure, result, limit, fastest >= target)


@cache
def seconds_a_step(bench: Bench, case: str) -> float:
    return float(bench.drive("step", case, "1").output)


def steps(bench: Bench) -> Iterator[Row]:
    for case, orders, step, target, most in [
        ("7khz", "orders 5 to 13", 10e-6, 160, 700),
        ("7khz-auto", '"auto"', 10e-6, 160, 700),
        ("7khz-50us", "orders 5 to 13", 50e-6, 400, None),
    ]:
        measure = f"Switched at 7 kHz, {orders}, {1e6 * step:.0f} µs step"
        yield bench.against_peers(measure, seconds_a_step(bench, case) / step, step, target)
        none, many = (count_instructions([bench.driver, "rounds", case, n]) for n in ("0", "20000"))
        count = (many - none) / 20_000
        limit = f"at most {most}" if most else ""
        yield Row("Its instructions", f"{count:.0f} a step", limit, not most or count <= most)


def instructions_a_step(bench: Bench, scenario: str | Path) -> float:
    """From 0.3 to 0.4 s, with and without the filter together."""
    command: list[str | Path] = [bench.saf, "simulate", scenario, "--set"]
    short, long = (count_instructions([*command, f"run.duration={it}"]) for it in (0.3, 0.4))
    return (long - short) / 10_000


def site(bench: Bench) -> Iterator[Row]:
    options = ["--json", "--set", f"run.duration={site_peers.DURATION}"]
    runs = [run_command([bench.saf, "simulate", "bank", *options]) for _ in range(3)]
    seconds = min(run.cpu_seconds for run in runs)
    elapsed = min(run.wall_seconds for run in runs)
    steady = json.loads(runs[0].output)["scenarios"][0]["without_filter"]["steady"]
    ours, count = steady["voltage_thd_percent"][0], instructions_a_step(bench, "bank")
    result = f"{seconds:.2f} CPU s in {elapsed:.2f} s; {count:.0f} instructions a step"
    yield Row("`saf simulate bank` for 5 s, with and without the filter", result, "", True)
    for name, simulate, target in [
        ("ngspice", site_peers.run_ngspice, 30),
        ("pulsim", site_peers.run_pulsim, 0),
    ]:
        theirs, thd = min(simulate() for _ in range(2))
        ratios = f"{theirs / seconds:.1f} × our CPU time, {theirs / elapsed:.1f} × our elapsed time"
        result = f"{theirs:.2f} s: {ratios}"
        limit = f"{target} ×" if target else ""
        yield Row(f"Against {name} with no filter", result, limit, theirs / seconds >= target)
        result = f"{thd:.2f} % against our {ours:.2f} %"
        yield Row("Its voltage THD", result, "within 1 %", abs(thd / ours - 1) < 0.01, True)


def drives(bench: Bench) -> Iterator[Row]:
    def cost(count: int, folder: str) -> tuple[float, float]:
        # Unequal reactors, so that no two drives commutate together.
        tables = "".join(
            f"[[drive]]\npower = {100e3 / count}\nreactor_percent = {3 + 2 * k / count}\n"
            for k in range(count)
        )
        text = run_command([bench.saf, "simulate", "--print", "bank"]).output
        before, _, after = text.partition("[[drive]]")
        path = Path(folder, f"{count}.toml")
        path.write_text(before + tables + after[after.index("[[") :])
        seconds = min(run_command([bench.saf, "simulate", path]).cpu_seconds for _ in range(3))
        return seconds, instructions_a_step(bench, path)

    with tempfile.TemporaryDirectory() as folder:
        few, many = cost(2, folder), cost(16, folder)
    time, instructions = many[0] / few[0], many[1] / few[1]
    result = f"{time:.1f} × the time, {instructions:.1f} × the instructions"
    yield Row("That site with 16 drives against 2", result, "at most 10 ×", time <= 10)


def modelica(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        programs = modelica_site.build(bench.saf, Path(folder))
        for solver, tolerance, target in [("cvode", "1e-4", 6), ("dassl", "1e-6", 20)]:
            bare, filtered = modelica_site.costs(programs, solver, tolerance)
            ratio = filtered / bare
            measure = f"The README's site in OpenModelica, {solver.upper()} at {tolerance}"
            result = f"{ratio:.1f} × the time with no filter ({filtered:.2f} against {bare:.2f} s)"
            yield Row(measure, result, f"at most {target} ×", ratio <= target)


def harness(bench: Bench) -> Iterator[Row]:
    runs = [bench.simulate(1) for _ in range(9)]
    seconds = statistics.median(run.cpu_seconds for run in runs)
    measure = f"`saf simulate {SCENARIO}`, whole process"
    yield bench.against_peers(measure, seconds, 10e-6, 0)


def defaults(bench: Bench) -> Iterator[Row]:
    seconds = seconds_a_step(bench, "defaults")
    ratio = seconds / seconds_a_step(bench, "7khz")
    result = f"{1e9 * seconds:.0f} ns a step: {ratio:.2f} × the time"
    yield Row('Defaults (20 kHz, "auto") against 7 kHz', result, "at most 2 ×", ratio <= 2)


def paths(bench: Bench) -> Iterator[Row]:
    seconds = [float(line) for line in bench.drive("paths").output.split()]
    # The others are networks too, so they show what their wrapping costs.
    devices = {
        "A bridge on a resistor": 1.5,
        "The plain power stage": 1.5,
        "A drive": 0,
        "The LCL filter": 0,
    }
    for (name, target), own, site in zip(devices.items(), seconds[::2], seconds[1::2], strict=True):
        limit, ratio = f"{target} ×" if target else "", site / own
        yield Row(
            f"{name}, alone against in `Site`", f"{ratio:.1f} × as fast", limit, ratio >= target
        )


def start(bench: Bench) -> Iterator[Row]:
    ms = 1e3 * float(bench.drive("start", "defaults").output)
    yield Row("Instantiate, tune and initialise", f"{ms:.1f} ms", "under 20 ms", ms < 20)


def instances(bench: Bench) -> Iterator[Row]:
    one, many = (bench.drive("step", "defaults", n, watch_memory=True) for n in ("1", "1000"))
    size = (many.peak_bytes - one.peak_bytes) / 999 / 1000
    yield Row("1,000 instances: memory", f"{size:.0f} kB each", "under 128 kB", size < 128)
    ratio = float(many.output) / float(one.output)
    yield Row("1,000 instances: a step", f"{ratio:.2f} × one alone", "at most 2 ×", ratio <= 2)


def length(bench: Bench) -> Iterator[Row]:
    short, long = (bench.simulate(duration, watch_memory=True) for duration in (20, 200))
    time, memory = long.cpu_seconds / short.cpu_seconds, long.peak_bytes / short.peak_bytes
    result = f"{time:.1f} × the time, {memory:.2f} × the memory ({long.peak_bytes / 1e6:.0f} MB)"
    target = "10 × and 1 ×, within 10 %"
    yield Row("200 s against 20 s", result, target, time <= 11 and memory <= 1.1)


def hour(bench: Bench) -> Iterator[Row]:
    runs = [bench.simulate(duration) for duration in (20, 3600)]
    early, late = (json.loads(run.output)["scenarios"][0]["steady"] for run in runs)

    def removed(steady: Any) -> list[float]:
        chosen = [entry for entry in steady["harmonics"] if entry["order"] in (5, 7, 11, 13)]
        return [share for entry in chosen for share in entry["removed_percent"]]

    def drift(first: list[float], last: list[float]) -> float:
        return max(abs(a - b) for a, b in zip(first, last, strict=True))

    phase = max(
        abs(late["voltage_phase_deg"] - early["voltage_phase_deg"]),
        drift(early["current_phase_deg"], late["current_phase_deg"]),
    )
    link, share = drift(early["v_dc"], late["v_dc"]), drift(removed(early), removed(late))
    yield Row(
        "Drift from 20 s to one hour",
        f"phase {phase:.0e}°, DC link {link:.0e} V, share removed {share:.0e} %",
        "under 0.01°, 0.01 V and 0.01 %",
        all(run.passed for run in runs) and max(phase, link, share) < 0.01,
        is_accuracy=True,
    )


def sweep(bench: Bench) -> Iterator[Row]:
    def run(threads: int) -> tuple[float, str]:
        with tempfile.TemporaryDirectory() as folder:
            sites = ["--random", "drive.power=+-20%", "--random", "bank.reactive_power=+-50%"]
            cases = [*sites, "--cases", "1000", "--set", "run.duration=1"]
            options = ["--threads", str(threads), "--out", folder]
            usage = run_command([bench.saf, "sweep", "bank", *cases, *options])
            return usage.wall_seconds, Path(folder, "cases.csv").read_text()

    (one, rows_of_one), (two, rows_of_two) = run(1), run(2)
    result = f"{one / two:.2f} × as fast ({two:.0f} s against {one:.0f} s)"
    yield Row(
        "1,000 sites for a second each, two cores against one", result, "1.8 ×", one / two >= 1.8
    )
    same = rows_of_one == rows_of_two
    yield Row("Their results", "identical" if same else "differ", "identical", same, True)


def cold(_: Bench) -> Iterator[Row]:
    for command in (builds.FIRST_RUN, builds.TESTS):
        with builds.fresh_copy(builds.RELEASED) as copy:
            then = builds.run_in(copy, command).cpu_seconds
        with builds.fresh_copy("HEAD") as copy:
            now = builds.run_in(copy, command).cpu_seconds
            result = (
                f"{now:.0f} CPU s, {100 * now / then:.0f} % of {builds.RELEASED}'s {then:.0f} s"
            )
            yield Row(f"Cold `{' '.join(command)}`", result, "at most 60 %", now <= 0.6 * then)
            if command == builds.TESTS:
                wait = builds.after_an_edit(copy).wall_seconds
                yield Row("From an edit to its tests' result", f"{wait:.0f} s", "60 s", wait < 60)


QUICK = [steps, site, harness, defaults, paths, start, instances]
GROUPS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    group.__name__: group for group in [*QUICK, drives, modelica, length, hour, sweep, cold]
}
