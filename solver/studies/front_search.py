"""A Pareto front by search: the best for one objective under a series of caps on the other.

Caps, unlike weights, also reach the points that lie in a front's hollows.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, islice, pairwise

from solver.case.model import Case
from solver.case.rows import Supply
from solver.plan.evaluation import evaluate
from solver.plan.fronts import (
    Objectives,
    Vector,
    non_dominated,
    objective_vector,
    shortage_ranks_first,
    signed,
)
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.model import Plan
from solver.plan.violation import TOLERANCE
from solver.proofs.quick import quick_proofs
from solver.result import Request, Result
from solver.studies.searches import Task, open_searches

ENDS_SHARE = 0.22
PROBES_A_ROUND = 4
ROUNDS = (3, 10)
MOST_TIE_BREAKS = 15
SECONDS_AN_ORDER = 0.02
"""About what a probe from a neighbouring plan needs."""
TINY_CASE_SITES, TINY_CASE_SECONDS = 12, 0.05
FINEST_STEP = 0.002
"""As a share of the front's extent. Shifting times trades smoothly, so there is no end to finer steps."""
UNDELIVERED = " undelivered"
"""No product that was read from a file has an id with a leading space."""


def search_front(
    case: Case,
    objectives: Objectives,
    request: Request,
    scheduler: str | None = None,
    on_front: Callable[[list[Result]], None] = lambda front: None,
) -> list[Result]:
    if quick_proofs(case):
        return []
    front = _Front(case, objectives)
    if request.start:
        front.add(request.start.unbound)
    with open_searches(case, request, scheduler) as searches:

        def run(tasks: list[Task], share: float) -> None:
            for _, result in searches.round(tasks, lambda task: task, share):
                if front.add(result.plan):
                    on_front(non_dominated(objectives, front.distinct()))

        run(front.ends(), ENDS_SHARE)
        # An end that is needlessly bad on the other objective would draw the probes into an empty stretch.
        run(front.tie_breaks(), ENDS_SHARE / 2)
        width = PROBES_A_ROUND
        if request.iterations is None:
            width = searches.slots * math.ceil(PROBES_A_ROUND / searches.slots)
        for left in range(_rounds(case, request, searches.slots / width), 0, -1):
            if not searches.out_of_time:
                run(front.probes(width), 1 / (left + 2))
        if not searches.out_of_time:
            run(front.ends(), 0.5)
        if not searches.out_of_time:
            run(front.tie_breaks(), 1.0)
    return non_dominated(objectives, front.distinct())


def _rounds(case: Case, request: Request, waves_share: float) -> int:
    fewest, most = ROUNDS
    if request.iterations is not None:
        return most
    tiny = len(case.sites) <= TINY_CASE_SITES
    probe_seconds = TINY_CASE_SECONDS if tiny else SECONDS_AN_ORDER * max(10, len(case.orders))
    affordable = 0.65 * request.seconds * waves_share / probe_seconds
    return min(most, max(fewest, round(affordable)))


class _Front:
    """The points so far, from the best on `aim` to the best on `capped`, and where to look for more."""

    def __init__(self, case: Case, objectives: Objectives) -> None:
        self.case = case
        self.aim, self.capped = _aim_and_capped(objectives)
        self.points: list[Result] = []
        self._caps_tried: list[float] = []
        self._turn = 0

    @property
    def _vectors(self) -> list[Vector]:
        return [objective_vector((self.aim, self.capped), point.measures) for point in self.points]

    @property
    def capped_values(self) -> list[float]:
        return [capped for _, capped in self._vectors]

    def add(self, plan: Plan) -> bool:
        result = Result(plan, evaluate(self.case, plan))
        self.points = non_dominated((self.aim, self.capped), [*self.points, result])
        return any(point is result for point in self.points)

    def distinct(self) -> list[Result]:
        """The ends, and the points between that gain more than the finest step on either neighbour."""
        if len(self.points) < 3:
            return self.points
        aims, capped = zip(*self._vectors, strict=True)
        least_aim, least_capped = (FINEST_STEP * abs(axis[-1] - axis[0]) for axis in (aims, capped))
        kept, last = [0], len(self.points) - 1
        for index in range(1, last + 1):
            if index == last or capped[kept[-1]] - capped[index] > least_capped:
                if kept[-1] and aims[index] - aims[kept[-1]] <= least_aim:
                    kept.pop()
                kept.append(index)
        return [self.points[index] for index in kept]

    def ends(self) -> list[Task]:
        first, last = (self.points[0].plan, self.points[-1].plan) if self.points else (None, None)
        for_capped = self.case.with_settings(objective=self.capped)
        tasks = [Task(self.case.with_settings(objective=self.aim), first), Task(for_capped, last)]
        may_drop = not shortage_ranks_first((self.aim, self.capped)) and self.capped != "shortage"
        if may_drop and any(order.shortage_cost for order in self.case.orders):
            tasks.append(Task(_least_orders(for_capped)))
        return tasks

    def tie_breaks(self) -> list[Task]:
        """A probe is content with any plan under its cap, so the same aim may allow less of the other."""
        points = self.distinct()
        spread = points[:: max(1, math.ceil(len(points) / MOST_TIE_BREAKS))]
        aim = MEASURE_OF_OBJECTIVE[self.aim].key
        tasks = [self._task(self.capped, self.aim, point.measures[aim], point.plan) for point in spread]
        return [*tasks, *map(self.probe, self.capped_values[-1:])]

    def probes(self, number: int) -> list[Task]:
        """In the widest gaps first. Once none is left open, the known points are searched again."""
        if not self.points:
            return self.ends()
        caps = self._new_caps(number)
        self._caps_tried += caps
        again = list(islice(cycle(self.capped_values), self._turn, self._turn + number - len(caps)))
        self._turn += len(again)
        return [self.probe(cap) for cap in (*caps, *again)]

    def probe(self, cap: float) -> Task:
        within = (p.plan for p, value in zip(self.points, self.capped_values, strict=True) if value <= cap)
        return self._task(self.aim, self.capped, signed(self.capped, cap), next(within, self.points[-1].plan))

    def _task(self, aim: str, capped: str, bound: float, start: Plan) -> Task:
        case = self.case.with_settings(objective=aim)
        if limit := MEASURE_OF_OBJECTIVE[capped].limit:
            return Task(case.with_settings(**{limit: bound}), start)
        return Task(case, start, {capped: bound})

    def _new_caps(self, number: int) -> list[float]:
        vectors = self._vectors
        width, height = vectors[-1][0] - vectors[0][0], vectors[0][1] - vectors[-1][1]
        step = max(FINEST_STEP * height, 1e-5)
        offers = []
        for (left, loose), (right, tight) in pairwise(vectors):
            size = math.hypot((right - left) / width, (loose - tight) / height)
            # A plan may lie a rounding error over its own cap, which says nothing of the gap below it.
            tried = [cap for cap in self._caps_tried if tight - TOLERANCE <= cap < loose - TOLERANCE]
            if loose - tight <= step or max(tried, default=tight) >= loose - 2 * step:
                continue
            if tried:
                # Nothing was found below those caps, so what is left lies nearer the loose end.
                room = loose - max(tried)
                offers.append((size * room / (loose - tight), loose - max(step, room / 4)))
            else:
                parts = ((1, 1 / 2), (1 / 2, 1 / 4), (1 / 2, 3 / 4), (1 / 4, 1 / 8))
                offers += [(size * weight, tight + part * (loose - tight)) for weight, part in parts]
        # The search for this end ignored the aim, so a plan as good on `capped` may do better on that.
        beyond = [cap for cap in (vectors[-1][1],) if cap not in self._caps_tried]
        return [*beyond, *(cap for _, cap in sorted(offers, reverse=True))][:number]


def _aim_and_capped(objectives: Objectives) -> Objectives:
    """Any aim but cost or shortage would rank shortage first. Otherwise, cap one that has a limit."""

    def preference(name: str) -> tuple[bool, ...]:
        return (
            name != "cost",
            name != "shortage",
            MEASURE_OF_OBJECTIVE[name].limit is not None,
            name != "distance",
        )

    aim, capped = sorted(sorted(objectives), key=preference)
    return aim, capped


def _least_orders(case: Case) -> Case:
    """With only what must be delivered: the far end of a front on which shortage may be traded."""
    orders = []
    for order in case.orders:
        least = order.least_quantity
        if order.product in case.whole_products:
            least = float(math.ceil(round(least, 6)))
        if least > 0:
            orders.append(replace(order, quantity=least, shortage_cost=None))
    least_case = replace(case, orders=tuple(orders))
    # An arrival is unloaded whole, whatever is delivered.
    undelivered = [
        Supply(source=arrival, product=UNDELIVERED, quantity=load - least_case.arrival_load[arrival])
        for arrival, load in case.arrival_load.items()
        if load > least_case.arrival_load[arrival]
    ]
    return replace(least_case, supply=(*case.supply, *undelivered))
