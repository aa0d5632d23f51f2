"""Large values, stored once however many scenarios and tabs share them."""

import hashlib
import sqlite3
import zlib


def put_blob(connection: sqlite3.Connection, data: bytes) -> str:
    digest = hashlib.sha256(data).hexdigest()
    if not connection.execute("SELECT 1 FROM blobs WHERE digest = ?", (digest,)).fetchone():
        connection.execute("INSERT INTO blobs VALUES (?, ?)", (digest, zlib.compress(data, level=1)))
    return digest


def get_blob(connection: sqlite3.Connection, digest: str) -> bytes:
    row = connection.execute("SELECT data FROM blobs WHERE digest = ?", (digest,)).fetchone()
    return zlib.decompress(row["data"])


def drop_unused_blobs(connection: sqlite3.Connection) -> None:
    connection.execute(
        """DELETE FROM blobs WHERE digest NOT IN (SELECT digest FROM tab_values
           UNION SELECT case_digest FROM scenarios UNION SELECT plan_digest FROM scenarios)"""
    )
