"""Changed copies of a case's tables: more or less demand, shelf life, trucks, doors and so on."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import accumulate, count, cycle, pairwise, zip_longest
from typing import Any

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Door, DoorTransfer, Order, Supply


def with_each(case: Case, table: str, change: Callable[[Any], Mapping[str, Any]]) -> Case:
    """`change(row)` gives the new values of a row's columns."""
    rows: Any = tuple(replace(row, **new) if (new := change(row)) else row for row in getattr(case, table))
    return replace(case, **{table: rows})


def _times(row: Any, factor: float, *columns: str) -> dict[str, Any]:
    """Blanks stay blank."""
    return {name: value * factor for name in columns if (value := getattr(row, name))}


def _scaled(case: Case, table: str, factor: float, *columns: str) -> Case:
    return with_each(case, table, lambda row: _times(row, factor, *columns))


def with_shelf_life(case: Case, factor: float) -> Case:
    """Goods that are already some time old keep that age."""
    return _scaled(case, "products", factor, "shelf_life_min", "chilled_shelf_life_min")


def with_age(case: Case, factor: float) -> Case:
    return _scaled(_scaled(case, "orders", factor, "age_min"), "supply", factor, "age_min")


def with_volume(case: Case, factor: float) -> Case:
    return _scaled(_scaled(case, "orders", factor, "volume_m3"), "products", factor, "volume_m3")


def with_capacity(case: Case, factor: float) -> Case:
    compartments = "ambient_capacity", "chilled_capacity", "frozen_capacity"
    return _scaled(case, "vehicles", factor, "capacity", "max_weight_kg", "max_volume_m3", *compartments)


def with_wages(case: Case, factor: float) -> Case:
    return _scaled(case, "vehicles", factor, "cost_per_hour", "overtime_cost_per_hour")


def with_carrier_rates(case: Case, factor: float) -> Case:
    """Every price of a one-way truck, and any other truck's prices for a stop or a unit."""
    rates, hired = ("cost_per_stop", "cost_per_unit"), ("fixed_cost", "cost_per_km", "cost_per_min")
    return with_each(case, "vehicles", lambda v: _times(v, factor, *rates, *(hired if v.one_way else ())))


def with_rush_hours(case: Case, factor: float) -> Case:
    """Scales the delay, so that half of a factor of 1.6 is 1.3. Periods with empty roads stay."""
    return with_each(
        case, "traffic", lambda p: {"factor": 1 + (p.factor - 1) * factor} if p.factor > 1 else {}
    )


def with_returns(case: Case, factor: float) -> Case:
    """Whole returns stay whole: each site passes its rounding on to the next."""
    if any(site.returns % 1 for site in case.sites):
        return _scaled(case, "sites", factor, "returns")
    totals = [
        round(factor * total) for total in accumulate((site.returns for site in case.sites), initial=0.0)
    ]
    loads = {site.id: float(b - a) for site, (a, b) in zip(case.sites, pairwise(totals), strict=True)}
    return with_each(case, "sites", lambda site: {"returns": loads[site.id]})


def with_travel_time(case: Case, factor: float) -> Case:
    vehicles = tuple(replace(truck, speed_factor=truck.speed_factor / factor) for truck in case.vehicles)
    return replace(case, vehicles=vehicles)


def with_demand(case: Case, factor: float) -> Case:
    """Supply moves with the orders. Whole goods stay whole, and no order of them falls below one.

    Returns come from earlier days, and stay.
    """
    owed: dict[str, float] = defaultdict(float)
    quantities = {}
    for order in sorted(case.orders, key=lambda order: order.id):
        quantity = order.quantity * factor
        if order.product in case.whole_products:
            # Each order passes its rounding on to the next, or many small orders would never change.
            exact = quantity + owed[order.product]
            quantity = float(max(1, round(exact)))
            owed[order.product] = exact - quantity
        quantities[order.id] = quantity
    orders = tuple(
        replace(
            o, quantity=quantities[o.id], **_times(o, quantities[o.id] / o.quantity, "weight_kg", "volume_m3")
        )
        for o in case.orders
    )
    return replace(case, orders=orders, supply=_supply_for(case, orders))


def _supply_for(case: Case, orders: tuple[Order, ...]) -> tuple[Supply, ...]:
    before, after = _demand(case.orders), _demand(orders)
    rows = []
    for row in case.supply:
        keys = [key for key in ((None, row.product), (row.source, row.product)) if key in before]
        quantity = row.quantity * max((after[key] / before[key] for key in keys), default=1.0)
        if row.product in case.whole_products:
            quantity = float(math.ceil(round(quantity, 6)))
        rows.append(replace(row, quantity=quantity))
    return tuple(rows)


def _demand(orders: tuple[Order, ...]) -> dict[tuple[str | None, str], float]:
    """By source and product; under None, all of the product."""
    totals: dict[tuple[str | None, str], float] = defaultdict(float)
    for order in orders:
        for source in {None, order.source}:
            totals[source, order.product] += order.quantity
    return totals


def with_trucks(case: Case, number: int, vehicle: str) -> Case:
    vehicles = (replace(truck, count=number) if truck.id == vehicle else truck for truck in case.vehicles)
    return replace(case, vehicles=tuple(vehicles))


def with_doors(case: Case, number: int, role: str | None = None) -> Case:
    """`number` doors of this role, or in all. A larger number always keeps the doors of a smaller one."""
    counted = _roles_in_turn([door for door in case.doors if role in (None, door.role)])
    dropped = {door.id for door in counted[number:]}
    doors = [door for door in case.doors if door.id not in dropped]
    transfers = [row for row in case.door_transfers if not {row.from_door, row.to_door} & dropped]
    names = (name for n in count(len(case.doors) + 1) if (name := f"D{n}") not in case.door)
    models = cycle(counted or [Door("", role or "both")])
    for _ in range(number - len(counted)):
        model = next(models)
        doors.append(replace(model, id=next(names)))
        transfers += _copied_transfers(transfers, model.id, doors[-1].id)
    if not doors:
        raise InputError(Problem("That leaves the dock with no doors.", "Keep at least one."))
    return replace(case, doors=tuple(doors), door_transfers=tuple(transfers))


def _roles_in_turn(doors: list[Door]) -> list[Door]:
    """One door of each role, then a second of each, so that a dock shrinks and grows evenly."""
    by_role = [[door for door in doors if door.role == role] for role in Counter(d.role for d in doors)]
    return [door for turn in zip_longest(*by_role) for door in turn if door]


def _copied_transfers(transfers: list[DoorTransfer], model: str, new: str) -> list[DoorTransfer]:
    """A new door is as far from the others as the door it copies."""
    leaving = [replace(row, from_door=new) for row in transfers if row.from_door == model]
    return leaving + [replace(row, to_door=new) for row in (*transfers, *leaving) if row.to_door == model]
