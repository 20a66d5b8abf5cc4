"""RectifierLoad against ngspice and against closed forms."""

import itertools

import numpy as np
import pytest
from circuit_runs import (
    LAGS,
    PERIOD,
    SOURCE_CURRENTS,
    harmonics,
    mains_voltages,
    named,
    phases,
    run_fmu,
    run_ngspice,
    worst_order_error,
)

ELEMENTS = ("line_resistance", "line_inductance", "dc_inductance", "dc_capacitance")
# The values of ELEMENTS, then dc_resistance.
REGIMES = {
    "resistor": (0, 0, 0, 0, 33),
    "overlap": (0, 3e-3, 0, 0, 33),
    "choke": (0, 0, 20e-3, 0, 33),
    "choke and overlap": (0.1, 2e-3, 50e-3, 0, 10),
    "overlap beyond 60 degrees": (0.2, 10e-3, 20e-3, 0, 1),
    "capacitor, continuous": (0.05, 2e-3, 0, 1e-3, 20),
    "capacitor, discontinuous": (0.05, 0.3e-3, 0, 1e-3, 100),
    "capacitor behind resistance": (0.5, 0, 0, 1e-3, 50),
    "choke and capacitor, discontinuous": (0, 0, 1e-3, 1e-3, 100),
    "slim link": (0.02, 0.1e-3, 0, 20e-6, 33),
    "everything": (0.05, 0.5e-3, 2e-3, 2e-3, 25),
}
OUTPUTS = [*phases("i_load"), "dc_voltage"]


def run(parameters, times, **options):
    inputs = named("v_mains", mains_voltages(times))
    return run_fmu("RectifierLoad", parameters, times, OUTPUTS, inputs, **options)


def series(name, start, end, value):
    """An element, or a short where its value is 0."""
    return f"{name} {start} {end} {value}" if value else f"V{name} {start} {end} 0"


def netlist(resistance, inductance, choke, capacitance, load, start_voltage):
    cards = [series("Lchoke", "upper", "link", choke), f"Rload link 0 {load}"]
    if capacitance:
        cards.append(f"Clink link 0 {capacitance} ic={start_voltage}")
    for k in "abc":
        cards += [
            series(f"R{k}", k, f"line{k}", resistance),
            series(f"L{k}", f"line{k}", f"leg{k}", inductance),
            f"Dupper{k} leg{k} upper diode",
            f"Dlower{k} 0 leg{k} diode",
            f"Rupper{k} leg{k} upper 500k",
            f"Rlower{k} 0 leg{k} 500k",
        ]
    return "\n".join(cards)


@pytest.mark.parametrize("regime", REGIMES)
def test_every_order_is_within_one_percent_of_ngspice(regime):
    fine = np.arange(100_001) * 1e-6
    cards = netlist(*REGIMES[regime], start_voltage=310 * np.sqrt(3))
    theirs = harmonics(fine, run_ngspice(cards, fine, [*SOURCE_CURRENTS, "v(link)"]))
    parameters = dict(zip([*ELEMENTS, "dc_resistance"], REGIMES[regime], strict=True))
    for times in (fine[::10], fine[::50]):
        ours = harmonics(times, run(parameters, times))
        assert worst_order_error(ours[:, :3], theirs[:, :3]) < 0.01
        assert ours[0, 3] == pytest.approx(theirs[0, 3], rel=0.01)


def test_the_inrush_into_an_empty_capacitor_matches_ngspice():
    times = np.arange(4001) * 10e-6
    values = REGIMES["everything"]
    theirs = run_ngspice(netlist(*values, 0), times, [*SOURCE_CURRENTS, "v(link)"])
    parameters = dict(zip([*ELEMENTS, "dc_resistance"], values, strict=True))
    ours = run(parameters | {"precharged": 0}, times)
    assert (np.abs(ours - theirs).max(axis=0) < 0.01 * np.abs(theirs).max(axis=0)).all()


def ideal_bridge(times):
    voltages = mains_voltages(times)
    top, bottom = voltages.max(axis=1, keepdims=True), voltages.min(axis=1, keepdims=True)
    return (top - bottom) / 33 * (1.0 * (voltages == top) - (voltages == bottom))


@pytest.mark.parametrize(("step", "tolerance"), [(10e-6, 1e-4), (50e-6, 2e-3)])
def test_the_default_has_the_ideal_spectrum_without_lag_or_aliasing(step, tolerance):
    fine = np.linspace(0, PERIOD, 1_000_001)
    exact = harmonics(fine, ideal_bridge(fine))
    assert abs(exact[[1, 5, 7, 11, 13], 0]) == pytest.approx(
        [17.16, 3.884, 1.942, 1.554, 1.110], rel=1e-3
    )
    times = np.arange(round(2 * PERIOD / step) + 1) * step
    assert worst_order_error(harmonics(times, run({}, times)[:, :3]), exact) < tolerance


def test_given_input_derivatives_serve_from_the_first_step():
    times = np.array([1e-3, 1.1e-3])
    slopes = -310 * 100 * np.pi * np.sin(100 * np.pi * times[:, None] - LAGS)
    ours = run({}, times, slopes=named("v_mains", slopes))
    assert ours[1, :3] == pytest.approx(ideal_bridge(times)[1], rel=1e-3)


def test_a_capacitor_on_stiff_mains_draws_c_dv_dt():
    times = np.arange(4001) * 10e-6
    ours = run({"dc_capacitance": 50e-6}, times)[2000:]
    # 50 µF never holds the voltage above the envelope of the line-to-line voltages.
    angle = (100 * np.pi * times[2000:]) % (np.pi / 3) - np.pi / 6
    exact = 310 * np.sqrt(3) * (np.cos(angle) / 33 - 50e-6 * 100 * np.pi * np.sin(angle))
    between_commutations = np.abs(angle) < np.pi / 6 - 0.01
    assert ours[:, :3].max(axis=1)[between_commutations] == pytest.approx(
        exact[between_commutations], rel=0.005
    )


def test_uneven_steps_and_a_load_step_reach_the_commutation_drop_of_the_textbook():
    times = np.cumsum(np.random.default_rng(1).uniform(5e-6, 40e-6, 18_000))
    parameters = {"line_inductance": 2e-3, "dc_inductance": 0.3, "dc_resistance": 40}
    ours = run(parameters, times, events={4000: {"dc_resistance": 10}})
    current = 3 * np.sqrt(3) / np.pi * 310 / (10 + 3 / np.pi * 100 * np.pi * 2e-3)
    assert ours[-2000:, 3].mean() == pytest.approx(10 * current, rel=1e-3)


@pytest.mark.parametrize("step", [1e-7, 1e-3, 7e-3, 1.003])
def test_every_combination_stays_bounded_at_any_step(step):
    times = np.arange(200) * step
    for values in itertools.product([0, 0.1], [0, 1e-9, 1e-3], [0, 1e-3], [0, 1e-9, 1e-3]):
        ours = run(dict(zip(ELEMENTS, values, strict=True)), times)
        # Extrapolation can reach three times the peak, and a resonance can double that.
        assert ((ours[:, 3] >= 0) & (ours[:, 3] < 6 * 537)).all(), values
        assert np.abs(ours[:, :3].sum(axis=1)).max() < 1e-6, values
