"""Reads a VRPLIB file's sections. The vrplib package ignores the rows' numbers, and knows few matrices."""

import re
from collections import Counter
from typing import Any

import numpy as np

from solver.case.travel import Matrix
from solver.files.benchmarks.delivery import check_size

Instance = dict[str, Any]

_HEADING = re.compile(r"^[ \t]*(\w+)_SECTION[ \t:]*\r?$", re.MULTILINE)
_BY_NODE = (
    *("NODE_COORD", "DISPLAY_DATA", "DEMAND", "TIME_WINDOW", "SERVICE_TIME", "RELEASE_TIME"),
    *("PRIZE", "PICKUP_AND_DELIVERY"),
)
_ALLOWED = "VEHICLES_ALLOWED_CLIENTS"
_BY_VEHICLE = ("CAPACITY", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_MAX_RELOADS")
_TRIANGLE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")


def instance_of(text: str) -> Instance:
    from vrplib.parse import parse_vrplib

    head, *parts = _HEADING.split(re.split(r"(?m)^[ \t]*EOF\b", text, maxsplit=1)[0])
    sections = {
        name: [line.strip() for line in body.splitlines() if line.strip() and line.strip()[0] != "#"]
        for name, body in zip(parts[::2], parts[1::2], strict=True)
    }
    if twice := [name for name, count in Counter(parts[::2]).items() if count > 1]:
        raise ValueError(f"it has {twice[0]}_SECTION twice")
    given = parse_vrplib(head, compute_edge_weights=False)
    if not isinstance(nodes := given.get("dimension"), int):
        raise ValueError("it gives no DIMENSION before its sections")
    check_size(nodes)
    demands = sections.get("DEMAND") or sections.get("PICKUP_AND_DELIVERY", [])
    first = 0 if any(line.split()[0] == "0" for line in demands) else 1
    allowed = sections.pop(_ALLOWED, None)
    weights, lines = sections.pop("EDGE_WEIGHT", None), [head]
    for name, rows in sections.items():
        if name in _BY_NODE:
            rows = _in_order(name, rows, "node", range(first, first + nodes))
        elif name in _BY_VEHICLE:
            rows = _by_vehicle(name, rows)
        lines += [f"{name}_SECTION", *rows]
    instance: Instance = parse_vrplib("\n".join(lines), compute_edge_weights=False)
    if "depot" in instance:
        instance["depot"] = instance["depot"] + 1 - first
    if weights is not None:
        instance["edge_weight"] = _matrix(weights, str(given.get("edge_weight_format", "")).upper(), nodes)
    if allowed is not None:
        instance[_ALLOWED.lower()] = [_nodes_in(row, first, nodes) for row in _by_vehicle(_ALLOWED, allowed)]
    return instance


def _by_vehicle(name: str, rows: list[str]) -> list[str]:
    start = 0 if any(row.split()[0] == "0" for row in rows) else 1
    return _in_order(name, rows, "vehicle", range(start, start + len(rows)))


def _nodes_in(row: str, first: int, nodes: int) -> frozenset[int]:
    """The customers after a vehicle's number, counted from the depot's 0."""
    vehicle, *words = row.split()
    for word in words:
        if not word.isdecimal() or not first <= int(word) < first + nodes:
            raise ValueError(f"{_ALLOWED}_SECTION gives vehicle {vehicle} the unknown node {word[:20]!r}")
    return frozenset(int(word) - first for word in words) - {0}


def _in_order(name: str, rows: list[str], thing: str, numbers: range) -> list[str]:
    numbered: dict[int, str] = {}
    expected = f", and DIMENSION is {len(numbers)}" if thing == "node" else ""
    for row in rows:
        if not re.fullmatch(r"\d+(\.0*)?", word := row.split()[0]):
            raise ValueError(f"the line {row[:60]!r} of {name}_SECTION should begin with a {thing}'s number")
        if (number := int(word.partition(".")[0])) in numbered:
            raise ValueError(f"{name}_SECTION has {thing} {number} twice")
        numbered[number] = row
    if (missing := next((number for number in numbers if number not in numbered), None)) is not None:
        raise ValueError(f"{name}_SECTION has no row for {thing} {missing}{expected}")
    if len(numbered) > len(numbers):
        extra = next(number for number in numbered if number not in numbers)
        raise ValueError(f"{name}_SECTION has {thing} {extra}, but DIMENSION is {len(numbers)}")
    return [numbered[number] for number in numbers]


def _matrix(lines: list[str], form: str, nodes: int) -> Matrix:
    """The numbers run on from line to line, wherever the lines break."""
    triangle = _TRIANGLE.fullmatch(form)
    if triangle:
        gap = 0 if triangle[2] else 1
        # The columns of one triangle are the rows of the other.
        is_upper = (triangle[1] == "UPPER") == (triangle[3] == "ROW")
        given = np.tri(nodes, k=-gap, dtype=bool).T if is_upper else np.tri(nodes, k=-gap, dtype=bool)
    elif form == "FULL_MATRIX":
        given = np.ones((nodes, nodes), dtype=bool)
    else:
        raise ValueError(
            f"the EDGE_WEIGHT_FORMAT {form} is not known" if form else "it gives no EDGE_WEIGHT_FORMAT"
        )
    values = np.concatenate([np.empty(0), *(np.array(line.split(), dtype=float) for line in lines)])
    if len(values) != given.sum():
        raise ValueError(f"{form} for {nodes} nodes needs {given.sum()} distances, and it has {len(values)}")
    matrix = np.zeros((nodes, nodes))
    matrix[given] = values
    return np.where(given, matrix, matrix.T) if triangle else matrix
