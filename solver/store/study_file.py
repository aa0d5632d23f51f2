"""A study as one JSON file: its case, its question and every plan, in their public forms."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.cases.json_form import case_from_dict, case_to_dict
from solver.files.plans.json_form import json_bytes, result_from_dict, result_to_dict
from solver.plan.fronts import Objectives, checked_objectives, non_dominated
from solver.reports.point_files import PARTIAL
from solver.result import Result
from solver.store.scenario_file import LATEST_TIME
from solver.store.studies import TARGETS, SavedStudy, Study, add_study, find_study, restore_study
from solver.studies.comparison import METHOD_NAMES, Trace, Trial
from solver.studies.paired_fronts import PairedFronts, paired
from solver.studies.paper_studies import PAPER_STUDY
from solver.studies.pareto import FRONT_METHODS
from solver.studies.searches import Effort
from solver.studies.sweep import SweepPoint, varied_cases
from solver.studies.tornado import Swing, Tornado
from solver.studies.variations import Variation, variations

FORMAT = 1
_REMEDY = "Choose a file made by Export on the Sensitivity, Trade-offs or Methods page."
_DAMAGED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, OSError)

Form = dict[str, Any]


def export_study(study: Study) -> bytes:
    saved = study.saved
    is_partial = saved.is_partial or saved.is_running
    head = {
        "format": FORMAT,
        "study": saved.kind,
        "id": saved.id,
        "name": saved.name,
        "created": datetime.fromtimestamp(saved.created, UTC).isoformat(timespec="seconds"),
        "partial": is_partial,
        "case": case_to_dict(study.case),
    }
    return json_bytes(head | _form(study, [PARTIAL] * is_partial))


def import_study(content: bytes, file: str) -> tuple[SavedStudy, bool]:
    """The study, and whether it is new here. Its plans go through the evaluator."""
    try:
        study = _read(_parsed(content))
    except InputError as error:
        raise InputError(replace(problem, file=file) for problem in error.problems) from None
    except _DAMAGED:
        raise InputError(Problem("This study is incomplete or damaged.", _REMEDY, file)) from None
    known = find_study(study.saved.id)
    if known:
        restore_study(known.id)
    else:
        add_study(study)
    return known or study.saved, known is None


def _form(study: Study, marks: Sequence[str]) -> Form:
    def plans(results: Sequence[Result]) -> list[Form]:
        return [result_to_dict(result, marks) for result in results]

    def points(some: Sequence[SweepPoint]) -> list[Form]:
        return [{"value": point.value, "plan": result_to_dict(point.result, marks)} for point in some]

    def taken(*names: str) -> Form:
        return {name: given[name] for name in names}

    given, outcome = study.arguments, study.outcome
    if study.saved.kind == "comparison":
        trials = [vars(t) | {"results": plans(t.results), "broken": plans(t.broken)} for t in outcome]
        return taken("methods", "seeds", "seconds", "objectives") | {"trials": trials}
    effort = {"seconds": given["effort"].seconds, "seed": given["effort"].seed}
    if study.saved.kind == "sweep":
        values = given["values"] or [point.value for point in outcome]
        asked = {"vary": given["variation"].name, "values": values} | taken(*given.keys() & {"paper"})
        return effort | asked | {"points": points(outcome)}
    if isinstance(outcome, PairedFronts):
        fronts = {"plans": plans(outcome.front), "unsplit": plans(outcome.unsplit)}
        return effort | taken("objectives", "method") | fronts
    if study.saved.kind == "front":
        return effort | taken("objectives", "method") | {"plans": plans(outcome)}
    return effort | {
        **taken("swing"),
        "objective": outcome.case.settings.objective,
        "base": result_to_dict(outcome.base, marks),
        "swings": [{"vary": s.variation.name, "points": points(s.points)} for s in outcome.swings],
    }


def _parsed(content: bytes) -> Form:
    try:
        form = json.loads(content)
        # What cannot be written out again, such as NaN, is damage too.
        json.dumps(form, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError):
        raise InputError(Problem("This is not a study file, or it is cut short.", _REMEDY)) from None
    if not isinstance(form, dict) or "study" not in form:
        raise InputError(Problem("This file holds no study.", _REMEDY))
    if form["format"] != FORMAT:
        message = f"This study is in format {form['format']}; this version reads format {FORMAT}."
        raise InputError(Problem(message, "Upgrade Crossdock Planner."))
    return form


def _read(form: Form) -> Study:
    kind, created = form["study"], datetime.fromisoformat(form["created"]).timestamp()
    _require(kind in TARGETS and re.fullmatch(r"[0-9a-f]{16}", form["id"]) and 0 <= created < LATEST_TIME)
    _require(isinstance(form["partial"], bool) and 0 < float(form["seconds"]) < math.inf)
    saved = SavedStudy(form["id"], form["name"].strip(), kind, None, created, False, form["partial"])
    case = case_from_dict(form["case"])
    read = {"sweep": _sweep, "tornado": _tornado, "front": _front, "comparison": _comparison}[kind]
    arguments, outcome = read(case, form)
    if kind != "comparison":
        arguments["effort"] = Effort(float(form["seconds"]), int(form["seed"]))
    return Study(saved, {"case": case} | arguments, outcome)


def _sweep(case: Case, form: Form) -> tuple[Form, Any]:
    variation = variations(case)[form["vary"]]
    values = [value for value, _ in varied_cases(case, variation, form["values"])]
    points = _points(case, variation, form["points"])
    _require(all(point.value in values for point in points))
    paper = {"paper": form["paper"]} if "paper" in form else {}
    _require(not paper or PAPER_STUDY[form["paper"]].vary == variation.name)
    return {"variation": variation, "values": values} | paper, points


def _tornado(case: Case, form: Form) -> tuple[Form, Any]:
    _, aimed = variations(case)["objective"].applied(case, form["objective"])
    swings = []
    for swing in form["swings"]:
        variation = variations(aimed)[swing["vary"]]
        _require(variation.numeric)
        swings.append(Swing(variation, tuple(_points(aimed, variation, swing["points"]))))
    arguments = {"swing": float(form["swing"]), "objective": aimed.settings.objective}
    return arguments, Tornado(aimed, result_from_dict(aimed, form["base"]), tuple(swings))


def _front(case: Case, form: Form) -> tuple[Form, Any]:
    objectives, results = checked_objectives(form["objectives"]), _results(case, form["plans"])
    _require(form["method"] in FRONT_METHODS)
    if len(front := non_dominated(objectives, results)) < len(results):
        message = "Some plans of this front break their case's rules, or are beaten by others."
        raise InputError(Problem(message, "The file has been changed: export the study again."))
    arguments = {"objectives": objectives, "method": form["method"]}
    if "unsplit" not in form:
        return arguments, front
    _require(objectives == ("cost", "off_window"))
    return arguments | {"paired": True}, paired(case, objectives, [*_results(case, form["unsplit"]), *front])


def _comparison(case: Case, form: Form) -> tuple[Form, Any]:
    objectives = None if form["objectives"] is None else checked_objectives(form["objectives"])
    arguments = {
        "methods": list(map(str, form["methods"])),
        "seeds": list(map(int, form["seeds"])),
        "seconds": float(form["seconds"]),
        "objectives": objectives,
    }
    return arguments, [_trial(case, objectives, trial) for trial in form["trials"]]


def _trial(case: Case, objectives: Objectives | None, form: Form) -> Trial:
    results = _results(case, [*form["results"], *form["broken"]])
    sound = [result for result in results if result.evaluation.feasible]
    broken = tuple(result for result in results if not result.evaluation.feasible)
    best, bound, refusal = _trace(form["best"]), _trace(form["bound"]), form["refusal"]
    _require(form["method"] in (FRONT_METHODS if objectives else METHOD_NAMES))
    _require((objectives or best or not sound) and (refusal is None or (refusal.strip() and not results)))
    sound = non_dominated(objectives, sound) if objectives else sound
    return Trial(form["method"], int(form["seed"]), tuple(sound), best, bound, refusal, broken)


def _points(case: Case, variation: Variation, forms: list[Form]) -> list[SweepPoint]:
    points = []
    for form in forms:
        value, changed = variation.applied(case, form["value"])
        points.append(SweepPoint(value, changed, result_from_dict(changed, form["plan"])))
    return points


def _results(case: Case, forms: list[Form]) -> list[Result]:
    return [result_from_dict(case, form) for form in forms]


def _trace(steps: list[Any]) -> Trace:
    return tuple((float(seconds), float(figure)) for seconds, figure in steps)


def _require(holds: object) -> None:
    if not holds:
        raise ValueError
