import pytest
from pytest import approx

from solver import InputError, evaluate, load_case
from solver.case.columns import columns_of
from solver.case.settings import Settings
from solver.studies.found_ranges import finds_its_range
from solver.studies.paper_inputs import NO_PENALTY, without_distances
from solver.studies.paper_studies import PAPER_STUDIES
from solver.studies.ranges import suggested_values
from solver.studies.sweep import varied_cases
from solver.studies.variations import find_variation, variations
from tests.support.cases import arrival, customer, door, make_case, order, supply, transfer, vehicle
from tests.support.samples import ONE_DAY_SAMPLES
from tests.support.worked import tehran


def varied(case, name, value):
    return find_variation(case, name).applied(case, value)[1]


def test_every_setting_but_the_labels_can_be_varied():
    assert set(columns_of(Settings)) - set(variations(tehran()[0])) == {"name", "unit", "currency"}


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("budget", " 900", 900),
        ("budget", "", None),
        ("min_freshness", "60%", 0.6),
        ("split_deliveries", "yes", True),
        ("start", "06:00", 360),
        ("objective", "co2", "co2"),
        ("demand", "120%", 1.2),
        ("shelf_life", "×0.5", 0.5),
        ("trucks:small", "3", 3),
    ],
)
def test_values_are_read_as_a_planner_types_them(name, typed, value):
    case = tehran()[0]
    assert find_variation(case, name).applied(case, typed)[0] == value


def test_twice_the_shelf_life_halves_the_freshness_lost():
    case, plan = tehran()
    lost = [1 - evaluate(c, plan).measures["mean_freshness"] for c in (case, varied(case, "shelf_life", 2))]
    assert lost[1] == approx(lost[0] / 2)


def test_travel_time_changes_the_minutes_and_not_the_km():
    case, plan = tehran()
    before, after = evaluate(case, plan), evaluate(varied(case, "travel_time", 1.5), plan)
    # Tehran's driving is priced by the minute.
    assert after.costs["driving"] == approx(1.5 * before.costs["driving"])
    assert after.measures["distance_km"] == before.measures["distance_km"]


def test_demand_stays_whole_adds_up_and_takes_its_supply_along():
    orders = [order("shop", 1) for _ in range(10)]
    case = make_case(customer("shop"), *orders, arrival("in"), supply("in", 10), vehicle())
    more = varied(case, "demand", 1.3)

    assert sorted(o.quantity for o in more.orders) == [1] * 7 + [2] * 3
    assert more.supplied == {("in", "goods"): 13}


def test_more_doors_keep_the_earlier_ones_and_copy_their_transfers():
    rows = door("R", "receiving"), door("S", "shipping", opens=60), transfer("R", "S", 7)
    case = make_case(customer("shop"), order("shop"), vehicle(), *rows)
    three, four = (varied(case, "doors", number) for number in (3, 4))

    assert four.doors[:3] == three.doors
    assert [(d.role, d.opens) for d in four.doors] == [("receiving", None), ("shipping", 60)] * 2
    assert four.transfer_minutes(four.doors[2].id, four.doors[3].id) == 7


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("budjet", [1], "Did you mean budget?"),
        ("trucks:bike", [1], "trucks:small"),
        ("budget", ["lots"], "lots"),
        ("budget", [], "0 values"),
        ("budget", range(101), "101 values"),
        ("demand", [0], "Give a factor"),
        ("demand", ["nan"], "Give a factor"),
        ("doors", [0], "no doors"),
        ("doors", [2.5], "whole number"),
        ("trucks:small", [1e9], "whole number"),
    ],
)
def test_what_cannot_be_varied_is_refused_with_a_remedy(name, values, words):
    case = tehran()[0]
    with pytest.raises(InputError) as refusal:
        varied_cases(case, find_variation(case, name), values)
    assert words in str(refusal.value)


@pytest.mark.parametrize("sample", ONE_DAY_SAMPLES)
def test_every_suggested_range_can_be_run_as_it_is_shown(sample):
    case = load_case(sample)
    for variation in variations(case).values():
        suggested = suggested_values(case, variation, None)
        if finds_its_range(variation):
            assert not suggested
            continue
        typed = [variation.typed(value) for value in suggested] if variation.numeric else suggested
        assert len(suggested) > 1, variation.name
        assert [value for value, _ in varied_cases(case, variation, typed)] == approx(suggested)


@pytest.mark.parametrize("study", [s for s in PAPER_STUDIES if s.values], ids=lambda study: study.title)
def test_each_value_of_a_papers_study_is_another_case(study):
    varied = varied_cases(*study.load(), study.values)
    # Without a penalty the case is the same, and the search is shown it without distances.
    cases = [without_distances(case) if value == NO_PENALTY else case for value, case in varied]
    assert all(cases.count(case) == 1 for case in cases)
