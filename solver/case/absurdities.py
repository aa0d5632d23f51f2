"""Warnings of a day that cannot be meant. The usual cause is a figure in the wrong unit."""

from collections.abc import Iterator
from statistics import median

import numpy as np

from solver.case.coordinates import stray_sites
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.spelling import quoted
from solver.case.times import WINDOWS
from solver.case.travel import great_circle_km
from solver.wording import MINUTES_A_DAY, counted, figure

LONGEST_PLAN_MIN = 7 * MINUTES_A_DAY
LONGEST_USUAL_SERVICE_MIN = 240
FURTHEST_KM = 3000
OUT_OF_SCALE = 10
LEAST_FILL = 0.01
STANDS_FOR_NO_LIMIT = 99_999


def absurdities(case: Case, places: Places) -> Iterator[Problem]:
    for check in (_day_of_weeks, _endless_service, _across_the_globe, _load_out_of_scale):
        yield from check(case, places)


def _day_of_weeks(case: Case, places: Places) -> Iterator[Problem]:
    beginnings = (
        (time, table, index, window[0])
        for table, windows in WINDOWS.items()
        for index, row in enumerate(getattr(case, table))
        for window in windows
        if (time := getattr(row, window[0])) is not None
    )
    time, table, index, column = max(beginnings, default=(0.0, "", 0, ""))
    if (wait := time - case.settings.start) > LONGEST_PLAN_MIN:
        message = f"This is {counted(wait // MINUTES_A_DAY, 'day')} after the plan's start."
        yield places.in_row(table, index, column, message, "Check its date and its unit.")


def _endless_service(case: Case, places: Places) -> Iterator[Problem]:
    times = [site.service_min for site in case.sites if site.service_min]
    if times and (usual := median(times)) > LONGEST_USUAL_SERVICE_MIN:
        message = f"The usual stop takes {figure(usual)} minutes."
        yield places.in_table(
            "sites", "service_min", message, "If these are seconds, end the heading in (s)."
        )


def _across_the_globe(case: Case, places: Places) -> Iterator[Problem]:
    """A lone stray has its own warning. This is for a case of two sites, or of two far-apart halves."""
    points = np.array([(site.lat, site.lon) for site in case.sites], dtype=float)
    km = np.nan_to_num(great_circle_km(points[case.site_index[case.dock.id]], points))
    if km.max() > FURTHEST_KM and not stray_sites(case.sites):
        index = int(km.argmax())
        message = f"{quoted(case.sites[index].label)} is {km[index]:,.0f} km from the dock."
        yield places.in_row(
            "sites", index, "lat", message, "Check both positions: their signs and their order."
        )


def _load_out_of_scale(case: Case, places: Places) -> Iterator[Problem]:
    if not case.orders or any(vehicle.capacity is None for vehicle in case.vehicles):
        return
    capacities = [vehicle.limits["capacity"] for vehicle in case.vehicles]
    usual = median(order.quantity * case.product[order.product].size for order in case.orders)
    remedy = "Check that quantities and capacities are in one unit. A heading can name it: 'Capacity (kg)'."
    if usual > OUT_OF_SCALE * max(capacities):
        message = (
            f"The usual order is {figure(usual)}, and the largest truck takes {figure(max(capacities))}."
        )
        yield places.in_table("orders", "quantity", message, remedy)
    elif case.ordered_load < LEAST_FILL * min(capacities) < LEAST_FILL * STANDS_FOR_NO_LIMIT:
        message = (
            f"All orders together are {figure(case.ordered_load)}, "
            f"and the smallest truck takes {figure(min(capacities))}."
        )
        yield places.in_table("orders", "quantity", message, remedy)
