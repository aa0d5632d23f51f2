"""Pinning what must stay when the rest is re-optimised."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from dashboard import adjusting
from dashboard.adjust.choices import (
    choose_site,
    choose_trip,
    choose_truck,
    truck_named,
    typed_time,
    visited_sites,
)
from dashboard.controls.once import once
from dashboard.text import plain, show_problems
from solver.editing.edits import add_pin, remove_pin
from solver.editing.history import Step
from solver.editing.labels import pin_label
from solver.editing.pins import pin_conflicts
from solver.editing.places import fleet
from solver.plan.draft import Draft
from solver.plan.model import Pin, Trip
from solver.wording import clock


class _Form(NamedTuple):
    pin: Callable[..., Pin]
    """Makes the pin from the values of `fields`, as they are at the click."""
    fields: tuple[str, ...]


def show_pins(draft: Draft) -> None:
    kinds = {"A trip": _trip, "A stop's truck": _truck, "A door": _door, "A promised time": _time}
    form = kinds[st.selectbox("What to pin", list(kinds), key="pin-kind")](draft)
    if form:
        st.button("Pin", icon=":material/push_pin:", **once("add-pin", partial(_pin, form), *form.fields))
    _list_pins(draft)


def _pin(form: _Form, *values: str) -> None:
    def step(draft: Draft) -> Step:
        pin = form.pin(*values)
        return Step(f"Pinned: {pin_label(draft.case, pin)}", add_pin(draft, pin))

    adjusting.take_step(step)


def _list_pins(draft: Draft) -> None:
    if conflicts := pin_conflicts(draft.case, draft.plan, draft.now):
        show_problems(conflicts)
    with st.container(key="pins", gap="xxsmall"):
        if not draft.plan.pins:
            st.caption("Nothing is pinned. Pins are saved with the plan, and re-optimising keeps them.")
        for number, pin in enumerate(draft.plan.pins):
            label = pin_label(draft.case, pin)
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f":material/push_pin: {plain(label)}", width="stretch")
                step = f"Unpinned: {label}", partial(remove_pin, pin=pin)
                st.button("Remove", **once(f"unpin-{number}", partial(adjusting.edit, *step)))


def _trip(draft: Draft) -> _Form | None:
    keeps = "It keeps its truck, its stops in order and its goods. Its times may move."
    trip = choose_trip(
        "Trip", draft, (trip for trip in draft.plan.trips if trip.stops), "pin-trip", help=keeps
    )
    return _Form(partial(Pin, "trip"), ("pin-trip",)) if trip else None


def _door(draft: Draft) -> _Form | None:
    left, right = st.columns(2)
    with left:
        trip = choose_trip("Trip", draft, (trip for trip in draft.plan.trips if trip.door), "pin-door-trip")
    if trip is None:
        st.caption("No trip of this plan has a named door.")
        return None
    doors = [door.id for door in draft.case.doors if door.serves(trip.kind) or door.id == trip.door]
    fields = "pin-door-trip", f"pin-door:{trip.id}"
    right.selectbox("Door", doors, doors.index(trip.door or ""), key=fields[1])
    return _Form(lambda name, door: Pin("door", name, door=door), fields)


def _truck(draft: Draft) -> _Form | None:
    left, right = st.columns(2)
    with left:
        site, trip = _stop(draft)
    if site is None or trip is None:
        return None
    trucks = sorted(fleet(draft.case), key=lambda truck: truck != trip.truck)
    with right:
        choose_truck("Truck", trucks, f"pin-truck:{site}")
    fields = "pin-site", f"pin-truck:{site}"
    return _Form(lambda name, label: Pin("truck", None, name, *truck_named(draft.case, label)), fields)


def _time(draft: Draft) -> _Form | None:
    left, right = st.columns(2)
    with left:
        site, trip = _stop(draft)
    if site is None or trip is None:
        return None
    planned = trip.stops[trip.sites.index(site)].start
    fields = "pin-site", f"pin-time:{site}"
    right.text_input("Served at", clock(planned), key=fields[1])

    def pin(name: str, text: str) -> Pin:
        # The clock rounds, and a few seconds sooner may be more than the truck can do.
        return Pin(
            "time", site=name, time=planned if text == clock(planned) else typed_time(draft.case, text)
        )

    return _Form(pin, fields)


def _stop(draft: Draft) -> tuple[str | None, Trip | None]:
    site = choose_site("Stop", draft.case, visited_sites(draft), "pin-site")
    return site, next((trip for trip in draft.plan.trips if site in trip.sites), None)
