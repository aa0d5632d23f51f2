"""What a published method does not handle. It says so before it starts."""

from collections.abc import Iterable, Iterator

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.result import Request

USE_SEARCH = "Use the method search, which handles every case."


def refuse(method: str, request: Request, features: Iterable[str]) -> None:
    """Raises if the case has any of `features`, or the request asks to keep decisions."""
    outside = list(features)
    if request.start is not None and request.start.pins:
        outside.append("pins")
    if request.now is not None:
        outside.append("replanning from a time of day")
    if request.start is not None and request.start.day.out:
        outside.append("trucks that are out")
    if outside:
        raise InputError(Problem(f"The method {method} does not handle {_listed(outside)}.", USE_SEARCH))


def direct_transfers(case: Case) -> Iterator[str]:
    if not case.settings.floor_storage:
        yield "a dock without floor storage"


def pickups(case: Case) -> Iterator[str]:
    if suppliers_drawn_on(case):
        yield "pickups from suppliers"


def suppliers_drawn_on(case: Case) -> list[str]:
    sources = {source for order in case.orders for source in case.sources_for(order)}
    return [site.id for site in case.sites if site.kind == "supplier" and site.id in sources]


def _listed(features: list[str]) -> str:
    *others, last = features
    return f"{', '.join(others)} or {last}" if others else last
