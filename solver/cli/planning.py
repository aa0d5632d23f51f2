"""What `crossdock solve` does once its input is known to be sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.advice.advise import Advice, outcome_in_words, remedy_in_words
from solver.advice.advised_solve import solve_with_advice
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
from solver.plan.violation import TOLERANCE
from solver.result import Request, Result

# Where no plan can exist, more time would only polish one that cannot be used.
HOPELESS_SECONDS = 3.0
NONE_EXISTS = "Proved impossible: no plan keeps every rule."
NONE_FOUND = "No plan within the rules was found. That is not a proof: a longer search may find one."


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
    show_list("No plan can keep every rule:", listed(proofs))
    hopeless = bool(proofs) and request.start is None
    if hopeless:
        request = replace(request, seconds=min(request.seconds, HOPELESS_SECONDS))
    watch = Watch(case)
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    result, advice = watch.run(lambda: solve_with_advice(case, method, request))
    feasible = result.evaluation.feasible
    if proofs and not feasible:
        result = replace(result, proved=True)
    try:
        # Files come first, so that a closed pipe cannot cost the plan.
        write_outputs(case, result, paths, osrm)
    finally:
        if feasible or not hopeless:
            _show_result(case, request, result)
        if advice:
            _show_advice(advice)
        say()
        say(summary.standing(case, result) if feasible else NONE_EXISTS if result.proved else NONE_FOUND)
    return 0 if feasible else NO_PLAN


def _show_result(case: Case, request: Request, result: Result) -> None:
    if not result.evaluation.feasible:
        say("This is the closest plan found. It breaks rules.")
    show_plan(case, result.evaluation)
    if result.evaluation.feasible and result.measures["shortage"] > TOLERANCE:
        say(f"  {summary.shortage_reason(case)}")
    if request.start is not None:
        show_list(
            "Changes from the starting plan", list_changes(case, request.start, result.plan) or ["None."]
        )
    stopped = ["Stopped early: this is the best plan so far."] if request.stop.is_set() else []
    show_list("Notes", [*stopped, *summary.caveats(case, result)])
    show_violations(result.evaluation)


def _show_advice(advice: Advice) -> None:
    show_list("What is in the way", advice.blockers)
    remedies = [f"{remedy_in_words(remedy)} {outcome_in_words(remedy)}" for remedy in advice.remedies]
    show_list("The smallest changes found that work", remedies or ["None was found in the time."])
