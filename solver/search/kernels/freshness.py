"""How much freshness a lot loses, and what that is worth."""

from solver.search.kernels.compiling import kernel
from solver.search.kernels.figures import COST, STALENESS
from solver.search.kernels.goods import trip_at
from solver.search.kernels.tables import NONE, PICKUP, Record, Work


@kernel
def lost_by_departure(work: Work, lot: Record, depart: float, partner: int) -> float:
    """Freshness lost before the delivery trip leaves. `partner` is its truck's own pickup trip, or NONE."""
    feeder_id = trip_at(work, lot, PICKUP)
    if feeder_id == NONE:
        return 0.0
    order, feeder, picked_up = (
        work.orders[lot.order],
        work.trips[feeder_id],
        work.stops[lot.stop[PICKUP]].start,
    )
    if feeder_id == partner:
        return order.rate[feeder.cold] * max(0.0, depart - picked_up)
    on_the_way = order.rate[feeder.cold] * max(0.0, feeder.door_end - picked_up)
    return on_the_way + order.rate[work.rules.dock_cold] * max(0.0, depart - feeder.door_end)


@kernel
def minutes_spoiled(order: Record, lost: float) -> float:
    over = lost - order.most_ageing
    return over / max(order.rate[0], order.rate[1]) if over > 1e-9 else 0.0


@kernel
def freshness_worth(work: Work, lot: Record) -> float:
    """The energy of the lot losing all its freshness."""
    order, price = work.orders[lot.order], work.run.price
    return lot.quantity * (price[COST] * order.spoil_cost + price[STALENESS] * order.size)
