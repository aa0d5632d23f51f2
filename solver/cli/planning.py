"""What `crossdock solve` does once its input is known to be sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.advice.advise import Advice, outcome_in_words, remedy_in_words
from solver.case.model import Case
from solver.cli.days import solve_close
from solver.cli.events import typed_time
from solver.cli.outputs import write_outputs
from solver.cli.own_routes import show_comparison
from solver.cli.plan_text import MOST_LINES, show_plan, show_violations
from solver.cli.progress import Watch
from solver.cli.terminal import NO_PLAN, say, show_list
from solver.editing.changes import list_changes
from solver.editing.pins import check_pins
from solver.plan import summary
from solver.plan.model import Plan
from solver.plan.violation import TOLERANCE
from solver.proofs.quick import listed, proof_lines, quick_proofs
from solver.result import Request, Result
from solver.roads.source import RoadSource
from solver.studies.own_routes import load_plan

NONE_EXISTS = "Proved impossible: no plan keeps every rule."
NONE_FOUND = "No plan within the rules was found. That is not a proof: a longer search may find one."


def read_start(case: Case, path: Path | None, now: str | None) -> tuple[Plan | None, float | None]:
    if path is None:
        return None, None
    time = None if now is None else typed_time(case, "--now", now)
    plan = load_plan(path, case)
    time = plan.day.now if time is None else time
    check_pins(case, plan, time)
    return plan, time


def plan_and_show(
    case: Case,
    method: str,
    request: Request,
    paths: Sequence[Path],
    roads: RoadSource | None,
    baseline: Result | None,
    handed_out: Plan | None = None,
    event_notes: Sequence[str] = (),
) -> int:
    """Changes are listed against `handed_out`, the start plan before any event. Returns the exit status."""
    say(summary.title(case))
    show_list("The events", event_notes)
    proofs = quick_proofs(case)
    show_list("No plan can keep every rule:", proof_lines(proofs))
    hopeless = bool(proofs) and request.start is None
    watch = Watch(case)
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    result, advice = watch.run(lambda: solve_close(case, method, request))
    feasible = result.evaluation.feasible
    try:
        # Files come first, so that a failure to print cannot cost the plan.
        write_outputs(case, result, paths, roads, baseline)
    finally:
        if feasible or not hopeless:
            said = listed([proof.message for proof in proofs])
            _show_result(case, replace(request, start=handed_out or request.start), result, said)
            show_comparison(case, baseline, result)
        if advice and not advice.plan_after_all:
            _show_advice(advice)
        say()
        say(summary.standing(case, result) if feasible else _no_plan(method, result, advice))
    return 0 if feasible else NO_PLAN


def _no_plan(method: str, result: Result, advice: Advice | None) -> str:
    if advice and advice.plan_after_all:
        return f"The method {method} found no plan within the rules, but search does: leave out --method."
    return NONE_EXISTS if result.proved else NONE_FOUND


def _show_result(case: Case, request: Request, result: Result, said: Sequence[str]) -> None:
    if not result.evaluation.feasible:
        say("This is the closest plan found. It breaks rules.")
    show_plan(case, result.evaluation)
    if result.evaluation.feasible and result.measures["shortage"] > TOLERANCE:
        say(f"  {summary.shortage_reason(case)}")
    show_list("The day so far", summary.day_marks(result.plan.day))
    if request.start is not None:
        changes = list_changes(case, request.start, result.plan) or ["None."]
        if not result.evaluation.feasible and len(changes) > MOST_LINES:
            changes[MOST_LINES:] = [f"and {len(changes) - MOST_LINES:,} more."]
        show_list("Changes from the starting plan", changes)
    stopped = ["Stopped early: this is the best plan so far."] if request.stop.is_set() else []
    show_list("Notes", [*stopped, *(note for note in summary.caveats(case, result) if note not in said)])
    show_violations(result.evaluation)


def _show_advice(advice: Advice) -> None:
    show_list("What is in the way", advice.blockers)
    remedies = [f"{remedy_in_words(remedy)} {outcome_in_words(remedy)}" for remedy in advice.remedies]
    show_list("The smallest changes found that work", remedies or ["None was found in the time."])
