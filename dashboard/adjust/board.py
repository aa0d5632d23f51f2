"""The planning board. The browser only says what was dropped where: the edit is made and priced here."""

import secrets
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard import adjusting, state
from dashboard.adjust.fleet import door_step
from dashboard.adjust.stops import move_step, price_of, target_text
from dashboard.charts import asset_text
from dashboard.controls.once import uninterrupted
from dashboard.road_shapes import road_shapes_of
from solver.editing.history import History, Step
from solver.editing.labels import site_label
from solver.editing.moves import Place, Visit
from solver.editing.unplanned import plan_orders
from solver.figures.board import board
from solver.plan.draft import Draft

SCRIPTS = (
    "map/ground.js",
    "player/drawing.js",
    "player/map.js",
    "board/map.js",
    "board/rows.js",
    "board/carry.js",
    "board/board.js",
)
SELECT = "adjust:select"
"""Another page puts `(trip id, site id)` here to have that stop selected."""
DROP, DRAWN = "adjust:drop", "adjust:drawn"
_ANSWER, _SELECTED, _CHOSEN = "adjust:answer", "adjust:selected", "adjust:chosen"
STALE = "The plan had changed since the board was drawn, so nothing was moved. This is the plan now."
SOLVING = "A new plan is on its way. Wait for it, or stop it in the sidebar."


@dataclass(frozen=True)
class _Drawn:
    """What the browser was last given. A drop must name its `version`."""

    version: str
    draft: Draft
    looks: tuple[object, ...]
    day: dict[str, Any]


@uninterrupted()
def take_drop(solving: bool) -> None:
    """Not in a callback, which would run before a finished solve or another tab's edit has been taken in."""
    drop = st.session_state.pop(DROP, None)
    if not drop or drop["id"] == st.session_state.get(_ANSWER, {}).get("id"):
        return
    drawn, refusal = st.session_state.get(DRAWN), None
    if not drawn or drawn.version != drop["version"] or not _is_same(drawn.draft, adjusting.current_draft()):
        refusal = STALE
    elif solving:
        refusal = SOLVING
    elif drop["what"] == "places":
        st.session_state[SELECT] = drop["trip"], drop["site"]
    elif drop["what"] in ("undo", "redo"):
        (adjusting.undo if drop["what"] == "undo" else adjusting.redo)()
    elif not adjusting.take_step(partial(_step, drop)) and (error := adjusting.last_refusal()):
        refusal = " ".join(str(problem) for problem in error.problems)
    st.session_state[_ANSWER] = {"id": drop["id"], "refusal": refusal}


def _step(drop: dict[str, Any], draft: Draft) -> Step:
    if drop["what"] == "visit":
        return door_step(draft, drop["trip"], drop["door"])
    to, site = drop["to"], drop["site"]
    place = Place(tuple(to["truck"]), to["trip"], to["position"])
    if drop["what"] == "stop":
        return move_step(draft, Visit(drop["trip"], site), place)
    planned = plan_orders(draft, site, place)
    return Step(f"{site_label(draft.case, site)} planned on {target_text(draft, place)}", planned)


def show_board(history: History, draft: Draft, solving: bool) -> None:
    drawn, answer = _drawn(draft), st.session_state.get(_ANSWER, {})
    data = drawn.day | {
        "version": drawn.version,
        "dark": state.is_dark(),
        "frozen": SOLVING if solving else None,
        "answer": answer,
        "select": _selection(),
        "outcome": _outcome(history, draft),
    }
    html, css = asset_text("board/board.html"), asset_text("board/board.css")
    component = st.components.v2.component("board", html=html, css=css, js=asset_text(*SCRIPTS))
    component(key="board", data=data, on_drop_change=_keep_drop)


def _keep_drop() -> None:
    st.session_state[DROP] = st.session_state["board"].get("drop")


def _drawn(draft: Draft) -> _Drawn:
    shapes = road_shapes_of(draft.case, draft.plan)[0]
    drawn, looks = st.session_state.get(DRAWN), (state.is_dark(), len(shapes))
    if not drawn or drawn.looks != looks or not _is_same(drawn.draft, draft):
        drawn = _Drawn(secrets.token_hex(8), draft, looks, board(draft, shapes, state.is_dark()))
        st.session_state[DRAWN] = drawn
    return drawn


def _is_same(first: Draft, second: Draft) -> bool:
    return first is second or (first.plan == second.plan and first.case == second.case)


def _selection() -> dict[str, Any] | None:
    """The stop last asked for, by another page or in the Stops tool. The browser follows it once."""
    session = st.session_state
    if asked := session.pop(SELECT, None):
        session["tool"], (session["move-from"], session["move-site"]) = "Stops", asked
    chosen = session.get("move-site")
    if chosen and (asked or chosen != session.get(_CHOSEN)):
        session[_SELECTED] = {"id": secrets.token_hex(4), "trip": asked and asked[0], "site": chosen}
    session[_CHOSEN] = chosen
    return session.get(_SELECTED) if chosen else None


def _outcome(history: History, draft: Draft) -> dict[str, Any]:
    """The last step with its price, and the broken rules, those that it broke first."""
    broken = [violation.message for violation in draft.evaluation.violations]
    if history.previous is None or history.current.kind == "handout":
        return {"title": "", "prices": [], "broken": broken[:1], "brokenCount": len(broken)}
    before = history.previous.draft
    if before.case.settings != draft.case.settings:
        before = replace(before, case=replace(before.case, settings=draft.case.settings))
    known = {violation.message for violation in before.evaluation.violations}
    return {
        "title": history.current.title,
        "prices": price_of(before, draft),
        "broken": sorted(broken, key=known.__contains__)[:1],
        "brokenCount": len(broken),
    }
