"""CO₂, which for some trucks depends on the weight on board over each leg."""

from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.routes import Leg, Routes
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import RoadSlot
from solver.plan.emissions import leg_co2_kg

_TONNE_KG = 1000.0


def co2_kg(block: Block, times: TimesBlock) -> Term:
    return total(
        _trip_co2(block, times.routes, times.goods, slot)
        + slot.vehicle.co2_kg_per_hour / 60 * (times.back[slot] - depart)
        for slot, depart in times.depart.items()
    )


def _trip_co2(block: Block, routes: Routes, goods: GoodsBlock, slot: RoadSlot) -> Term:
    case, vehicle = routes.case, slot.vehicle
    if vehicle.empty_weight_kg is None:
        return vehicle.co2_kg_per_km * routes.km(slot)
    most = _most_tonnes(goods, slot)
    on_board, emitted = [], []
    for leg in routes.legs[slot]:
        key = slot.index, case.site_index[leg.origin.id], case.site_index[leg.destination.id]
        runs_empty = (leg.destination if slot.kind == "delivery" else leg.origin) is case.dock
        tonnes = 0 if runs_empty or not most else block.real("tonnes", key, 0, most)
        block.at_most("weight_needs_leg", tonnes, most * leg.driven)
        on_board.append((leg, tonnes))
        empty, per_tonne = _co2_line(case, vehicle, leg)
        amount = empty * leg.driven + per_tonne * tonnes
        if min(empty, empty + per_tonne * most) < 0:
            # Rolling downhill earns nothing back.
            floored = block.real("downhill", key, 0, max(0.0, empty))
            block.at_most("downhill_is", amount, floored)
            amount = floored
        emitted.append(amount)
    for site in routes.visits[slot]:
        entering = total(tonnes for leg, tonnes in on_board if leg.destination.id == site)
        leaving = total(tonnes for leg, tonnes in on_board if leg.origin.id == site)
        change = entering - leaving if slot.kind == "delivery" else leaving - entering
        if most:
            block.equal("weight_changes", change, goods.bulk("weight", goods.at_stop[slot, site]) / _TONNE_KG)
    return total(emitted)


def _most_tonnes(goods: GoodsBlock, slot: RoadSlot) -> float:
    orders = dict.fromkeys(path.order for path in goods.carried(slot))
    each_kg = {order: goods.case.bulk[order.id]["weight"] for order in orders}
    all_ordered = sum(order.quantity * kg for order, kg in each_kg.items())
    densest = max((kg / goods.layout.size(order) for order, kg in each_kg.items()), default=0.0)
    full = goods.layout.most_load(slot.vehicle) * densest
    return min(all_ordered, full, slot.vehicle.limits["weight"]) / _TONNE_KG


def _co2_line(case: Case, vehicle: Vehicle, leg: Leg) -> tuple[float, float]:
    """A leg's CO₂ when empty and for each tonne carried, before the floor at zero.

    Both are read off the evaluator's formula. With no mass at all only drag is left, which is never negative,
    and from there the line is clear of the floor on the side where it rises.
    """
    own_kg, rise_m = vehicle.empty_weight_kg or 0.0, leg.destination.elevation_m - leg.origin.elevation_m
    lighter, drag, heavier = (
        leg_co2_kg(case.settings, vehicle, leg.km, leg.free_minutes, rise_m, mass_kg - own_kg)
        for mass_kg in (-_TONNE_KG, 0.0, _TONNE_KG)
    )
    per_tonne = heavier - drag if heavier > drag else drag - lighter
    return drag + per_tonne * own_kg / _TONNE_KG, per_tonne
