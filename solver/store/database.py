"""The SQLite file in the user's data folder, shared by the dashboard and its workers."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from solver.case.problems import InputError, Problem

DATA_VARIABLE = "CROSSDOCK_DATA"
SCHEMA_VERSION = 2
LOCK_WAIT_SECONDS = 30

_SCHEMA = (
    """CREATE TABLE jobs (
        number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, title TEXT NOT NULL,
        target TEXT NOT NULL, state TEXT NOT NULL, created REAL NOT NULL, pid INTEGER, stop_asked REAL,
        share_done REAL NOT NULL DEFAULT 0, message TEXT NOT NULL DEFAULT '',
        error TEXT NOT NULL DEFAULT '')""",
    "CREATE TABLE blobs (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
    """CREATE TABLE blob_parts (
        whole TEXT NOT NULL REFERENCES blobs ON DELETE CASCADE, part TEXT NOT NULL,
        PRIMARY KEY (whole, part))""",
    """CREATE TABLE job_values (
        number INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
        kind TEXT NOT NULL, digest TEXT NOT NULL REFERENCES blobs)""",
    "CREATE INDEX job_values_by_job ON job_values (job, kind)",
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, created REAL NOT NULL, deleted REAL,
        fingerprint TEXT NOT NULL, summary TEXT NOT NULL,
        case_digest TEXT NOT NULL REFERENCES blobs, plan_digest TEXT NOT NULL REFERENCES blobs)""",
    """CREATE TABLE studies (
        id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE, name TEXT NOT NULL, kind TEXT NOT NULL,
        case_id TEXT, deleted REAL)""",
    """CREATE TABLE cases (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, kind TEXT NOT NULL, parent TEXT, origin TEXT UNIQUE,
        created REAL NOT NULL, updated REAL NOT NULL, deleted REAL)""",
    """CREATE TABLE case_values (
        case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE, version INTEGER NOT NULL, key TEXT NOT NULL,
        digest TEXT NOT NULL REFERENCES blobs, PRIMARY KEY (case_id, version, key))""",
    """CREATE TABLE case_versions (
        case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE, version INTEGER NOT NULL,
        saved REAL NOT NULL, note TEXT NOT NULL, PRIMARY KEY (case_id, version))""",
    """CREATE TABLE preferences (
        browser TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (browser, key))""",
)


class StoreError(InputError):
    """The store cannot be read or written just now."""


def data_folder() -> Path:
    given = os.environ.get(DATA_VARIABLE)
    return Path(given).expanduser().resolve() if given else user_data_path("crossdock", appauthor=False)


def database_path() -> Path:
    return data_folder() / "crossdock.sqlite"


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    with closing(_connect()) as connection:
        yield connection


@contextmanager
def writing() -> Iterator[sqlite3.Connection]:
    """One transaction that holds the write lock from its start, so what it reads stays true."""
    with closing(_connect()) as connection, connection:
        connection.execute("BEGIN IMMEDIATE")
        yield connection


def _connect() -> sqlite3.Connection:
    path = database_path()
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        connection = sqlite3.connect(path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
        connection.row_factory = sqlite3.Row
        connection.execute("PRAGMA foreign_keys = ON")
        version = _version(connection) or _create(connection)
    except (OSError, sqlite3.Error) as error:
        remedy = f"Move the file away, or choose another folder with --data or {DATA_VARIABLE}."
        raise StoreError(Problem(f"Saved runs cannot be opened: {error}.", remedy, str(path))) from error
    if version > SCHEMA_VERSION:
        connection.close()
        remedy = f"Upgrade Crossdock Planner, or choose another folder with --data or {DATA_VARIABLE}."
        raise StoreError(Problem("These saved runs were written by a newer version.", remedy, str(path)))
    return connection


def _version(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def _create(connection: sqlite3.Connection) -> int:
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        # Another process may have got there while this one waited for the lock.
        if not _version(connection):
            for statement in _SCHEMA:
                connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
    return _version(connection)
