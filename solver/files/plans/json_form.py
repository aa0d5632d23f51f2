"""The plan file. Only its trips, lots, breaks, pins and day are read: every figure is worked out again."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.plans.decisions import read_decisions
from solver.plan.evaluation import Evaluation, evaluate
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.model import Break, Day, Plan, Stop, Trip
from solver.plan.summary import all_marks
from solver.result import Result

FORMATS = (1, 2)
"""A plan is written in format 1 unless it holds something that a reader of format 1 would lose."""
_NOT_A_PLAN = "Give a file written by: crossdock solve CASE --out plan.json"


def result_to_dict(result: Result, marks: Sequence[str] = ()) -> dict[str, Any]:
    bound = result.bound
    return {
        "format": _format_of(result.plan),
        "marks": all_marks(result, marks),
        "edited": result.edited,
        **plan_to_dict(result.plan),
        **evaluation_to_dict(result.evaluation),
        "status": result.status,
        "bound": float(bound) if bound is not None and math.isfinite(bound) else None,
        "proved": bool(result.proved),
        "notes": list(result.notes),
        "iterations": int(result.iterations),
    }


def plan_to_dict(plan: Plan) -> dict[str, Any]:
    return {
        "format": _format_of(plan),
        "trips": [_trip_to_dict(trip) for trip in plan.trips],
        "lots": [vars(lot) | {"quantity": float(lot.quantity)} for lot in plan.lots],
        **({"breaks": [_break_to_dict(rest) for rest in plan.breaks]} if plan.breaks else {}),
        "pins": [{key: value for key, value in vars(pin).items() if value is not None} for pin in plan.pins],
        **({"day": _day_to_dict(plan.day)} if plan.day else {}),
    }


def evaluation_to_dict(evaluation: Evaluation) -> dict[str, Any]:
    return {
        "measures": dict(evaluation.measures),
        "costs": dict(evaluation.costs),
        "violations": [asdict(broken) | {"excess": float(broken.excess)} for broken in evaluation.violations],
    }


def plan_from_dict(data: Any, case: Case | None = None) -> Plan:
    """`case` is needed only to place clock times in a day that crosses midnight."""
    if not isinstance(data, dict):
        raise InputError(Problem("This is not a plan.", _NOT_A_PLAN))
    version = data.get("format", FORMATS[0])
    if type(version) is int and version > FORMATS[-1]:
        message = f"This plan is in format {version}; this version reads up to format {FORMATS[-1]}."
        raise InputError(Problem(message, "Upgrade Crossdock Planner."))
    if version not in FORMATS:
        raise InputError(Problem('"format" is not a known version.', f"Set it to {FORMATS[-1]}."))
    if "points" in data:
        raise InputError(Problem("This holds several plans.", 'Save one point\'s "plan" on its own.'))
    if not {"trips", "lots"} & data.keys():
        raise InputError(Problem("This is not a plan: it has no trips or lots.", _NOT_A_PLAN))
    return read_decisions(data, case)


def result_from_dict(case: Case, data: Any) -> Result:
    """A result that we stored for `case`. Its proof and bound are dropped if its figures no longer hold."""
    plan = plan_from_dict(data, case)
    result = Result(plan, evaluate(case, plan), edited=data.get("edited") is True)
    if not _same_figures(result.evaluation, data):
        return result
    bound, notes, iterations = data.get("bound"), data.get("notes"), data.get("iterations")
    return replace(
        result,
        proved=data.get("proved") is True,
        bound=bound if isinstance(bound, int | float) else None,
        notes=tuple(map(str, notes)) if isinstance(notes, list) else (),
        iterations=iterations if isinstance(iterations, int) else 0,
    )


def load_plan(path: str | Path, case: Case | None = None) -> Plan:
    """Read a plan file. Give `case` if the plan has clock times and its day crosses midnight."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        problem = Problem(f"It cannot be read: {error.strerror}.", "Check the name.", file=str(path))
        raise InputError(problem) from error
    return plan_from_bytes(content, str(path), case)


def was_edited(path: str | Path) -> bool:
    """Whether a file that `load_plan` has read says that its plan was edited by hand."""
    return _parsed(Path(path).read_bytes()).get("edited") is True


def plan_from_bytes(content: bytes, name: str, case: Case | None = None) -> Plan:
    try:
        return plan_from_dict(_parsed(content), case)
    except InputError as error:
        raise InputError(replace(problem, file=name) for problem in error.problems) from None


def json_bytes(data: dict[str, Any]) -> bytes:
    """JSON with one line for each item of a list, so that a plan can be read and compared by eye."""
    parts = []
    for key, value in data.items():
        text = _compact(value)
        if value and isinstance(value, list):
            text = "[\n  " + ",\n  ".join(map(_compact, value)) + "]"
        parts.append(f"{_compact(key)}: {text}")
    return ("{" + ",\n ".join(parts) + "}\n").encode()


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _parsed(content: bytes) -> Any:
    try:
        return json.loads(content)
    except json.JSONDecodeError as error:
        message = f"This is not valid JSON: it breaks off at line {error.lineno}, column {error.colno}."
        raise InputError(Problem(message, _NOT_A_PLAN)) from error
    except (ValueError, RecursionError) as error:
        raise InputError(Problem("This is not a plan file.", _NOT_A_PLAN)) from error


def _format_of(plan: Plan) -> int:
    booked = any(trip.arrives is not None for trip in plan.trips)
    returns = any(stop.returns for trip in plan.trips for stop in trip.stops)
    return 2 if plan.breaks or booked or returns else 1


def _break_to_dict(rest: Break) -> dict[str, Any]:
    return {"vehicle": rest.vehicle, "number": int(rest.number), "start": float(rest.start)}


def _stop_to_dict(stop: Stop) -> dict[str, Any]:
    returns = {"returns": float(stop.returns)} if stop.returns else {}
    return {"site": stop.site, "start": _time(stop.start), **returns}


def _trip_to_dict(trip: Trip) -> dict[str, Any]:
    head = {"id": trip.id, "kind": trip.kind}
    at_door = {"door": trip.door, "door_start": _time(trip.door_start)}
    if trip.kind == "arrival":
        return head | ({} if trip.arrives is None else {"arrives": _time(trip.arrives)}) | at_door
    truck = {"vehicle": trip.vehicle, "number": None if trip.number is None else int(trip.number)}
    stops = [_stop_to_dict(stop) for stop in trip.stops]
    return {**head, **truck, **at_door, "depart": _time(trip.depart), "stops": stops}


def _day_to_dict(day: Day) -> dict[str, Any]:
    return {
        "now": _time(day.now),
        "out": [{"vehicle": vehicle, "number": int(number)} for vehicle, number in sorted(day.out)],
        "late_back": [{"trip": trip, "minutes": float(minutes)} for trip, minutes in day.late_back],
        "events": [{"time": float(event.time), "text": event.text} for event in day.events],
    }


def _time(minutes: float | None) -> float | None:
    return None if minutes is None else float(minutes)


def _same_figures(evaluation: Evaluation, data: dict[str, Any]) -> bool:
    """A file from an earlier release lacks the measures that were added since."""
    stored = data.get("measures")
    return (
        isinstance(stored, dict)
        and stored.keys() >= {measure.key for measure in MEASURE_OF_OBJECTIVE.values()}
        and evaluation.feasible == (data.get("status") != "infeasible")
        and all(
            isinstance(stored[key], int | float) and math.isclose(stored[key], value, abs_tol=1e-6)
            for key, value in evaluation.measures.items()
            if key in stored
        )
    )
