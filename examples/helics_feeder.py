"""The DPsim feeder as a HELICS federation on loopback. Run: examples/run helics_feeder

The network and each site are processes of their own. The network acts at whole steps and the
sites half a step later, which keeps the order of the single-process run.
"""

import multiprocessing
import socket
from collections.abc import Iterator
from contextlib import contextmanager

import dpsimpy  # noqa: F401  It aborts with std::bad_cast if it is loaded after HELICS.
import helics
import numpy as np
from feeder import BUSES, FILTERED, FILTERS_ON, STEP, STEPS, Feeder, Site, simulate
from matplotlib.figure import Figure
from study import Array, finish, periods_before

HOST = "127.0.0.1"
CORE = "tcp_ss"  # Every federate talks through the broker's one port.
NETWORK = f"--local_interface={HOST} --loglevel=error"
PATIENCE = 900  # Seconds before a federation that hangs is given up.


@contextmanager
def federate(name: str, port: int) -> Iterator[helics.HelicsValueFederate]:
    info = helics.helicsCreateFederateInfo()
    helics.helicsFederateInfoSetCoreTypeFromString(info, CORE)
    options = f"--broker_address={HOST} --broker_port={port} {NETWORK}"
    helics.helicsFederateInfoSetCoreInitString(info, options)
    member = helics.helicsCreateValueFederate(name, info)
    member.flag["UNINTERRUPTIBLE"] = True
    member.flag["TERMINATE_ON_ERROR"] = True
    yield member
    member.disconnect()


def run_site(bus: int, port: int) -> None:
    site = Site(bus)
    with federate(f"site{bus}", port) as member:
        voltage = member.register_subscription(f"network/v{bus}", "V")
        current = member.register_publication("i", "vector", "A")
        member.enter_executing_mode()
        for n in range(STEPS):
            member.request_time((n + 0.5) * STEP)
            current.publish(site.step(n * STEP, np.array(voltage.vector)).tolist())


def run_network(port: int) -> tuple[Array, Array]:
    feeder = Feeder()
    voltages, currents = np.zeros((2, STEPS, len(BUSES), 3))
    with federate("network", port) as member:
        outputs = [member.register_publication(f"v{bus}", "vector", "V") for bus in BUSES]
        inputs = [member.register_subscription(f"site{bus}/i", "A") for bus in BUSES]
        member.enter_executing_mode()
        for n in range(STEPS):
            if n > 0:
                member.request_time(n * STEP)
                currents[n] = [current.vector for current in inputs]
            voltages[n] = feeder.step(currents[n])
            for output, voltage in zip(outputs, voltages[n], strict=True):
                output.publish(voltage.tolist())
    return voltages, currents


def run_federation() -> tuple[Array, Array]:
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    members = len(BUSES) + 1
    broker = helics.helicsCreateBroker(CORE, "feeder", f"-f {members} --port={port} {NETWORK}")
    # Leaving the pool ends its processes, so that one that fails leaves none waiting.
    with multiprocessing.get_context("spawn").Pool(members) as pool:
        network = pool.apply_async(run_network, (port,))
        sites = [pool.apply_async(run_site, (bus, port)) for bus in BUSES]
        for _ in range(PATIENCE):
            network.wait(1)
            for site in sites:
                if site.ready():
                    site.get()  # Raises what the site raised.
            if network.ready():
                break
        results = network.get(timeout=0)
    broker.disconnect()
    return results


def main() -> None:
    (voltages, currents), (single_voltages, single_currents) = run_federation(), simulate()
    checks = {}
    for name, federated, single in [
        ("voltages", voltages, single_voltages),
        ("currents", currents, single_currents),
    ]:
        gaps = np.abs(federated - single).max(axis=0) / np.abs(single).max(axis=0)
        claim = f"{name} differ from one process's by {100 * gaps.max():.2g} % of peak, within 1 %"
        checks[claim] = gaps.max() < 0.01

    figure = Figure(figsize=(12, 6), layout="constrained")
    shown = periods_before(FILTERS_ON + 0.1, STEP, count=7)
    milliseconds = 1e3 * STEP * np.arange(STEPS)[shown]
    for bus, axes in zip(FILTERED, figure.subplots(len(FILTERED)), strict=True):
        site = BUSES.index(bus)
        axes.plot(milliseconds, single_currents[shown, site, 0], linewidth=4, label="one process")
        axes.plot(milliseconds, currents[shown, site, 0], linewidth=1, label="HELICS federation")
        axes.set(title=f"Current of the site at C{bus}, phase a", xlabel="ms", ylabel="A")
        axes.margins(y=0.2)
        axes.legend(loc="upper right", ncols=2)
    finish("helics_feeder", figure, checks)


if __name__ == "__main__":
    main()
