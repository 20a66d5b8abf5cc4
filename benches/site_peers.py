"""Sites with no filter, in ngspice and in pulsim.

A peer takes the run's length and its longest step. It returns its CPU seconds, and the peak of the
main bus's voltage in each order from 1 to 49, over the last period.
"""

import math
from collections.abc import Callable
from time import process_time

import numpy as np
import pulsim
from peers import FREQUENCY, LAGS, Array, run_netlist

Peer = Callable[[float, float], tuple[float, Array]]

AMPLITUDE = 326.6
# ngspice's fastest. Its default tolerances are for microamperes.
OPTIONS = ".options method=trap abstol=1m vntol=1m chgtol=1e-8"


def orders(duration: float, times: Array, voltage: Array) -> Array:
    last_period = duration - np.arange(4000, 0, -1) / (4000 * FREQUENCY)
    return np.abs(np.fft.rfft(np.interp(last_period, times, voltage)))[1:50] / 2000


def ngspice(circuit: str) -> Peer:
    def run(duration: float, step: float) -> tuple[float, Array]:
        analysis = f".tran {step} {duration} {duration - 1.1 / FREQUENCY} {step} uic"
        cpu_seconds, times, voltage = run_netlist(f"{circuit}{OPTIONS}\n{analysis}\n.end\n")
        return cpu_seconds, orders(duration, times, voltage)

    return run


def pulsim_bank(duration: float, step: float) -> tuple[float, Array]:
    """The circuit of bank.cir, with ideal diodes."""
    circuit = pulsim.CircuitBuilder()
    circuit.add_capacitor("Cdrive", "upper", "lower", 7.5e-3, 540)
    circuit.add_resistor("Rdrive", "upper", "lower", 2.83)
    circuit.add_resistor("Rearth", "lower", "gnd", 1e6)
    circuit.add_resistor("Rstar", "star", "gnd", 1e6)
    for k, lag in zip("abc", LAGS, strict=True):
        phase = math.pi / 2 - lag
        circuit.add_sine_voltage_source(f"V{k}", f"source{k}", "gnd", 0, AMPLITUDE, 50, phase)
        circuit.add_resistor(f"Rgrid{k}", f"source{k}", f"grid{k}", 13.15e-3)
        circuit.add_inductor(f"Lgrid{k}", f"grid{k}", k, 251.2e-6)
        circuit.add_resistor(f"Rheater{k}", k, "gnd", 3.2)
        circuit.add_resistor(f"Rline{k}", k, f"line{k}", 3.2e-3)
        circuit.add_inductor(f"Lline{k}", f"line{k}", f"leg{k}", 254.6e-6)
        circuit.add_diode(f"Dupper{k}", f"leg{k}", "upper", 1e4, 1e-5)
        circuit.add_diode(f"Dlower{k}", "lower", f"leg{k}", 1e4, 1e-5)
        circuit.add_resistor(f"Rbank{k}", k, f"plate{k}", 7.73e-3)
        circuit.add_capacitor(f"C{k}", f"plate{k}", "star", 823.2e-6, AMPLITUDE * math.cos(lag))
    start = process_time()
    result = pulsim.simulate(circuit, duration, step)
    cpu_seconds = process_time() - start
    return cpu_seconds, orders(duration, np.array(result.times), np.array(result.v("a")))
