"""What a column that was not recognised could be."""

from collections.abc import Iterator

from solver.files.cases.contents import ColumnCells
from solver.files.cases.headings import Match, likely_column, unit_in
from solver.files.cases.recognise import Reading
from solver.files.cases.vocabulary import COLUMNS, PAIRS

MOST_SUGGESTED = 3
SENTENCE_WORDS = 3


def suggestions(reading: Reading, position: int) -> list[Match]:
    """Only the free columns that its cells fit, likeliest first."""
    columns, heading = COLUMNS[reading.table or ""], reading.layout.heading(position)
    cells = reading.layout.cells[position]
    taken = {part for name in reading.columns for part in (name, *PAIRS.get(name, ()))}
    if taken & {"x", "y"}:
        taken |= {"lat", "lon"}
    names = dict.fromkeys([likely_column(heading, reading.table or "") or "", *_by_cells(cells)])
    return [
        Match(name, unit_in(heading, columns[name]))
        for name in names
        if name in columns and not taken & {name, *PAIRS.get(name, ())} and cells.could_be(columns[name])
    ][:MOST_SUGGESTED]


def _by_cells(cells: ColumnCells) -> Iterator[str]:
    if cells.are_degrees:
        yield from ("lat", "lon")
    elif cells.are_points:
        yield from ("lat_lon", "lon_lat")
    elif cells.are_windows:
        yield from ("time_window", "wanted_window", "time_window_2")
    elif cells.are_clock_times:
        yield from ("opens", "closes", "start", "end", "arrives", "latest", "opens_2", "closes_2")
    elif cells.are_phones:
        yield "phone"
    elif cells.are_amounts:
        yield from ("quantity", "capacity", "minutes", "km", "count", "service_min", "weight", "x", "y")
    elif cells.numbers:
        yield from ("x", "y")
    elif cells.are_order_types:
        yield "order_type"
    elif cells.are_units:
        yield "unit"
    elif cells.are_addresses:
        yield from ("address", "notes")
    elif cells.are_words and max(len(text.split()) for text in cells.texts) >= SENTENCE_WORDS:
        yield from ("customer", "notes", "id", "name", "address")
    elif cells.are_words:
        yield from ("customer", "from", "to", "id", "name", "notes", "product", "contact", "source")
