"""The day's events as `crossdock solve` takes them: a late arrival, a held-up truck and a broken one."""

import math
from collections.abc import Sequence
from contextlib import suppress

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.editing.events import Breakdown, Event, HoldUp, LateArrival, apply_event, as_it_went, at_time
from solver.files.cells.reading import time_in_day
from solver.plan.draft import Draft
from solver.plan.model import Plan, Truck, trip_name, truck_label
from solver.wording import clock

MOST_NAMES = 12
LONGEST_DELAY_MIN = 10_000


def typed_time(case: Case, option: str, text: str) -> float:
    try:
        return time_in_day(case, text)
    except ValueError as error:
        raise InputError(
            Problem(f"{option} {text} is not a time.", "Write it like 09:30 or 01:15+1.")
        ) from error


def read_events(
    case: Case, late: Sequence[str], held_up: Sequence[str], broken: Sequence[str]
) -> list[Event]:
    events: list[Event] = []
    for text in late:
        name, time = _parts("--late", text, "ARRIVAL=TIME")
        if name not in case.arrival:
            raise InputError(
                Problem(f"--late: the case has no arrival {name}.", _choices(list(case.arrival)))
            )
        events.append(LateArrival(name, typed_time(case, f"--late {name}:", time)))
    for text in held_up:
        name, minutes = _parts("--held-up", text, "TRUCK=MINUTES")
        events.append(HoldUp(_truck(case, "--held-up", name), _minutes("--held-up", minutes)))
    for text in broken:
        if "=" in text:
            name, minutes = _parts("--broken", text, "TRUCK or TRUCK=MINUTES")
            events.append(Breakdown(_truck(case, "--broken", name), _minutes("--broken", minutes)))
        else:
            events.append(Breakdown(_truck(case, "--broken", text.strip())))
    return events


def after_events(
    case: Case, plan: Plan, now: float | None, events: Sequence[Event]
) -> tuple[Draft, list[str]]:
    """The day with nothing replanned yet, and what the planner should know of it."""
    if now is None:
        raise InputError(Problem("An event needs the time of day.", "Give it with --now TIME."))
    draft = Draft(case, as_it_went(case, at_time(Draft(case, plan), now).draft.plan, now))
    notes: list[str] = []
    for event in events:
        step = apply_event(draft, event)
        draft = step.draft
        notes += step.notes
        if isinstance(event, LateArrival):
            notes.append(
                f"The case's file is unchanged. Before you use this plan with it again, "
                f"set {event.arrival} to arrive at {clock(event.arrives)} there."
            )
    return draft, notes


def _parts(option: str, text: str, form: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip() or not value.strip():
        raise InputError(Problem(f"{option} {text} cannot be read.", f"Write it as {form}."))
    return name.strip(), value.strip()


def _minutes(option: str, text: str) -> float:
    minutes = math.nan
    with suppress(ValueError):
        minutes = float(text)
    if not 0 <= minutes <= LONGEST_DELAY_MIN:
        remedy = f"Give a number from 0 to {LONGEST_DELAY_MIN:,}."
        raise InputError(Problem(f"{option}: {text} is not a number of minutes.", remedy))
    return minutes


def _truck(case: Case, option: str, name: str) -> Truck:
    """By its label, `van 2`, or as its first trip is named, `van-2`."""
    fleet = [(vehicle.id, number) for vehicle in case.vehicles for number in range(1, vehicle.count + 1)]
    for truck in fleet:
        if name in (truck_label(truck), trip_name(truck, "delivery")):
            return truck
    known = [trip_name(truck, "delivery") for truck in fleet]
    raise InputError(Problem(f"{option}: the fleet has no truck {name}.", _choices(known)))


def _choices(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMES:,} more" * (len(names) > MOST_NAMES)
    return f"It has {', '.join(names[:MOST_NAMES]) or 'none'}{more}."
