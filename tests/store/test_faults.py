"""A locked, full, read-only or damaged store gets a plain message, and loses no finished plan."""

import random
import sqlite3
import tempfile
from contextlib import closing, contextmanager

import pytest

from solver.plan.evaluation import evaluate
from solver.plan.model import Plan
from solver.result import Result
from solver.store import database, rescue
from solver.store import scenarios as store
from solver.store.blobs import put_blob
from solver.store.cases import list_cases
from solver.store.database import StoreError, database_path, writing
from solver.store.jobs import find_job, stop_job
from solver.store.scenario_file import export_scenarios, import_scenarios
from solver.store.tidying import tidy
from tests.support import jobs
from tests.support.cases import customer, make_case, order, vehicle
from tests.support.old_store import put_old_store

CASE = make_case(customer("shop", 10), order("shop", 4), vehicle("van"))


@pytest.fixture(autouse=True)
def short_waits(monkeypatch, tmp_path):
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 0.5)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def save(name="Monday", case=CASE, **options):
    return store.save_scenario(case, Result(Plan(), evaluate(case, Plan())), name, **options)


def names():
    return [scenario.name for scenario in store.list_scenarios()]


@contextmanager
def locked():
    with closing(sqlite3.connect(database_path(), timeout=60)) as other:
        other.execute("BEGIN EXCLUSIVE")
        yield


@contextmanager
def read_only():
    """By SQLite's own switch, as file permissions do not hold for root."""
    opener, path = database._open, database_path()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(database, "_open", lambda p, options="": opener(p, options or "?mode=ro" * (p == path)))
        yield


@pytest.mark.parametrize(
    ("trouble", "words"), [(locked, "locked by another.*Close"), (read_only, "read-only.*Allow")]
)
def test_saved_work_opens_while_nothing_can_be_saved(trouble, words):
    saved = save()
    with trouble():
        with pytest.raises(StoreError, match=words):
            save("Tuesday")
        tidy()
        assert store.load_scenario(saved)[0] == CASE
    save("Wednesday")
    assert names() == ["Wednesday", "Monday"]


def test_an_older_store_that_is_read_only_opens_and_stays_as_it_is(data_folder):
    path = put_old_store(data_folder)
    before = path.read_bytes()
    with read_only():
        assert "My depot" in [saved.name for saved in list_cases()]
    assert path.read_bytes() == before and list(data_folder.iterdir()) == [path]


def test_a_disk_that_fills_midway_is_named():
    save()
    with pytest.raises(StoreError, match=r"disk is full.*Free"), writing() as connection:
        connection.execute("DELETE FROM scenarios")
        connection.execute("PRAGMA max_page_count = 1")
        put_blob(connection, random.Random(0).randbytes(100_000))
    assert names() == ["Monday"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"Not a database. " * 100,
        lambda data: data[: len(data) // 2],
        lambda data: data[:8192].ljust(len(data), b"x"),
    ],
    ids=["garbage", "cut short", "overwritten"],
)
def test_a_damaged_file_is_named_and_left_as_it_is(damage):
    save()
    database_path().write_bytes(damaged := damage(database_path().read_bytes()))
    for action in (names, save):
        with pytest.raises(StoreError, match=r"damaged.*backup"):
            action()
    assert database_path().read_bytes() == damaged


def test_one_damaged_scenario_breaks_no_other():
    broken = save("Broken", CASE.with_settings(budget=5.0), reusable=True)
    save("No summary")
    with writing() as connection:
        connection.execute("UPDATE scenarios SET summary = '{' WHERE name = 'No summary'")
        query = (
            "UPDATE blobs SET data = x'00' WHERE digest = (SELECT plan_digest FROM scenarios WHERE id = ?)"
        )
        connection.execute(query, (broken,))

    assert names() == ["No summary", "Broken"]
    assert store.latest_run_of(CASE.with_settings(budget=5.0)) is None
    with pytest.raises(StoreError, match="Broken is damaged"):
        store.load_scenario(broken)
    assert import_scenarios(export_scenarios(store.list_scenarios()), "all.json") == (0, 1)


def test_new_work_does_not_share_a_damaged_blob():
    save()
    with writing() as connection:
        connection.execute("UPDATE blobs SET data = x'00'")

    assert store.load_scenario(save())[0] == CASE


@pytest.mark.parametrize("data_folder_takes_files", [True, False])
def test_a_plan_finished_under_a_lock_is_shown_at_once_and_taken_in_later(
    data_folder_takes_files, data_folder, tmp_path
):
    job_id = jobs.start(jobs.save_when_told, signal=str(tmp_path / "go"), case=CASE)
    jobs.until(job_id, lambda job: job.message == "Waiting")
    if not data_folder_takes_files:
        (data_folder / "rescued").touch()

    with locked():
        (tmp_path / "go").touch()
        job = jobs.until(job_id)
        assert (job.state, job.result().name, names()) == ("done", "Monday", ["Monday"])
        assert store.load_scenario(job.result().scenario)[0] == CASE
        assert {file.is_relative_to(data_folder) for file in rescue.waiting(data_folder)} == {
            data_folder_takes_files
        }

    jobs.until(job_id, lambda _: not rescue.waiting(data_folder))
    assert (find_job(job_id).state, find_job(job_id).partials(), names()) == (
        "done",
        ["a first point"],
        ["Monday"],
    )


def test_stop_works_under_a_lock():
    job = jobs.until(jobs.start(jobs.wait_for_stop), lambda job: job.message == "Waiting")
    with locked():
        stop_job(job.id)
        assert jobs.until(job.id).result() == "best so far"


def test_a_plan_finished_on_a_damaged_store_reaches_the_next_one(data_folder, monkeypatch):
    data_folder.mkdir()
    database_path().write_text("Not a database. " * 100)
    monkeypatch.setattr(database, "_is_worker", True)
    save()
    (data_folder / "rescued" / "0.json").write_text("{")

    database_path().unlink()

    assert names() == ["Monday"]
    assert [file.name for file in (data_folder / "rescued").iterdir()] == ["0.damaged"]
