"""Turns one flat sheet of stops into sites and orders."""

from collections import defaultdict
from dataclasses import replace

from solver.case.places import Cells, DraftRow
from solver.case.schema import TABLES
from solver.case.spelling import listed, quoted, snake
from solver.files.cases.calls import OF_THE_CALL
from solver.files.cells.reading import as_text, choice_named
from solver.files.drafts.draft import EXTRA, CaseDraft

_SITE = TABLES["sites"].columns
_AXES = ("lat", "lon", "x", "y")


def add_stops(rows: list[DraftRow], draft: CaseDraft, has_travel: bool) -> None:
    """Rows of one site become one site with several orders."""
    _tell_namesakes_apart(rows, draft, has_travel)
    _tell_pickups_from_suppliers(rows)
    notes = defaultdict(set)
    for row in rows:
        notes[as_text(row.cells.get("id"))].add(row.cells.get("notes"))
    sites: dict[str, DraftRow] = {}
    goods: dict[str, list[DraftRow]] = {"orders": [], "supply": []}
    idle, has_days = [], len({row.cells.get("date") for row in rows} - {None}) > 1
    for row in rows:
        name = as_text(row.cells.get("id"))
        has_quantity = row.cells.get("quantity") not in (None, 0)
        if not has_quantity and "kind" not in row.cells and choice_named(name, ("dock",)):
            row.cells["kind"] = "dock"
            draft.notes.append(row.problem("id", f"{quoted(name)} is taken as the dock."))
        site = sites.setdefault(name or f"\0{row.number}", replace(row, cells={}))
        kind = choice_named(as_text(site.cells.get("kind") or row.cells.get("kind")), ("supplier", "dock"))
        is_dated = has_days and "date" in row.cells and not kind
        is_order = bool(name) and not kind and (has_quantity or (is_dated and bool(row.cells.get("returns"))))
        own = {
            key: cell
            for key, cell in row.cells.items()
            if _is_the_sites(key, is_order or is_dated, len(notes[name]) > 1)
        }
        _merge(site, own, row, draft)
        rest = {key: cell for key, cell in row.cells.items() if key not in own and key != "order"}
        if is_order:
            cells = rest | {"customer": name, "id": row.cells.get("order")}
            headings = {**row.origin.headings, "id": row.origin.headings.get("order", "id")}
            goods["orders"].append(replace(row, cells=cells, origin=replace(row.origin, headings=headings)))
        elif name and has_quantity:
            goods["supply"].append(replace(row, cells=rest | {"source": name}))
        elif name and not kind and not row.cells.get("returns"):
            idle.append(row)
    if idle and "quantity" not in idle[0].origin.missing:
        names = listed(quoted(as_text(row.cells["id"])) for row in idle)
        message = f"There is no quantity for {names}, so nothing is delivered for those rows."
        draft.warnings.append(idle[0].problem("quantity", message, "Fill it in if something is ordered."))
    # Repeats are numbered in this order, so the sheet's own sorting must not matter.
    columns = (*TABLES["orders"].columns, *OF_THE_CALL, "temperature")
    goods["orders"].sort(key=lambda row: [as_text(row.cells.get(name)) for name in columns])
    draft.tables.setdefault("sites", []).extend(sites.values())
    draft.tables.setdefault("orders", []).extend(goods["orders"])
    if goods["supply"]:
        draft.tables.setdefault("supply", []).extend(goods["supply"])


def _is_the_sites(column: str, is_order: bool, notes_differ: bool) -> bool:
    if (
        column in (*OF_THE_CALL, "returns")
        or column.startswith(EXTRA)
        or (column == "notes" and notes_differ)
    ):
        return not is_order
    return column in _SITE


def _tell_namesakes_apart(rows: list[DraftRow], draft: CaseDraft, has_travel: bool) -> None:
    """A chain's shops share a name. Where no column holds ids, each place is a site of its own."""
    if not rows or set(snake(rows[0].origin.headings.get("id", "id")).split("_")) & {
        "id",
        "code",
        "no",
        "number",
    }:
        return
    spots: dict[str, dict[tuple[str, ...], list[DraftRow]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if any(position := tuple(as_text(row.cells.get(axis)) for axis in _AXES)):
            spots[as_text(row.cells.get("id"))][position].append(row)
    placed = set(spots)
    for row in () if has_travel else rows:
        name, address = as_text(row.cells.get("id")), snake(as_text(row.cells.get("address")))
        if address and name not in placed:
            spots[name][(address,)].append(row)
    shared = [name for name, found in spots.items() if name and len(found) > 1]
    for name in shared:
        for number, position in enumerate(sorted(spots[name]), 1):
            for row in spots[name][position]:
                row.cells["id"] = (
                    f"{name} {number}" if f"{name} {number}" not in spots else f"{name} ({number})"
                )
    if shared:
        message = f"Rows named {listed(map(quoted, shared))} stand at different places, so they are numbered."
        draft.warnings.append(rows[0].origin.problem(None, "id", message, "Check their positions."))


def _tell_pickups_from_suppliers(rows: list[DraftRow]) -> None:
    """Pickups that could not fill the orders, or are made where goods are delivered, are returns."""
    pickups = [row for row in rows if snake(as_text(row.cells.get("kind"))) == "pickup"]
    others = [row for row in rows if snake(as_text(row.cells.get("kind"))) != "pickup"] if pickups else []

    def total(part: list[DraftRow]) -> float:
        return sum(cell for row in part if isinstance(cell := row.cells.get("quantity"), int | float))

    is_shared = {row.cells.get("id") for row in pickups} & {
        row.cells.get("id") for row in others if "kind" in row.cells
    }
    if is_shared or 0 < total(pickups) < total(others):
        for row in pickups:
            row.cells["order_type"] = row.cells.pop("kind")


def _merge(site: DraftRow, cells: Cells, row: DraftRow, draft: CaseDraft) -> None:
    for column, cell in cells.items():
        if as_text(site.cells.setdefault(column, cell)) != as_text(cell) and not column.startswith(EXTRA):
            message = (
                f"{quoted(as_text(cells['id']))} has {quoted(site.cells[column])} here in row {site.number}."
            )
            remedy = "Make the two rows agree, or give each its own id if they are different stops."
            draft.problems.append(row.problem(column, message, remedy))
