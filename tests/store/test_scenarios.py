"""Saved scenarios, their file, and the database that holds them."""

import json
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from solver.case.problems import InputError
from solver.store import scenarios as store
from solver.store.database import DATA_VARIABLE, SCHEMA_VERSION, database_path, reading
from solver.store.scenario_file import export_scenarios, import_scenarios
from solver.store.scenarios import Run
from solver.store.tidying import KEPT_DAYS, tidy
from tests.support.worked import result_of, tehran, worked

DAY = 24 * 3600


def save(name="Monday", **options):
    case, plan = worked()
    return store.save_scenario(case, result_of(case, plan), name, Run("search", 2.0, 5), **options)


def names():
    return [scenario.name for scenario in store.list_scenarios()]


def blob_count():
    with reading() as connection:
        return connection.execute("SELECT count(*) FROM blobs").fetchone()[0]


@pytest.mark.parametrize("sample", [worked, tehran])
def test_a_scenario_comes_back_with_its_case_plan_proof_and_run(sample):
    case, plan = sample()
    case = case.with_settings(budget=5000.0)
    result = result_of(case, plan, bound=100.0, notes=("A note.",))

    saved = store.save_scenario(case, result, " =1+1\n<b>x</b> ", Run("exact", 60.0, 3))

    assert store.load_scenario(saved) == (case, result)
    scenario = store.find_scenario(saved)
    assert (scenario.name, scenario.run) == ("=1+1 <b>x</b>", Run("exact", 60.0, 3))
    assert scenario.measures == result.measures


def test_only_a_reusable_run_of_the_very_same_case_stands_in_for_a_solve():
    case, _ = worked()
    older, newer = save(reusable=True), save(reusable=True)
    save("Edited")

    assert store.latest_run_of(case).id == newer
    assert store.latest_run_of(case.with_settings(budget=901.0)) is None
    store.delete_scenarios([newer])
    assert store.latest_run_of(case).id == older


def test_a_renaming_is_refused_if_another_tab_got_there_first():
    saved = save()
    store.rename_scenario(saved, "Monday", "Mine")

    with pytest.raises(InputError, match="renamed in another tab"):
        store.rename_scenario(saved, "Monday", "Theirs")
    with pytest.raises(InputError, match="needs a name"):
        store.rename_scenario(saved, "Mine", "  ")
    assert names() == ["Mine"]


def test_a_deleted_scenario_can_be_restored_until_it_is_tidied_away():
    kept, deleted = save("Kept"), save("Deleted")
    store.delete_scenarios([deleted])
    assert (names(), store.find_scenario(deleted)) == (["Kept"], None)

    tidy(time.time() + (KEPT_DAYS - 1) * DAY)
    store.restore_scenarios([deleted])
    assert names() == ["Deleted", "Kept"]

    store.delete_scenarios([deleted])
    tidy(time.time() + (KEPT_DAYS + 1) * DAY)
    assert (names(), store.deleted_scenarios()) == (["Kept"], [])
    # The two shared their stored case and plan.
    assert store.load_scenario(kept)[1].plan == worked()[1]
    store.delete_scenarios([kept])
    tidy(time.time() + (KEPT_DAYS + 1) * DAY)
    assert blob_count() == 0


def test_ten_writers_at_once_on_a_new_database_lose_nothing():
    wanted = [f"Run {number}" for number in range(10)]
    with ThreadPoolExecutor(10) as pool:
        list(pool.map(save, wanted))

    assert sorted(names()) == wanted


def test_exported_scenarios_import_elsewhere_once_and_keep_their_links(tmp_path, monkeypatch):
    ids = [save("تهران", created=1e9), save("Second", created=2e9)]
    content, loaded = export_scenarios(store.list_scenarios()), store.load_scenario(ids[0])
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "elsewhere"))

    assert import_scenarios(content, "s.json") == (2, 0)
    assert import_scenarios(content, "s.json") == (0, 2)
    assert names() == ["Second", "تهران"]
    assert store.load_scenario(ids[0]) == loaded
    assert store.find_scenario(ids[0]).run == Run("search", 2.0, 5)
    store.delete_scenarios(ids[:1])
    assert import_scenarios(content, "s.json") == (1, 1)
    assert len(names()) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a scenario file"),
        (b"\xff\xfe\x00", "not a scenario file"),
        (b'{"format": 1, "scenarios": [{"id"', "cut short"),
        (b'{"trips": [], "lots": []}', "holds no scenarios"),
        (b'{"format": 2, "scenarios": []}', "format 2"),
        (b'{"format": 1, "scenarios": [7]}', "Scenario 1 is incomplete"),
    ],
)
def test_a_file_of_another_kind_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=rf"s\.json: .*{message}"):
        import_scenarios(content, "s.json")


@pytest.mark.parametrize(
    "damage",
    [
        {"id": "not an id"},
        {"name": None},
        {"created": "yesterday"},
        {"created": "9999-12-31T23:59:59-23:00"},
        {"seconds": 10**400},
        {"case": {}},
        {"case": {"format": 1, "settings": [], "sites": 3}},
        {"plan": {"trips": [{"kind": "flight"}]}},
    ],
)
def test_one_damaged_scenario_means_that_none_is_imported(damage, tmp_path, monkeypatch):
    save(), save()
    data = json.loads(export_scenarios(store.list_scenarios()))
    data["scenarios"][1] |= damage
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "elsewhere"))

    with pytest.raises(InputError, match=r"s\.json"):
        import_scenarios(json.dumps(data).encode(), "s.json")
    assert names() == []


def test_a_newer_or_damaged_database_is_refused_and_left_as_it_is():
    save()
    with closing(sqlite3.connect(database_path())) as connection:
        connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION + 1}")
    with pytest.raises(InputError, match="newer version"):
        names()

    database_path().write_text("Not a database. " * 100)
    with pytest.raises(InputError, match=r"cannot be opened.*--data"):
        save()
    assert database_path().read_text() == "Not a database. " * 100
