"""How far along the lines each bus is from the source."""

from dataclasses import dataclass

from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

from ._circuit import Circuit

# By OpenDSS's number for the unit of a line's length. 0 is none.
KILOMETRES = {1: 1.609344, 2: 0.3048, 3: 1.0, 4: 1e-3, 5: 3.048e-4, 6: 2.54e-5, 7: 1e-5, 8: 1e-6}
# A graph takes a length of zero for no way at all.
SHORTEST = 1e-9


@dataclass(frozen=True)
class Routes:
    unit: str
    distances: dict[str, float]
    # The next bus towards the source.
    upstream: dict[str, str]


def routes(circuit: Circuit) -> Routes:
    engine, names = circuit.engine, list(circuit.buses)
    places = {name: place for place, name in enumerate(names)}
    lines = {
        f"line.{it.Name()}": (it.Length(), it.Units()) for it in engine.Lines if not it.IsSwitch()
    }
    lengths: dict[tuple[int, int], float] = {}
    for element in engine.PDElements.AllNames():
        engine.Circuit.SetActiveElement(element)
        first, *others = (
            places.get(it.split(".")[0].lower(), 0) for it in engine.CktElement.BusNames()
        )
        length, unit = lines.get(element.lower(), (0.0, 3))
        is_open = any(engine.CktElement.IsOpen(end + 1, 0) for end in range(len(others) + 1))
        if engine.CktElement.Enabled() and not is_open:
            lengths |= {(first, it): length * KILOMETRES.get(unit, 1.0) + SHORTEST for it in others}
    ends = [[it[end] for it in lengths] for end in (0, 1)]
    graph = coo_matrix((list(lengths.values()), ends), shape=(len(names),) * 2)
    engine.Circuit.SetActiveElement("Vsource.source")
    source = places.get(engine.CktElement.BusNames()[0].split(".")[0].lower(), 0)
    distances, before = dijkstra(graph, False, source, return_predecessors=True)
    has_units = all(unit in KILOMETRES for _, unit in lines.values())
    return Routes(
        "km" if has_units else "km, where the lines give a unit",
        dict(zip(names, distances.round(6).tolist(), strict=True)),
        {name: names[it] for name, it in zip(names, before, strict=True) if it >= 0},
    )
