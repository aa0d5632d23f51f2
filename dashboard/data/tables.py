"""The case's tables, to edit in place. Every change is checked at once."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.data.work import DataWork, add_rows, try_draft
from dashboard.text import show_problems
from solver.case.columns import NUMBER_KINDS, Column
from solver.case.places import DraftRow
from solver.case.problems import Problem
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES
from solver.case.spelling import CellError, plain
from solver.files.cases.json_form import travel_cells
from solver.files.cells.reading import as_text, is_blank, read_cell
from solver.files.drafts import mending
from solver.files.drafts.draft import CaseDraft, DraftTravel
from solver.files.drafts.reference import describe
from solver.files.drafts.topics import topic_of

TRAVEL_COLUMNS = 40
ROW = "row"
EXAMPLE_TRAFFIC = (("07:00", "09:00", 1.5), ("16:00", "18:30", 1.4))

Changes = dict[str, Any]
"""What Streamlit keeps of an editor: its edited, added and deleted rows since it was first drawn."""


def show_tables(work: DataWork) -> None:
    if work.draft.problems:
        return
    names = [*ROW_TABLES, *(f"travel_{measure}" for measure in work.draft.travel), "settings"]
    if not (work.draft.tables.get("site_days") or work.current.dates):
        names.remove("site_days")
    table = st.segmented_control(
        "Table",
        names,
        default="sites",
        required=True,
        format_func=lambda name: name.replace("_", " ").capitalize(),
        key="data-table",
        label_visibility="collapsed",
    )
    if table in TABLES:
        _edit_rows(work, table)
    elif table == "settings":
        _edit_settings(work)
    elif table:
        _edit_travel(work, table.removeprefix("travel_"))


def _editor(
    work: DataWork, name: str, apply: Callable[[CaseDraft, Changes], CaseDraft]
) -> tuple[CaseDraft, dict[str, Any]]:
    """The draft to show, and the editor's arguments.

    An editor goes on showing the draft it began with, under its own changes, and so keeps its cursor.
    """
    key = f"data-editor-{name}-{work.version}"
    if key not in st.session_state or st.session_state.get("data-base", ("",))[0] != key:
        st.session_state["data-base"] = key, work.draft
    base = st.session_state["data-base"][1]
    return base, {
        "key": key,
        "hide_index": True,
        "on_change": lambda: try_draft(apply(base, st.session_state[key])),
    }


def _edit_rows(work: DataWork, table: str) -> None:
    def apply(draft: CaseDraft, changes: Changes) -> CaseDraft:
        draft = mending.with_cells(
            draft, table, {int(i): cells for i, cells in changes["edited_rows"].items()}
        )
        added = [cells for cells in changes["added_rows"] if not all(map(is_blank, cells.values()))]
        draft = mending.with_added(draft, table, added)
        deleted = set(changes["deleted_rows"])
        return mending.with_rows(
            draft, table, [r for i, r in enumerate(draft.tables[table]) if i not in deleted]
        )

    columns = TABLES[table].columns
    st.caption(f"{TABLES[table].help} Double-click a cell to edit it, and point at a heading for its help.")
    topics = _chosen_topics(table)
    # Other columns make it another editor, which must start from the draft as it is now.
    draft, editor = _editor(work, "+".join([table, *topics]), apply)
    rows = draft.tables.get(table, [])
    used = _columns_in_use(rows, columns)
    # Filled columns first, so that they are on screen without scrolling.
    order = sorted(columns, key=lambda name: name not in used and not columns[name].required)
    frame = pd.DataFrame({ROW: pd.Series([row.number for row in rows], dtype="Int64")})
    config: dict[str, Any] = {ROW: st.column_config.NumberColumn(disabled=True, width=45)}
    for name in order:
        frame[name], config[name] = _series(columns[name], [row.cells.get(name) for row in rows])
    shown = [ROW, *(name for name in order if name in used or topic_of(columns[name]) in (None, *topics))]
    st.data_editor(
        frame, column_config=config, column_order=shown, num_rows="dynamic", placeholder="", **editor
    )
    if table == "traffic" and not work.draft.tables.get(table):
        _offer_example_traffic()


def _columns_in_use(rows: list[DraftRow], columns: dict[str, Column]) -> set[str]:
    """A yes-or-no column that says no throughout is not in use."""
    return {
        name
        for row in rows
        for name, cell in row.cells.items()
        if name in columns and not is_blank(cell) and (columns[name].kind, cell) != ("yes_no", "no")
    }


def _chosen_topics(table: str) -> list[str]:
    topics = list(dict.fromkeys(filter(None, map(topic_of, TABLES[table].columns.values()))))
    if not topics:
        return []
    return sorted(st.pills("More columns", topics, selection_mode="multi", key=f"data-topics-{table}"))


def _offer_example_traffic() -> None:
    rows = [dict(zip(TABLES["traffic"].columns, period, strict=True)) for period in EXAMPLE_TRAFFIC]
    st.button("Start from example rush hours", key="data-traffic", on_click=add_rows, args=("traffic", rows))
    st.caption("The example's hours and factors are invented. Replace them with those of your own roads.")


def _series(column: Column, cells: list[Any]) -> tuple[pd.Series, Any]:
    """A column with a cell that cannot be read is shown as text, so that the cell can be seen and mended."""
    help = describe(column)
    if column.kind in NUMBER_KINDS and all(cell is None or type(cell) in (int, float) for cell in cells):
        return pd.Series(cells, dtype=float), st.column_config.NumberColumn(help=help, format="%.12g")
    texts = [as_text(cell) or None for cell in cells]
    if options := ("yes", "no") if column.kind == "yes_no" else column.choices:
        every = list(dict.fromkeys([*options, *filter(None, texts)]))
        return pd.Series(texts, dtype="string"), st.column_config.SelectboxColumn(help=help, options=every)
    return pd.Series(texts, dtype="string"), st.column_config.TextColumn(help=help)


def _edit_settings(work: DataWork) -> None:
    keys = list(SETTINGS)

    def apply(draft: CaseDraft, changes: Changes) -> CaseDraft:
        return mending.with_settings(
            draft, {keys[int(i)]: c["value"] for i, c in changes["edited_rows"].items()}
        )

    draft, editor = _editor(work, "settings", apply)
    values = {row.cells["key"]: as_text(row.cells["value"]) for row in draft.tables.get("settings", [])}
    frame = pd.DataFrame(
        {
            "key": keys,
            "value": [values.get(key, "") for key in keys],
            "help": map(describe, SETTINGS.values()),
        }
    )
    st.caption(
        "The day, the aim, the limits, and the dock's times and rates. A blank value takes its default."
    )
    st.data_editor(frame, disabled=["key", "help"], placeholder="", **editor)


def _edit_travel(work: DataWork, measure: str) -> None:
    sites = work.draft.travel[measure].to_sites
    st.caption("From each row's site to each column's. Write closed to forbid a leg; a blank is estimated.")
    first = 0
    if len(sites) > TRAVEL_COLUMNS:
        starts = range(0, len(sites), TRAVEL_COLUMNS)
        first = st.selectbox("Columns from", starts, format_func=sites.__getitem__, width=300)
    shown = range(first, min(first + TRAVEL_COLUMNS, len(sites)))

    def apply(draft: CaseDraft, changes: Changes) -> CaseDraft:
        return replace(draft, travel=draft.travel | {measure: _edited_legs(draft.travel[measure], changes)})

    draft, editor = _editor(work, f"{measure}-{first}", apply)
    table = draft.travel[measure]
    cells = [list(map(as_text, travel_cells(row[first : shown.stop]))) for row in table.values]
    frame = pd.DataFrame(cells, columns=list(map(str, shown)))
    frame.insert(0, "from", table.from_sites)
    config = {str(position): st.column_config.TextColumn(sites[position]) for position in shown}
    config["from"] = st.column_config.TextColumn(disabled=True, pinned=True)
    st.data_editor(frame, column_config=config, placeholder="", **editor)
    if problems := st.session_state.pop("data-bad-legs", ()):
        show_problems(problems)


def _edited_legs(table: DraftTravel, changes: Changes) -> DraftTravel:
    values, problems = table.values.copy(), []
    for row, cells in changes["edited_rows"].items():
        for position, cell in cells.items():
            at = int(row), int(position)
            try:
                is_closed = plain(as_text(cell)) == "closed"
                value = math.inf if is_closed else read_cell(TABLES["travel"].columns["km"], cell)
                values[at] = math.nan if value is None else value
            except CellError:
                leg = f"{table.from_sites[at[0]]} → {table.to_sites[at[1]]}"
                problems.append(Problem(f"The leg {leg} keeps its figure.", "Write 0 or more, or closed."))
    st.session_state["data-bad-legs"] = problems
    return replace(table, values=values)
