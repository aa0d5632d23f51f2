"""`python -m solver.jobs.worker JOB`: waits for the job's turn, runs it and stores the outcome."""

import logging
import os
import sys
import threading
import time
from contextlib import suppress
from pkgutil import resolve_name

import psutil

from solver.case.problems import InputError
from solver.jobs.context import JobContext
from solver.jobs.queue import Job, State, active_jobs, add_value, core_count, find_job
from solver.store.database import database_path, reading, writing

POLL_SECONDS = 0.25
STOP_GRACE_SECONDS = 20.0


def work(job_id: str) -> None:
    job = _wait_for_turn(job_id)
    target = _claim(job_id) if job else None
    if job is None or target is None:
        return
    context = JobContext(job_id, cores=max(1, core_count() // max(1, len(active_jobs()))))
    threading.Thread(target=_keep_in_touch, args=(context,), daemon=True).start()
    try:
        _finish(job_id, "done", result=resolve_name(target)(context, **job.arguments()))
    except InputError as error:
        _finish(job_id, "failed", error=str(error))
    except MemoryError:
        _finish(job_id, "failed", error="The machine ran out of memory. Try a smaller case.")
    except Exception:
        logging.getLogger(__name__).exception("Job %s failed.", job_id)
        _finish(job_id, "failed", error="The planner met a fault of its own. The terminal has the details.")


def _wait_for_turn(job_id: str) -> Job | None:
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
    with writing() as connection:
        query = "UPDATE jobs SET state = 'running' WHERE id = ? AND state = 'queued'"
        if not connection.execute(query, (job_id,)).rowcount:
            return None
        return str(connection.execute("SELECT target FROM jobs WHERE id = ?", (job_id,)).fetchone()[0])


def _keep_in_touch(context: JobContext) -> None:
    """Pass progress out and Stop in, and end a job that ignores Stop or whose database is gone."""
    written = context.latest
    while database_path().exists():
        if (latest := context.latest) != written:
            with writing() as connection:
                query = "UPDATE jobs SET share_done = ?, message = ? WHERE id = ?"
                connection.execute(query, (*latest, context.id))
            written = latest
        with reading() as connection:
            query = "SELECT stop_asked FROM jobs WHERE id = ?"
            (asked,) = connection.execute(query, (context.id,)).fetchone()
        if asked is not None:
            context.stop.set()
            if time.time() - asked > STOP_GRACE_SECONDS:
                _finish(context.id, "stopped")
                break
        time.sleep(POLL_SECONDS)
    _end_with_children()


def _finish(job_id: str, state: State, *, result: object = None, error: str = "") -> None:
    with writing() as connection:
        query = "UPDATE jobs SET state = ?, error = ? WHERE id = ? AND state = 'running'"
        if connection.execute(query, (state, error, job_id)).rowcount and state == "done":
            add_value(connection, job_id, "result", result)


def _end_with_children() -> None:
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            child.kill()
    os._exit(1)


if __name__ == "__main__":
    work(sys.argv[1])
