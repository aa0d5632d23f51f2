"""The studies and the advice as jobs for the dashboard's worker process."""

import os
import time
from collections.abc import Callable, Sequence

from solver.advice.advise import Advice, advise
from solver.case.model import Case
from solver.jobs.context import JobContext
from solver.jobs.solve_job import progress_text
from solver.plan.fronts import Objectives
from solver.result import Progress, Request, Result
from solver.stress.risks import Delays
from solver.studies.comparison import METHOD_NAMES, run_trials
from solver.studies.days import CURRENT_ROUTES, PlannedDay, current_plans, plan_days
from solver.studies.found_ranges import run_found_sweep
from solver.studies.paired_fronts import PairedFronts, run_paired_fronts
from solver.studies.pareto import run_front
from solver.studies.searches import Effort
from solver.studies.sturdier import Offer, run_sturdier
from solver.studies.sweep import SweepPoint, run_sweep, varied_cases
from solver.studies.tornado import Tornado, tornado
from solver.studies.variations import Value, Variation

MOST_UPDATES = 10
SCHEDULER_VARIABLE = "CROSSDOCK_SCHEDULER"


def sweep_job(
    job: JobContext,
    case: Case,
    effort: Effort,
    variation: Variation,
    values: list[Value],
    paper: str | None = None,
) -> list[SweepPoint]:
    """With no `values`, it finds its own. `paper` names a paper's study, for the page that shows it."""
    request = _request(job, case, effort, f"{paper}: planning each value" if paper else "Planning each value")
    if not values:
        return run_found_sweep(case, variation, request, _scheduler(), _publisher(job, effort))
    return run_sweep(
        varied_cases(case, variation, values), request, _scheduler(), on_points=_publisher(job, effort)
    )


def tornado_job(
    job: JobContext, case: Case, effort: Effort, swing: float, objective: str | None = None
) -> Tornado:
    """Every plan is searched for `objective`, since a bar of any other measure would show chance."""
    case = case.with_settings(objective=objective or case.settings.objective)
    request = _request(job, case, effort, "Moving each input down and up")
    return tornado(case, request, swing, on_partial=_publisher(job, effort))


def front_job(
    job: JobContext, case: Case, effort: Effort, objectives: Objectives, method: str, paired: bool = False
) -> list[Result] | PairedFronts:
    request = _request(job, case, effort, "Looking for trade-offs")
    if paired:
        return run_paired_fronts(case, objectives, request, _scheduler(), _publisher(job, effort))
    scheduler = _scheduler() if method == "search" else None
    return run_front(case, objectives, method, request, scheduler, on_front=_publisher(job, effort))


def comparison_job(
    job: JobContext,
    case: Case,
    methods: Sequence[str],
    seeds: Sequence[int],
    seconds: float,
    objectives: Objectives | None,
) -> None:
    """Publishes each trial as it ends."""
    running = ""

    def announce(method: str, seed: int) -> None:
        nonlocal running
        running = f"{METHOD_NAMES[method]}, seed {seed}"

    def report(progress: Progress) -> None:
        silent = objectives and progress.stage != "compiling"
        job.progress(
            progress.share_done, running if silent else f"{running}: {progress_text(case, progress)}"
        )

    request = Request(seconds, on_progress=report, stop=job.stop)
    for trial in run_trials(case, methods, seeds, request, objectives, announce):
        job.publish(trial)


def days_job(job: JobContext, case: Case, effort: Effort, close_to: str | None) -> list[PlannedDay]:
    """`close_to` is one of the days, `CURRENT_ROUTES`, or None to plan afresh."""
    request = _request(job, case, effort, "Planning each day")
    return plan_days(
        case, request, _scheduler(), current_plans(case) if close_to == CURRENT_ROUTES else close_to
    )


def sturdier_job(job: JobContext, case: Case, effort: Effort, given: Result, delays: Delays) -> list[Offer]:
    request = _request(job, case, effort, "Looking for sturdier plans")
    return run_sturdier(case, given, delays, request, _scheduler(), _publisher(job, effort))


def advice_job(job: JobContext, case: Case, effort: Effort, closest: Result) -> Advice:
    return advise(case, closest, _request(job, case, effort, "Looking for the smallest change that works"))


def _request(job: JobContext, case: Case, effort: Effort, doing: str) -> Request:
    def report(progress: Progress) -> None:
        job.progress(
            progress.share_done, progress_text(case, progress) if progress.stage == "compiling" else doing
        )

    return Request(
        effort.seconds, None, effort.seed, job.cores, effort.start, on_progress=report, stop=job.stop
    )


def _scheduler() -> str | None:
    return os.environ.get(SCHEDULER_VARIABLE) or None


def _publisher(job: JobContext, effort: Effort) -> Callable[[object], None]:
    """Each update holds every plan so far, so there are only a few."""
    due = 0.0

    def publish(so_far: object) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + effort.seconds / MOST_UPDATES
            job.publish(so_far)

    return publish
