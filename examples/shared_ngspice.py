"""Runs a circuit in libngspice, which owns the time loop, with currents supplied from outside."""

import ctypes
import ctypes.util
import sys
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int, c_void_p
from pathlib import Path
from typing import Any


class Value(ctypes.Structure):
    """The start of vecvalues in sharedspice.h."""

    _fields_ = [("name", c_char_p), ("real", c_double)]


class Point(ctypes.Structure):
    """vecvaluesall in sharedspice.h."""

    _fields_ = [("count", c_int), ("index", c_int), ("values", POINTER(POINTER(Value)))]


Exchange = Callable[[float, dict[str, float]], dict[str, float]]


def cosimulate(
    netlist: Path,
    step: float,
    steps: int,
    exchange: Exchange,
    parameters: dict[str, float] | None = None,
    then: str | None = None,
) -> None:
    """Calls `exchange` at each multiple of `step`, with the time and the saved vectors.

    It returns, by name, the currents of the `external` sources one step later. They move there in
    a straight line, so that the circuit's inductors see no jump. `parameters` replace those of the
    netlist's `.param` line, and `then` is a command for after the run.
    """
    library = ctypes.util.find_library("ngspice")
    if library is None:
        sys.exit("libngspice is missing: on Debian, install the package libngspice0")
    ngspice = ctypes.CDLL(library)
    done = 0
    start: dict[str, float] = {}
    end: dict[str, float] = {}
    log: list[str] = []

    def on_point(point: Any, *_: object) -> int:
        nonlocal done, start, end
        values = [value.contents for value in point.contents.values[: point.contents.count]]
        vectors = {value.name.decode(): value.real for value in values}
        if done < steps and vectors["time"] > (done - 1e-6) * step:
            start, end = end, exchange(done * step, vectors)
            done += 1
        return 0

    def on_current(current: Any, time: float, name: bytes, *_: object) -> int:
        first, last = start.get(name.decode(), 0.0), end.get(name.decode(), 0.0)
        current[0] = last + (last - first) * (time / step - done)
        return 0

    def on_sync(time: float, length: Any, *details: Any) -> int:
        # Before a new step (place 0): land on the next exchange, and leave no sliver before it.
        left, place = done * step - time, details[3]
        if place == 0 and 0 < left < 1.2 * length[0]:
            length[0] = left
        return 0

    def on_text(text: bytes, *_: object) -> int:
        log.append(text.decode(errors="replace"))
        return 0

    number, context = POINTER(c_double), (c_int, c_void_p)
    text = CFUNCTYPE(c_int, c_char_p, *context)(on_text)
    leave = CFUNCTYPE(c_int, c_int, c_bool, c_bool, *context)(lambda *_: 0)
    data = CFUNCTYPE(c_int, POINTER(Point), c_int, *context)(on_point)
    names = CFUNCTYPE(c_int, c_void_p, *context)(lambda *_: 0)
    source = CFUNCTYPE(c_int, number, c_double, c_char_p, *context)(on_current)
    sync = CFUNCTYPE(c_int, c_double, number, c_double, c_int, c_int, *context)(on_sync)
    ngspice.ngSpice_Init(text, None, leave, data, names, None, None)
    ngspice.ngSpice_Init_Sync(None, source, sync, None, None)
    lines = [*netlist.read_bytes().splitlines(), None]
    ngspice.ngSpice_Circ((c_char_p * len(lines))(*lines))
    for name, value in (parameters or {}).items():
        ngspice.ngSpice_Command(f"alterparam {name}={value}".encode())
    if parameters:
        ngspice.ngSpice_Command(b"reset")
    ngspice.ngSpice_Command(f"tran {step} {steps * step} 0 {step} uic".encode())
    if done < steps:
        raise RuntimeError("\n".join([f"ngspice stopped at {done * step:g} s:", *log[-10:]]))
    if then:
        ngspice.ngSpice_Command(then.encode())
