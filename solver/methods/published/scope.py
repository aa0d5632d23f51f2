"""What each published method handles. It declines anything else by name before it starts."""

from collections.abc import Iterable

from solver.case.features import PAPERS_MODEL, Feature, Scope
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.schema import features
from solver.result import Request

USE_SEARCH = "Use the method search, which handles every case."

_WITH_FLOOR_STORAGE = PAPERS_MODEL - {Feature.NO_FLOOR_STORAGE}
SCOPES = {
    method: Scope(f"The method {method}", handled)
    for method, handled in {
        "mga": _WITH_FLOOR_STORAGE - {Feature.PICKUPS},
        "mga_mip": _WITH_FLOOR_STORAGE - {Feature.PICKUPS},
        "grasp": PAPERS_MODEL,
        "ga": _WITH_FLOOR_STORAGE,
        "nsga2": _WITH_FLOOR_STORAGE,
        "moea": _WITH_FLOOR_STORAGE,
        "paes": _WITH_FLOOR_STORAGE,
    }.items()
}


def refuse(method: str, case: Case, request: Request, beyond: Iterable[str] = ()) -> None:
    """`beyond` names what the case has that is finer than a feature, such as too many orders."""
    used = features(case) | request.features
    if not suppliers_drawn_on(case):
        used -= {Feature.PICKUPS}
    scope = SCOPES[method]
    if outside := [*beyond, *scope.lacks(used)]:
        raise InputError(Problem(f"{scope.name} does not handle {_listed(outside)}.", USE_SEARCH))


def suppliers_drawn_on(case: Case) -> list[str]:
    sources = {source for order in case.orders for source in case.sources_for(order)}
    return [site.id for site in case.sites if site.kind == "supplier" and site.id in sources]


def _listed(names: list[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} or {last}" if others else last
