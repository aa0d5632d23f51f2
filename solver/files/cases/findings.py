"""Says how each sheet and heading was read, and warns of whatever was not."""

from collections.abc import Sequence

from solver.case.spelling import did_you_mean, quoted, snake
from solver.files.cases.headings import Match, is_extra, likely_column, meanings
from solver.files.cases.recognise import CHOSEN, OWN_NAME, Reading, is_for_people
from solver.files.cases.sheet import Row, cell_at
from solver.files.cases.units import factors_for
from solver.files.cases.vocabulary import CARRY_EXTRAS, COLUMNS, REMARKS, SQUARE_TABLES, TABLE_WORDS
from solver.files.cells.reading import is_blank
from solver.files.drafts.draft import CaseDraft

ON_THE_PAGE = "or say what it is on the dashboard's Data page."
_CALL_FOR_BREAKS = ("break_after_driving_min", "break_after_work_min", "hours_rule")


def report_sheets(readings: Sequence[Reading], draft: CaseDraft) -> None:
    first: dict[str, Reading] = {}
    for reading in readings:
        sheet, table = reading.sheet, reading.table
        if reading.rival:
            message = f"This is not used: {reading.rival.label} is read in its place."
            draft.warnings.append(sheet.problem(message, "If both count, put their rows in one table."))
        elif table is None and reading.basis != CHOSEN and not is_for_people(sheet):
            remedy = did_you_mean(sheet.name, TABLE_WORDS, f"Name it after a table, {ON_THE_PAGE}")
            draft.warnings.append(sheet.problem("This is not a known table, so it is not used.", remedy))
        elif table and table != "travel" and first.setdefault(table, reading) is not reading:
            if reading.basis != CHOSEN:
                message = f"This and {first[table].sheet.label} both look like the {table} table."
                draft.problems.append(sheet.problem(message, "Keep one of them, or put their rows together."))
        elif table and reading.basis != OWN_NAME:
            unit = f", in {reading.unit}" if table in SQUARE_TABLES and reading.unit else ""
            draft.notes.append(sheet.problem(f"Read as {table}{unit}."))


def report_columns(reading: Reading, rows: Sequence[Row], draft: CaseDraft) -> None:
    sheet, layout, table = reading.sheet, reading.layout, reading.table or ""
    if layout.explanation is not None:
        message = "This row seems to explain the headings, so it is not used."
        draft.warnings.append(
            sheet.problem(message, "If it is data, give it figures.", layout.explanation + 1)
        )
    for position, match in enumerate(reading.matches):
        heading = layout.heading(position)
        if match:
            factors = factors_for(COLUMNS[table][match.column])
            converts = factors.get(match.unit, 1) != 1
            if converts or snake(heading) not in (match.column, f"{match.column}_kg"):
                unit = f", converted from {match.unit}" if converts else ""
                draft.notes.append(sheet.problem(f"Read as {match.column}{unit}.", column=heading))
            _report_doubtful(reading, position, match, draft)
        elif (
            position in reading.chosen
            or position in reading.questions
            or is_extra(layout.spellings[position])
        ):
            continue
        elif not all(is_blank(cell_at(row, position)) for row in rows):
            _report_unused(reading, position, draft)


def _report_doubtful(reading: Reading, position: int, match: Match, draft: CaseDraft) -> None:
    heading = reading.layout.heading(position)
    if position in reading.guessed and match.column not in ("order_type", "unit"):
        message = f"From its cells, this is read as {match.column}."
        is_misspelt = likely_column(heading, reading.table or "") == match.column
        remedy = (
            f"Did you mean {quoted(match.column)}?" if is_misspelt else f"If not, rename it, {ON_THE_PAGE}"
        )
        draft.warnings.append(reading.sheet.problem(message, remedy, column=heading))
    elif match.column == "break_min" and reading.columns.keys().isdisjoint(_CALL_FOR_BREAKS):
        message = "Nothing says when a break is due, so none is planned."
        remedy = f"Add one of {', '.join(_CALL_FOR_BREAKS)}."
        draft.warnings.append(reading.sheet.problem(message, remedy, column=heading))
    elif match == Match("cost_per_min", "per hour"):
        message = "This is charged for driving only, and not for service, loading or waiting."
        remedy = "To pay the whole shift, give it as cost_per_hour."
        draft.warnings.append(reading.sheet.problem(message, remedy, column=heading))


def _report_unused(reading: Reading, position: int, draft: CaseDraft) -> None:
    sheet, table, heading = reading.sheet, reading.table or "", reading.layout.heading(position)
    meant = meanings(heading, table)
    if meant and (winner := reading.columns.get(meant[0][1].column)) is not None:
        other = reading.layout.heading(winner)
        message = f"This is not used: {quoted(other)} is read as {meant[0][1].column} in its place."
        is_twin = snake(other) == snake(heading) and winner not in reading.chosen
        if is_twin:
            message = f"Two columns are headed {quoted(heading)}."
        found = draft.problems if is_twin else draft.warnings
        found.append(sheet.problem(message, "Remove or rename one of the two.", column=heading))
    elif snake(heading) in REMARKS:
        draft.notes.append(sheet.problem("Remarks do not change the plan.", column=heading))
    elif not reading.layout.spellings[position]:
        message = "This column has no heading, so it is not used."
        draft.warnings.append(sheet.problem(message, f"Give it one, {ON_THE_PAGE}", column=heading))
    else:
        guess = likely_column(heading, table)
        is_free = guess and guess not in reading.columns
        remedy = f"Did you mean {quoted(guess)}?" if is_free else f"If it matters, rename it, {ON_THE_PAGE}"
        fate = "it only rides along to the stop list" if table in CARRY_EXTRAS else "it is not used"
        message = f"{quoted(heading)} is not a known column of {table}, so {fate}."
        draft.warnings.append(sheet.problem(message, remedy, column=heading))
