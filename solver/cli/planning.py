"""What `crossdock solve` does once its input is known to be sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.advice.proofs import listed, quick_proofs
from solver.case.cells import time_in_day
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.cli.outputs import write_outputs
from solver.cli.plan_text import show_plan, show_violations
from solver.cli.progress import Watch
from solver.cli.terminal import NO_PLAN, say, show_list
from solver.editing.changes import list_changes
from solver.editing.pins import check_pins
from solver.files.plans import summary
from solver.files.plans.json_form import load_plan
from solver.plan.model import Plan
from solver.result import Request, Result
from solver.solving import solve

# Where no plan can exist, more time would only polish one that cannot be used.
CLOSEST_PLAN_SECONDS = 2.0


def read_start(case: Case, path: Path | None, now: str | None) -> tuple[Plan | None, float | None]:
    if path is None:
        return None, None
    try:
        time = None if now is None else time_in_day(case, now)
    except ValueError as error:
        raise InputError(Problem(f"--now {now} is not a time.", "Write it like 09:30 or 01:15+1.")) from error
    plan = load_plan(path, case)
    check_pins(case, plan, time)
    return plan, time


def plan_and_show(case: Case, method: str, request: Request, paths: Sequence[Path], osrm: str | None) -> int:
    """Returns the exit status."""
    say(summary.title(case))
    proofs = [proof.message for proof in quick_proofs(case)]
    show_list("Proved: no plan can keep every rule.", listed(proofs))
    if proofs and request.start is None:
        if not paths:
            return NO_PLAN
        request = replace(request, seconds=min(request.seconds, CLOSEST_PLAN_SECONDS))
    watch = Watch(case)
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    result = watch.run(lambda: solve(case, method=method, **vars(request)))
    if proofs and not result.evaluation.feasible:
        result = replace(result, proved=True)
    try:
        # Files come first, so that a closed pipe cannot cost the plan.
        write_outputs(case, result, paths, osrm)
    finally:
        _show_result(case, request, result)
    return 0 if result.evaluation.feasible else NO_PLAN


def _show_result(case: Case, request: Request, result: Result) -> None:
    show_plan(case, result.evaluation)
    if result.evaluation.feasible and result.measures["shortage"]:
        say(f"  {summary.shortage_reason(case)}")
    if request.start is not None:
        show_list(
            "Changes from the starting plan", list_changes(case, request.start, result.plan) or ["None."]
        )
    stopped = ["Stopped early: this is the best plan so far."] * request.stop.is_set()
    show_list("Notes", [*stopped, *summary.caveats(case, result)])
    show_violations(result.evaluation)
    say()
    say(summary.standing(case, result))
