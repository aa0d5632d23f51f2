"""Covers spoilage: the search plans orders that are enlarged by the freshness that its last plan gave them.

Each enlarged order gets the floor at which it just covers the real one, so that a plan within the stand-in
case's rules is within the real case's too.
"""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from solver.case.model import Case
from solver.case.rows import Order, Supply
from solver.plan.begun import trip_has_begun
from solver.plan.evaluation import evaluate, rank
from solver.plan.model import Lot, Plan
from solver.result import Progress, Request, Result

ROUNDS = ((0.2, 0.0), (0.4, 0.01), (0.2, 0.0), (0.2, 0.0))
"""Each with its share of the effort, and the share of freshness that an order may lose against the last."""
MARGIN_AFTER_FAILURE = 0.04
LEAST_FRESHNESS = 0.05
"""Staler goods are not worth covering."""
TRIMS = 3


def search_covering(case: Case, request: Request, search: Callable[[Case, Request], Result]) -> Result:
    results = [] if request.start is None else [_judged(case, request.start)]
    steps, left, began = 0, 1.0, time.monotonic()

    def report(progress: Progress) -> None:
        nonlocal began
        if progress.stage == "compiling":
            request.on_progress(progress)
        else:
            # The clock starts with the first round's own, which leaves out the compile.
            began = time.monotonic() - progress.seconds if left == 1 else began
            done = 1 - left + share * progress.share_done
            request.on_progress(
                replace(progress, seconds=time.monotonic() - began, share_done=done, best=None)
            )

    for share, margin in ROUNDS:
        last = results[-1] if results else None
        if share == left and not any(result.evaluation.feasible for result in results):
            margin = MARGIN_AFTER_FAILURE
        seconds = max(0.01, (request.seconds - (time.monotonic() - began)) * share / left)
        iterations = request.iterations and math.ceil(share * request.iterations)
        part = replace(
            request, seconds=seconds, iterations=iterations, start=last.plan if last else None, on_progress=report
        )
        found = search(_enlarged(case, last, margin, request.now), part)
        results.append(_trimmed(case, _judged(case, found.plan), request.now))
        steps, left = steps + found.iterations, round(left - share, 9)
        if request.stop.is_set():
            break
    return replace(min(results, key=lambda result: rank(case, result.evaluation)), iterations=steps)


def _judged(case: Case, plan: Plan) -> Result:
    return Result(plan, evaluate(case, plan))


def _is_settled(plan: Plan, lot: Lot, now: float | None) -> bool:
    """Whether its quantity can no longer change."""
    trips = [
        plan.trip[name] for name in (lot.inbound, lot.outbound) if name and plan.trip[name].kind != "arrival"
    ]
    pinned = {pin.trip for pin in plan.pins if pin.kind == "trip"}
    return any(trip_has_begun(trip, now) or trip.id in pinned for trip in trips)


def _enlarged(case: Case, last: Result | None, margin: float, now: float | None) -> Case:
    freshness: dict[str, float] = {}
    settled: dict[str, float] = defaultdict(float)
    for item in last.evaluation.timeline.lots if last else ():
        freshness[item.order.id] = min(item.freshness, freshness.get(item.order.id, 1.0))
        if last and _is_settled(last.plan, item.lot, now):
            settled[item.order.id] += item.lot.quantity
    orders = tuple(
        _enlarged_order(case, order, freshness[order.id] * (1 - margin), settled[order.id])
        if order.id in freshness and case.product[order.product].ages
        else order
        for order in case.orders
    )
    # An arrival brings what the real orders name, and no more.
    brought = (
        Supply(source=source, product=product, quantity=quantity)
        for (source, product), quantity in case.held.items()
        if (source, product) not in case.supplied
    )
    orders = tuple(
        replace(o, source=case.dock.id) if case.sources_for(o) == (case.dock.id,) else o for o in orders
    )
    supply = (*case.supply, *(row for row in brought if _is_only_named(case, row.product)))
    return replace(case.with_settings(cover_spoilage=False), orders=orders, supply=supply)


def _is_only_named(case: Case, product: str) -> bool:
    """Whether a supply row for it would open no new source to an order that names none."""
    pooled = (order for order in case.orders if order.product == product and order.source is None)
    return all(case.sources_for(order) == (case.dock.id,) for order in pooled)


def _enlarged_order(case: Case, order: Order, freshness: float, settled: float) -> Order:
    quantity = _covering(case, order, order.quantity / max(LEAST_FRESHNESS, freshness), settled)
    growth, floor = quantity / order.quantity, order.min_freshness
    if order.least_quantity:
        floor = max(floor or 0.0, min(1 / growth, 1.0 if freshness >= LEAST_FRESHNESS else 0.0))
    return replace(
        order,
        quantity=quantity,
        min_freshness=floor,
        shortage_cost=order.shortage_cost and order.shortage_cost / growth,
        weight_kg=order.weight_kg and order.weight_kg * growth,
        volume_m3=order.volume_m3 and order.volume_m3 * growth,
    )


def _covering(case: Case, order: Order, quantity: float, least: float) -> float:
    return max(least, float(math.ceil(quantity - 1e-7)) if order.product in case.whole_products else quantity)


def _trimmed(case: Case, result: Result, now: float | None) -> Result:
    """Without the surplus. Less load is unloaded sooner, which ages it otherwise, so it takes a few tries."""
    for attempt in range(TRIMS):
        spare = {order.id: -order.quantity * (1 + 1e-4 * attempt**2) for order in case.orders}
        for item in result.evaluation.timeline.lots:
            spare[item.order.id] += item.lot.quantity * max(0.0, item.freshness)
        lots = []
        for item in result.evaluation.timeline.lots:
            lot, quantity = item.lot, item.lot.quantity
            if spare[lot.order] > 0 and item.freshness > 0 and not _is_settled(result.plan, lot, now):
                least = 1.0 if item.product.id in case.whole_products else min(quantity, 1e-3)
                quantity = _covering(case, item.order, quantity - spare[lot.order] / item.freshness, least)
                spare[lot.order] -= (lot.quantity - quantity) * item.freshness
            lots.append(replace(lot, quantity=quantity))
        lighter = _judged(case, replace(result.plan, lots=tuple(lots)))
        if rank(case, lighter.evaluation) <= rank(case, result.evaluation):
            return lighter
    return result
