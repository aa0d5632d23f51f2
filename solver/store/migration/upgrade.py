"""The step from schema 1 to schema 2, within the caller's transaction."""

import filecmp
import itertools
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from solver.store.blobs import drop_unused_blobs
from solver.store.faults import system_fault
from solver.store.migration.studies import move_studies
from solver.store.migration.tabs import move_tabs
from solver.store.schema import SCHEMA

_UNCHANGED = tuple(f"CREATE TABLE {table} " for table in ("jobs", "blobs", "scenarios"))


def upgrade(connection: sqlite3.Connection, path: Path) -> None:
    backup = _back_up(path)
    connection.execute("DROP INDEX job_values_by_job")
    connection.execute("ALTER TABLE job_values RENAME TO old_job_values")
    for statement in SCHEMA:
        if not statement.startswith(_UNCHANGED):
            connection.execute(statement)
    losses = move_studies(connection) + move_tabs(connection)
    connection.execute("DROP TABLE old_job_values")
    connection.execute("DROP TABLE tab_values")
    drop_unused_blobs(connection)
    notes = [f"Saved work has been upgraded. The file as it was is kept beside it as {backup.name}.", *losses]
    connection.executemany("INSERT INTO upgrade_notes VALUES (?)", [(note,) for note in notes])


def _back_up(path: Path) -> Path:
    """An earlier backup is never replaced. An equal one, from a try that failed, serves again."""
    unfinished = path.with_name(f"{path.stem}.schema-1.part")
    try:
        unfinished.unlink(missing_ok=True)
        # Through SQLite: closing a plain handle on the file would release this process's lock on it.
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(unfinished)) as target:
            target.execute("PRAGMA journal_mode = OFF")
            source.backup(target)
        shutil.copymode(path, unfinished)
        marks = itertools.chain([""], (f"-{turn}" for turn in itertools.count(2)))
        names = (path.with_name(f"{path.stem}.schema-1{mark}.sqlite") for mark in marks)
        backup = next(n for n in names if not n.exists() or filecmp.cmp(n, unfinished, shallow=False))
        unfinished.replace(backup)
    except OSError as error:
        raise system_fault(error, path) from error
    finally:
        with suppress(OSError):
            unfinished.unlink()
    return backup
