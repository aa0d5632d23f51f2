"""What the planner's files say about a stop: order numbers, notes, and columns of their own."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from solver.case.model import Case
from solver.case.rows import Extras, Site
from solver.plan.goods_text import goods_text
from solver.plan.timeline import Cargo

ExtraHeadings = dict[tuple[str, str], str]
"""The heading shown, by `site` or `order` and the planner's heading."""


class OrderLine(NamedTuple):
    """A stop's goods under one order number, or under none."""

    number: str
    goods: str
    notes: str
    extras: Extras


def consignments(case: Case, cargo: Iterable[Cargo], delivered: bool) -> list[OrderLine]:
    """An order's notes and further columns are about its delivery, so a pickup has none."""
    by_number = defaultdict(list)
    for item in cargo:
        by_number[item.order.number].append(item)
    return [
        OrderLine(
            number,
            goods_text(case, items),
            _joined(item.order.notes for item in items if delivered),
            tuple(pair for item in items if delivered for pair in item.order.extras),
        )
        for number, items in sorted(by_number.items())
    ]


def order_notes(parts: Sequence[OrderLine]) -> str:
    """Among several orders, a note says which one it is about."""
    return _joined(
        f"{part.number}: {part.notes}" if part.number and len(parts) > 1 else part.notes
        for part in parts
        if part.notes
    )


def extra_headings(case: Case, taken: Iterable[str]) -> ExtraHeadings:
    """A heading that is taken, in any case of letters, gets its table's name after it."""
    used, headings = {name.casefold() for name in taken}, {}
    sites = [("site", heading) for site in case.sites for heading, _ in site.extras]
    orders = [("order", heading) for order in case.orders for heading, _ in order.extras]
    for owner, heading in dict.fromkeys([*sites, *orders]):
        name, turns = heading.strip() or f"({owner})", count(1)
        while name.casefold() in used:
            turn = next(turns)
            name = f"{heading.strip()} ({owner if turn == 1 else f'{owner} {turn}'})".strip()
        used.add(name.casefold())
        headings[owner, heading] = name
    return headings


def extra_cells(headings: ExtraHeadings, site: Site, parts: Sequence[OrderLine]) -> dict[str, str]:
    texts: dict[str, list[str]] = {name: [] for name in headings.values()}
    for owner, extras in (("site", site.extras), *(("order", part.extras) for part in parts)):
        for heading, text in extras:
            texts[headings[owner, heading]].append(text)
    return {name: _joined(found) for name, found in texts.items()}


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
