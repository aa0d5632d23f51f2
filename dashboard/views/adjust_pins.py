"""Pinning what must stay when the rest is re-optimised."""

from functools import partial

import streamlit as st

from dashboard import adjusting
from dashboard.text import plain, show_problems
from dashboard.views.adjust_choices import choose_site, choose_trip, choose_truck, visited_sites
from solver.case.cells import time_in_day
from solver.case.problems import InputError
from solver.editing.draft import Draft
from solver.editing.edits import add_pin, remove_pin
from solver.editing.labels import pin_label
from solver.editing.pins import pin_conflicts
from solver.editing.places import fleet
from solver.plan.model import Pin, Trip, Truck
from solver.wording import clock

Choice = tuple[Pin, Trip] | None
"""The pin, and the trip that it concerns as the plan stands."""


def show_pins(draft: Draft) -> Truck | None:
    kinds = {"A trip": _trip, "A stop's truck": _truck, "A door": _door, "A promised time": _time}
    kind = st.selectbox("What to pin", list(kinds), key="pin-kind")
    try:
        choice = kinds[kind](draft)
    except InputError as error:
        choice = None
        show_problems(error.problems)
    if choice:
        step = f"Pinned: {pin_label(draft.case, choice[0])}", partial(add_pin, pin=choice[0])
        st.button("Pin", key="add-pin", icon=":material/push_pin:", on_click=adjusting.edit, args=step)
    _list_pins(draft)
    return choice[1].truck if choice else None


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
                st.button("Remove", key=f"unpin-{number}", on_click=adjusting.edit, args=step)


def _trip(draft: Draft) -> Choice:
    keeps = "It keeps its truck, its stops in order and its goods. Its times may move."
    trip = choose_trip(
        "Trip", draft, (trip for trip in draft.plan.trips if trip.stops), "pin-trip", help=keeps
    )
    return (Pin("trip", trip.id), trip) if trip else None


def _door(draft: Draft) -> Choice:
    left, right = st.columns(2)
    with left:
        trip = choose_trip("Trip", draft, (trip for trip in draft.plan.trips if trip.door), "pin-door-trip")
    if trip is None:
        st.caption("No trip of this plan has a named door.")
        return None
    doors = [door.id for door in draft.case.doors if door.serves(trip.kind) or door.id == trip.door]
    door = right.selectbox("Door", doors, doors.index(trip.door or ""), key=f"pin-door:{trip.id}")
    return Pin("door", trip.id, door=door), trip


def _truck(draft: Draft) -> Choice:
    left, right = st.columns(2)
    with left:
        site, trip = _stop(draft)
    if site is None or trip is None:
        return None
    trucks = sorted(fleet(draft.case), key=lambda truck: truck != trip.truck)
    with right:
        truck = choose_truck("Truck", trucks, f"pin-truck:{site}")
    return (Pin("truck", None, site, *truck), trip) if truck else None


def _time(draft: Draft) -> Choice:
    left, right = st.columns(2)
    with left:
        site, trip = _stop(draft)
    if site is None or trip is None:
        return None
    planned = trip.stops[trip.sites.index(site)].start
    text = right.text_input("Served at", clock(planned), key=f"pin-time:{site}")
    # The clock rounds, and a few seconds sooner may be more than the truck can do.
    time = planned if text == clock(planned) else time_in_day(draft.case, text)
    return Pin("time", site=site, time=time), trip


def _stop(draft: Draft) -> tuple[str | None, Trip | None]:
    site = choose_site("Stop", draft.case, visited_sites(draft), "pin-site")
    return site, next((trip for trip in draft.plan.trips if site in trip.sites), None)
