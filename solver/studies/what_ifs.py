"""Changed copies of a case's tables: more or less demand, shelf life, travel time, trucks and doors."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count, cycle, zip_longest

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.rows import Door, DoorTransfer, Order, Supply


def with_shelf_life(case: Case, factor: float) -> Case:
    products = tuple(
        replace(
            product,
            shelf_life_min=product.shelf_life_min and product.shelf_life_min * factor,
            chilled_shelf_life_min=product.chilled_shelf_life_min and product.chilled_shelf_life_min * factor,
        )
        for product in case.products
    )
    return replace(case, products=products)


def with_travel_time(case: Case, factor: float) -> Case:
    vehicles = tuple(replace(truck, speed_factor=truck.speed_factor / factor) for truck in case.vehicles)
    return replace(case, vehicles=vehicles)


def with_demand(case: Case, factor: float) -> Case:
    """Supply moves with the orders. Whole goods stay whole, and no order of them falls below one."""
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
    orders = tuple(replace(order, quantity=quantities[order.id]) for order in case.orders)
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
