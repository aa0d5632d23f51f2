"""What a column that was not recognised could be."""

from solver.files.cases.headings import Match, likely_column, unit_in
from solver.files.cases.recognise import Reading
from solver.files.cases.vocabulary import COLUMNS


def suggestions(reading: Reading, position: int) -> list[Match]:
    """Only the free columns that its cells fit, likeliest first."""
    table, heading = reading.table or "", reading.layout.heading(position)
    name = likely_column(heading, table)
    return (
        [Match(name, unit_in(heading, COLUMNS[table][name]))] if name and name not in reading.columns else []
    )
