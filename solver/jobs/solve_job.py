"""One solve as a job. The worker itself saves the scenario, so closing the page loses nothing."""

from dataclasses import dataclass

from solver.case.model import Case
from solver.case.schema import features
from solver.jobs.context import JobContext
from solver.methods import plain
from solver.plan.evaluation import evaluate
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.model import Plan
from solver.plan.violation import TOLERANCE
from solver.result import Progress, Result
from solver.solving import OWN_METHODS, solve
from solver.store.scenarios import Run, save_scenario
from solver.wording import percent

SOLVE_JOB = "solver.jobs.solve_job:run_solve"


@dataclass(frozen=True)
class Solved:
    case: Case
    result: Result
    name: str
    scenario: str


def run_solve(
    job: JobContext,
    case: Case,
    name: str,
    method: str,
    seconds: float,
    seed: int,
    start: Plan | None = None,
    plain_first: bool = False,
) -> Solved:
    """With `plain_first`, a plain plan is published, and not saved, if the search must be compiled."""

    def report(progress: Progress) -> None:
        job.progress(progress.share_done, progress_text(case, progress))
        if progress.stage == "compiling" and plain_first:
            _publish_plain_plan(job, case)

    result = solve(
        case,
        method=method,
        seconds=seconds,
        seed=seed,
        workers=job.cores,
        start=start,
        on_progress=report,
        stop=job.stop,
    )
    reusable = method in OWN_METHODS and not (result.plan.pins or result.plan.day or job.stop.is_set())
    scenario = save_scenario(case, result, name, Run(method, seconds, seed), reusable=reusable)
    return Solved(case, result, name, scenario)


def _publish_plain_plan(job: JobContext, case: Case) -> None:
    if not plain.SCOPE.lacks(features(case)):
        plan = plain.plain_plan(case)
        job.publish(Result(plan, evaluate(case, plan)))


def progress_text(case: Case, progress: Progress) -> str:
    if progress.stage == "compiling":
        return "Compiling the search for this machine. This happens once, and is not part of the solve time."
    settings, best, bound = case.settings, progress.best, progress.bound
    aim = MEASURE_OF_OBJECTIVE[settings.objective]
    parts = ["Building the model"] if progress.stage == "building" else []
    if best is not None:
        parts.append(f"Best so far {aim.show(best, settings)}")
    elif not parts:
        parts.append("Looking for a plan within the rules")
    if bound is not None and abs(bound) < float("inf"):
        parts.append(f"bound {aim.show(bound, settings)}")
        if best is not None:
            parts.append(f"gap {percent(abs(best - bound) / max(abs(best), abs(bound), TOLERANCE))}")
    return " · ".join(parts)
