"""A planner's answers about their files, keyed by headings so that they hold for the next export too."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from solver.case.places import Cells
from solver.case.problems import InputError, Problem
from solver.case.spelling import listed, plain, quoted
from solver.files.cases.headings import Match
from solver.files.cases.recognise import Choice, Reading, is_for_people
from solver.files.cases.sheet import cell_at
from solver.files.cells.reading import as_text, is_blank
from solver.files.drafts import mending
from solver.files.drafts.draft import CaseDraft

WINDOWS = ("firm", "wished")
REMEDIES = {"hours": mending.with_bare_times_as_hours, "swap_coordinates": mending.with_positions_swapped}


@dataclass(frozen=True)
class SheetMapping:
    name: str
    """Only tells apart the sheets that their headings do not."""
    headings: tuple[str, ...]
    table: str | None
    columns: Mapping[str, Match | None] = field(default_factory=dict)
    """By heading. None sets a column aside; one that is not here is left to the reader."""
    unit: str = ""


@dataclass(frozen=True)
class FileMapping:
    sheets: tuple[SheetMapping, ...] = ()
    dock: Cells | None = None
    fleet: tuple[Cells, ...] = ()
    """These two count only where the files give none, and only once no cell of theirs is None."""
    windows: str | None = None
    unit_sizes: Mapping[str, float] = field(default_factory=dict)
    remedies: tuple[str, ...] = ()


def headings_of(reading: Reading) -> tuple[str, ...]:
    """By position, with repeats numbered. A square table has none: its sites change from day to day."""
    layout, seen = reading.layout, Counter[str]()
    headings = []
    for heading in map(layout.heading, range(len(layout.spellings))):
        seen[plain(heading)] += 1
        headings.append(heading if seen[plain(heading)] == 1 else f"{heading} #{seen[plain(heading)]}")
    labels = {plain(as_text(cell_at(row, 0))) for row in reading.sheet.head[layout.body :]} - {""}
    is_square = len(labels) > 1 and 2 * len(labels & seen.keys()) > len(labels)
    return () if is_square else tuple(headings)


def filled_positions(reading: Reading) -> list[int]:
    rows = reading.sheet.head[reading.layout.body :]
    return [p for p in range(len(reading.matches)) if not all(is_blank(cell_at(row, p)) for row in rows)]


def paired(mapping: FileMapping, readings: Sequence[Reading]) -> list[tuple[SheetMapping, Reading]]:
    """Each of the mapping's sheets with the one it is for: of the same headings, or else of all it uses."""
    pairs: list[tuple[SheetMapping, Reading]] = []
    entries, free = list(mapping.sheets), [(r, set(map(plain, headings_of(r)))) for r in readings]
    for exactly, by_name in ((True, True), (True, False), (False, True), (False, False)):
        for entry in list(entries):
            fits = [
                (reading, headings)
                for reading, headings in free
                if _fits(entry, headings, exactly)
                and (_stem(entry.name) == _stem(reading.sheet.name) if by_name else _has_headings(reading))
            ]
            if len(fits) > 1 and by_name:
                fits = [fit for fit in fits if fit[0].sheet.name == entry.name]
            has_twin = fits and sum(_fits(other, fits[0][1], exactly) for other in entries) > 1
            if len(fits) == 1 and (by_name or not has_twin):
                pairs.append((entry, fits[0][0]))
                entries = [other for other in entries if other is not entry]
                free = [other for other in free if other[0] is not fits[0][0]]
    return pairs


def unpaired(mapping: FileMapping, readings: Sequence[Reading]) -> list[SheetMapping]:
    """The sheets that the mapping reads and these files lack."""
    found = [entry for entry, _ in paired(mapping, readings)]
    return [entry for entry in mapping.sheets if entry.table and entry not in found]


def knows_every_heading(mapping: FileMapping, readings: Sequence[Reading]) -> bool:
    known = [
        r for entry, r in paired(mapping, readings) if _fits(entry, set(map(plain, headings_of(r))), True)
    ]
    return all(is_for_people(r.sheet) or any(r is other for other in known) for r in readings)


def choices_for(mapping: FileMapping, readings: Sequence[Reading]) -> dict[str, Choice]:
    choices = {}
    for entry, reading in paired(mapping, readings):
        at = {plain(heading): position for position, heading in enumerate(headings_of(reading))}
        columns = {at[plain(name)]: match for name, match in entry.columns.items() if plain(name) in at}
        choices[reading.sheet.label] = Choice(entry.table, columns, entry.unit)
    return choices


def with_choices(
    mapping: FileMapping, readings: Sequence[Reading], choices: Mapping[str, Choice]
) -> FileMapping:
    """With these sheets in place of its own. `choices` go by a sheet's label."""
    sheets = []
    for reading in readings:
        if choice := choices.get(reading.sheet.label):
            headings = headings_of(reading)
            columns = {headings[p]: choice.columns[p] for p in sorted(choice.columns) if p < len(headings)}
            sheets.append(SheetMapping(reading.sheet.name, headings, choice.table, columns, choice.unit))
    return replace(mapping, sheets=tuple(sheets))


def settled(mapping: FileMapping, readings: Sequence[Reading]) -> FileMapping:
    """With every guess made a choice, so that other cells under the same headings are read alike.

    An unused column is not set aside for the planner: one date today may be two tomorrow, and a question.
    """
    choices = {}
    for reading in (reading for reading in readings if reading.table or not is_for_people(reading.sheet)):
        # A chosen column of kinds must hold nothing else, where one headed Type may hold brands too.
        read = {position for name, position in reading.columns.items() if name != "kind"}
        sure = reading.chosen | ((read | reading.guessed) - reading.questions.keys())
        columns = {position: match for position, match in enumerate(reading.matches) if position in sure}
        choices[reading.sheet.label] = Choice(reading.table, columns, reading.unit)
    return with_choices(mapping, readings, choices)


def check_fit(mapping: FileMapping, readings: Sequence[Reading], file: str) -> list[Problem]:
    """Refuses a mapping that is for other files. A sheet that is merely absent today gives a warning."""
    taken = [reading for _, reading in paired(mapping, readings)]
    free = [reading for reading in readings if all(reading is not other for other in taken)]
    problems, warnings = [], []
    for entry in unpaired(mapping, readings):
        used = _used(entry)
        lacks = {r.sheet.label: [h for h in used if plain(h) not in map(plain, headings_of(r))] for r in free}
        nearest = min(lacks, key=lambda label: len(lacks[label]), default=None)
        is_near = nearest is not None and 2 * len(lacks[nearest]) < len(used)
        if nearest is not None and is_near and not lacks[nearest]:
            message = f"Its headings do not tell which sheet holds the {entry.table}."
            problems.append(Problem(message, f"Name that sheet {quoted(entry.name)}.", file))
        elif nearest is not None and (is_near or (used and not taken)):
            names = listed(map(quoted, lacks[nearest]), 8)
            message = f"The mapping does not fit: {nearest} lacks {names}."
            remedy = "Restore those headings, or make a new mapping on the dashboard's Data page."
            problems.append(Problem(message, remedy, file))
        else:
            message = f"No sheet is like {quoted(entry.name)}, which the mapping reads as {entry.table}."
            warnings.append(Problem(message, "Check that no file is missing.", file))
    if problems:
        raise InputError(problems)
    return warnings


def answered(draft: CaseDraft, mapping: FileMapping) -> CaseDraft:
    """The draft with the mapping's dock, fleet, remedies and kind of window."""
    dock, fleet = mapping.dock, mapping.fleet
    if dock and is_complete(dock) and draft.tables.get("sites") and not mending.has_dock(draft):
        draft = mending.with_dock(draft, dock)
    if is_complete(*fleet) and not draft.tables.get("vehicles"):
        draft = mending.with_added(draft, "vehicles", list(fleet))
    for remedy in mapping.remedies:
        # Other files with these headings may well be in minutes.
        if remedy != "hours" or not mending.counts_in_minutes(draft):
            draft = REMEDIES[remedy](draft)
    return mending.with_windows_wished(draft) if mapping.windows == "wished" else draft


def is_complete(*rows: Cells | None) -> bool:
    return bool(rows) and all(row and None not in row.values() for row in rows)


def _used(entry: SheetMapping) -> list[str]:
    return [heading for heading, match in entry.columns.items() if match]


def _fits(entry: SheetMapping, headings: set[str], exactly: bool) -> bool:
    if exactly:
        return set(map(plain, entry.headings)) == headings
    return bool(_used(entry)) and set(map(plain, _used(entry))) <= headings


def _has_headings(reading: Reading) -> bool:
    return any(reading.layout.spellings) and bool(headings_of(reading))


def _stem(name: str) -> str:
    """Without the date or the number that an export adds."""
    return re.sub(r"[\W\d_]+", "", plain(name))
