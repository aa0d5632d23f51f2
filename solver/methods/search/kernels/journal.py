"""Notes which records a step changes, so that keeping or undoing it costs no more than making it."""

from typing import Any

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.plan_records import (
    LotRecord,
    OrderRecord,
    QueueRecord,
    SiteRecord,
    StockRecord,
    StopRecord,
    TripRecord,
    TruckRecord,
    VehicleRecord,
)
from solver.methods.search.kernels.tables import NONE, Work

SITES, ORDERS, STOCKS, LOTS, STOPS, TRIPS, TRUCKS, VEHICLES, QUEUES, JOURNALS = range(10)


@kernel
def _edit(work: Work, journal: int, table: Array, index: int) -> Any:
    """A record that is about to be changed."""
    record = table[index]
    if not record.dirty:
        record.dirty = True
        work.journal[journal, work.journal_sizes[journal]] = index
        work.journal_sizes[journal] += 1
    return record


@kernel
def edit_site(work: Work, site_id: int) -> SiteRecord:
    return _edit(work, SITES, work.sites, site_id)


@kernel
def edit_order(work: Work, order_id: int) -> OrderRecord:
    return _edit(work, ORDERS, work.orders, order_id)


@kernel
def edit_stock(work: Work, stock_id: int) -> StockRecord:
    return _edit(work, STOCKS, work.stocks, stock_id)


@kernel
def edit_lot(work: Work, lot_id: int) -> LotRecord:
    return _edit(work, LOTS, work.lots, lot_id)


@kernel
def edit_stop(work: Work, stop_id: int) -> StopRecord:
    return _edit(work, STOPS, work.stops, stop_id)


@kernel
def edit_trip(work: Work, trip_id: int) -> TripRecord:
    return _edit(work, TRIPS, work.trips, trip_id)


@kernel
def edit_truck(work: Work, truck_id: int) -> TruckRecord:
    return _edit(work, TRUCKS, work.trucks, truck_id)


@kernel
def edit_vehicle(work: Work, vehicle_id: int) -> VehicleRecord:
    return _edit(work, VEHICLES, work.vehicles, vehicle_id)


@kernel
def edit_queue(work: Work, door_id: int) -> QueueRecord:
    return _edit(work, QUEUES, work.queues, door_id)


@kernel
def reshape(work: Work, trip_id: int) -> None:
    """Note that a trip's stops, load or place in a rota changed."""
    if trip_id >= work.rules.first_trip:
        trip = edit_trip(work, trip_id)
        trip.reshaped = trip.outdated = True


@kernel
def settle(work: Work, keep: bool) -> None:
    """Keep the step, or undo it."""
    if keep:
        _recycle(work)
    _settle_table(work, SITES, work.sites, work.kept_sites, keep)
    _settle_table(work, ORDERS, work.orders, work.kept_orders, keep)
    _settle_table(work, STOCKS, work.stocks, work.kept_stocks, keep)
    _settle_table(work, LOTS, work.lots, work.kept_lots, keep)
    _settle_table(work, STOPS, work.stops, work.kept_stops, keep)
    _settle_table(work, TRIPS, work.trips, work.kept_trips, keep)
    _settle_table(work, TRUCKS, work.trucks, work.kept_trucks, keep)
    _settle_table(work, VEHICLES, work.vehicles, work.kept_vehicles, keep)
    _settle_table(work, QUEUES, work.queues, work.kept_queues, keep)
    if keep:
        work.kept_all_totals[0] = work.all_totals[0]
    else:
        work.all_totals[0] = work.kept_all_totals[0]


@kernel
def _settle_table(work: Work, journal: int, live: Array, kept: Array, keep: bool) -> None:
    for entry in range(work.journal_sizes[journal]):
        index = work.journal[journal, entry]
        if keep:
            live[index].dirty = False
            kept[index] = live[index]
        else:
            live[index] = kept[index]
    work.journal_sizes[journal] = 0


@kernel
def _recycle(work: Work) -> None:
    """Freed ids are not used again within a step, so an undo need only restore the stacks' heights."""
    totals = work.totals
    for entry in range(work.journal_sizes[STOPS]):
        stop_id = work.journal[STOPS, entry]
        if stop_id >= len(work.trips) and work.stops[stop_id].site == NONE:
            work.free_stops[totals.free_stops] = work.kept_free_stops[totals.free_stops] = stop_id
            totals.free_stops += 1
    for entry in range(work.journal_sizes[LOTS]):
        lot_id = work.journal[LOTS, entry]
        if work.lots[lot_id].order == NONE:
            work.free_lots[totals.free_lots] = work.kept_free_lots[totals.free_lots] = lot_id
            totals.free_lots += 1
    for entry in range(work.journal_sizes[TRIPS]):
        work.trips[work.journal[TRIPS, entry]].reshaped = False
