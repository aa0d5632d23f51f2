"""Saved cases. Each holds named values: its tables, its limits, its plan, and what pages keep with it."""

import secrets
import sqlite3
import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.result import Result
from solver.store.database import reading, writing
from solver.store.values import put_value

CaseKind = Literal["own", "sample", "what_if"]
"""Only `own` cases are listed. The others hold the limits and the plan tried on a sample or a what-if."""
Digests = dict[str, str]

CURRENT = 0
MOST_VERSIONS = 100
LONGEST_NAME = 120


@dataclass(frozen=True)
class SavedCase:
    id: str
    name: str
    kind: CaseKind
    parent: str | None
    """The case that a what-if goes back to."""
    origin: str | None
    """What a sample or a what-if was opened from, so that opening it again finds this one."""
    created: float
    updated: float
    deleted: float | None


@dataclass(frozen=True)
class Version:
    """A case as it stood just before the change that `note` names."""

    version: int
    saved: float
    note: str


@dataclass(frozen=True)
class ShownPlan:
    case: Case
    """The case that the plan was made for, which the controls may since have left behind."""
    result: Result
    title: str
    scenario: str | None = None
    """Its id among the saved scenarios."""


class ChangedElsewhereError(Exception):
    """Another tab has changed a value since this one read it."""


def new_id() -> str:
    return secrets.token_hex(8)


def insert_case(connection: sqlite3.Connection, saved: SavedCase, digests: Digests) -> None:
    connection.execute("INSERT INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, ?)", tuple(vars(saved).values()))
    _set_digests(connection, saved.id, digests)


def create_case(saved: SavedCase, values: Mapping[str, Any], kept: Digests | None = None) -> Digests:
    """`kept` are values that are stored already, as for a copy."""
    with writing() as connection:
        digests = (kept or {}) | {key: put_value(connection, value) for key, value in values.items()}
        # Two tabs may open one sample at once. The second then has a row that no origin finds.
        is_known = connection.execute("SELECT 1 FROM cases WHERE origin = ?", (saved.origin,)).fetchone()
        insert_case(connection, replace(saved, origin=None) if is_known else saved, digests)
    return digests


def free_name(name: str) -> str:
    """`Monday`, or `Monday (2)` where that is taken."""
    taken = {saved.name for saved in list_cases()}
    return next(
        n for n in (name, *(f"{name} ({turn})" for turn in range(2, len(taken) + 3))) if n not in taken
    )


def list_cases() -> list[SavedCase]:
    """The planner's own, last worked on first."""
    return _select("kind = 'own' AND deleted IS NULL ORDER BY updated DESC")


def deleted_cases() -> list[SavedCase]:
    return _select("kind = 'own' AND deleted IS NOT NULL ORDER BY deleted DESC")


def find_case(case_id: str) -> SavedCase | None:
    """A deleted one is found too."""
    return next(iter(_select("id = ?", case_id)), None)


def case_from(origin: str) -> SavedCase | None:
    return next(
        iter(
            _select("origin = ? OR id IN (SELECT case_id FROM case_origins WHERE origin = ?)", origin, origin)
        ),
        None,
    )


def digests_of(case_id: str, version: int = CURRENT) -> Digests:
    with reading() as connection:
        return _digests(connection, case_id, version)


def save_values(
    case_id: str, values: Mapping[str, Any], seen: Digests, guarded: Collection[str], note: str | None = None
) -> Digests:
    """Writes all or nothing, and returns their digests. With a `note`, the case so far is kept as a version.

    Raises ChangedElsewhereError rather than overwrite a `guarded` value that is no longer as `seen`.
    """
    with writing() as connection:
        stored = _digests(connection, case_id, CURRENT)
        digests = {key: put_value(connection, value) for key, value in values.items()}
        if not stored or any(
            stored.get(key) not in (seen.get(key), digests[key]) for key in digests.keys() & guarded
        ):
            raise ChangedElsewhereError
        if note is not None:
            _keep_version(connection, case_id, note)
        _set_digests(connection, case_id, digests)
        query = "UPDATE cases SET updated = ? WHERE id = ?"
        connection.execute(query, (time.time(), case_id))
    return digests


def rename_case(case_id: str, name: str) -> None:
    if not (name := " ".join(name.split())[:LONGEST_NAME]):
        raise InputError(Problem("A case needs a name.", "Type one."))
    if any(saved.name == name and saved.id != case_id for saved in list_cases()):
        raise InputError(Problem(f"Another case is called {name}.", "Choose another name."))
    with writing() as connection:
        connection.execute("UPDATE cases SET name = ? WHERE id = ?", (name, case_id))


def delete_case(case_id: str) -> None:
    """It can be restored until `solver.store.tidying` removes it."""
    with writing() as connection:
        connection.execute("UPDATE cases SET deleted = ? WHERE id = ?", (time.time(), case_id))


def restore_case(case_id: str) -> None:
    """Under a new name, if another case has taken its own."""
    if (saved := find_case(case_id)) and saved.deleted:
        name = free_name(saved.name)
        with writing() as connection:
            connection.execute("UPDATE cases SET deleted = NULL, name = ? WHERE id = ?", (name, case_id))


def versions_of(case_id: str) -> list[Version]:
    """Newest first."""
    query = "SELECT version, saved, note FROM case_versions WHERE case_id = ? ORDER BY version DESC"
    with reading() as connection:
        return [Version(**row) for row in connection.execute(query, (case_id,))]


def restore_version(case_id: str, version: int) -> None:
    """The case as it stands becomes a version too, so that going back can be undone."""
    with writing() as connection:
        if digests := _digests(connection, case_id, version):
            _keep_version(connection, case_id, "Going back to an earlier version")
            connection.execute(
                "DELETE FROM case_values WHERE case_id = ? AND version = ?", (case_id, CURRENT)
            )
            _set_digests(connection, case_id, digests)


def _keep_version(connection: sqlite3.Connection, case_id: str, note: str) -> None:
    query = "SELECT coalesce(max(version), 0) + 1 FROM case_versions WHERE case_id = ?"
    (version,) = connection.execute(query, (case_id,)).fetchone()
    connection.execute("INSERT INTO case_versions VALUES (?, ?, ?, ?)", (case_id, version, time.time(), note))
    # A job that was under way has long ended when a version is restored.
    connection.execute(
        """INSERT INTO case_values SELECT case_id, ?, key, digest FROM case_values
           WHERE case_id = ? AND version = ? AND key NOT LIKE 'job:solve%'""",
        (version, case_id, CURRENT),
    )
    for table in ("case_values", "case_versions"):
        # The first version is the case as it came, and stays.
        query = f"DELETE FROM {table} WHERE case_id = ? AND version > 1 AND version <= ?"
        connection.execute(query, (case_id, version - MOST_VERSIONS))


def _digests(connection: sqlite3.Connection, case_id: str, version: int) -> Digests:
    query = "SELECT key, digest FROM case_values WHERE case_id = ? AND version = ?"
    return {row["key"]: row["digest"] for row in connection.execute(query, (case_id, version))}


def _set_digests(connection: sqlite3.Connection, case_id: str, digests: Digests) -> None:
    rows = [(case_id, CURRENT, key, digest) for key, digest in digests.items()]
    connection.executemany("INSERT OR REPLACE INTO case_values VALUES (?, ?, ?, ?)", rows)


def _select(condition: str, *parameters: str) -> list[SavedCase]:
    with reading() as connection:
        return [
            SavedCase(**row)
            for row in connection.execute(f"SELECT * FROM cases WHERE {condition}", parameters)
        ]
