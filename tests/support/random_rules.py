"""The random cases, with rules from beyond the papers switched on at random."""

import math
from dataclasses import replace

from tests.support.random_cases import Dice, random_case


def goods_case(seed, size="tiny"):
    """Rules 14 to 18."""
    return with_goods_rules(Dice(f"goods {size} {seed}"), random_case(seed, size))


def with_goods_rules(dice, case):
    changes = _volumes, _temperatures, _ages, _needs, _returns, _carrier, _chillers, _no_capacity
    for change in [change for change in changes if dice.chance(0.35)] or [dice.choice(changes)]:
        case = change(dice, case)
    return case


def each(case, table, change):
    """The case with `change(row)`, a dict of columns, applied to each row of a table."""
    return replace(case, **{table: tuple(replace(row, **change(row)) for row in getattr(case, table))})


def _load(case, order):
    return order.quantity * case.product[order.product].size


def _volumes(dice, case):
    case = each(case, "products", lambda p: {"volume_m3": p.size * dice.choice([0.5, 1.0, 1.5])})
    case = each(case, "orders", lambda o: {"volume_m3": dice.one_of(0.3, _load(case, o), otherwise=None)})
    case = each(
        case, "orders", lambda o: {"weight_kg": dice.one_of(0.3, 50 * _load(case, o), otherwise=None)}
    )
    shares = 1.0, 1.2, 1.5
    return each(
        case, "vehicles", lambda v: {"max_volume_m3": dice.one_of(0.8, *shares, otherwise=9) * v.capacity}
    )


def _temperatures(dice, case):
    def space(vehicle, share):
        return dice.one_of(
            share, *(math.ceil(part * vehicle.capacity) for part in (0.6, 0.8, 1)), otherwise=None
        )

    def compartments(vehicle):
        share = 0.5 if vehicle.id == "truck" else 1
        cold = {"frozen_capacity": space(vehicle, share) or 0.0, "chilled_capacity": space(vehicle, share)}
        return cold | {"ambient_capacity": dice.one_of(0.1 - share / 10, 0.0, otherwise=space(vehicle, 0.3))}

    temperatures = "frozen", "chilled", "ambient"
    case = each(case, "products", lambda p: {"temperature": dice.choice(temperatures[: 3 - p.needs_chilled])})
    return each(case, "vehicles", compartments)


def _ages(dice, case):
    case = each(case, "orders", lambda o: {"age_min": dice.maybe(0.4 * case.product[o.product].ages, 0, 120)})
    return each(
        case, "supply", lambda s: {"age_min": dice.maybe(0.8 * case.product[s.product].ages, 0, 150, 0.0)}
    )


def _needs(dice, case):
    needs = ("tail lift",), ("tail lift", "low roof")
    case = each(
        case, "sites", lambda s: {"needs": dice.one_of(0.3 * (s.kind != "dock"), *needs, otherwise=())}
    )
    return each(
        case, "vehicles", lambda v: {"features": needs[1][: dice.randint(0, 1) if v.id == "truck" else 2]}
    )


def _returns(dice, case):
    most = max(1, min(vehicle.capacity for vehicle in case.vehicles) * 2 // 3)
    case = each(case, "sites", lambda s: {"returns": dice.maybe(0.5 * (s.kind == "customer"), 1, most, 0.0)})
    last = case.sites[-1]
    others = tuple(order for order in case.orders if order.customer != last.id)
    return replace(case, orders=others) if last.returns and others and dice.chance(0.4) else case


def _carrier(dice, case):
    rates = {"cost_per_stop": float(dice.randint(0, 12)), "cost_per_unit": dice.choice([0.0, 1.0, 3.0])}
    own = case.vehicles[0]
    if dice.chance(0.3):
        return replace(case, vehicles=(replace(own, **rates), *case.vehicles[1:]))
    carrier = replace(own, id="carrier", role="delivery", count=1, one_way=True, fixed_cost=0.0, **rates)
    return replace(case, vehicles=(*case.vehicles, carrier))


def _chillers(dice, case):
    return each(case, "vehicles", lambda _: {"co2_kg_per_hour": dice.one_of(0.8, 2.0, 6.7)})


def _no_capacity(dice, case):
    """Only the last type loses it, so that some truck can still take returns."""
    *others, last = case.vehicles
    case = each(case, "products", lambda p: {"volume_m3": p.volume_m3 or p.size})
    volume = last.max_volume_m3 or last.capacity * dice.choice([1.0, 1.5])
    return replace(case, vehicles=(*others, replace(last, capacity=None, max_volume_m3=volume)))


WORKING_DAY_CASES = (goods_case,)
