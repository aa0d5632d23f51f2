"""Small job functions for real worker processes, and ways to wait for them."""

import time
from pathlib import Path

import psutil

from solver.case.problems import InputError, Problem
from solver.jobs.solve_job import Solved
from solver.plan.evaluation import evaluate
from solver.plan.model import Plan
from solver.result import Result
from solver.store.jobs import find_job, submit
from solver.store.scenarios import save_scenario

PATIENCE_SECONDS = 120


def add(job, numbers):
    for number in numbers:
        job.publish(number)
    return sum(numbers)


def wait_for_stop(job):
    job.publish("a first point")
    job.progress(0.5, "Waiting")
    job.stop.wait(PATIENCE_SECONDS)
    return "best so far"


def touch(job, path):
    Path(path).touch()


def refuse(job):
    raise InputError(Problem("There is no dock.", "Add one."))


def crash(job):
    raise KeyError("an_internal_key")


def start(function, **arguments):
    return submit(f"{__name__}:{function.__name__}", function.__name__, **arguments)


def until(job_id, condition=lambda job: not job.active):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition(job := find_job(job_id)):
        assert time.monotonic() < deadline, f"Still waiting for {job}"
        time.sleep(0.05)
    return job


def workers_of(pid=None):
    """The worker processes that `pid`, or this process, has started."""
    return [
        child
        for child in psutil.Process(pid).children()
        if child.status() != psutil.STATUS_ZOMBIE and "solver.jobs.worker" in child.cmdline()
    ]


def save_when_told(job, signal, case):
    """Ends as a solve does, once the file `signal` is there."""
    job.progress(0.5, "Waiting")
    while not Path(signal).exists():
        job.progress(0.5 + time.monotonic() % 0.1, "Waiting")
        time.sleep(0.02)
    result = Result(Plan(), evaluate(case, Plan()))
    job.publish("a first point")
    return Solved(case, result, "Monday", save_scenario(case, result, "Monday"))
