"""What can happen during the day. Each event gives a changed draft, ready for `replan`.

The plan is taken as the record of the day up to `draft.now`, except where an event shows that it cannot
have gone that way.
"""

import math
from dataclasses import dataclass, replace

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.editing.edits import work_handed_over
from solver.editing.history import Step
from solver.editing.labels import pin_label
from solver.editing.moves import with_trips
from solver.editing.pins import pin_conflicts
from solver.editing.retiming import retime
from solver.editing.rush import RushOrder, with_rush_order
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Break, Pin, Plan, Report, Trip, Truck, truck_label
from solver.plan.violation import TOLERANCE
from solver.timing.breaks import without_needless_breaks
from solver.timing.driver import Driver
from solver.timing.forward import Style, schedule
from solver.timing.road import drive
from solver.timing.trip_work import jobs_of
from solver.wording import clock, duration, truck_phrase


@dataclass(frozen=True)
class LateArrival:
    """An arrival's new time. An earlier one corrects a report. It ends any booking window."""

    arrival: str
    arrives: float


@dataclass(frozen=True)
class HoldUp:
    """One of our trucks loses time on the trip that it is making."""

    truck: Truck
    minutes: float


@dataclass(frozen=True)
class Breakdown:
    """A truck gets no further work. On the road, its trip goes on after `minutes`, mended or under tow."""

    truck: Truck
    minutes: float = 60.0


Event = LateArrival | HoldUp | Breakdown | RushOrder


def apply_event(draft: Draft, event: Event) -> Step:
    """The day after `event`, with nothing replanned yet. Pins that it makes impossible are released."""
    if draft.now is None:
        raise InputError(Problem("An event needs the time of day.", "Say what time it is."))
    match event:
        case LateArrival():
            step = _late_arrival(draft, event)
        case HoldUp():
            step = _hold_up(draft, event)
        case Breakdown():
            step = _breakdown(draft, event)
        case RushOrder():
            step = with_rush_order(draft, event)
    events = (*draft.plan.day.events, Report(draft.now, step.title))
    return _release_pins(draft, replace(step, draft=step.draft.with_day(events=events)))


def at_time(draft: Draft, now: float | None) -> Step:
    """Set the time of day. With None, the day has not started."""
    if draft.late_back and (now is None or now < _now(draft)):
        message = f"A truck was held up by {clock(_now(draft))}, so the clock cannot go back."
        raise InputError(Problem(message, "Undo that first."))
    for trip in draft.plan.trips:
        if (
            trip.truck
            and trip.truck in draft.out
            and trip_has_begun(trip, draft.now) > trip_has_begun(trip, now)
        ):
            truck = truck_phrase(truck_label(trip.truck), capital=True)
            message = f"{truck} went out after trip {trip.id} began, so the clock cannot go back so far."
            raise InputError(Problem(message, "Put it back first."))
    if now is None:
        return Step("The day has not started", draft.with_day(now=None, events=()))
    return Step(f"The time is {clock(now)}", draft.with_day(now=now))


def trip_under_way(draft: Draft, truck: Truck) -> Trip | None:
    """The trip that the truck is loading for or driving."""
    for figures in draft.evaluation.timeline.trucks.get(truck, ()):
        back = figures.back + draft.late_back.get(figures.trip.id, 0.0)
        if trip_has_begun(figures.trip, draft.now) and back > _now(draft):
            return figures.trip
    return None


def due_at(draft: Draft, arrival: str) -> float:
    """The time that the plan has booked, or else the case's."""
    figures = draft.evaluation.timeline.trips.get(arrival)
    return figures.back if figures else draft.case.arrives(arrival)


def _late_arrival(draft: Draft, event: LateArrival) -> Step:
    case, name = draft.case, event.arrival
    if name not in case.arrival:
        raise InputError(Problem(f"The case has no arrival {name}."))
    due = due_at(draft, name)
    if event.arrives == due or not 0 <= event.arrives < math.inf:
        raise InputError(Problem(f"{name} is already due at {clock(due)}.", "Give another time."))
    arrivals = (replace(a, arrives=event.arrives, latest=None) if a.id == name else a for a in case.arrivals)
    changed = replace(case, arrivals=tuple(arrivals))
    settled, notes = _put_off_the_impossible(
        replace(draft, case=changed, plan=_rebooked(changed, draft.plan))
    )
    if event.arrives < due:
        # Work that was put off for it can come forward again.
        settled = retime(settled)
    return Step(f"{name} arrives at {clock(event.arrives)}", settled, notes)


def as_it_went(case: Case, plan: Plan, now: float) -> Plan:
    """For a plan made before its case learnt of a late arrival: nothing was unloaded before it came."""
    plan = _losses_of_begun_trips(_rebooked(case, plan).with_day(now=now))
    unloaded = (trip for trip in plan.trips if trip.id in case.arrival and door_work_has_begun(trip, now))
    waits = ((trip.door_start or 0.0) - case.arrives(trip.id) for trip in unloaded)
    if all(wait >= case.settings.yard_min - TOLERANCE for wait in waits):
        return plan
    return _put_off_the_impossible(Draft(case, plan))[0].plan


def _rebooked(case: Case, plan: Plan) -> Plan:
    """With each booking inside what the case now allows."""
    trips = []
    for trip in plan.trips:
        if trip.arrives is not None and trip.id in case.arrival:
            (first, last), is_fixed = case.booking_window(trip.id), case.arrival[trip.id].latest is None
            trips.append(replace(trip, arrives=None if is_fixed else min(max(first, trip.arrives), last)))
    return with_trips(plan, trips)


def _put_off_the_impossible(draft: Draft) -> tuple[Draft, tuple[str, ...]]:
    """Work planned before now that lacked its truck, goods or door has not begun after all."""
    now = _now(draft)
    notes: list[str] = []
    while True:
        replayed = schedule(draft.with_day(now=None), Style()).trip
        missed = [trip for trip in draft.plan.trips if _began_otherwise(trip, replayed[trip.id], now)]
        if not missed:
            return replace(draft, plan=schedule(draft, Style())), tuple(notes)
        # One at a time: with the first out of the way, the next may have gone ahead as planned.
        trip = min(missed, key=lambda trip: trip.door_start or trip.depart or 0.0)
        put_off = replace(
            replayed[trip.id], door_start=None if trip.door_start is None else max(now, trip.door_start)
        )
        if trip.kind == "delivery" or put_off.depart != trip.depart:
            put_off = replace(put_off, depart=max(now, put_off.depart or now))
        notes.append(f"Trip {trip.id} cannot have gone ahead as planned, so it is replanned.")
        plan = with_trips(draft.plan, [put_off, *_later_trips(draft, trip, put_off)])
        draft = replace(draft, plan=_losses_of_begun_trips(plan))


def _losses_of_begun_trips(plan: Plan) -> Plan:
    """A trip that never set out has lost no time on its way home."""
    begun = {trip.id for trip in plan.trips if trip.stops and trip_has_begun(trip, plan.day.now)}
    return plan.with_day(late_back=tuple(loss for loss in plan.day.late_back if loss[0] in begun))


def _later_trips(draft: Draft, trip: Trip, put_off: Trip) -> list[Trip]:
    """The truck's later trips, moved as far as `trip` was, so that they stay in order behind it."""
    if trip.depart is None or put_off.depart is None or put_off.depart == trip.depart:
        return []
    delay, now = put_off.depart - trip.depart, _now(draft)
    return [
        replace(
            t, depart=t.depart + delay, door_start=None if t.door_start is None else max(now, t.door_start)
        )
        for t in draft.plan.trips
        if t.truck == trip.truck and t.depart is not None and t.depart > trip.depart
    ]


def _began_otherwise(planned: Trip, possible: Trip, now: float) -> bool:
    if door_work_has_begun(planned, now) and possible.door_start not in (None, planned.door_start):
        return True
    return planned.depart is not None and planned.depart < now and possible.depart != planned.depart


def _hold_up(draft: Draft, event: HoldUp) -> Step:
    trip, label = trip_under_way(draft, event.truck), truck_label(event.truck)
    if trip is None:
        subject = truck_phrase(label, capital=True)
        raise InputError(Problem(f"{subject} is not on a trip at {clock(_now(draft))}."))
    return Step(f"{label} loses {duration(event.minutes)}", _held_up(draft, trip, event.minutes))


def _held_up(draft: Draft, trip: Trip, minutes: float) -> Draft:
    if not 0 <= minutes < math.inf:
        raise InputError(Problem("The time lost cannot be negative.", "Give it in minutes."))
    ahead = [index for index, stop in enumerate(trip.stops) if stop.start >= _now(draft)]
    if not ahead:
        late_back = {**draft.late_back, trip.id: draft.late_back.get(trip.id, 0.0) + minutes}
        draft = draft.with_day(late_back=tuple(sorted(late_back.items())))
    else:
        draft = replace(draft, plan=_with_stops_delayed(draft, trip, ahead[0], minutes))
    return replace(draft, plan=schedule(draft, Style()))


def _with_stops_delayed(draft: Draft, trip: Trip, first: int, minutes: float) -> Plan:
    """The truck stands for `minutes` on its way to the stop `first`. Breaks from there on fall due afresh."""
    assert trip.truck and trip.depart is not None
    timeline, shift, now = draft.evaluation.timeline, draft.evaluation.shifts[trip.truck], _now(draft)
    way, figures = jobs_of(draft.case, timeline)[trip.id].way, timeline.trips[trip.id]
    starts, depart, reached = [stop.start for stop in trip.stops], trip.depart, figures.stops[first].arrive
    if depart >= now:
        driver = Driver.resuming(shift, depart, depart)
        depart = driver.lose(depart, minutes)
        driven = drive(way, depart, starts, driver=driver)
        kept_until = trip.depart
    else:
        kept_until = max(now, reached)
        driver = Driver.resuming(shift, reached, kept_until)
        # The rest of the leg is driven that much later, perhaps into a rush hour.
        since = max(now, figures.stops[first - 1].leave if first else depart)
        left = [(max(a, since), b) for a, b in figures.drives if since < b <= reached]
        ends = (way.clock.arrive(a + minutes, way.clock.covered(a, b)) for a, b in left)
        lost = sum(end - b - minutes for end, (_, b) in zip(ends, left, strict=True)) + minutes
        time = driver.lose(driver.free_at, max(0.0, lost))
        driven = drive(way.onward(first), time, starts[first:], driver=driver)
    held = replace(trip, depart=depart, stops=way.stops(starts[:first] + driven.starts))
    later = max(figures.back, driven.back)
    kept = (b for b in draft.plan.breaks if b.truck != trip.truck or not kept_until <= b.start < later)
    new = [Break(*trip.truck, start) for start in driver.breaks]
    plan = with_trips(draft.plan, [held, *_later_trips(draft, trip, held)])
    return without_needless_breaks(draft.case, replace(plan, breaks=(*kept, *new)), among=new)


def _breakdown(draft: Draft, event: Breakdown) -> Step:
    truck, label, now = event.truck, truck_label(event.truck), _now(draft)
    if truck in draft.out:
        raise InputError(Problem(f"{truck_phrase(label, capital=True)} is already out."))
    trip, notes = trip_under_way(draft, truck), []
    if trip and (trip.depart or 0.0) < now:
        draft = _held_up(draft, trip, event.minutes)
        notes.append(f"{label} is on the road: it finishes trip {trip.id} after {duration(event.minutes)}.")
    elif trip:
        draft = replace(draft, plan=with_trips(draft.plan, [replace(trip, door_start=now)]))
        notes.append(f"{label} was being loaded: its goods go back on the dock, for other trucks.")
    lost = [t for t in draft.plan.trips if t.truck == truck and not trip_has_begun(t, now)]
    names, sites = {trip.id for trip in lost}, {site for trip in lost for site in trip.sites}
    pins = tuple(
        p for p in draft.plan.pins if p.trip not in names and (p.kind != "truck" or p.site not in sites)
    )
    draft = work_handed_over(replace(draft, plan=replace(draft.plan, pins=pins)), truck)
    return Step(f"{label} breaks down", draft, tuple(notes))


def _release_pins(before: Draft, step: Step) -> Step:
    draft = step.draft
    if pin_conflicts(draft.case, draft.plan, draft.now):
        kept: tuple[Pin, ...] = ()
        for pin in draft.plan.pins:
            if not pin_conflicts(draft.case, replace(draft.plan, pins=(*kept, pin)), draft.now):
                kept += (pin,)
        draft = replace(draft, plan=replace(draft.plan, pins=kept))
    notes = (
        f"The pin “{pin_label(draft.case, pin)}” can no longer be kept, and was removed."
        for pin in before.plan.pins
        if pin not in draft.plan.pins
    )
    return Step(step.title, draft, (*step.notes, *notes), "event")


def _now(draft: Draft) -> float:
    assert draft.now is not None
    return draft.now
