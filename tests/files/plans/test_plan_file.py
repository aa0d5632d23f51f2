import json
import math
import random
from dataclasses import replace

import pytest

from solver.case.problems import InputError
from solver.files.plans.json_form import (
    load_plan,
    plan_from_bytes,
    plan_from_dict,
    result_from_dict,
    result_to_dict,
)
from solver.plan.evaluation import evaluate
from solver.plan.measures import MEASURES
from solver.plan.model import Pin
from solver.reports.export import export_bytes, write_result
from tests.support.cases import make_case
from tests.support.worked import result_of, tehran, worked

PINS = (
    Pin("trip", trip="D1"),
    Pin("truck", site="kiosk", vehicle="van", number=1),
    Pin("door", trip="D2", door="S2"),
    Pin("time", site="cafe", time=520),
)


@pytest.fixture
def data():
    case, plan = worked()
    return json.loads(export_bytes(case, result_of(case, replace(plan, pins=PINS), bound=400.0), ".json"))


def refusal(data):
    with pytest.raises(InputError) as raised:
        plan_from_bytes(data if isinstance(data, bytes) else json.dumps(data).encode(), "plan.json")
    return str(raised.value)


@pytest.mark.parametrize("example", [worked, tehran])
def test_a_written_plan_reads_back_the_same(example, tmp_path):
    case, plan = example()
    plan = replace(plan, pins=PINS)
    write_result(case, result_of(case, plan), tmp_path / "plan.json")

    assert load_plan(tmp_path / "plan.json") == plan


def test_the_file_holds_every_figure(data):
    assert data["measures"].keys() == MEASURES.keys()
    assert sum(data["costs"].values()) == pytest.approx(data["measures"]["cost"])
    assert [data[key] for key in ("format", "status", "bound", "violations")] == [1, "feasible", 400, []]
    assert data["trips"][0] == {"id": "T1", "kind": "arrival", "door": "R1", "door_start": 425}


def test_a_plan_that_breaks_rules_says_so_and_an_infinite_bound_is_null():
    case, plan = worked()
    data = result_to_dict(result_of(case.with_settings(budget=1), plan, bound=-math.inf))

    assert (data["status"], data["bound"], data["violations"][0]["rule"]) == ("infeasible", None, "budget")


def test_a_stored_proof_is_kept_only_while_its_figures_hold():
    case, plan = worked()
    result = result_of(case, plan, proved=True, bound=495.0, notes=("A note.",), iterations=7)
    data = result_to_dict(result)
    assert result_from_dict(case, data) == result

    data["measures"]["cost"] = 1.0
    reread = result_from_dict(case, data)
    assert (reread.status, reread.bound, reread.measures) == ("feasible", None, result.measures)
    assert result_from_dict(case.with_settings(budget=1), result_to_dict(result)).status == "infeasible"


@pytest.mark.parametrize(("time", "minutes"), [("07:05", 425), ("07:05+1", 1865), ("425", 425)])
def test_times_may_be_clock_times(data, time, minutes):
    data["trips"][0]["door_start"] = time
    assert plan_from_dict(data).trips[0].door_start == minutes


def test_a_clock_time_after_midnight_falls_in_the_cases_night(data):
    data["trips"][0]["door_start"] = "01:00"
    night = make_case(start=22 * 60, end=26 * 60)
    assert plan_from_dict(data, night).trips[0].door_start == 25 * 60


def test_every_damaged_value_is_named_at_once(data):
    data["trips"][1]["stops"][0]["start"] = "soon"
    del data["trips"][2]["vehicle"]
    data["lots"][0]["quantity"] = math.nan
    data["pins"][0]["kind"] = "wish"

    assert refusal(data).splitlines() == [
        'plan.json, trip 2, stop 1: "start" is "soon". '
        'Give minutes after midnight, or a time such as "06:30".',
        'plan.json, trip 3: "vehicle" is missing. Give a name in quotes.',
        'plan.json, lot 1: "quantity" is NaN. Give a number.',
        'plan.json, pin 1: "kind" is "wish". Give one of trip, truck, door, time.',
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not valid JSON"),
        (b'{"format": 1,\n "trips": [', "line 2"),
        (b"PK\x03\x04\xff\xfe\x99", "not a plan file"),
        (b"[" * 100_000, "not a plan file"),
        (b"[]", "not a plan"),
        (b'{"points": []}', "several plans"),
        (b'{"format": 3, "trips": [], "lots": []}', "format 3; this version reads up to format 2. Upgrade"),
        (b'{"format": 3, "routes": []}', "format 3; this version reads up to format 2. Upgrade"),
        (b'{"format": "one", "trips": [], "lots": []}', "not a known version"),
    ],
    ids=range(9),
)
def test_other_files_are_refused_by_name(content, words):
    assert refusal(content).startswith("plan.json: ")
    assert words in refusal(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_saved_by_a_windows_editor_is_read(data, encoding):
    assert plan_from_bytes(json.dumps(data).encode(encoding), "plan.json") == plan_from_dict(data)


def _places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from _places(node[key])


def test_damage_gives_a_message_or_a_verdict_and_never_a_traceback(data):
    case, rng, refused = worked()[0], random.Random(0), 0
    junk = [
        None,
        "",
        "x",
        "D1",
        "dock",
        "\ud800",
        -1,
        0,
        0.5,
        1e14,
        1e300,
        10**400,
        True,
        [],
        [1],
        {},
        math.inf,
    ]
    for _ in range(400):
        damaged = json.loads(json.dumps({key: data[key] for key in ("trips", "lots", "pins")}))
        node, key = rng.choice(list(_places(damaged)))
        node[key] = rng.choice(junk)
        try:
            plan = plan_from_dict(damaged, case)
        except InputError:
            refused += 1
        else:
            written = json.loads(export_bytes(case, result_of(case, plan), ".json"))
            assert written["measures"] == evaluate(case, plan).measures
    assert 0 < refused < 400
