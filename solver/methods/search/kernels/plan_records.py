"""The records that make up a plan. In each, `dirty` says that this step's journal lists it."""

from typing import Annotated

from solver.methods.search.kernels.figures import FIGURES, TRIP_FIGURES
from solver.methods.search.kernels.layout import Array, Record

IntBySide = Annotated[Array, int, 2]
ByKeeping = Annotated[Array, float, 4]
# What can fill a truck besides load and weight: m³, the load of each temperature, and returns.
VOLUME, AMBIENT, CHILLED, FROZEN, RETURNS, BULKS = range(6)
ByBulk = Annotated[Array, float, BULKS]


class SiteRecord(Record):
    """Arrivals and the stock are sites too, each with one lasting stop."""

    dirty: bool
    routed: bool  # trucks drive to it
    splits: bool  # several trips may call
    row: int  # in the travel tables
    side: int  # PICKUP or DELIVERY
    first_stop: int  # the others follow by `twin`
    first_order: int  # its orders lie side by side
    end_order: int  # one past its last
    first_window: int  # where trips are walked
    end_window: int  # one past its last
    pinned_truck: int  # the only truck that may call, or NONE
    home_truck: int  # its truck before a replan, or NONE
    opens: float  # for the start of service
    closes: float
    wanted_from: float  # the soft window
    wanted_until: float
    service_min: float  # for each stop
    service_per_unit: float  # minutes, for each unit of load
    stop_cost: float  # for each stop
    stop_cost_per_unit: float
    elevation: float  # metres


class OrderRecord(Record):
    """An order with a minimum fill is two of these: the part that is needed, and the rest.

    A customer's returns are an order too: from the stock, with no size, and a bulk of RETURNS.
    """

    dirty: bool
    needed: bool  # it may not be left out
    whole: bool  # its lots are whole numbers
    needs_chilled: bool  # it rides only in cold trucks
    ages: bool  # it has a shelf life
    site: int  # its customer
    first_stock: int  # the stocks that it may draw on lie side by side
    end_stock: int  # one past the last
    open: float  # the quantity without lots
    size: float  # the load of one
    weight: float  # kg, of one
    value: float  # the shortage cost of one
    worth: float  # the same, for each unit of load
    lost_before: float  # freshness gone before the day; negative where its stock says
    spoil_cost: float  # of one losing all its freshness
    most_ageing: float  # the freshness that it may lose
    soonest: float  # that its goods can be at a door, roughly
    latest: float  # that they must be there
    bulk: ByBulk  # of one
    rate: ByKeeping  # freshness lost each minute


class StockRecord(Record):
    """What one source has of one product."""

    dirty: bool
    site: int  # the source
    left: float  # the quantity not yet drawn
    lost_before: float  # freshness gone before the day


class LotRecord(Record):
    """It is in the lists of two stops: where it is picked up, and where it is delivered."""

    dirty: bool
    order: int  # NONE if the record is free
    stock: int  # NONE until it has a source
    quantity: float
    stop: IntBySide
    next: IntBySide  # in that stop's list
    prev: IntBySide


class StopRecord(Record):
    """A trip's stops form a ring through the dock, which is the stop with the trip's own id.

    The four fields from `latest` are its outline, from which `clock` tells how the rest of the trip goes.
    """

    dirty: bool
    rests: bool  # a choice: the driver takes a break before it, for the sake of later trips
    next: int  # in the ring
    row: int  # its site's, in the travel tables
    trip: int  # NONE while it is loose
    site: int  # NONE if the record is free
    prev: int  # in the ring
    twin: int  # the next stop at the same site
    first_lot: int
    chilled_lots: int  # how many of its lots need a cold truck
    km_in: float  # of the leg that leads here
    minutes_in: float  # of that leg, before the truck's `slowness`
    opens: float  # its site's, or its own time once that is past
    closes: float
    service: float  # minutes, for its present load
    latest: float  # arrival that makes nothing later than it must be
    lateness: float  # minutes from here on that no arrival avoids
    tail: float  # minutes from here to the dock, without waiting
    soonest_back: float  # that the windows from here on allow
    start: float  # of service, as scheduled
    wished_start: float  # a choice: a later start that may pay, or 0
    load: float
    weight: float  # kg
    needed: float  # the load that may not be left out
    value: float  # the shortage cost of the rest
    fresh_until: float  # the last start that keeps its freshness floors
    spoiling: ByKeeping  # money lost each minute
    fading: ByKeeping  # freshness times load lost each minute
    bulk: ByBulk


class TripRecord(Record):
    dirty: bool
    reshaped: bool  # changed in this step
    outdated: bool  # changed since its outline was drawn
    locked: bool  # its truck, stops and lots are fixed
    departed: bool  # so are its times
    door_begun: bool  # its work at the door is past changing
    door_pinned: bool  # it must have `door_wish`
    requeued: bool  # it has a new place at a booked door
    pending: bool  # it awaits new times there
    unpriced: bool  # it awaits a new price
    has_wishes: bool  # it, or one of its stops, has a wished time
    rests_first: bool  # a choice: the driver takes a break before its work at the door
    rested_at_dock: bool  # the driver takes a break between the trip before and this one
    kind: int  # NONE if the record is free
    truck: int
    vehicle: int  # its truck's type
    before: int  # its truck's trip before it
    after: int  # and after it
    partner: int  # the one of those that it shares on-board goods with
    stops: int  # how many
    cold: int  # how it keeps goods
    given: int  # its place in the start plan
    pace: int  # a choice: how readily it waits
    door_wish: int  # a choice: the door that it asks for
    job: int  # its place in the scheduler's order
    door: int  # as scheduled
    crew: int  # as scheduled
    pauses: int  # the bits of the breaks that it takes on the road by choice
    retimings: int  # in this step, where doors are booked
    waits_for: int  # how many trips must be scheduled first
    holds: int  # how many loadings keep it at its door
    queue: int  # the door that it has booked
    ahead: int  # the trip before it there
    behind: int  # and after it
    booked_from: float
    booked_until: float  # with the changeover
    load: float
    weight: float  # kg
    km: float
    handled: float  # the load that is unloaded or loaded at the dock
    transferred: float  # the part of it that comes from other trucks
    locked_load: float  # what a locked trip must keep
    locked_handled: float
    turn: float  # a choice: the urgency that it claims, or NEVER
    not_before: float  # a choice: its earliest time at a door
    wished_depart: float  # a choice: a later departure that may pay, or 0
    latest_arrival: float  # that an arrival can be booked for; `back` is the earliest
    serving: float  # minutes of service
    least_driving: float  # minutes, in the lightest traffic
    prepaid: float  # the wages that its route's cost already holds

    # Its outline, as for a stop, seen from the departure.
    latest_depart: float
    own_lateness: float
    minutes: float
    soonest_back: float

    # Estimates for offers, with all work as early as can be.
    goods: float  # when all its goods are at a door
    wanted: float  # a pickup's latest release that breaks no limit
    awaited: float  # and the latest that delays no loading
    slot: float  # when a door was last free for it, if it had to queue
    begin: float  # its first work
    early_depart: float
    early_back: float
    release: float  # of a pickup's goods
    free: float  # when its truck can begin another trip
    latest_begin: float  # that makes nothing late
    lateness: float  # minutes past hard limits
    best_begin: float  # its first work, if it is put off to save waiting
    latest_walked: float  # the latest departure that breaks, windows and traffic allow
    early_driving: float  # minutes
    early_driven: float  # minutes since the driver's last break, when it is back
    early_rested_at: float  # when that break ended

    # The schedule.
    ready: float  # when it could be at a door
    urgency: float  # the least gets a door first
    door_start: float
    door_end: float  # of its own unloading or loading
    door_leave: float  # later, where it holds its door
    earliest: float  # that it could depart
    depart: float
    back: float
    driving: float  # minutes
    walked_late: float  # minutes past windows and past the times for breaks, where trips are walked
    driven: float  # minutes since the driver's last break, when it is back
    rested_at: float  # when that break ended
    ready_after: float  # when its truck is free again
    floor_time: float  # its release, before any is put off
    floor_level: float  # the load on the floor just after that
    least_release: float  # before which some of its goods would stay too long
    latest_release: float  # that delays no scheduled loading
    figures: Annotated[Array, float, TRIP_FIGURES]
    bulk: ByBulk


class TruckRecord(Record):
    dirty: bool
    vehicle: int  # its type
    first: int  # its first trip, or NONE while it is idle
    origin: float  # of its shift, as estimated
    end: float  # of its shift, as estimated
    driving: float  # minutes, as estimated
    rested_at: float  # the end of a break that is past, before its first trip; or 0
    shift: float  # minutes, as scheduled
    made: IntBySide  # how many trips it has


class VehicleRecord(Record):
    """A type of truck."""

    dirty: bool
    first_truck: int  # its trucks lie side by side
    end_truck: int  # one past its last
    spare: int  # its first idle truck, or `end_truck`
    cold: int  # how it keeps goods
    home_row: int  # of the dock in the travel tables; one-way trucks have their own, which all reach at once
    capacity: float
    size: float  # its capacity; with none, the usual load that fills it
    max_weight: float  # kg
    fixed_cost: float
    cost_per_km: float
    cost_per_min: float  # of driving
    cost_per_stop: float
    cost_per_unit: float
    co2_per_min: float  # from departure to return
    slowness: float  # multiplies the travel table's minutes, in the lightest traffic
    free_slowness: float  # does so with no traffic
    wage: float  # for each minute of the shift
    overtime_after: float  # minutes
    overtime_extra: float  # for each minute beyond
    max_shift: float  # minutes
    max_driving: float
    break_min: float  # NEVER if it needs no breaks
    most_driven: float  # minutes between breaks
    most_worked: float
    start: float  # of its working hours
    end: float
    co2_per_km: float  # an estimate, where there is an `empty_weight`
    empty_weight: float  # kg, or 0 for a flat rate of CO₂
    drag: float  # newtons for each (m/s)²
    allowed: IntBySide  # the most trips of one truck
    most: ByBulk


class QueueRecord(Record):
    """The trips that have booked one door."""

    dirty: bool
    first: int  # the others follow by `behind`


class TotalsRecord(Record):
    dirty: bool
    free_stops: int  # the height of the stack of free ids
    free_lots: int
    end_trip: int  # one past the last trip in use
    open_orders: int  # how many have a quantity without lots
    figures: Annotated[Array, float, FIGURES]
    stops: IntBySide  # how many there are
