"""What can go wrong with the store, in a planner's words."""

import errno
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from solver.case.problems import InputError, Problem

DATA_VARIABLE = "CROSSDOCK_DATA"

Cause = Literal["locked", "full", "read-only", "failing", "damaged", "newer", "unreachable"]

_ELSEWHERE = f"choose another folder with --data or {DATA_VARIABLE}"
_WORDING: dict[Cause, tuple[str, str]] = {
    "locked": (
        "Saved work is locked by another program.",
        "Close whatever has the file open, such as a backup or a database viewer, or wait for it to finish.",
    ),
    "full": ("Nothing can be saved, as the disk is full.", "Free some space on it."),
    "read-only": (
        "Nothing can be saved, as the file or its folder is read-only.",
        f"Allow writing to both, or copy the file and {_ELSEWHERE}.",
    ),
    "failing": (
        "The disk failed to read or write saved work.",
        "Check that it is connected, has free space and allows writing.",
    ),
    "damaged": (
        "Saved work cannot be opened, as the file is damaged. It has been left as it is.",
        f"Stop the dashboard. Then put a backup in its place, move it away to start afresh, or {_ELSEWHERE}.",
    ),
    "newer": (
        "This saved work was written by a newer version.",
        f"Upgrade Crossdock Planner, or {_ELSEWHERE}.",
    ),
    "unreachable": (
        "Saved work cannot be opened.",
        f"Check that its folder exists and that you may read and write there, or {_ELSEWHERE}.",
    ),
}
_SQLITE_CAUSES: dict[int, Cause] = {
    sqlite3.SQLITE_BUSY: "locked",
    sqlite3.SQLITE_LOCKED: "locked",
    sqlite3.SQLITE_PROTOCOL: "locked",
    sqlite3.SQLITE_FULL: "full",
    sqlite3.SQLITE_READONLY: "read-only",
    sqlite3.SQLITE_PERM: "read-only",
    sqlite3.SQLITE_IOERR: "failing",
    sqlite3.SQLITE_CORRUPT: "damaged",
    sqlite3.SQLITE_NOTADB: "damaged",
    sqlite3.SQLITE_CANTOPEN: "unreachable",
}
_SYSTEM_CAUSES: dict[int | None, Cause] = {
    errno.ENOSPC: "full",
    errno.EDQUOT: "full",
    errno.EROFS: "read-only",
}
_LEAST_FREE_BYTES = 64 * 1024


class StoreError(InputError):
    """The store cannot be read or written just now."""

    cause: Cause | None = None


class UnreadableValueError(StoreError):
    """One stored value is damaged, or from a later version. The rest of the store is sound."""


def fault(cause: Cause, path: Path) -> StoreError:
    error = StoreError(Problem(*_WORDING[cause], str(path)))
    error.cause = cause
    return error


def system_fault(error: OSError, path: Path) -> StoreError:
    return fault(_SYSTEM_CAUSES.get(error.errno, "unreachable"), path)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns SQLite's complaints about the file into a StoreError. A mistake in a query stays as it is."""
    try:
        yield
    except sqlite3.Error as error:
        cause = _SQLITE_CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
        if str(error).startswith(("no such table", "unsupported file format")):
            cause = "damaged"
        if cause is None:
            raise
        raise fault(_looked_into(cause, path), path) from error


def _looked_into(cause: Cause, path: Path) -> Cause:
    """Where SQLite cannot make its side files, it does not say why."""
    if cause in ("failing", "unreachable") and os.access(path, os.R_OK) and path.is_file():
        if not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
            return "read-only"
        if shutil.disk_usage(path.parent).free < _LEAST_FREE_BYTES:
            return "full"
    return cause
