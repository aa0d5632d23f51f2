"""No rule can be added unnoticed: its column names a feature, and whatever has not learnt it says so."""

from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Plan, pareto, solve
from solver.case import features as feature_module
from solver.case.days import OF_A_SITES_DAY, on_day
from solver.case.features import DAY_UNDER_WAY, Feature
from solver.case.rows import SiteDay
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES, features
from solver.methods.exact.export import model_bytes
from solver.methods.exact.method import solve_cold
from solver.methods.search import driver
from solver.plan.model import Day, Pin
from solver.proofs.promises import promise_conflicts
from solver.proofs.quick import quick_proofs
from solver.result import Request
from solver.solving import METHODS
from solver.studies.pareto import FRONT_METHODS
from tests.support.cases import customer, make_case, order, supplier, vehicle
from tests.support.random_cases import random_case
from tests.support.random_rules import WORKING_DAY_CASES, covering_case

COLUMNS = {name: table.columns for name, table in TABLES.items()} | {"settings": SETTINGS}
NEW_RULE = "a rule from the future"


@pytest.fixture(scope="module")
def random_cases():
    return [
        make(seed, "small")
        for make in (random_case, covering_case, *WORKING_DAY_CASES)
        for seed in range(120)
    ]


def features_of(column):
    return set(column.feature.values()) if isinstance(column.feature, dict) else {column.feature}


def values_in(case, table, column):
    if table in ROW_TABLES:
        return {getattr(row, column.attribute) for row in getattr(case, table)}
    if table == "settings":
        return {getattr(case.settings, column.attribute)}
    given = getattr(case.travel, column.attribute if column.kind == "amount" else "minutes")
    return set() if given is None else set(np.ravel(given))


def test_a_sites_day_only_sets_columns_of_sites_and_no_method_sees_it():
    for name in OF_A_SITES_DAY:
        assert COLUMNS["site_days"][name].feature == COLUMNS["sites"][name].feature
    case = replace(one_shop(), site_days=(SiteDay("shop", "Mon", closes=50.0),))
    assert on_day(case, "Mon") == one_shop(closes=50.0)
    with pytest.raises(InputError, match="only on some days"):
        solve(case, iterations=1)


@pytest.mark.parametrize("table", [table for table in COLUMNS if table != "site_days"])
def test_every_column_has_a_feature_and_the_random_cases_use_it(table, random_cases):
    for column in COLUMNS[table].values():
        assert all(isinstance(feature, Feature) for feature in features_of(column)), column.name
        if isinstance(column.feature, dict):
            assert set(column.feature) == set(column.choices) - {column.default}, column.name
        if column.feature != Feature.LABELS:
            drawn = set().union(*(values_in(case, table, column) for case in random_cases))
            assert drawn - {column.default}, f"No random case sets {column.name}."
            assert drawn >= set(column.choices), f"No random case has every {column.name}."


def test_every_feature_belongs_to_a_random_case_or_to_a_request(random_cases):
    of_a_request = DAY_UNDER_WAY | {Feature.STAYING_CLOSE}
    assert frozenset().union(*map(features, random_cases)) == set(Feature) - of_a_request


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({}, set()),
        ({"start": Plan()}, set()),
        ({"close_to": Plan()}, {Feature.STAYING_CLOSE}),
        ({"start": Plan(pins=(Pin("time", site="shop", time=5.0),))}, {Feature.PINS}),
        ({"start": Plan(), "now": 0.0}, {Feature.TIME_NOW}),
        ({"start": Plan(day=Day(now=0.0))}, {Feature.TIME_NOW}),
        ({"start": Plan(day=Day(out=frozenset({("van", 1)})))}, {Feature.TRUCKS_OUT}),
        ({"start": Plan(day=Day(9.0, late_back=(("van-1", 5.0),)))}, {Feature.TIME_NOW, Feature.TRUCKS_OUT}),
    ],
)
def test_a_request_names_what_it_asks_of_the_day(asked, expected):
    assert Request(**asked).features == expected


@pytest.fixture
def with_new_rule(monkeypatch):
    """Makes the setting `currency` switch on a feature that nothing has listed."""
    monkeypatch.setattr(feature_module, "Feature", [*Feature, NEW_RULE])
    monkeypatch.setitem(SETTINGS, "currency", replace(SETTINGS["currency"], feature=NEW_RULE))
    return lambda case: case.with_settings(currency="€")


def one_shop(quantity=1, **hours):
    return make_case(customer("shop", 10, **hours), order("shop", quantity), vehicle(), objective="shortage")


def declined():
    return pytest.raises(InputError, match=f"does not handle {NEW_RULE}")


@pytest.mark.parametrize("method", METHODS)
def test_every_method_declines_a_new_rule_by_name(method, with_new_rule):
    with declined():
        solve(with_new_rule(one_shop()), method=method, iterations=1)


@pytest.mark.parametrize("method", FRONT_METHODS)
def test_every_method_for_a_front_declines_a_new_rule_by_name(method, with_new_rule):
    with declined():
        pareto(with_new_rule(one_shop()), ("cost", "co2"), method=method, iterations=1, workers=1)


def test_the_exact_model_is_neither_written_nor_solved_without_a_new_rule(with_new_rule):
    with declined():
        model_bytes(with_new_rule(one_shop()), "lp")
    with declined():
        solve_cold(with_new_rule(one_shop()), Request(iterations=1))


def test_the_exact_method_proves_nothing_about_a_rule_that_only_the_search_knows(with_new_rule, monkeypatch):
    monkeypatch.setattr(driver, "SCOPE", replace(driver.SCOPE, handled=driver.SCOPE.handled | {NEW_RULE}))
    assert solve(one_shop(), method="exact", iterations=50).status == "optimal"

    result = solve(with_new_rule(one_shop()), method="exact", iterations=50)

    assert (result.status, result.bound) == ("feasible", None)
    assert f"The exact model does not handle {NEW_RULE}." in result.notes[0]


# The van takes 10 pallets, and the shop is 10 minutes away.
@pytest.mark.parametrize("impossible", [one_shop(quantity=11), one_shop(closes=5.0)], ids=["loads", "times"])
def test_a_quick_proof_abstains_from_a_new_rule(impossible, with_new_rule):
    assert quick_proofs(impossible)
    assert quick_proofs(with_new_rule(impossible)) == []


def test_a_proof_about_promised_times_abstains_from_a_new_rule(with_new_rule):
    too_soon = [Pin("time", site="shop", time=5.0)]
    assert list(promise_conflicts(one_shop(), Plan(), too_soon, None))
    assert not list(promise_conflicts(with_new_rule(one_shop()), Plan(), too_soon, None))


def test_a_supplier_that_no_order_draws_on_is_no_pickup():
    case = make_case(supplier("farm", 5), customer("shop", 10), order("shop"), vehicle())
    assert solve(case, method="mga", iterations=1).status == "feasible"
