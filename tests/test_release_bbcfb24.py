"""Files and programs written against release bbcfb24 keep working. Add to this file; never take from it.

That release wrote everything in `data/release_bbcfb24`, so none of it may be written anew. The cases are
generated ones and two samples. Each plan file holds the release's own figures for that plan.
"""

import csv
import inspect
import json
import threading
from pathlib import Path

import pytest
from typer.main import get_command

import solver
from solver.case.schema import SETTINGS, TABLES
from solver.cli import COMMANDS
from solver.cli.app import build_app
from tests.support.command import crossdock

FILES = Path(__file__).parent / "data" / "release_bbcfb24"
PLANS = sorted(path.name.removesuffix(".plan.json") for path in FILES.glob("*.plan.json"))
SAMPLES = ("tehran", "tehran_small", "houston", "alborz", "plant_to_retail", "moving_shipments")
OBJECTIVES = ("cost", "distance", "longest_shift", "off_window", "co2", "shortage", "freshness")

NEEDED = inspect.Parameter.empty
RUN = {"iterations": None, "seed": 0, "workers": None, "on_progress": None, "stop": None}
STUDY = RUN | {"seconds": 20, "scheduler": None}
# For each function: its arguments in order, and the defaults of those that have one.
FUNCTIONS = {
    "load_case": (["source"], {}),
    "solve": (["case"], RUN | {"method": "search", "seconds": 10, "start": None, "now": None}),
    "evaluate": (["case", "plan"], {}),
    "load_plan": (["path", "case"], {"case": None}),
    "write_result": (["case", "result", "path"], {}),
    "sweep": (["case", "vary", "values"], STUDY),
    "pareto": (["case", "objectives"], STUDY | {"method": "search"}),
}
RUN_FLAGS = "--set --seconds --iterations --seed --workers --out --osrm"
FLAGS = {
    "solve": f"{RUN_FLAGS} --method --start --now",
    "check": "--set --json --out --osrm",
    "sweep": f"{RUN_FLAGS} --vary --scheduler",
    "pareto": f"{RUN_FLAGS} --objectives --method --scheduler",
    "convert": "--set --osrm",
    "dashboard": "--set --port --no-browser --data",
}


def written(name):
    return json.loads((FILES / name).read_bytes())


def case_file(name):
    (path,) = (path for path in FILES.iterdir() if path.stem == name)
    return path


def released(name):
    case = solver.load_case(case_file(name))
    plan = solver.load_plan(FILES / f"{name}.plan.json", case)
    return case, solver.Result(plan, solver.evaluate(case, plan))


def holds(new, old):
    """Whether `new` has all that `old` has, with the same values. It may have further keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == (pytest.approx(old, abs=1e-6) if isinstance(old, float) else old)


def test_the_files_cover_every_form_of_case_and_both_verdicts():
    assert {case_file(name).suffix for name in PLANS} == {".json", ".xlsx", ".zip", ""}
    assert {written(f"{name}.plan.json")["status"] for name in PLANS} == {"feasible", "infeasible"}


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_is_priced_judged_and_written_as_it_was(name, tmp_path):
    old = written(f"{name}.plan.json")
    solver.write_result(*released(name), tmp_path / "plan.json")
    new = json.loads((tmp_path / "plan.json").read_bytes())

    for key in ("measures", "costs", "status", "trips", "lots", "pins"):
        assert holds(new.get(key), old.get(key)), key
    breaches = [{k: v for k, v in violation.items() if k != "message"} for violation in old["violations"]]
    assert holds(new["violations"], breaches)
    assert new.keys() >= old.keys()


def test_the_exports_for_other_systems_keep_their_fields(tmp_path):
    def rows(path):
        return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))

    for ending in ("csv", "geojson"):
        solver.write_result(*released("tehran_small"), tmp_path / f"plan.{ending}")

    old = rows(FILES / "tehran_small.export.csv")
    assert [row[: len(old[0])] for row in rows(tmp_path / "plan.csv")] == old
    assert holds(json.loads((tmp_path / "plan.geojson").read_bytes()), written("tehran_small.export.geojson"))


def test_every_column_keeps_its_name_and_default():
    tables = {name: table.columns for name, table in TABLES.items()} | {"settings": SETTINGS}
    defaults = {table: {name: c.default for name, c in columns.items()} for table, columns in tables.items()}
    assert holds(defaults, written("columns.json"))
    assert set(SETTINGS["objective"].choices) >= set(OBJECTIVES)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_keeps_its_name(name):
    assert solver.load_case(name).orders


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_keeps_its_arguments(name):
    in_order, defaults = FUNCTIONS[name]
    parameters = inspect.signature(getattr(solver, name)).parameters

    assert name in solver.__all__
    assert list(parameters)[: len(in_order)] == in_order
    assert {key: parameters[key].default for key in defaults} == defaults
    assert {key for key, each in parameters.items() if each.default is NEEDED} <= set(in_order)


def test_every_class_keeps_its_attributes():
    heard, case = [], solver.load_case("tehran_small").with_settings(budget=None)
    result = solver.solve(case, iterations=200, on_progress=heard.append, stop=threading.Event())
    (point,) = solver.sweep(case, "budget", [None], iterations=200, workers=1)
    with pytest.raises(solver.InputError) as refusal:
        solver.load_case("no such sample")

    assert {"Case", "Plan", "Evaluation", "Result", "InputError"} <= set(solver.__all__)
    for thing, kind, names in (
        (case, solver.Case, " ".join(written("columns.json")) + " warnings"),
        (result, solver.Result, "plan evaluation measures status bound proved notes"),
        (result.plan, solver.Plan, "trips lots pins"),
        (result.evaluation, solver.Evaluation, "measures costs violations feasible delivered"),
        (result.plan.trips[0], object, "id kind vehicle number depart stops door door_start sites"),
        (result.plan.lots[0], object, "order source inbound outbound quantity"),
        (heard[-1], object, "stage seconds share_done best bound"),
        (point, object, "value case result"),
        (refusal.value.problems[0], object, "message remedy file table row column"),
    ):
        assert isinstance(thing, kind)
        assert [name for name in names.split() if not hasattr(thing, name)] == []


@pytest.mark.parametrize("command", FLAGS)
def test_every_command_keeps_its_flags(command):
    parameters = get_command(build_app(COMMANDS)).commands[command].params
    flags = {flag for parameter in parameters for flag in (*parameter.opts, *parameter.secondary_opts)}
    assert flags >= set(FLAGS[command].split())


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command line in a folder with `shop`: one van, 20 km there and back at 1 each."""
    monkeypatch.chdir(tmp_path)
    tables = {
        "sites": "id,kind,x,y\ndock,dock,0,0\nshop,customer,10,0",
        "orders": "customer,quantity\nshop,4",
        "vehicles": "id,capacity,cost_per_km\nvan,10,1",
    }
    Path("shop").mkdir()
    for name, text in tables.items():
        Path("shop", f"{name}.csv").write_text(text)

    def run(line, status=0):
        done = crossdock(*line.split())
        assert done.exit_code == status, done.output
        return done.stdout

    return run


def test_solve_and_check_keep_their_files_and_exit_statuses(run):
    files = [f"plan.{ending}" for ending in ("json", "xlsx", "html", "csv", "lp", "mps")]
    run(f"solve shop --iterations 50 --seed 1 --workers 1 --out {' --out '.join(files)}")
    assert all(Path(name).stat().st_size for name in files)
    run("solve shop --seconds 0.1 --start plan.json --now 00:05 --set budget=")

    assert json.loads(run("check shop --json")).keys() >= {"measures", "costs", "violations", "warnings"}
    checked = json.loads(run("check shop plan.json --json --set budget=19", status=1))
    assert checked["measures"]["cost"] == sum(checked["costs"].values()) == 20
    assert [violation.keys() >= {"rule", "message"} for violation in checked["violations"]] == [True]
    run("solve nowhere", status=2)
    assert run("--version").startswith("Crossdock Planner ")


@pytest.mark.parametrize("method", ["search", "exact", "mga", "mga_mip", "grasp", "ga"])
def test_every_method_keeps_its_name(method, run):
    run(f"solve shop --method {method} --iterations 5 --set objective=shortage --out plan.json")
    assert json.loads(Path("plan.json").read_bytes())["measures"]["cost"] == 20


@pytest.mark.parametrize(
    ("study", "value"),
    [
        ("sweep shop --vary budget=25", 25),
        *(
            (f"pareto shop --objectives cost,longest_shift --method {method}", None)
            for method in ("search", "exact", "nsga2", "moea", "paes", "weighted")
        ),
    ],
)
def test_every_study_keeps_its_name_and_its_files(study, value, run):
    run(f"{study} --iterations 5 --workers 1 --out points.json --out points.csv --out points.xlsx")
    expected = {"format": 1, "points": [{"value": value, "plan": {"measures": {"cost": 20}}}]}
    assert holds(json.loads(Path("points.json").read_bytes()), expected)


@pytest.mark.parametrize("target", ["copy.xlsx", "copy.zip", "copy.json", "copy"])
def test_convert_keeps_its_targets(target, run):
    run(f"convert shop {target} --set budget=30")
    assert solver.load_case(target).settings.budget == 30
