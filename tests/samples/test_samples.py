from collections import Counter
from functools import cache

import pytest

from sample_data import SAMPLES, generators
from solver import evaluate, solve
from solver.files.cases.load import load_case
from solver.plan.model import Lot, Plan, Stop, Trip
from tests.support.cases import customer, leg, make_case, order, supplier
from tests.support.samples import ONE_DAY_SAMPLES

ITERATIONS = 20_000


@cache
def planned(name, **settings):
    evaluation = solve(load_case(name).with_settings(**settings), iterations=ITERATIONS, workers=1).evaluation
    assert evaluation.violations == ()
    return evaluation


def deliveries(evaluation):
    return [figures for figures in evaluation.timeline.trips.values() if figures.trip.kind == "delivery"]


def most_visits(evaluation):
    return max(Counter(site for figures in deliveries(evaluation) for site in figures.trip.sites).values())


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_loads_cleanly_and_says_what_is_not_the_papers(name):
    # Houston's paper trades cost against its windows, and so gives them no price.
    unpriced = ["The wanted windows have no price" in doubt.message for doubt in load_case(name).warnings]
    assert unpriced == [True] * (name == "houston")
    assert "**Reconstructed" in SAMPLES[name].provenance or "**Generated" in SAMPLES[name].provenance


@pytest.mark.parametrize("name", ONE_DAY_SAMPLES)
def test_a_sample_has_a_plan_within_the_rules(name):
    assert deliveries(planned(name))


@pytest.mark.parametrize(("name", "seed"), [("plant_to_retail", 20), ("moving_shipments", 1)])
def test_a_generated_sample_is_the_draw_that_its_note_names(name, seed):
    assert load_case(name).with_settings(name="") == getattr(generators, name)(seed=seed).with_settings(
        name=""
    )
    assert f"seed={seed})" in SAMPLES[name].provenance


def test_houston_saves_a_truck_by_splitting():
    # Stores take 5, 7 or 10 pallets, so whole orders fill at most 17 of a truck's 18, and 7 × 17 < 120.
    split, whole = planned("houston"), planned("houston", split_deliveries=False)
    assert (len(deliveries(split)), len(deliveries(whole))) == (7, 8)
    assert split.measures["cost"] < 0.98 * whole.measures["cost"]


def test_houston_pays_for_punctuality():
    cheap, punctual = planned("houston").measures, planned("houston", objective="off_window").measures
    assert punctual["off_window_min"] < cheap["off_window_min"] - 120
    assert punctual["cost"] > 1.05 * cheap["cost"]


def test_alborz_pays_for_an_earlier_finish():
    cheap, quick = planned("alborz").measures, planned("alborz", objective="longest_shift").measures
    assert quick["longest_shift_min"] < cheap["longest_shift_min"] - 240
    assert quick["cost"] > 1.05 * cheap["cost"]


def test_alborz_chills_the_loads_that_would_spoil_most():
    case, at_risk = load_case("alborz"), {True: [], False: []}
    for figures in deliveries(planned("alborz")):
        loss = sum(
            c.lot.quantity * c.product.spoil_cost * c.product.ageing_rate(False) for c in figures.cargo
        )
        at_risk[case.vehicle[figures.trip.vehicle].chilled].append(loss)
    # Some chilled trucks stay at home while plain ones go out, so the choice is one of cost.
    assert 0 < len(at_risk[True]) < 5
    assert sum(at_risk[True]) > 2 * sum(at_risk[False]) > 0


def test_the_plant_reloads_splits_and_holds_doors():
    evaluation = planned("plant_to_retail")
    lorries = [figures for figures in evaluation.timeline.trips.values() if figures.trip.kind == "pickup"]
    assert max(map(len, evaluation.timeline.trucks.values())) > 1
    assert most_visits(evaluation) > 1
    assert all(figures.door_leave > figures.door_end for figures in lorries)


def test_the_plant_meets_high_priorities_first():
    case, delivered = load_case("plant_to_retail"), planned("plant_to_retail").delivered

    def fill(priority):
        orders = [row for row in case.orders if row.shortage_cost == priority]
        return sum(delivered[row.id] for row in orders) / sum(row.quantity for row in orders)

    assert planned("plant_to_retail").measures["shortage"] > 0
    assert fill(4) > fill(1) + 0.2


def test_moving_shipments_prices_routes_as_the_papers_table_6():
    # Its first pickup route, of 49 units, feeds its first delivery route, of 39, and one more stop, of 10.
    sample = load_case("moving_shipments")
    rates = {name: getattr(sample.sites[1], name) for name in ("stop_cost", "stop_cost_per_unit")}
    quantities = dict(zip("abcde", (10, 10, 10, 9, 10), strict=True))
    farms, shops = [f"farm-{name}" for name in quantities], [f"shop-{name}" for name in quantities]
    # All sites are at the dock, and the first leg of each route holds the route's whole travel cost.
    case = make_case(
        *(supplier(name, **rates) for name in farms),
        *(customer(name, **rates) for name in shops),
        *(order(f"shop-{name}", units, id=name, source=f"farm-{name}") for name, units in quantities.items()),
        *sample.vehicles,
        leg("dock", farms[0], km=211.94),
        leg("dock", shops[0], km=337.12),
    ).with_settings(**vars(sample.settings))
    trips = (
        Trip("in", "pickup", "inbound", 1, 360, tuple(Stop(name, 600) for name in farms), None, 600),
        Trip("out", "delivery", "outbound", 1, 600, tuple(Stop(name, 1000) for name in shops[:4]), None, 600),
        Trip("rest", "delivery", "outbound", 2, 600, (Stop(shops[4], 600),), None, 600),
    )
    lots = tuple(
        Lot(n, f"farm-{n}", "in", "rest" if n == "e" else "out", units) for n, units in quantities.items()
    )
    evaluation = evaluate(case, Plan(trips, lots))
    assert evaluation.violations == ()
    # The extra trip costs 100 for its truck, and 10 + 10 at each of its door and its stop.
    assert evaluation.measures["cost"] == pytest.approx(568.94 + 565.12 + 140)
