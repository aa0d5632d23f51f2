"""A store written by release bbcfb24 opens whole."""

import pickle
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing
from functools import partial

import numpy as np
import pytest

from solver.store import cases, scenarios
from solver.store.database import reading
from solver.store.jobs import find_job
from solver.store.migration.old_values import old_value
from solver.store.scenario_file import import_scenarios
from solver.store.studies import list_studies, load_study
from solver.store.values import UnreadableValueError, get_value
from tests.support.old_store import MONDAY, OLD_FOLDER, old_tabs, put_old_store

NAMES = {"My depot", "Second depot", "Tehran vegetables (9 customers)"}
# North is 12 km away by its table, and south 10: 44 km at $2.00.
COST = 88
OPEN = "from solver.store.cases import list_cases; print(len(list_cases()))"


@pytest.fixture
def old(data_folder):
    return put_old_store(data_folder)


def value(name, key):
    saved = next(saved for saved in cases.list_cases() if saved.name == name)
    return get_value(cases.digests_of(saved.id)[key])


def study(kind):
    (saved,) = list_studies(kind)
    return load_study(saved, find_job(saved.id))


def contents(path):
    with closing(sqlite3.connect(path)) as connection:
        return [*connection.iterdump(), connection.execute("PRAGMA user_version").fetchone()]


def change(path, query, *parameters):
    with closing(sqlite3.connect(path)) as connection, connection:
        assert connection.execute(query, parameters).rowcount


def notes():
    with reading() as connection:
        return [row["note"] for row in connection.execute("SELECT note FROM upgrade_notes")][1:]


def test_scenarios_keep_their_ids_and_the_file_is_backed_up(old):
    before = contents(old)

    assert [(saved.id, saved.name) for saved in scenarios.list_scenarios()] == [(MONDAY, "Monday")]
    assert [saved.name for saved in scenarios.deleted_scenarios()] == ["Deleted"]
    assert scenarios.load_scenario(MONDAY)[1].measures["cost"] == COST
    assert contents(old.with_name("crossdock.schema-1.sqlite")) == before
    assert notes() == []
    with reading() as connection:
        assert all(
            zlib.decompress(row[0])[:1] == b"{" for row in connection.execute("SELECT data FROM blobs")
        )


def test_its_export_is_imported():
    assert import_scenarios((OLD_FOLDER / "scenarios.json").read_bytes(), "scenarios.json") == (1, 0)
    assert scenarios.load_scenario(MONDAY)[1].measures["cost"] == COST


def test_tabs_with_work_become_cases(old):
    assert sorted(saved.name for saved in cases.list_cases()) == sorted(NAMES)
    assert value("My depot", "settings").budget == 500
    assert value("My depot", "case").travel.km[0, 1] == 12
    assert value("My depot", "road_server") == "http://localhost:5000"
    assert value("My depot", "stress:delays").days == 200
    assert value("Second depot", "case").settings.budget == 300
    assert value("Tehran vegetables (9 customers)", "settings").budget == 900


def test_the_day_is_kept_with_the_plan_and_its_history(old):
    plan, history = value("My depot", "plan").result.plan, value("My depot", "adjust:history")

    assert (plan.day.now, plan.day.out) == (350, {("van", 1)})
    assert history.current.draft.plan == plan
    assert [(step.draft.now, len(step.draft.out)) for step in history.done] == [(None, 0), (350, 0), (350, 1)]


def test_every_old_tab_leads_to_its_case(old):
    first, refreshed, look, limited = (f"tab {tab}" for tab in old_tabs())

    assert cases.case_from(refreshed).name == "My depot"
    assert cases.case_from(look).kind == "sample"
    assert cases.case_from(limited).kind == "own"
    assert cases.case_from(first) == cases.case_from(refreshed)


def test_studies_are_kept(old):
    sweep, tornado, front, comparison = map(study, ("sweep", "tornado", "front", "comparison"))

    assert sweep.saved.name == "My depot: Trucks of type van sweep"
    assert sweep.arguments["variation"].name == "trucks:van"
    assert [point.case.vehicles[0].count for point in sweep.outcome] == [1, 2]
    assert sweep.outcome[1].result.measures["cost"] == COST
    assert tornado.outcome.base.measures["cost"] == COST and tornado.outcome.swings
    assert min(result.measures["cost"] for result in front.outcome) == COST
    assert comparison.outcome[0].results[0].measures["cost"] == COST
    assert (sweep.saved.is_partial, comparison.saved.is_partial) == (False, True)


@pytest.mark.parametrize("data", [b"not zlib", zlib.compress(b"\x80\x04not a pickle")])
def test_an_unreadable_plan_costs_only_the_plan(old, data):
    change(
        old,
        "UPDATE blobs SET data = ? WHERE digest IN (SELECT digest FROM tab_values WHERE key = 'plan')",
        data,
    )

    assert value("My depot", "settings").budget == 500
    assert value("My depot", "adjust:history").current.draft.now == 350
    with pytest.raises(UnreadableValueError):
        value("My depot", "plan")
    assert notes() == ["The plan of My depot could not be read."]


def test_a_study_with_an_unreadable_result_keeps_its_last_partial_one(old):
    change(
        old,
        "UPDATE job_values SET value = x'00' WHERE kind = 'result' AND job = "
        "(SELECT id FROM jobs WHERE title = 'The sweep')",
    )

    assert study("sweep").saved.is_partial and study("sweep").outcome
    assert not study("tornado").saved.is_partial
    assert len(notes()) == 1


def test_nothing_that_a_pickle_names_is_called(tmp_path):
    class MakesAFile:
        def __reduce__(self):
            return open, (str(tmp_path / "made"), "w")

    for odd in (MakesAFile(), partial(print)):
        with pytest.raises(TypeError):
            old_value(pickle.dumps(odd))
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("protocol", [4, 5])
def test_arrays_are_rebuilt(protocol):
    table = np.array([[0.0, np.inf, 3.0], [2.0, 0.0, 4.0]])
    plain, turned, number = old_value(pickle.dumps([table, table.T, np.float64(1.5)], protocol))

    assert (plain.tolist(), turned.tolist(), number) == (table.tolist(), table.T.tolist(), 1.5)


@pytest.mark.slow
def test_an_upgrade_killed_midway_changes_nothing_and_two_at_once_make_one(old):
    before = contents(old)
    die = "import os, solver.store.migration.upgrade as u; u.drop_unused_blobs = lambda _: os._exit(9); "
    assert subprocess.run([sys.executable, "-c", die + OPEN]).returncode == 9
    assert contents(old) == before

    both = [subprocess.Popen([sys.executable, "-c", OPEN], stdout=subprocess.PIPE) for _ in range(2)]

    assert [int(process.communicate()[0]) for process in both] == [len(NAMES)] * 2
    assert [file.name for file in old.parent.glob("*schema*")] == ["crossdock.schema-1.sqlite"]
