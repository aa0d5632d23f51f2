"""Uploaded files with their mapping, and what the planner has still to say about them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from uuid import uuid4

from solver.case.settings import Settings
from solver.case.spelling import snake
from solver.files.cases.load import Opened, name_of
from solver.files.cases.mapping import (
    FileMapping,
    answered,
    filled_positions,
    is_complete,
    knows_every_heading,
)
from solver.files.cases.recognise import CHOSEN, Reading, is_for_people
from solver.files.cases.vocabulary import COLUMNS, PAIRS, REMARKS
from solver.files.cells.reading import as_text
from solver.files.drafts import mending
from solver.files.drafts.draft import CaseDraft
from solver.files.drafts.unplaced import unplaced_sites
from solver.wording import singular

_WINDOW_COLUMNS = ("opens", "closes", *(name for name, pair in PAIRS.items() if "opens" in pair))


@dataclass(frozen=True)
class Upload:
    files: Mapping[str, bytes]
    opened: Opened
    mapping: FileMapping
    readings: list[Reading]
    as_read: CaseDraft
    """Before the mapping's dock, fleet, remedies and kind of window."""
    source: str = ""
    """Where the mapping came from: `recalled`, `uploaded`, or nowhere."""
    is_remembered: bool = False
    settings: Settings | None = None
    """As the files last gave them. Whatever differs in the current case, the planner has set."""
    key: str = field(default_factory=lambda: uuid4().hex)
    """In each widget's key, so that no answer is carried over to other files."""

    @classmethod
    def of(cls, files: Mapping[str, bytes], opened: Opened, mapping: FileMapping) -> "Upload":
        return cls(files, opened, mapping, *opened.read_mapped(mapping))

    def mapped(self, mapping: FileMapping) -> "Upload":
        if (mapping.sheets, mapping.unit_sizes) == (self.mapping.sheets, self.mapping.unit_sizes):
            return replace(self, mapping=mapping)
        readings, as_read = self.opened.read_mapped(mapping)
        return replace(self, mapping=mapping, readings=readings, as_read=as_read)

    @cached_property
    def name(self) -> str:
        return name_of(self.readings)

    @cached_property
    def draft(self) -> CaseDraft:
        return mending.with_name(answered(self.as_read, self.mapping), self.name)

    @property
    def load_unit(self) -> str:
        settings = (row.cells for row in self.as_read.tables.get("settings", []))
        return next((as_text(c["value"]) for c in settings if c["key"] == "unit"), "") or Settings().unit

    @property
    def lacks_dock(self) -> bool:
        return not mending.has_dock(self.as_read)

    @property
    def lacks_fleet(self) -> bool:
        return not self.as_read.tables.get("vehicles")

    @property
    def window_headings(self) -> list[str]:
        """Those of customers' windows that do not say, as our own do, that they are firm."""
        if not mending.customers_with_windows(self.as_read):
            return []
        return [
            reading.layout.heading(position)
            for reading in self.readings
            if reading.table in ("sites", "stops", "orders")
            for name, position in reading.columns.items()
            if name in _WINDOW_COLUMNS and (name in PAIRS or snake(reading.layout.heading(position)) != name)
        ]

    def missing_columns(self, reading: Reading) -> list[str]:
        place = reading.sheet.file, reading.sheet.tab
        origins = (row.origin for rows in self.as_read.tables.values() for row in rows)
        missing = next((o.missing for o in origins if (o.file, o.sheet) == place), frozenset())
        if reading.table == "travel":
            missing = frozenset({"from", "to"} - reading.columns.keys())
        has_position = any(
            PAIRS.get(name, (name,))[0] in ("lat", "lon", "x", "y") for name in reading.columns
        )
        can_be_placed = has_position or self.as_read.travel or unplaced_sites(self.as_read)
        if reading.table in ("sites", "stops") and not can_be_placed:
            missing |= {"lat", "lon"}
        elif len(half := {"lat", "lon"} - reading.columns.keys()) == 1:
            missing |= half
        return [name for name in COLUMNS.get(reading.table or "", ()) if name in missing]

    def open_columns(self, reading: Reading) -> dict[int, str]:
        """The columns that stop the plan until they are mapped or set aside, each with why."""
        place = reading.sheet.file, reading.sheet.tab
        faults = {
            p.column: p.message for p in self.as_read.problems if (p.file, p.table) == place and not p.row
        }
        twins = {p: faults[h] for p in unknown_columns(reading) if (h := reading.layout.heading(p)) in faults}
        return {p: why for p, why in (twins | reading.questions).items() if p not in reading.chosen}

    def needs_a_look(self, reading: Reading) -> bool:
        if reading.table is None:
            return reading.basis != CHOSEN and not is_for_people(reading.sheet)
        unsure = unknown_columns(reading) or reading.guessed - reading.chosen
        return bool(unsure or self.open_columns(reading) or self.missing_columns(reading))

    @cached_property
    def unanswered(self) -> list[str]:
        mapping, tables = self.mapping, self.as_read.tables
        asked = [f"which sheet holds the {name}" for name in ("sites", "orders") if name not in tables]
        asked = ["which sheet holds the stops"] if len(asked) == 2 else asked
        for reading in self.readings:
            if self.missing_columns(reading):
                asked.append(f"the missing columns of {reading.sheet.label}")
            where = f" in {reading.sheet.label}" * (len(self.readings) > 1)
            asked += [f"what “{reading.layout.heading(p)}” is{where}" for p in self.open_columns(reading)]
        sizeless = (unit for unit in self.as_read.unsized_units if unit not in mapping.unit_sizes)
        asked += [f"the size of one {singular(unit)}" for unit in sizeless]
        asked += ["the dock"] * (self.lacks_dock and not is_complete(mapping.dock))
        asked += ["the fleet"] * (self.lacks_fleet and not is_complete(*mapping.fleet))
        return asked + ["whether the windows are firm"] * bool(self.window_headings and not mapping.windows)

    @property
    def needs_guiding(self) -> bool:
        if self.unanswered or any(reading.guessed - reading.chosen for reading in self.readings):
            return True
        is_seen = knows_every_heading(self.mapping, self.readings)
        return not is_seen and any(map(self.needs_a_look, self.readings))


def unknown_columns(reading: Reading) -> list[int]:
    return [
        position
        for position in filled_positions(reading)
        if reading.matches[position] is None
        and position not in reading.chosen
        and snake(reading.layout.heading(position)) not in REMARKS
    ]
