"""`python -m solver.jobs.worker JOB`: waits for the job's turn, runs it and stores the outcome."""

import logging
import os
import sqlite3
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from typing import TypeVar

import psutil

from solver.case.problems import InputError
from solver.jobs.context import JobContext
from solver.methods.search import cache
from solver.store.database import (
    RETRY_SECONDS,
    StoreError,
    become_worker,
    data_folder,
    reading,
    take_in_rescued,
    write_or_rescue,
    writing,
)
from solver.store.faults import UnreadableValueError
from solver.store.jobs import Job, JobState, active_jobs, core_count, find_job
from solver.store.rescue import Change
from solver.store.values import put_value

POLL_SECONDS = 0.25
STOP_GRACE_SECONDS = 20.0
PATIENCE_SECONDS = 600.0
"""How long a worker waits for a store that is out of order, before its job and after it."""

T = TypeVar("T")


def work(job_id: str) -> None:
    become_worker()
    try:
        job = _patiently(lambda: _wait_for_turn(job_id))
        target = _patiently(lambda: _claim(job_id)) if job else None
        if job and target:
            _run(job, target)
        _patiently(take_in_rescued)
    except StoreError as error:
        logging.getLogger(__name__).warning("%s", error)


def _run(job: Job, target: str) -> None:
    job_id = job.id
    context = JobContext(job_id, cores=max(1, core_count() // max(1, len(_patiently(active_jobs)))))
    threading.Thread(target=_keep_in_touch, args=(context,), daemon=True).start()
    try:
        _finish(job_id, "done", result=resolve_name(target)(context, **_patiently(job.arguments)))
    except InputError as error:
        _finish(job_id, "failed", error=str(error))
    except MemoryError:
        _finish(job_id, "failed", error="The machine ran out of memory. Try a smaller case.")
    except Exception:
        logging.getLogger(__name__).exception("Job %s failed.", job_id)
        _finish(job_id, "failed", error="The planner met a fault of its own. The terminal has the details.")


def _patiently(attempt: Callable[[], T]) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            return attempt()
        except StoreError as error:
            if isinstance(error, UnreadableValueError) or time.monotonic() > deadline:
                raise
        time.sleep(RETRY_SECONDS)
        if not data_folder().exists():
            _end_with_children()


def _wait_for_turn(job_id: str) -> Job | None:
    if find_job(job_id) is None:
        # The write lock is held until the job has been submitted in full.
        with writing():
            pass
    while (job := find_job(job_id)) and job.state == "queued":
        if job.ahead < core_count():
            return job
        time.sleep(POLL_SECONDS)
    return None


def _claim(job_id: str) -> str | None:
    """Mark the job as running and return its function's name, unless it was stopped meanwhile."""
    write_or_rescue(lambda _: [("start", (job_id,))])
    with reading() as connection:
        query = "SELECT target FROM jobs WHERE id = ? AND state = 'running'"
        return next((str(row["target"]) for row in connection.execute(query, (job_id,))), None)


def _keep_in_touch(context: JobContext) -> None:
    """Pass progress out and Stop in, and end a job that cannot heed Stop or whose data folder is gone."""
    written = context.latest
    while data_folder().exists():
        if (latest := context.latest) != written:
            with suppress(StoreError):
                with writing(POLL_SECONDS) as connection:
                    query = "UPDATE jobs SET share_done = ?, message = ? WHERE id = ?"
                    connection.execute(query, (*latest, context.id))
                written = latest
        if (asked := _stop_asked(context.id)) is not None:
            context.stop.set()
            if cache.being_built.is_set() or time.time() - asked > STOP_GRACE_SECONDS:
                _finish(context.id, "stopped")
                break
        time.sleep(POLL_SECONDS)
    _end_with_children()


def _stop_asked(job_id: str) -> float | None:
    with suppress(StoreError), reading() as connection:
        query = "SELECT stop_asked FROM jobs WHERE id = ? AND state = 'running'"
        return next((row["stop_asked"] for row in connection.execute(query, (job_id,))), None)
    return None


def _finish(job_id: str, state: JobState, *, result: object = None, error: str = "") -> None:
    def changes(connection: sqlite3.Connection) -> list[Change]:
        end: Change = ("end", (state, error, job_id))
        return (
            [("value", ("result", put_value(connection, result), job_id)), end] if state == "done" else [end]
        )

    write_or_rescue(changes)


def _end_with_children() -> None:
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            child.kill()
    os._exit(1)


if __name__ == "__main__":
    work(sys.argv[1])
