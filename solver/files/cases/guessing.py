"""Recognises the columns that their headings did not give away, from their cells."""

from collections.abc import Collection, Iterator, Sequence
from statistics import median

from solver.case.names import loose
from solver.files.cases.headings import Match, is_extra, likely_column, unit_in, words
from solver.files.cases.layout import Layout
from solver.files.cases.units import MASSES
from solver.files.cases.vocabulary import COLUMNS, PAIRS, SITE_TABLES

BOOKKEEPING = frozenset(
    {"created", "updated", "modified", "entered", "placed", "printed", "exported", "import", "invoice"}
    | {"actual", "last", "previous", "expiry", "best", "timestamp", "since"}
)
"""Words that make a date or a time a record of something else, and not a demand on the plan."""
_OTHER_PLACE = frozenset({"pickup", "collection", "origin", "src", "from", "depot", "warehouse", "dc"})
_NOT_THE_ROWS = frozenset({"max", "limit", "unit", "each", "per", "tare", "co2"})
_POSITIONS = {"lat", "lon", "x", "y", *(name for name, pair in PAIRS.items() if "lat" in pair)}
_WINDOWS = {"opens", "closes", "time_window", "windows", "wanted_from", "wanted_until", "wanted_window"}

Guess = tuple[int, Match]


class Unknowns:
    """A sheet's columns that have no meaning yet, and the meanings that are still free."""

    def __init__(
        self, layout: Layout, table: str, matches: Sequence[Match | None], settled: Collection[int] = ()
    ) -> None:
        self.layout, self.table = layout, table
        self.taken = {match.column for match in matches if match}
        self.open = [
            position
            for position, match in enumerate(matches)
            if not match and position not in settled and not is_extra(layout.spellings[position])
        ]
        self.cells = {p: layout.cells[p] for p in self.open if layout.cells[p].cells}

    def tokens(self, position: int) -> set[str]:
        return set(words(self.layout.heading(position)).split("_"))

    def is_free(self, column: str) -> bool:
        return column in COLUMNS[self.table] and column not in self.taken

    def guesses(self, names: dict[str, Collection[str]]) -> dict[int, Match]:
        """`names` has, by column, the values in other sheets that its cells would refer to."""
        found = {}
        for guessed in (self._position(), self._window(), self._references(names), self._own_kinds()):
            for position, match in guessed:
                if position in self.cells and self.is_free(match.column):
                    found[position] = match
                    self.taken.add(match.column)
                    del self.cells[position]
        return found

    def _position(self) -> Iterator[Guess]:
        if self.table not in SITE_TABLES or self.taken & (_POSITIONS - {"lat", "lon"}):
            return
        here = [p for p in self.cells if not self.tokens(p) & _OTHER_PLACE or self.table == "dock"]
        named = {
            axis: [p for p in here if self._names_axis(p, axis) and self.cells[p].numbers]
            for axis in ("lat", "lon")
        }
        yield from ((found[0], Match(axis)) for axis, found in named.items() if len(found) == 1)
        here = [p for p in here if p in self.cells]
        degrees, free = [p for p in here if self.cells[p].are_degrees], list(filter(self.is_free, named))
        if free and len(degrees) == len(free):
            # Latitude comes first, unless the figures show otherwise.
            degrees.sort(key=lambda p: abs(median(self.cells[p].numbers)) > 90)
            yield from zip(degrees, map(Match, free), strict=True)
        elif len(free) == 2 and len(points := [p for p in here if self.cells[p].are_points]) == 1:
            yield points[0], Match("coordinates")

    def _names_axis(self, position: int, axis: str) -> bool:
        starts = ("lat", "breite") if axis == "lat" else ("lon", "lng", "läng", "laeng")
        return any(t.startswith(starts) and t not in ("late", "latest") for t in self.tokens(position))

    def _window(self) -> Iterator[Guess]:
        if "time_window" not in COLUMNS[self.table] or self.taken & _WINDOWS:
            return
        here = [p for p in self.cells if not self.tokens(p) & (BOOKKEEPING | {"pickup", "break", "closed"})]
        spans = [p for p in here if self.cells[p].are_windows]
        clocks = [p for p in here if self.cells[p].are_clock_times]
        if len(spans) == 1 and not clocks:
            yield spans[0], Match("time_window")
        elif not spans and len(clocks) == 2 and clocks[1] == clocks[0] + 1 and self._are_in_order(*clocks):
            yield from zip(clocks, (Match("opens"), Match("closes")), strict=True)

    def _are_in_order(self, first: int, second: int) -> bool:
        earlier, later = (self.cells[position].usual_minutes for position in (first, second))
        return earlier is not None and later is not None and earlier < later

    def _references(self, names: dict[str, Collection[str]]) -> Iterator[Guess]:
        for column, known in names.items():
            is_needed = column in COLUMNS[self.table] and COLUMNS[self.table][column].required
            # Small numbers match numbered sites by chance, so they count only for a required column.
            fitting = [
                p
                for p, cells in self.cells.items()
                if (is_needed or not cells.numbers) and cells.mostly(lambda text: loose(text) in known)  # noqa: B023
            ]
            if len(fitting) == 1:
                yield fitting[0], Match(column)

    def _own_kinds(self) -> Iterator[Guess]:
        for position, cells in list(self.cells.items()):
            heading = self.layout.heading(position)
            if cells.are_order_types:
                yield position, Match("order_type")
            elif (
                cells.are_units
                and "quantity" in self.taken
                and not self.tokens(position) & {"weight", "price"}
            ):
                yield position, Match("unit")
            elif self.is_free("weight") and cells.are_amounts and not self.tokens(position) & _NOT_THE_ROWS:
                unit = unit_in(heading, COLUMNS[self.table]["weight"])
                if unit in MASSES and "quantity" not in self.taken:
                    yield position, Match("weight", unit)
        if self.table in SITE_TABLES and not self.taken & {"id", "name"}:
            labels = [p for p, cells in self.cells.items() if cells.are_words and not cells.are_addresses]
            if labels and self.cells[labels[0]].are_distinct and self._is_only_a_label(labels[0]):
                yield labels[0], Match("id")

    def _is_only_a_label(self, position: int) -> bool:
        is_full = len(self.cells[position].cells) == max(len(cells.cells) for cells in self.layout.cells)
        return (
            is_full
            and position == min(self.cells)
            and not likely_column(self.layout.heading(position), self.table)
        )
