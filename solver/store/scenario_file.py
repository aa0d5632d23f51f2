"""Scenarios as one JSON file, to keep or to pass to someone else."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import UTC, datetime
from typing import Any

from solver.case.problems import InputError, Problem
from solver.files.cases.json_form import case_from_dict
from solver.files.plans.json_form import result_from_dict
from solver.store.faults import UnreadableValueError
from solver.store.scenarios import (
    Run,
    Scenario,
    find_scenario,
    restore_scenarios,
    road_lines_of,
    save_scenario,
    stored_forms,
)

FORMAT = 1
LATEST_TIME = datetime(3000, 1, 1, tzinfo=UTC).timestamp()
_REMEDY = "Choose a file made by Export on the Scenarios page."


def export_scenarios(scenarios: Sequence[Scenario]) -> bytes:
    """One that is damaged is named in the file, and does not stand in the way of the rest."""
    entries, damaged = [], []
    for scenario in scenarios:
        try:
            case, plan = stored_forms(scenario.id)
        except UnreadableValueError:
            damaged.append(scenario.name)
            continue
        created = datetime.fromtimestamp(scenario.created, UTC).isoformat(timespec="seconds")
        head = {"id": scenario.id, "name": scenario.name, "created": created}
        roads = {"road_lines": lines} if (lines := road_lines_of(scenario.id)) else {}
        entries.append(head | asdict(scenario.run) | {"case": case, "plan": plan} | roads)
    left_out = {"left_out_as_damaged": damaged} if damaged else {}
    return json.dumps({"format": FORMAT, **left_out, "scenarios": entries}, ensure_ascii=False).encode()


def import_scenarios(content: bytes, file: str) -> tuple[int, int]:
    """How many were added, and how many were there already. If any cannot be read, none is added."""
    try:
        entries = [_read_entry(entry, number) for number, entry in enumerate(_entries(content), start=1)]
    except InputError as error:
        raise InputError(replace(problem, file=file) for problem in error.problems) from None
    new = [entry for entry in entries if find_scenario(entry["scenario_id"]) is None]
    # Ids are kept, so that a scenario's link works wherever it has been imported.
    restore_scenarios([save_scenario(**entry) for entry in sorted(new, key=lambda entry: entry["created"])])
    return len(new), len(entries) - len(new)


def _entries(content: bytes) -> list[Any]:
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError(Problem("This is not a scenario file, or it is cut short.", _REMEDY)) from None
    if not isinstance(data, dict) or not isinstance(data.get("scenarios"), list):
        raise InputError(Problem("This file holds no scenarios.", _REMEDY))
    if data.get("format") != FORMAT:
        message = f"This file is in format {data.get('format')}; this version reads format {FORMAT}."
        raise InputError(Problem(message, "Upgrade Crossdock Planner."))
    return data["scenarios"]


def _read_entry(entry: Any, number: int) -> dict[str, Any]:
    """The arguments of `save_scenario`."""
    kinds = {"id": str, "name": str, "created": str, "case": dict, "plan": dict}
    optional = {"method": str | None, "seconds": int | float | None, "seed": int | None}
    damaged = InputError(Problem(f"Scenario {number} is incomplete or damaged.", _REMEDY))
    if not isinstance(entry, dict) or not all(
        isinstance(entry.get(key), kind) for key, kind in (kinds | optional).items()
    ):
        raise damaged
    try:
        created = datetime.fromisoformat(entry["created"]).timestamp()
        float(entry.get("seconds") or 0)
        entry["name"].encode()
    except (ValueError, OverflowError):
        raise damaged from None
    if not re.fullmatch(r"[0-9a-f]{6,32}", entry["id"]) or not 0 <= created < LATEST_TIME:
        raise damaged
    lines = entry.get("road_lines", {})
    if not isinstance(lines, dict) or not all(isinstance(line, str) for line in lines.values()):
        raise damaged
    case = case_from_dict(entry["case"])
    return {
        "case": case,
        "result": result_from_dict(case, entry["plan"]),
        "name": entry["name"],
        "run": Run(**{key: entry.get(key) for key in optional}),
        "scenario_id": entry["id"],
        "created": created,
        "road_lines": lines,
    }
