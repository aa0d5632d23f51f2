"""The saved case that this browser tab has open, and the values that it holds.

    remember("stress:delays", delays)      # with the open case. Start a key with the page's name
    recall("stress:delays", Delays())      # any kind that `solver.store.values` knows
    prefer("streets", False)               # for this browser, whatever the case. Plain JSON
    preferred("streets", True)

Each change is saved at once. One that the store cannot take stays here, and is tried again on every run.
A change that would overwrite another tab's goes to a copy of the case instead.
"""

import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from solver.store import cases
from solver.store.cases import CaseKind, ChangedElsewhereError, Digests, SavedCase
from solver.store.database import StoreError
from solver.store.preferences import preferences_of, save_preference
from solver.store.values import UnreadableValueError, get_value

CASE_PARAMETER = "case"
BROWSER_COOKIE = "crossdock_browser"
GUARDED = frozenset({"case", "settings", "day", "plan", "adjust:history", "data:edits"})
"""The planner's work. Other values are a page's choices, where the last tab may have its way."""


@dataclass
class _Open:
    saved: SavedCase
    digests: Digests
    """As this tab last saw them in the store."""
    values: dict[str, Any] = field(default_factory=dict)
    unsaved: set[str] = field(default_factory=set)
    note: str | None = None
    """Names the version to keep when the unsaved values are written."""
    is_stored: bool = True


def open_case() -> SavedCase | None:
    """None until `dashboard.state` has opened one."""
    opened = st.session_state.get("workspace")
    return opened and opened.saved


def recall(key: str, default: Any = None) -> Any:
    opened: _Open | None = st.session_state.get("workspace")
    if opened and key not in opened.values and key in opened.digests:
        try:
            opened.values[key] = get_value(opened.digests[key])
        except UnreadableValueError:
            opened.values[key] = None
            tell(f"Part of {opened.saved.name} could not be read. The rest is as it was.")
    value = opened.values.get(key) if opened else None
    return default if value is None else value


def remember(key: str, value: Any) -> None:
    change({key: value})


def change(values: Mapping[str, Any], note: str | None = None) -> None:
    """Several values at once. With a `note`, which names the change, the case so far is kept as a version."""
    opened: _Open = st.session_state["workspace"]
    opened.values |= values
    opened.unsaved |= values.keys()
    opened.note = opened.note or note
    _save(opened)


def change_other(saved: SavedCase, values: Mapping[str, Any]) -> None:
    """For tidying the case that has just been left."""
    if left := next((each for each in st.session_state["waiting"] if each.saved.id == saved.id), None):
        left.values |= values
        left.unsaved |= values.keys()
        _save(left)


def switch_to(saved: SavedCase) -> None:
    waiting = next((other for other in _waiting() if other.saved.id == saved.id), None)
    _show(waiting or _Open(saved, cases.digests_of(saved.id)))


def unsaved_cases() -> list[SavedCase]:
    """Those that were left while the store was out of order, and so may be in no list."""
    return [each.saved for each in _waiting()]


def start(
    name: str, kind: CaseKind, values: Mapping[str, Any], parent: str | None = None, origin: str | None = None
) -> None:
    """Opens a new case."""
    now = time.time()
    saved = SavedCase(cases.new_id(), name, kind, parent, origin, now, now, None)
    opened = _Open(saved, {}, dict(values), set(values), is_stored=False)
    _show(opened)
    _save(opened)


def continue_in_copy(name: str, values: Mapping[str, Any] | None = None) -> None:
    """Opens a copy, as one of the planner's own. The case itself stays as it was last saved."""
    copy = _copy_of(st.session_state["workspace"], name)
    copy.values |= values or {}
    copy.unsaved |= set(values or ())
    _show(copy)
    _save(copy)


def catch_up() -> None:
    """At the start of each run: saves what is waiting, and takes in what other tabs have changed."""
    opened: _Open = st.session_state["workspace"]
    for each in [opened, *_waiting()]:
        _save(each)
    if not opened.unsaved:
        with suppress(StoreError):
            # A new plan alone is a solve that has landed, and the page names it.
            if reload() & (GUARDED - {"plan"}):
                tell(f"{opened.saved.name} was changed in another tab. This one now shows it as it is there.")


def reload() -> set[str]:
    """Takes in the open case as it is stored, and returns the keys of the values that differ."""
    opened: _Open = st.session_state["workspace"]
    saved = cases.find_case(opened.saved.id)
    if saved is None:
        return set()
    if opened.unsaved:
        # Saving them must still find out whether another tab got there first.
        opened.saved = saved
        return set()
    digests = cases.digests_of(saved.id)
    changed = {
        key for key in digests.keys() | opened.digests.keys() if digests.get(key) != opened.digests.get(key)
    }
    opened.saved, opened.digests = saved, digests
    opened.values = {key: value for key, value in opened.values.items() if key not in changed}
    return changed


def store_error() -> StoreError | None:
    """Why some of this tab's work is not saved yet."""
    opened = st.session_state.get("workspace")
    is_waiting = (opened and _is_waiting(opened)) or _waiting()
    return st.session_state.get("store-error") if is_waiting else None


def tell(notice: str) -> None:
    """Plain text, shown above the page until it is dismissed."""
    st.session_state.setdefault("notices", {})[notice] = None


def notices() -> list[str]:
    return list(st.session_state.get("notices", ()))


def dismiss(notice: str) -> None:
    st.session_state["notices"].pop(notice, None)


def browser_id() -> str:
    """`dashboard.window` keeps it in a cookie."""
    if "browser" not in st.session_state:
        known = re.fullmatch(r"[0-9a-f]{16}", str(st.context.cookies.get(BROWSER_COOKIE)))
        st.session_state["browser"] = known[0] if known else cases.new_id()
    return st.session_state["browser"]


def preferred(key: str, default: Any = None) -> Any:
    return _preferences().get(key, default)


def prefer(key: str, value: Any) -> None:
    _preferences()[key] = value
    with suppress(StoreError):
        save_preference(browser_id(), key, value)


def or_else(read: Callable[[], Any], fallback: Any) -> Any:
    """For a look-up that a page can do without while the store is out of order."""
    try:
        return read()
    except StoreError:
        return fallback


def _preferences() -> dict[str, Any]:
    if "preferences" not in st.session_state:
        st.session_state["preferences"] = or_else(lambda: preferences_of(browser_id()), {})
    return st.session_state["preferences"]


def _is_waiting(opened: _Open) -> bool:
    return bool(opened.unsaved) or not opened.is_stored


def _waiting() -> list[_Open]:
    """Cases that were left with changes that the store has not taken yet."""
    return list(filter(_is_waiting, st.session_state.get("waiting", [])))


def _show(opened: _Open) -> None:
    before = st.session_state.get("workspace")
    st.session_state["waiting"] = [each for each in (*_waiting(), before) if each and each is not opened]
    st.session_state["workspace"] = opened


def _copy_of(opened: _Open, name: str) -> _Open:
    now, name = time.time(), or_else(lambda: cases.free_name(name), name)
    saved = SavedCase(cases.new_id(), name, "own", None, None, now, now, None)
    return _Open(saved, dict(opened.digests), dict(opened.values), set(opened.unsaved), is_stored=False)


def _save(opened: _Open) -> None:
    if not _is_waiting(opened):
        return
    values = {key: opened.values[key] for key in opened.unsaved}
    try:
        if opened.is_stored:
            opened.digests |= cases.save_values(opened.saved.id, values, opened.digests, GUARDED, opened.note)
        else:
            opened.digests = cases.create_case(opened.saved, values, opened.digests)
    except ChangedElsewhereError:
        name = opened.saved.name
        vars(opened).update(vars(_copy_of(opened, f"{name} (other tab)")))
        tell(f"{name} was changed in another tab too. Both are kept: this one is now {opened.saved.name}.")
        _save(opened)
    except StoreError as error:
        st.session_state["store-error"] = error
    else:
        opened.unsaved, opened.note, opened.is_stored = set(), None, True
