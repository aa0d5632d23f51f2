"""Who follows whom at each door and for each crew, read from a plan's times."""

from collections.abc import Iterator
from itertools import pairwise

from solver.case.model import Case
from solver.plan.rules.dock import DoorVisit, door_visits
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE

# Longer than any rounding error and shorter than any real work.
_MOMENT = 1e-3


def door_queues(timeline: Timeline) -> Iterator[tuple[str, str]]:
    """Pairs of trips that use one door, one straight after the other."""
    last: dict[str, str] = {}
    for visit in visits_in_order(timeline):
        if visit.door is not None:
            if visit.door in last:
                yield last[visit.door], visit.trip
            last[visit.door] = visit.trip


def crew_queues(case: Case, timeline: Timeline) -> Iterator[tuple[str, str]]:
    """Pairs of trips that one crew handles, one straight after the other."""
    for rota in crew_rotas(case, timeline):
        yield from pairwise(rota)


def crew_rotas(case: Case, timeline: Timeline) -> list[list[str]]:
    """A plan names no crews, so each job goes to the crew that ties it least. Empty if none is needed."""
    crews = case.settings.crews
    if crews is None or 0 < len(case.doors) <= crews:
        return []
    rotas: list[list[DoorVisit]] = []
    for visit in visits_in_order(timeline):
        if visit.end - visit.start <= TOLERANCE:
            continue
        at_this_door = [r for r in rotas if visit.door is not None and r[-1].door == visit.door]
        if at_this_door:
            at_this_door[0].append(visit)
        elif len(rotas) < crews:
            rotas.append([visit])
        elif rotas:
            min(rotas, key=lambda rota: rota[-1].end).append(visit)
    return [[visit.trip for visit in rota] for rota in rotas]


def visits_in_order(timeline: Timeline) -> list[DoorVisit]:
    """By start. A visit of no length goes before the one that starts with it; of two such, the inbound."""

    def turn(visit: DoorVisit) -> tuple[float, bool, float]:
        trip = timeline.trips[visit.trip].trip
        moment = round(visit.start + min(visit.leave - visit.start, _MOMENT), 6)
        return moment, trip.kind == "delivery", trip.depart or 0.0

    return sorted(door_visits(timeline), key=turn)
