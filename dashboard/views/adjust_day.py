"""During the day: the time now, and what has happened."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import adjusting
from dashboard.controls.binding import bound
from dashboard.text import show_problems
from dashboard.views.adjust_choices import choose, choose_site, choose_truck
from solver.case.cells import time_in_day
from solver.case.problems import InputError
from solver.editing.begun import trip_has_begun
from solver.editing.draft import Draft
from solver.editing.events import Breakdown, Event, HoldUp, LateArrival, apply_event, at_time, trip_under_way
from solver.editing.rush import RushOrder, rush_sources
from solver.plan.model import Truck
from solver.wording import clock

USUAL_DELAY_MIN = 30
LONGEST_DELAY_MIN = 10_000


def show_day(draft: Draft) -> Truck | None:
    left, right = st.columns([0.35, 0.65])
    shown = "" if draft.now is None else clock(draft.now)
    left.text_input("Time now", placeholder="09:30", **bound("now", shown, _set_time))
    if draft.now is None:
        st.caption(
            "Give the time to report a late truck, a breakdown or a rush order. "
            "What has begun by then stays as it is, and nothing new is put before it."
        )
        return None
    forms: dict[str, Callable[[Draft], Event | None]] = (
        {"An arrival is late": _late_arrival} if draft.case.arrivals else {}
    )
    forms |= {"A truck is held up": _hold_up, "A truck breaks down": _breakdown, "A rush order": _rush_order}
    form = forms[right.selectbox("What has happened", list(forms), key="event")]
    try:
        event = form(draft)
    except InputError as error:
        event = None
        show_problems(error.problems)
    if event:
        step = partial(apply_event, event=event)
        st.button(
            "Report it", key="report", icon=":material/campaign:", on_click=adjusting.take_step, args=(step,)
        )
    begun = sum(trip_has_begun(trip, draft.now) for trip in draft.plan.trips)
    st.caption(
        f"Trips begun, which stay as they are: {begun:,} of {len(draft.plan.trips):,}. "
        "Report all that has happened, then press **Replan**."
    )
    return event.truck if isinstance(event, HoldUp | Breakdown) else None


def _set_time(text: str) -> None:
    adjusting.take_step(lambda draft: at_time(draft, time_in_day(draft.case, text) if text.strip() else None))


def _late_arrival(draft: Draft) -> Event | None:
    case, (left, right) = draft.case, st.columns([0.65, 0.35])
    with left:
        names = {name: f"{name}, due {clock(case.arrives(name))}" for name in case.arrival}
        name = choose("Arrival", names, "late-arrival") or case.arrivals[0].id
    guess = clock(case.arrives(name) + USUAL_DELAY_MIN)
    return LateArrival(name, time_in_day(case, right.text_input("Arrives at", guess, key=f"arrives:{name}")))


def _hold_up(draft: Draft) -> Event | None:
    trucks = [truck for truck in sorted(draft.evaluation.timeline.trucks) if trip_under_way(draft, truck)]
    if not trucks:
        st.info("No truck is on a trip at this time.")
        return None
    left, right = st.columns([0.65, 0.35])
    with left:
        truck = choose_truck("Truck", trucks, "held-truck")
    minutes = right.number_input("Minutes lost", 1, LONGEST_DELAY_MIN, USUAL_DELAY_MIN, step=5)
    return HoldUp(truck, minutes) if truck else None


def _breakdown(draft: Draft) -> Event | None:
    left, right = st.columns([0.65, 0.35])
    with left:
        truck = choose_truck(
            "Truck", sorted(draft.evaluation.timeline.trucks.keys() - draft.out), "broken-truck"
        )
    if truck is None:
        return None
    trip = trip_under_way(draft, truck)
    if trip is None or (trip.depart or 0.0) >= (draft.now or 0.0):
        return Breakdown(truck)
    why = "It is on the road. Its trip goes on after this long, mended or under tow."
    return Breakdown(truck, right.number_input("Minutes stopped", 0, LONGEST_DELAY_MIN, 60, step=5, help=why))


def _rush_order(draft: Draft) -> Event | None:
    case, (left, right) = draft.case, st.columns([0.65, 0.35])
    with left:
        customers = (site.id for site in case.sites if site.kind == "customer")
        customer = choose_site("Customer", case, customers, "rush-customer")
        product = choose("Product", {name: row.label for name, row in case.product.items()}, "rush-product")
        source = choose(
            "From", {name: case.source_label(name) for name in rush_sources(draft)}, "rush-source"
        )
    quantity = right.number_input("Quantity", 0.0, value=1.0, step=1.0, format="%g", key="rush-quantity")
    wanted = right.text_input("Wanted by", placeholder="Any time", key="rush-wanted").strip()
    if customer is None or product is None:
        return None
    return RushOrder(customer, product, quantity, source, time_in_day(case, wanted) if wanted else None)
