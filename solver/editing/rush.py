"""An order that comes in during the day."""

import math
from collections.abc import Container
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Order, Site
from solver.case.travel import Matrix, Travel
from solver.editing.history import Step
from solver.editing.unserved import obstacle
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.goods_text import quantity_text
from solver.proofs.quick import quick_proofs


@dataclass(frozen=True)
class RushOrder:
    customer: str
    product: str
    quantity: float
    source: str | None = None
    """As in the orders table: None draws on any supply of the product, or on stock if it has none."""
    wanted_until: float | None = None


def rush_sources(draft: Draft) -> list[str]:
    """Where further goods can still come from: stock, suppliers, and arrivals not yet unloaded."""
    case = draft.case
    unloaded = {trip.id for trip in draft.plan.trips if door_work_has_begun(trip, draft.now)}
    suppliers = (site.id for site in case.sites if site.kind == "supplier")
    return [case.dock.id, *suppliers, *(name for name in case.arrival if name not in unloaded)]


def with_rush_order(draft: Draft, rush: RushOrder) -> Step:
    _check(draft, rush)
    case, customer, notes = draft.case, draft.case.site[rush.customer], []
    goods = quantity_text(case, case.product[rush.product], rush.quantity)
    title = f"Rush order of {goods} for {customer.label}"
    pinned = {pin.trip for pin in draft.plan.pins if pin.kind == "trip"}
    settled = any(
        customer.id in trip.sites and (trip_has_begun(trip, draft.now) or trip.id in pinned)
        for trip in draft.plan.trips
    )
    # A site has one window and, without splits, one visit; a call of its own needs a site of its own.
    if settled or rush.wanted_until is not None:
        case, customer = _with_second_call(case, customer, rush.wanted_until)
        notes.append(f"The order gets a stop of its own, shown as {customer.label}.")
    order = Order(
        id=_unused(f"{rush.customer}-{rush.product}-rush", case.order),
        customer=customer.id,
        product=rush.product,
        quantity=rush.quantity,
        source=rush.source,
    )
    after = replace(draft, case=replace(case, orders=(*case.orders, order)))
    return Step(title, after, (*notes, _outlook(draft, after, order)))


def _outlook(before: Draft, after: Draft, order: Order) -> str:
    if reason := obstacle(after, order):
        return f"It cannot be served: {reason}."
    if (proofs := quick_proofs(after.case)) and not quick_proofs(before.case):
        return f"It cannot be served. {proofs[0].message}"
    return "It is on no truck until the day is replanned."


def _check(draft: Draft, rush: RushOrder) -> None:
    case, problems = draft.case, []
    if rush.customer not in case.site or case.site[rush.customer].kind != "customer":
        problems.append(Problem(f"The case has no customer {rush.customer}.", "Add it to the sites table."))
    if rush.product not in case.product:
        problems.append(Problem(f"The case has no product {rush.product}.", "Add it to the products table."))
    if not 0 < rush.quantity < math.inf:
        problems.append(Problem("A rush order needs a positive quantity."))
    if rush.source is not None and rush.source not in rush_sources(draft):
        remedy = "Choose the dock's stock, a supplier, or an arrival that is not yet unloaded."
        problems.append(Problem(f"No further goods can come from {rush.source}.", remedy))
    if problems:
        raise InputError(problems)


def _with_second_call(case: Case, site: Site, wanted_until: float | None) -> tuple[Case, Site]:
    name = _unused(f"{site.id}-rush", {*case.site, *case.arrival})
    label = f"{site.label} ({name.removeprefix(f'{site.id}-')})"
    twin = replace(site, id=name, name=label, wanted_from=None, wanted_until=wanted_until, returns=0.0)
    index = case.site_index[site.id]
    travel = Travel(_with_twin(case.travel.minutes, index), _with_twin(case.travel.km, index))
    return replace(case, sites=(*case.sites, twin), travel=travel), twin


def _with_twin(table: Matrix | None, index: int) -> Matrix | None:
    if table is None:
        return None
    rows = [*range(len(table)), index]
    grown = table[np.ix_(rows, rows)]
    grown[index, -1] = grown[-1, index] = 0.0
    return grown


def _unused(name: str, taken: Container[str]) -> str:
    names = (name if turn == 1 else f"{name}-{turn}" for turn in count(1))
    return next(each for each in names if each not in taken)
