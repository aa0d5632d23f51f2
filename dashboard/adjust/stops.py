"""Moving a stop: the five best places, priced, or any place that the planner names."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import adjusting
from dashboard.adjust.choices import choose, choose_site, choose_trip, visited_sites
from dashboard.controls.headline import change_text
from dashboard.controls.once import once
from dashboard.text import plain, show_problems
from solver.case.problems import InputError
from solver.editing.edits import Suggestion, best_places, move_stop
from solver.editing.history import Step
from solver.editing.labels import site_label, trip_labels
from solver.editing.moves import Place, Visit
from solver.editing.places import open_trips
from solver.plan.draft import Draft
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES
from solver.plan.model import truck_label
from solver.wording import clock


def show_stops(draft: Draft) -> None:
    options = {"index": None, "placeholder": "Choose a customer or supplier", "label_visibility": "collapsed"}
    site = choose_site("Stop to move", draft.case, visited_sites(draft), "move-site", **options)
    if site is None:
        st.caption("Choose a stop to see its five best other places, each with what it would cost.")
        return
    trips = [trip for trip in draft.plan.trips if site in trip.sites]
    trip = (len(trips) > 1 and choose_trip("Which of its visits", draft, trips, "move-from")) or trips[0]
    visit, position, labels = Visit(trip.id, site), trip.sites.index(site), trip_labels(draft.plan)
    start = clock(trip.stops[position].start)
    st.caption(plain(f"Now stop {position + 1} of {len(trip.stops)} on {labels[trip.id]}, at {start}."))
    try:
        suggestions = _suggestions(draft, visit)
    except InputError as error:
        show_problems(error.problems)
        return
    if not suggestions:
        st.info("No other place is open to this stop.")
        return
    with st.container(key="suggestions", gap="xxsmall"):
        for number, suggestion in enumerate(suggestions):
            _show_suggestion(draft, visit, suggestion, labels, number)
    with st.expander("Somewhere else"):
        _choose_place(draft, visit, labels)


def price_of(before: Draft, after: Draft) -> list[tuple[str, float]]:
    """The change in the objective and in cost: each in words, and as a figure that is positive if worse."""
    settings, prices = after.case.settings, []
    for key in dict.fromkeys([MEASURE_OF_OBJECTIVE[settings.objective].key, "cost"]):
        measure, change = MEASURES[key], after.evaluation.measures[key] - before.evaluation.measures[key]
        text = change_text(measure, change, settings)
        worse = 0.0 if text == "no change" else -change if measure.more_is_better else change
        prices.append((f"{measure.label} {text}", worse))
    return prices


def _suggestions(draft: Draft, visit: Visit) -> list[Suggestion]:
    if st.session_state.get("adjust:suggestions", (None,))[0] != (visit, draft):
        with st.spinner("Pricing the places…"):
            st.session_state["adjust:suggestions"] = (visit, draft), best_places(draft, visit)
    return st.session_state["adjust:suggestions"][1]


def _show_suggestion(
    draft: Draft, visit: Visit, suggestion: Suggestion, labels: dict[str, str], number: int
) -> None:
    place, after = suggestion.place, suggestion.draft.evaluation
    price = " · ".join(text for text, _ in price_of(draft, suggestion.draft))
    where = _trip_text(place, labels) + (f", {_position_text(draft, visit, place)}" if place.trip else "")
    lines = [f"**{plain(where)}**", f":small[{plain(price)}]"]
    if broken := after.violations:
        more = f" And {len(broken) - 1:,} more." if len(broken) > 1 else ""
        lines.append(f":small[:red[{plain(broken[0].message)}{more}]]")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown("  \n".join(lines), width="stretch")
        st.button("Move", **once(f"move-{number}", partial(_move, visit, place)))


def _choose_place(draft: Draft, visit: Visit, labels: dict[str, str]) -> None:
    firsts = {_trip_text(place, labels): place for place in open_trips(draft, visit)}
    first = firsts[st.selectbox("Trip", list(firsts), key="move-to")]
    others = len(_other_stops(draft, visit, first))
    places = {str(position): Place(first.truck, first.trip, position) for position in range(others + 1)}
    names = {name: f"{p.position + 1}: {_position_text(draft, visit, p)}" for name, p in places.items()}
    choose("Position", names, "move-position")

    def move(trip: str, position: str) -> None:
        _move(visit, replace(firsts.get(trip, first), position=int(position)))

    st.button("Move", **once("move-chosen", move, "move-to", "move-position"))


def _move(visit: Visit, place: Place) -> None:
    adjusting.take_step(partial(move_step, visit=visit, place=place))


def move_step(draft: Draft, visit: Visit, place: Place) -> Step:
    moved = move_stop(draft, visit, place)
    return Step(f"{site_label(draft.case, visit.site)} moved to {target_text(draft, place)}", moved)


def target_text(draft: Draft, place: Place) -> str:
    return trip_labels(draft.plan)[place.trip] if place.trip else truck_label(place.truck)


def _trip_text(place: Place, labels: dict[str, str]) -> str:
    return labels[place.trip] if place.trip else f"{truck_label(place.truck)}, a new trip"


def _position_text(draft: Draft, visit: Visit, place: Place) -> str:
    if place.position == 0:
        return "first stop"
    return f"after {site_label(draft.case, _other_stops(draft, visit, place)[place.position - 1])}"


def _other_stops(draft: Draft, visit: Visit, place: Place) -> list[str]:
    return [site for site in draft.plan.trip[place.trip].sites if site != visit.site] if place.trip else []
