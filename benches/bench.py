"""What the benchmark's rows share."""

from dataclasses import dataclass
from pathlib import Path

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
