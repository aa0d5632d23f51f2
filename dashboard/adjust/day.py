"""During the day: the time now, and what has happened."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from dashboard import adjusting
from dashboard.adjust.choices import choose, choose_site, choose_truck, truck_named, typed_time
from dashboard.controls.binding import bound
from dashboard.controls.once import once
from dashboard.text import bullets, plain
from solver.case.problems import InputError, Problem
from solver.editing.events import (
    Breakdown,
    Event,
    HoldUp,
    LateArrival,
    apply_event,
    at_time,
    due_at,
    trip_under_way,
)
from solver.editing.history import Step
from solver.editing.rush import RushOrder, rush_sources
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.wording import MINUTES_A_DAY, clock

NOW = "now"
USUAL_DELAY_MIN = 30
USUAL_STOP_MIN = 60
LONGEST_DELAY_MIN = 10_000
MOST_EVENTS = 100


class _Form(NamedTuple):
    event: Callable[..., Event]
    """Makes the event from the draft and the values of `fields`, as they are at the click."""
    fields: tuple[str, ...]


def show_day(draft: Draft) -> None:
    left, right = st.columns([0.35, 0.65])
    left.text_input("Time now", placeholder="09:30", **bound(NOW, _shown_time(draft), set_time))
    if draft.now is None:
        st.caption(
            "Give the time to report a late truck, a breakdown or a rush order. "
            "What has begun by then stays as it is, and nothing new is put before it."
        )
        return
    forms: dict[str, Callable[[Draft], _Form | None]] = (
        {"An arrival is late": _late_arrival} if draft.case.arrivals else {}
    )
    forms |= {"A truck is held up": _hold_up, "A truck breaks down": _breakdown, "A rush order": _rush_order}
    form = forms[right.selectbox("What has happened", list(forms), key="event")](draft)
    if form:
        click = once("report", partial(_report, form), NOW, *form.fields)
        st.button("Report it", icon=":material/campaign:", **click)
    begun = sum(trip_has_begun(trip, draft.now) for trip in draft.plan.trips)
    st.caption(
        f"Trips begun, which stay as they are: {begun:,} of {len(draft.plan.trips):,}. "
        "Report all that has happened, then press **Replan**."
    )
    if events := [f"{clock(event.time)} · {event.text}" for event in reversed(draft.plan.day.events)]:
        with st.container(key="events", gap="xxsmall"):
            st.markdown("**Reported so far**")
            st.markdown(bullets(events, MOST_EVENTS))


def set_time(text: str | None) -> bool:
    """False if it is refused. A button calls this too, since its click may bring a time just typed."""

    def step(draft: Draft) -> Step | None:
        if text is None or text == _shown_time(draft):
            return None
        now = _typed_now(draft, text) if text.strip() else None
        return None if now == draft.now else at_time(draft, now)

    return adjusting.take_step(step)


def _typed_now(draft: Draft, text: str) -> float:
    """In a day from 06:30 to 06:30+1, 06:15 is just before the work begins, unless that ends nearer to it."""
    start, now = draft.case.settings.start, typed_time(draft.case, text)
    earlier = now - MINUTES_A_DAY
    names_no_day = re.fullmatch(r"(1?\d|0\d|2[0-3])([:.h]\d\d)*\s*(am|pm)?", text.strip(), re.IGNORECASE)
    if not (names_no_day and 0 <= earlier < start):
        return now
    ends = max(
        (trip.back for trips in draft.evaluation.timeline.trucks.values() for trip in trips), default=start
    )
    return earlier if start - earlier < now - ends else now


def _shown_time(draft: Draft) -> str:
    return "" if draft.now is None else clock(draft.now)


def _report(form: _Form, now: str, *values: Any) -> None:
    if set_time(now):
        adjusting.take_step(lambda draft: apply_event(draft, form.event(draft, *values)))


def _late_arrival(draft: Draft) -> _Form:
    case, (left, right) = draft.case, st.columns([0.65, 0.35])
    with left:
        name = choose("Arrival", {name: name for name in case.arrival}, "late-arrival") or case.arrivals[0].id
    fields = "late-arrival", f"arrives:{name}", f"not-here:{name}:{due_at(draft, name)}"
    right.text_input("Arrives at", clock(due_at(draft, name) + USUAL_DELAY_MIN), key=fields[1])
    due = f"{name} is due at {clock(due_at(draft, name))}."
    if (unloaded := _unloaded_at(draft, name)) is None:
        st.caption(plain(f"{due} To correct a report, report it again."))
    else:
        st.caption(plain(f"{due} By the plan, its unloading began at {clock(unloaded)}."))
        st.checkbox("It was not unloaded then", key=fields[2])
    return _Form(_arrival_event, fields)


def _arrival_event(draft: Draft, name: str, text: str, is_confirmed: bool | None) -> Event:
    arrives, unloaded = typed_time(draft.case, text), _unloaded_at(draft, name)
    if unloaded is not None and arrives + draft.case.settings.yard_min > unloaded and not is_confirmed:
        message = f"By the plan, the unloading of {name} began at {clock(unloaded)}."
        raise InputError(Problem(message, "If it did not, tick “It was not unloaded then” and report again."))
    return LateArrival(name, arrives)


def _unloaded_at(draft: Draft, name: str) -> float | None:
    trip = draft.plan.trip.get(name)
    return trip.door_start if trip and door_work_has_begun(trip, draft.now) else None


def _hold_up(draft: Draft) -> _Form | None:
    trucks = [truck for truck in sorted(draft.evaluation.timeline.trucks) if trip_under_way(draft, truck)]
    if not trucks:
        st.info("No truck is on a trip at this time.")
        return None
    left, right = st.columns([0.65, 0.35])
    with left:
        choose_truck("Truck", trucks, "held-truck")
    right.number_input("Minutes lost", 1, LONGEST_DELAY_MIN, USUAL_DELAY_MIN, step=5, key="held-minutes")

    def event(draft: Draft, label: str, minutes: float) -> Event:
        return HoldUp(truck_named(draft.case, label), minutes)

    return _Form(event, ("held-truck", "held-minutes"))


def _breakdown(draft: Draft) -> _Form | None:
    left, right = st.columns([0.65, 0.35])
    with left:
        working = sorted(draft.evaluation.timeline.trucks.keys() - draft.out)
        truck = choose_truck("Truck", working, "broken-truck")
    if truck is None:
        return None
    trip = trip_under_way(draft, truck)
    if trip and (trip.depart or 0.0) < (draft.now or 0.0):
        why = "It is on the road. Its trip goes on after this long, mended or under tow."
        right.number_input(
            "Minutes stopped", 0, LONGEST_DELAY_MIN, USUAL_STOP_MIN, step=5, help=why, key="broken-minutes"
        )

    def event(draft: Draft, label: str, minutes: float | None) -> Event:
        return Breakdown(truck_named(draft.case, label), USUAL_STOP_MIN if minutes is None else minutes)

    return _Form(event, ("broken-truck", "broken-minutes"))


def _rush_order(draft: Draft) -> _Form | None:
    case, (left, right) = draft.case, st.columns([0.65, 0.35])
    with left:
        customers = (site.id for site in case.sites if site.kind == "customer")
        customer = choose_site("Customer", case, customers, "rush-customer")
        product = choose("Product", {name: row.label for name, row in case.product.items()}, "rush-product")
        choose("From", {name: case.source_label(name) for name in rush_sources(draft)}, "rush-source")
    right.number_input("Quantity", 0.0, value=1.0, step=1.0, format="%g", key="rush-quantity")
    right.text_input("Wanted by", placeholder="Any time", key="rush-wanted")
    if customer is None or product is None:
        return None
    return _Form(
        _rush_event, ("rush-customer", "rush-product", "rush-quantity", "rush-source", "rush-wanted")
    )


def _rush_event(draft: Draft, customer: str, product: str, quantity: float, source: str, by: str) -> Event:
    return RushOrder(customer, product, quantity, source, typed_time(draft.case, by) if by.strip() else None)
