"""A plan as the plain data that the planning board draws: trucks, doors, the tray and the map."""

import math
from collections import defaultdict
from typing import Any

from solver.editing.labels import pin_label
from solver.editing.places import fleet, open_places
from solver.editing.unplanned import unplanned_orders
from solver.figures.dock_gantt import door_rows
from solver.figures.palette import NEUTRAL
from solver.figures.plan_view import PlanView
from solver.figures.playback import flat_map
from solver.figures.route_map import Shapes
from solver.figures.site_positions import Point
from solver.plan import route
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.goods_text import quantity_text
from solver.plan.model import Pin, TripKind, truck_label
from solver.plan.rules.dock import DoorVisit, door_visits
from solver.plan.timeline import StopFigures, TripFigures
from solver.wording import clock, figure

Row = dict[str, Any]
ROAD_KINDS: tuple[TripKind, ...] = ("pickup", "delivery")


def board(draft: Draft, shapes: Shapes | None = None, dark: bool = False) -> Row:
    """Sites are indices into `sites`. Whatever cannot move has a `locked`, which says why."""
    view = PlanView(draft.case, draft.result)
    backdrop, points, lines = flat_map(view, shapes, dark)
    parts = _Parts(draft, view)
    trips = [
        parts.trip(figures, points, lines.get(figures.trip.id))
        for rota in view.trucks.values()
        for figures in rota
    ]
    doors, opens = parts.doors(), view.case.settings.start
    spans = [*trips, *(visit for door in doors for visit in door["visits"])]
    start = math.floor(min((span["start"] for span in spans), default=opens))
    end = math.floor(max((span["end"] for span in spans), default=opens + 60)) + 1
    return backdrop | {
        "start": start,
        "end": end,
        "now": draft.now,
        "rush": view.rush_hours(start, end),
        "trucks": parts.trucks(),
        "trips": trips,
        "doors": doors,
        "tray": parts.tray(),
    }


class _Parts:
    def __init__(self, draft: Draft, view: PlanView) -> None:
        self.draft, self.view, self.case = draft, view, view.case
        self.pins = {(pin.kind, pin.site or pin.trip): pin for pin in self.draft.plan.pins}
        self.broken = defaultdict(list)
        for violation in view.result.evaluation.violations:
            if violation.trip and not violation.site:
                self.broken[violation.trip].append(violation.message)

    def trucks(self) -> list[Row]:
        """Those with work first. `starts` has the kinds of trip that it may still be given."""
        view, draft = self.view, self.draft
        free = {(p.truck, kind) for kind in ROAD_KINDS for p in open_places(draft, kind) if p.trip is None}
        return [
            {
                "truck": truck,
                "name": truck_label(truck),
                "colour": view.colours.get(truck, NEUTRAL),
                "out": truck in draft.out,
                "starts": [kind for kind in ROAD_KINDS if (truck, kind) in free],
                "trips": [figures.trip.id for figures in view.trucks.get(truck, ())],
                "breaks": view.breaks(truck) if truck in view.trucks else [],
            }
            for truck in dict.fromkeys([*view.trucks, *fleet(self.case)])
        ]

    def trip(self, figures: TripFigures, points: dict[str, Point], road: list[Point] | None) -> Row:
        trip, view = figures.trip, self.view
        at_door = (
            [] if trip.door_start is None or not figures.door_end else [trip.door_start, figures.door_end]
        )
        room = self.case.vehicle[trip.vehicle or ""].capacity
        has_room = room is not None and math.isfinite(room)
        load = f"{figure(figures.load)} of {view.load_text(room or 0)}" if has_room else None
        locked = self._pinned(self.pins.get(("trip", trip.id)))
        if trip_has_begun(trip, self.draft.now):
            locked = f"The trip of {view.labels[trip.id]} has begun, so it stays as it is."
        return {
            "id": trip.id,
            "name": view.labels[trip.id],
            "kind": trip.kind,
            "pickup": trip.kind == "pickup",
            "colour": view.colour(trip.id),
            "start": min([trip.depart or 0.0, *at_door]),
            "end": max([figures.back, *at_door]),
            "road": [trip.depart, figures.back],
            "atDoor": at_door,
            "load": load or view.load_text(figures.load),
            "locked": locked,
            "troubles": self.broken[trip.id],
            # The player's map takes timed marks, and the board has no use for the times.
            "track": [(0, *at) for at in road or (points[site] for site in route.calls(self.case, trip))],
            "stops": [self._stop(stop) for stop in figures.stops],
        }

    def _stop(self, stop: StopFigures) -> Row:
        promise = self.pins.get(("time", stop.site.id))
        says = self.view.load_text(stop.load) + (
            f" · promised for {clock(promise.time or 0)}" if promise else ""
        )
        return self._site(stop.site.id) | {"start": stop.start, "end": stop.leave, "says": says}

    def _site(self, site: str) -> Row:
        row: Row = {"id": site, "site": self.case.site_index[site]}
        if pin := self.pins.get(("truck", site)):
            row["tied"] = {
                "truck": truck_label((pin.vehicle or "", pin.number or 0)),
                "why": self._pinned(pin),
            }
        return row

    def doors(self) -> list[Row]:
        visits = sorted(door_visits(self.view.result.evaluation.timeline), key=lambda visit: visit.start)
        names, row_of = door_rows(self.view, visits)
        # The case's doors come first, each named by its id and a note.
        ids = [name.rpartition(" · ")[0] for name in names[: len(self.case.doors)]]
        rows: list[Row] = [{"name": name, "door": None, "takes": [], "visits": []} for name in names]
        for row, door in zip(rows, ids, strict=False):
            takes = [kind for kind in (*ROAD_KINDS, "arrival") if self.case.door[door].serves(kind)]
            row.update(door=door, takes=takes)
        for visit in visits:
            rows[row_of[visit.trip]]["visits"].append(self._visit(visit))
        return rows

    def _visit(self, visit: DoorVisit) -> Row:
        figures = self.view.trips[visit.trip]
        trip, name = figures.trip, self.view.labels[visit.trip]
        work = "loading" if trip.kind == "delivery" else "unloading"
        locked = self._pinned(self.pins.get(("door", trip.id)))
        if door_work_has_begun(trip, self.draft.now):
            locked = f"The {work} of {name} began at {clock(visit.start)}, so it stays as it is."
        if not self.case.doors:
            locked = "This case has no doors table, so there is no door to choose."
        return {
            "trip": trip.id,
            "name": name,
            "kind": trip.kind,
            "colour": self.view.colour(trip.id),
            "start": visit.start,
            "end": visit.leave,
            "says": f"{work} {self.view.load_text(figures.handled_load)}",
            "locked": locked,
        }

    def tray(self) -> list[Row]:
        case = self.case
        return [
            self._site(customer)
            | {"says": ", ".join(quantity_text(case, case.product[o.product], short) for o, short in orders)}
            for customer, orders in unplanned_orders(self.draft).items()
        ]

    def _pinned(self, pin: Pin | None) -> str | None:
        return f"Pinned: {pin_label(self.case, pin)}. Remove the pin to change that." if pin else None
