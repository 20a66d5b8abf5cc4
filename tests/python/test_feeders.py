"""Feeders in OpenDSS with our sites on them."""

import copy
import shutil

import numpy as np
import pandas as pd
import pytest
from distributed import Client
from feeders import DRIVES, FEEDER, NGSPICE, feeder_with, worst_difference

import saf_fmu
from saf_fmu import opendss

BANK = "New Capacitor.l2 bus1=l2 kv=0.4 kvar=150 r=0.002"


@pytest.fixture(scope="module")
def bare():
    return opendss.solve(FEEDER, DRIVES, filters=False)


@pytest.fixture(scope="module")
def sized():
    sites = {bus: {"mains": opendss.scan(FEEDER, bus).mains, **it} for bus, it in DRIVES.items()}
    return {bus: saf_fmu.size(it, no_verify=True).scenario for bus, it in sites.items()}


def test_each_bus_has_the_distortion_of_the_whole_circuit_in_ngspice(bare):
    assert worst_difference(bare, NGSPICE) < 0.005 and bare.rounds <= 6
    drives = [bare.sites[bus].steady.thd_percent[0] for bus in DRIVES]
    assert drives == pytest.approx([30.63, 31.42, 30.34], abs=0.05)


def test_each_bus_gets_the_verdict_of_its_voltage_class(bare):
    buses = pd.DataFrame(bare.buses).set_index("bus")
    fifth = {bus: 100 * abs(it[4, 0] / it[0, 0]) for bus, it in bare.voltages.items()}
    # IEEE 519 allows each order 5 % up to 1 kV, and 3 % above.
    assert buses.used_percent["l1"] == pytest.approx(100 * fifth["l1"] / 5, rel=1e-3)
    assert buses.used_percent["m3"] == pytest.approx(100 * fifth["m3"] / 3, rel=1e-3)
    assert sorted(buses.index[~buses.passed]) == ["l1", "l2", "m3"] and not bare.passed
    assert buses.distance.to_dict() == {"m0": 0, "m1": 2, "m2": 4, "m3": 5.5, "m4": 3.5} | {
        "l1": 4,
        "l2": 5.5,
        "l3": 3.5,
    }
    assert bare.worst_bus == "l1" and "IEEE 519 exceeded" in bare.plot().svg


def test_filters_clean_the_feeder_and_the_ranking_is_that_of_solving_each(bare, sized):
    assert opendss.solve(FEEDER, sized).passed
    assert worst_difference(opendss.solve(FEEDER, sized, False), NGSPICE) < 0.005
    alone = {bus: opendss.solve(FEEDER, sized, [bus]).buses for bus in sized}
    highest = {bus: max(it.thd_percent for it in buses) for bus, buses in alone.items()}
    ranking = opendss.rank(FEEDER, sized, solved=2)
    assert [it.site for it in ranking] == sorted(highest, key=highest.get)
    assert [it.method for it in ranking] == ["solved", "solved", "estimated"]
    for row, points in zip(ranking, [0.005, 0.005, 0.1], strict=True):
        assert row.thd_percent == pytest.approx(highest[row.site], abs=points)


def test_fixed_gains_beside_a_bank_that_only_the_feeder_has_are_unstable(sized, tmp_path):
    fixed = copy.deepcopy(sized)
    fixed["l2"]["control"]["learn_gains"] = 0
    with pytest.raises(opendss.UnstableError, match="bus 'l2': the filter is unstable"):
        opendss.solve(feeder_with(tmp_path, BANK), fixed)
    assert opendss.solve(feeder_with(tmp_path, BANK), sized).passed
    last = opendss.rank(feeder_with(tmp_path, BANK), fixed, solved=0)[-1]
    assert last.site == "l2" and np.isnan(last.thd_percent) and "unstable" in last.warnings


def test_so_are_they_beside_the_bank_of_another_site(sized, tmp_path):
    fixed = sized["l2"] | {"control": sized["l2"]["control"] | {"learn_gains": 0}}
    master = feeder_with(tmp_path, "New Reactor.yard bus1=l2 bus2=yard r=1e-3 x=1e-4", "CalcV")
    with pytest.raises(opendss.UnstableError, match="bus 'l2'"):
        opendss.solve(
            master, {"l2": fixed, "yard": {"bank": {"reactive_power": "150 kvar"}}}, ["l2"]
        )


def test_an_iteration_that_does_not_converge_gives_no_figures():
    with pytest.raises(opendss.ConvergenceError, match="after 2 rounds"):
        opendss.solve(FEEDER, DRIVES, False, max_rounds=2)


def test_a_dask_cluster_gives_the_same_figures(bare):
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with Client(**options) as client:
        solution = opendss.solve(FEEDER, DRIVES, False, executor=client.get_executor())
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > len(DRIVES)
    assert solution.buses == bare.buses


def test_a_site_with_its_own_transformer_or_on_a_bus_with_no_neutral(bare, tmp_path):
    """Either way, it is the same circuit."""
    load = {"power": "30 kW", "power_factor": 0.9}
    expected = opendss.solve(FEEDER, DRIVES | {"l3": DRIVES["l3"] | {"linear": load}}, False)
    # With no shift on any, the drives' currents add up as before.
    deltas = [f"Edit Transformer.{bus} conns=[delta delta]" for bus in DRIVES]
    floating = opendss.solve(
        feeder_with(tmp_path, *deltas), DRIVES | {"l3": DRIVES["l3"] | {"linear": load}}, False
    )
    assert worst_difference(floating, expected.voltage_thd_percent) < 0.005
    # The circuit's own loads would earth it through their stars.
    unearthed = feeder_with(tmp_path, *deltas, "BatchEdit Load..* conn=delta")
    with pytest.raises(saf_fmu.SafError, match="the bus has no neutral"):
        opendss.solve(unearthed, {"l3": {"single_phase": {"power": 1e3, "phase": "a"}}})

    transformer = {"voltage": 400, "rating": "400 kVA", "vector_group": "Dyn11"}
    transformer |= {"impedance_percent": np.hypot(4.5, 1.125), "x_over_r": 4}
    without_load = feeder_with(tmp_path, "Load.l3.enabled=no")
    expected = opendss.solve(without_load, DRIVES, False).voltage_thd_percent
    sites = {
        "l1": DRIVES["l1"],
        "L2": DRIVES["l2"],
        "m4": DRIVES["l3"] | {"transformer": transformer},
    }
    solution = opendss.solve(without_load, sites, False)
    assert (
        worst_difference(solution, {bus: expected[bus] for bus in NGSPICE if bus != "l3"}) < 0.005
    )


def test_the_circuits_own_spectra_count_and_a_scan_passes_them_on(tmp_path):
    spectrum = "New Spectrum.utility numharm=3 harmonic=[1 5 7] %mag=[100 2 1] angle=[0 30 200]"
    master = feeder_with(tmp_path, spectrum, "Vsource.source.spectrum=utility")
    scan = opendss.scan(master, "l1")
    alone = saf_fmu.simulate({"mains": scan.mains, **DRIVES["l1"]}).without_filter.steady
    solution = opendss.solve(master, {"l1": DRIVES["l1"]}, False)
    assert solution.voltage_thd_percent["L1"] == pytest.approx(alone.voltage_thd_percent, abs=0.02)
    assert min(opendss.solve(master, {}).voltage_thd_percent["m0"]) > 2
    assert "utility" in " ".join(solution.assumptions)


def test_a_scan_has_the_impedance_of_its_circuit(tmp_path):
    (tmp_path / "master.dss").write_text(
        "New Circuit.a basekv=0.48 bus1=a r1=0.002 x1=0.01 r0=0.004 x0=0.03\n"
        "New Capacitor.a bus1=a kv=0.48 kvar=300 conn=delta\n"
    )
    scan = opendss.scan(tmp_path / "master.dss", "A")
    orders = scan.frequency_hz / 60
    bank = 1j * orders * 300e3 / 480**2
    assert scan.positive == pytest.approx(1 / (1 / (0.002 + 0.01j * orders) + bank), rel=1e-6)
    assert scan.zero == pytest.approx(0.004 + 0.03j * orders, rel=1e-6)
    assert scan.fit.positive.misfit_percent < 0.5 and "passive fit" in scan.plot().svg


def test_a_bank_stays_as_its_control_leaves_it(tmp_path):
    control = "New CapControl.m2 element=Line.m1_m2 capacitor=m2 type=voltage ptratio=1"
    controlled = opendss.solve(feeder_with(tmp_path, control + " on=4000 off=5000"), DRIVES, False)
    expected = opendss.solve(feeder_with(tmp_path, "Capacitor.m2.enabled=no"), DRIVES, False)
    assert worst_difference(controlled, expected.voltage_thd_percent) < 0.005
    assert "these capacitor banks are off: m2" in controlled.assumptions


def test_the_circuits_files_stay_untouched(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    master = shutil.copy(FEEDER, tmp_path / "my feeder.dss")
    with master.open("a") as file:
        file.write("Solve\nExport voltages\nShow currents\n")
    before = master.read_bytes()
    (site := tmp_path / "site.toml").write_text("version = 1\ndrive.power = '90 kW'")
    opendss.solve("my feeder.dss", {"l3": "site.toml"}, False)
    assert set(tmp_path.iterdir()) == {master, site} and master.read_bytes() == before
    assert master.cwd() == tmp_path


def test_norton_equivalents_in_opendss_come_near_the_whole_circuit(tmp_path):
    for bus, drive in DRIVES.items():
        site = {"mains": opendss.scan(FEEDER, bus).mains, **drive}
        norton = opendss.norton(site, filter=False)
        norton.to_opendss(tmp_path / f"{bus}.dss", bus)
    # Alone on the feeder, a site is where its equivalent was measured.
    alone = opendss.solve(FEEDER, {bus: drive}, False).voltage_thd_percent
    assert (
        worst_difference(opendss.solve(feeder_with(tmp_path, f"Redirect {bus}.dss"), {}), alone)
        < 0.02
    )
    master = feeder_with(tmp_path, *(f"Redirect {bus}.dss" for bus in DRIVES))
    assert worst_difference(opendss.solve(master, {}), NGSPICE) < 0.5
    assert "Approximate" in (tmp_path / "l1.dss").read_text()


def test_the_norton_admittance_of_a_linear_load_is_its_own(tmp_path):
    site = {
        "mains": {"short_circuit_power": "5 MVA"},
        "linear": {"resistance": 2, "inductance": 1e-3},
    }
    opendss.norton(site, filter=False).to_csv(tmp_path / "norton.csv")
    table = pd.read_csv(tmp_path / "norton.csv")[1:]
    admittance = table.conductance_s + 1j * table.susceptance_s
    omega = 2 * np.pi * table.frequency_hz
    # The site extrapolates its source over each step of 10 µs.
    assert all(abs(admittance * (2 + 1e-3j * omega) - 1) < 1e-4 + 1.6 * (omega * 1e-5) ** 2)
    assert table.current_rms_a.max() < 1e-3 and set(table.model) == {"approximate"}


@pytest.mark.parametrize(
    ("sites", "words"),
    [
        ({"l11": {}}, "no bus 'l11'; the nearest is 'l1'"),
        ({"l1": {}, "L1": {}}, "given twice"),
        ({"m1": {"mains": {"voltage": 400}}}, "have 400 V, but its bus has 11 kV"),
        ({"l1": {"mains": {"mains_frequency": 60}}}, "have 60 Hz, but its bus has 50 Hz"),
        ({"l1": {"event": {"time": 0.1}, "drive": {"powr": 1}}}, "bus 'l1': .*`powr`"),
        ({"l1": {"event": [{"time": 0.1, "mains.scale": 0.5}]}}, "take the events on `mains` out"),
        ({"l1": {"variant": [{"name": "a"}, {"name": "b"}]}}, "one state at a time"),
    ],
)
def test_bad_sites_get_the_cause(sites, words):
    with pytest.raises(saf_fmu.SafError, match=words):
        opendss.solve(FEEDER, sites)


def test_a_bad_circuit_gets_the_cause(tmp_path):
    with pytest.raises(saf_fmu.SafError, match="no file"):
        opendss.solve(tmp_path / "none.dss", {})
    with pytest.raises(saf_fmu.SafError, match="(?s)OpenDSS, in master.dss: .*wire"):
        opendss.solve(feeder_with(tmp_path, "New Line.x bus1=l1 bus2=x linecode=wire"), {})


def test_a_line_that_the_user_opened_stays_open_beside_its_fuse(tmp_path):
    opened = "Open Line.m2_m3 1\nSolve"
    fuse = "New Fuse.f monitoredobj=Line.m2_m3 monitoredterm=1 ratedcurrent=500\n"
    site = {"l1": DRIVES["l1"]}
    plain, fused = (
        opendss.solve(feeder_with(tmp_path, it + opened), site, False) for it in ("", fuse)
    )
    assert np.isnan(fused.voltage_thd_percent["l2"]).all()
    assert fused.voltage_thd_percent["l1"] == pytest.approx(
        plain.voltage_thd_percent["l1"], abs=1e-6
    )


def test_a_run_script_writes_nothing(tmp_path, monkeypatch, bare):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my grid").mkdir()
    shutil.copy(FEEDER, tmp_path / "my grid/Master.dss")
    (tmp_path / "my grid/places.csv").write_text("m0,0,0\n")
    lines = [
        "Compile (my grid\\Master) ! comment",
        "/* not\nrun */",
        "Buscoords places.csv",
        "Solve",
    ]
    lines += ["Save circuit", "exp currents all.csv", "Show voltages", "Solve mode=harmonics"]
    (tmp_path / "Run.dss").write_text("\n".join(lines))

    def files():
        return {it: it.read_bytes() for it in tmp_path.rglob("*") if it.is_file()}

    before = files()
    solved = opendss.solve("Run.dss", DRIVES, False)
    assert solved.voltage_thd_percent["l1"] == pytest.approx(
        bare.voltage_thd_percent["l1"], abs=1e-3
    )
    assert files() == before


def test_a_wrong_base_voltage_does_not_change_a_site(tmp_path, bare):
    feeder = feeder_with(tmp_path, "Set VoltageBases=[11 0.48]\nCalcVoltageBases")
    solved = opendss.solve(feeder, DRIVES, dict.fromkeys(DRIVES, False))
    assert solved.voltage_thd_percent["l1"] == pytest.approx(
        bare.voltage_thd_percent["l1"], abs=1e-3
    )


def test_a_source_at_a_harmonics_frequency_injects_it(tmp_path):
    at_350, by_spectrum = (
        opendss.solve(feeder_with(tmp_path, it), {}).voltage_thd_percent["m2"]
        for it in [
            "New Isource.h bus1=m2 amps=10 frequency=350 spectrum=linear",
            "New Spectrum.h numharm=1 harmonic=[7] %mag=[1e4] angle=[0]\n"
            "New Isource.h bus1=m2 amps=0.1 spectrum=h",
        ]
    )
    assert at_350 == pytest.approx(by_spectrum, rel=1e-3) and min(at_350) > 5


def test_a_scan_of_sharp_traps_is_fitted_and_can_be_set_or_swept(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hertz = np.arange(10, 2501, 10.0)
    admittance = 1 / (0.0016 + 2j * np.pi * hertz * 30e-6)
    for kvar, order, quality in [(200, 4.7, 66), (200, 6.6, 65)]:
        reactance = 400**2 / (1e3 * kvar) / (order**2 - 1) * order
        tuning = hertz / (50 * order)
        admittance += 1 / (reactance * (1 / quality + 1j * (tuning - 1 / tuning)))
    for name, ohms in {"traps.csv": 1 / admittance, "weak.csv": 3 / admittance}.items():
        columns = {"frequency_hz": hertz, "resistance_ohm": ohms.real, "reactance_ohm": ohms.imag}
        pd.DataFrame(columns).to_csv(name, index=False)
    site = {"mains": {"voltage": 400}, "linear": [{"power": 1e4}], "run": {"duration": 0.1}}
    result = saf_fmu.simulate(site, set={"mains.impedance": "traps.csv"})
    assert result.site.scan.positive.misfit_percent < 0.1
    swept = saf_fmu.sweep(site, grid={"mains.impedance": ["traps.csv", "weak.csv"]})
    assert [it.error for it in swept.table] == [None, None]
