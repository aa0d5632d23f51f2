"""Saved scenarios: every finished run, with its case, settings, seed and plan.

They are stored as the case's and the plan's JSON forms, so later versions can read them.
"""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.cases.json_form import case_from_dict, case_to_dict
from solver.files.plans.json_form import result_from_dict, result_to_dict
from solver.result import Result, Status
from solver.store.blobs import get_blob, put_blob
from solver.store.database import reading, writing

LONGEST_NAME = 120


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
) -> str:
    """Return its id. A `reusable` one is shown, in place of a new solve, to whoever opens the same case."""
    tables, settings = _case_parts(case)
    summary = {
        "run": asdict(run or Run()),
        "case_name": case.settings.name,
        "objective": case.settings.objective,
        "currency": case.settings.currency,
        "status": result.status,
        "measures": result.measures,
        "edited": result.edited,
    }
    plan = json.dumps({"settings": settings, "plan": result_to_dict(result)}).encode()
    scenario_id, fingerprint = scenario_id or secrets.token_hex(6), _fingerprint(tables, settings)
    head = (scenario_id, _tidied(name), created or time.time(), fingerprint if reusable else "")
    with writing() as connection:
        row = (*head, json.dumps(summary), put_blob(connection, tables), put_blob(connection, plan))
        connection.execute("INSERT OR IGNORE INTO scenarios VALUES (?, ?, ?, NULL, ?, ?, ?, ?)", row)
    return scenario_id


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
    return next(iter(_select(condition, _fingerprint(*_case_parts(case)))), None)


def stored_forms(scenario_id: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The JSON forms of the scenario's case and plan."""
    with reading() as connection:
        row = connection.execute("SELECT * FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
        if row is None:
            raise InputError("This scenario is no longer saved.")
        tables, rest = (json.loads(get_blob(connection, row[key])) for key in ("case_digest", "plan_digest"))
    return tables | {"settings": rest["settings"]}, rest["plan"]


def load_scenario(scenario_id: str) -> tuple[Case, Result]:
    """The plan goes through the evaluator again."""
    case_form, plan_form = stored_forms(scenario_id)
    case = case_from_dict(case_form)
    return case, result_from_dict(case, plan_form)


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
        return [_scenario(row) for row in connection.execute(query, parameters)]


def _scenario(row: sqlite3.Row) -> Scenario:
    summary = json.loads(row["summary"])
    run = Run(**summary.pop("run"))
    return Scenario(row["id"], row["rowid"], row["name"], row["created"], run, **summary)
