"""The way that a trip takes, for whatever draws it."""

from solver.case.model import Case
from solver.case.rows import Window
from solver.plan.model import Trip
from solver.plan.timeline import TripFigures


def is_one_way(case: Case, trip: Trip) -> bool:
    return trip.vehicle in case.vehicle and case.vehicle[trip.vehicle or ""].one_way


def calls(case: Case, trip: Trip) -> tuple[str, ...]:
    """Its sites from the dock on. A one-way trip ends at its last stop."""
    return (case.dock.id, *trip.sites, *[case.dock.id] * (not is_one_way(case, trip)))


def drives_by_leg(figures: TripFigures) -> list[list[Window]]:
    """When the wheels turn on the way to each stop, and then on any way home."""
    legs: list[list[Window]] = []
    drives = iter(figures.drives)
    for arrives in (*(stop.arrive for stop in figures.stops), figures.back)[: len(figures.free_minutes)]:
        legs.append([next(drives)])
        while legs[-1][-1][1] < arrives:
            legs[-1].append(next(drives))
    return legs
