"""Studies in the store, and as files."""

import json
import threading
from dataclasses import replace

import pytest

from solver import solve
from solver.case.problems import InputError
from solver.result import Request
from solver.store import studies
from solver.store.database import DATA_VARIABLE, writing
from solver.store.jobs import find_job, stop_job, submit
from solver.store.study_file import export_study, import_study
from solver.store.tidying import tidy
from solver.store.values import get_value, put_value
from solver.studies.comparison import run_trials
from solver.studies.paper_studies import PAPER_STUDIES
from solver.studies.searches import Effort
from solver.studies.standings import plan_standings
from solver.studies.variations import variations
from tests.support.jobs import until
from tests.support.trade import one_trip

CASE, EFFORT = one_trip(), Effort(0.5, 0)
ARGUMENTS = {
    "sweep": {"effort": EFFORT, "variation": variations(CASE)["budget"], "values": [5.0, 80.0, None]},
    "tornado": {"effort": EFFORT, "swing": 0.2, "objective": "cost"},
    "front": {"effort": EFFORT, "objectives": ("cost", "co2"), "method": "search"},
    "comparison": {"methods": ["search", "grasp"], "seeds": [0], "seconds": 0.3, "objectives": None},
}


@pytest.fixture(autouse=True)
def own_store(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "here"))


def start(kind, **changes):
    return studies.start_study(kind, "Monday", None, case=CASE, **ARGUMENTS[kind] | changes)


def loaded(study_id):
    job = until(study_id)
    assert not job.error
    return studies.load_study(studies.find_study(study_id), job)


def damaged(form):
    """Each with one value, near the top, taken out or of the wrong kind."""
    for key, item in form.items():
        yield {name: each for name, each in form.items() if name != key}
        yield from (form | {key: wrong} for wrong in (None, "x", [[]]))
        if key in ("points", "swings", "trials"):
            yield from (form | {key: [inner]} for inner in damaged(item[0]))


@pytest.mark.parametrize("kind", ARGUMENTS)
def test_a_study_reads_back_and_travels_as_a_file(kind, tmp_path, monkeypatch):
    study = loaded(start(kind))
    content = export_study(study)
    assert study.outcome and not study.saved.is_partial
    if kind == "tornado":
        # The diesel is the cheapest; the case's own aim would have chosen the electric van.
        assert study.outcome.base.measures["cost"] == 10

    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "there"))
    assert [import_study(content, "a.json")[1] for _ in range(2)] == [True, False]
    assert export_study(loaded(study.saved.id)) == content

    for number, form in enumerate(damaged(json.loads(content) | {"id": "ID"})):
        try:
            saved, _ = import_study(json.dumps(form).replace('"ID"', f'"{number:016x}"').encode(), "a.json")
        except InputError as error:
            assert error.problems[0].file == "a.json"
        else:
            export_study(loaded(saved.id))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "asked"),
    [
        ("sweep", {"values": [], "paper": "Tehran: budget"}),
        ("sweep", {"values": [], "variation": variations(CASE)["limits"]}),
        ("front", {"objectives": ("cost", "off_window"), "paired": True}),
    ],
)
def test_found_ranges_and_paired_fronts_travel_as_files(kind, asked, tmp_path, monkeypatch):
    study = loaded(start(kind, **asked))
    content = export_study(study)
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "there"))
    again = loaded(import_study(content, "a.json")[0].id)

    assert export_study(again) == content
    assert again.arguments.keys() == study.arguments.keys()


def test_an_imported_plan_is_judged_again():
    form = json.loads(export_study(loaded(start("comparison"))))
    form["id"], form["case"]["settings"]["budget"] = "0" * 16, 1
    search, _ = loaded(import_study(json.dumps(form).encode(), "a.json")[0].id).outcome

    assert (search.results, [result.status for result in search.broken]) == ((), ["infeasible"])


def test_a_run_that_ends_on_a_broken_plan_is_marked_and_not_ranked():
    case = one_trip(budget=5)
    trials = list(run_trials(case, ["search"], [0], Request(iterations=50)))
    (row,) = plan_standings(case, trials)

    assert (row.planned, row.broken, row.best) == (0, 1, None)


def test_two_clicks_start_one_study_and_a_stopped_one_is_partial():
    clicks = [
        threading.Thread(target=start, args=("sweep",), kwargs={"effort": Effort(600, 0)}) for _ in "12"
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        for click in clicks:
            step(click)
    (saved,) = studies.list_studies("sweep")
    stop_job(saved.id)

    assert loaded(saved.id).saved == replace(saved, is_running=False, is_partial=True)


def test_only_a_deleted_study_is_ever_tidied():
    first, second = (loaded(start("front", effort=Effort(0.2, seed))).saved for seed in (0, 1))
    assert (first.name, second.name) == ("Monday", "Monday (2)")
    for saved in (first, second):
        studies.delete_study(saved.id)
    studies.restore_study(first.id)
    tidy(now=first.created + 400 * 24 * 3600)

    assert studies.list_studies("front") == [first]
    assert loaded(first.id).outcome and find_job(second.id) is None


@pytest.mark.parametrize("paper", [p for p in PAPER_STUDIES if p.values], ids=lambda paper: paper.title)
def test_a_papers_input_reads_back(paper):
    case, variation = paper.load()
    with writing() as connection:
        digest = put_value(connection, {"case": case, "variation": variation})

    value = paper.values[-1]
    assert get_value(digest)["variation"].applied(case, value) == variation.applied(case, value)


def test_the_advice_reads_back():
    case = one_trip(budget=4)
    closest = solve(case, iterations=3000, workers=1)
    job = submit(
        "solver.jobs.study_jobs:advice_job", "Advice", case=case, effort=Effort(2, 0), closest=closest
    )
    remedy = until(job).result().remedies[0]

    assert (remedy.case.settings.budget, remedy.result.status) == (10, "feasible")
