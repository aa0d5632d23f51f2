"""The load on the dock's floor through the day."""

from itertools import accumulate

from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE


def floor_levels(timeline: Timeline) -> list[tuple[float, float]]:
    """Each time that the load changes, with the load from then on. Stock is not counted."""
    changes: dict[float, float] = {}
    for item in timeline.lots:
        loaded = timeline.trips[item.lot.outbound].trip.door_start
        if item.lot.inbound is None or item.release is None or loaded is None:
            continue
        if loaded > item.release + TOLERANCE:
            changes[item.release] = changes.get(item.release, 0.0) + item.load
            changes[loaded] = changes.get(loaded, 0.0) - item.load
    times = sorted(changes)
    levels = zip(times, accumulate(changes[time] for time in times), [*times[1:], None], strict=False)
    # A level that lasts no longer than rounding is none.
    return [
        (time, max(0.0, round(level, 9)))
        for time, level, until in levels
        if until is None or until > time + TOLERANCE
    ]
