"""What our own stop list and workbook say beyond the routes: goods, times, doors, lots, breaks, bookings.

All of it is only a hint, so a cell that an edit has spoilt is passed over.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError
from solver.case.rows import Product, RouteStop
from solver.case.spelling import CellError, snake
from solver.files.cases.moments import Calendar
from solver.files.cases.sheet import Sheet
from solver.files.cells.reading import as_text, parse_time
from solver.plan.goods_text import quantity_text

Cells = dict[str, Any]
_QUANTITY = re.compile(r"\d[\d,]*(\.\d+)?")
_NO_DATES = Calendar(())
_IN_TURN = 1e-5
"""Times are written to the minute, so the order of the rows settles a tie."""


def with_details(
    case: Case, rows: Sequence[RouteStop], cells: Sequence[Cells], sheets: Sequence[Sheet]
) -> Iterator[RouteStop]:
    """An arrival becomes a row at the dock."""
    if not cells or not {"kind", "starts", "goods"} <= cells[0].keys():
        yield from rows
        return
    days = defaultdict(list)
    for row, own in zip(rows, cells, strict=True):
        days[as_text(own.get("date"))].append((row, own))
    tables = {name: list(_records(sheets, name)) for name in ("doors", "shifts", "bookings", "transfers")}
    for day, stops in days.items():
        its = {
            name: [row for row in table if as_text(row.get("date")) in ("", day)]
            for name, table in tables.items()
        }
        yield from _of_one_day(case, stops, its)


def _of_one_day(
    case: Case, stops: Sequence[tuple[RouteStop, Cells]], tables: dict[str, list[Cells]]
) -> Iterator[RouteStop]:
    doors = {
        as_text(row.get("trip")): {"door": as_text(row.get("door")), "door_start": start + _IN_TURN * turn}
        for turn, row in enumerate(tables["doors"])
        if (start := _time(row.get("starts"))) is not None
    }
    breaks = {as_text(row.get("truck")): _breaks(row.get("breaks")) for row in tables["shifts"]}
    booked = {as_text(row.get("arrival")): _time(row.get("booked_for")) for row in tables["bookings"]}
    lots, customers = defaultdict(list), defaultdict(set)
    for order in case.orders:
        customers[order.id].add(order.customer)
    for lot in tables["transfers"]:
        name, inbound, outbound = (as_text(lot.get(heading)) for heading in ("order", "from", "to_trip"))
        if quantity := _amount(lot.get("quantity")):
            for customer in customers[name]:
                lots[outbound, customer].append((name, inbound, quantity))
    for row, own in stops:
        details = doors.get(row.trip, {}) | {
            "starts": _time(own.get("starts")),
            "back": _time(own.get("back", own.get("back_at_dock"))),
            "returns": _amount(own.get("returns")),
            "goods": _goods(case, as_text(own.get("goods"))),
            "lots": tuple(lots.get((row.trip, row.site), ())) or None,
            "breaks": breaks.get(row.truck),
        }
        yield replace(row, details=_known(details))
    for name in (name for name in case.arrival if name in doors):
        known = _known(doors[name] | {"arrives": booked.get(name)})
        yield RouteStop(name, case.dock.id, date=stops[0][0].date, details=known)


def _known(details: Cells) -> tuple[tuple[str, Any], ...]:
    return tuple((name, value) for name, value in details.items() if value is not None)


def _records(sheets: Sequence[Sheet], name: str) -> Iterator[Cells]:
    for sheet in (sheet for sheet in sheets if snake(sheet.name) == name):
        rows = iter(sheet.rows())
        headings = [snake(as_text(cell)) for cell in next(rows, ())]
        yield from (dict(zip(headings, row, strict=False)) for row in rows)


def _time(cell: object) -> float | None:
    try:
        return parse_time(as_text(_NO_DATES.clock(cell)))
    except (CellError, InputError):
        return None


def _amount(cell: object) -> float | None:
    text = as_text(cell)
    return float(text.replace(",", "")) if _QUANTITY.fullmatch(text) and len(text) < 25 else None


def _breaks(cell: object) -> tuple[float, ...]:
    starts = (_time(spell.partition("–")[0]) for spell in as_text(cell).split(";"))
    return tuple(start for start in starts if start is not None)


def _goods(case: Case, text: str) -> tuple[tuple[str, float], ...] | None:
    """By product id. None unless every part is as `goods_text` writes it."""
    goods = []
    for part in text.split("; "):
        quantity = _amount(part.partition(" ")[0]) or 0.0
        products = (p for p in case.product.values() if _may_name(p, part))
        product = next((p for p in products if quantity_text(case, p, quantity) == part), None)
        if product is None:
            return None
        goods.append((product.id, quantity))
    return tuple(goods)


def _may_name(product: Product, text: str) -> bool:
    return text.endswith(product.label) or not (" × " in text or " of " in text)
