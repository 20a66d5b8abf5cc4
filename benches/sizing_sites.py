"""Times `saf size` on seeded sites, written from their nameplates as users write them.

python3 benches/sizing_sites.py target/release/saf [SEED]
"""

import random
import statistics
import sys
import tempfile
from pathlib import Path

from processes import run_command
from sites import Table, toml

SITES = 100
SEED = 1
RATINGS_KVA = (100, 160, 250, 400, 630, 800, 1000, 1250, 1600, 2000, 2500)
# Each order's share of the mains' distortion.
BACKGROUND = {5: 0.85, 7: 0.48, 11: 0.18, 13: 0.12}

Keys = dict[str, str | float]


def kilo(value: float, unit: str) -> str:
    return f"{value:.3g} k{unit}" if value < 1000 else f"{value:.0f} k{unit}"


def mains(draw: random.Random) -> Keys:
    keys: Keys = {"mains_frequency": draw.choice((50, 60))}
    if draw.random() < 0.75:
        percent = draw.uniform(1, 3)
        keys["distortion"] = "; ".join(
            f"{order} {share * percent:.2f} {draw.randrange(360)}"
            for order, share in BACKGROUND.items()
        )
    return keys


def drives(draw: random.Random, kva: float) -> list[Table]:
    """On a third of the sites, the first has neither reactor nor choke."""
    count, total = draw.randint(1, 6), draw.uniform(0.1, 0.45) * kva
    has_bare_drive = draw.random() < 1 / 3
    tables: list[Table] = []
    for number in range(count):
        keys: Keys = {"power": kilo(draw.uniform(0.5, 1.5) * total / count, "W")}
        if number > 0 or not has_bare_drive:
            if draw.random() < 0.6:
                keys["reactor_percent"] = draw.choice((2, 3, 4, 5))
            else:
                keys["choke_percent"] = draw.choice((3, 4, 5, 6))
        tables.append(("drive", keys))
    return tables


def other_loads(draw: random.Random, kva: float, volts: int) -> list[Table]:
    total, of_motors = draw.uniform(0.1, 0.45) * kva, draw.choice((0, 0, 0.3, 0.6))
    factor = round(draw.uniform(0.8, 0.95), 2)
    tables: list[Table] = [
        ("linear", {"power": kilo((1 - of_motors) * total, "W"), "power_factor": factor})
    ]
    if of_motors:
        tables.append(("motor", {"power": kilo(of_motors * total, "W")}))
    if draw.random() < 0.3 and volts < 500:
        for phase in "abc":
            power = kilo(draw.uniform(0.005, 0.025) * kva, "W")
            tables.append(("single_phase", {"phase": phase, "power": power}))
    return tables


def banks(draw: random.Random, kva: float) -> list[Table]:
    """None, a plain one, a detuned one, or one of three detuned steps."""
    kinds: list[Keys] = [{}, {"detuning_percent": 7}, {"detuning_percent": 7, "steps": 3}]
    rating: Keys = {"reactive_power": kilo(draw.uniform(0.05, 0.2) * kva, "var")}
    return [("bank", rating | draw.choice(kinds))] if draw.random() < 0.75 else []


def feeder(draw: random.Random, kva: float, volts: int) -> Table:
    """Of as many 240 mm² cables in parallel as half the transformer's current needs."""
    cables = max(1, round(0.5e3 * kva / (3**0.5 * volts) / 400))
    keys: Keys = {"from": "main", "to": "hall", "length": f"{draw.randrange(30, 200, 10)} m"}
    per_km = {"resistance_per_km": 0.09, "reactance_per_km": 0.08}
    return "cable", keys | {key: round(ohms / cables, 4) for key, ohms in per_km.items()}


def site(draw: random.Random) -> str:
    """A tenth are metered at 11 kV, and have some of their drives at the end of a cable."""
    volts, kva = draw.choice((400, 480, 690)), draw.choice(RATINGS_KVA)
    supply = mains(draw) | {"voltage": f"{volts} V"}
    transformer: Keys = {"rating": kilo(kva, "VA"), "impedance_percent": draw.choice((4, 5, 6))}
    rectifiers = drives(draw, kva)
    tables = rectifiers + other_loads(draw, kva, volts) + banks(draw, kva)
    if draw.random() < 0.1:
        supply |= {"voltage": "11 kV", "short_circuit_power": f"{draw.randrange(80, 260, 10)} MVA"}
        transformer |= {"voltage": f"{volts} V", "vector_group": "Dyn11"}
        for _, keys in rectifiers[::2]:
            keys["bus"] = "hall"
        tables.append(feeder(draw, kva, volts))
    headed = [("[mains]", supply), ("[transformer]", transformer)]
    return toml(headed + [(f"[[{name}]]", keys) for name, keys in tables])


def write_sites(folder: Path, seed: int) -> list[Path]:
    draw = random.Random(seed)
    paths = [folder / f"site-{number:02}.toml" for number in range(SITES)]
    for path in paths:
        path.write_text(site(draw))
    return paths


def cpu_seconds(saf: Path, seed: int = SEED) -> list[float]:
    """Of the whole process for each site, whether it gets a design or a refusal with remedies."""
    with tempfile.TemporaryDirectory() as folder:
        sites = write_sites(Path(folder), seed)
        return [run_command([saf.resolve(), "size", it], it.parent).cpu_seconds for it in sites]


if __name__ == "__main__":
    seconds = cpu_seconds(Path(sys.argv[1]), *map(int, sys.argv[2:]))
    median, slowest = statistics.median(seconds), max(seconds)
    print(f"median {median:.2f} s, slowest {slowest:.2f} s, {slowest / median:.1f} times")
