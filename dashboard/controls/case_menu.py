"""The top of the sidebar: the list of cases, and a menu for the open one."""

from datetime import datetime
from functools import partial

import streamlit as st

from dashboard import cases, state
from dashboard.controls.binding import bound_to_case
from dashboard.controls.deferred import deferred
from dashboard.workspace import or_else, recall, unsaved_cases
from sample_data import SAMPLES
from solver.store.cases import LONGEST_NAME, SavedCase, deleted_cases, list_cases, versions_of
from solver.store.tidying import KEPT_DAYS


def case_control() -> None:
    saved = state.saved_case()
    sample = recall("sample") if saved.kind == "sample" else None
    labels = _labels(saved)
    with st.container(key="case-control", gap=None):
        st.selectbox(
            "Case",
            list(labels),
            format_func=labels.__getitem__,
            **bound_to_case("case-choice", sample or saved.id, partial(_open, labels)),
        )
        # Its key closes it when another case opens.
        with st.container(key="case-menu", width="content"):
            menu = st.popover("Manage", type="tertiary", key=f"menu-{saved.id}")
        with menu, st.container(width=340):
            _show_menu(saved)
    if sample:
        st.caption(SAMPLES[sample].question)


def _labels(opened: SavedCase) -> dict[str, str]:
    """No two are alike, as the browser tells options apart by their text."""
    samples = {name: sample.label for name, sample in SAMPLES.items()}
    listed = [*or_else(list_cases, []), *(saved for saved in unsaved_cases() if saved.kind == "own")]
    if opened.kind != "sample" and all(saved.id != opened.id for saved in listed):
        listed.insert(0, opened)
    labels, taken = {}, {*samples.values(), *(sample.title for sample in SAMPLES.values())}
    for saved in {saved.id: saved for saved in listed}.values():
        label = "What-if: " * (saved.kind == "what_if") + saved.name + " (deleted)" * bool(saved.deleted)
        while label in taken:
            label += " (saved)"
        taken.add(label)
        labels[saved.id] = label
    return labels | samples


def _open(labels: dict[str, str], key: str) -> None:
    # Just after a rename, the browser may still send the old name, which is no choice of the planner's.
    if key in labels:
        (state.open_sample if key in SAMPLES else cases.open_saved)(key)


def _show_menu(saved: SavedCase) -> None:
    """Keys name the case, so that the second half of a double click cannot reach the one that opens next."""
    is_own, key = saved.kind == "own", f"case-name-{saved.id}-{saved.name}"
    if is_own:
        with (
            st.form(f"rename-{saved.id}", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.text_input("Name of the case", saved.name, max_chars=LONGEST_NAME, key=key)
            st.form_submit_button(
                "Rename case", on_click=deferred(lambda: cases.rename(st.session_state[key]))
            )
    with st.container(horizontal=True):
        st.button(
            "Duplicate",
            f"duplicate-{saved.id}",
            icon=":material/content_copy:",
            on_click=deferred(cases.duplicate),
        )
        if is_own and not saved.deleted:
            st.button(
                "Delete case", f"delete-{saved.id}", icon=":material/delete:", on_click=deferred(cases.delete)
            )
    _show_versions(saved)
    _show_deleted()


def _show_versions(saved: SavedCase) -> None:
    versions = or_else(lambda: versions_of(saved.id), [])
    if not versions:
        st.caption("Each edit of the tables keeps the version before it, to go back to from here.")
        return
    labels = {each.version: f"{each.version}. {_when(each.saved)}, before: {each.note}" for each in versions}
    # Going back makes a version, so a second click finds another list and does nothing.
    newest = versions[0].version
    key = f"version-{saved.id}-{newest}"

    def go_back() -> None:
        if versions_of(saved.id)[0].version == newest:
            cases.go_back_to(st.session_state[key])

    chosen = st.selectbox("Earlier versions", list(labels), format_func=labels.__getitem__, key=key)
    st.text(labels[chosen])
    st.button(
        "Go back to this version",
        f"go-back-{newest}",
        icon=":material/history:",
        help="Its tables, limits and plan. The case as it is now becomes a version too.",
        on_click=deferred(go_back),
    )


def _show_deleted() -> None:
    if deleted := or_else(deleted_cases, []):
        labels = {
            each.id: f"{turn}. {each.name}, {_when(each.deleted)}" for turn, each in enumerate(deleted, 1)
        }
        label, key = f"Deleted cases, kept for {KEPT_DAYS} days", f"deleted-{hash(tuple(labels))}"
        st.selectbox(label, list(labels), format_func=labels.__getitem__, key=key)
        restore = deferred(lambda: cases.restore(st.session_state[key]))
        st.button("Restore case", "restore-case", icon=":material/restore_from_trash:", on_click=restore)


def _when(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment):%d %b %H:%M}"
