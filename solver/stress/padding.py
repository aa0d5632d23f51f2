"""A copy of a case that is harder than the real one, so that a plan for it has slack."""

from dataclasses import replace
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Order, Site
from solver.result import Result
from solver.stress.risks import StressReport

HOPELESS_CHANCE = 0.05


class Padding(NamedTuple):
    price: float
    """Of each minute that an order has too little in hand, as a share of what an order costs on average."""
    margin: float = 1.0
    """An order is due earlier by this share of the delay that it stays within on nine days in ten."""
    slower: float = 0.0
    """Legs take longer, and arrivals come later, by this many mean delays."""
    gives_up: bool = False
    """Whether orders with next to no chance have no due time, so that others can be saved."""


def order_cost(case: Case, given: Result) -> float:
    return (given.measures["cost"] or 1.0) / max(1, len(case.orders))


def padded(case: Case, start: Result, report: StressReport, padding: Padding) -> Case:
    """`report` is the stress test of `start`.

    Due times move as wanted windows, since closing earlier would cost trucks and could leave no plan at all.
    """
    delays = report.delays
    margins = {risk.order: padding.margin * (risk.likely_by - risk.planned) for risk in report.orders}
    due: dict[str, float | None] = {}
    for risk in report.orders:
        if risk.due is not None:
            given_up = padding.gives_up and risk.on_time < HOPELESS_CHANCE and not risk.sound_as_planned
            earlier = risk.due + delays.grace_min - margins[risk.order]
            due.setdefault(case.order[risk.order].customer, None if given_up else earlier)
    mean_load = case.ordered_load / len(case.orders)
    harder = replace(
        case.with_settings(
            objective="cost",
            late_cost=case.settings.late_cost + padding.price * order_cost(case, start) / mean_load,
            # The real limits on these are held when the plan is timed for the real case.
            budget=None,
            max_off_window_min=None,
        ),
        sites=tuple(_due_by(site, due[site.id]) if site.id in due else site for site in case.sites),
        orders=tuple(_firmer(case, order, start, margins.get(order.id, 0.0)) for order in case.orders),
    )
    # Slower legs would contradict the trips that have begun.
    if not padding.slower or start.plan.day.now is not None:
        return harder
    factor, later = 1 + padding.slower * delays.travel_share, padding.slower * delays.arrival_min
    return replace(
        harder,
        vehicles=tuple(
            replace(v, speed_factor=v.speed_factor / factor, cost_per_min=v.cost_per_min / factor)
            for v in case.vehicles
        ),
        arrivals=tuple(
            replace(a, arrives=case.arrives(a.id) + later) if a.latest is None else a for a in case.arrivals
        ),
    )


def _due_by(site: Site, until: float | None) -> Site:
    if until is None:
        return replace(site, wanted_until=None)
    until = max(until, site.opens or 0.0)
    wanted_from = None if site.wanted_from is None else min(site.wanted_from, until)
    return replace(site, wanted_from=wanted_from, wanted_until=until)


def _firmer(case: Case, order: Order, start: Result, minutes: float) -> Order:
    """It keeps what it gets, since leaving an order out is no way to be on time, and must arrive fresher."""
    if order.shortage_cost is not None:
        filled = start.evaluation.delivered[order.id] / order.quantity
        order = replace(order, min_fill=min(1.0, max(order.min_fill, filled)))
    floor, rate = case.freshness_floor(order), case.product[order.product].ageing_rate(chilled=True)
    return replace(order, min_freshness=min(1.0, floor + minutes * rate)) if floor and rate else order
