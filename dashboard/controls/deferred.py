"""Buttons that act on what was typed just before the click.

A typed value and the click that follows it can reach the server together, and Streamlit may then call the
button's callback first. A deferred action waits until every callback has run.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.controls.once import uninterrupted
from dashboard.workspace import open_case, tell
from solver.case.problems import InputError


def deferred(action: Callable[..., Any], *arguments: Any) -> Callable[[], None]:
    """An `on_click`. It does nothing once another case is open, as after the first half of a double click."""
    drawn_for = _open_id()

    @uninterrupted()
    def ask() -> None:
        if _open_id() == drawn_for:
            st.session_state["deferred"] = action, arguments

    return ask


@uninterrupted()
def run_deferred() -> None:
    if asked := st.session_state.pop("deferred", None):
        action, arguments = asked
        try:
            action(*arguments)
        except InputError as error:
            tell(str(error))


def _open_id() -> str | None:
    saved = open_case()
    return saved.id if saved else None
