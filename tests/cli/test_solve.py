import json
import os
import signal
import subprocess

import pytest

import solver
from solver.cli.progress import COMPILING
from solver.cli.solve import METHOD_HELP
from solver.files.cases.write import write_case
from solver.result import Progress
from solver.solving import METHODS
from tests.support.cases import at, customer, make_case, order, vehicle
from tests.support.command import CROSSDOCK, crossdock
from tests.support.worked import TEHRAN_PLAN, result_of, tehran

QUICKLY = ("--iterations", 300, "--workers", 1)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder. Its case.json has two shops, 10 and 20 km east, and vans of 5 at $1.00 a km."""
    monkeypatch.chdir(tmp_path)
    write_case(two_shops(), tmp_path / "case.json")
    return tmp_path


def two_shops(*rows, **far):
    shops = customer("near", 10), customer("far", 20, **far), order("near", 2), order("far", 2)
    return make_case(*shops, *rows, vehicle("van", 5, count=2, cost_per_km=1), start=at("08:00"))


@pytest.fixture
def searching(monkeypatch):
    """Puts a given function in the search's place."""
    return lambda method: monkeypatch.setattr("solver.methods.default.search_with_fallback", method)


def written(path):
    return json.loads(path.read_bytes())


def test_a_plan_is_summarised_written_and_passes_check(folder):
    run = crossdock("solve", "case.json", *QUICKLY, "--out", "plan.json", "--out", "plan.xlsx")

    assert run.exit_code == 0
    # One van, out to the far shop and back.
    assert run.stdout.splitlines()[-1].endswith("Cost: $40.00.")
    assert written(folder / "plan.json")["measures"]["cost"] == 40
    assert (folder / "plan.xlsx").read_bytes().startswith(b"PK")
    assert crossdock("check", "case.json", "plan.json").exit_code == 0


def test_the_exact_method_says_that_it_has_a_proof(folder):
    run = crossdock("solve", "case.json", "--method", "exact", "--seconds", 60, "--out", "plan.json")

    assert run.stdout.splitlines()[-1] == "Proved optimal. Cost: $40.00."
    assert written(folder / "plan.json")["status"] == "optimal"


def test_the_same_seed_and_iterations_write_the_same_file(folder):
    for name in ("first.json", "second.json"):
        crossdock("solve", "tehran_small", *QUICKLY, "--seed", 3, "--out", name)
    assert written(folder / "first.json") == written(folder / "second.json")


def test_an_order_dropped_to_save_money_is_flagged(folder):
    write_case(two_shops(customer("remote", 500), order("remote", shortage_cost=7)), folder / "case.json")
    run = crossdock("solve", "case.json", *QUICKLY)

    assert run.exit_code == 0
    assert "remote-goods for remote: 1 of 1 short, at a shortage cost of $7.00" in run.stdout


def test_a_limit_in_the_way_gives_status_1_the_closest_plan_and_a_remedy(folder):
    run = crossdock("solve", "case.json", *QUICKLY, "--set", "budget=39", "--out", "plan.json")

    assert run.exit_code == 1
    assert "The cheapest plan found costs $40.00; the budget is $39.00." in run.stdout
    assert "That gives a plan within every rule, with cost $40.00." in run.stdout
    assert written(folder / "plan.json")["status"] == "infeasible"


def test_a_quick_proof_comes_first(folder):
    write_case(two_shops(closes=at("08:15")), folder / "case.json")
    run = crossdock("solve", "case.json", *QUICKLY)

    assert run.exit_code == 1
    _, _, heading, proof, *_, verdict = run.stdout.splitlines()
    assert heading == "No plan can keep every rule:"
    assert "08:15" in proof and "08:20" in proof
    assert verdict.startswith("Proved impossible")


def test_replanning_keeps_what_has_begun_and_lists_the_changes(folder):
    crossdock("solve", "case.json", *QUICKLY, "--out", "morning.json")
    write_case(two_shops(customer("rush", 15), order("rush")), folder / "case.json")
    run = crossdock(
        "solve", "case.json", *QUICKLY, "--start", "morning.json", "--now", "08:05", "--out", "new.json"
    )

    [morning], new = solver.load_plan("morning.json").trips, solver.load_plan("new.json").trips
    assert run.exit_code == 0
    assert morning in new
    assert [trip.depart for trip in new if trip != morning] == [at("08:05")]
    assert "rush is now visited by" in run.stdout


def test_conflicting_pins_are_explained(folder):
    pins = [{"kind": "truck", "site": "far", "vehicle": "van", "number": number} for number in (1, 2)]
    (folder / "pinned.json").write_text(json.dumps({"format": 1, "trips": [], "lots": [], "pins": pins}))
    run = crossdock("solve", "case.json", *QUICKLY, "--start", "pinned.json")

    assert run.exit_code == 2
    assert "conflict" in run.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--out", "plan.pdf"], "End its name in one of .xlsx"),
        (["--out", "missing/plan.json"], "does not exist"),
        (["--out", "plan.geojson"], "latitude and longitude"),
        (["--out", "case.json"], "would overwrite the case"),
        (["--seconds", 1, "--iterations", 5], "cannot be used together"),
        (["--seconds", 0], "above 0"),
        (["--seconds", "nan"], "above 0"),
        (["--workers", 0], "--workers"),
        (["--method", "magic"], "There is no method 'magic'"),
        (["--now", "09:00"], "--start"),
        (["--start", TEHRAN_PLAN, "--now", "teatime"], "--now teatime is not a time"),
        (["--start", "missing.json"], "missing.json"),
    ],
)
def test_unusable_input_is_refused_before_the_search(folder, searching, arguments, words):
    searching(lambda case, request: pytest.fail("It searched."))
    run = crossdock("solve", "case.json", *arguments)

    assert run.exit_code == 2
    assert words in run.stderr
    assert [path.name for path in folder.iterdir()] == ["case.json"]


@pytest.mark.parametrize(("name", "keyword"), [("model.lp", "bounds"), ("model.mps", "columns")])
def test_the_exact_model_is_written_without_a_search(folder, searching, name, keyword):
    searching(lambda case, request: pytest.fail("It searched."))

    assert crossdock("solve", "case.json", "--out", name).exit_code == 0
    assert keyword in (folder / name).read_text().lower()


def test_the_compile_is_announced_once_on_standard_error(searching):
    def compile_first(case, request):
        request.on_progress(Progress("compiling"))
        request.on_progress(Progress("compiling"))
        return result_of(*tehran())

    searching(compile_first)
    assert crossdock("solve", "tehran").stderr.splitlines().count(COMPILING) == 1


@pytest.mark.skipif(os.name == "nt", reason="It needs a pseudo-terminal.")
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_keeps_the_best_plan(folder):
    screen, terminal = os.openpty()
    command = [*CROSSDOCK, "solve", "case.json", "--seconds", "600", "--workers", "1", "--out", "plan.json"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=environment, text=True
    ) as process:
        os.close(terminal)
        shown = b""
        while b"best $40.00" not in shown:
            shown += (more := os.read(screen, 4096))
            assert more, shown
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate(timeout=120)
    os.close(screen)

    assert process.returncode == 0
    assert "Stopped early" in summary
    assert written(folder / "plan.json")["measures"]["cost"] == 40


def test_the_help_names_every_method():
    assert set(METHODS) <= set(METHOD_HELP.replace(",", " ").replace(";", " ").replace(".", " ").split())
