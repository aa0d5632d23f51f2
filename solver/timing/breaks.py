"""Drops the breaks that a plan can do without."""

from dataclasses import replace

from solver.case.model import Case
from solver.case.rows import Window
from solver.plan.evaluation import evaluate
from solver.plan.model import Plan
from solver.plan.shifts import Shift, overlap
from solver.plan.violation import TOLERANCE


def without_needless_breaks(case: Case, plan: Plan, now: float | None = None) -> Plan:
    """Only breaks that hold up no drive are dropped, so that no time of the plan changes."""
    evaluation = evaluate(case, plan)
    needless = set()
    for truck, shift in evaluation.shifts.items():
        legs = [
            leg
            for trip in evaluation.timeline.trucks[truck]
            for leg in zip(
                [trip.trip.depart or 0.0, *(stop.leave for stop in trip.stops)],
                [*(stop.arrive for stop in trip.stops), trip.back],
                strict=True,
            )
        ]
        needless |= {(truck, start) for start in _needless(shift, legs, now)}
    return replace(
        plan, breaks=tuple(rest for rest in plan.breaks if (rest.truck, rest.start) not in needless)
    )


def _needless(shift: Shift, legs: list[Window], now: float | None) -> list[float]:
    hours, rested_at, needless = shift.hours, shift.begins, []
    following = [*(start for start, _ in shift.breaks[1:]), shift.ends]
    for (start, end), until in zip(shift.breaks, following, strict=False):
        until = min(until, shift.ends)
        is_fixed = (now is not None and start < now) or overlap(legs, start, end) > TOLERANCE
        can_go_on = (
            until - rested_at <= hours.break_after_work_min + TOLERANCE / 2
            and overlap(shift.drives, rested_at, until) <= hours.break_after_driving_min + TOLERANCE / 2
        )
        if end <= shift.begins + TOLERANCE or (can_go_on and not is_fixed):
            needless.append(start)
        else:
            rested_at = end
    return needless
