"""Finds the keys and values in a sheet of settings."""

from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

from solver.case import limits
from solver.case.spelling import quoted, snake
from solver.files.cases.headings import Match, meanings
from solver.files.cases.sheet import Row, Sheet, cell_at, filled, is_figure
from solver.files.cells.reading import as_text, is_blank
from solver.files.drafts.draft import CaseDraft

_KEYS = ("key", "setting", "settings", "parameter", "option", "name")
_VALUES = ("value", "values")


@dataclass(frozen=True)
class GivenSetting:
    row: int
    key: str
    match: Match | None
    value: Any


def given_settings(sheet: Sheet, draft: CaseDraft) -> list[GivenSetting]:
    numbered = islice(enumerate(sheet.rows(), sheet.first_number), limits.MOST_ROWS)
    rows = [(number, row) for number, row in numbered if filled(row)]
    heading = next((i for i, (_, row) in enumerate(rows) if _is_heading_row(row)), None)
    if heading is None and len(rows) > 1 and _is_across(rows[-2][1], rows[-1][1]):
        across = zip_longest(rows[-2][1], rows[-1][1])
        return [_setting(rows[-1][0], as_text(key), "", value) for key, value in across if not is_blank(key)]
    titles = [] if heading is None else [snake(as_text(cell)) for cell in rows[heading][1]]
    rows = rows[0 if heading is None else heading + 1 :]
    margin = min((next(p for p, cell in enumerate(row) if not is_blank(cell)) for _, row in rows), default=0)
    key_at = next((titles.index(word) for word in _KEYS if word in titles), margin)
    value_at = next((titles.index(word) for word in _VALUES if word in titles), key_at + 1)
    found = []
    for number, row in rows:
        unit = as_text(cell_at(row, titles.index("unit"))) if "unit" in titles else ""
        setting = _setting(number, as_text(cell_at(row, key_at)), unit, cell_at(row, value_at))
        spilt = filled(row[max(len(titles), value_at + 1) :])
        if spilt and sheet.separator and (titles or is_figure(spilt[0])):
            message = f"The value of {quoted(setting.key)} is split over several cells."
            remedy = f"Put quotation marks round a value with {quoted(sheet.separator)} in it."
            draft.problems.append(sheet.problem(message, remedy, number))
        elif setting.match or titles or len(filled(row)) > 1:
            found.append(setting)
    return found


def _setting(number: int, key: str, unit: str, value: Any) -> GivenSetting:
    found = meanings(f"{key} ({unit})" if unit else key, "settings")
    return GivenSetting(
        number, f"{key} ({unit})" if unit and not found else key, found[0][1] if found else None, value
    )


def _is_heading_row(row: Row) -> bool:
    titles = {snake(as_text(cell)) for cell in row[: limits.MOST_COLUMNS]}
    return bool(titles & set(_KEYS) and titles & set(_VALUES))


def _is_across(keys: Row, values: Row) -> bool:
    """Keys in one row, and their values in the next."""
    known = sum(bool(meanings(as_text(cell), "settings")) for cell in filled(keys))
    return known > 1 and not meanings(as_text(filled(values)[0]), "settings")
