"""Times that leave room for delays: the timing program, with the same day run late beside the plan."""

import math
from collections.abc import Mapping

import numpy as np

from solver.case.model import Case
from solver.plan.evaluation import evaluate
from solver.plan.goal import Goal
from solver.plan.model import Plan
from solver.timing.best_times import Timing
from solver.timing.linear import Sum, total, weighted
from solver.timing.network import Moment, Times
from solver.timing.stretches import stretches

BAD_DAYS = ((1.0, 0.6), (2.0, 0.3), (3.5, 0.1))
"""Every delay at this multiple of its mean, and the weight of such a day."""


def slack_times(
    case: Case,
    plan: Plan,
    due: Mapping[str, float],
    *,
    travel_share: float,
    arrival_min: float,
    price: float,
    deadline: float = math.inf,
) -> Plan | None:
    """The times with the least cost, plus `price` for each minute that an order is late or stale on bad days.

    `due` is by order. What has begun keeps its times. The caller evaluates the plan.
    """
    timing = Timing(case, plan, evaluate(case, plan), plan.day.now)
    overruns = [
        (price * weight, _overrun(timing, _late_day(timing, size * travel_share, size * arrival_min), due))
        for size, weight in BAD_DAYS
    ]
    cost, *ties = timing.aims(Goal({"cost": 1.0}))
    timing.program.minimise([weighted([(1.0, cost), *overruns]), *ties], deadline)
    return timing.timed_plan() if timing.program.has_values else None


def _late_day(timing: Timing, travel_share: float, arrival_min: float) -> dict[Moment, Sum]:
    """As in a replay, nothing happens earlier than planned."""
    network, program = timing.network, timing.program
    arrivals, leg_shares = network.still_ahead(timing.case, timing.now)
    slowdown: Times = 1 + travel_share * leg_shares
    late = {moment: program.variable() for moment in network.planned}
    for moment, time in late.items():
        program.in_order(timing.at[moment] + arrival_min * (moment in arrivals), time)
    for wait in network.waits:
        minutes = wait.minutes
        if wait.driving > 0:
            leaves = network.planned[wait.first] + wait.minutes
            minutes += float(network.leg_end(wait, np.array([leaves]), slowdown)[0]) - leaves
        minutes += sum(rest.minutes for rest in network.on_legs.get(wait.then, ()) if rest.after_road is None)
        program.in_order(late[wait.first] + minutes, late[wait.then])
    return late


def _overrun(timing: Timing, late: Mapping[Moment, Sum], due: Mapping[str, float]) -> Sum:
    case, program, timeline = timing.case, timing.program, timing.given.timeline
    minutes = {order: program.variable() for order in due}
    for item in timeline.lots:
        over = minutes[item.order.id]
        program.cap(late[Moment(item.lot.outbound, "serve", item.order.customer)] - over, due[item.order.id])
        if not item.product.ages:
            continue
        # Goods start to age as planned: a late pickup is no way to keep them fresh.
        parts = list(stretches(case, timeline, item))
        first = {part.since for part in parts} - {part.until for part in parts}
        aged = [(part.rate, late[part.until]) for part in parts]
        for since, _, rate in parts:
            times = timing.at if since in first else late
            aged.append((-rate, Sum(case.settings.start) if since is None else times[since]))
        left = 1 - case.freshness_floor(item.order) - case.lost_beforehand(item.order, item.lot.source)
        if fastest := max(part.rate for part in parts):
            program.cap(weighted((rate / fastest, time) for rate, time in aged) - over, left / fastest)
    return total(minutes.values())
