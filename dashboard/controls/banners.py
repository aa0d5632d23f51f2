"""The slim lines above every page: what kind of case is open, and what the planner must be told."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from dashboard import cases, state, workspace
from dashboard.controls.deferred import deferred
from dashboard.text import plain
from solver.store.cases import SavedCase, list_cases

LONGEST_IN_A_BUTTON = 40


def show_case_banner() -> None:
    saved = state.saved_case()
    if saved.kind == "what_if":
        parent = cases.saved_with(saved.parent)
        back = f"Back to {_short(parent.name) if parent else 'the first sample'}"
        actions = {
            back: deferred(cases.open_saved, saved.parent),
            "Keep as a case": deferred(cases.keep_what_if),
        }
        _banner("what-if", f":material/alt_route: **What-if:** {plain(saved.name)}", actions)
    elif saved.deleted:
        text = f":material/delete: **{plain(saved.name)}** has been deleted. Restore it to keep it."
        _banner("gone", text, {"Restore": deferred(cases.restore, saved.id)})
    _offer_undo(saved)
    _offer_last_case(saved)


def show_notices() -> None:
    if error := workspace.store_error():
        text = (
            f":material/error: **Your latest changes are not saved yet. Keep this tab open.** {plain(error)}"
        )
        _banner("unsaved", text, {"Try again": None})
    for turn, notice in enumerate(workspace.notices()):
        dismiss = partial(workspace.dismiss, notice)
        _banner(f"notice-{turn}", f":material/info: {plain(notice)}", {"Dismiss": dismiss})


def _offer_undo(opened: SavedCase) -> None:
    deleted = cases.saved_with(st.session_state.get("deleted-case"))
    if deleted and deleted.deleted and deleted.id != opened.id:
        actions = {"Undo": deferred(cases.restore, deleted.id), "Dismiss": _forgetting("deleted-case")}
        _banner("deleted", f":material/delete: Deleted **{plain(deleted.name)}**.", actions)


def _offer_last_case(opened: SavedCase) -> None:
    """To a tab that was opened at the plain address, until it leaves the sample that it opened on."""
    if opened.kind == "own" and workspace.preferred("last_case") != opened.id:
        workspace.prefer("last_case", opened.id)
    if st.session_state.setdefault("first-case", opened.id) != opened.id:
        st.session_state.pop("plain-address", None)
    if not st.session_state.get("plain-address"):
        return
    own = workspace.or_else(list_cases, [])
    if last := min(own, key=lambda saved: saved.id != workspace.preferred("last_case"), default=None):
        actions = {"Carry on": deferred(cases.open_saved, last.id), "Dismiss": _forgetting("plain-address")}
        _banner(
            "carry-on", f":material/history: This is a sample. Carry on with **{plain(last.name)}**?", actions
        )


def _banner(name: str, text: str, actions: Mapping[str, Callable[[], object] | None]) -> None:
    with st.container(key=f"banner-{name}", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(text, width="stretch")
        for turn, (label, action) in enumerate(actions.items()):
            st.button(label, f"{name}-action-{turn}", on_click=action)  # type: ignore[arg-type]


def _forgetting(key: str) -> Callable[[], object]:
    return lambda: st.session_state.pop(key, None)


def _short(name: str) -> str:
    return plain(name if len(name) <= LONGEST_IN_A_BUTTON else f"{name[: LONGEST_IN_A_BUTTON - 1]}…")
