"""Moves what an order says of its call (a window, an address) to its site.

Each order keeps its window, so a customer whose orders differ in theirs becomes a site for each, at one spot.
Windows that differ only from day to day go to `site_days`, and the customer stays one site.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from solver.case.names import Names
from solver.case.places import DraftRow
from solver.case.schema import TABLES
from solver.case.spelling import CellError, listed, quoted
from solver.case.times import WINDOWS
from solver.files.cells.reading import as_text, read_cell
from solver.files.drafts.draft import CaseDraft, DraftTravel
from solver.wording import MINUTES_A_DAY, clock

_TIMES = tuple(name for window in WINDOWS["sites"] for name in window)
OF_THE_CALL = (*_TIMES, "windows", "service_min", "address", "contact", "needs")


def place_calls(draft: CaseDraft, by_day: bool) -> None:
    sites = draft.tables.get("sites", [])
    orders = draft.tables.get("orders", [])
    if not any(name in row.cells for row in orders for name in OF_THE_CALL):
        return
    ids = [as_text(row.cells.get("id")) for row in sites]
    names = Names(ids, ((as_text(row.cells.get("name")), site) for row, site in zip(sites, ids, strict=True)))
    ordered = defaultdict(list)
    for row in orders:
        ordered[names.find(as_text(row.cells.get("customer")))].append(row)
    placed, copies, taken = [], {}, set(ids)
    for site, name in zip(sites, ids, strict=True):
        for turn, days in enumerate(_calls_by_day(ordered.pop(name, []), by_day), 1):
            cells = dict(site.cells)
            if turn > 1:
                cells |= _numbered(cells, turn, taken)
                cells.pop("returns", None)
                copies[cells["id"]] = name
                for row in (row for call in days.values() for row in call):
                    row.cells["customer"] = cells["id"]
            own = replace(site, cells=cells)
            placed.append(_with_days(own, days, draft) if by_day else _with_call(own, days[""], draft))
    draft.tables["sites"] = placed
    draft.travel = {measure: _with_copies(table, copies, names) for measure, table in draft.travel.items()}
    if copies:
        split = listed(map(quoted, dict.fromkeys(copies.values())))
        message = f"The orders of {split} have different windows, so each window is a call of its own."
        draft.notes.append(orders[0].origin.problem(None, None, message))


def _calls_by_day(orders: list[DraftRow], by_day: bool) -> list[dict[str, list[DraftRow]]]:
    """For a customer's first call, its second and so on: the orders by day, with "" for every day."""
    days: dict[str, list[DraftRow]] = {"": []}
    for row in orders:
        days.setdefault(as_text(row.cells.get("date")) if by_day else "", []).append(row)
    turns = [{"": call} for call in _calls(days.pop(""))]
    for day, rows in days.items():
        for call in _calls(rows):
            free = (turn for turn in turns if day not in turn and _can_share(turn[""], call))
            if (turn := next(free, None)) is None:
                turn = {"": []}
                turns.append(turn)
            turn[day] = call
    return turns


def _can_share(first: list[DraftRow], second: list[DraftRow]) -> bool:
    return len(_calls(first[:1] + second[:1])) == 1


def _with_days(site: DraftRow, days: dict[str, list[DraftRow]], draft: CaseDraft) -> DraftRow:
    """The site stays as it is, and each day's call adds a row for what differs."""
    usual = site
    for day, call in days.items():
        called = _with_call(replace(usual, cells=dict(usual.cells)), call, draft)
        differs = {n: called.cells[n] for n in OF_THE_CALL if called.cells.get(n) != usual.cells.get(n)}
        if differs:
            cells = {"id": site.cells.get("id")} | ({"date": day} if day else {}) | differs
            draft.tables.setdefault("site_days", []).append(replace(call[0], cells=cells))
        usual = usual if day else called
    return site


def _calls(orders: list[DraftRow]) -> list[list[DraftRow]]:
    """The orders by window, earliest first. Those with none go with the first."""
    calls = defaultdict(list)
    for row in orders:
        calls[tuple(_minutes(row.cells.get(name)) for name in _TIMES), _listed_windows(row)].append(row)
    any_time = calls.pop(((None,) * len(_TIMES), ()), [])
    in_order = sorted(calls, key=lambda call: ([time or 0 for time in call[0]], call[1]))
    found = [calls[call] for call in in_order] or [[]]
    return [found[0] + any_time, *found[1:]]


def _listed_windows(row: DraftRow) -> tuple[tuple[float, float], ...]:
    try:
        return tuple(sorted(read_cell(TABLES["sites"].columns["windows"], row.cells.get("windows"))))
    except CellError:
        return ((math.inf, math.inf),)


def _minutes(cell: Any) -> float | None:
    """A cell that cannot be read counts as a time of its own, and is reported with its site."""
    try:
        return None if cell is None else read_cell(TABLES["sites"].columns["opens"], cell)
    except CellError:
        return math.inf


def _numbered(cells: dict[str, Any], turn: int, taken: set[str]) -> dict[str, str]:
    while f"{as_text(cells['id'])} ({turn})" in taken:
        turn += 1
    named: dict[str, str] = {key: f"{as_text(cells[key])} ({turn})" for key in ("id", "name") if key in cells}
    taken.add(named["id"])
    return named


def _with_call(site: DraftRow, orders: list[DraftRow], draft: CaseDraft) -> DraftRow:
    if not orders:
        return site
    borrowed = {}
    for window in WINDOWS["sites"]:
        for name in _tighter_ends(site, orders[0], window, draft):
            site.cells[name], borrowed[name] = orders[0].cells[name], orders[0]
    if windows := _listed_windows(orders[0]):
        if _listed_windows(site) not in ((), windows):
            message = f"{quoted(as_text(site.cells['id']))} has another list of windows of its own."
            draft.problems.append(orders[0].problem("windows", message, "Keep one of the two lists."))
        site.cells["windows"], borrowed["windows"] = orders[0].cells["windows"], orders[0]
    timed = [row for row in orders if "service_min" in row.cells]
    if timed:
        # One call is one stop, however many rows repeat its time. A cell that is no number must be reported.
        longest = max([site, *timed], key=lambda row: _or_infinite(row.cells.get("service_min", 0)))
        site.cells["service_min"] = longest.cells.get("service_min")
        borrowed |= {} if longest is site else {"service_min": longest}
        if len({as_text(row.cells["service_min"]) for row in timed}) > 1:
            message = (
                f"The orders of {quoted(as_text(site.cells['id']))} differ here, and the longest is used."
            )
            draft.warnings.append(
                longest.problem("service_min", message, "Give each the time of the whole stop.")
            )
    for name in ("address", "contact", "needs"):
        if texts := [text for row in (site, *orders) if (text := as_text(row.cells.get(name)))]:
            site.cells[name] = "; ".join(dict.fromkeys(texts))
    for row in orders:
        for name in OF_THE_CALL:
            row.cells.pop(name, None)
    return replace(site, borrowed=borrowed)


def _or_infinite(cell: Any) -> float:
    return cell if isinstance(cell, int | float) and cell >= 0 else 0 if cell in ("-", "n/a") else math.inf


def _tighter_ends(site: DraftRow, order: DraftRow, window: tuple[str, ...], draft: CaseDraft) -> list[str]:
    """The ends of the order's window that lie inside the site's own. Both windows hold."""
    own, given = ([_minutes(row.cells.get(name)) for name in window] for row in (site, order))
    if math.inf in own or given == [None, None]:
        return []
    if math.inf in given or own == [None, None]:
        return [name for name in window if name in order.cells]
    (opens, closes), (first, last) = _span(own), _span(given)
    if MINUTES_A_DAY < closes < math.inf and last < opens:
        first, last = first + MINUTES_A_DAY, last + MINUTES_A_DAY
    if max(opens, first) > min(closes, last):
        hours = " to ".join("any time" if time is None else clock(time) for time in own)
        message = f"This window lies outside that of {quoted(as_text(site.cells['id']))}, {hours}."
        draft.problems.append(order.problem(window[last < opens], message, "Correct one of the two."))
        return []
    is_tighter = (first > opens, last < closes)
    return [name for name, tighter in zip(window, is_tighter, strict=True) if tighter and name in order.cells]


def _span(window: list[float | None]) -> tuple[float, float]:
    opens, closes = window[0] or 0.0, math.inf if window[1] is None else window[1]
    return opens, closes + MINUTES_A_DAY * (closes < opens)


def _with_copies(table: DraftTravel, copies: dict[str, str], names: Names) -> DraftTravel:
    """Each copy of a site has that site's legs, and no way to go between the two."""
    if not copies:
        return table
    ends, sites = [], []
    for labels in (table.from_sites, table.to_sites):
        found = [names.find(label) for label in labels]
        added = {copy: found.index(site) for copy, site in copies.items() if site in found}
        ends.append(([*labels, *added], [*range(len(labels)), *added.values()]))
        sites.append(np.array([*found, *map(copies.get, added)], dtype=object))
    values = table.values[np.ix_(ends[0][1], ends[1][1])]
    for site in set(copies.values()):
        values[np.ix_(sites[0] == site, sites[1] == site)] = 0.0
    return replace(table, from_sites=ends[0][0], to_sites=ends[1][0], values=values)
