"""Changes to a draft: edited tables, and the usual remedies. Each gives a new draft."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from solver.case.coordinates import swapped_positions
from solver.case.places import Cells, DraftRow, Origin
from solver.case.schema import SETTINGS, TABLES
from solver.case.spelling import CellError, quoted
from solver.files.cells.clock import BareNumber
from solver.files.cells.reading import as_text, choice_named, is_blank, read_cell
from solver.files.drafts.bare_times import HOURS_A_DAY, could_be_hours
from solver.files.drafts.draft import CaseDraft
from solver.wording import clock

# Where each table's ids are used, so that a new name carries through.
_USES = {
    "sites": (("orders", "customer"), ("orders", "source"), ("supply", "source")),
    "arrivals": (("orders", "source"), ("supply", "source")),
    "products": (("orders", "product"), ("supply", "product")),
    "doors": (("door_transfers", "from"), ("door_transfers", "to")),
    "vehicles": (("sites", "vehicles"),),
}
_WISHED = {"opens": "wanted_from", "closes": "wanted_until"}


def with_rows(draft: CaseDraft, table: str, rows: list[DraftRow]) -> CaseDraft:
    return replace(draft, tables=draft.tables | {table: rows})


def with_added(draft: CaseDraft, table: str, added: list[Cells]) -> CaseDraft:
    rows = draft.tables.get(table, [])
    origin = rows[0].origin if rows else Origin(sheet=table)
    last = max((row.number or 0 for row in rows), default=0)
    return with_rows(
        draft, table, rows + [DraftRow(cells, origin, last + n) for n, cells in enumerate(added, 1)]
    )


def with_cells(draft: CaseDraft, table: str, changes: Mapping[int, Cells]) -> CaseDraft:
    """`changes` go by a row's position. A changed id is changed wherever it is used."""
    rows = list(draft.tables.get(table, []))
    ids = [as_text(row.cells.get("id")) for row in rows]
    renamed = {}
    for index, cells in changes.items():
        rows[index] = replace(rows[index], cells=rows[index].cells | cells)
        if (new := as_text(cells.get("id"))) and new not in ids and ids.count(ids[index]) == 1 and ids[index]:
            renamed[ids[index]] = new
    draft = with_rows(draft, table, rows)
    return _with_renamed(draft, table, renamed) if renamed else draft


def with_settings(draft: CaseDraft, values: Cells) -> CaseDraft:
    others = [row for row in draft.tables.get("settings", []) if row.cells.get("key") not in values]
    rows = [
        DraftRow({"key": key, "value": value}, Origin(sheet=f"setting {key}"))
        for key, value in values.items()
    ]
    return with_rows(draft, "settings", others + rows)


def has_dock(draft: CaseDraft) -> bool:
    return any(
        choice_named(as_text(row.cells.get("kind")), ("dock",)) for row in draft.tables.get("sites", [])
    )


def with_dock(draft: CaseDraft, cells: Cells) -> CaseDraft:
    """Makes the site with this id the dock, or adds it. The dock is sent nothing."""
    for index, row in enumerate(draft.tables.get("sites", [])):
        if as_text(row.cells.get("id")) == cells["id"]:
            return _without_orders_for(with_cells(draft, "sites", {index: {"kind": "dock"}}), cells["id"])
    return with_added(draft, "sites", [cells | {"kind": "dock"}])


def customers_with_windows(draft: CaseDraft) -> dict[int, Cells]:
    """By their row's position. Not one that has a wanted window too: its other one is plainly firm."""
    return {
        index: row.cells
        for index, row in enumerate(draft.tables.get("sites", []))
        if not choice_named(as_text(row.cells.get("kind")), ("dock", "supplier"))
        and any(not is_blank(row.cells.get(firm)) for firm in _WISHED)
        and all(is_blank(row.cells.get(wished)) for wished in _WISHED.values())
    }


def with_windows_wished(draft: CaseDraft) -> CaseDraft:
    rows = list(draft.tables.get("sites", []))
    for index, cells in customers_with_windows(draft).items():
        site = rows[index]
        moved = {_WISHED.get(name, name): cell for name, cell in cells.items() if not is_blank(cell)}
        borrowed = {
            _WISHED.get(name, name): _with_wished_headings(row) for name, row in site.borrowed.items()
        }
        rows[index] = replace(_with_wished_headings(site), cells=moved, borrowed=borrowed)
    return with_rows(draft, "sites", rows) if rows else draft


def with_name(draft: CaseDraft, name: str) -> CaseDraft:
    """Unless its settings name it."""
    settings = (row.cells for row in draft.tables.get("settings", []))
    is_named = any(cells.get("key") == "name" and not is_blank(cells.get("value")) for cells in settings)
    return draft if is_named else with_settings(draft, {"name": name})


def positions_in(draft: CaseDraft, axes: tuple[str, str] = ("lat", "lon")) -> dict[int, tuple[float, float]]:
    """Of the sites whose position can be read, by their row's position."""
    found = {}
    for index, row in enumerate(draft.tables.get("sites", [])):
        with suppress(CellError):
            first, second = (read_cell(TABLES["sites"].columns[axis], row.cells.get(axis)) for axis in axes)
            if first is not None and second is not None:
                found[index] = first, second
    return found


def with_positions_swapped(draft: CaseDraft) -> CaseDraft:
    positions = positions_in(draft)
    turned = {i: {"lat": positions[i][1], "lon": positions[i][0]} for i in swapped_positions(positions)}
    return with_cells(draft, "sites", turned)


def counts_in_minutes(draft: CaseDraft) -> bool:
    """Whether some time is a bare number that is too large to be an hour."""
    for table in TABLES.values():
        for name in (name for name, column in table.columns.items() if column.kind == "time"):
            for row in (row for row in draft.tables.get(table.name, []) if name in row.cells):
                with suppress(CellError):
                    value = read_cell(table.columns[name], row.cells[name])
                    if isinstance(value, BareNumber) and value > HOURS_A_DAY:
                        return True
    return False


def with_bare_times_as_hours(draft: CaseDraft) -> CaseDraft:
    """Only whole and half hours: 8.15 and 0.25 have other readings too, and stay to be retyped."""

    def in_hours(cell: Any) -> Any:
        with suppress(CellError):
            if could_be_hours(value := read_cell(SETTINGS["end"], cell)) and value >= 1 and value % 0.5 == 0:
                return "24:00" if value == 24 else clock(60 * value)
        return cell

    for table in TABLES.values():
        for name in (name for name, column in table.columns.items() if column.kind == "time"):
            draft = _with_column(draft, table.name, name, in_hours)
    day = [row.cells for row in draft.tables.get("settings", []) if row.cells["key"] in ("start", "end")]
    return with_settings(draft, {cells["key"]: in_hours(cells["value"]) for cells in day})


def _with_wished_headings(row: DraftRow) -> DraftRow:
    """So that a problem with a moved cell still names the planner's own column."""
    headings = {_WISHED.get(name, name): heading for name, heading in row.origin.headings.items()}
    return replace(row, origin=replace(row.origin, headings=headings))


def _without_orders_for(draft: CaseDraft, dock: str) -> CaseDraft:
    orders = draft.tables.get("orders", [])
    own = [row for row in orders if as_text(row.cells.get("customer")) == dock]
    if not own:
        return draft
    warning = own[0].problem(None, f"{quoted(dock)} is the dock, so nothing is delivered to it.")
    others = [row for row in orders if as_text(row.cells.get("customer")) != dock]
    return replace(with_rows(draft, "orders", others), warnings=[*draft.warnings, warning])


def _with_renamed(draft: CaseDraft, table: str, renamed: Mapping[str, str]) -> CaseDraft:
    def rename(cell: Any) -> str:
        parts = as_text(cell).split(";") if table == "vehicles" else [as_text(cell)]
        return ";".join(renamed.get(part.strip(), part) for part in parts)

    for user, column in _USES.get(table, ()):
        draft = _with_column(draft, user, column, rename)
    if table != "sites":
        return draft
    travel = {
        measure: replace(
            legs, from_sites=list(map(rename, legs.from_sites)), to_sites=list(map(rename, legs.to_sites))
        )
        for measure, legs in draft.travel.items()
    }
    return replace(draft, travel=travel)


def _with_column(draft: CaseDraft, table: str, column: str, change: Callable[[Any], Any]) -> CaseDraft:
    rows = [
        replace(row, cells=row.cells | {column: change(row.cells[column])}) if column in row.cells else row
        for row in draft.tables.get(table, [])
    ]
    return with_rows(draft, table, rows) if rows else draft
