"""`sturdier`: a few plans with growing slack, and what each costs."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver.case.model import Case
from solver.plan.evaluation import Evaluation, evaluate
from solver.plan.model import Plan
from solver.plan.violation import TOLERANCE
from solver.result import Progress, Request, Result
from solver.stress.padding import Padding, order_cost, padded
from solver.stress.reshuffle import reshuffled
from solver.stress.risks import Delays, StressReport, due_times, stress_test
from solver.studies.searches import Task, open_searches, study_request
from solver.studies.sweep import SweepPoint
from solver.timing.slack import slack_times

PRICES = (0.003, 0.02, 0.15)
"""Of a minute's lateness on a bad day, as a share of what an order costs on average."""
ROUNDS = (
    (
        0.3,
        (Padding(0.004, 0.8), Padding(0.015, 0.8), Padding(0.008, 0.4, slower=1.0), Padding(0.15)),
        (0.01,),
    ),
    (0.4, tuple(Padding(price, 0.9, gives_up=True) for price in (0.007, 0.025)), (0.008,)),
    (0.7, tuple(Padding(price, 0.9, gives_up=True) for price in (0.003, 0.01)), (0.003, 0.01)),
)
"""Each round's share of the time that is left, its searches, and the prices at which it then moves stops."""
MODEST_EXTRA, MODEST_PRICES = 0.05, (0.03, 0.08)
"""Prices alone leap from a cheap plan to a dear one, so this share of the cost is also spent outright."""
MINUTES_A_LATE_ORDER = 60.0
"""Turns a minute's price into an order's, to compare plans."""
TIMING_SHARE = 0.1
"""The most of the time limit that one run of the timing program may take."""
RESHUFFLING_SHARE = 0.07
"""Likewise, for one spell of moving stops."""
MOST_OFFERS = 5
LEAST_GAIN = 0.05
"""An offer has this share fewer orders late or stale than any cheaper one."""
CHOOSING_DAYS = 400
OTHER_DAYS = 2**32
"""Added to the seed, for the days that choose among plans."""


@dataclass(frozen=True)
class Offer(SweepPoint):
    """`value` is the orders that are late or stale on an average day."""

    value: float
    extra_cost: float
    chance: float
    """That an order is on time and fresh."""
    at_risk: int
    late_as_planned: int

    @classmethod
    def of(cls, case: Case, result: Result, report: StressReport, given_cost: float) -> "Offer":
        chance = 1 - report.late_or_stale / max(1, len(report.orders))
        extra = result.measures["cost"] - given_cost
        return cls(report.late_or_stale, case, result, extra, chance, len(report.at_risk), len(report.lost))


def sturdier(
    case: Case,
    plan: Plan,
    delays: Delays | None = None,
    *,
    seconds: float = 20.0,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Offer]:
    """`plan` itself, and then up to five plans within the rules that delays hurt less, the cheapest first.

    They keep its pins and what has begun, and deliver no less. Their figures come from the days of
    `stress_test(case, plan, delays)`, which play no part in choosing them. The rest is as for `sweep`.
    """
    request = study_request(seconds, iterations, seed, workers, on_progress, stop)
    return run_sturdier(case, Result(plan, evaluate(case, plan)), delays or Delays(), request, scheduler)


def run_sturdier(
    case: Case,
    given: Result,
    delays: Delays,
    request: Request,
    scheduler: str | None = None,
    on_offers: Callable[[list[Offer]], None] = lambda offers: None,
) -> list[Offer]:
    pool = _Pool(case, given, delays)
    if not pool.late[given.plan] or request.stop.is_set():
        return pool.offers()

    timed = request.iterations is None

    def reshuffle(start: Plan, share: float, most_cost: float = math.inf) -> None:
        ends = time.monotonic() + RESHUFFLING_SHARE * request.seconds if timed else math.inf
        plan = reshuffled(
            case,
            start,
            pool.choosing,
            pool.order_price(share),
            must_end=lambda: request.stop.is_set() or time.monotonic() >= ends,
            most_cost=most_cost,
        )
        if plan != start:
            pool.add(plan)
            retime(plan, share)
            on_offers(pool.offers())

    def retime(plan: Plan, share: float) -> None:
        seconds = max(1.0, TIMING_SHARE * request.seconds) if timed else math.inf
        pool.add_with_slack(plan, share, time.monotonic() + seconds)

    for share in PRICES:
        if not request.stop.is_set():
            retime(given.plan, share)
    on_offers(pool.offers())

    with open_searches(case, request, scheduler) as searches:
        for share, paddings, prices in ROUNDS:
            for padding, found in searches.round([] if searches.out_of_time else paddings, pool.task, share):
                plan = replace(found.plan, day=given.plan.day)
                pool.add(plan)
                retime(plan, padding.price)
                on_offers(pool.offers())
            for price in prices:
                if not searches.out_of_time:
                    reshuffle(pool.best_at(price), price)
        modest = (1 + MODEST_EXTRA) * given.measures["cost"]
        for price in MODEST_PRICES:
            if not searches.out_of_time:
                reshuffle(pool.best_within(modest), price, modest)
    return pool.offers()


def where_it_bends(curve: Sequence[tuple[float, float]], most: int) -> list[int]:
    """The places of the points to keep: both ends, and those furthest below the line of their neighbours."""
    kept = list(range(len(curve)))

    def bend(place: int) -> float:
        (x0, y0), (x1, y1), (x2, y2) = (curve[index] for index in kept[place - 1 : place + 2])
        return (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0)

    while len(kept) > most:
        del kept[min(range(1, len(kept) - 1), key=bend)]
    return kept


class _Pool:
    """The plans found so far, each with its orders late or stale on the days that choose."""

    def __init__(self, case: Case, given: Result, delays: Delays) -> None:
        self.case, self.given, self.delays = case, given, delays
        self.choosing = replace(delays, days=CHOOSING_DAYS, seed=delays.seed + OTHER_DAYS)
        self.results = {given.plan: given}
        self.judged: dict[Plan, Offer] = {}
        self._offer(given.plan)
        self.late = {given.plan: self._late(given.plan)}
        self.order_cost = order_cost(case, given)

    def order_price(self, share: float) -> float:
        return share * self.order_cost * MINUTES_A_LATE_ORDER

    def best_at(self, share: float) -> Plan:
        return min(self.late, key=lambda plan: self._cost(plan) + self.order_price(share) * self.late[plan])

    def best_within(self, cost: float) -> Plan:
        return min((plan for plan in self.late if self._cost(plan) <= cost), key=self.late.__getitem__)

    def task(self, padding: Padding) -> Task:
        """A search from the plan that is the best so far at this price."""
        start = self.best_at(padding.price)
        report = stress_test(self.case, start, self.choosing, orders_only=True)
        return Task(padded(self.case, self.results[start], report, padding), start)

    def add(self, plan: Plan) -> None:
        if plan not in self.results and self._will_do(evaluation := evaluate(self.case, plan)):
            self.results[plan], self.late[plan] = Result(plan, evaluation), self._late(plan)

    def add_with_slack(self, plan: Plan, share: float, deadline: float) -> None:
        delays = self.delays
        due = {order: due + delays.grace_min for order, due in due_times(self.case, plan).items()}
        timed = slack_times(
            self.case,
            plan,
            due,
            travel_share=delays.travel_share,
            arrival_min=delays.arrival_min,
            price=share * self.order_cost,
            deadline=deadline,
        )
        if timed:
            self.add(timed)

    def offers(self) -> list[Offer]:
        given = self.given.plan
        front, to_beat = [], self.late[given]
        for plan in sorted(self.late, key=lambda p: (self._cost(p), self.late[p])):
            if self.late[plan] < (1 - LEAST_GAIN) * to_beat and self.late[plan] < to_beat - 0.01:
                front.append(plan)
                to_beat = self.late[plan]
        kept = where_it_bends([(self._cost(plan), self.late[plan]) for plan in front], MOST_OFFERS)
        return [self._offer(plan) for plan in (given, *(front[index] for index in kept))]

    def _cost(self, plan: Plan) -> float:
        return self.results[plan].measures["cost"]

    def _will_do(self, evaluation: Evaluation) -> bool:
        before = self.given.evaluation.delivered
        return evaluation.feasible and all(
            evaluation.delivered[order.id] >= min(before[order.id], order.quantity) - TOLERANCE
            for order in self.case.orders
        )

    def _late(self, plan: Plan) -> float:
        return stress_test(self.case, plan, self.choosing, orders_only=True).late_or_stale

    def _offer(self, plan: Plan) -> Offer:
        if plan not in self.judged:
            report = stress_test(self.case, plan, self.delays, orders_only=True)
            self.judged[plan] = Offer.of(self.case, self.results[plan], report, self.given.measures["cost"])
        return self.judged[plan]
