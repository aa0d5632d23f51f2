"""Rules 8 to 12, 23 and 24: unloading, loading, doors, crews, bookings and the floor."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from solver.case.model import Case
from solver.plan.floor import floor_levels
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import AS_TYPED, apart, clock, counted, duration, figure


class DoorVisit(NamedTuple):
    start: float
    leave: float
    end: float
    trip: str
    door: str | None


def door_visits(timeline: Timeline) -> list[DoorVisit]:
    """Every unloading and loading, in order of time."""
    visits = [
        DoorVisit(figures.trip.door_start, figures.door_leave, figures.door_end, name, figures.trip.door)
        for name, figures in timeline.trips.items()
        if figures.trip.door_start is not None
        and figures.door_end is not None
        and figures.door_leave is not None
    ]
    # By midpoint: rounding must not put a visit of no length after the one that starts with it.
    return sorted(visits, key=lambda visit: (visit.start + visit.leave, visit.trip))


def handling(case: Case, timeline: Timeline) -> Iterator[Violation]:
    planned = {name for name, figures in timeline.trips.items() if figures.trip.kind == "arrival"}
    for arrival, load in case.arrival_load.items():
        if load > 0 and arrival not in planned:
            yield Violation("unloading", f"Arrival {arrival} is never unloaded.", trip=arrival)
    for name, figures in timeline.trips.items():
        trip = figures.trip
        if fault := _door_fault(case, figures):
            yield Violation("door", f"Trip {name} {fault}.", trip=name)
        if trip.door_start is None or figures.door_end is None:
            continue
        if trip.kind != "delivery":
            earliest = figures.back + case.settings.yard_min
            if (excess := earliest - trip.door_start) > TOLERANCE:
                starts, could = apart(clock, trip.door_start, earliest)
                message = (
                    f"Trip {name} starts unloading at {starts}, {duration(excess)} "
                    f"before it can be at a door ({could})."
                )
                yield Violation("unloading", message, excess, trip=name)
        elif trip.depart is not None and (excess := figures.door_end - trip.depart) > TOLERANCE:
            departs, ends = apart(clock, trip.depart, figures.door_end)
            message = (
                f"Trip {name} departs at {departs}, {duration(excess)} before its loading ends ({ends})."
            )
            yield Violation("loading", message, excess, trip=name)


def _door_fault(case: Case, figures: TripFigures) -> str | None:
    trip = figures.trip
    work = "load" if trip.kind == "delivery" else "unload"
    if not figures.handled_load:
        has_door = trip.door is not None or trip.door_start is not None
        return f"has nothing to {work}, yet takes a door" if has_door else None
    if trip.door_start is None:
        return f"has goods to {work}, but no time at a door"
    if trip.door is None:
        return f"has goods to {work}, but no door" if case.doors else None
    if trip.door not in case.door:
        return f"uses door {trip.door}, which the dock does not have"
    door = case.door[trip.door]
    return None if door.serves(trip.kind) else f"{work}s at {door.id}, which is a {door.role} door"


def goods_at_door(case: Case, timeline: Timeline) -> Iterator[Violation]:
    last_at_door: dict[str, tuple[float, str]] = {}
    for item in timeline.lots:
        if item.release is not None:
            at_door = (item.release + item.transfer_min, item.order.id)
            last_at_door[item.lot.outbound] = max(at_door, last_at_door.get(item.lot.outbound, at_door))
    for name, (time, order) in last_at_door.items():
        start = timeline.trips[name].trip.door_start
        if start is not None and (excess := time - start) > TOLERANCE:
            starts, ready = apart(clock, start, time)
            message = (
                f"Trip {name} starts loading at {starts}, {duration(excess)} before "
                f"the goods of order {order} are at its door ({ready})."
            )
            yield Violation("goods_ready", message, excess, trip=name, order=order)


def doors(case: Case, timeline: Timeline) -> Iterator[Violation]:
    earlier: dict[str, list[DoorVisit]] = defaultdict(list)
    for visit in door_visits(timeline):
        door = case.door.get(visit.door or "")
        opens, closes = case.door_hours(door) if door else case.day
        if (excess := max(opens - visit.start, visit.leave - closes)) > TOLERANCE:
            starts, leaves = clock(visit.start), clock(visit.leave)
            if visit.start < opens - TOLERANCE:
                starts, limit = apart(clock, visit.start, opens)
                hours = f"opens at {limit}"
            else:
                leaves, limit = apart(clock, visit.leave, closes)
                hours = f"closes at {limit}"
            message = (
                f"Trip {visit.trip} is at {f'door {door.id}' if door else 'the dock'} "
                f"from {starts} to {leaves}, but it {hours}."
            )
            yield Violation("door_hours", message, excess, trip=visit.trip)
        if door is None:
            continue
        if earlier[door.id]:
            yield from _clash(case, max(earlier[door.id], key=lambda other: other.leave), visit)
        earlier[door.id].append(visit)


def _clash(case: Case, before: DoorVisit, visit: DoorVisit) -> Iterator[Violation]:
    changeover = case.settings.changeover_min
    if (excess := before.leave + changeover - visit.start) > TOLERANCE:
        taken, held = apart(clock, visit.start, before.leave)
        message = (
            f"Trip {visit.trip} takes door {visit.door} at {taken}, {duration(excess)} "
            f"too soon: trip {before.trip} has it until {held}"
        )
        if before.leave > before.end:
            message += ", as there is no floor storage"
        if changeover:
            message += f", and changeover takes {duration(changeover)}"
        yield Violation("door_clash", f"{message}.", excess, trip=visit.trip)


def crews(case: Case, timeline: Timeline) -> Iterator[Violation]:
    available = case.settings.crews
    if available is None:
        return
    busy_until: list[float] = []
    for visit in sorted(door_visits(timeline), key=lambda visit: visit.start):
        if visit.end - visit.start <= TOLERANCE:
            continue
        while busy_until and busy_until[0] <= visit.start + TOLERANCE:
            heapq.heappop(busy_until)
        heapq.heappush(busy_until, visit.end)
        if len(busy_until) > available:
            message = (
                f"When trip {visit.trip} starts at {clock(visit.start)}, {len(busy_until)} trucks are being "
                f"unloaded or loaded, but the dock has {counted(available, 'crew')}."
            )
            yield Violation("crews", message, busy_until[0] - visit.start, trip=visit.trip)


def bookings(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for name, figures in timeline.trips.items():
        if (booked := figures.trip.arrives) is None or figures.trip.kind != "arrival":
            continue
        first, last = case.booking_window(name)
        if (excess := max(first - booked, booked - last)) > TOLERANCE:
            can = (
                f"can come from {clock(first)} to {clock(last)}"
                if last > first
                else f"comes at {clock(first)}"
            )
            message = f"Arrival {name} is booked for {clock(booked)}, {duration(excess)} off: it {can}."
            yield Violation("booking", message, excess, trip=name)


def floor(case: Case, timeline: Timeline) -> Iterator[Violation]:
    most, longest = case.settings.max_floor_load, case.settings.max_dwell_min
    if most is not None:
        time, peak = max(floor_levels(timeline), key=lambda level: level[1], default=(0.0, 0.0))
        if peak > most + TOLERANCE:
            load = apart(partial(counted, noun=case.settings.unit), peak, most)[0]
            message = f"At {clock(time)} the floor holds {load}; it takes {figure(most, AS_TYPED)}."
            yield Violation("floor", message, peak - most)
    for item in timeline.lots:
        if longest is not None and item.lot.inbound is not None and item.holding_min > longest + TOLERANCE:
            stays, allowed = apart(duration, item.holding_min, longest)
            message = (
                f"The goods of order {item.order.id} stay on the dock for {stays}; the limit is {allowed}."
            )
            excess = item.holding_min - longest
            yield Violation("dwell", message, excess, trip=item.lot.outbound, order=item.order.id)
