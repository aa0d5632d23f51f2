"""Each tab of schema 1 becomes a saved case."""

import sqlite3
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from sample_data import SAMPLES
from solver.case.model import Case
from solver.files.cases.load import load_case
from solver.plan.summary import title
from solver.store.blobs import get_blob, put_blob
from solver.store.cases import CaseKind, SavedCase, insert_case
from solver.store.migration.old_values import old_value, with_day_of
from solver.store.values import put_value

_HISTORY = "adjust:history"
_WORK = {
    "case": "tables",
    "settings": "limits",
    "plan": "plan",
    _HISTORY: "Adjust history",
    "road_server": "road server",
    "own_case": "other uploaded case",
}
_NOT_CARRIED_OVER = (
    "solve_options",
    "streets",
    "job:solve",
    "job:advice",
    "advice:subject",
    "adjust:awaited",
)
_UNREADABLE = b'{"format":0}'
"""In place of a value that was lost, so that whoever opens the case is told."""


@dataclass
class _Tab:
    id: str
    written: float
    values: dict[str, Any] = field(default_factory=dict)
    lost: list[str] = field(default_factory=list)


def move_tabs(connection: sqlite3.Connection) -> list[str]:
    """Returns a note of each loss."""
    mover = _Mover(connection)
    rows = defaultdict(list)
    for row in connection.execute("SELECT * FROM tab_values ORDER BY written DESC").fetchall():
        rows[row["tab"]].append(row)
    tabs = [mover.read(own) for own in rows.values()]
    for tab in tabs:
        mover.move(tab)
    for tab in tabs:
        if own := tab.values.get("own_case"):
            mover.move_own_case(own, tab)
    return list(dict.fromkeys(mover.notes))


class _Mover:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection
        self.notes: list[str] = []
        # Each refresh made a tab, so most values are shared by many.
        self._value = cache(lambda digest: old_value(get_blob(connection, digest)))
        self._stored: dict[int, tuple[Any, str]] = {}
        self._by_work: dict[object, str] = {}
        self._listed: dict[str, Case] = {}

    def read(self, rows: list[sqlite3.Row]) -> _Tab:
        tab = _Tab(rows[0]["tab"], rows[0]["written"])
        for row in rows:
            if row["key"] not in _NOT_CARRIED_OVER:
                try:
                    tab.values[row["key"]] = self._value(row["digest"])
                except sqlite3.Error:
                    raise
                except Exception:  # A damaged pickle can fail in any way.
                    tab.lost += [row["key"]] * (row["key"] in _WORK)
        return tab

    def move(self, tab: _Tab) -> None:
        values = {key: value for key, value in tab.values.items() if value is not None and key != "own_case"}
        shown, history = values.get("plan"), values.get(_HISTORY)
        case = values.get("case") or (shown and shown.case) or (history and history.current.draft.case)
        whose = title(case) if case else f"the tab {tab.id}"
        self.notes += [f"The {_WORK[key]} of {whose} could not be read." for key in tab.lost]
        if not case:
            return
        values["case"] = case
        if shown and history:
            values["plan"] = replace(
                shown, result=with_day_of(history.current.draft.plan, shown.result, shown.case)
            )
        sample = None if tab.lost or _has_work(values) else _sample_name(case)
        if sample:
            values["sample"] = sample
        digests = {key: self._put(value) for key, value in values.items()}
        for key in {*tab.lost} - {*digests, "own_case"}:
            digests[key] = put_blob(self.connection, _UNREADABLE)
        # Merely opening Adjust began a history.
        keys = [key for key in _WORK if key != _HISTORY or _has_steps(history)]
        work = tuple(digests.get(key) for key in keys)
        if work not in self._by_work:
            current = replace(case, settings=values.get("settings", case.settings))
            kind: CaseKind = "sample" if sample else "own"
            self._by_work[work] = self._insert(current, kind, tab, digests)
        else:
            row = f"tab {tab.id}", self._by_work[work]
            self.connection.execute("INSERT INTO case_origins VALUES (?, ?)", row)

    def move_own_case(self, case: Case, tab: _Tab) -> None:
        if case not in self._listed.values():
            self._insert(case, "own", tab, {"case": self._put(case)}, is_aside=True)

    def _put(self, value: Any) -> str:
        if id(value) not in self._stored:
            self._stored[id(value)] = value, put_value(self.connection, value)
        return self._stored[id(value)][1]

    def _insert(
        self, case: Case, kind: CaseKind, tab: _Tab, digests: dict[str, str], is_aside: bool = False
    ) -> str:
        name, turn = title(case), 1
        if kind == "own":
            while name in self._listed:
                turn += 1
                name = f"{title(case)} ({turn})"
            self._listed[name] = case
        # From the tab's id, so that an address from a read-only copy still holds after the real upgrade.
        case_id, origin = (f"{tab.id}0", None) if is_aside else (tab.id, f"tab {tab.id}")
        saved = SavedCase(case_id, name, kind, None, origin, tab.written, tab.written, None)
        insert_case(self.connection, saved, digests)
        return saved.id


def _has_steps(history: Any) -> bool:
    return bool(history) and any(step.kind != "solve" for step in (*history.done, *history.undone))


def _has_work(values: dict[str, Any]) -> bool:
    """Apart from its tables. A plan that was only solved is among the scenarios."""
    settings, shown = values["case"].settings, values.get("plan")
    return (
        values.get("settings", settings) != settings
        or "road_server" in values
        or _has_steps(values.get(_HISTORY))
        or bool(shown and (shown.result.plan.pins or not shown.scenario))
    )


def _sample_name(case: Case) -> str | None:
    return next((name for name in SAMPLES if _sample(name) == case), None)


@cache
def _sample(name: str) -> Case:
    return load_case(SAMPLES[name].folder)
