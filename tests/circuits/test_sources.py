"""Mains and HarmonicLoad against their closed forms."""

import numpy as np
import pytest
from circuit_runs import LAGS, phases, run_fmu
from fmpy.fmi1 import FMICallException

UNEVEN = np.cumsum(np.random.default_rng(2).uniform(1e-6, 2e-4, 3000))


def term(angle, order, sequence, amplitude, degrees=0):
    return amplitude * np.cos(order * angle[:, None] + np.radians(degrees) - sequence * LAGS)


def mains(parameters, times, events=None):
    return run_fmu("Mains", parameters, times, phases("v_mains"), events=events)


def load(parameters, times, events=None):
    return run_fmu("HarmonicLoad", parameters, times, phases("i_load"), events=events)


@pytest.mark.parametrize("start", [0, -0.1234, 3600.0071])
def test_the_defaults_hold_from_any_start_time(start):
    times = start + UNEVEN
    angle = 100 * np.pi * times
    assert mains({}, times) == pytest.approx(term(angle, 1, 1, 310), abs=1e-6)
    two_harmonics = term(angle, 7, 1, 10, 90) + term(angle, 13, 1, 10, 90)
    assert load({}, times) == pytest.approx(two_harmonics, abs=1e-6)


@pytest.mark.parametrize("swapped", [0, 1])
def test_distorted_and_unbalanced_mains(swapped):
    parameters = {
        "mains_amplitude": 392,
        "mains_frequency": 60,
        "phase_deg": 25,
        "unbalance_percent": 2,
        "distortion": "5 5 30; 7 3 -40; 3 1 0",
        "scale_b": 0.8,
        "reversed": swapped,
    }
    angle = 120 * np.pi * UNEVEN + np.radians(25)
    terms = [(1, 1, 100), (1, -1, 2), (5, -1, 5, 30), (7, 1, 3, -40), (3, 0, 1)]
    exact = 3.92 * sum(term(angle, *values) for values in terms)
    exact = exact[:, [0, 2, 1] if swapped else [0, 1, 2]] * [1, 0.8, 1]
    assert mains(parameters, UNEVEN) == pytest.approx(exact, abs=1e-8)


def test_a_load_of_every_order_and_sequence():
    random = np.random.default_rng(3)
    signs = {1: "+", -1: "-", 0: "z"}
    for share in (1, 0.05):
        terms = [
            (order, sequence, random.uniform(0, 5), random.uniform(-180, 180))
            for order in range(100, 0, -1)
            for sequence in signs
            if random.random() < share
        ]
        text = "; ".join(f"{signs[s]}{order} {size} {phase}" for order, s, size, phase in terms)
        exact = 2 * sum(term(100 * np.pi * UNEVEN, *values) for values in terms)
        assert load({"spectrum": text, "scale": 2}, UNEVEN) == pytest.approx(exact, abs=1e-8)


def test_ramps_jumps_and_sags_keep_mains_and_load_in_step():
    times = np.arange(6001) * 1e-4
    events = {
        1000: {"frequency_slope": -20},
        1500: {"scale": 0.5},
        2000: {"frequency_slope": 0},
        3000: {"phase_deg": 30},
        4000: {"mains_frequency": 52, "scale": 1},
    }
    middles = times[:-1] + 0.5e-4
    frequency = np.where(middles < 0.4, np.interp(middles, [0.1, 0.2], [50, 48]), 52)
    steps = np.arange(len(times))
    angle = 2 * np.pi * np.append(0, np.cumsum(frequency * 1e-4)) + np.radians(30) * (steps >= 3000)
    scale = np.where((steps >= 1500) & (steps < 4000), 0.5, 1)[:, None]
    assert mains({}, times, events) == pytest.approx(scale * term(angle, 1, 1, 310), abs=1e-6)
    fifth = load({"spectrum": "5 4 10"}, times, events)
    assert fifth == pytest.approx(scale * term(angle, 5, -1, 4, 10), abs=1e-6)


def test_a_new_spectrum_acts_at_once():
    times = np.arange(100) * 1e-4
    ours = load({}, times, {50: {"spectrum": "1 20"}})
    assert ours[50:] == pytest.approx(term(100 * np.pi * times[50:], 1, 1, 20), abs=1e-9)


def test_a_bad_spectrum_is_refused_with_the_entry_at_fault(capfd):
    with pytest.raises(FMICallException):
        load({"spectrum": "5 1 0; 7 1,5 0"}, UNEVEN)
    assert 'spectrum: in the entry "7 1,5 0", the amplitude' in capfd.readouterr().out
