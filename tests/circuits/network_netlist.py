"""A site's tables as an ngspice circuit, from the definitions in docs/networks.md alone.

The machines, the thyristors and the spectra follow a filtered Park transform of their bus, so the
circuit finds its own steady state and takes no figure from the product.
"""

import itertools

import numpy as np
from circuit_runs import LAGS, PERIOD

OMEGA = 2 * np.pi / PERIOD
PHASES = list(zip("abc", LAGS, strict=True))
PEAK = np.sqrt(2 / 3)
# Of each of the three lags that leave only the fundamental's positive sequence.
SMOOTHING = 6e-3


class Netlist:
    def __init__(self, site, volts):
        self.volts, self.numbers, self.phasors = volts, itertools.count(), {}
        self.lags = {"mains": 0.0}
        self.cards = [
            ".model fast D(is=1u n=0.1 rs=0.1m)",
            ".model gate sw(vt=0 vh=1 ron=1m roff=1meg)",
            # The default tolerances are for microamperes.
            ".options method=gear reltol=5e-4 abstol=1m vntol=1m chgtol=1e-8",
        ]
        for bus in volts:
            for k in "abc":
                # The loads and the outgoing branches hang behind a meter.
                self.cards.append(f"Vfed_{bus}{k} {bus}{k} {bus}_load{k} 0")
                self.add("R", f"{bus}{k}", 0, self.base(bus, 1.0))
        self.mains(**site["mains"])
        links = site["transformer"] + site["cable"]
        for link in links * len(links):
            if link["from"] in self.lags:
                self.lags[link["to"]] = self.lags[link["from"]] + np.pi / 6 * clock(link)
        for name in sorted(site.keys() - {"mains"}):
            for keys in site[name]:
                getattr(self, name)(keys)

    def text(self):
        return "\n".join(self.cards)

    def base(self, bus, power):
        return self.volts[bus] ** 2 / power

    def node(self):
        return f"n{next(self.numbers)}"

    def add(self, letter, *words):
        name = f"{letter}{next(self.numbers)}"
        self.cards.append(" ".join(map(str, [name, *words])))
        return name

    def follow(self, expression):
        node = self.node()
        self.add("B", node, 0, f"V={expression}")
        return node

    def lag(self, expression, start, count):
        for _ in range(count):
            node = self.node()
            self.add("B", 0, node, f"I={expression}")
            self.add("R", node, 0, 1)
            self.add("C", node, 0, SMOOTHING, f"ic={start}")
            expression = f"v({node})"
        return expression

    def series(self, start, end, impedance, eddy_percent=0):
        """The eddy currents' share of the resistance lies across the inductance."""
        middle, coil = self.node(), eddy_percent / 100 * impedance.real + 1j * impedance.imag
        self.add("R", start, middle, impedance.real - coil.real)
        self.add("L", middle, end, -1 / (OMEGA * (1 / coil).imag))
        if eddy_percent:
            self.add("R", middle, end, 1 / (1 / coil).real)

    def coupled(self, star, weights):
        """An ideal winding over `star`, with a voltage of Σ weight · v(node)."""
        inner, end = star, self.node()
        meter = f"V{end}"
        for node, weight in weights.items():
            inner, before = self.node(), inner
            self.add("E", inner, before, node, 0, weight)
            self.add("F", node, 0, meter, weight)
        self.cards.append(f"{meter} {inner} {end} 0")
        return end

    def phasor(self, bus):
        """The real and the imaginary part of its fundamental."""
        if bus not in self.phasors:
            start = PEAK * self.volts[bus] * np.exp(-1j * self.lags[bus])

            def park(wave):
                return "+".join(f"v({bus}{k})*{wave}({OMEGA}*time-{lag})" for k, lag in PHASES)

            self.phasors[bus] = (
                self.lag(f"2/3*({park('cos')})", start.real, 3),
                self.lag(f"-2/3*({park('sin')})", start.imag, 3),
            )
        return self.phasors[bus]

    def angle(self, bus):
        """Of its fundamental, with all turns. It lies within 90° of where it is at no load."""
        (d, q), lag = self.phasor(bus), self.lags[bus]
        cos, sin = np.cos(lag), np.sin(lag)
        ahead = f"atan(({q}*({cos})+{d}*({sin}))/max({d}*({cos})-{q}*({sin}),1))"
        return f"({OMEGA}*time+v({self.follow(ahead)})-{lag})"

    def mains(self, voltage, short_circuit_power, connected):
        impedance = voltage**2 / short_circuit_power * np.exp(1j * np.arctan(10))
        for k, lag in zip("abc", np.degrees(LAGS), strict=True):
            source = self.node()
            self.add("V", source, 0, f"sin(0 {PEAK * voltage} 50 0 0 {90 - lag})")
            if connected:
                self.series(source, f"mains{k}", impedance)

    def transformer(self, keys):
        start, end, group = keys["from"], keys["to"], keys["vector_group"]
        size = keys["impedance_percent"] / 100 * self.base(end, keys["rating"])
        impedance = size * np.exp(1j * np.arctan(keys["x_over_r"]))
        ratio, star = self.volts[end] / self.volts[start], 0
        if "n" not in group:
            star = self.node()
            self.add("R", star, 0, 1e3)
        for place, k in enumerate("abc"):
            own, after, before = (f"{start}_load{'abc'[(place + it) % 3]}" for it in range(3))
            limb = {
                "YNyn0": {own: 1},
                "Dd0": {own: 2 / 3, after: -1 / 3, before: -1 / 3},
                "Dyn1": {own: 3**-0.5, before: -(3**-0.5)},
                "Dyn5": {own: -(3**-0.5), after: 3**-0.5},
            }.get(group, {own: 3**-0.5, after: -(3**-0.5)})
            winding = self.coupled(star, {node: ratio * it for node, it in limb.items()})
            self.series(winding, f"{end}{k}", impedance, keys["eddy_percent"])

    def cable(self, keys):
        kilometres = keys["length"] / 1e3
        impedance = kilometres * complex(keys["resistance_per_km"], keys["reactance_per_km"])
        for k in "abc":
            ends = keys["from"] + "_load" * keys.get("sensed", 1) + k, keys["to"] + k
            self.series(*ends, impedance, keys["eddy_percent"])
            for end in ends if keys["capacitance_per_km"] else []:
                self.add("C", end, 0, kilometres * keys["capacitance_per_km"] / 2)

    def star(self, bus, impedance, capacitor_reactance=None):
        centre = self.node()
        self.add("R", centre, 0, 1e5 if capacitor_reactance else 1e-6)
        for k, lag in PHASES:
            end = centre
            if capacitor_reactance:
                end, start = self.node(), PEAK * self.volts[bus] * np.cos(lag + self.lags[bus])
                self.add("C", end, centre, 1 / (OMEGA * capacitor_reactance), f"ic={start}")
            if impedance.imag:
                self.series(f"{bus}_load{k}", end, impedance)
            else:
                self.add("R", f"{bus}_load{k}", end, impedance.real)

    def linear(self, keys):
        factor = keys["power_factor"]
        size = factor * self.base(keys["bus"], keys["power"])
        self.star(keys["bus"], size * np.exp(1j * np.arccos(factor)))

    def bank(self, keys):
        share = keys["detuning_percent"] / 100
        reactance = self.base(keys["bus"], keys["reactive_power"]) / (1 - share)
        self.star(keys["bus"], complex(0.01 if share else 0.002, share) * reactance, reactance)

    def trap(self, keys):
        order = keys["tuned_order"]
        reactance = self.base(keys["bus"], keys["reactive_power"]) / (1 - order**-2)
        self.star(keys["bus"], complex(1 / (40 * order), order**-2) * reactance, reactance)

    def machine(self, ends, centre, impedance, real, imaginary):
        for k, lag in PHASES:
            emf, angle = self.node(), f"{OMEGA}*time-{lag}"
            self.add("B", emf, centre, f"V={real}*cos({angle})-{imaginary}*sin({angle})")
            self.series(ends + k, emf, impedance)

    def motor(self, keys):
        bus, centre = keys["bus"], self.node()
        power = keys["power"] * (1 + 1j * np.tan(np.arccos(keys["power_factor"])))
        impedance = (0.04 + 0.16j) * self.base(bus, abs(power))
        (d, q), drop = self.phasor(bus), impedance * power.conjugate() / 1.5
        square = f"max({d}*{d}+{q}*{q},1e4)"
        real = self.follow(f"{d}-({d}*({drop.real})-{q}*({drop.imag}))/{square}")
        imaginary = self.follow(f"{q}-({d}*({drop.imag})+{q}*({drop.real}))/{square}")
        self.add("R", centre, 0, 1e5)
        self.machine(f"{bus}_load", centre, impedance, f"v({real})", f"v({imaginary})")

    def generator(self, keys):
        bus, size = keys["bus"], self.node()
        share, rated = keys["subtransient_percent"] / 100, PEAK * keys["voltage"]
        impedance = share * self.base(bus, keys["rating"]) * np.exp(1j * np.arctan(20))
        (d, q), lag = self.phasor(bus), self.lags[bus]
        self.add("B", 0, size, f"I=30*({rated}-sqrt({d}*{d}+{q}*{q}+1m))")
        self.add("C", size, 0, 1, f"ic={rated}")
        parts = (f"(v({size})*({it}))" for it in (np.cos(lag), -np.sin(lag)))
        self.machine(bus, 0, impedance, *parts)

    def harmonic_load(self, keys):
        bus, angle = keys["bus"], self.angle(keys["bus"])
        one_percent = PEAK * keys["power"] / self.volts[bus] / 100
        tones = [[float(word) for word in it.split()] for it in keys["spectrum"].split(";")]
        for k, lag in PHASES:
            waves = (f"{it}*cos({h}*({angle}-{lag})+{np.radians(deg)})" for h, it, deg in tones)
            current = f"I=({one_percent})*min(100*time,1)*({'+'.join(waves)})"
            self.add("B", f"{bus}_load{k}", 0, current)

    def bridge(self, limbs, line, has_neutral=False):
        """Returns its legs. Ideal windings part it from the bus, so a rail can be the ground."""
        star = self.node()
        self.add("R", star, 0, 1e6)
        legs = [self.node() for _ in limbs]
        for limb, leg in zip(limbs, legs, strict=True):
            self.series(self.coupled(star, limb), leg, line)
        return legs + [star] * has_neutral

    def diodes(self, legs, farads, ohms, peak, held_watts=None):
        rail = self.node()
        for leg in legs:
            for ends in [(leg, rail), (0, leg)]:
                self.add("D", *ends, "fast")
                self.add("R", *ends, 1e5)
        self.add("C", rail, 0, farads, f"ic={peak}")
        if held_watts:
            square = self.lag(f"v({rail})*v({rail})/1e5", peak**2 / 1e5, 3)
            self.add("B", rail, 0, f"I=v({rail})*{held_watts / 1e5}/max({square},0.1)")
        else:
            self.add("R", rail, 0, ohms)

    def drive(self, keys):
        bus, pulses = keys["bus"], keys.get("pulses", 6)
        leads = {6: [0], 12: [0, 30], 18: [-20, 0, 20]}[pulses]
        base = self.base(bus, keys["power"] / len(leads))
        load = keys.get("load_percent", 100) / 100
        for lead in np.radians(leads):
            limbs = [
                {f"{bus}_load{k}": 2 / 3 * np.cos(lead - own + lag) for k, lag in PHASES}
                for own in LAGS
            ]
            legs = self.bridge(limbs, complex(0.002, keys["reactor_percent"] / 100) * base)
            held = keys.get("constant_power", 0) * load * keys["power"]
            self.diodes(legs, 0.012 / base, 1.769 * base / load, 1.35 * self.volts[bus], held)

    def single_phase(self, keys):
        bus, base = keys["bus"], self.base(keys["bus"], 3 * keys["power"])
        line = complex(0.04, keys["reactor_percent"] / 100) * base
        legs = self.bridge([{f"{bus}_load{keys['phase']}": 1}], line, has_neutral=True)
        self.diodes(legs, 0.05 / base, 1.732 * base, PEAK * self.volts[bus])

    def thyristor(self, keys):
        """A valve is a diode and a switch, which stays closed for 170°."""
        bus, rail = keys["bus"], self.node()
        line = complex(1e-6, OMEGA * keys["line_inductance"])
        legs = self.bridge([{f"{bus}_load{k}": 1} for k in "abc"], line)
        middle = f"{self.angle(bus)}-{np.radians(keys['firing_angle_deg'] - 60 + 85)}"
        for leg, lag in zip(legs, LAGS, strict=True):
            for anode, cathode, sign in [(leg, rail, 1), (0, leg, -1)]:
                wave = f"({sign})*cos({middle}-{lag})-{np.cos(np.radians(85))}"
                inner = self.node()
                self.add("S", anode, inner, self.follow(f"1e4*({wave})"), 0, "gate")
                self.add("D", inner, cathode, "fast")
                self.add("R", inner, cathode, 1e5)
                self.add("R", anode, cathode, 1e5)
        self.add("I", rail, 0, f"pwl(0 0 10m {keys['dc_current']})")


def clock(link):
    return int("0" + "".join(filter(str.isdigit, link.get("vector_group", ""))))
