"""Removes what nobody will ask for again. Cases, scenarios and studies go only if they were deleted."""

import time
from contextlib import suppress

from solver.store.blobs import drop_unused_blobs
from solver.store.database import StoreError, writing

KEPT_DAYS = 30


def tidy(now: float | None = None) -> None:
    before = ((now or time.time()) - KEPT_DAYS * 24 * 3600,)
    # It can wait for a day when the store is in order.
    with suppress(StoreError), writing() as connection:
        for table in ("cases", "scenarios", "studies"):
            connection.execute(f"DELETE FROM {table} WHERE deleted < ?", before)
        connection.execute("DELETE FROM cases WHERE kind != 'own' AND updated < ?", before)
        connection.execute(
            """DELETE FROM jobs WHERE created < ? AND state NOT IN ('queued', 'running')
               AND id NOT IN (SELECT id FROM studies)""",
            before,
        )
        drop_unused_blobs(connection)
