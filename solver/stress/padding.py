"""A copy of a case that is harder than the real one, so that a plan for it has slack."""

import math
from dataclasses import replace

from solver.case.model import Case
from solver.case.rows import Order, Site
from solver.plan.evaluation import Evaluation
from solver.plan.model import Plan
from solver.stress.risks import Delays

USUAL_DRIVE_MIN = 60.0
"""The driving whose delay an order's due time is brought forward by, where legs are not made slower."""


def padded(
    case: Case, plan: Plan, given: Evaluation, delays: Delays, size: float, price: float, slower: bool
) -> Case:
    """For delays of `size` times their mean. Each minute that an order has too little in hand costs `price`.

    Due times move as wanted windows, since closing earlier could leave no plan at all. With `slower`, legs
    take longer and arrivals come later instead; that would contradict a day under way.
    """
    arrival_min = size * delays.arrival_min * bool(case.arrivals)
    margin = arrival_min + size * delays.travel_share * USUAL_DRIVE_MIN
    mean_load = case.ordered_load / len(case.orders)
    harder = replace(
        case.with_settings(
            objective="cost",
            late_cost=case.settings.late_cost + price / mean_load,
            # The real limits on these are held when the plan is timed for the real case.
            budget=None,
            max_off_window_min=None,
        ),
        sites=tuple(
            _due_earlier(site, margin * (0.3 if slower else 1) - delays.grace_min) for site in case.sites
        ),
        orders=tuple(_firmer(case, order, given, margin * (not slower)) for order in case.orders),
    )
    if not slower or plan.day.now is not None:
        return harder
    factor = 1 + size * delays.travel_share
    return replace(
        harder,
        vehicles=tuple(
            replace(v, speed_factor=v.speed_factor / factor, cost_per_min=v.cost_per_min / factor)
            for v in case.vehicles
        ),
        arrivals=tuple(
            replace(a, arrives=case.arrives(a.id) + arrival_min) if a.latest is None else a
            for a in case.arrivals
        ),
    )


def _due_earlier(site: Site, minutes: float) -> Site:
    last_window = max((closes for _, closes in site.windows), default=None)
    due = min((t for t in (site.wanted_until, site.closes, last_window) if t is not None), default=math.inf)
    if site.kind != "customer" or math.isinf(due):
        return site
    until = max(due - minutes, site.opens or 0.0)
    wanted_from = None if site.wanted_from is None else min(site.wanted_from, until)
    return replace(site, wanted_from=wanted_from, wanted_until=until)


def _firmer(case: Case, order: Order, given: Evaluation, minutes: float) -> Order:
    """It keeps what it gets, since leaving an order out is no way to be on time, and must arrive fresher."""
    if order.shortage_cost is not None:
        order = replace(
            order, min_fill=min(1.0, max(order.min_fill, given.delivered[order.id] / order.quantity))
        )
    floor, rate = case.freshness_floor(order), case.product[order.product].ageing_rate(chilled=True)
    return replace(order, min_freshness=min(1.0, floor + minutes * rate)) if floor and rate else order
