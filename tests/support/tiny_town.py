"""Cases and plans on the tiny map."""

from solver.plan.model import Plan, Stop, Trip
from tests.support.cases import customer, dock, make_case, order, vehicle
from tests.support.tiny_map import lon_lat

VAN = {"height_m": 2.5, "gross_weight_kg": 3500.0}


def place(east, north):
    return dict(zip(("lon", "lat"), lon_lat(east, north), strict=True))


def town(*fleet, **shops):
    """The dock is on High Street, west of the bridge. Each shop is (km east, km north)."""
    rows = [row for name, at in shops.items() for row in (customer(name, **place(*at)), order(name))]
    return make_case(dock(**place(0.2, 0)), *rows, *(fleet or [vehicle(**VAN)]))


def tour(*sites):
    return Plan((Trip("D", "delivery", "van", 1, 0, tuple(Stop(site, 0) for site in sites)),))
