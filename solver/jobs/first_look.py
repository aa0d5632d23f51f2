"""The short solve that puts a case's first plan on screen with no click."""

from solver.case.model import Case
from solver.jobs.solve_job import SOLVE_JOB
from solver.plan.summary import title
from solver.store.jobs import active_jobs, submit


def first_look(case: Case) -> str:
    """The job's id. One that is already under way for the same case is shared."""
    name = f"{title(case)}: first look"
    for job in active_jobs():
        if job.title == name and not job.stop_asked and job.arguments()["case"] == case:
            return job.id
    seconds = min(10.0, round(0.2 + len(case.sites) / 70, 1))
    return submit(
        SOLVE_JOB, name, case=case, name=name, method="search", seconds=seconds, seed=0, plain_first=True
    )
