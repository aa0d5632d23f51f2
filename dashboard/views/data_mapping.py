"""The mapping step: how each uploaded sheet and column was read, for the planner to see and correct."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.text import bullets, plain
from dashboard.views.data_work import Upload, Work, choose
from solver.case.cells import as_text, is_blank
from solver.files.cases.headings import Match, likely_column, unit_in
from solver.files.cases.recognise import Choice, Reading, is_for_people
from solver.files.cases.sheet import cell_at, filled, is_figure
from solver.files.cases.units import factors_for
from solver.files.cases.vocabulary import COLUMNS, REMARKS, SQUARE_TABLES, TABLE_WORDS

NOT_USED = "not used"
PREVIEW_ROWS, PREVIEW_COLUMNS, ACROSS = 5, 60, 5
TABLE_LABELS = {"stops": "stops (sites with their orders)", "travel": "travel (a row for each leg)"}


def show_mapping(work: Work) -> None:
    upload = work.upload
    if upload is None:
        return
    readings = {reading.sheet.label: reading for reading in upload.readings}
    faulty = {(problem.file, problem.table) for problem in work.draft.problems}
    doubtful = [
        name for name, r in readings.items() if _needs_a_look(r) or (r.sheet.file, r.sheet.tab) in faulty
    ]
    files = id(upload.opened)
    # Settled once for each upload, so that it does not fold up while the planner is working in it.
    is_open, first = st.session_state.setdefault(f"data-first-look-{files}", (bool(doubtful), doubtful[:1]))
    with st.expander("How your files were read", expanded=is_open, icon=":material/rule:"):
        left, middle, right = st.columns(3)
        labels = list(readings)
        label = left.selectbox(
            "Sheet", labels, labels.index(first[0]) if first else 0, key=f"data-sheet-{files}"
        )
        reading = readings[label]
        with middle:
            _choose_table(reading)
        with right:
            _choose_square_unit(reading)
        if others := [other for other in doubtful if other != label]:
            st.caption(f"Also look at: {plain('; '.join(others))}.")
        st.dataframe(_preview(reading), hide_index=True)
        if reading.table and reading.matches:
            _choose_columns(reading, upload)
        sheet = reading.sheet
        notes = [note for note in work.draft.notes if (note.file, note.table) == (sheet.file, sheet.tab)]
        if notes := [
            replace(note, file=None, table=None) for note in notes if not _is_shown_above(note.message)
        ]:
            st.caption(bullets(notes))
        st.caption("A change here reads the files again, and undoes edits made in the tables below.")


def _is_shown_above(note: str) -> bool:
    return note.startswith("Read as") and "converted" not in note


def _needs_a_look(reading: Reading) -> bool:
    if reading.table is None:
        return not is_for_people(reading.sheet) and not reading.rival
    unused = (p for p in _positions(reading) if reading.matches[p] is None and p not in reading.chosen)
    return any(reading.layout.heading(position).lower() not in REMARKS for position in unused)


def _positions(reading: Reading) -> list[int]:
    rows = reading.sheet.head
    return [p for p in range(len(reading.matches)) if not all(is_blank(cell_at(row, p)) for row in rows)]


def _select(
    label: str, options: list[str], value: str, key: str, store: Callable[[str], None], **look: Any
) -> None:
    """Keyed by its value, so that it follows when another choice changes the guess."""
    key, index = f"data-{key}-{value}", options.index(value)
    st.selectbox(label, options, index, key=key, on_change=lambda: store(st.session_state[key]), **look)


def _choose_table(reading: Reading) -> None:
    label = reading.sheet.label
    _select(
        "Read it as",
        [*TABLE_WORDS, NOT_USED],
        reading.table or NOT_USED,
        f"table-{label}",
        lambda table: choose(label, Choice(None if table == NOT_USED else table)),
        format_func=lambda table: TABLE_LABELS.get(table, table),
    )


def _choose_square_unit(reading: Reading) -> None:
    if reading.table in SQUARE_TABLES:
        units = list(factors_for(COLUMNS["travel"][SQUARE_TABLES[reading.table]]))
        _select(
            "Its figures are in",
            units,
            reading.unit if reading.unit in units else units[0],
            f"unit-{reading.sheet.label}",
            lambda unit: choose(reading.sheet.label, Choice(reading.table, unit=unit)),
        )


def _preview(reading: Reading) -> pd.DataFrame:
    layout = reading.layout
    rows = [row for row in reading.sheet.head[layout.body :] if not all(map(is_blank, row))][:PREVIEW_ROWS]
    columns: dict[str, list[str]] = {}
    for position in _positions(reading) or range(min(len(layout.spellings), PREVIEW_COLUMNS)):
        heading = layout.heading(position)
        heading += f" (no. {position + 1})" * (heading in columns)
        columns[heading] = [as_text(cell_at(row, position)) for row in rows]
    return pd.DataFrame(columns)


def _choose_columns(reading: Reading, upload: Upload) -> None:
    positions = _positions(reading)[:PREVIEW_COLUMNS]
    for start in range(0, len(positions), ACROSS):
        for position, place in zip(positions[start : start + ACROSS], st.columns(ACROSS), strict=False):
            with place.container(gap="xxsmall"):
                _choose_column(reading, position, upload)


def _choose_column(reading: Reading, position: int, upload: Upload) -> None:
    label, table = reading.sheet.label, reading.table or ""
    heading, match, columns = reading.layout.heading(position), reading.matches[position], COLUMNS[table]

    def store(new: Match | None) -> None:
        earlier = upload.choices[label].columns if label in upload.choices else {}
        kept = {p: None if old and new and old.column == new.column else old for p, old in earlier.items()}
        choose(label, Choice(table, kept | {position: new}))

    def store_column(name: str) -> None:
        store(None if name == NOT_USED else Match(name, unit_in(heading, columns[name])))

    key = f"column-{label}-{table}-{position}"
    _select(
        plain(heading) if match else f":orange[{plain(heading)}]",
        [NOT_USED, *columns],
        match.column if match else NOT_USED,
        key,
        store_column,
        help=columns[match.column].help if match else None,
    )
    if match is None and (guess := _guess(reading, position)):
        st.button(f"Use as {plain(guess)}", key=f"data-{key}-guess", on_click=store_column, args=(guess,))
    elif match and (units := list(factors_for(columns[match.column]))):
        _select(
            f"Unit of {plain(heading)}",
            units,
            match.unit if match.unit in units else units[0],
            f"{key}-{match.column}-unit",
            lambda unit: store(Match(match.column, unit)),
            label_visibility="collapsed",
        )


def _guess(reading: Reading, position: int) -> str | None:
    """By a likely spelling, or else a column that the table lacks and these cells could be."""
    table = reading.table or ""
    free = {name: column for name, column in COLUMNS[table].items() if name not in reading.columns}
    if (name := likely_column(reading.layout.heading(position), table)) in free:
        return name
    cells = filled([cell_at(row, position) for row in reading.sheet.head[reading.layout.body :]])
    has_figures = all(map(is_figure, cells))
    return next((n for n, c in free.items() if c.required and (c.kind != "id") == has_figures), None)
