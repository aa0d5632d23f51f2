"""The guided import's sheets: what each one is, and what each of its columns is."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.data.labels import NOT_USED, column_label, column_name, table_label
from dashboard.data.upload import Upload, unknown_columns
from dashboard.data.work import choose
from dashboard.text import plain
from solver.files.cases.headings import Match, unit_in
from solver.files.cases.mapping import choices_for, filled_positions
from solver.files.cases.questions import set_aside_remedy
from solver.files.cases.recognise import CHOSEN, Choice, Reading
from solver.files.cases.sheet import cell_at, filled
from solver.files.cases.suggestions import suggestions
from solver.files.cases.units import factors_for
from solver.files.cases.vocabulary import COLUMNS, SQUARE_TABLES, TABLE_WORDS
from solver.files.cells.reading import as_text

SAMPLES, SAMPLE_LETTERS, PREVIEW_ROWS, PREVIEW_COLUMNS = 3, 30, 4, 12
WIDTHS = (0.32, 0.42, 0.26)


def show_sheets(upload: Upload) -> None:
    # Settled once for each upload, so that nothing moves or folds up while the planner is working in it.
    first_look = [reading.sheet.label for reading in upload.readings if upload.needs_a_look(reading)]
    doubtful = st.session_state.setdefault(f"data-first-look-{upload.key}", first_look)
    for reading in sorted(upload.readings, key=lambda reading: reading.sheet.label not in doubtful):
        label = reading.sheet.label
        is_open = label in doubtful or reading.basis == CHOSEN or len(upload.readings) == 1
        title = f"{plain(label)} :gray[· {table_label(reading.table or NOT_USED).partition(':')[0].lower()}]"
        with st.expander(title, expanded=is_open), st.container(gap="xsmall"):
            _choose_table(upload, reading)
            if reading.table and reading.matches:
                _choose_columns(upload, reading)
            else:
                _show_preview(reading)


def _select(
    label: str, options: list[str], value: str | None, key: str, store: Callable[[str], None], **look: Any
) -> None:
    """Keyed by its value, so that it follows when another choice changes the guess."""
    key, index = f"data-{key}-{value}", None if value is None else options.index(value)

    def on_change() -> None:
        # A late click reports a box that has since gone as changed, to the value that it had.
        if (chosen := st.session_state.get(key)) not in (None, value):
            store(chosen)

    st.selectbox(label, options, index, key=key, on_change=on_change, label_visibility="collapsed", **look)


def _choose_table(upload: Upload, reading: Reading) -> None:
    label, table = reading.sheet.label, reading.table
    question, choice, extra = st.columns(WIDTHS, vertical_alignment="center", gap="xsmall")
    is_unknown = table is None and upload.needs_a_look(reading)
    question.markdown(":orange[**What is this sheet?**]" if is_unknown else "**This sheet holds**")
    with choice:
        _select(
            f"Read {plain(label)} as",
            [*TABLE_WORDS, NOT_USED],
            table or NOT_USED,
            f"{upload.key}-table-{label}",
            lambda table: choose(label, Choice(None if table == NOT_USED else table)),
            format_func=table_label,
        )
    if table in SQUARE_TABLES:
        units = list(factors_for(COLUMNS["travel"][SQUARE_TABLES[table]]))
        with extra:
            _select(
                f"Unit of {plain(label)}",
                units,
                reading.unit if reading.unit in units else units[0],
                f"{upload.key}-unit-{label}",
                lambda unit: choose(label, Choice(table, unit=unit)),
            )
    if reading.rival:
        st.caption(f"{plain(reading.rival.label)} is read in its place.")
    if missing := upload.missing_columns(reading):
        st.markdown(f":orange[Still to find: {', '.join(column_name(name).lower() for name in missing)}.]")


def _show_preview(reading: Reading) -> None:
    rows = [row[:PREVIEW_COLUMNS] for row in reading.sheet.head if filled(row)][:PREVIEW_ROWS]
    width = max(map(len, rows))
    st.dataframe(
        {str(p + 1): [as_text(cell_at(row, p)) for row in rows] for p in range(width)}, hide_index=True
    )


def _choose_columns(upload: Upload, reading: Reading) -> None:
    questions, unknown = upload.open_columns(reading), unknown_columns(reading)
    unsure = {*questions, *unknown, *(reading.guessed - reading.chosen)}
    first = st.session_state.setdefault(
        f"data-unsure-{upload.key}-{reading.sheet.label}-{reading.table}", unsure
    )
    for position in sorted({*filled_positions(reading), *questions}, key=lambda p: (p not in first, p)):
        about, choice, extra = st.columns(WIDTHS, vertical_alignment="center", gap="xsmall")
        heading = f"**{plain(reading.layout.heading(position))}**"
        if position in questions or position in unknown:
            heading = f":orange[{heading}]"
        elif position in unsure:
            heading += " :blue-badge[guessed]"
        match = reading.matches[position]
        about.markdown(
            f"{heading}  \n:small[:gray[{plain(_samples(reading, position))}]]",
            help=plain(COLUMNS[reading.table or ""][match.column].help) if match else None,
        )
        _choose_column(upload, reading, position, position in questions, choice, extra)
        if why := questions.get(position) or reading.questions.get(position):
            st.caption(plain(f"{why} {_remedy(upload, reading, position)}"))


def _remedy(upload: Upload, reading: Reading, position: int) -> str:
    """What else there is to do than to set the column aside."""
    heading = reading.layout.heading(position)
    place = reading.sheet.file, reading.sheet.tab, heading
    remedy = next((p.remedy for p in upload.as_read.problems if (p.file, p.table, p.column) == place), "")
    return remedy.removesuffix(set_aside_remedy(heading))


def _samples(reading: Reading, position: int) -> str:
    cells = filled([cell_at(row, position) for row in reading.sheet.head[reading.layout.body :]])
    text = " · ".join(list(dict.fromkeys(map(as_text, cells)))[:SAMPLES]) or "blank"
    return text if len(text) <= SAMPLE_LETTERS else f"{text[: SAMPLE_LETTERS - 1].rstrip()}…"


def _choose_column(
    upload: Upload, reading: Reading, position: int, is_open: bool, choice: Any, extra: Any
) -> None:
    label, table = reading.sheet.label, reading.table or ""
    heading, match, columns = reading.layout.heading(position), reading.matches[position], COLUMNS[table]
    fitting = {} if match else {found.column: found for found in suggestions(reading, position)}

    def store(new: Match | None) -> None:
        earlier = choices_for(upload.mapping, upload.opened.guesses).get(label, Choice(table)).columns
        kept = {p: old for p, old in earlier.items() if not (old and new and old.column == new.column)}
        choose(label, Choice(table, kept | {position: new}, reading.unit))

    def store_column(name: str) -> None:
        store(None if name == NOT_USED else fitting.get(name) or Match(name, unit_in(heading, columns[name])))

    key = f"{upload.key}-column-{label}-{table}-{position}"
    with choice:
        _select(
            f"Column {plain(heading)}",
            list(dict.fromkeys([NOT_USED, *fitting, *columns])),
            None if is_open else match.column if match else NOT_USED if position in reading.chosen else None,
            key,
            store_column,
            format_func=lambda name: column_label(table, name),
            placeholder="Say what it is" if is_open else "Not used",
        )
    with extra:
        if fitting and position not in reading.chosen:
            best = next(iter(fitting))
            use = f"Use as {column_name(best).lower()}"
            st.button(use, key=f"data-{key}-use", on_click=store_column, args=(best,), width="stretch")
        elif is_open:
            st.button("Set aside", key=f"data-{key}-aside", on_click=store, args=(None,), width="stretch")
        elif match and (units := list(factors_for(columns[match.column]))):
            _select(
                f"Unit of {plain(heading)}",
                units,
                match.unit if match.unit in units else units[0],
                f"{key}-{match.column}-unit",
                lambda unit: store(Match(match.column, unit)),
            )
