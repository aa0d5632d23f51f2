"""Opening a map and timing its roads as a job, since a large map takes minutes."""

from typing import Any

from solver.case.model import Case
from solver.jobs.context import JobContext
from solver.roads.source import open_map, with_road_travel

ROADS_JOB = "solver.jobs.roads_job:run_roads"


class _StoppedError(Exception):
    pass


def run_roads(job: JobContext, path: str, name: str, case: Case | None) -> dict[str, Any] | None:
    """The map's `key` and `name`, and the `case` with its road times if one is given. None if stopped."""

    def progress(share: float, stage: str) -> None:
        if job.stop.is_set():
            raise _StoppedError
        job.progress(share, stage)

    try:
        extract = open_map(path, name, progress)
        timed = with_road_travel(case, extract, progress) if case else None
    except _StoppedError:
        return None
    return {"key": extract.key, "name": extract.name, "case": timed}
