"""Proofs that an arriving truck can never be unloaded within the rules."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from solver.case.rows import Order
from solver.proofs.best_case import BestCase
from solver.proofs.proof import MARGIN, Proof, least_load
from solver.wording import AS_TYPED, apart, clock, counted, figure


def arrival_proofs(best: BestCase, needed: dict[str, list[Order]]) -> Iterator[Proof]:
    yield from _after_hours(best)
    yield from _too_much_for_the_floor(best, [order for orders in needed.values() for order in orders])


def _after_hours(best: BestCase) -> Iterator[Proof]:
    case = best.case
    closings = [case.door_hours(door)[1] for door in case.doors if door.serves("arrival")]
    for arrival, load in case.arrival_load.items() if closings else ():
        done = best.unloaded(arrival, case.arrives(arrival))
        if load > MARGIN and done > max(closings) + MARGIN:
            soonest, closes = apart(clock, done, max(closings))
            message = (
                f"Arrival {arrival} cannot be unloaded before {soonest}; "
                f"the last door that receives closes at {closes}."
            )
            yield Proof("door_hours", message, excess=done - max(closings))


def _too_much_for_the_floor(best: BestCase, orders: list[Order]) -> Iterator[Proof]:
    """All of a truck's goods are released at once, and lie on the floor while they cross it."""
    case, most = best.case, best.case.settings.max_floor_load
    if most is None or best.transfer <= MARGIN:
        return
    by_arrival = defaultdict(list)
    for order in orders:
        if len(sources := case.sources_for(order)) == 1 and sources[0] in case.arrival:
            by_arrival[sources[0]].append(order)
    for arrival, group in by_arrival.items():
        if (load := least_load(case, group)) > most + MARGIN * len(group):
            goods = apart(partial(counted, noun=case.settings.unit), load, most)[0]
            message = (
                f"Arrival {arrival} puts {goods} on the floor at once; it takes {figure(most, AS_TYPED)}."
            )
            yield Proof("floor", message, orders=tuple(order.id for order in group), excess=load - most)
