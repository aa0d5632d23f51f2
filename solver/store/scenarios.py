"""Saved scenarios: every finished run, with its case, settings, seed and plan.

They are stored as the case's and the plan's JSON forms, so later versions can read them.
"""

import hashlib
import json
import logging
import secrets
import sqlite3
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.cases.json_form import case_from_dict, case_to_dict
from solver.files.plans.json_form import result_from_dict, result_to_dict
from solver.result import Result, Status
from solver.roads.shapes import KeptLines
from solver.store.blobs import get_blob, put_blob
from solver.store.database import reading, write_or_rescue, writing
from solver.store.faults import UnreadableValueError
from solver.store.rescue import Change

LONGEST_NAME = 120
_UNREADABLE = (ValueError, TypeError, LookupError, AttributeError, zlib.error)


@dataclass(frozen=True)
class Run:
    """How a plan was made. All None for one that was edited by hand or opened from a study."""

    method: str | None = None
    seconds: float | None = None
    seed: int | None = None


@dataclass(frozen=True)
class Scenario:
    """What a list of scenarios shows. `load_scenario` gives the case and the plan."""

    id: str
    number: int
    name: str
    created: float
    run: Run
    case_name: str
    objective: str
    currency: str
    status: Status
    measures: dict[str, float]
    edited: bool = False


def save_scenario(
    case: Case,
    result: Result,
    name: str,
    run: Run | None = None,
    *,
    reusable: bool = False,
    scenario_id: str | None = None,
    created: float | None = None,
    road_lines: KeptLines | None = None,
) -> str:
    """Return its id. A `reusable` one is shown, in place of a new solve, to whoever opens the same case."""
    tables, settings = _case_parts(case)
    summary = json.dumps({"run": asdict(run or Run())} | _summary(case, result))
    roads = {"road_lines": road_lines} if road_lines else {}
    plan = json.dumps({"settings": settings, "plan": result_to_dict(result)} | roads).encode()
    scenario_id, fingerprint = scenario_id or secrets.token_hex(6), _fingerprint(tables, settings)
    head = (scenario_id, _tidied(name), created or time.time(), fingerprint if reusable else "")

    def work(connection: sqlite3.Connection) -> list[Change]:
        return [("scenario", (*head, summary, put_blob(connection, tables), put_blob(connection, plan)))]

    write_or_rescue(work)
    return scenario_id


def _summary(case: Case, result: Result) -> dict[str, Any]:
    return {
        "case_name": case.settings.name,
        "objective": case.settings.objective,
        "currency": case.settings.currency,
        "status": result.status,
        "measures": result.measures,
        "edited": result.edited,
    }


def list_scenarios() -> list[Scenario]:
    """Newest first."""
    return _select("deleted IS NULL ORDER BY rowid DESC")


def deleted_scenarios() -> list[Scenario]:
    """Those that can still be restored, last deleted first."""
    return _select("deleted IS NOT NULL ORDER BY deleted DESC")


def find_scenario(scenario_id: str) -> Scenario | None:
    return next(iter(_select("deleted IS NULL AND id = ?", scenario_id)), None)


def latest_run_of(case: Case) -> Scenario | None:
    """The newest reusable scenario of exactly this case, settings included."""
    condition = "deleted IS NULL AND fingerprint = ? ORDER BY rowid DESC LIMIT 1"
    for scenario in _select(condition, _fingerprint(*_case_parts(case))):
        with suppress(UnreadableValueError):
            stored_forms(scenario.id)
            return scenario
    return None


def stored_forms(scenario_id: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The JSON forms of the scenario's case and plan."""
    with reading() as connection:
        row = connection.execute("SELECT * FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
        if row is None:
            raise InputError("This scenario is no longer saved.")
        try:
            tables, rest = (
                json.loads(get_blob(connection, row[key])) for key in ("case_digest", "plan_digest")
            )
            return tables | {"settings": rest["settings"]}, rest["plan"]
        except _UNREADABLE as error:
            remedy = "Delete it, or open it from a backup. Other scenarios are not affected."
            raise UnreadableValueError(Problem(f"The scenario {row['name']} is damaged.", remedy)) from error


def load_scenario(scenario_id: str) -> tuple[Case, Result]:
    """The plan goes through the evaluator again."""
    case_form, plan_form = stored_forms(scenario_id)
    case = case_from_dict(case_form)
    return case, result_from_dict(case, plan_form)


def road_lines_of(scenario_id: str) -> KeptLines:
    with reading() as connection:
        return _plan_part(connection, scenario_id).get("road_lines", {})


def keep_road_lines(scenario_id: str, lines: KeptLines) -> None:
    """So that the scenario follows the roads when its map or server is gone."""
    if lines.keys() <= road_lines_of(scenario_id).keys():
        return
    with writing() as connection:
        if part := _plan_part(connection, scenario_id):
            part["road_lines"] = lines | part.get("road_lines", {})
            digest = put_blob(connection, json.dumps(part).encode())
            connection.execute("UPDATE scenarios SET plan_digest = ? WHERE id = ?", (digest, scenario_id))


def _plan_part(connection: sqlite3.Connection, scenario_id: str) -> dict[str, Any]:
    """Empty if it is gone or damaged."""
    row = connection.execute("SELECT plan_digest FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
    with suppress(*_UNREADABLE):
        return dict(json.loads(get_blob(connection, row["plan_digest"])))
    return {}


def rename_scenario(scenario_id: str, seen_name: str, name: str) -> None:
    """Refuses if the name is no longer `seen_name`, so that one tab cannot undo another's renaming unseen."""
    if not name.strip():
        raise InputError(Problem("A scenario needs a name.", "Type one."))
    with writing() as connection:
        query = "UPDATE scenarios SET name = ? WHERE id = ? AND name = ?"
        if not connection.execute(query, (_tidied(name), scenario_id, seen_name)).rowcount:
            remedy = "Look at its new name, and rename it again if you still want to."
            raise InputError(Problem(f"{seen_name} has just been renamed in another tab.", remedy))


def delete_scenarios(ids: Sequence[str]) -> None:
    """They can be restored until `solver.store.tidying` removes them."""
    _set_deleted(ids, time.time())


def restore_scenarios(ids: Sequence[str]) -> None:
    _set_deleted(ids, None)


def _set_deleted(ids: Sequence[str], when: float | None) -> None:
    with writing() as connection:
        connection.executemany("UPDATE scenarios SET deleted = ? WHERE id = ?", [(when, one) for one in ids])


def _case_parts(case: Case) -> tuple[bytes, dict[str, Any]]:
    """The tables apart from the settings, as many runs share them."""
    form = case_to_dict(case)
    settings = form.pop("settings", {})
    return json.dumps(form).encode(), settings


def _fingerprint(tables: bytes, settings: dict[str, Any]) -> str:
    return hashlib.sha256(tables + json.dumps(settings, sort_keys=True).encode()).hexdigest()


def _tidied(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME] or "Unnamed"


def _select(condition: str, *parameters: str) -> list[Scenario]:
    query = f"SELECT rowid, id, name, created, summary FROM scenarios WHERE {condition}"
    with reading() as connection:
        rows = connection.execute(query, parameters).fetchall()
    return [scenario for row in rows if (scenario := _scenario(row))]


def _scenario(row: sqlite3.Row) -> Scenario | None:
    """A damaged summary is worked out again. None if the plan is damaged too."""
    head = row["id"], row["rowid"], row["name"], row["created"]
    with suppress(*_UNREADABLE):
        summary = json.loads(row["summary"])
        return Scenario(*head, Run(**summary.pop("run")), **summary)
    with suppress(InputError):
        return Scenario(*head, Run(), **_summary(*load_scenario(row["id"])))
    logging.getLogger(__name__).warning("The scenario %r is damaged, and is not listed.", row["name"])
    return None
