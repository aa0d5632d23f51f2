"""The choosers that the Adjust page's tools share. Their options are ids, so a choice outlives an edit."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from solver.case.model import Case
from solver.editing.draft import Draft
from solver.editing.labels import trip_labels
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
    return st.selectbox(label, list(names), format_func=lambda id: names.get(id, id), key=key, **options)


def visited_sites(draft: Draft) -> set[str]:
    return {site for trip in draft.plan.trips for site in trip.sites}


def _in_fleet_order(trip: Trip) -> tuple[bool, Truck, float]:
    return trip.truck is None, trip.truck or ("", 0), trip.depart or trip.door_start or 0.0
