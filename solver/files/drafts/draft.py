"""A case before it is checked: the schema's tables, holding whatever was typed, and where it came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from solver.case.columns import Column
from solver.case.model import Case
from solver.case.places import Cells, DraftRow, Origin
from solver.case.problems import Problem
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES, TRAVEL_MEASURES
from solver.case.settings import Settings
from solver.case.times import falls_on_next_day, night_shifts
from solver.case.travel import Matrix
from solver.files.cells.clock import time_text
from solver.files.cells.windows import windows_text

EXTRA = "extra: "
"""Starts the heading of a column of the planner's own, which only rides along."""

TRUCK_LIMITS = ("capacity", "max_weight_kg", "max_volume_m3")
"""A vehicle needs one of these."""

# With these, no row is a lone name, which a reader could take for a remark or a total.
_ALWAYS_WRITTEN = ("kind", "role", "chilled", "needs_chilled")


@dataclass(frozen=True, eq=False)
class DraftTravel:
    """Minutes or km between sites, named as the file names them. `rows` has the row each name is first in."""

    from_sites: list[str]
    to_sites: list[str]
    values: Matrix
    origin: Origin
    rows: Mapping[str, int] = field(default_factory=dict)


@dataclass
class CaseDraft:
    """`tables` also holds `settings`, as rows of key and value. A table that was not given is absent."""

    tables: dict[str, list[DraftRow]] = field(default_factory=dict)
    travel: dict[str, DraftTravel] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    unsized_units: dict[str, str] = field(default_factory=dict)
    """The units of orders whose size must be asked for, each with the unit that load is counted in."""


def numbered(table: str, rows: list[Cells], file: str | None = None) -> list[DraftRow]:
    origin = Origin(file, table)
    return [DraftRow(cells, origin, number) for number, cells in enumerate(rows, 1)]


def extra_headings(rows: Iterable[Cells]) -> list[str]:
    every = dict.fromkeys(name for cells in rows for name in cells)
    return [name for name in every if name.startswith(EXTRA)]


def draft_of(case: Case) -> CaseDraft:
    """The cells that build this case again. Defaults are left blank."""
    draft, working_day = CaseDraft(), night_shifts(case) or case.settings
    for table in ROW_TABLES:
        # Rush hours repeat, so no day moves them.
        day = Settings() if table == "traffic" else working_day
        columns = TABLES[table].columns.values()
        rows = [
            {column.name: cell for column in columns if (cell := _cell(day, row, column)) is not None}
            | {EXTRA + heading: text for heading, text in getattr(row, "extras", ())}
            for row in getattr(case, table)
        ]
        if rows or TABLES[table].required:
            draft.tables[table] = numbered(table, rows)
    for vehicle in draft.tables["vehicles"]:
        # Where a file has no such column at all, the reader looks for another to stand in.
        vehicle.cells.setdefault("capacity", None)
    values = {key: _cell(case.settings, case.settings, column) for key, column in SETTINGS.items()}
    if case.dock.opens is not None:
        # Left out, it would give way to the dock's own hours.
        values["start"] = time_text(case.settings.start)
    settings = [{"key": key, "value": value} for key, value in values.items() if value is not None]
    draft.tables["settings"] = numbered("settings", settings)
    ids = [site.id for site in case.sites]
    for measure in TRAVEL_MEASURES:
        if (matrix := getattr(case.travel, measure)) is not None:
            draft.travel[measure] = DraftTravel(ids, ids, matrix, Origin(sheet=f"travel_{measure}"))
    return draft


def _cell(day: Settings, row: object, column: Column) -> str | float | int | None:
    value = getattr(row, column.attribute)
    if value is None or (value == column.default and column.name not in _ALWAYS_WRITTEN):
        return None
    match column.kind:
        case "time":
            return time_text(value, falls_on_next_day(value, day))
        case "windows":
            starts, ends = (
                [time_text(time, falls_on_next_day(time, day)) for time in times]
                for times in zip(*value, strict=True)
            )
            return windows_text(zip(starts, ends, strict=True))
        case "yes_no":
            return "yes" if value else "no"
        case "ids":
            return ";".join(value)
        case "id" | "text" | "choice":
            return str(value)
    return int(value) if value % 1 == 0 else float(value)
