"""The benchmark's rows: each measures one thing and sets it against its target."""

import json
import statistics
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import builds
import modelica_site
import sizing_sites
from bench import SCENARIO, Bench, Row
from processes import count_instructions, run_command
from site_rows import bank, buses, drives, works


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


def modelica(bench: Bench) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        programs = modelica_site.build(bench.saf, Path(folder))
        for solver, tolerance in [("cvode", "1e-4"), ("dassl", "1e-6")]:
            bare, *filtered = modelica_site.costs(programs, solver, tolerance)
            for steps, cost in zip(("clocked", "on events"), filtered, strict=True):
                measure = f"The README's site in OpenModelica, {steps}, {solver} at {tolerance}"
                result = f"{cost / bare:.1f} × no filter ({cost:.2f} against {bare:.2f} s)"
                yield Row(measure, result, "at most 4 ×", cost <= 4 * bare)


def size(bench: Bench) -> Iterator[Row]:
    seconds = sizing_sites.cpu_seconds(bench.saf)
    median, slowest = statistics.median(seconds), max(seconds)
    result = f"{slowest / median:.1f} × the median ({slowest:.1f} against {median:.1f} CPU s)"
    measure = f"The slowest `saf size` of {len(seconds)} sites"
    yield Row(measure, result, "at most 10 ×", slowest <= 10 * median)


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


def norton(bench: Bench) -> Iterator[Row]:
    seconds = [float(line) for line in bench.drive("norton").output.split()]
    devices = ["the plain filter", "the LCL filter", "that and a drive", "those on two buses"]
    for name, off, on in zip(devices, seconds[::2], seconds[1::2], strict=True):
        result = f"{on / off:.2f} × the time ({1e4 * on:.0f} against {1e4 * off:.0f} ns a step)"
        yield Row(f"The Norton ports of {name}", result, "at most 1.5 ×", on / off <= 1.5)


def start(bench: Bench) -> Iterator[Row]:
    ms = 1e3 * float(bench.drive("start", "defaults").output)
    yield Row("Instantiate, tune and initialise", f"{ms:.1f} ms", "under 20 ms", ms < 20)


def instances(bench: Bench) -> Iterator[Row]:
    for case, name in [("defaults", "1,000 instances"), ("fixed-gains", "With fixed gains")]:
        one, many = (bench.drive("step", case, n, watch_memory=True) for n in ("1", "1000"))
        size = (many.peak_bytes - one.peak_bytes) / 999 / 1000
        yield Row(f"{name}: memory", f"{size:.0f} kB each", "at most 25 kB", size <= 25)
        ratio = float(many.output) / float(one.output)
        yield Row(f"{name}: a step", f"{ratio:.2f} × one alone", "at most 1.5 ×", ratio <= 1.5)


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
            cases = [*sites, "--cases", "500", "--set", "run.duration=1"]
            options = ["--threads", str(threads), "--out", folder]
            usage = run_command([bench.saf, "sweep", "bank", *cases, *options])
            return usage.wall_seconds, Path(folder, "cases.csv").read_text()

    # In turn, as the machine varies.
    rounds = [(run(1), run(2)) for _ in range(3)]
    (one, rows_of_one), (two, rows_of_two) = (min(it) for it in zip(*rounds, strict=True))
    result = f"{one / two:.2f} × as fast ({two:.1f} s against {one:.1f} s)"
    yield Row(
        "500 sites for a second each, two cores against one", result, "1.9 ×", one / two >= 1.9
    )
    same = rows_of_one == rows_of_two
    yield Row("Their results", "identical" if same else "differ", "identical", same, True)


def cold(_: Bench) -> Iterator[Row]:
    with builds.fresh_copy(builds.RELEASED) as copy:
        then = builds.run_in(copy, builds.TESTS)
    with builds.fresh_copy("HEAD") as copy:
        now = builds.run_in(copy, builds.TESTS)
        share = now.wall_seconds / then.wall_seconds
        result = (
            f"{100 * share:.0f} % ({now.wall_seconds:.0f} against {then.wall_seconds:.0f} s; "
            f"{now.cpu_seconds:.0f} against {then.cpu_seconds:.0f} CPU s)"
        )
        measure = f"Cold `tests/run` against {builds.RELEASED}"
        yield Row(measure, result, "at most 75 %", now.passed and share <= 0.75)
        wait = builds.after_an_edit(copy).wall_seconds
        yield Row("From an edit to its tests' result", f"{wait:.0f} s", "60 s", wait < 60)
    with builds.fresh_copy("HEAD") as copy:
        wait = builds.run_in(copy, builds.FIRST_RUN).wall_seconds
        yield Row(f"Cold `{' '.join(builds.FIRST_RUN)}`", f"{wait:.0f} s", "", True)


QUICK = [steps, bank, harness, defaults, paths, norton, start, instances]
GROUPS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    group.__name__: group
    for group in [*QUICK, works, drives, buses, size, modelica, length, hour, sweep, cold]
}
