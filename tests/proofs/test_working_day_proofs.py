"""The quick proofs under rules 14 to 25, each just past its limit and just inside it."""

import pytest

from solver import Plan, solve
from solver.plan.model import Pin
from solver.proofs.promises import promise_conflicts
from solver.proofs.quick import quick_proofs
from tests.support.cases import (
    arrival,
    at,
    customer,
    door,
    make_case,
    order,
    product,
    rush,
    supplier,
    supply,
    vehicle,
)

DAY = 1440


def shop(*rows, km=10, quantity=4, site=None, truck=None, goods=None, **settings):
    trucks = vehicle(**truck or {})
    return make_case(
        customer("shop", km, **site or {}), order("shop", quantity, **goods or {}), trucks, *rows, **settings
    )


def crossing(*rows, **settings):
    return shop(arrival("in", 60), *rows, goods={"source": "in"}, **settings)


FROZEN = product(temperature="frozen")
# The rule, a case for a figure, the figure that just works, one that does not, and what is then said.
EDGES = {
    "temperature": (
        "chilled",
        lambda room: shop(FROZEN, truck={"frozen_capacity": room}),
        4,
        0,
        "must ride frozen, but no delivery truck with frozen space",
    ),
    "compartment": (
        "compartment",
        lambda room: shop(FROZEN, truck={"frozen_capacity": room}),
        4,
        3,
        "4 pallets of frozen goods",
    ),
    "all compartments": (
        "compartment",
        lambda n: shop(FROZEN, truck={"frozen_capacity": 2, "count": n}, split_deliveries=True),
        2,
        1,
        "with frozen space must carry 4 pallets",
    ),
    "volume": (
        "volume",
        lambda m3: shop(goods={"volume_m3": 8}, truck={"capacity": None, "max_volume_m3": m3}),
        8,
        7,
        "has 8 m³",
    ),
    "an order's own weight": (
        "split",
        lambda kg: shop(product(weight_kg=900), goods={"weight_kg": kg}, truck={"max_weight_kg": 500}),
        500,
        501,
        "has 501 kg",
    ),
    "features": (
        "access",
        lambda has: shop(site={"needs": ("tail lift",)}, truck={"features": has}),
        ("Tail lift",),
        (),
        "shop needs a truck with tail lift",
    ),
    "returns on a carrier": (
        "returns",
        lambda hired: shop(site={"returns": 2}, truck={"role": "delivery", "one_way": hired}),
        False,
        True,
        "2 pallets to return",
    ),
    "too many returns": (
        "returns_fit",
        lambda load: shop(site={"returns": load}),
        10,
        11,
        "collect them takes 10",
    ),
    "returns alone, out of hours": (
        "window",
        lambda closes: shop(customer("far", 30, returns=1, closes=closes)),
        30,
        29,
        "far closes at 00:29",
    ),
    # 1 - (2 days + 72 minutes) / 5 days.
    "age": (
        "freshness",
        lambda floor: shop(
            product(shelf_life_min=5 * DAY), km=72, goods={"age_min": 2 * DAY}, min_freshness=floor
        ),
        0.59,
        0.75,
        "59% at best; it needs 75%",
    ),
    "cold in a compartment": (
        "freshness",
        lambda floor: shop(
            product(temperature="chilled", shelf_life_min=20, chilled_shelf_life_min=100),
            truck={"chilled_capacity": 4},
            min_freshness=floor,
        ),
        0.9,
        0.91,
        "90% at best",
    ),
    "one way": (
        "return",
        lambda end: shop(truck={"role": "delivery", "one_way": True}, end=end),
        10,
        9,
        "done before 00:10",
    ),
    "driving": (
        "driving",
        lambda km: shop(km=km, truck={"hours_rule": "eu"}),
        270,
        300,
        "600 minutes of driving against 540",
    ),
    "driving to a supplier": (
        "driving",
        lambda km: shop(
            supplier("farm", km),
            vehicle("lorry", role="pickup", hours_rule="eu"),
            goods={"source": "farm"},
            truck={"role": "delivery"},
        ),
        270,
        300,
        "Serving farm takes at least 600 minutes",
    ),
    # 300 minutes of driving, 60 of service and a break of 45.
    "a shift with its break": (
        "shift",
        lambda most: shop(
            km=150, site={"service_min": 60}, truck={"hours_rule": "eu", "max_shift_min": most}
        ),
        405,
        404,
        "6 h 45 min, with 1 break",
    ),
    "windows": (
        "window",
        lambda km: shop(km=km, site={"windows": ((0, 10), (20, 30))}),
        30,
        31,
        "The last window of shop closes at 00:30",
    ),
    "ending in the window": (
        "window",
        lambda bound: shop(
            km=30, site={"opens": 360, "closes": 420, "service_min": 20}, start=375, windows_bound=bound
        ),
        "start",
        "end",
        "no truck can finish there before 07:05",
    ),
    "too short a window": (
        "window",
        lambda service: shop(site={"windows": ((60, 80),), "service_min": service}, windows_bound="end"),
        20,
        21,
        "no window that is long enough",
    ),
    # 30 km by 07:00, and the other 30 at half the speed.
    "rush hour": (
        "window",
        lambda closes: shop(rush("07:00", "09:00", 2), km=60, site={"closes": closes}, start=390),
        at("08:00"),
        at("07:59"),
        "before 08:00",
    ),
    "empty roads": (
        "window",
        lambda closes: shop(rush("00:00", "05:00", 0.5), km=60, site={"closes": closes}),
        30,
        29,
        "before 00:30",
    ),
    # Booked for 02:00, the goods wait 50 minutes for the shop and ride for 10.
    "a late booking": (
        "freshness",
        lambda floor: shop(
            arrival("in", 0, latest=120),
            product(shelf_life_min=600),
            goods={"source": "in"},
            site={"opens": 180},
            min_freshness=floor,
        ),
        0.9,
        0.91,
        "90% at best",
    ),
    "floor": (
        "floor",
        lambda most: crossing(transfer_min=5, max_floor_load=most),
        4,
        3,
        "puts 4 pallets on the floor",
    ),
    "dwell": (
        "dwell",
        lambda most: crossing(transfer_min=5, load_min=10, max_dwell_min=most),
        15,
        14,
        "at least 15 min",
    ),
    "doors shut": (
        "door_hours",
        lambda closes: crossing(door("R", "receiving", closes=closes), door("S", "shipping"), unload_min=20),
        80,
        79,
        "cannot be unloaded before 01:20",
    ),
    "covering spoilage": (
        "supply",
        lambda held: shop(
            product(shelf_life_min=100),
            supply("dock", held),
            quantity=90,
            truck={"capacity": 100},
            cover_spoilage=True,
        ),
        100,
        99,
        "at 90% count as 89.1",
    ),
}


@pytest.mark.parametrize(("rule", "make", "works", "fails", "words"), EDGES.values(), ids=EDGES)
def test_a_proof_starts_where_the_plans_end(rule, make, works, fails, words):
    assert quick_proofs(make(works)) == []
    assert solve(make(works), iterations=100, workers=1).evaluation.violations == ()

    (proof,) = quick_proofs(make(fails))
    assert proof.rule == rule
    assert words in proof.message


@pytest.mark.parametrize(("time", "reasons"), [(25, []), (15, ["that is outside its windows"])])
def test_a_promise_between_two_windows_cannot_be_kept(time, reasons):
    case, promise = shop(site={"windows": ((0, 10), (20, 30))}), Pin("time", site="shop", time=time)
    assert [reason for _, reason in promise_conflicts(case, Plan(), [promise], None)] == reasons
