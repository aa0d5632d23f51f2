"""What `crossdock sweep` and `crossdock pareto` do once their options are known to be sound."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solver.case.model import Case
from solver.case.problems import InputError
from solver.cli.progress import Watch
from solver.cli.terminal import NO_PLAN, say, show_list, show_problems, show_table
from solver.files.atomic import write_whole
from solver.plan import summary
from solver.plan.fronts import Objectives, front_in_words, front_notes, knee, step_in_words
from solver.plan.measures import MEASURE_OF_OBJECTIVE, Measure
from solver.proofs.quick import proof_lines, quick_proofs
from solver.reports.point_files import PARTIAL, points_bytes
from solver.result import Request, Result
from solver.studies.findings import findings, status_in_words, telling_measures, what_blocks
from solver.studies.pareto import run_front
from solver.studies.sweep import SweepPoint, run_sweep, varied_cases
from solver.studies.value_lists import split_values
from solver.studies.variations import Variation, find_variation

STOPPED = "Stopped early: these are the best plans so far."


def sweep_and_show(
    case: Case,
    name: str,
    values: str,
    request: Request,
    scheduler: str | None,
    paths: Sequence[Path],
) -> int:
    """Returns the exit status."""
    variation = find_variation(case, name)
    varied = varied_cases(case, variation, _split(values, variation))
    watch = Watch(case, "Ctrl-C keeps the points so far")
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    points = watch.run(lambda: run_sweep(varied, request, scheduler))
    try:
        write_points(points, variation, paths, watch)
    finally:
        _show_sweep(case, variation, points)
        show_list("Notes", [STOPPED] * watch.stop.is_set())
    return 0 if any(point.result.evaluation.feasible for point in points) else NO_PLAN


def front_and_show(
    case: Case,
    objectives: Objectives,
    method: str,
    request: Request,
    scheduler: str | None,
    paths: Sequence[Path],
) -> int:
    """Returns the exit status."""
    watch = Watch(case, "Ctrl-C keeps the front so far")
    request = replace(request, on_progress=watch.report, stop=watch.stop)
    front = watch.run(lambda: run_front(case, objectives, method, request, scheduler))
    try:
        write_points([SweepPoint(None, case, result) for result in front], None, paths, watch)
    finally:
        say(summary.title(case))
        if front:
            _show_front(case, objectives, front)
        else:
            _show_no_front(case)
        show_list("Notes", [*[STOPPED] * watch.stop.is_set(), *front_notes(front)])
    return 0 if front else NO_PLAN


def _split(values: str, variation: Variation) -> list[str]:
    """On the command line a comma parts two values, unless spaces show that it marks thousands."""
    try:
        return split_values(values, variation)
    except InputError as error:
        doubts = (replace(p, message=f"{p.message} It is read as parting them.") for p in error.problems)
        show_problems("Warning", doubts)
        return values.split(",")


def write_points(
    points: Sequence[SweepPoint], variation: Variation | None, paths: Sequence[Path], watch: Watch
) -> None:
    marks = [PARTIAL] * watch.stop.is_set()
    for path in paths:
        write_whole(path, points_bytes(points, variation, path.suffix.lower(), marks))
        say(f"Wrote {path}", error=True)


def _show_sweep(case: Case, variation: Variation, points: Sequence[SweepPoint]) -> None:
    measures = telling_measures(case, variation, points)
    rows = [[variation.label, *(measure.label for measure in measures), "Standing"]]
    for point in points:
        value = variation.show(point.value, case.settings)
        rows.append([value, *_figures(case, point.result, measures), status_in_words(point.result)])
    say(summary.title(case))
    show_table("Sweep", rows, right=range(len(measures) + 1))
    show_list("Findings", findings(variation, points))
    show_list("What blocks a plan", what_blocks(variation, points))


def _show_front(case: Case, objectives: Objectives, front: Sequence[Result]) -> None:
    measures = [MEASURE_OF_OBJECTIVE[name] for name in objectives]
    if "shortage" not in objectives and any(result.measures["shortage"] for result in front):
        measures.append(MEASURE_OF_OBJECTIVE["shortage"])
    bend = knee(objectives, front)
    rows = [["Plan", *(measure.label for measure in measures), "", "From the plan before"]]
    for index, result in enumerate(front):
        step = step_in_words(objectives, case.settings, front[index - 1], result) if index else ""
        rows.append([str(index + 1), *_figures(case, result, measures), "knee" * (index == bend), step])
    show_table("Front", rows, right=range(len(measures) + 1))
    show_list("Findings", front_in_words(objectives, case.settings, front))


def _show_no_front(case: Case) -> None:
    if proofs := quick_proofs(case):
        show_list("Proved: no plan can keep every rule.", proof_lines(proofs))
    else:
        say("No plan within the rules was found in time.")
    say("For a change that gives a plan, run crossdock solve on the same case.")


def _figures(case: Case, result: Result, measures: Sequence[Measure]) -> list[str]:
    feasible = result.evaluation.feasible
    return [m.show(result.measures[m.key], case.settings) if feasible else "-" for m in measures]
