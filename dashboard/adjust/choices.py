"""The choosers that the Adjust page's tools share. Their options are ids, so a choice outlives an edit."""

import re
from collections.abc import Iterable
from typing import Any

import streamlit as st

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.editing.labels import trip_labels
from solver.editing.places import fleet
from solver.files.cells.reading import time_in_day
from solver.plan.draft import Draft
from solver.plan.model import Trip, Truck, truck_label


def choose_site(label: str, case: Case, sites: Iterable[str], key: str, **options: Any) -> str | None:
    wanted = set(sites)
    names = {site.id: site.label for site in case.sites if site.id in wanted}
    return choose(label, names, key, **options)


def choose_trip(label: str, draft: Draft, trips: Iterable[Trip], key: str, **options: Any) -> Trip | None:
    labels = trip_labels(draft.plan)
    names = {trip.id: labels[trip.id] for trip in sorted(trips, key=_in_fleet_order)}
    return draft.plan.trip.get(choose(label, names, key, **options) or "")


def choose_truck(label: str, trucks: Iterable[Truck], key: str, **options: Any) -> Truck | None:
    by_name = {truck_label(truck): truck for truck in trucks}
    return by_name.get(choose(label, {name: name for name in by_name}, key, **options) or "")


def choose(label: str, names: dict[str, str], key: str, **options: Any) -> str | None:
    # The browser knows a choice by its wording, so it must be told when an edit rewords or removes it.
    chosen, shown = st.session_state.get(key), st.session_state.get(f"{key}:names", names)
    if chosen is not None and (chosen not in names or shown.get(chosen) != names[chosen]):
        first = next(iter(names), None) if options.get("index", 0) is not None else None
        st.session_state[key] = chosen if chosen in names else first
    st.session_state[f"{key}:names"] = names
    return st.selectbox(label, list(names), format_func=lambda id: names.get(id, id), key=key, **options)


def truck_named(case: Case, label: str | None) -> Truck:
    """The truck behind the value of a `choose_truck` field."""
    for truck in fleet(case):
        if truck_label(truck) == label:
            return truck
    raise InputError(Problem("No truck is chosen.", "Choose one from the list."))


def typed_time(case: Case, text: str) -> float:
    """The page shows clock times, so a bare `9` is 09:00, not minutes after midnight as in a file."""
    is_hour = re.fullmatch(r"[01]?[0-9]|2[0-3]", text.strip())
    return time_in_day(case, f"{text.strip()}:00" if is_hour else text)


def visited_sites(draft: Draft) -> set[str]:
    return {site for trip in draft.plan.trips for site in trip.sites}


def _in_fleet_order(trip: Trip) -> tuple[bool, Truck, float]:
    return trip.truck is None, trip.truck or ("", 0), trip.depart or trip.door_start or 0.0
