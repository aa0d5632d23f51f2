"""Drops the breaks that a plan can do without."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solver.case.model import Case
from solver.case.rows import Window
from solver.plan.begun import trip_has_begun
from solver.plan.model import Break, Plan, Truck
from solver.plan.references import usable_part
from solver.plan.shifts import Shift, overlap, shifts_of
from solver.plan.timeline import TripFigures, build_timeline
from solver.plan.violation import TOLERANCE


def settled_until(rota: Sequence[TripFigures], now: float | None) -> float:
    """A truck's breaks that start before this have begun, or belong to a trip that has."""
    if now is None:
        return -float("inf")
    return max([now, *(figures.back for figures in rota if trip_has_begun(figures.trip, now))])


def without_needless_breaks(
    case: Case,
    plan: Plan,
    now: float | None = None,
    among: Collection[Break] | None = None,
    to_be_retimed: bool = False,
) -> Plan:
    """Drops those outside a shift, and those `among` (by default all not settled) that no limit asks for.

    Only breaks that hold up no drive are dropped, so that no time of the plan changes. A plan that is
    `to_be_retimed` loses any break that it could do without if the time for it were saved.
    """
    if not plan.breaks:
        return plan
    timeline = build_timeline(case, usable_part(case, plan)[0])
    needed: set[Break] = set()
    for truck, shift in shifts_of(case, timeline).items():
        rota = timeline.trucks[truck]
        legs, settled = [] if to_be_retimed else _legs(rota), settled_until(rota, now)
        fixed = {
            start
            for start, end in shift.breaks
            if (start < settled if among is None else Break(*truck, start) not in among)
            or overlap(legs, start, end) > TOLERANCE
        }
        needed.update(_needed(truck, shift, fixed, shift.hours.break_min * to_be_retimed))
    return replace(plan, breaks=tuple(rest for rest in dict.fromkeys(plan.breaks) if rest in needed))


def _legs(rota: Sequence[TripFigures]) -> list[Window]:
    return [
        leg
        for trip in rota
        for leg in zip(
            [trip.trip.depart or 0.0, *(stop.leave for stop in trip.stops)],
            [*(stop.arrive for stop in trip.stops), trip.back],
            strict=True,
        )
    ]


def _needed(truck: Truck, shift: Shift, fixed: Collection[float], saved_by_each: float) -> Iterator[Break]:
    hours, rested_at, saved = shift.hours, shift.begins, 0.0
    inside = [(a, b) for a, b in shift.breaks if b > shift.begins + TOLERANCE and a < shift.ends - TOLERANCE]
    for (start, end), until in zip(inside, [*(start for start, _ in inside[1:]), shift.ends], strict=False):
        saved += saved_by_each
        if (
            start in fixed
            or until - rested_at - saved > hours.break_after_work_min + TOLERANCE / 2
            or overlap(shift.drives, rested_at, until) > hours.break_after_driving_min + TOLERANCE / 2
        ):
            rested_at, saved = end, 0.0
            yield Break(*truck, start)
