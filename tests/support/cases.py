"""Builds tiny cases in a line or two.

    make_case(customer("shop", 10), order("shop", 4), vehicle("van", 8), door("A"), load_min=5)

Rows come in any order and keywords are settings. Unless the test says otherwise, the dock is `dock` at 0, 0
and trucks drive at 60 km/h, so a km takes a minute. Times are minutes; `at("06:30")` gives 390.
The case is not validated.
"""

from dataclasses import replace

import numpy as np

from solver.case.model import Case
from solver.case.rows import (
    UNNAMED_PRODUCT,
    Arrival,
    Door,
    DoorTransfer,
    Order,
    Product,
    Site,
    Supply,
    TrafficPeriod,
    TravelLeg,
    Vehicle,
)
from solver.case.schema import TABLES
from solver.case.settings import Settings
from solver.case.travel import Travel

CLOSED = float("inf")


def make_case(*rows, **settings):
    tables = {
        name: tuple(row for row in rows if isinstance(row, table.row_class)) for name, table in TABLES.items()
    }
    assert sum(map(len, tables.values())) == len(rows), "Every argument must be a row of a table."
    if not any(site.kind == "dock" for site in tables["sites"]):
        tables["sites"] = (dock(), *tables["sites"])
    tables["orders"] = _named(tables["orders"])
    tables["travel"] = _travel(tables["sites"], tables["travel"])
    return Case(**tables, settings=Settings(**{"speed_kmh": 60.0} | settings))


def at(clock):
    hours, minutes = clock.split(":")
    return 60.0 * int(hours) + int(minutes)


def dock(x=0, y=0, **columns):
    return _site("dock", "dock", x, y, columns)


def customer(id, x=0, y=0, **columns):
    """With `lat` and `lon`, x and y are left blank; give the dock the same way."""
    return _site(id, "customer", x, y, columns)


def supplier(id, x=0, y=0, **columns):
    return _site(id, "supplier", x, y, columns)


def order(customer, quantity=1, product=UNNAMED_PRODUCT, **columns):
    """Its id is customer-product, such as `shop-goods`, unless one is given."""
    return Order(customer=customer, quantity=float(quantity), product=product, **columns)


def vehicle(id="van", capacity=10, **columns):
    return Vehicle(id=id, capacity=capacity and float(capacity), **columns)


def product(id=UNNAMED_PRODUCT, **columns):
    return Product(id, **columns)


def arrival(id, arrives=None, **columns):
    return Arrival(id, arrives, **columns)


def supply(source, quantity, product=UNNAMED_PRODUCT, **columns):
    return Supply(source=source, quantity=float(quantity), product=product, **columns)


def door(id, role="both", **columns):
    return Door(id, role, **columns)


def transfer(from_door, to_door, minutes):
    return DoorTransfer(from_door, to_door, minutes)


def rush(since, until, factor):
    return TrafficPeriod(at(since), at(until), factor)


def leg(origin, destination, minutes=None, km=None):
    """Holds both ways, unless its reverse is also given. `CLOSED` forbids it."""
    return TravelLeg(origin, destination, minutes, km)


def _site(id, kind, x, y, columns):
    place = {} if "lat" in columns or x is None else {"x": float(x), "y": float(y)}
    return Site(id, kind=kind, **place, **columns)


def _named(orders):
    seen, named = {}, []
    for row in orders:
        stem = f"{row.customer}-{row.product}"
        seen[stem] = seen.get(stem, 0) + 1
        named.append(replace(row, id=row.id or (stem if seen[stem] == 1 else f"{stem}-{seen[stem]}")))
    return tuple(named)


def _travel(sites, legs):
    index = {site.id: position for position, site in enumerate(sites)}
    tables = {}
    for row in legs:
        for name in ("minutes", "km"):
            if (value := getattr(row, name)) is not None:
                table = tables.setdefault(name, np.full((len(sites), len(sites)), np.nan))
                table[index[row.from_site], index[row.to_site]] = value
    return Travel(**tables)
