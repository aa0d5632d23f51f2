import math

import pytest

from solver import InputError
from solver.files.benchmarks.read import read_uploaded_benchmark
from solver.files.cases.json_form import case_from_dict, case_to_dict

POINTS = "DIMENSION : 3\n{}\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 5\n"
RETURNS = POINTS.format(
    "TYPE : VRPSPDTW\nVEHICLES : 2\nCAPACITY : 10\nDISTANCE : 999999\nSCALE : 1000\n"
    "EDGE_WEIGHT_TYPE : EXACT_2D"
) + ("PICKUP_AND_DELIVERY_SECTION\n1 0 0 900 0 0 0\n2 0 30 60 5 7 2\n3 0 0 800 6 4 0\n")
LOADS = "DEMAND_SECTION\n1 0\n2 4\n3 6\nTIME_WINDOW_SECTION\n1 0 900\n2 0 800\n3 0 800\n"
ACCESS = (
    POINTS.format("VEHICLES : 3\nVEHICLES_MAX_DURATION : 500\nEDGE_WEIGHT_TYPE : EUC_2D")
    + LOADS
    + "CAPACITY_SECTION\n1 10\n2 10\n3 10\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\n3 2\n"
)
PRIZES = (
    POINTS.format("VEHICLES : 1\nCAPACITY : 8\nEDGE_WEIGHT_TYPE : EUC_2D")
    + LOADS
    + "PRIZE_SECTION\n1 0\n2 30\n3 0\n"
)


def read(text):
    return read_uploaded_benchmark({"tiny.vrp": text.encode()})


def test_returns_come_before_deliveries_in_a_row_and_need_no_order():
    case = read(RETURNS)
    calls = [(site.opens, site.closes, site.service_min, site.returns) for site in case.sites[1:]]
    assert calls == [(30, 60, 5, 7), (0, 800, 6, 4)]
    assert [(order.customer, order.quantity) for order in case.orders] == [("C1", 2)]
    assert (case.vehicles[0].count, case.settings.end) == (2, 900)
    assert case.leg("dock", "C1")[1] == pytest.approx(math.sqrt(2))


def test_windows_that_never_close_are_none():
    text = RETURNS.replace("30 60", "0 800").replace("800", "10000000").replace("900", "10000000")
    case = read(text)
    assert {case.settings.end, *(site.closes for site in case.sites)} == {None}


def test_trucks_that_serve_the_same_sites_are_one_type():
    case = read(ACCESS)
    fleet = [(truck.id, truck.count, truck.max_shift_min) for truck in case.vehicles]
    assert fleet == [("type1", 2, 500), ("type2", 1, 500)]
    assert [site.vehicles for site in case.sites] == [(), (), ("type2",)]
    assert case.leg("dock", "C1")[1] == pytest.approx(math.sqrt(2))


def test_a_customer_with_a_prize_is_one_piece_that_may_be_left_out():
    case = read(PRIZES)
    pieces = [(o.quantity, case.product[o.product].size, o.shortage_cost) for o in case.orders]
    assert pieces == [(1, 4, 30), (1, 6, None)]
    assert case.whole_products == set(case.product)
    assert (case.settings.objective, case.leg("dock", "C1")[1]) == ("cost", 1.4)


@pytest.mark.parametrize("text", [RETURNS, ACCESS, PRIZES], ids=["returns", "access", "prizes"])
def test_each_converts_to_a_case_that_reads_back(text):
    case = read(text)
    assert case_from_dict(case_to_dict(case)) == case


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (RETURNS, "999999", "200", "no counterpart of DISTANCE"),
        (RETURNS, "VRPSPDTW", "PDPTW", "only for the types"),
        (RETURNS, "5 7 2", "5 7", "should hold 7 numbers"),
        (ACCESS, "2 2 3", "2 2", "no vehicle may serve customer 2"),
        (ACCESS, "2 2 3", "2 2 4", "unknown node '4'"),
        (ACCESS, "2 2 3\n3 2\n", "2 2 3\n", "one line for each of 3 vehicles"),
    ],
    ids=lambda value: value[:12],
)
def test_what_cannot_be_kept_is_refused(text, old, new, message):
    with pytest.raises(InputError, match=message):
        read(text.replace(old, new))
