"""The random cases, with rules from beyond the papers switched on at random."""

import math
from dataclasses import replace

from solver.case.rows import TrafficPeriod
from tests.support.random_cases import START, Dice, random_case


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


def drivers_case(seed, size="tiny"):
    """Rules 19 to 22; every third case has some of rules 14 to 18 too."""
    case = goods_case(seed, size) if seed % 3 == 0 else random_case(seed, size)
    return with_driver_rules(Dice(f"drivers {size} {seed}"), case)


def with_driver_rules(dice, case):
    changes = _wages, _driver_limits, _breaks, _windows, _traffic
    for change in [change for change in changes if dice.chance(0.4)] or [dice.choice(changes)]:
        case = change(dice, case)
    return case


def _wages(dice, case):
    def pay(_):
        wage = dice.one_of(0.9, 12.0, 30.0)
        overtime = {"overtime_after_min": dice.randint(60, 180), "overtime_cost_per_hour": wage + 15}
        return {"cost_per_hour": wage} | (overtime if dice.chance(0.5) else {})

    return each(case, "vehicles", pay)


def _driver_limits(dice, case):
    def limits(_):
        return {"max_shift_min": dice.maybe(0.6, 180, 400), "max_driving_min": dice.maybe(0.6, 100, 220)}

    return each(case, "vehicles", limits)


def _breaks(dice, case):
    """The limits are short, so that these small days need breaks."""

    def rule(_):
        driving, work = dice.maybe(0.7, 35, 100), dice.maybe(0.7, 70, 160)
        given = {"break_after_driving_min": driving, "break_after_work_min": work}
        return given | {
            "break_min": dice.randint(8, 30),
            "hours_rule": dice.one_of(0.3, "eu", "us", otherwise=None),
        }

    return each(case, "vehicles", rule)


def _windows(dice, case):
    def windows(site):
        first = START + dice.randint(0, 110)
        second = first + dice.randint(70, 150)
        both = (first, first + dice.randint(25, 60)), (second, second + dice.randint(60, 200))
        return {"windows": both[dice.chance(0.2) :] if site.kind != "dock" and dice.chance(0.6) else ()}

    return each(case, "sites", windows).with_settings(windows_bound=dice.choice(["start", "start", "end"]))


def _traffic(dice, case):
    start = START + dice.randint(0, 90)
    end = start + dice.randint(30, 120)
    periods = [TrafficPeriod(start, end, dice.choice([1.3, 2.0]))]
    if dice.chance(0.5):
        periods.append(TrafficPeriod(end + dice.choice([0, 40]), START - 60, dice.choice([0.8, 1.2])))
    return replace(case, traffic=tuple(periods))


def dock_case(seed, size="tiny"):
    """Rules 23 and 24; every third case has some of rules 14 to 22 too."""
    dice = Dice(f"dock {size} {seed}")
    case = drivers_case(seed // 3, size) if seed % 3 == 0 else random_case(seed, size)
    case = each(case, "arrivals", lambda _: {"latest": dice.maybe(0.6, START + 60, START + 200)})
    floor = dice.one_of(0.5, 0.6, 0.8, 1.0, otherwise=None)
    return case.with_settings(
        max_floor_load=floor and math.ceil(floor * case.ordered_load), max_dwell_min=dice.maybe(0.5, 50, 140)
    )


def covering_case(seed, size="tiny"):
    """Rule 25. The kernels never see it, as the search enlarges the orders for them."""
    case = random_case(seed, size)
    case = each(case, "vehicles", lambda v: {"capacity": 2 * v.capacity, "max_weight_kg": None})
    case = each(case, "supply", lambda row: {"quantity": 2 * row.quantity})
    objective = case.settings.objective.replace("freshness", "cost")
    return case.with_settings(cover_spoilage=True, objective=objective)


WORKING_DAY_CASES = (goods_case, drivers_case, dock_case)
