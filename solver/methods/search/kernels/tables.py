"""The records that the kernels work on. An id is a position in a table."""

from typing import Any, NamedTuple

import numpy as np

from solver.methods.search.kernels.figures import FIGURES, TRIP_FIGURES

Record = Any
Table = Any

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
# How goods are kept, as an index into an order's ageing rates.
PLAIN, COLD, AGELESS = range(3)
# A trip's pace: it never waits by choice; it suits itself; or it also counts on its goods coming later.
EAGER, OWN_PACE, JUST_IN_TIME = range(3)
# What the next step does: change the plan; load a given one; place the deliveries that were left for later;
# put trips from the pool in place; work out all times again; or do so within the dock's present schedule.
CHANGE, LOAD, DELIVER, IMPOSE, REPRICE, KEEP_SCHEDULE = range(6)
LEVELS = 7


def _record(flags: str = "", ints: str = "", floats: str = "", **vectors: tuple[type, int]) -> np.dtype:
    fields: list[tuple[Any, ...]] = [(name, np.bool_) for name in flags.split()]
    fields += [(name, np.int64) for name in ints.split()] + [(name, np.float64) for name in floats.split()]
    return np.dtype(fields + [(name, kind, (size,)) for name, (kind, size) in vectors.items()], align=True)


# `row` is in the travel tables. Arrivals and the stock are sites too, not `routed`, with one lasting stop.
SITE = _record(
    flags="dirty routed splits",
    ints="row side first_stop first_order end_order pinned_truck home_truck",
    floats="opens closes wanted_from wanted_until service_min service_per_unit stop_cost stop_cost_per_unit "
    "elevation",
)
# An order with a minimum fill is two of these: the part that is `needed`, and the rest. `open` is the
# quantity without lots. `soonest` and `latest` bound when its goods can be, and must be, at a door.
ORDER = _record(
    flags="dirty needed whole needs_chilled ages",
    ints="site first_stock end_stock",
    floats="open size weight value spoil_cost most_ageing soonest latest",
    rate=(float, 3),
)
# What one source has `left` of one product.
STOCK_ROW = _record(flags="dirty", ints="site", floats="left")
# A lot is in the lists of two stops: where it is picked up, and where it is delivered.
LOT = _record(
    flags="dirty", ints="order stock", floats="quantity", stop=(int, 2), next=(int, 2), prev=(int, 2)
)
# A trip's stops form a ring through the dock, which is the stop with the trip's own id. A stop with no trip
# is loose. `twin` is the next stop at the same site. Reaching it at time t makes the rest of the trip
# `lateness` + max(0, t - `latest`) late, and back at max(min(t, `latest`) + `tail`, `soonest_back`).
STOP = _record(
    flags="dirty",
    ints="next row trip site prev twin first_lot chilled_lots",
    floats="km_in minutes_in opens closes service latest lateness tail soonest_back start "
    "load weight needed value fresh_until",
    # A minute's ageing of its goods, by how they are kept: in money, and in freshness times load.
    spoiling=(float, 3),
    fading=(float, 3),
)
TRIP = _record(
    # `reshaped`: changed in this step. `outdated`: changed since its outline was drawn.
    flags="dirty reshaped outdated locked departed door_begun door_pinned "
    # Where doors are booked: it has a new place; it awaits new times; it awaits a new price.
    "requeued pending unpriced",
    ints="kind truck vehicle before after partner stops cold given "
    # Choices that steer the scheduler,
    "pace door_wish "
    # and the scheduler's own.
    "job door crew waits_for holds "
    # Its booking: the door, its neighbours there, and its time with the changeover.
    "queue ahead behind",
    floats="booked_from booked_until "
    "load weight km handled transferred locked_load locked_handled turn not_before "
    # The outline, as for a stop, seen from the departure.
    "latest_depart own_lateness minutes soonest_back "
    # Estimates for offers, with all work as early as can be. `slot` is when a door was last free for it.
    # A pickup's release is `wanted` by a hard limit, and `awaited` by a loading that it would delay.
    "goods wanted awaited slot begin early_depart early_back release free latest_begin lateness "
    # The schedule.
    "ready urgency door_start door_end door_leave earliest depart back ready_after latest_release",
    figures=(float, TRIP_FIGURES),
)
# `origin` and `end` estimate the shift; `shift` is as scheduled.
TRUCK = _record(flags="dirty", ints="vehicle first", floats="origin end shift", made=(int, 2))
# `spare` is its first idle truck. `slowness` multiplies travel minutes. `co2_per_km` is an estimate where
# there is an `empty_weight`.
VEHICLE = _record(
    flags="dirty",
    ints="first_truck end_truck spare cold",
    floats="capacity max_weight fixed_cost cost_per_km cost_per_min slowness start end co2_per_km "
    "empty_weight drag",
    allowed=(int, 2),
)
TOTALS = _record(
    flags="dirty", ints="free_stops free_lots end_trip open_orders", figures=(float, FIGURES), stops=(int, 2)
)
QUEUE = _record(flags="dirty", ints="first")
DOOR = _record(floats="opens closes free latest_leave goods load", serves=(int, 2))
LINK = _record(trip=(int, 2), next=(int, 2))

RULES = _record(
    # Which parts of the search this case needs. `timed`: times can break a rule or tie. `soft`: times have
    # a price. `queued`: trucks wait for each other. `coupled`: one truck's times can move another's.
    # `rotas`: a truck can make several trips. `flexible`: quantities can be divided, dropped or redrawn.
    # `rehearses`: a step is first priced on its own trips. `books`: trucks keep their places at the doors.
    # `recombines`: trips do not depend on each other, so those of different plans can be mixed.
    flags="timed soft queued coupled rotas on_board mixed_fleet restricted flexible resourcing "
    "door_transfers floor_storage shifts shift_from_start replanning final inbound timed_goods "
    "priced_stops weighs_co2 rehearses books recombines",
    ints="dock_row first_trip dock_cold routed_sites customers",
    floats="day_end now yard_min transfer_min changeover_min door_cost door_cost_per_unit "
    "transfer_cost_per_unit transfer_cost_per_unit_min holding_cost early_cost late_cost wait_cost "
    "rolling_resistance co2_per_joule dock_elevation largest_capacity usual_load ageing_load least_transfer",
    largest_vehicle=(int, 2),
    handling_min=(float, 2),
    handling_per_unit=(float, 2),
)
# Energy is Σ `weight` × figure + `penalty` × its excess over `cap`. Plans rank by their excess over `limit`,
# weighted by `gravity`, and then by the figures in `levels`. `scale` is a figure's usual size for one stop.
_PER_FIGURE: dict[str, Any] = dict.fromkeys(
    ("weight", "penalty", "least_penalty", "most_penalty", "toll", "cap", "limit", "gravity", "scale"),
    (float, FIGURES),
)
AIM = _record(
    ints="objective review_steps", floats="change_price shift_scale", levels=(int, LEVELS), **_PER_FIGURE
)
# The fields are those of `solver.methods.search.tuning.Tuning`, which explains them.
TUNING = _record(
    ints="near_sites few_trips reopened_sites",
    floats="string_length removals sparing emptying focus thoroughness opening_discounts jittering caution "
    "redrawing dividing dealing trading shaking lone_shakes choosiness tolerated adaptation "
    "persisting margin pickup_margin patience vacating compacting",
)
# What one search has learnt, and what it drew for this step.
RUN = _record(
    flags="building pickups_only pooling at_best patient hopeful desperate shaken vacating stuck",
    ints="task pace steps stamp jobs links bends pooled_sites imposed",
    floats="energy shift_target delay_price split_price opening_discount optimism noise "
    "floor_price slope jitter caution least_worth courtesy patience",
    dice=(np.uint64, 1),
    rank=(float, LEVELS + 1),
    best_rank=(float, LEVELS + 1),
    price=(float, FIGURES),
    score=(float, FIGURES),
    excess=(float, FIGURES),
    kept_score=(float, FIGURES),
    kept_excess=(float, FIGURES),
    best_score=(float, FIGURES),
    breached=(float, FIGURES),
)
# A way to place a loose stop: `take` of its load goes on `trip` after the stop `place`, and the trip is on
# `truck` after the trip `before`. The other fields are the terms on which places in that trip are priced.
OFFER = _record(
    flags="troubled far",
    ints="trip truck before after place twin partner vehicle stock",
    floats="cost take per_km per_min depart due push_from origin old_shift old_lateness old_soft trim_price "
    "trim_minutes unit_minutes alone least_load limit awaited "
    "aged least_soft road_price",
)
# A trip kept for recombining. Its sites are in `pooled_sites`, from `first`.
POOLED = _record(ints="key vehicle first stops", floats="energy plan_energy")
# A `vehicle` begins a new trip.
IMPOSED = _record(ints="site vehicle")
GIVEN_STOP = _record(ints="trip site stop", floats="start")
GIVEN_LOT = _record(ints="order stock", floats="quantity", stop=(int, 2))

STATE = {
    "sites": SITE,
    "orders": ORDER,
    "stocks": STOCK_ROW,
    "lots": LOT,
    "stops": STOP,
    "trips": TRIP,
    "trucks": TRUCK,
    "vehicles": VEHICLE,
    "queues": QUEUE,
    "all_totals": TOTALS,
    "free_stops": np.dtype(np.int64),
    "free_lots": np.dtype(np.int64),
}
"""The tables that make up a plan. They lie in one buffer, so that a plan is saved by one copy."""


class Work(NamedTuple):
    """All that one search reads and writes."""

    # The plan being changed,
    sites: Table
    orders: Table
    stocks: Table
    lots: Table
    stops: Table
    trips: Table
    trucks: Table
    vehicles: Table
    queues: Table
    all_totals: Table
    free_stops: Table
    free_lots: Table
    totals: Record
    # the plan as last accepted,
    kept_sites: Table
    kept_orders: Table
    kept_stocks: Table
    kept_lots: Table
    kept_stops: Table
    kept_trips: Table
    kept_trucks: Table
    kept_vehicles: Table
    kept_queues: Table
    kept_all_totals: Table
    kept_free_stops: Table
    kept_free_lots: Table
    # and the buffers behind them and the best plan.
    live: Table
    kept: Table
    best: Table
    # Fixed for the case. The `_to` tables are transposed, so that legs into a site lie side by side.
    km: Table
    km_to: Table
    minutes: Table
    minutes_to: Table
    neighbours: Table
    admits: Table
    transfers: Table
    given_stops: Table
    given_lots: Table
    rules: Record
    aim: Record
    tuning: Record
    run: Record
    # Scratch.
    terms: Record
    offer: Record
    doors: Table
    crews: Table
    journal: Table
    journal_sizes: Table
    heap_keys: Table
    heap_items: Table
    heap_sizes: Table
    seen: Table
    job_order: Table
    links: Table
    first_link: Table
    bends: Table
    best_offsets: Table
    pool: Table
    pooled_sites: Table
    imposed: Table
