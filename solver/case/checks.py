"""Validates a Case as a whole, and attaches its warnings."""

from collections import Counter, defaultdict
from dataclasses import replace

from solver.case.absurdities import absurdities
from solver.case.coordinates import coordinate_doubts, coordinate_faults
from solver.case.dates import holds_on
from solver.case.doubts import setting_doubts, table_doubts
from solver.case.faults import size_faults, table_faults, value_faults
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import InputError, Problem, abridged
from solver.case.times import with_times_resolved
from solver.case.travel_checks import travel_doubts, travel_faults


def checked(case: Case) -> Case:
    """A case built in code, with order ids filled in and warnings attached. Raises InputError."""
    places = Places()
    if problems := [*size_faults(len(case.sites), len(case.orders), places), *value_faults(case, places)]:
        raise InputError(abridged(problems))
    case = completed(case)
    has_travel = case.travel.minutes is not None or case.travel.km is not None
    if problems := faults(case, places, has_travel):
        raise InputError(abridged(problems))
    return with_warnings(case, places)


def completed(case: Case) -> Case:
    """With every time on its day, every order named, and sites of one name told apart."""
    return with_times_resolved(_with_order_ids(with_namesakes_marked(case)))


def faults(case: Case, places: Places, has_travel: bool) -> list[Problem]:
    return [
        *table_faults(case, places),
        *coordinate_faults(case, places, has_travel),
        *travel_faults(case, places),
    ]


def with_warnings(case: Case, places: Places) -> Case:
    known = {warning.message for warning in case.warnings}
    checks = (table_doubts, setting_doubts, coordinate_doubts, travel_doubts, absurdities)
    found = [doubt for check in checks for doubt in check(case, places) if doubt.message not in known]
    return replace(case, warnings=tuple(abridged([*case.warnings, *found])))


def with_namesakes_marked(case: Case) -> Case:
    uses = Counter((site.name or site.id).casefold() for site in case.sites)
    shared = (uses[(site.name or site.id).casefold()] > 1 for site in case.sites)
    sites = (
        site if site.shares_name == shares else replace(site, shares_name=shares)
        for site, shares in zip(case.sites, shared, strict=True)
    )
    return replace(case, sites=tuple(sites))


def _with_order_ids(case: Case) -> Case:
    """An id may come again on another day."""
    taken: dict[str, set[str]] = defaultdict(set)
    for order in case.orders:
        taken[order.id].add(order.date)
    repeats: dict[tuple[str, str], int] = {}
    orders = []
    for order in case.orders:
        if not order.id:
            name = base = f"{order.customer}-{order.product}"
            while any(holds_on(day, order.date) or holds_on(order.date, day) for day in taken[name]):
                turn = repeats[base, order.date] = repeats.get((base, order.date), 1) + 1
                name = f"{base}-{turn}"
            taken[name].add(order.date)
            order = replace(order, id=name)
        orders.append(order)
    return replace(case, orders=tuple(orders))
