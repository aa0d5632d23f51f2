import pytest

from solver import InputError
from solver.store import cases
from solver.store.cases import ChangedElsewhereError, SavedCase
from solver.store.values import get_value


def made(name, kind="own", origin=None, updated=0, **values):
    saved = SavedCase(cases.new_id(), name, kind, None, origin, 0, updated, None)
    cases.create_case(saved, values or {"case": "first"})
    return saved.id


def held(case_id, version=cases.CURRENT):
    return {key: get_value(digest) for key, digest in cases.digests_of(case_id, version).items()}


def save(case_id, note=None, **values):
    cases.save_values(case_id, values, cases.digests_of(case_id), {"case"}, note)


def names():
    return [saved.name for saved in cases.list_cases()]


def test_only_the_planners_own_are_listed_last_worked_on_first():
    monday, _ = made("Monday", updated=1), made("Tuesday", updated=2)
    made("A sample", "sample"), made("A what-if", "what_if")
    assert names() == ["Tuesday", "Monday"]
    save(monday, case="second")
    assert names() == ["Monday", "Tuesday"]


def test_a_stale_write_of_a_guarded_value_writes_nothing():
    case_id = made("Monday")
    seen = cases.digests_of(case_id)
    save(case_id, case="theirs")
    with pytest.raises(ChangedElsewhereError):
        cases.save_values(case_id, {"case": "mine", "choice": 1}, seen, {"case"}, "An edit")
    assert held(case_id) == {"case": "theirs"} and cases.versions_of(case_id) == []


def test_the_same_change_twice_and_unguarded_values_are_no_conflict():
    case_id = made("Monday")
    seen = cases.digests_of(case_id)
    save(case_id, case="same", choice=1)
    cases.save_values(case_id, {"case": "same", "choice": 2}, seen, {"case"})
    assert held(case_id) == {"case": "same", "choice": 2}


def test_going_back_restores_every_value_and_can_be_undone():
    case_id = made("Monday")
    save(case_id, "An edit", case="second", plan="a plan")
    cases.restore_version(case_id, 1)
    assert held(case_id) == {"case": "first"}
    cases.restore_version(case_id, 2)
    assert held(case_id) == {"case": "second", "plan": "a plan"}
    assert cases.versions_of(case_id)[-1].note == "An edit"


def test_the_first_version_and_the_latest_are_kept(monkeypatch):
    monkeypatch.setattr(cases, "MOST_VERSIONS", 2)
    case_id = made("Monday")
    for turn in range(5):
        save(case_id, "An edit", case=turn)
    assert [each.version for each in cases.versions_of(case_id)] == [5, 4, 1]
    assert held(case_id, 1) == {"case": "first"} and held(case_id, 2) == {}


def test_a_deleted_case_comes_back_whole_under_a_free_name():
    case_id = made("Monday")
    cases.delete_case(case_id)
    assert names() == [] and [saved.id for saved in cases.deleted_cases()] == [case_id]
    made("Monday")
    cases.restore_case(case_id)
    cases.restore_case(case_id)
    assert sorted(names()) == ["Monday", "Monday (2)"] and held(case_id) == {"case": "first"}


@pytest.mark.parametrize("name", [" ", "Tuesday", " Tuesday "])
def test_a_blank_or_taken_name_is_refused(name):
    case_id, _ = made("Monday"), made("Tuesday")
    with pytest.raises(InputError):
        cases.rename_case(case_id, name)
    assert cases.find_case(case_id).name == "Monday"


def test_one_origin_finds_the_first_case_made_from_it():
    first, second = made("A", "sample", "here"), made("B", "sample", "here")
    assert cases.case_from("here").id == first and cases.find_case(second)
