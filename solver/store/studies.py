"""Kept studies. Each is a job with a name, and stays until the planner deletes it."""

import sqlite3
import threading
import time
from dataclasses import dataclass
from typing import Any, Literal

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.store.database import reading, writing
from solver.store.jobs import ACTIVE, Job, add_value, stop_job, submit
from solver.store.scenarios import LONGEST_NAME
from solver.store.values import put_value

StudyKind = Literal["sweep", "tornado", "front", "comparison"]

TARGETS: dict[StudyKind, str] = {
    "sweep": "solver.jobs.study_jobs:sweep_job",
    "tornado": "solver.jobs.study_jobs:tornado_job",
    "front": "solver.jobs.study_jobs:front_job",
    "comparison": "solver.jobs.study_jobs:comparison_job",
}
DOUBLE_CLICK_SECONDS = 2.0

# The two clicks of a double click can run in two threads at once.
_starting = threading.Lock()


@dataclass(frozen=True)
class SavedStudy:
    """What a list of studies shows."""

    id: str
    name: str
    kind: StudyKind
    case_id: str | None
    """The saved case that it was run on. None for a paper's study, or one from elsewhere."""
    created: float
    is_running: bool
    is_partial: bool
    """It was stopped, or it failed."""


@dataclass(frozen=True)
class Study:
    saved: SavedStudy
    arguments: dict[str, Any]
    outcome: Any
    """Its points, tornado, front or trials so far. None, or no trials, before the first."""

    @property
    def case(self) -> Case:
        return self.arguments["case"]

    @property
    def finished(self) -> bool:
        return not self.saved.is_running


def start_study(kind: StudyKind, name: str, case_id: str | None, /, **arguments: Any) -> str:
    """Returns its id, or that of the very same study if it is running or was started a moment ago."""
    with _starting:
        if twin := _twin(kind, arguments):
            return twin
        study_id = submit(TARGETS[kind], _tidied(name), **arguments)
        with writing() as connection:
            _insert(connection, study_id, name, kind, case_id)
        return study_id


def add_study(study: Study) -> None:
    """One that ended elsewhere."""
    saved = study.saved
    with writing() as connection:
        state = "stopped" if saved.is_partial else "done"
        # The job of a study that was deleted long ago may still be there.
        connection.execute("DELETE FROM jobs WHERE id = ?", (saved.id,))
        connection.execute(
            "INSERT INTO jobs (id, title, target, state, created) VALUES (?, ?, ?, ?, ?)",
            (saved.id, _tidied(saved.name), TARGETS[saved.kind], state, saved.created),
        )
        add_value(connection, saved.id, "arguments", study.arguments)
        for value in study.outcome if saved.kind == "comparison" else [study.outcome]:
            add_value(connection, saved.id, "partial", value)
        _insert(connection, saved.id, saved.name, saved.kind, None)


def load_study(saved: SavedStudy, job: Job) -> Study:
    """Every plan goes through the evaluator again."""
    return Study(saved, job.arguments(), job.partials() if saved.kind == "comparison" else job.outcome())


def list_studies(kind: StudyKind) -> list[SavedStudy]:
    """Newest first."""
    return _select("kind = ? AND deleted IS NULL ORDER BY jobs.number DESC", kind)


def deleted_studies(kind: StudyKind) -> list[SavedStudy]:
    return _select("kind = ? AND deleted IS NOT NULL ORDER BY deleted DESC", kind)


def find_study(study_id: str) -> SavedStudy | None:
    """A deleted one is found too."""
    return next(iter(_select("id = ?", study_id)), None)


def rename_study(study_id: str, name: str) -> None:
    if not name.strip():
        raise InputError(Problem("A study needs a name.", "Type one."))
    with writing() as connection:
        name = _free_name(connection, name, study_id)
        connection.execute("UPDATE studies SET name = ? WHERE id = ?", (name, study_id))
        connection.execute("UPDATE jobs SET title = ? WHERE id = ?", (name, study_id))


def delete_study(study_id: str) -> None:
    """It is stopped, and can be restored until `solver.store.tidying` removes it."""
    stop_job(study_id)
    _set_deleted(study_id, time.time())


def restore_study(study_id: str) -> None:
    _set_deleted(study_id, None)


def _set_deleted(study_id: str, when: float | None) -> None:
    with writing() as connection:
        connection.execute("UPDATE studies SET deleted = ? WHERE id = ?", (when, study_id))


def _twin(kind: StudyKind, arguments: dict[str, Any]) -> str | None:
    query = f"""SELECT id FROM studies JOIN jobs USING (id) JOIN job_values ON job = id
        WHERE studies.kind = ? AND digest = ? AND deleted IS NULL AND stop_asked IS NULL
        AND ({ACTIVE} OR created > ?)"""
    with writing() as connection:
        given = kind, put_value(connection, arguments), time.time() - DOUBLE_CLICK_SECONDS
        row = connection.execute(query, given).fetchone()
    return row["id"] if row else None


def _insert(
    connection: sqlite3.Connection, study_id: str, name: str, kind: StudyKind, case_id: str | None
) -> None:
    row = study_id, _free_name(connection, name, study_id), kind, case_id
    connection.execute("INSERT INTO studies (id, name, kind, case_id) VALUES (?, ?, ?, ?)", row)


def _free_name(connection: sqlite3.Connection, name: str, study_id: str) -> str:
    query = "SELECT name FROM studies WHERE id != ? AND deleted IS NULL"
    taken, name = {row["name"] for row in connection.execute(query, (study_id,))}, _tidied(name)
    numbered = (f"{name} ({turn})" for turn in range(2, len(taken) + 3))
    return next(free for free in (name, *numbered) if free not in taken)


def _tidied(name: str) -> str:
    return " ".join(name.split())[:LONGEST_NAME] or "Unnamed"


def _select(condition: str, *parameters: str) -> list[SavedStudy]:
    query = f"""SELECT id, name, kind, case_id, created, {ACTIVE},
        stop_asked IS NOT NULL OR state IN ('stopped', 'failed')
        FROM studies JOIN jobs USING (id) WHERE {condition}"""
    with reading() as connection:
        rows = connection.execute(query, parameters).fetchall()
    return [
        SavedStudy(study_id, name, kind, case_id, created, bool(running), bool(partial))
        for study_id, name, kind, case_id, created, running, partial in rows
    ]
