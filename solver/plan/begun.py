"""What has begun by a time of day, and so can no longer be changed."""

from solver.plan.model import Trip


def trip_has_begun(trip: Trip, now: float | None) -> bool:
    """Whether its loading, its departure or, for an arrival, its unloading starts strictly before `now`."""
    return now is not None and any(time is not None and time < now for time in (trip.door_start, trip.depart))


def door_work_has_begun(trip: Trip, now: float | None) -> bool:
    return now is not None and trip.door_start is not None and trip.door_start < now
