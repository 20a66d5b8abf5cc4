"""A function for each command of `saf`."""

import contextlib
import copy
import csv
import functools
import os
import tempfile
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from . import _options
from ._program import SafError, run
from ._results import Analysis, Result, Sizing, Sweep, Tuning
from ._scenario import PathLike, Scenario, as_path, with_files_placed
from ._simulation import Simulation
from ._tables import Record, Table


def command(
    name: str, inputs: Sequence[Scenario | None], options: Mapping[str, Any], known: type
) -> tuple[dict[str, Any], str]:
    """Returns its JSON, and its text with its notes."""
    with contextlib.ExitStack() as stack:
        for key in {"set", "grid"} & set(options):
            options = {**options, key: stack.enter_context(with_files_placed(options[key]))}
        flags = _options.flags(options, known)
        paths = [stack.enter_context(as_path(it)) for it in inputs if it is not None]
        answer, notes = run([name, "--json", *flags, "--", *paths])
    json = answer["json"] | {"notes": notes}
    return json, answer["text"] + "".join(f"note: {it}\n" for it in notes)


def simulate(*scenarios: Scenario, **options: Unpack[_options.SimulateOptions]) -> Simulation:
    """Runs scenarios and checks them; with none, all built-in ones.

    A failed check or an unstable filter raises nothing: look at `passed` and `warnings`.
    """
    # Without a file, `csv_every` is for the waveforms that the result gives.
    now = options if options.get("csv") else {**options, "csv_every": None}
    json, text = command("simulate", scenarios, now, _options.SimulateOptions)
    kept = {key: it for key, it in options.items() if key in ("set", "fmus", "csv_every")}
    given = copy.deepcopy((scenarios, kept))
    steady = [it["steady"] for it in json["scenarios"]]
    record = functools.partial(record_again, os.getcwd(), *given, steady)
    return Simulation(json, text, options.get("csv_every") or 1, record)


def record_again(
    working_folder: str,
    scenarios: Sequence[Scenario],
    options: dict[str, Any],
    steady: list[Any],
    folder: Path,
    is_without_filter: bool,
) -> None:
    options = options | {"csv": folder, "csv_without_filter": is_without_filter}
    with contextlib.chdir(working_folder):
        json, _ = command("simulate", scenarios, options, _options.SimulateOptions)
    if [it["steady"] for it in json["scenarios"]] != steady:
        raise SafError("the scenario's files have changed since this result; simulate it again")


def size(site: Scenario | None = None, **options: Unpack[_options.SizeOptions]) -> Sizing:
    """Sizes a filter for a scenario or a measured record. It writes a file only if told by `out`.

    A site that no filter serves raises nothing: `served` is then False.
    """
    with tempfile.TemporaryDirectory() as folder:
        out = Path(options.get("out") or Path(folder, "sized.toml"))
        written = {} if site is None else {"out": out}
        json, text = command("size", [site], {**options, **written}, _options.SizeOptions)
        scenario = tomllib.loads(out.read_text("utf-8")) if json.get("scenario") else None
    if not options.get("out"):
        json["scenario"] = None
        text = "".join(it for it in text.splitlines(keepends=True) if folder not in it)
    return Sizing(json, text, scenario)


def analyze(
    record: PathLike, *further: PathLike, **options: Unpack[_options.AnalyzeOptions]
) -> Analysis:
    """The spectrum of a waveform, a harmonic log or a spectrum table, in one file or several."""
    return Analysis(*command("analyze", [record, *further], options, _options.AnalyzeOptions))


def sweep(scenario: Scenario, **options: Unpack[_options.SweepOptions]) -> Sweep:
    """Runs a scenario over grids and random draws. It keeps its files only if told by `out`."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(options.get("out") or folder)
        json, text = command("sweep", [scenario], {**options, "out": out}, _options.SweepOptions)
        with (out / "cases.csv").open(encoding="utf-8", newline="") as file:
            rows = [{key: typed(it) for key, it in row.items()} for row in csv.DictReader(file)]
        text = "".join(it for it in text.splitlines(keepends=True) if folder not in it)
        result = Sweep(json, text, text_if_any(out / "plot.svg"))
    result.table = Table(map(Record, rows))
    return result


def tune(scenario: Scenario | None = None, **options: Unpack[_options.TuneOptions]) -> Tuning:
    """A controller's gains, poles and margins, on the scenario's site or on stiff mains."""
    with tempfile.TemporaryDirectory() as folder:
        plot = Path(options.get("plot") or Path(folder, "plot.svg"))
        json, text = command("tune", [scenario], {**options, "plot": plot}, _options.TuneOptions)
        return Tuning(json, text, text_if_any(plot))


def build(*scenarios: Scenario, **options: Unpack[_options.BuildOptions]) -> Result:
    """Writes the FMUs, and those that hold the scenarios, into `out`. `files` lists them."""
    return Result(*command("build", scenarios, options, _options.BuildOptions))


def check(*fmus: PathLike, **options: Unpack[_options.CheckOptions]) -> Result:
    """Checks any FMI 2.0 FMUs, and runs their code. `passed` is the verdict."""
    return Result(*command("check", fmus, options, _options.CheckOptions))


def text_if_any(path: Path) -> str | None:
    return path.read_text("utf-8") if path.exists() else None


def typed(cell: str) -> object:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(cell)
    return {"": None, "true": True, "false": False}.get(cell, cell)
