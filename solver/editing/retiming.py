"""The best of several ways to time an edited plan."""

from collections.abc import Collection
from dataclasses import replace

from solver.plan.draft import Draft
from solver.plan.model import Plan
from solver.timing.forward import Style, schedule

# Beyond this the timing LP takes too long to run after every edit.
MOST_LOTS_FOR_LP = 250
# Each way of timing costs an evaluation, so a larger plan takes the first that will do.
MOST_LOTS_FOR_ALL_STYLES = 500


def quickly_timed(draft: Draft, changed: Collection[str]) -> Draft:
    """Times the `changed` trips afresh, and moves the others only where they are held up."""
    changed = frozenset(changed)
    styles = [
        Style(changed),
        Style(changed, changed),
        Style(changed, changed, waits=False),
        Style(changed, changed, just_in_time=True),
    ]
    if any(site.wanted_from is not None for site in draft.case.sites):
        styles += [replace(style, looks_ahead=True) for style in (styles[1], styles[3])]
    options: dict[Plan, Draft] = {}
    for style in styles:
        plan = schedule(draft, style)
        timed = options.setdefault(plan, replace(draft, plan=plan))
        if len(plan.lots) > MOST_LOTS_FOR_ALL_STYLES and _will_do(timed, changed):
            break
    return min(options.values(), key=lambda timed: timed.rank)


def _will_do(draft: Draft, changed: Collection[str]) -> bool:
    trips = draft.evaluation.timeline.trips
    stops = (stop for name in changed if name in trips for stop in trips[name].stops)
    return draft.evaluation.feasible and not any(stop.early_min or stop.late_min for stop in stops)


def polished(draft: Draft, most_lots: float = MOST_LOTS_FOR_LP) -> Draft:
    """`draft` with the timing LP's times, if they are better."""
    # The LP knows nothing of time lost on the way home, and would plan work into it.
    if len(draft.plan.lots) > most_lots or draft.late_back:
        return draft
    from solver.timing.best_times import best_times  # HiGHS is loaded only when needed

    plan = best_times(draft.case, draft.plan, draft.now)
    if plan is None:
        return draft
    return min(draft, replace(draft, plan=plan), key=lambda timed: timed.rank)


def retime(draft: Draft) -> Draft:
    """The best times found for the whole plan with its sequences kept. Never worse than `draft`."""
    options = draft, quickly_timed(draft, ()), quickly_timed(draft, draft.plan.trip)
    return polished(min(options, key=lambda timed: timed.rank), most_lots=float("inf"))
