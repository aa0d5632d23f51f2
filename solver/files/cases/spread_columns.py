"""Gathers what a sheet spreads over several columns: windows, features, and loads by temperature."""

import math
from dataclasses import replace

from solver.case.places import DraftRow
from solver.case.spelling import CellError, plain, quoted, snake
from solver.files.cases.units import converted
from solver.files.cases.vocabulary import BY_TEMPERATURE, FURTHER_WINDOWS
from solver.files.cells.reading import NO_LIMIT, NO_VALUE, Unclear, as_text, yes_or_no
from solver.files.drafts.draft import CaseDraft

_FURTHER_ENDS = frozenset(name for ends in FURTHER_WINDOWS for name in ends)


def gathered(rows: list[DraftRow], table: str, draft: CaseDraft) -> list[DraftRow]:
    given = rows[0].origin.headings.keys() if rows else set()
    if given & _FURTHER_ENDS:
        for row in rows:
            _join_windows(row)
    if given & {"needs", "features", "tail_lift"}:
        for row in rows:
            _join_tags(row, "features" if table == "vehicles" else "needs", draft)
    return _by_temperature(rows, draft) if given & BY_TEMPERATURE.keys() else rows


def _is_given(cell: object) -> bool:
    return cell is not None and plain(as_text(cell)) not in NO_VALUE | NO_LIMIT


def _join_windows(row: DraftRow) -> None:
    further = [[row.cells.pop(name, None) for name in ends] for ends in FURTHER_WINDOWS]
    if not any(_is_given(end) for window in further for end in window):
        return
    first = [row.cells.pop(name, None) for name in ("opens", "closes")]
    windows = [window for window in (first, *further) if any(map(_is_given, window))]
    texts = [as_text(row.cells.get("windows")), *(" to ".join(map(as_text, window)) for window in windows)]
    text = "; ".join(filter(None, texts))
    errors = [end.error for window in windows for end in window if isinstance(end, Unclear)]
    if not all(_is_given(end) for window in windows for end in window):
        errors.append(CellError("One of this row's windows lacks an end.", "Give both ends of each."))
    row.cells["windows"] = Unclear.because(text, errors[0]) if errors else text


def _join_tags(row: DraftRow, name: str, draft: CaseDraft) -> None:
    cell, lift = row.cells.pop(name, None), row.cells.pop("tail_lift", None)
    tags = [as_text(cell).replace(",", ";")] if _is_given(cell) else []
    if _is_given(lift) and yes_or_no(lift) is None:
        draft.problems.append(
            row.problem("tail_lift", f"{quoted(lift)} is neither yes nor no.", "Write yes or no.")
        )
    tags += ["tail lift"] * bool(yes_or_no(lift))
    if tags:
        row.cells[name] = cell if isinstance(cell, Unclear) else ";".join(tags)


def _by_temperature(rows: list[DraftRow], draft: CaseDraft) -> list[DraftRow]:
    """A row becomes an order for each temperature that it has."""
    loads = [_zone_loads(row, draft) for row in rows]
    wholes = [row.cells.get("quantity") for row in rows]
    headings = rows[0].origin.headings
    sums = [(sum(zones.values()), whole or 0) for zones, whole in zip(loads, wholes, strict=True)]
    counted = [(parts, whole) for parts, whole in sums if isinstance(whole, int | float)]
    is_total = "total" in snake(headings["quantity"]) or "ambient_quantity" in headings
    if (
        not is_total
        and any(parts for parts, _ in counted)
        and all(parts <= whole for parts, whole in counted)
    ):
        message = "Nothing shows whether this includes the chilled and frozen goods."
        remedy = "Head it 'Total quantity' if it does, and 'Ambient quantity' if it does not."
        draft.problems.append(rows[0].origin.problem(None, "quantity", message, remedy))
    split = []
    for row, zones, whole in zip(rows, loads, wholes, strict=True):
        if zones and isinstance(whole, int | float):
            rest = round(whole - sum(zones.values()), 9) if is_total else whole
            if rest < 0 or (rest and "ambient_quantity" in headings):
                message = f"This is {whole:g}, but the row's temperatures add up to {sum(zones.values()):g}."
                draft.problems.append(row.problem("quantity", message, "Correct one of them."))
            elif rest:
                zones = {"ambient": rest} | zones
        elif _is_given(whole):
            zones = {}
        split += _lines(row, zones) or [row]
    return split


def _zone_loads(row: DraftRow, draft: CaseDraft) -> dict[str, float]:
    loads: dict[str, float] = {}
    for name, zone in BY_TEMPERATURE.items():
        cell = row.cells.pop(name, None)
        if isinstance(cell, int | float) and 0 <= cell < math.inf:
            loads |= {zone: cell} if cell else {}
        elif _is_given(cell):
            error = cell.error if isinstance(cell, Unclear) else None
            error = error or CellError(f"{quoted(cell)} is not a quantity.", "Give 0 or more.")
            draft.problems.append(row.problem(name, error.message, error.remedy))
            # A stand-in, so that the row is not also reported as empty.
            loads[zone] = 1.0
    if not loads and not _is_given(row.cells.get("quantity")):
        row.cells["quantity"] = 0
    return loads


def _lines(row: DraftRow, zones: dict[str, float]) -> list[DraftRow]:
    """The row's weight and volume are shared out by load, and its returns count once."""
    lines: list[DraftRow] = []
    for zone, load in zones.items():
        cells = row.cells | {"quantity": load, "temperature": zone}
        for name in ("weight_kg", "volume_m3"):
            if isinstance(whole := cells.get(name), int | float):
                cells[name] = converted(whole, load / sum(zones.values()))
        if lines:
            cells.pop("returns", None)
        lines.append(replace(row, cells=cells))
    return lines
