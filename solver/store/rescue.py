"""Files that hold what a job has done while the store would not take it.

Each is JSON: some blobs, and changes named in `CHANGES`. Readers see them as if they were in the store, and
the first who can write takes them in.
"""

import base64
import hashlib
import json
import os
import secrets
import sqlite3
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from solver.store.schema import SCHEMA

FORMAT = 1

Change = tuple[str, Sequence[Any]]
Writing = Callable[[sqlite3.Connection], list[Change]]
"""Puts its blobs in the connection, and returns the changes that refer to them."""

_ACTIVE = "state IN ('queued', 'running')"
CHANGES = {
    "scenario": "INSERT OR IGNORE INTO scenarios VALUES (?, ?, ?, NULL, ?, ?, ?, ?)",
    "start": "UPDATE jobs SET state = 'running' WHERE id = ? AND state = 'queued'",
    "value": f"""INSERT INTO job_values (job, kind, digest)
        SELECT id, ?, ? FROM jobs WHERE id = ? AND {_ACTIVE}""",
    "stop": f"""UPDATE jobs SET stop_asked = coalesce(stop_asked, ?),
        state = CASE state WHEN 'queued' THEN 'stopped' ELSE state END WHERE id = ? AND {_ACTIVE}""",
    "end": f"UPDATE jobs SET state = ?, error = ? WHERE id = ? AND {_ACTIVE}",
}
_CHANGED_TABLES = ("jobs", "job_values", "scenarios", "blob_parts", "rescues_taken_in")


def apply(connection: sqlite3.Connection, changes: list[Change]) -> None:
    for name, parameters in changes:
        connection.execute(CHANGES[name], parameters)


def keep(data_folder: Path, work: Writing) -> bool:
    """Whether either folder took the file."""
    with closing(sqlite3.connect(":memory:")) as scratch:
        scratch.row_factory = sqlite3.Row
        for statement in SCHEMA:
            scratch.execute(statement)
        changes = work(scratch)
        blobs = {row[0]: base64.b64encode(row[1]).decode() for row in scratch.execute("SELECT * FROM blobs")}
        parts = list(map(tuple, scratch.execute("SELECT * FROM blob_parts")))
    text = json.dumps({"format": FORMAT, "blobs": blobs, "parts": parts, "changes": changes})
    name = f"{time.time_ns():020}-{secrets.token_hex(4)}"
    return any(_written(folder / f"{name}.json", text) for folder in _folders(data_folder))


def waiting(data_folder: Path) -> list[Path]:
    """Oldest first."""
    found: list[Path] = []
    for folder in filter(_is_ours, _folders(data_folder)):
        with suppress(OSError):
            found += folder.glob("*.json")
    return sorted(found, key=lambda file: file.name)


def take_in(connection: sqlite3.Connection, files: list[Path], blobs: str = "blobs") -> None:
    for file in files:
        if connection.execute("SELECT 1 FROM rescues_taken_in WHERE name = ?", (file.name,)).fetchone():
            continue
        connection.execute("SAVEPOINT rescue")
        try:
            document = json.loads(file.read_bytes())
            if document["format"] != FORMAT:
                raise ValueError(document["format"])
            rows = [(digest, base64.b64decode(text)) for digest, text in document["blobs"].items()]
            connection.executemany(f"INSERT OR IGNORE INTO {blobs} VALUES (?, ?)", rows)
            connection.executemany("INSERT OR IGNORE INTO blob_parts VALUES (?, ?)", document["parts"])
            apply(connection, document["changes"])
            connection.execute("INSERT INTO rescues_taken_in VALUES (?)", (file.name,))
        except (
            OSError,
            ValueError,
            LookupError,
            TypeError,
            sqlite3.IntegrityError,
            sqlite3.ProgrammingError,
        ):
            connection.execute("ROLLBACK TO rescue")
            with suppress(OSError):
                file.rename(file.with_suffix(".damaged"))
        connection.execute("RELEASE rescue")


def show(connection: sqlite3.Connection, files: list[Path]) -> None:
    """Takes them into copies in memory, which hide the store's own tables from this connection."""
    connection.execute("PRAGMA temp_store = MEMORY")
    connection.execute("PRAGMA foreign_keys = OFF")
    connection.execute("BEGIN")
    for table in _CHANGED_TABLES:
        definition = next(line for line in SCHEMA if line.startswith(f"CREATE TABLE {table} "))
        connection.execute(definition.replace("CREATE", "CREATE TEMP", 1))
        columns = ", ".join(row["name"] for row in connection.execute(f"PRAGMA temp.table_info({table})"))
        # A scenario's number is its rowid.
        columns = f"rowid, {columns}" if table == "scenarios" else columns
        connection.execute(f"INSERT INTO temp.{table} ({columns}) SELECT {columns} FROM main.{table}")
    connection.execute("CREATE TEMP TABLE rescued_blobs (digest TEXT PRIMARY KEY, data BLOB)")
    connection.execute(
        "CREATE TEMP VIEW blobs AS SELECT * FROM rescued_blobs UNION ALL SELECT * FROM main.blobs"
    )
    take_in(connection, files, "rescued_blobs")


def remove(files: list[Path]) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()


def _folders(data_folder: Path) -> list[Path]:
    folders = [data_folder / "rescued"]
    with suppress(OSError):
        mark = hashlib.sha256(os.fsencode(data_folder)).hexdigest()[:16]
        folders.append(Path(tempfile.gettempdir()) / f"crossdock-rescued-{mark}")
    return folders


def _is_ours(folder: Path) -> bool:
    """Any account can make a folder of that name among the temporary files."""
    try:
        owner = folder.lstat().st_uid
    except OSError:
        return False
    return folder.name == "rescued" or not hasattr(os, "getuid") or owner == os.getuid()


def _written(file: Path, text: str) -> bool:
    unfinished = file.with_suffix(".part")
    try:
        file.parent.mkdir(mode=0o700, exist_ok=True)
        if not _is_ours(file.parent):
            return False
        with unfinished.open("w", encoding="utf-8") as output:
            output.write(text)
            output.flush()
            os.fsync(output.fileno())
        unfinished.replace(file)
    except OSError:
        remove([unfinished])
        return False
    return True
