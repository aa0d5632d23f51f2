"""What changed between two cases, in words."""

from dataclasses import replace

from solver.studies.differences import case_differences
from tests.support.cases import customer, leg, make_case, order, vehicle
from tests.support.random_cases import random_case
from tests.support.worked import with_row, worked


def test_settings_are_named_with_their_units():
    case, _ = worked()
    changed = case.with_settings(
        budget=None, min_freshness=0.75, floor_storage=False, objective="co2", end=1500
    )

    assert case_differences(case, case) == []
    assert case_differences(case, changed) == [
        "End: 18:00 → 01:00+1",
        "Objective: Cost → CO₂",
        "Budget: $900.00 → none",
        "Minimum freshness: 60% → 75%",
        "Floor storage: yes → no",
    ]


def test_rows_that_came_went_or_changed_are_named():
    case, _ = worked()
    changed = with_row(replace(case, doors=case.doors[:2]), "vehicles", "van", count=3)

    assert case_differences(case, changed) == ["Vehicles: van, count 1 → 3", "Doors: S2 removed"]
    assert "Doors: S2 added" in case_differences(changed, case)


def test_a_changed_travel_table_is_noticed():
    rows = customer("shop", 10), order("shop"), vehicle()

    before, after = (make_case(*rows, leg("dock", "shop", minutes)) for minutes in (10, 11))

    assert case_differences(before, after) == ["Travel times or distances differ"]


def test_any_two_cases_can_be_compared():
    for seed in range(40):
        assert case_differences(random_case(seed), random_case(seed + 1))
