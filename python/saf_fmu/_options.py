"""The commands' flags as keywords, with `_` for `-`. `saf COMMAND --help` explains each."""

import difflib
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from ._scenario import PathLike

# A number in SI units, or text with its unit, such as "630 kVA".
Quantity = float | str
Channels = str | Sequence[str | int]
# Values by their dotted path, such as {"drive.1.power": "90 kW"}.
Changes = Mapping[str, Quantity]

# The lists that take a flag for each entry. All others are joined by commas.
REPEATED = {"join", "allow"}


class RecordOptions(TypedDict, total=False):
    currents: Channels
    voltages: Channels
    line_voltages: bool
    current_scale: float | Sequence[float]
    voltage_scale: float | Sequence[float]
    time: str | int
    time_unit: Literal["s", "ms", "us", "ns", "days"]
    sample_rate: Quantity
    frequency: Quantity
    start: Quantity
    periods: int
    decimal: Literal["point", "comma"]
    fundamental: Quantity
    amplitudes: Literal["peak", "rms"]
    percentile: float
    wiring: Literal[3, 4]
    sheet: str | int
    join: PathLike | Sequence[PathLike]
    encoding: str


class AnalyzeOptions(RecordOptions, total=False):
    report: PathLike
    standard: str | Sequence[str]
    short_circuit_ratio: float
    transformer: Quantity
    impedance_percent: float
    demand_current: Quantity
    nominal_voltage: Quantity


class SizeOptions(RecordOptions, total=False):
    switch_current: Quantity
    dq_orders: int
    out: PathLike
    set: Changes
    no_verify: bool
    transformer: Quantity
    impedance_percent: float
    reactor_percent: float
    choke_percent: float
    drive_rating: Quantity
    add_reactor: float
    detune: float
    as_recorded: bool
    target_tdd: float
    target_thd: float
    target_voltage_thd: float
    target_standard: str | Sequence[str]
    target_table: PathLike
    target_power_factor: float
    demand_current: Quantity
    light_load: float
    mains_unbalance: float
    mains_tolerance: float
    compare: bool
    price: Mapping[str, float]
    report: PathLike
    project: str
    client: str
    date: str
    mains_amplitude: Quantity
    ideal: bool
    wires: Literal[3, 4]
    rating: Quantity
    module: Quantity
    switching_frequency: Quantity
    ripple: Quantity
    inductance: Quantity
    resistance: Quantity
    v_dc_min: Quantity
    v_dc_max: Quantity
    current_limit: Quantity
    filters: int
    harmonics: str | Sequence[int]
    no_reactive: bool
    no_unbalance: bool
    voltage_margin: float
    current_margin: float
    capacitance_margin: float


class SimulateOptions(TypedDict, total=False):
    set: Changes
    fmus: PathLike
    csv: PathLike
    csv_every: int
    csv_without_filter: bool
    report: PathLike
    junit: PathLike
    verbose: bool


class SweepOptions(TypedDict, total=False):
    variant: str
    grid: Mapping[str, str | Iterable[Quantity]]
    random: Mapping[str, str | tuple[Quantity, Quantity]]
    cases: int
    seed: int
    threads: int
    set: Changes
    fmus: PathLike
    out: PathLike


class TuneOptions(TypedDict, total=False):
    chapter_design: bool
    harmonics: str | Sequence[int]
    sample_rate: Quantity
    inductance: Quantity
    resistance: Quantity
    capacitance: Quantity
    mains_frequency: Quantity
    mains_amplitude: Quantity
    v_dc_min: Quantity
    v_dc_max: Quantity
    current_gain: Quantity
    decay_rate: float
    fixed_gains: bool
    plot: PathLike


class BuildOptions(TypedDict, total=False):
    out: PathLike
    library: Mapping[str, PathLike]


class CheckOptions(TypedDict, total=False):
    no_run: bool
    step: Quantity
    timeout: Quantity
    strict: bool
    allow: str | Sequence[str]
    waivers: PathLike
    reference: PathLike
    input: PathLike
    tolerance: float
    junit: PathLike


def flags(options: Mapping[str, Any], known: type) -> list[str]:
    """`known` is the class of the `options`. One that is None or False is left out."""
    words = []
    for name, value in options.items():
        if name not in known.__annotations__:
            [nearest] = difflib.get_close_matches(name, known.__annotations__, 1, 0)
            raise TypeError(f"there is no option {name!r}; the nearest is {nearest!r}")
        flag = "--" + name.replace("_", "-")
        if value is None or isinstance(value, bool):
            words += [flag] * bool(value)
        elif isinstance(value, Mapping):
            between = ".." if name == "random" else ","
            words += [f"{flag}={key}={spelled(it, between)}" for key, it in value.items()]
        elif name in REPEATED and is_list(value):
            words += [f"{flag}={spelled(it)}" for it in value]
        else:
            words.append(f"{flag}={spelled(value)}")
    return words


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def spelled(value: Any, between: str = ",") -> str:
    if is_list(value):
        return between.join(map(spelled, value))
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    return str(int(value) if isinstance(value, bool) else value)
