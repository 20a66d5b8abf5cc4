"""SafFmu.Filter in circuits, against `saf simulate` where that can run the same."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from modelica_runs import (
    ENVIRONMENT,
    MODELS,
    elements,
    needs_openmodelica,
    read_result,
    resampled,
    run,
    thd_in,
)
from test_ssp import simulate

from compensation import ROOT, phasors

pytestmark = needs_openmodelica

PLANT = (ROOT / "examples/plant.toml").read_text()
I_MAINS, V_BUS = elements("i_mains"), elements("v_bus")
RECORDED = r"(second.)?i_mains.*|i_first.*|v_bus.*|filter.(i_filter.*|v_dc|state)|[a-z_]+"


class Site:
    """A folder with a site's sized filter, and the package. That has moved, and is not imported."""

    def __init__(self, folder, nameplates):
        self.folder, self.scenario = folder, folder / "sized.toml"
        self.package = folder / "moved ü here"
        (folder / "site.toml").write_text(nameplates)
        run("saf size site.toml --out sized.toml; saf build sized.toml --out fmus", folder)
        (folder / "fmus/modelica").rename(self.package)

    def build(self, name, base):
        files = [self.package / "SafFmu.mo", self.folder / "fmus/sized/sized_filter.mo"]
        loads = "".join(f'loadFile("{it}");' for it in [*files, MODELS / "Circuits.mo"])
        folder = self.folder / name
        folder.mkdir()
        (folder / "model.mo").write_text(f"model {name} extends Circuits.{base}; end {name};")
        (folder / "build.mos").write_text(
            f'{loads} loadFile("model.mo");'
            f'buildModel({name}, outputFormat="csv", variableFilter="{RECORDED}");'
            "getErrorString();"
        )
        log = run("omc build.mos", folder)
        assert (folder / name).exists(), log
        return folder / name

    def expected(self, *settings):
        return simulate(self.scenario, *(f"--set={it}" for it in settings))["steady"]


def launch(program, stop, *overrides, start=0, solver="cvode", tolerance=1e-4, interval=1e-5):
    flags = [f"-s={solver}", f"-tolerance={tolerance}", f"-stepSize={interval}", "-noEventEmit"]
    flags += [f"-startTime={start}", f"-stopTime={stop}", "-r=result.csv", "-lv=LOG_STATS"]
    flags += [f"-override={','.join(overrides)}"] if overrides else []
    options = {"env": ENVIRONMENT, "capture_output": True, "text": True, "timeout": 300}
    return subprocess.run([program, *flags], cwd=program.parent, **options)


def result_of(program, *arguments, **settings):
    done = launch(program, *arguments, **settings)
    assert done.returncode == 0 and "simulation finished successfully" in done.stdout, done.stdout
    assert "not possible to override" not in done.stdout
    assert ".saf: " not in done.stdout, "the FMU warns"
    return program.with_name("result.csv")


def steady_thd(result, columns, steady):
    return thd_in(result, columns, steady["from"], steady["to"], frequency=steady["frequency_hz"])


def assert_thd_agrees(result, steady, points):
    expected = pytest.approx(max(steady["thd_percent"]), abs=points)
    assert steady_thd(result, I_MAINS, steady) == expected


def assert_voltage_thd_agrees(result, *runs):
    # On a weak grid, `saf simulate` itself moves by an eighth with the seed of the sensors' noise.
    expected = np.mean([max(steady["voltage_thd_percent"]) for steady in runs])
    assert steady_thd(result, V_BUS, runs[0]) == pytest.approx(expected, rel=0.2)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("site"), PLANT)


@pytest.fixture(scope="module")
def drive(site):
    return site.build("Drive", "Drive")


@pytest.fixture(scope="module")
def stiff(site):
    return site.build("Stiff", "Stiff")


@pytest.mark.parametrize("ratio", [5, 20, 100])
def test_the_readmes_site_agrees_with_saf_simulate(site, drive, ratio):
    impedance = f"impedance_percent={6 * 20 / ratio}"
    grid = f"transformer.1.{impedance}"
    steady = site.expected(grid)
    result = result_of(drive, steady["to"], impedance)
    assert_thd_agrees(result, steady, 0.02)
    seeds = [f"hardware.sensor_seed={it}" for it in (2, 3, 4)]
    runs = [steady, *(site.expected(grid, it) for it in seeds)]
    assert_voltage_thd_agrees(result, *runs)
    _, signals = resampled(result, ["filter.v_dc", *I_MAINS], steady["from"], steady["to"])
    # The link's extremes move by 0.2 V either way with the seed.
    extremes = np.mean([it["v_dc"] for it in runs], axis=0)
    assert [signals[:, 0].min(), signals[:, 0].max()] == pytest.approx(extremes, abs=0.2)
    assert abs(phasors(signals[:, 1:])[1]) == pytest.approx(steady["fundamental_current"], rel=2e-4)
    # The solver's error in the sum of the currents must not show as a voltage to ground.
    assert abs(read_result(result, V_BUS)[1:].mean(axis=0)).max() < 3


@pytest.mark.parametrize(
    "settings",
    [*({"solver": it, "tolerance": 1e-6} for it in ("dassl", "cvode", "ida")), {"start": 7.3}],
    ids=["dassl", "cvode", "ida", "later"],
)
def test_other_solvers_and_a_later_start_give_the_same(site, drive, settings):
    steady, start = site.expected("run.duration=0.5"), settings.get("start", 0)
    result = result_of(drive, start + 0.5, **settings)
    window = {"from": start + steady["from"], "to": start + steady["to"]}
    assert_thd_agrees(result, steady | window, 0.02)


def test_a_clock_gives_the_same_and_restarts_the_solver_only_once(site):
    program, steady = site.build("Clocked", "ClockedDrive"), site.expected("run.duration=0.5")
    assert_thd_agrees(result_of(program, 0.5), steady, 0.02)
    log = launch(program, 0.1, interval=5e-5).stdout
    assert re.search(r"(\d+) time events", log)[1] == "1"
    # A restart needs one, and the filter has taken 2,000 steps.
    assert int(re.search(r"(\d+) evaluations of jacobian", log)[1]) < 500


def test_the_switched_bridge_leaves_its_ripple_on_the_bus(site, drive):
    steady = site.expected("run.duration=0.5", "hardware.switching=1")
    result = result_of(drive, 0.5, "filter.switching=1", interval=2e-6)
    assert_thd_agrees(result, steady, 0.02)
    _, voltage = resampled(result, V_BUS[:1], 0.3, 0.5, 2e-6)
    distortion = 100 * np.sqrt(2 * voltage.var() / abs(phasors(voltage, 2e-6)[1, 0]) ** 2 - 1)
    # A PWM period is only ten straight lines here.
    assert distortion == pytest.approx(steady["voltage_total_distortion_percent"][0], rel=0.06)


def test_a_filter_for_690_v_and_60_hz_beside_a_bank(tmp_path):
    mains = "mains = { mains_amplitude = 563.4, mains_frequency = 60 }"
    nameplates = PLANT.replace('mains.voltage = "400 V"', mains)
    site = Site(tmp_path, nameplates + 'bank = [{ reactive_power = "60 kvar" }]')
    grid = simulate(site.scenario)["site"]
    drive, motors, bank = grid["elements"]
    values = [
        ("copper.R", grid["grid_resistance"]),
        ("leakage.L", grid["grid_inductance"]),
        ("line.R", drive["line_resistance"]),
        ("reactor.L", drive["line_inductance"]),
        ("motorResistor.R", motors["resistance"]),
        ("motorInductor.L", motors["inductance"]),
        ("bankResistor.R", bank["resistance"]),
        ("bank.C", bank["capacitance"]),
    ]
    modifiers = [f"{name} = fill({value}, 3)" for name, value in values]
    modifiers += ["source(V = fill(563.4, 3), f = fill(60, 3))"]
    modifiers += [f"link(C = {drive['dc_capacitance']}, v(start = 930))"]
    modifiers += [f"inverter.R = {drive['dc_resistance']}"]
    steady = site.expected()
    result = result_of(site.build("Bank", f"DriveAndBank({', '.join(modifiers)})"), steady["to"])
    assert_thd_agrees(result, steady, 0.07)
    assert_voltage_thd_agrees(result, steady)


def test_two_filters_on_one_bus_keep_their_own_settings(site):
    result = result_of(site.build("Two", "TwoFilters"), 0.4)
    assert thd_in(result, elements("i_first"), 0.3, 0.4) < 0.47
    orders = abs(phasors(resampled(result, elements("second.i_mains"), 0.2, 0.4)[1]))
    percent = 100 * orders / orders[1]
    assert percent[[5, 7]].max() < 0.08 and percent[[11, 13]].min() > 6


def test_only_a_fourth_wire_carries_the_neutrals_current(site):
    program = site.build("Neutral", "NeutralLoad")

    def neutral_currents(wires):
        result = result_of(program, 0.4, f"filter.wires={wires}")
        _, currents = resampled(result, I_MAINS + elements("filter.i_filter"), 0.3, 0.4)
        return currents[:, :3].sum(axis=1).std(), currents[:, 3:].sum(axis=1).std()

    mains, own = neutral_currents(3)
    assert mains > 25 and own < 0.002
    mains, own = neutral_currents(4)
    assert mains < 0.01 and own > 25


def test_a_bus_that_nothing_grounds(site):
    result = result_of(site.build("Isolated", "IsolatedNeutral"), 0.5)
    assert thd_in(result, I_MAINS, 0.4, 0.5) < 0.05


def test_a_stiff_source_from_an_empty_link(stiff):
    empty = "filter.v_dc_start=0", "filter.precharge_resistance=2"
    result = result_of(stiff, 0.4, *empty, interval=2e-6)
    _, v_dc, state = read_result(result, ["filter.v_dc", "filter.state"])
    assert v_dc[0] == 0 and 800 < v_dc[-1] < 810
    assert list(dict.fromkeys(state)) == [0, 1, 2]
    # The bridge's edges fall between two steps, and the filter cannot tell where.
    assert thd_in(result, I_MAINS, 0.3, 0.4, 2e-6) < 0.46


def test_no_step_meets_a_diode_that_has_yet_to_switch(site, stiff):
    clocked, variable = site.build("Ticking", "ClockedStiff"), ["cvode", "dassl", "ida"]
    for program, solvers in [(stiff, [*variable, "euler", "rungekutta"]), (clocked, variable)]:
        for solver in solvers:
            _, *currents = read_result(result_of(program, 0.1, solver=solver), I_MAINS)
            assert np.abs(currents).max() < 30, solver


def test_with_its_gates_off_the_filter_draws_nothing_from_the_first_instant(stiff):
    result = result_of(stiff, 0.05, "filter.enabled=0", interval=1e-6)
    _, *currents = read_result(result, elements("filter.i_filter"))
    assert np.abs(currents).max() < 0.004


def test_a_model_for_the_first_release_still_runs(site):
    result = result_of(site.build("Old", "FirstRelease"), 0.2)
    names = ["filter.state", "i_sum", "i_mains[1]", "frequency", "order", "inductance"]
    time, state, i_sum, i_mains, *others = read_result(result, names)
    assert time[state == 2][0] == pytest.approx(0.1, abs=1e-4)
    assert i_sum == pytest.approx(i_mains)
    assert [it[-1] for it in others] == pytest.approx([50, 1, 3.3e-3], rel=1e-4)


@pytest.mark.parametrize("clocked", ["false", "true"])
def test_a_change_of_state_fires_an_event_in_the_users_model(site, clocked):
    program = site.build(f"Watched_{clocked}", f"Watched(clocked = {clocked})")
    for solver in ("cvode", "dassl"):
        _, running_since = read_result(result_of(program, 0.15, solver=solver), ["running_since"])
        assert running_since[-1] == pytest.approx(0.1, abs=1e-4)


def test_the_sized_example_has_the_values_of_saf_size(site):
    def values(text):
        return {name: float(it) for name, it in re.findall(r"(\w+) = ([\d.e-]+)[,)]", text)}

    package = (site.package / "SafFmu.mo").read_text()
    example = re.search(r"model SizedFilter .*?Filter filter(\(.*?\))", package, re.S)[1]
    sized = (site.folder / "fmus/sized/sized_filter.mo").read_text()
    assert values(example) == pytest.approx(values(sized), rel=1e-3)
    assert len(values(example)) > 10


def test_parameters_that_do_not_fit_stop_the_run_with_the_fmus_reason(stiff):
    done = launch(stiff, 0.1, "filter.v_dc_min=1000")
    assert done.returncode != 0
    assert "Stiff.filter.saf: " in done.stdout and "is not below v_dc_max" in done.stdout


def test_a_missing_library_is_named_with_the_remedy(site, stiff, tmp_path):
    shutil.move(site.package / "Resources", tmp_path)
    try:
        done = launch(stiff, 0.1)
    finally:
        shutil.move(tmp_path / "Resources", site.package)
    assert done.returncode != 0
    assert "ShuntActiveFilter.so" in done.stdout and "Keep the folder Resources" in done.stdout
