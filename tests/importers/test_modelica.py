"""The Modelica package parses, and fits the FMUs. Other files run it in OpenModelica."""

import re
import subprocess
from pathlib import Path

import pytest
from fmpy import read_model_description
from pymoca import parser

from compensation import FMUS, SAF

FOLDER = FMUS / "modelica"
HOST = Path(__file__).with_name("modelica") / "host.c"
NOT_PASSED_ON = {"grid_inductance", "grid_resistance", "norton_step"}


def parse(text):
    return parser.parse(text, bypass_cache=True)


def package():
    return parse((FOLDER / "SafFmu.mo").read_text()).classes["SafFmu"]


def names(model, causality):
    variables = read_model_description(str(FMUS / f"{model}.fmu")).modelVariables
    return {it.name for it in variables if it.causality == causality}


def text_of(model):
    return re.search(rf"model {model} .*?end {model};", (FOLDER / "SafFmu.mo").read_text(), re.S)[0]


def test_the_parser_refuses_a_missing_semicolon():
    text = (FOLDER / "SafFmu.mo").read_text().replace("load.pin.v;", "load.pin.v", 1)
    with pytest.raises(parser.ModelicaSyntaxError):
        parse(text)


def test_the_component_has_plugs_that_show_and_every_parameter():
    symbols = package().classes["PartialFilter"].symbols
    parameters = {name for name, it in symbols.items() if "parameter" in it.prefixes}
    assert parameters == names("ShuntActiveFilter", "parameter") - NOT_PASSED_ON | {
        "lag",
        "shunt_resistance",
    }
    text = text_of("PartialFilter")
    assert len(re.findall(r"Plug \w+\(m = 3\)[^;]*annotation\(Placement", text)) == 2
    assert "Icon(graphics" in text


@pytest.mark.parametrize(
    ("model", "part", "fmu"),
    [
        ("PlantAndController", "plant", "SafPlant"),
        ("PlantAndController", "controller", "SafController"),
    ],
)
def test_each_fmu_gets_its_parameters_and_each_input_once(model, part, fmu):
    assert str(package().classes[model].symbols[part].type) == f"{fmu}_me_FMU"
    modifiers = re.search(rf"{fmu}_me_FMU {part}\((.*?)\);", text_of(model), re.S)[1]
    assert set(re.findall(r"(\w+) = \1\b", modifiers)) == names(fmu, "parameter") - NOT_PASSED_ON
    used = re.findall(rf"\b{part}\.(\w+)", text_of(model))
    assert sorted(it for it in used if it not in names(fmu, "output")) == sorted(
        names(fmu, "input")
    )


def test_the_filter_sets_each_parameter_and_shows_each_output_by_its_value_reference():
    variables = read_model_description(str(FMUS / "ShuntActiveFilter.fmu")).modelVariables
    named = {str(it.valueReference): it.name for it in variables}
    expected = names("ShuntActiveFilter", "parameter") - NOT_PASSED_ON | {"norton_step"}
    assert set(re.findall(r"(\w+) = \1\b", text_of("Filter"))) == expected | {"clocked"}

    text = text_of("NortonFilter")
    lists = re.findall(r"\{([\d, ]+)\},\s+\{(.*)\}", text)
    references, values = (", ".join(it).split(", ") for it in zip(*lists, strict=True))
    assert [named[it] for it in references] == values and set(values) == expected

    held = re.findall(r"RealOutput (\w+).* = held\(instance, (\d+),", text)
    assert held and all(named[reference] == name for name, reference in held)
    symbols = package().classes["Internal"].classes["NortonFilter"].symbols
    assert all(it in symbols or "norton" in it for it in names("ShuntActiveFilter", "output"))


def compile_host(compiler, program):
    flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-O2"]
    includes = [f"-I{FOLDER / 'Resources/Include'}", f"-I{HOST.parent}"]
    subprocess.run([compiler, *flags, *includes, HOST, "-o", program], check=True)


def test_the_c_code_builds_for_windows(tmp_path):
    compile_host("x86_64-w64-mingw32-gcc", tmp_path / "host.exe")


def test_a_repeated_call_changes_nothing_and_a_skipped_step_is_an_error(tmp_path):
    compile_host("gcc", tmp_path / "host")
    guid = read_model_description(str(FMUS / "ShuntActiveFilter.fmu")).guid

    def run(repeats, stride):
        arguments = [FOLDER / "Resources/ShuntActiveFilter", guid, str(repeats), str(stride)]
        return subprocess.run([tmp_path / "host", *arguments], capture_output=True, text=True)

    once = run(1, 1)
    assert once.returncode == 0 and len(set(once.stdout.split())) > 100
    assert run(3, 1).stdout == once.stdout
    assert "skipped the filter's step at 2.00005 s" in run(1, 2).stderr


@pytest.mark.parametrize("script", ["import.mos", "examples.mos"])
def test_the_scripts_are_statements(script):
    parse(f"function script\nalgorithm\n{(FOLDER / script).read_text()}\nend script;")


def test_each_fmu_is_imported_into_a_folder_of_its_own():
    script = (FOLDER / "import.mos").read_text()
    assert "--allowNonStandardModelica=reinitInAlgorithms" in script.split("importFMU(")[0]
    imports = re.findall(r'importFMU\("(.*?)", realpath\("(.*?)"\)\)', script)
    assert len({folder for _, folder in imports}) == len(imports) == 5
    for file, folder in imports:
        identifier = read_model_description(str(FOLDER / file)).modelExchange.modelIdentifier
        assert f'mkdir("{folder}");\nimportFMU("{file}"' in script
        assert f'loadFile("{folder}/{identifier}_me_FMU.mo")' in script


def test_the_script_runs_every_example():
    examples = package().classes["Examples"].classes
    run = re.findall(r"simulate\(SafFmu\.Examples\.(\w+)", (FOLDER / "examples.mos").read_text())
    assert sorted(run) == sorted(name for name, it in examples.items() if not it.partial)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("", "extends SafFmu.Filter;"),
        (
            "hardware = { inductance = 2e-3, grid_inductance = 1e-3 }\ncontrol.harmonics = '5,7'",
            'grid_inductance of 0.001 H in your circuit" extends SafFmu.Filter( '
            'inductance = 0.002, harmonics = "5,7");',
        ),
        (
            "hardware.inductance = 2.5e-3\ncontrol = { inductance = 3e-3, current_limit = 40 }",
            "extends SafFmu.PlantAndController( "
            "inductance = 0.0025, current_limit = 40, controller(inductance = 0.003));",
        ),
    ],
)
def test_a_scenario_gives_a_component_with_its_values(values, expected, tmp_path):
    (tmp_path / "a.toml").write_text(f"version = 1\nname = '3 \"A\\'\n{values}")
    subprocess.run([SAF, "build", "a.toml", "--out", "."], cwd=tmp_path, check=True)
    text = (tmp_path / "3 _A_/saf_3__A__filter.mo").read_text()
    assert "saf_3__A__filter" in parse(text).classes
    assert expected in " ".join(text.split())
