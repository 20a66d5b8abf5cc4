"""Runs the FMUs beside pulsim, ngspice and motulator, and prints Markdown tables.

The exit status is 1 if the currents disagree or a result drifts. Speeds are only reported.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import peers
from bench import Bench
from processes import run_command
from rows import GROUPS, QUICK

# The peers with a 1 µs step round each PWM edge to it, which accounts for most of this.
AGREEMENT = 0.02


def build(name: str, *options: str) -> Path:
    command = ["cargo", "build", "--locked", "--message-format=json", *options]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [entry for entry in map(json.loads, output.splitlines()) if entry.get("executable")]
    return next(Path(entry["executable"]) for entry in built if entry["target"]["name"] == name)


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def compare_peers(driver: Path) -> tuple[dict[str, float], bool]:
    """Each peer's CPU seconds per simulated second, and whether all agree with SafPlant."""
    settings = map(str, [peers.DURATION, peers.DUTY_SWING, peers.LEAD])
    current = np.array(run_command([driver, "open-loop", *settings]).output.split(), dtype=float)
    ours = peers.harmonics(np.linspace(0, peers.DURATION, len(current)), current)
    print_header("Peer", "CPU s per simulated s", "Largest difference from `SafPlant`")
    costs, agree = {}, True
    for name, simulate in peers.all_peers().items():
        run = min((simulate() for _ in range(3)), key=lambda run: run.cpu_seconds)
        costs[name] = run.cpu_seconds / peers.DURATION
        gap = np.abs(peers.harmonics(run.times, run.current) - ours).max() / abs(ours[0])
        agree &= bool(gap < AGREEMENT)
        verdict = "" if gap < AGREEMENT else ": **disagrees**"
        print_row(name, f"{costs[name]:.2f}", f"{100 * gap:.2f} % of the fundamental{verdict}")
    return costs, agree


def main() -> int:
    parser = argparse.ArgumentParser("benches/run", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(GROUPS)}; by default all")
    parser.add_argument("--quick", action="store_true", help="only the rows that take seconds")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in GROUPS]:
        parser.error(f"no row is called {unknown[0]}; choose from {', '.join(GROUPS)}")
    groups = [GROUPS[name] for name in arguments.rows or GROUPS]
    groups = [group for group in groups if group in QUICK or not arguments.quick]

    # The driver is a test program, which cannot share the release's dependencies: it must unwind.
    # It drives the FMUs of the program that SAF names.
    saf, driver = build("saf", "--release"), build("measure", "--bench=measure")
    os.environ["SAF"] = str(saf)
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"Measured on {os.cpu_count()} cores of {[*processor, 'an unnamed processor'][0]}.")
    costs, accurate = compare_peers(driver)
    bench = Bench(saf, driver, min(costs.values()), costs[peers.PULSIM_MODULATED])

    print_header("Measure", "Result", "Target", "Met")
    for group in groups:
        for row in group(bench):
            verdict = ("yes" if row.met else "no") if row.target else ""
            print_row(row.measure, row.result, row.target, verdict)
            accurate &= row.met or not row.is_accuracy
    return 0 if accurate else 1


if __name__ == "__main__":
    sys.exit(main())
