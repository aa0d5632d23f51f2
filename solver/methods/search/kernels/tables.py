"""The tables that the kernels work on. An id is a position in a table."""

from typing import NamedTuple

import numpy as np

from solver.methods.search.kernels import plan_records as p
from solver.methods.search.kernels import search_records as s
from solver.methods.search.kernels import walk_records as w
from solver.methods.search.kernels.layout import Array, Table

NONE = -1
NEVER = 1e12
"""Later than any time. It is finite, so that differences are never NaN."""
DUST = 1e-9
CLOSED_MINUTES = 1e7
"""What a closed leg takes: longer than any working day."""

# A trip's kind. The first two also name the sides of the dock, and the ends of a lot.
PICKUP, DELIVERY, ARRIVAL, STOCK = range(4)
# The blank trip has no stops, and stands for a new one in an offer. The arrivals follow the stock.
BLANK_TRIP, STOCK_TRIP, FIRST_ARRIVAL = range(3)
# How goods are kept, as an index into an order's ageing rates. A plain truck may have cold compartments.
PLAIN, COLD, PLAIN_TRUCK, AGELESS = range(4)
# A trip's pace: it never waits by choice; it suits itself; or it also counts on its goods coming later.
EAGER, OWN_PACE, JUST_IN_TIME = range(3)
# What the next step does: change the plan; load a given one; place the deliveries that were left for later;
# put trips from the pool in place; work out all times again; do so within the present schedule; or list
# the breaks that go with the present times.
CHANGE, LOAD, DELIVER, IMPOSE, REPRICE, KEEP_SCHEDULE, LIST_BREAKS = range(7)

STATE = {
    "sites": p.SiteRecord.dtype,
    "orders": p.OrderRecord.dtype,
    "stocks": p.StockRecord.dtype,
    "lots": p.LotRecord.dtype,
    "stops": p.StopRecord.dtype,
    "trips": p.TripRecord.dtype,
    "trucks": p.TruckRecord.dtype,
    "vehicles": p.VehicleRecord.dtype,
    "queues": p.QueueRecord.dtype,
    "all_totals": p.TotalsRecord.dtype,
    "free_stops": np.dtype(np.int64),
    "free_lots": np.dtype(np.int64),
}
"""The tables that make up a plan. They lie in one buffer, so that a plan is saved by one copy."""


class Work(NamedTuple):
    """All that one search reads and writes."""

    # The plan being changed,
    sites: Table[p.SiteRecord]
    orders: Table[p.OrderRecord]
    stocks: Table[p.StockRecord]
    lots: Table[p.LotRecord]
    stops: Table[p.StopRecord]
    trips: Table[p.TripRecord]
    trucks: Table[p.TruckRecord]
    vehicles: Table[p.VehicleRecord]
    queues: Table[p.QueueRecord]
    all_totals: Table[p.TotalsRecord]
    free_stops: Array
    free_lots: Array
    totals: p.TotalsRecord
    # the plan as last accepted,
    kept_sites: Table[p.SiteRecord]
    kept_orders: Table[p.OrderRecord]
    kept_stocks: Table[p.StockRecord]
    kept_lots: Table[p.LotRecord]
    kept_stops: Table[p.StopRecord]
    kept_trips: Table[p.TripRecord]
    kept_trucks: Table[p.TruckRecord]
    kept_vehicles: Table[p.VehicleRecord]
    kept_queues: Table[p.QueueRecord]
    kept_all_totals: Table[p.TotalsRecord]
    kept_free_stops: Array
    kept_free_lots: Array
    # and the buffers behind them and the best plan.
    live: Array
    kept: Array
    best: Array
    # Fixed for the case. The `_to` tables are transposed, so that legs into a site lie side by side.
    km: Array
    km_to: Array
    minutes: Array
    minutes_to: Array
    neighbours: Array
    admits: Array
    transfers: Array
    windows: Table[w.WindowRecord]
    periods: Table[w.Period]
    given_stops: Table[s.GivenStop]
    given_lots: Table[s.GivenLot]
    rules: s.Rules
    aim: s.Aim
    tuning: s.Tuning
    run: s.Run
    # Scratch.
    terms: s.Offer
    offer: s.Offer
    walk: w.Walk
    calls: Table[w.Call]
    breaks: Table[w.ListedBreak]
    doors: Table[s.DoorRecord]
    crews: Array
    journal: Array
    journal_sizes: Array
    heap_keys: Array
    heap_items: Array
    heap_sizes: Array
    seen: Array
    job_order: Array
    links: Table[s.Link]
    first_link: Array
    busy: Array
    peaks: Array
    bends: Array
    best_offsets: Array
    pool: Table[s.PooledTrip]
    pooled_sites: Array
    imposed: Table[s.ImposedStop]
