"""Changing a trip's door, and taking a truck out."""

from functools import partial

import streamlit as st

from dashboard import adjusting
from dashboard.adjust.choices import choose_trip, choose_truck, truck_named
from dashboard.controls.once import once
from dashboard.text import plain
from solver.editing.edits import change_door, put_truck_back, take_truck_out
from solver.editing.history import Step
from solver.editing.labels import trip_labels
from solver.editing.places import fleet
from solver.plan.begun import door_work_has_begun
from solver.plan.draft import Draft
from solver.plan.model import truck_label
from solver.wording import clock


def show_doors(draft: Draft) -> None:
    if not draft.case.doors:
        st.info("This case has no doors table, so there is no door to choose. Add one on the Data page.")
        return
    waiting = (trip for trip in draft.plan.trips if trip.door and not door_work_has_begun(trip, draft.now))
    trip = choose_trip("Trip", draft, waiting, "door-trip")
    if trip is None:
        st.caption("No loading or unloading is still to come.")
        return
    work = "Loads" if trip.kind == "delivery" else "Unloads"
    st.caption(plain(f"{work} at door {trip.door} from {clock(trip.door_start or 0)}."))
    others = [door.id for door in draft.case.doors if door.serves(trip.kind) and door.id != trip.door]
    if not others:
        st.info("No other door can take this trip.")
        return
    st.selectbox("New door", others, key="new-door")
    st.button("Change door", **once("change-door", _change_door, "door-trip", "new-door"))


def _change_door(trip: str, door: str) -> None:
    adjusting.take_step(partial(door_step, trip=trip, door=door))


def door_step(draft: Draft, trip: str, door: str) -> Step:
    label = trip_labels(draft.plan).get(trip, trip)
    return Step(f"{label} sent to door {door}", change_door(draft, trip, door))


def _take_out(label: str) -> None:
    adjusting.take_step(
        lambda draft: Step(f"{label} taken out", take_truck_out(draft, truck_named(draft.case, label)))
    )


def show_trucks(draft: Draft) -> None:
    used = draft.evaluation.timeline.trucks
    working = sorted(set(fleet(draft.case)) - draft.out, key=lambda truck: (truck not in used, truck))
    truck = choose_truck("Truck", working, "out-truck")
    if truck:
        stops = sum(len(figures.stops) for figures in used.get(truck, ()))
        st.caption(
            f"Stops today: {stops}. Those of its trips that have not begun go to other trucks, "
            "and it gets no new work."
        )
        st.button("Take it out", icon=":material/no_crash:", **once("take-out", _take_out, "out-truck"))
    for number, out in enumerate(sorted(draft.out)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{plain(truck_label(out))}** is out", width="stretch")
            step = f"{truck_label(out)} put back", partial(put_truck_back, truck=out)
            st.button("Put back", **once(f"put-back-{number}", partial(adjusting.edit, *step)))
