"""Seeded sites of 3 to 10 buses with every kind of component, as a scenario's tables."""

import json

import numpy as np

GROUPS = ["Dyn11", "Dyn5", "Dyn1", "YNyn0", "Dd0", "Yd11"]


def random_network(seed):
    """The mains at 11 or 20 kV, and one to three transformers with their low-voltage buses."""
    draw = np.random.default_rng(seed)
    count = 3 + seed % 8
    volts = {"mains": float(draw.choice([11e3, 20e3]))}
    site = {"transformer": [], "cable": []}

    def cable(start, end):
        is_low = volts[start] < 1e3
        volts[end] = volts[start]
        site["cable"].append(
            {
                "from": start,
                "to": end,
                "length": draw.uniform(20, 90) if is_low else draw.uniform(500, 2500),
                "resistance_per_km": draw.uniform(0.04, 0.12) * (1 if is_low else 3),
                "reactance_per_km": draw.uniform(0.04, 0.1),
                "capacitance_per_km": 0 if is_low else draw.uniform(0.2e-6, 0.4e-6),
                "eddy_percent": draw.uniform(0, 2),
            }
        )

    def transformer(start, end, group):
        volts.setdefault(end, float(draw.choice([400, 480, 690])))
        site["transformer"].append(
            {
                "from": start,
                "to": end,
                "voltage": volts[end],
                "rating": float(draw.choice([630e3, 800e3, 1e6])),
                "impedance_percent": draw.uniform(5, 7),
                "x_over_r": draw.uniform(4, 8),
                "eddy_percent": draw.uniform(3, 12),
                "vector_group": group,
            }
        )

    if count > 4:
        cable("mains", "yard")
    primary, group = list(volts)[-1], str(draw.choice(GROUPS[:4]))
    transformer(primary, "main", group)
    if seed % 3 == 0:
        transformer("mains", "main", group)
    cable("main", "mcc")
    while len(volts) < count:
        low, new = [bus for bus in volts if volts[bus] < 1e3], f"bus{len(volts)}"
        if len(site["transformer"]) < 3 and draw.random() < 0.4:
            transformer(primary, new, str(draw.choice(GROUPS)))
        else:
            cable(str(draw.choice(low)), new)
    beyond = [it["to"] for it in site["cable"] if it["from"] in ("main", "mcc")][1:]
    if beyond and seed % 2:
        cable("mcc" if site["cable"][-1]["from"] == "main" else "main", beyond[-1])

    site |= loads(draw, [bus for bus in volts if volts[bus] < 1e3])
    is_island = seed % 5 == 4
    site["generator"] = [
        {
            "bus": "main",
            "voltage": volts["main"],
            "rating": 1.6e6 if is_island else 800e3,
            "subtransient_percent": draw.uniform(12, 16),
        }
    ]
    site["mains"] = {
        "voltage": volts["mains"],
        "short_circuit_power": draw.uniform(60e6, 250e6),
        "connected": int(not is_island),
    }
    return site, volts


def loads(draw, buses):
    def on_any(**keys):
        return [{"bus": str(draw.choice(buses)), **keys}]

    def drive(**keys):
        return on_any(power=draw.uniform(100e3, 250e3), reactor_percent=draw.uniform(2, 5), **keys)

    return {
        "drive": drive()
        + drive(load_percent=draw.uniform(40, 90), constant_power=1)
        + drive(pulses=int(draw.choice([12, 18]))),
        "thyristor": on_any(
            dc_current=draw.uniform(100, 300),
            firing_angle_deg=draw.uniform(15, 65),
            line_inductance=draw.uniform(100e-6, 300e-6),
        ),
        "motor": on_any(power=draw.uniform(60e3, 200e3), power_factor=draw.uniform(0.8, 0.9)),
        "harmonic_load": on_any(
            power=draw.uniform(20e3, 80e3) * draw.choice([-1, 1]),
            spectrum="1 100 0; 5 6 40; 7 4 200; 11 2 90; 23 1 0",
        ),
        "single_phase": [
            {
                "bus": str(draw.choice(["main", "mcc"])),
                "phase": str(draw.choice(list("abc"))),
                "power": draw.uniform(3e3, 9e3),
                "reactor_percent": 1,
            }
        ],
        "linear": [
            {"bus": bus, "power": draw.uniform(15e3, 50e3), "power_factor": draw.uniform(0.85, 1)}
            for bus in buses
        ],
        "bank": on_any(
            reactive_power=draw.uniform(30e3, 90e3), detuning_percent=int(draw.choice([0, 7]))
        ),
        "trap": on_any(reactive_power=draw.uniform(20e3, 50e3), tuned_order=draw.uniform(4.3, 4.8)),
    }


def scenario(site, more=""):
    def table(heading, keys):
        return "\n".join([heading, *(f"{key} = {json.dumps(it)}" for key, it in keys.items())])

    tables = [table(f"[[{name}]]", keys) for name in site if name != "mains" for keys in site[name]]
    return "\n".join(["version = 1", more, table("[mains]", site["mains"]), *tables, ""])
