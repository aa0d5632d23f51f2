"""From the model's values to a Plan, and from a Plan to a start for the solver."""

from collections import Counter
from collections.abc import Callable, Iterator

from solver.methods.exact.algebra import Term, is_number
from solver.methods.exact.blocks.dock import equal_doors
from solver.methods.exact.layout import RoadSlot, TripSlot
from solver.methods.exact.model import ExactModel
from solver.plan.model import Lot, Plan, Stop, Trip
from solver.plan.timeline import Timeline, TripFigures
from solver.plan.violation import TOLERANCE
from solver.timing.queues import visits_in_order

ValueOf = Callable[[Term], float]


def plan_of(model: ExactModel, value: ValueOf) -> Plan:
    """Leaves out lots and returns of nothing, and the stops and door visits that only they would need."""
    quantities = {
        path: round(value(quantity), 0 if model.layout.is_whole(path.order) else 9)
        for path, quantity in model.goods.quantity.items()
        if value(model.goods.taken[path]) > 0.5
    }
    paths = [path for path, quantity in quantities.items() if quantity > TOLERANCE]
    handling = {slot for path in paths if not path.on_board for slot in (path.inbound, path.outbound)}
    called = {(p.outbound, p.order.customer) for p in paths} | {(p.inbound, p.source) for p in paths}
    returns = _returns(model, value)
    called |= set(returns)
    trips = []
    for slot in model.layout.slots:
        door, door_start = (
            _door_visit(model, slot, value) if slot in handling or slot.kind == "arrival" else (None, None)
        )
        if not isinstance(slot, RoadSlot):
            is_booked = model.case.arrival[slot.name].latest is not None
            arrives = round(value(model.times.back[slot]), 9) if is_booked else None
            trips.append(Trip(slot.name, slot.kind, door=door, door_start=door_start, arrives=arrives))
        elif sites := [site for site in _route(model, slot, value) if (slot, site) in called]:
            stops = tuple(
                Stop(site, round(value(model.times.served(slot, site)), 9), returns.get((slot, site), 0.0))
                for site in sites
            )
            depart = round(value(model.times.depart[slot]), 9)
            trips.append(Trip(slot.name, slot.kind, *slot.truck, depart, stops, door, door_start))
    lots = (
        Lot(p.order.id, p.source, p.inbound.name if p.inbound else None, p.outbound.name, quantities[p])
        for p in paths
    )
    return Plan(tuple(trips), tuple(lots))


def _returns(model: ExactModel, value: ValueOf) -> dict[tuple[RoadSlot, str], float]:
    returns = {
        (slot, site): round(value(model.returns.at_call(model.routes.call(slot, site))), 9)
        for slot, visits in model.routes.visits.items()
        for site, visit in visits.items()
        if slot.may_collect and value(visit) > 0.5
    }
    return {stop: load for stop, load in returns.items() if load > TOLERANCE / 2}


def _door_visit(model: ExactModel, slot: TripSlot, value: ValueOf) -> tuple[str | None, float]:
    rows = [row for row, there in model.dock.door.get(slot, {}).items() if value(there) > 0.5]
    return model.case.doors[rows[0]].id if rows else None, round(value(model.times.door_start[slot]), 9)


def _route(model: ExactModel, slot: RoadSlot, value: ValueOf) -> Iterator[str]:
    following = {
        leg.origin.id: leg.destination.id for leg in model.routes.legs[slot] if value(leg.driven) > 0.5
    }
    dock = here = model.case.dock.id
    while (here := following.pop(here, dock)) != dock:
        yield here


def start_of(model: ExactModel, timeline: Timeline) -> list[tuple[Term, float]]:
    """The main decisions of a plan within the rules. The solver works out the other variables from them."""
    trips = _trips_by_slot(model, timeline)
    values: list[tuple[Term, float]] = []
    for slot, legs in model.routes.legs.items():
        sites = trips[slot].trip.sites if slot in trips else ()
        driven = set(zip((model.case.dock.id, *sites), (*sites, model.case.dock.id), strict=True))
        values += [(leg.driven, (leg.origin.id, leg.destination.id) in driven) for leg in legs]
    values += _lot_values(model, timeline, trips)
    values += _door_values(model, timeline, trips)
    return [(variable, float(value)) for variable, value in values if not is_number(variable)]


def _trips_by_slot(model: ExactModel, timeline: Timeline) -> dict[TripSlot, TripFigures]:
    """Renumbers the trucks of each type as the model orders them."""
    row, layout = model.case.site_index, model.layout
    trips: dict[TripSlot, TripFigures] = {
        slot: timeline.trips[name] for name, slot in layout.arrival_slots.items()
    }
    numbers: Counter[str] = Counter()
    by_first_site = sorted(
        timeline.trucks.items(), key=lambda item: min(row[s] for t in item[1] for s in t.trip.sites)
    )
    for (vehicle, _), rota in by_first_site:
        numbers[vehicle] += 1
        for kind in layout.sites:
            slots = [slot for slot in layout.rotas.get((vehicle, numbers[vehicle]), []) if slot.kind == kind]
            trips.update(zip(slots, [figures for figures in rota if figures.trip.kind == kind], strict=False))
    return trips


def _lot_values(
    model: ExactModel, timeline: Timeline, trips: dict[TripSlot, TripFigures]
) -> Iterator[tuple[Term, float]]:
    slot_of: dict[str | None, TripSlot] = {figures.trip.id: slot for slot, figures in trips.items()}
    quantities: dict[tuple[str, str, TripSlot | None, TripSlot | None], float] = {}
    for lot in (item.lot for item in timeline.lots):
        key = lot.order, lot.source, slot_of.get(lot.inbound), slot_of.get(lot.outbound)
        quantities[key] = quantities.get(key, 0.0) + lot.quantity
    for path, taken in model.goods.taken.items():
        quantity = quantities.get((path.order.id, path.source, path.inbound, path.outbound), 0.0)
        yield taken, quantity > 0
        variable = model.goods.quantity[path]
        if variable.is_variable_type() and variable.is_integer():
            yield variable, round(quantity)


def _door_values(
    model: ExactModel, timeline: Timeline, trips: dict[TripSlot, TripFigures]
) -> Iterator[tuple[Term, float]]:
    """Renumbers equal doors as the model orders them."""
    case = model.case
    doors = {
        slot: trips[slot].trip.door for slot in model.dock.door if slot in trips and trips[slot].trip.door
    }
    rows: dict[str | None, int] = {}
    for equals in equal_doors(case):
        names = {case.doors[row].id for row in equals}
        rows.update(
            zip(dict.fromkeys(door for door in doors.values() if door in names), equals, strict=False)
        )
    for slot, choices in model.dock.door.items():
        yield from ((there, row == rows.get(doors.get(slot))) for row, there in choices.items())
    turn = {visit.trip: n for n, visit in enumerate(visits_in_order(timeline))}
    for (first, second), before in model.dock.door_before.items():
        together = first in doors and doors[first] == doors.get(second)
        yield before, together and turn[trips[first].trip.id] < turn[trips[second].trip.id]
