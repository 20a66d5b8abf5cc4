"""The benchmark's rows: each measures one thing and sets it against its target."""

import json
import statistics
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from processes import Usage, run_command

SCENARIO = "bridge-7khz"


@dataclass
class Row:
    measure: str
    result: str
    target: str
    met: bool
    # A missed speed may be a busy machine. A missed accuracy is a fault.
    is_accuracy: bool = False
    remark: str = ""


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
        remark = "; yes against pulsim with a modulator" if fastest < target <= modulated else ""
        return Row(
            measure, result, f"{target} × the fastest peer", fastest >= target, remark=remark
        )


@cache
def seconds_a_step(bench: Bench, case: str) -> float:
    return float(bench.drive("step", case, "1").output)


def steps(bench: Bench) -> Iterator[Row]:
    for case, step, target in [("7khz", 10e-6, 250), ("7khz-50us", 50e-6, 600)]:
        measure = f"Switched at 7 kHz, orders 5 to 13, {1e6 * step:.0f} µs step"
        yield bench.against_peers(measure, seconds_a_step(bench, case) / step, step, target)


def harness(bench: Bench) -> Iterator[Row]:
    runs = [bench.simulate(1) for _ in range(9)]
    seconds = statistics.median(run.cpu_seconds for run in runs)
    yield bench.against_peers(f"`saf simulate {SCENARIO}`, whole process", seconds, 10e-6, 100)


def defaults(bench: Bench) -> Iterator[Row]:
    seconds = seconds_a_step(bench, "defaults")
    ratio = seconds / seconds_a_step(bench, "7khz")
    result = f"{1e9 * seconds:.0f} ns a step: {ratio:.2f} × the time"
    yield Row('Defaults (20 kHz, "auto") against 7 kHz', result, "at most 2 ×", ratio <= 2)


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
            cases = ["--random", "load.dc_resistance=+-20%", "--cases", "1000"]
            options = ["--threads", str(threads), "--out", folder]
            usage = run_command([bench.saf, "sweep", SCENARIO, *cases, *options])
            return usage.wall_seconds, Path(folder, "cases.csv").read_text()

    (one, rows_of_one), (two, rows_of_two) = run(1), run(2)
    result = f"{one / two:.2f} × as fast ({two:.0f} s against {one:.0f} s)"
    yield Row("1,000 one-second cases, two cores against one", result, "1.8 ×", one / two >= 1.8)
    same = rows_of_one == rows_of_two
    yield Row("Their results", "identical" if same else "differ", "identical", same, True)


QUICK = [steps, harness, defaults, start, instances]
GROUPS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    group.__name__: group for group in [*QUICK, length, hour, sweep]
}
