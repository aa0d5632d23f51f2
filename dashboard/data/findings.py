"""What is wrong with the data or doubtful in it, the remedies that take one click, and the mapping in use."""

import re
from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.controls.deferred import deferred
from dashboard.controls.once import once
from dashboard.data.upload import Upload
from dashboard.data.work import DataWork, apply_remedy, change_mapping, forget_mapping, start_afresh
from dashboard.solving import collect_solve, solve_current_case
from dashboard.text import bullets, plain
from solver.case.coordinates import SWAP_REMEDY
from solver.case.problems import Problem
from solver.files.cases.mapping import FileMapping, settled
from solver.files.cases.mapping_file import mapping_bytes
from solver.files.drafts.bare_times import ASKS_ABOUT_HOURS
from solver.wording import counted

SHOWN_AT_ONCE = 6


def show_findings(work: DataWork) -> None:
    if work.refusal:
        show_refusal(work)
        return
    if work.problems:
        heading = f"{counted(len(work.problems), 'problem')} to mend. Until then, the case stays as it was."
        show_list(heading, work.problems, "error")
    else:
        _show_ready(work)
    if warnings := work.warnings if work.problems else state.current_case().warnings:
        show_list(f"{counted(len(warnings), 'thing')} to check", warnings, "warning")
    _offer_remedies([*work.problems, *warnings])
    if work.upload:
        _show_mapping(work.upload)
    if work.problems:
        discard = "Discard and keep the current case"
        st.button(discard, icon=":material/undo:", on_click=start_afresh, type="tertiary")


def show_refusal(work: DataWork) -> None:
    if refusal := work.refusal:
        show_list("These files cannot be read. The current case is as it was.", refusal.problems, "error")
        if refusal.warnings:
            show_list(f"{counted(len(refusal.warnings), 'thing')} to check", refusal.warnings, "warning")


def show_list(heading: str, problems: Sequence[Problem], kind: str) -> None:
    text = f"**{heading}**\n{bullets(problems, most=len(problems))}"
    with st.container(height=230 if len(problems) > SHOWN_AT_ONCE else "content", border=False):
        (st.error if kind == "error" else st.warning)(text, icon=f":material/{kind}:")


def _show_ready(work: DataWork) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(
            "Your files are read, and are now the case." if work.upload else "The case has no problems."
        )
        st.button("Plan it", type="primary", icon=":material/route:", on_click=deferred(_plan))


def _plan() -> None:
    collect_solve()
    if state.is_out_of_date() or state.current_plan() is None:
        solve_current_case()
    state.go_to("Plan")


def _offer_remedies(findings: Sequence[Problem]) -> None:
    with st.container(horizontal=True):
        if any(ASKS_ABOUT_HOURS in finding.message for finding in findings):
            st.button("Yes, read them as hours", **once("data-hours", partial(apply_remedy, "hours")))
        if any(finding.remedy == SWAP_REMEDY for finding in findings):
            st.button(
                "Swap latitude and longitude", **once("data-swap", partial(apply_remedy, "swap_coordinates"))
            )


def _show_mapping(upload: Upload) -> None:
    with st.container(gap="xsmall"):
        st.caption(plain(f"{_standing(upload)} {_additions(upload)}"))
        with st.container(horizontal=True, gap="xsmall"):
            st.button(
                "Change mapping",
                icon=":material/rule:",
                on_click=change_mapping,
                help="Your limits stay. Edits in the tables below are undone when the case is made again.",
            )
            stem = re.sub(r"\W+", "-", upload.name.lower()).strip("-")[:60] or "case"
            st.download_button(
                "Save mapping",
                mapping_bytes(settled(upload.mapping, upload.readings)),
                f"{stem}-mapping.json",
                "application/json",
                icon=":material/download:",
                on_click="ignore",
                help="For another computer, or for --mapping on the command line.",
            )
            if upload.is_remembered:
                st.button("Forget mapping", icon=":material/delete:", on_click=forget_mapping)
        if notes := upload.as_read.notes:
            with st.expander("How your files were read"):
                st.caption(bullets(notes, most=len(notes)))


def _standing(upload: Upload) -> str:
    if upload.mapping == FileMapping():
        return "Every sheet and heading was recognised."
    if not upload.is_remembered:
        return "The mapping is not remembered. Save it to use it again."
    if upload.source == "recalled":
        return "Read with the mapping remembered for these headings."
    return "The mapping is remembered, so files with these headings will need no step."


def _additions(upload: Upload) -> str:
    """What the case has from the mapping and not from the files."""
    mapping = upload.mapping
    given = {
        "the dock": upload.lacks_dock and mapping.dock,
        "the fleet": upload.lacks_fleet and mapping.fleet,
        f"{'wished-for' if mapping.windows == 'wished' else 'firm'} windows": mapping.windows,
        f"the size of {' and '.join(mapping.unit_sizes)}": mapping.unit_sizes,
        "bare times as hours": "hours" in mapping.remedies,
        "swapped coordinates mended": "swap_coordinates" in mapping.remedies,
    }
    parts = [part for part, is_given in given.items() if is_given]
    return f"It gives: {', '.join(parts)}." if parts else ""
