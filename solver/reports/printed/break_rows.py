"""Where each break goes among the rows of a driver's sheet."""

from collections import defaultdict
from collections.abc import Iterator

from solver.figures.plan_view import PlanView
from solver.figures.tables import spell
from solver.plan.model import Truck
from solver.plan.timeline import TripFigures
from solver.plan.violation import TOLERANCE

SheetRow = tuple[str, str | int]
"""A trip's id, with `door`, `depart`, a stop's number, `back` or `end`."""


def break_rows(view: PlanView, truck: Truck) -> dict[SheetRow, list[tuple[str, str]]]:
    """By the row that they come before, each break's times and place."""
    rota, found = view.trucks[truck], defaultdict(list)
    rows = [((figures.trip.id, row), time) for figures in rota for row, time in _rows(figures)]
    for start, end in view.breaks(truck):
        before = next((row for row, time in rows if time > start + TOLERANCE), (rota[-1].trip.id, "end"))
        found[before].append((spell(start, end), view.break_place(truck, start)))
    return found


def _rows(figures: TripFigures) -> Iterator[tuple[str | int, float]]:
    trip = figures.trip
    at_door = [] if figures.door_end is None else [("door", trip.door_start or 0.0)]
    yield from at_door if trip.kind == "delivery" else ()
    yield "depart", trip.depart or 0.0
    yield from enumerate((stop.start for stop in figures.stops), start=1)
    yield "back", figures.back
    yield from () if trip.kind == "delivery" else at_door
