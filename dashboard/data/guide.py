"""The guided import, which takes the Data page over until the files are understood."""

import streamlit as st

from dashboard.data.findings import show_list, show_refusal
from dashboard.data.map import show_preview
from dashboard.data.mapping import show_sheets
from dashboard.data.questions import ask_questions
from dashboard.data.sources import show_upload
from dashboard.data.upload import Upload
from dashboard.data.work import DataWork, confirm_mapping, start_afresh
from dashboard.text import plain
from solver.case.problems import Problem
from solver.wording import counted

SOURCES = {
    "recalled": "The remembered mapping is filled in. ",
    "uploaded": "Your mapping is filled in. ",
}


def show_guide(work: DataWork, upload: Upload) -> None:
    heading = st.container(gap="xsmall")
    left, right = st.columns([0.6, 0.4], gap="small")
    # The answers come first, as everything else follows from them.
    with right.container(gap="xsmall"):
        ask_questions(upload)
        upload = work.upload or upload
        _show_other_findings(upload)
        show_preview(work)
    with left:
        show_sheets(upload)
        show_upload("Or start again with other files, or drop a saved mapping for these.")
    with heading:
        _show_heading(work, upload)


def _show_heading(work: DataWork, upload: Upload) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Import {plain(upload.name)}", width="content")
        st.space("stretch")
        st.button("Discard", icon=":material/undo:", on_click=start_afresh, help="Keeps the current case.")
        is_pressed = st.button("Make the case", type="primary", key="data-make")
    if is_pressed and not upload.unanswered:
        confirm_mapping()
        st.rerun()
    if not upload.unanswered:
        st.caption(SOURCES.get(upload.source, "") + "Look over what is coloured, then make the case.")
    elif is_pressed:
        st.warning(f"First answer: {plain('; '.join(upload.unanswered))}.", icon=":material/edit:")
    else:
        st.caption(f"{SOURCES.get(upload.source, '')}Still to answer: {plain('; '.join(upload.unanswered))}.")
    show_refusal(work)


def _show_other_findings(upload: Upload) -> None:
    """Whatever the questions on this page do not already cover."""
    readings = {(reading.sheet.file, reading.sheet.tab): reading for reading in upload.readings}

    def is_asked(finding: Problem) -> bool:
        if (reading := readings.get((finding.file, finding.table))) is None:
            return False
        headings = map(reading.layout.heading, upload.open_columns(reading))
        is_about_size = any(unit in finding.message for unit in upload.as_read.unsized_units)
        return is_about_size or finding.column in (*headings, *upload.missing_columns(reading))

    def is_shown(warning: Problem) -> bool:
        reading = readings.get((warning.file, warning.table))
        return reading is not None and (reading.table is None or (bool(warning.column) and not warning.row))

    if problems := [problem for problem in upload.as_read.problems if not is_asked(problem)]:
        show_list(f"{counted(len(problems), 'problem')} in the files", problems, "error")
    if warnings := [warning for warning in upload.as_read.warnings if not is_shown(warning)]:
        show_list(f"{counted(len(warnings), 'thing')} to check", warnings, "warning")
