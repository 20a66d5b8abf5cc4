"""The package's functions against the commands that they stand for."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest

import saf_fmu
from compensation import FMUS, ROOT, SAF, phasors
from saf_fmu import _options

PLANT = {
    "mains": {"voltage": "400 V"},
    "transformer": {"rating": "250 kVA", "impedance_percent": np.int64(6)},
    "drive": [{"power": "160 kW", "reactor_percent": 3}],
    "linear": [{"power": np.float64(50e3), "power_factor": 0.9, "name": None}],
}


def command(*arguments):
    return subprocess.run([SAF, *arguments], capture_output=True, text=True)


def assert_is_picture(plot, *words):
    assert ElementTree.fromstring(plot._repr_svg_()).tag.endswith("svg")
    assert all(it in plot.svg for it in words)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def sized():
    return saf_fmu.size(PLANT, no_verify=True)


@pytest.mark.parametrize("name", ["analyze", "build", "check", "simulate", "size", "sweep", "tune"])
def test_every_flag_is_a_typed_option(name):
    flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(name, "-h").stdout, re.MULTILINE))
    options = getattr(_options, f"{name.capitalize()}Options").__annotations__
    assert {it.replace("_", "-") for it in options} == flags - {"help", "json", "list", "print"}


def test_a_dict_gives_what_its_file_gives(sized, tmp_path):
    assert list(tmp_path.iterdir()) == []
    run = command("size", ROOT / "examples/plant.toml", "--no-verify", "--json")
    assert sized.design == json.loads(run.stdout)["design"]
    assert saf_fmu.simulate(sized.scenario).steady == saf_fmu.simulate("plant-sized.toml").steady
    assert (
        f"{saf_fmu.simulate('plant-sized.toml')}\n"
        == command("simulate", "plant-sized.toml").stdout
    )
    assert_is_picture(sized.plot(), "full load")


def test_the_waveforms_have_the_spectra_of_the_results(sized):
    result = saf_fmu.simulate(sized.scenario)
    for run in (result, result.without_filter):
        amplitudes = abs(phasors(run.waveforms.i_mains))
        thd = 100 * np.linalg.norm(amplitudes[2:], axis=0) / amplitudes[1]
        assert thd == pytest.approx(run.steady.thd_percent, abs=0.01)
        assert amplitudes[5, 1] == pytest.approx(run.harmonics[4].mains_b, abs=0.02)
    assert not result.without_filter.waveforms.i_filter.any()
    assert result.waveforms.columns()["i_load_c"].shape == result.waveforms.time.shape
    assert_is_picture(result.plot(), "without filter")


def test_variants_have_a_run_each_and_their_own_waveforms():
    variants = [{"name": f"x/{it}", "load.spectrum": f"1 {it}"} for it in (5, 10)]
    result = saf_fmu.simulate({"run": {"duration": 0.3}, "variant": variants}, csv_every=10)
    assert [run.waveforms.i_load.max() for run in result.runs] == pytest.approx([5, 10])
    assert result.runs[0].without_filter is None
    with pytest.raises(AttributeError, match="there are 2 runs"):
        _ = result.steady


def test_waveforms_of_a_file_that_has_changed_are_refused(tmp_path):
    (tmp_path / "a.toml").write_text("version = 1\nrun.duration = 0.3")
    result = saf_fmu.simulate("a.toml")
    (tmp_path / "a.toml").write_text("version = 1\nrun.duration = 0.4")
    with pytest.raises(saf_fmu.SafError, match="changed"):
        _ = result.waveforms


def test_the_other_commands(tmp_path):
    record = ROOT / "examples/records/workshop.csv"
    analysis = saf_fmu.analyze(record, current_scale=[-1, -1, -1])
    assert analysis.active_power_w == pytest.approx(-saf_fmu.analyze(record).active_power_w)
    assert_is_picture(analysis.plot(), "Voltage")
    replayed = saf_fmu.simulate({"record": {"file": os.path.relpath(record)}})
    assert replayed.steady.load_thd_percent == pytest.approx(analysis.thd_percent, abs=0.05)

    sweep = saf_fmu.sweep("bridge", grid={"load.dc_resistance": np.array([33, 66])})
    assert [(it["load.dc_resistance"], it.passed) for it in sweep.table] == [
        (33, True),
        (66, False),
    ]
    assert not sweep.passed
    assert_is_picture(sweep.plot())
    tuning = saf_fmu.tune(harmonics=[-5, 7], sample_rate="10 kHz")
    assert tuning.stable and tuning.sample_rate_hz == 1e4
    assert_is_picture(tuning.plot())
    assert list(tmp_path.iterdir()) == []

    assert "here/bridge/Mains.fmu" in saf_fmu.build("bridge", out="here").files
    assert saf_fmu.check(FMUS / "Mains.fmu", no_run=True).passed


def test_errors_have_the_commands_words():
    with pytest.raises(saf_fmu.SafError) as caught:
        saf_fmu.simulate("nothing.toml")
    assert f"error: {caught.value}\n" == command("simulate", "nothing.toml").stderr
    with pytest.raises(saf_fmu.SafError, match=r"^scenario\['drive'\]: unknown key `powr`"):
        saf_fmu.size({"name": None, "description": 'a "b"\n', "drive": [{"powr": 1}]})
    with pytest.raises(saf_fmu.SafError, match="invalid value '5 kg' for '--rating"):
        saf_fmu.size(PLANT, rating="5 kg")
    with pytest.raises(TypeError, match="the nearest is 'target_tdd'"):
        saf_fmu.size(PLANT, target_tdds=5)


def test_a_users_text_stays_text_in_a_table():
    table = saf_fmu.Table([saf_fmu.Record(name="<b>", phases=[1, 2, None])])
    assert "<td>&lt;b&gt;</td>" in table._repr_html_()
    assert table.flat() == [{"name": "<b>", "phases_a": 1, "phases_b": 2, "phases_c": None}]


def test_ctrl_c_stops_the_program_and_leaves_no_file(tmp_path):
    options = {"set": {"run.duration": 1e5}, "csv": "w.csv", "csv_every": 1000}
    script = f"import saf_fmu; saf_fmu.simulate('site', **{options})"
    environment = os.environ | {"PYTHONPATH": str(ROOT / "python"), "SAF": str(SAF)}
    python = subprocess.Popen(
        [sys.executable, "-c", script],
        env=environment,
        stderr=subprocess.PIPE,
        # A job in the background would hand on that it ignores the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while python.poll() is None and not list(tmp_path.iterdir()):
        time.sleep(0.05)
    python.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]
    assert list(tmp_path.iterdir()) == []
