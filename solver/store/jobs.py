"""Long jobs, each in a process of its own, queued so that no more run than there are cores.

A job is any importable function that takes a `JobContext` first (see `solver.jobs.context`):

    job_id = submit("solver.jobs.study_jobs:run_sweep", "Budget sweep", case=case, values=values)

Its arguments, partial results and return value must be of the kinds in `solver.store.values`. All state is in
the database, so any process can follow or stop a job, and it outlives the server that started it.
"""

import os
import secrets
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

import psutil

from solver.store.database import DATA_VARIABLE, StoreError, data_folder, reading, write_or_rescue, writing
from solver.store.values import get_value, put_value

JobState = Literal["queued", "running", "done", "stopped", "failed"]

ACTIVE = "state IN ('queued', 'running')"
START_GRACE_SECONDS = 3.0
WORKER_LOST = "The worker process ended before it had finished. It may have been killed or run out of memory."


@dataclass(frozen=True)
class Job:
    """A job as it stood when it was read. One that honours Stop and returns its best so far is `done`."""

    id: str
    title: str
    state: JobState
    share_done: float
    message: str
    error: str
    stop_asked: bool
    ahead: int
    """For a queued job, how many others are running or waiting before it."""
    published: int
    """How many partial results there are."""

    @property
    def active(self) -> bool:
        return self.state in ("queued", "running")

    def arguments(self) -> dict[str, Any]:
        return dict(*map(get_value, self._digests("arguments")))

    def partials(self) -> list[Any]:
        """What the job has published so far, in order. They outlive a stop or a failure."""
        return self._values(self._digests("partial"))

    def result(self) -> Any:
        """What the function returned; None unless the job is `done`."""
        return next(iter(self._values(self._digests("result"))), None)

    def outcome(self) -> Any:
        """The result or, until there is one, the latest partial result. None before the first."""
        return next(iter(self._values((self._digests("result") or self._digests("partial"))[-1:])), None)

    def _values(self, digests: list[str]) -> list[Any]:
        case = self.arguments().get("case") if digests else None
        return [get_value(digest, case) for digest in digests]

    def _digests(self, kind: str) -> list[str]:
        query = "SELECT digest FROM job_values WHERE job = ? AND kind = ? ORDER BY number"
        with reading() as connection:
            return [row["digest"] for row in connection.execute(query, (self.id, kind))]


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def submit(target: str, title: str, /, **arguments: Any) -> str:
    """Queue the function named `module:function`, and return the job's id."""
    job_id = secrets.token_hex(8)
    with writing() as connection:
        connection.execute(
            "INSERT INTO jobs (id, title, target, state, created) VALUES (?, ?, ?, 'queued', ?)",
            (job_id, title, target, time.time()),
        )
        add_value(connection, job_id, "arguments", arguments)
        connection.execute("UPDATE jobs SET pid = ? WHERE id = ?", (_start_worker(job_id), job_id))
    return job_id


def find_job(job_id: str) -> Job | None:
    return next(iter(_jobs("id = ?", job_id)), None)


def active_jobs() -> list[Job]:
    """Everyone's running and waiting jobs, in the order of the queue."""
    return _jobs(ACTIVE)


def stop_job(job_id: str) -> None:
    """Ask a job to end early and keep its best. One that is still waiting never starts."""
    if (job := find_job(job_id)) and job.active:
        write_or_rescue(lambda _: [("stop", (time.time(), job_id))], on_a_page_too=True)


def add_value(connection: sqlite3.Connection, job_id: str, kind: str, value: Any) -> None:
    row = (job_id, kind, put_value(connection, value))
    connection.execute("INSERT INTO job_values (job, kind, digest) VALUES (?, ?, ?)", row)


def _start_worker(job_id: str) -> int:
    # Not multiprocessing, whose children would run the page's script again. With -P, a stray `solver`
    # in the working folder is not imported; the worker gets this process's search path in its place.
    environment = {DATA_VARIABLE: str(data_folder()), "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    worker = subprocess.Popen(
        [sys.executable, "-P", "-m", "solver.jobs.worker", job_id],
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        **_apart_from_the_terminal(),
    )
    threading.Thread(target=worker.wait, daemon=True).start()
    return worker.pid


def _apart_from_the_terminal() -> dict[str, Any]:
    """So that neither Ctrl-C nor closing the terminal ends a worker."""
    if sys.platform == "win32":
        # A hidden console of its own. With DETACHED_PROCESS, the processes that it starts would open windows.
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}


def _jobs(condition: str, *parameters: str) -> list[Job]:
    _fail_lost_jobs()
    query = f"""SELECT id, title, state, share_done, message, error, stop_asked,
        (SELECT count(*) FROM jobs AS other WHERE other.number < jobs.number AND other.{ACTIVE}) AS ahead,
        (SELECT count(*) FROM job_values WHERE job = jobs.id AND kind = 'partial') AS published
        FROM jobs WHERE {condition} ORDER BY number"""
    with reading() as connection:
        rows = connection.execute(query, parameters).fetchall()
    return [replace(Job(**row), stop_asked=row["stop_asked"] is not None) for row in rows]


def _fail_lost_jobs() -> None:
    with reading() as connection:
        rows = connection.execute(f"SELECT id, pid, state, created FROM jobs WHERE {ACTIVE}").fetchall()
    for row in rows:
        starting = row["state"] == "queued" and abs(time.time() - row["created"]) < START_GRACE_SECONDS
        if not starting and not _is_worker(row["pid"], row["id"]):
            with suppress(StoreError):
                _fail(row["id"])


def _fail(job_id: str) -> None:
    write_or_rescue(lambda _: [("end", ("failed", WORKER_LOST, job_id))], on_a_page_too=True)


def _is_worker(pid: int, job_id: str) -> bool:
    # By its command line, since after a restart another process may have the same pid.
    with suppress(psutil.Error):
        return job_id in psutil.Process(pid).cmdline()
    return False
