"""Gives each day one spelling in every table of a draft."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solver.case.dates import meanings_of, order_shown
from solver.case.model import DATED_TABLES
from solver.case.places import DraftRow
from solver.case.problems import Problem
from solver.case.spelling import plain, quoted
from solver.files.cells.reading import NO_VALUE, Unclear, as_text
from solver.files.drafts.draft import CaseDraft

_ORDERS = (re.compile(r"\bdd?\W?mm?(\b|y)"), re.compile(r"\bmm?\W?dd?(\b|y)"))
_WITH_A_TIME = re.compile(r".*\d[-/.]\d+[ t,]+\d\d?:\d\d.*")


def with_dates_read(draft: CaseDraft) -> tuple[CaseDraft, list[Problem]]:
    """A date in doubt stays as it is, and gives a problem."""
    rows = [row for name in DATED_TABLES for row in draft.tables.get(name, ()) if _text(row)]
    days, problems = _days_by_text(rows)

    def read(row: DraftRow) -> DraftRow:
        if row.cells.get("date") is None or isinstance(row.cells["date"], Unclear):
            return row
        cells = {name: cell for name, cell in row.cells.items() if name != "date"}
        return replace(row, cells=cells | ({"date": days[_text(row)]} if _text(row) else {}))

    dated = {name: list(map(read, draft.tables[name])) for name in DATED_TABLES if name in draft.tables}
    return replace(draft, tables=draft.tables | dated), problems


def dates_in(draft: CaseDraft) -> set[str]:
    return {_text(row) for name in DATED_TABLES for row in draft.tables.get(name, ())} - {""}


def _text(row: DraftRow) -> str:
    text = as_text(row.cells.get("date"))
    return "" if plain(text) in NO_VALUE else text


def _days_by_text(rows: Sequence[DraftRow]) -> tuple[dict[str, str], list[Problem]]:
    first = {_text(row): row for row in reversed(rows)}
    meanings = {text: meanings_of(text) for text in reversed(first)}
    sure = {found[0] for found in meanings.values() if len(found) == 1}
    order = _order_of(first, meanings, sure)
    days, problems, spellings, doubts = {}, [], dict[str, str](), []
    for text, found in meanings.items():
        days[text] = text
        if not found:
            message = f"{quoted(text)} is not in the calendar."
            problems.append(first[text].problem("date", message, "Write it like 2026-03-02."))
        elif _WITH_A_TIME.fullmatch(plain(found[0])):
            remedy = "Give the day alone, and the time in a column of its own, such as closes."
            problems.append(first[text].problem("date", f"{quoted(text)} has a time of day.", remedy))
        elif len(found) == 1 or order is not None:
            day = found[order or 0] if len(found) == 2 else found[0]
            days[text] = spellings.setdefault(plain(day), day)
        elif len(meanings) > 1:
            message = f"{quoted(text)} could be {found[0]} or {found[1]}."
            remedy = "Head the column 'date (dd/mm)' or 'date (mm/dd)', or write dates with the year first."
            doubts.append(first[text].problem("date", message, remedy))
    return days, problems + doubts[:1]


def _order_of(first: dict[str, DraftRow], meanings: dict[str, list[str]], sure: set[str]) -> int | None:
    """Whether the day (0) or the month (1) comes first: by a heading, another cell, or days elsewhere."""
    headings = {plain(row.origin.headings.get("date", "")) for row in first.values()}
    doubtful = [found for found in meanings.values() if len(found) == 2]
    for shown in (
        {order for order, said in enumerate(_ORDERS) if any(map(said.search, headings))},
        {order for order in map(order_shown, meanings) if order is not None},
        {order for order in (0, 1) if all(found[order] in sure for found in doubtful)},
    ):
        if len(shown) == 1:
            return shown.pop()
    return None
