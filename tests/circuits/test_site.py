"""Site against ngspice on the same circuit, from the same start."""

import numpy as np
import pytest
from circuit_runs import LAGS, PERIOD, named, phases, run_fmu, run_ngspice

AMPLITUDE, DURATION, FINE = 326.6, 0.06, 1e-6
OMEGA = 2 * np.pi / PERIOD
GRID = (251.2e-6, 13.15e-3)


def bridge(kind, dc_resistance, dc_capacitance, line_inductance, dc_inductance=0.0):
    """Its lines have X/R = 15."""
    return kind, {
        "dc_resistance": dc_resistance,
        "dc_capacitance": dc_capacitance,
        "dc_inductance": dc_inductance,
        "line_inductance": line_inductance,
        "line_resistance": OMEGA * line_inductance / 15,
    }


def drive(kilowatts, reactor_percent, choke_percent=0):
    base = 160 / kilowatts
    line, choke = (percent / 100 * base / OMEGA for percent in (reactor_percent, choke_percent))
    return bridge("drive", 1.769 * base, 75e-6 * kilowatts, line, choke)


def bank(capacitance, detuning_percent=0, neutral=0):
    reactance = 1 / (OMEGA * capacitance)
    return "bank", {
        "capacitance": capacitance,
        "inductance": detuning_percent / 100 * reactance / OMEGA,
        "resistance": (0.01 if detuning_percent else 0.002) * reactance,
        "neutral": neutral,
    }


def linear(resistance, inductance=0.0):
    return "linear", {"resistance": resistance, "inductance": inductance, "neutral": 1}


def random_site(seed):
    """Short-circuit ratios from 5 to 100, and plain banks that resonate at orders 4 to 45."""
    draw = np.random.default_rng(seed)
    weakness = 20 / np.exp(draw.uniform(np.log(5), np.log(100)))
    grid = (weakness * GRID[0], weakness * GRID[1])
    elements = [
        drive(draw.uniform(10, 60), draw.uniform(1, 6), draw.choice([0, 4]))
        for _ in range(draw.integers(1, 4))
    ]
    for phase in draw.choice(list("abc"), draw.integers(0, 3)):
        ohms = draw.uniform(15, 80)
        elements.append(bridge(f"single_phase_{phase}", ohms, 0.06 / ohms, 40e-6 * ohms))
    if draw.random() < 0.6:
        elements.append(linear(draw.uniform(3, 20), draw.choice([0, 5e-3])))
    if draw.random() < 0.7:
        capacitance = 1 / ((draw.uniform(4, 45) * OMEGA) ** 2 * grid[0])
        elements.append(bank(capacitance, draw.choice([0, 0, 7]), draw.integers(0, 2)))
    return grid, elements


SITES = {
    "reference": (GRID, [drive(100, 3)]),
    "reference with a bank": (GRID, [drive(100, 5), linear(3.2), bank(823.2e-6)]),
    "three drives and a detuned bank": (
        GRID,
        [drive(55, 3), drive(30, 1, choke_percent=5), drive(11, 5), bank(800e-6, 7)],
    ),
    # From five bridges on, small switchings move to the ends of a step.
    "nine drives": (GRID, [drive(6 + k, 1 + k / 2, choke_percent=k % 3) for k in range(9)]),
    "one large drive among small ones": (
        GRID,
        [drive(90, 3), *(drive(2, k) for k in range(1, 6)), bank(300e-6)],
    ),
    "single-phase rectifiers": (
        GRID,
        [
            bridge("single_phase_a", 12, 5e-3, 0.3e-3),
            bridge("single_phase_b", 20, 2e-3, 0.5e-3),
            bridge("single_phase_c", 8, 1e-3, 0.2e-3, dc_inductance=20e-3),
        ],
    ),
} | {f"random {seed}": random_site(seed) for seed in range(20)}


def series(name, start, end, value, rest=""):
    """An element, or a short where its value is 0."""
    return f"{name} {start} {end} {value} {rest}" if value else f"V{name} {start} {end} 0"


def bridge_cards(n, kind, values):
    """Ideal transformers part a bridge from the bus, so that its lower rail can be the ground."""
    is_drive = kind == "drive"
    peak = AMPLITUDE * (np.sqrt(3) if is_drive else 1)
    cards = [
        series(f"Lchoke{n}", f"upper{n}", f"link{n}", values["dc_inductance"]),
        f"Rload{n} link{n} 0 {values['dc_resistance']}",
        f"Clink{n} link{n} 0 {values['dc_capacitance']} ic={peak}",
        f"Rstar{n} star{n} 0 1meg",
    ]
    legs = [] if is_drive else [f"star{n}"]
    for k in "abc" if is_drive else kind[-1]:
        legs.append(f"leg{n}{k}")
        cards += [
            f"E{n}{k} fed{n}{k} star{n} bus{k} 0 1",
            f"F{n}{k} bus{k} 0 V{n}{k} 1",
            f"V{n}{k} fed{n}{k} line{n}{k} 0",
            f"R{n}{k} line{n}{k} coil{n}{k} {values['line_resistance']}",
            f"L{n}{k} coil{n}{k} leg{n}{k} {values['line_inductance']}",
        ]
    for leg in legs:
        cards += [f"Du{leg} {leg} upper{n} fast", f"Dl{leg} 0 {leg} fast"]
        cards += [f"Ru{leg} {leg} upper{n} 100k", f"Rl{leg} 0 {leg} 100k"]
    return cards


def star_cards(n, values):
    cards = [f"Rcentre{n} centre{n} 0 {'1u' if values['neutral'] else '100k'}"]
    for k, start in zip("abc", AMPLITUDE * np.cos(LAGS), strict=True):
        capacitance = values.get("capacitance", 0)
        cards += [
            f"R{n}{k} bus{k} coil{n}{k} {values['resistance']}",
            series(f"L{n}{k}", f"coil{n}{k}", f"plate{n}{k}", values["inductance"]),
            series(f"C{n}{k}", f"plate{n}{k}", f"centre{n}", capacitance, f"ic={start}"),
        ]
    return cards


def netlist(grid, elements):
    cards = [".model fast D(is=1u n=0.1 rs=0.1m)"]
    for k, lag in zip("abc", np.degrees(LAGS), strict=True):
        cards += [
            f"Vgrid{k} source{k} 0 sin(0 {AMPLITUDE} 50 0 0 {90 - lag})",
            f"Rgrid{k} source{k} grid{k} {grid[1]}",
            f"Lgrid{k} grid{k} bus{k} {grid[0]}",
            f"Rbus{k} bus{k} 0 100k",
        ]
    for n, (kind, values) in enumerate(elements):
        is_star = kind in ("bank", "linear")
        cards += star_cards(n, values) if is_star else bridge_cards(n, kind, values)
    return "\n".join(cards)


def amplitudes(samples, step):
    """Orders 0 to 49 of the last period."""
    count = round(PERIOD / step)
    return abs(np.fft.rfft(samples[-count:], axis=0)[:50]) * 2 / count


def worst_difference(ours, theirs):
    """For the currents and for the voltages, in % of the largest phase's fundamental."""
    errors, fundamentals = abs(ours - theirs)[1:].max(axis=0), theirs[1]
    return 100 * errors.reshape(2, 3).max(axis=1) / fundamentals.reshape(2, 3).max(axis=1)


@pytest.mark.parametrize("name", SITES)
def test_every_order_agrees_with_ngspice_at_any_step(name):
    grid, elements = SITES[name]
    fine = np.arange(round(DURATION / FINE) + 1) * FINE
    probes = [f"-i(Vgrid{k})" for k in "abc"] + [f"v(bus{k})" for k in "abc"]
    theirs = amplitudes(run_ngspice(netlist(grid, elements), fine, probes, FINE), FINE)

    words = [[kind, *(f"{key}={it}" for key, it in values.items())] for kind, values in elements]
    parameters = {
        "grid_inductance": grid[0],
        "grid_resistance": grid[1],
        "filter_connected": 0,
        "elements": "; ".join(map(" ".join, words)),
    }
    for every in (2, 10, 50):
        times = fine[::every]
        inputs = named("v_mains", AMPLITUDE * np.cos(OMEGA * times[:, None] - LAGS))
        rows = run_fmu("Site", parameters, times, phases("i_mains") + phases("v_pcc"), inputs)
        current, voltage = worst_difference(amplitudes(rows, every * FINE), theirs)
        print(f"{every} us: current {current:.3f} %, voltage {voltage:.3f} %")
        assert max(current, voltage) < 0.11
