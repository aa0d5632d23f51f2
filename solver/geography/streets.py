"""An extract's roads and water, kept in a form that a map can draw at once."""

from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from solver.case.problems import InputError, Problem
from solver.geography.extract import Extract, Report, say_nothing
from solver.geography.lines import Lines

PART = "streets-1"
KINDS = ("lake", "river", "highway", "road", "street")
_ROADS = {
    **dict.fromkeys(("motorway", "trunk", "primary"), "highway"),
    **dict.fromkeys(("secondary", "tertiary", "motorway_link", "trunk_link", "primary_link"), "road"),
    **dict.fromkeys(("residential", "unclassified", "living_street"), "street"),
}
_RIVERS = [("waterway", "river"), ("waterway", "canal"), ("natural", "coastline")]
_LAKES = [("natural", "water"), ("waterway", "riverbank"), ("landuse", "reservoir")]


def prepare_streets(extract: Extract, report: Report = say_nothing) -> None:
    """From then on, every map of a place that the extract covers has its roads and water."""

    def build(folder: Path) -> None:
        report("Drawing the map's roads and water")
        try:
            found = _read(extract.file)
        except RuntimeError as error:
            fault = Problem("This is not a whole .osm.pbf file.", "Download it again.", file=extract.name)
            raise InputError(fault) from error
        for kind in KINDS:
            lines = Lines.of(found[kind] if kind == "lake" else _joined(found[kind]))
            for name, array in lines._asdict().items():
                np.save(folder / f"{kind}-{name}.npy", array)

    extract.part(PART, build)


@lru_cache(maxsize=4)
def streets_in(folder: Path) -> dict[str, Lines]:
    """By kind, from an extract's `PART`. Only what is drawn is read from the disk."""
    return {
        kind: Lines(*(np.asarray(np.load(folder / f"{kind}-{name}.npy", "r")) for name in Lines._fields))
        for kind in KINDS
    }


def _read(path: Path) -> dict[str, list[np.ndarray]]:
    import osmium
    from osmium.filter import EntityFilter, TagFilter

    reader = osmium.FileProcessor(path).with_areas(TagFilter(*_LAKES))
    reader.with_filter(EntityFilter(osmium.osm.WAY | osmium.osm.AREA))
    reader.with_filter(TagFilter(*_LAKES, *_RIVERS, *(("highway", value) for value in _ROADS)))
    found = defaultdict(list)
    item: Any
    for item in reader:
        if item.is_area():
            kind, parts = (
                "lake" * any(item.tags.get(key) == value for key, value in _LAKES),
                item.outer_rings(),
            )
        else:
            river = "river" * any(item.tags.get(key) == value for key, value in _RIVERS)
            kind, parts = _ROADS.get(item.tags.get("highway"), river), [item.nodes]
        for nodes in parts if kind else ():
            # A way that leaves the extract has nodes with no position.
            if len(line := [(node.lon, node.lat) for node in nodes if node.location.valid()]) > 1:
                found[kind].append(np.array(line, np.float32))
    return found


def _joined(lines: list[np.ndarray]) -> list[np.ndarray]:
    """A road is mapped as many short ways. End to end, they are far fewer to draw."""
    ending_at = defaultdict(list)
    for number, line in enumerate(lines):
        for end in (0, -1):
            ending_at[line[end].tobytes()].append(number)
    unused, joined = set(range(len(lines))), []
    for number, line in enumerate(lines):
        if number not in unused:
            continue
        unused.remove(number)
        for _ in ("forwards", "backwards"):
            chain = [line]
            while others := unused.intersection(ending_at[tip := chain[-1][-1].tobytes()]):
                unused.remove(other := min(others))
                chain.append((lines[other] if lines[other][0].tobytes() == tip else lines[other][::-1])[1:])
            line = np.concatenate(chain)[::-1]
        joined.append(line)
    return joined
