"""How much freshness a lot loses, and what that is worth."""

from solver.methods.search.kernels.clock import in_the_yard
from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import COST, STALENESS
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.plan_records import LotRecord, OrderRecord, StopRecord, TripRecord
from solver.methods.search.kernels.tables import ARRIVAL, DELIVERY, NEVER, NONE, PICKUP, Work


@kernel
def lost_by_departure(work: Work, lot: LotRecord, depart: float, partner: int) -> float:
    """Freshness lost before the delivery trip leaves. `partner` is its truck's own pickup trip, or NONE."""
    order, feeder_id = work.orders[lot.order], trip_at(work, lot, PICKUP)
    before = order.lost_before
    if before < 0:
        before = 0.0 if lot.stock == NONE else work.stocks[lot.stock].lost_before
    if feeder_id == NONE:
        return before
    feeder, picked_up = work.trips[feeder_id], work.stops[lot.stop[PICKUP]].start
    if feeder.kind == ARRIVAL:
        picked_up = in_the_yard(work, feeder)
    if feeder_id == partner:
        return before + order.rate[feeder.cold] * max(0.0, depart - picked_up)
    on_the_way = before + order.rate[feeder.cold] * max(0.0, feeder.door_end - picked_up)
    return on_the_way + order.rate[work.rules.dock_cold] * max(0.0, depart - feeder.door_end)


@kernel
def fresh_until(work: Work, stop: StopRecord, trip: TripRecord) -> float:
    """The latest that a delivery stop can be served, if its trip leaves as early as it can."""
    latest, lot_id = NEVER, stop.first_lot
    while lot_id != NONE:
        lot = work.lots[lot_id]
        order, lot_id = work.orders[lot.order], lot.next[DELIVERY]
        if order.rate[trip.cold] > 0:
            left = order.most_ageing - lost_by_departure(work, lot, trip.early_depart, trip.partner)
            latest = min(latest, trip.early_depart + left / order.rate[trip.cold])
    return latest


@kernel
def ageing_price(work: Work, stop: StopRecord, cold: int) -> float:
    """The energy of a stop's goods ageing for a minute."""
    return work.run.price[COST] * stop.spoiling[cold] + work.run.price[STALENESS] * stop.fading[cold]


@kernel
def ageing_worth(work: Work, stop: StopRecord, cold: int) -> float:
    """Freshness with no price is still worth a little, since it has a floor."""
    return ageing_price(work, stop, cold) + work.run.floor_price * stop.fading[cold]


@kernel
def minutes_spoiled(order: OrderRecord, lost: float) -> float:
    over = lost - order.most_ageing
    return over / max(order.rate[0], order.rate[1]) if over > 1e-9 else 0.0


@kernel
def freshness_worth(work: Work, lot: LotRecord) -> float:
    """The energy of the lot losing all its freshness."""
    order, price = work.orders[lot.order], work.run.price
    return lot.quantity * (price[COST] * order.spoil_cost + price[STALENESS] * order.size)
