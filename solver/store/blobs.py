"""Large values, stored once however many cases, scenarios and jobs share them."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterable


def put_blob(connection: sqlite3.Connection, data: bytes, parts: Iterable[str] = ()) -> str:
    """`parts` are the other blobs that this one refers to, which must be kept as long as it is."""
    digest = hashlib.sha256(data).hexdigest()
    if not has_blob(connection, digest):
        connection.execute("INSERT INTO blobs VALUES (?, ?)", (digest, zlib.compress(data, level=1)))
        connection.executemany(
            "INSERT INTO blob_parts VALUES (?, ?)", [(digest, part) for part in set(parts)]
        )
    elif not _is_intact(connection, digest, data):
        # Or new work that shares a damaged blob would be lost with it.
        connection.execute(
            "UPDATE blobs SET data = ? WHERE digest = ?", (zlib.compress(data, level=1), digest)
        )
    return digest


def _is_intact(connection: sqlite3.Connection, digest: str, data: bytes) -> bool:
    try:
        return get_blob(connection, digest) == data
    except (zlib.error, TypeError):
        return False


def has_blob(connection: sqlite3.Connection, digest: str) -> bool:
    return bool(connection.execute("SELECT 1 FROM blobs WHERE digest = ?", (digest,)).fetchone())


def get_blob(connection: sqlite3.Connection, digest: str) -> bytes:
    row = connection.execute("SELECT data FROM blobs WHERE digest = ?", (digest,)).fetchone()
    return zlib.decompress(row["data"])


def drop_unused_blobs(connection: sqlite3.Connection) -> None:
    connection.execute(
        """WITH RECURSIVE used (digest) AS (
               SELECT digest FROM case_values UNION SELECT digest FROM job_values
               UNION SELECT case_digest FROM scenarios UNION SELECT plan_digest FROM scenarios
               UNION SELECT part FROM blob_parts JOIN used ON whole = digest)
           DELETE FROM blobs WHERE digest NOT IN used"""
    )
