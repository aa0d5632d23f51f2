"""The studies among the jobs of schema 1 are kept. Other jobs go: each solve is a scenario already."""

import sqlite3
from typing import Any

from solver.case.model import Case
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.summary import title
from solver.store.migration.old_values import old_value
from solver.store.values import put_value
from solver.wording import percent

# As the release stored them, wherever the code has moved since.
_KINDS = {
    "solver.studies.jobs:sweep_job": "sweep",
    "solver.studies.jobs:tornado_job": "tornado",
    "solver.studies.jobs:front_job": "front",
    "solver.studies.comparison:comparison_job": "comparison",
}


def move_studies(connection: sqlite3.Connection) -> list[str]:
    """Returns a note of each loss."""
    notes: list[str] = []
    for job in connection.execute("SELECT id, target, state FROM jobs ORDER BY number").fetchall():
        kind = _KINDS.get(job["target"])
        if not (kind and _move(connection, job, kind, notes)):
            connection.execute("DELETE FROM jobs WHERE id = ?", (job["id"],))
    return notes


def _move(connection: sqlite3.Connection, job: sqlite3.Row, kind: str, notes: list[str]) -> bool:
    def stored(part: str) -> list[bytes]:
        query = "SELECT value FROM old_job_values WHERE job = ? AND kind = ? ORDER BY number"
        return [row["value"] for row in connection.execute(query, (job["id"], part))]

    given, partials, results = stored("arguments"), stored("partial"), stored("result")
    if not partials and not results:
        return False
    try:
        arguments = old_value(given[0])
        name = f"{title(arguments['case'])}: {_question(kind, arguments)}"
    except Exception:  # A damaged pickle can fail in any way.
        notes.append(f"A {kind} could not be read.")
        return False

    def read(values: list[bytes], part: str) -> list[tuple[str, Any]]:
        readable = [(part, value) for data in values for value in _readable(data, arguments["case"])]
        if len(readable) < len(values):
            notes.append(f"Part of the study {name} could not be read.")
        return readable

    outcome = read(results, "result")
    is_whole = bool(outcome)
    if kind == "comparison":
        outcome = read(partials, "partial") + outcome
    # Each of the others' partial results holds all that came before it.
    while not outcome and partials:
        outcome = read([partials.pop()], "partial")
    if not any(value for _, value in outcome):
        return False
    for part, value in [("arguments", arguments), *outcome]:
        row = job["id"], part, put_value(connection, value)
        connection.execute("INSERT INTO job_values (job, kind, digest) VALUES (?, ?, ?)", row)
    if not is_whole:
        query = "UPDATE jobs SET state = 'stopped', stop_asked = coalesce(stop_asked, created) WHERE id = ?"
        connection.execute(query, (job["id"],))
    connection.execute("INSERT INTO studies (id, name, kind) VALUES (?, ?, ?)", (job["id"], name, kind))
    return True


def _readable(data: bytes, case: Case) -> list[Any]:
    try:
        return [old_value(data, case)]
    except Exception:
        return []


def _question(kind: str, arguments: dict[str, Any]) -> str:
    match kind:
        case "sweep":
            return f"{arguments['variation'].label} sweep"
        case "tornado":
            return f"tornado, ±{percent(arguments['swing'])}"
        case "front":
            return " against ".join(MEASURE_OF_OBJECTIVE[aim].label for aim in arguments["objectives"])
    return f"comparison of {', '.join(arguments['methods'])}"
