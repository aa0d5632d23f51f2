"""Removes what nobody will ask for again. Scenarios go only if they were deleted."""

import time

from solver.runs.blobs import drop_unused_blobs
from solver.runs.database import writing
from solver.runs.jobs import ACTIVE

KEPT_DAYS = 30


def tidy(now: float | None = None) -> None:
    before = ((now or time.time()) - KEPT_DAYS * 24 * 3600,)
    idle_tabs = "SELECT tab FROM tab_values GROUP BY tab HAVING max(written) < ?"
    with writing() as connection:
        connection.execute(f"DELETE FROM jobs WHERE created < ? AND NOT {ACTIVE}", before)
        connection.execute(f"DELETE FROM tab_values WHERE tab IN ({idle_tabs})", before)
        connection.execute("DELETE FROM scenarios WHERE deleted < ?", before)
        drop_unused_blobs(connection)
