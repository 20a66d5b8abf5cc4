"""The sites that the benchmark runs, as scenarios, and as ngspice circuits."""

import json
import math
from typing import Any

Table = tuple[str, dict[str, Any]]

VOLTS, OMEGA = 400.0, 100 * math.pi
RATING, IMPEDANCE_PERCENT, X_OVER_R = 1e6, 6, 6
# A cable's impedance, in Ω for each metre.
PER_METRE = complex(0.1e-3, 0.07e-3)


def toml(tables: list[Table]) -> str:
    lines = ["version = 1"]
    for heading, keys in tables:
        lines += [heading, *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    return "\n".join([*lines, ""])


def scenario(tables: list[Table]) -> str:
    power = RATING / (IMPEDANCE_PERCENT / 100)
    mains = {"voltage": VOLTS, "short_circuit_power": power, "x_over_r": X_OVER_R}
    return toml([("[mains]", mains), *tables])


def drives(count: int) -> list[dict[str, Any]]:
    """They share 450 kW. Their reactors differ, so that no two commutate together."""
    return [{"power": 450e3 / count, "reactor_percent": 3 + 2 * k / count} for k in range(count)]


def one_bus(count: int) -> list[Table]:
    return [("[[drive]]", keys) for keys in drives(count)]


def works(buses: int) -> list[Table]:
    """A tree of cables from the bus `mains`, with a drive and a linear load on each bus."""
    names = ["mains", *(f"bus{k}" for k in range(1, buses))]
    tables: list[Table] = []
    for k, name in enumerate(names[1:], 1):
        ends = {"from": names[(k - 1) // 3], "to": name, "length": 20 + 7 * (k % 5)}
        per_km = {"resistance_per_km": 1e3 * PER_METRE.real}
        tables += [("[[cable]]", ends | per_km | {"reactance_per_km": 1e3 * PER_METRE.imag})]
    for name, drive in zip(names, drives(buses), strict=True):
        linear = {"power": 200e3 / buses, "power_factor": 0.9}
        tables += [("[[drive]]", {"bus": name} | drive), ("[[linear]]", {"bus": name} | linear)]
    return tables


def netlist(tables: list[Table]) -> str:
    """From the definitions in docs/sites.md. Its diodes and snubbers are those of bank.cir."""
    cards = [".model rectifier D(is=1n n=1.5 rs=0.2m cjo=1n)"]
    peak = VOLTS * math.sqrt(2 / 3)

    def series(name: str, start: str, end: str, impedance: complex) -> None:
        cards.append(f"R{name} {start} {name} {impedance.real}")
        cards.append(f"L{name} {name} {end} {impedance.imag / OMEGA}")

    size = IMPEDANCE_PERCENT / 100 * VOLTS**2 / RATING
    grid = complex(1, X_OVER_R) * size / math.hypot(1, X_OVER_R)
    for k, angle in zip("abc", (90, -30, -150), strict=True):
        cards.append(f"V{k} source{k} 0 sin(0 {peak} 50 0 0 {angle})")
        series(f"grid{k}", f"source{k}", f"mains{k}", grid)
    for n, (heading, keys) in enumerate(tables):
        base = VOLTS**2 / keys.get("power", math.inf)
        for k in "abc":
            if heading == "[[cable]]":
                series(f"n{n}{k}", keys["from"] + k, keys["to"] + k, PER_METRE * keys["length"])
            elif heading == "[[linear]]":
                cos = keys["power_factor"]
                series(f"n{n}{k}", keys["bus"] + k, "0", base * cos * complex(cos, sine(cos)))
            elif heading == "[[drive]]":
                line, leg = complex(0.002, keys["reactor_percent"] / 100), f"leg{n}{k}"
                series(f"n{n}{k}", keys["bus"] + k, leg, base * line)
                cards.append(f"Dupper{n}{k} {leg} upper{n} rectifier")
                cards.append(f"Dlower{n}{k} lower{n} {leg} rectifier")
                cards.append(f"Rsnubber{n}{k} {leg} snubber{n}{k} {62.5 * base}")
                cards.append(f"Csnubber{n}{k} snubber{n}{k} 0 {80e-9 / base}")
        if heading == "[[drive]]":
            cards.append(f"Clink{n} upper{n} lower{n} {0.012 / base} ic=540")
            cards.append(f"Rlink{n} upper{n} lower{n} {1.769 * base}")
            cards.append(f"Rearth{n} lower{n} 0 1meg")
    return "\n".join(["The works", *cards, ".save v(mainsa)", ""])


def sine(cosine: float) -> float:
    return math.sqrt(1 - cosine**2)
