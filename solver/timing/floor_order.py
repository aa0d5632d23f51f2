"""What the floor's limits ask of the order of unloadings and loadings."""

from collections import defaultdict
from collections.abc import Iterator

from solver.case.model import Case
from solver.plan.begun import door_work_has_begun
from solver.plan.floor import floor_levels
from solver.plan.timeline import LotFigures, Timeline
from solver.plan.violation import TOLERANCE


def room_makers(case: Case, timeline: Timeline) -> Iterator[tuple[str, str]]:
    """Pairs of a delivery and an inbound trip: with each loading begun by that release, the floor holds.

    For each release, these are the first loadings that make room for it and for all the releases before it.
    """
    if (most := case.settings.max_floor_load) is None:
        return
    brought = defaultdict(list)
    for item in sorted(_crossing(timeline), key=lambda item: item.release or 0.0):
        brought[item.lot.inbound or ""].append(item)
    waiting: dict[str, float] = defaultdict(float)
    for inbound, items in brought.items():
        for item in items:
            waiting[item.lot.outbound] += item.load
        level, release = sum(waiting.values()), items[0].release or 0.0
        too_late = {i.lot.outbound for i in items if _loaded(timeline, i.lot.outbound) > release + TOLERANCE}
        for outbound in sorted(waiting, key=lambda name: (name in too_late, _loaded(timeline, name))):
            if level <= most + TOLERANCE:
                break
            level -= waiting[outbound]
            yield outbound, inbound


def later_releases(case: Case, timeline: Timeline, now: float | None) -> dict[str, float]:
    """By inbound trip, a later release that would mend a long dwell, or the floor's first overload."""
    most, longest, later = case.settings.max_floor_load, case.settings.max_dwell_min, dict[str, float]()
    movable = [
        (inbound, item.release or 0.0, item)
        for item in _crossing(timeline)
        if not door_work_has_begun(timeline.trips[inbound := item.lot.inbound or ""].trip, now)
    ]
    for inbound, release, item in movable:
        if longest is not None and item.holding_min > longest + TOLERANCE:
            later[inbound] = max(later.get(inbound, release), release + item.holding_min - longest)
    full = [time for time, level in floor_levels(timeline) if most is not None and level > most + TOLERANCE]
    if not full:
        return later
    lying = [
        item
        for item in _crossing(timeline)
        if (item.release or 0.0) <= full[0] < _loaded(timeline, item.lot.outbound)
    ]
    for inbound, release, item in sorted(movable, key=lambda each: -each[1]):
        own = {other.lot.outbound for other in lying if other.lot.inbound == inbound}
        others = [_loaded(timeline, other.lot.outbound) for other in lying if other.lot.outbound not in own]
        if item.lot.outbound in own and others:
            return later | {inbound: max(later.get(inbound, release), min(others))}
    return later


def _crossing(timeline: Timeline) -> Iterator[LotFigures]:
    for item in timeline.lots:
        ends = (timeline.trips.get(name or "") for name in (item.lot.inbound, item.lot.outbound))
        if not item.on_board and all(end and end.door_end is not None for end in ends):
            yield item


def _loaded(timeline: Timeline, outbound: str) -> float:
    return timeline.trips[outbound].trip.door_start or 0.0
