"""The SQLite file in the user's data folder, shared by the dashboard and its workers."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_data_path

from solver.store import rescue
from solver.store.faults import DATA_VARIABLE as DATA_VARIABLE
from solver.store.faults import StoreError as StoreError
from solver.store.faults import explained, fault, system_fault
from solver.store.schema import SCHEMA, SCHEMA_VERSION

LOCK_WAIT_SECONDS = 3.0
SHORT_WAIT_SECONDS = 0.05
"""For a write after one that waited in vain, so that a page with many writes waits only once."""
UPGRADE_WAIT_SECONDS = 120.0
RETRY_SECONDS = 1.0

_found_locked: set[Path] = set()
_is_worker = False


def data_folder() -> Path:
    given = os.environ.get(DATA_VARIABLE)
    return Path(given).expanduser().resolve() if given else user_data_path("crossdock", appauthor=False)


def database_path() -> Path:
    return data_folder() / "crossdock.sqlite"


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    """Never waits for a writer, and sees what is in rescue files too."""
    path = database_path()
    with suppress(StoreError):
        take_in_rescued()
    with explained(path), closing(_connect_to_read(path)) as connection:
        if files := rescue.waiting(path.parent):
            rescue.show(connection, files)
        yield connection


@contextmanager
def writing(wait: float | None = None) -> Iterator[sqlite3.Connection]:
    """One transaction that holds the write lock from its start, so what it reads stays true."""
    path = database_path()
    if wait is None:
        wait = SHORT_WAIT_SECONDS if path in _found_locked else LOCK_WAIT_SECONDS
    try:
        with explained(path), closing(_connect(path)) as connection, connection:
            _set_wait(connection, wait)
            connection.execute("BEGIN IMMEDIATE")
            _found_locked.discard(path)
            yield connection
    except StoreError as error:
        if error.cause == "locked" and wait:
            _found_locked.add(path)
        raise


def take_in_rescued() -> None:
    if rescue.waiting(data_folder()):
        _write(lambda _: [], wait=0)


def become_worker() -> None:
    """From now on `write_or_rescue` never gives up, as a worker has nobody to tell."""
    global _is_worker
    _is_worker = True


def write_or_rescue(work: rescue.Writing, *, on_a_page_too: bool = False) -> None:
    """In a worker, what the store refuses goes to a rescue file. A page keeps it, and is told."""
    while True:
        try:
            return _write(work)
        except StoreError:
            if (_is_worker or on_a_page_too) and rescue.keep(data_folder(), work):
                return None
            if not _is_worker:
                raise
        time.sleep(RETRY_SECONDS)


def _write(work: rescue.Writing, wait: float | None = None) -> None:
    with writing(wait) as connection:
        # First, so that a job's changes keep their order.
        rescue.take_in(connection, files := rescue.waiting(data_folder()))
        rescue.apply(connection, work(connection))
    rescue.remove(files)


def _connect(path: Path) -> sqlite3.Connection:
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise system_fault(error, path) from error
    connection = _open(path)
    try:
        if _version(connection, path) < SCHEMA_VERSION:
            _bring_up_to_date(connection, path)
        if connection.execute("PRAGMA journal_mode").fetchone()[0] != "wal":
            # With a write-ahead log, readers and a writer do not block each other.
            _set_wait(connection, 0)
            with suppress(sqlite3.OperationalError):
                connection.execute("PRAGMA journal_mode = WAL")
            _set_wait(connection, LOCK_WAIT_SECONDS)
    except BaseException:
        connection.close()
        raise
    return connection


def _connect_to_read(path: Path) -> sqlite3.Connection:
    try:
        with explained(path):
            return _connect(path)
    except StoreError as error:
        # Even a reader makes side files. It can do without them only if they hold no changes.
        side_files = (Path(f"{path}-{ending}") for ending in ("wal", "journal"))
        if error.cause not in ("read-only", "full") or any(
            f.exists() and f.stat().st_size for f in side_files
        ):
            raise
        if not path.exists() or not path.stat().st_size:
            raise
    connection = _open(path, "?immutable=1")
    if _version(connection, path) == SCHEMA_VERSION:
        return connection
    connection.close()
    return _open(Path(_upgraded_copy(path, path.stat().st_mtime_ns).name, path.name), "?immutable=1")


@cache
def _upgraded_copy(path: Path, changed: int) -> TemporaryDirectory[str]:
    """To read an older file that cannot be written."""
    try:
        folder = TemporaryDirectory(prefix="crossdock-")
    except OSError as error:
        raise system_fault(error, path) from error
    copy = Path(folder.name, path.name)
    with closing(_open(path, "?immutable=1")) as source, closing(_open(copy)) as target:
        source.backup(target)
    _connect(copy).close()
    return folder


def _open(path: Path, options: str = "") -> sqlite3.Connection:
    connection = sqlite3.connect(path.as_uri() + options, LOCK_WAIT_SECONDS, isolation_level=None, uri=True)
    connection.row_factory = sqlite3.Row
    connection.text_factory = lambda text: text.decode(errors="replace")
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def _set_wait(connection: sqlite3.Connection, seconds: float) -> None:
    connection.execute(f"PRAGMA busy_timeout = {round(seconds * 1000)}")


def _version(connection: sqlite3.Connection, path: Path) -> int:
    query = "SELECT user_version, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version"
    version, tables = connection.execute(query).fetchone()
    if version > SCHEMA_VERSION:
        raise fault("newer", path)
    if tables and version < 1:
        raise fault("damaged", path)
    return int(version)


def _bring_up_to_date(connection: sqlite3.Connection, path: Path) -> None:
    _set_wait(connection, UPGRADE_WAIT_SECONDS)
    # Or the upgrade would shut out readers as soon as it outgrew the cache.
    connection.execute("PRAGMA cache_spill = OFF")
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        # Another process may have got there while this one waited for the lock.
        version = _version(connection, path)
        if version == SCHEMA_VERSION:
            return
        # A file that is read-only says so here, before a backup is made of it.
        connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
        if version == 1:
            from solver.store.migration.upgrade import upgrade

            upgrade(connection, path)
        else:
            for statement in SCHEMA:
                connection.execute(statement)
