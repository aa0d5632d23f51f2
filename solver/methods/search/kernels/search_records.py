"""The records that steer a search, and those that it works things out in."""

from typing import Annotated

import numpy as np

from solver.methods.search.kernels.figures import FIGURES, LEVELS
from solver.methods.search.kernels.layout import Array, Record
from solver.methods.search.kernels.plan_records import ByBulk, IntBySide

BySide = Annotated[Array, float, 2]
ByFigure = Annotated[Array, float, FIGURES]
Rank = Annotated[Array, float, LEVELS + 1]


class Rules(Record):
    """Which parts of the search the case needs, and its settings. The rest are the case's own."""

    timed: bool  # times can break a rule or a tie
    soft: bool  # times have a price
    queued: bool  # trucks wait for each other
    coupled: bool  # one truck's times can move another's
    rotas: bool  # a truck can make several trips
    on_board: bool  # goods can stay in the truck that fetched them
    mixed_fleet: bool  # a trip has a choice of types
    restricted: bool  # not every truck may make every stop
    flexible: bool  # quantities can be divided, dropped or redrawn
    resourcing: bool  # a lot has a choice of sources or pickups
    door_transfers: bool  # transfer times go by the doors
    floor_storage: bool
    shifts: bool  # the longest shift is an aim or has a limit
    shift_from_start: bool
    replanning: bool  # part of the day is over
    final: bool  # these times are for the plan that is shown
    inbound: bool  # some goods are not stock
    timed_goods: bool  # goods age, or their time on the dock has a price
    priced_stops: bool  # a stop has a cost or can be a fault
    weighs_co2: bool  # CO₂ is an aim or has a limit
    rehearses: bool  # a step is first priced on its own trips
    books: bool  # trucks keep their places at the doors
    recombines: bool  # trips are independent, so those of different plans can be mixed
    additive: bool  # offers add up to the change in energy, so a step can give up halfway
    bulky: bool  # volume, compartments or returns can fill a truck
    returns: bool  # some customer has them
    one_way: bool  # some trucks do not come back
    drivers: bool  # a driver has a wage, or a limit on shift or driving
    walks: bool  # trips are timed stop by stop; their outlines are only hopeful bounds
    breaks: bool  # some driver needs them
    traffic: bool
    several_windows: bool  # some site has more than one
    ends_inside: bool  # service must end inside its window
    floor_limit: bool  # the floor can fill up
    dwell_limit: bool  # goods may not stay long
    durations: bool  # the length of a shift counts, from its first work or for its driver
    few_crews: bool  # they can run out before the doors do
    pinned: bool  # some site is tied to a truck, or had one before a replan
    optional: bool  # some orders may be left out
    dock_row: int  # in the travel tables
    first_trip: int  # the first that is driven
    dock_cold: int  # how the dock keeps goods
    routed_sites: int  # customers, and then suppliers
    customers: int
    day_end: float
    now: float  # nothing new starts before it
    max_floor_load: float
    max_dwell: float
    yard_min: float
    transfer_min: float
    changeover_min: float
    door_cost: float
    door_cost_per_unit: float
    transfer_cost_per_unit: float
    transfer_cost_per_unit_min: float
    holding_cost: float
    early_cost: float
    late_cost: float
    wait_cost: float
    rolling_resistance: float
    co2_per_joule: float  # at the wheels
    dock_elevation: float
    largest_capacity: float
    usual_load: float  # of one customer
    ageing_load: float  # of all orders with a shelf life
    least_transfer: float  # minutes, between any two doors
    largest_vehicle: IntBySide
    handling_min: BySide  # of unloading and of loading
    handling_per_unit: BySide


class Aim(Record):
    """Energy is Σ `weight` × figure + `penalty` × (its excess over `cap` + `breach_fee`).

    Plans rank by their excess over `limit`, times `rank_weight`, and then by the figures in `levels`.
    """

    objective: int  # the case's own figure
    review_steps: int  # between two changes of the penalties
    change_price: float  # of moving a site to another truck, in a replan's rank
    shift_scale: float  # minutes of a usual shift
    levels: Annotated[Array, int, LEVELS]
    weight: ByFigure
    penalty: ByFigure
    least_penalty: ByFigure
    most_penalty: ByFigure
    breach_fee: ByFigure  # so that a tiny excess is not free
    cap: ByFigure  # the limit, or the best value of a figure that is held
    limit: ByFigure
    rank_weight: ByFigure
    scale: ByFigure  # a figure's usual size for one stop


class Tuning(Record):
    """How often each kind of step is taken. A chance is for each step, unless it says otherwise."""

    walks_every_place: bool = False  # that its hopeful bound lets through; else only those that look best
    busy_trucks: int = 24  # the most of one type that are tried for a further trip, once an offer suits
    near_sites: int = 20  # a stop is first offered to the trips of this many neighbours
    few_trips: int = 8  # with no more than these, it is offered to all
    reopened_sites: int = 3  # the most neighbours whose open orders are tried again
    reopened_reach: int = 0  # with this, they are the nearest that have any, among this many neighbours
    grace_steps: int = 60  # for each site, before a whole trip that does not pay is dropped
    cluster_sites: int = 40  # the most that are tried at once
    removals: float = 10  # stops that a ruin takes out, on average
    string_length: float = 10  # the most from one trip
    spare_chance: float = 0.8  # of sparing one more stop in the middle of a string
    empty_trip_chance: float = 0.02
    focus_chance: float = 0.2  # of ruining where a rule is broken, if one is
    trade_chance: float = 0.12  # of two trips trading their last stops
    all_trips_chance: float = 0.03  # of offering a stop to every trip, although a near one suits
    far_trips_chance: float = 1.0  # of doing so where no near one suits
    discount_chance: float = 0.3  # of pricing a new truck by the share of it that the stop fills
    jitter_chance: float = 0.0  # of adding noise to offers
    slack_min: float = 0.0  # that offers keep, since one change moves the whole queue at the doors
    cluster_chance: float = 0.0  # of trying many at once; with any, optional stops are served on credit
    trial_credit: float = 4.0  # the most energy that each may overpay
    forgo_chance: float = 0.25  # of dropping optional lots at random
    valuable_only_chance: float = 0.7  # of retrying only the dearer of the orders left out
    redraw_chance: float = 0.3  # of taking loose lots from their sources
    divide_chance: float = 0.15  # of dividing loose stops at random
    deal_chance: float = 0.0  # of dealing a supplier's lots afresh
    shake_chance: float = 0.0
    wish_chance: float = 0.0  # of a trip trying a later time or another break
    lone_shake_share: float = 0.6  # of shakes that no ruin follows
    breach_share: float = 0.07  # of steps for which a limit may be broken, before its penalty rises
    penalty_rate: float = 0.4  # how fast it then rises
    rehearsal_margin: float = 0.1  # the energy by which a rehearsed step may fail, and still be scheduled
    pickup_margin: float = 1.0  # more for each changed pickup, whose effects a rehearsal cannot see
    booking_grace_min: float = 15  # the longest that a booked door is kept for a late truck
    vacate_chance: float = 0.1  # of giving up the bookings of the trips that the step changes
    expected_refill: float = 0.4  # the share of a ruin's saving that loose stops are expected to cost again
    pull_chance: float = 1.0  # of moving trips up into the room that the step frees
    late_margin: float = 1e12  # the energy by which one trip's delay may overdraw a step, before it gives up
    usual_ripple: float = 0.0  # with this, a step gives up after about so many retimings, and rarely far more
    compactions: float = 2  # how often all trips are timed afresh, in as many steps as there are trips


class Run(Record):
    """What one search has learnt, and what it drew for this step."""

    building: bool  # this step makes a first plan
    pickups_only: bool  # the deliveries are left for later
    pooling: bool  # trips are kept for recombining
    at_best: bool  # the kept plan is the best, and not yet saved
    waits_for_window: bool  # offers reckon on waiting for wanted windows
    leaves_later: bool  # offers reckon on a later departure saving the first wait
    may_hold_last_door: bool  # nothing else broke the deadlock
    shaken: bool  # this step began with a shake
    pulls: bool  # trips move up into the room that this step frees
    vacating: bool  # changed trips give up their bookings
    on_trial: bool  # optional stops that do not pay are dropped after the recreate
    gives_up: bool  # this step ends once a stop has no offer within the allowance
    stuck: bool  # trips wait for each other in a circle, or the step has given up
    task: int  # of the next step
    pace: int  # for new trips
    reopened: int  # the most sites whose open orders this step tries again
    steps: int  # taken so far
    stamp: int  # marks the trips in `seen` for one pass
    jobs: int  # the entries in `job_order`
    links: int  # and in each table of the same name
    bends: int
    pooled_sites: int
    imposed: int
    energy: float  # of the kept plan
    most_ripple: float  # retimings in this step, beyond one for each trip that it changed
    saved_by_ruin: float  # in energy
    allowance: float  # the energy that this step may still add, and be kept
    most_offered: float  # the part of that which the next stop may take
    shift_target: float  # minutes beyond which offers pay for a shift
    delay_price: float  # of holding up later work for a minute
    split_price: float  # of dividing a stop, as a share of a trip of its own
    opening_discount: float  # on the unused share of a new truck
    shared_trip_credit: float  # the share of a trip of its own that an optional stop may overpay
    trial_credit: float  # the energy that any optional stop may overpay
    noise: float  # in choices among lots and sources
    on_the_floor: float  # the load that is released and has no loading yet, so far in the schedule
    floor_price: float  # of freshness that has only a floor
    slope: float  # of the cost of a chain of times, beyond its last bend
    jitter: float  # the most noise on an offer
    slack_min: float  # that this step's offers keep
    least_worth: float  # for each unit, of the open orders that are tried again
    queue_delay_weight: float  # of delaying the truck behind, against one's own delay
    booking_grace_min: float  # that this step keeps a booked door for a late truck
    dice: Annotated[Array, np.uint64, 1]
    rank: Rank  # of the plan last scored
    best_rank: Rank
    price: ByFigure  # what each figure is worth to this step's choices
    score: ByFigure  # of the plan last scored
    excess: ByFigure  # over the caps
    kept_score: ByFigure
    kept_excess: ByFigure
    best_score: ByFigure
    breached: ByFigure  # steps spent over each cap since the last review


class Offer(Record):
    """A way to place a loose stop; or, as `work.terms`, how the places in one trip are priced."""

    troubled: bool  # it breaks some rule
    overloads: bool  # it takes more than fits
    optional: bool  # the stop may be left out
    far: bool  # only the ends of trips are tried
    knows_peaks: bool  # `work.peaks` holds this trip's
    trip: int  # that takes the stop
    truck: int  # that then makes the trip
    before: int  # the trip before it on that truck
    after: int  # and after it
    place: int  # the stop that it follows
    twin: int  # the trip's stop at the same site, or NONE
    partner: int  # the trip that shares on-board goods with it
    vehicle: int  # the truck's type
    stock: int  # for a lot that seeks a source
    cost: float  # in energy
    bias: float  # by how much walking it proved dearer than its estimate, as far as others will too
    take: float  # how much of the stop's load
    takes_back: float  # how much of its returns
    per_km: float  # energy
    per_min: float  # energy, for each of the travel table's minutes
    depart: float  # with the stop's goods on board
    due: float  # when the trip must be back
    push_from: float  # a later return holds up other work
    loading: float  # minutes
    next_due: float  # a later return lengthens the shift, where trips follow
    old_driver: float  # the energy of the driver's hours, without the stop
    elapsed: float  # minutes from the departure to leaving `place`, without waiting
    latest_depart: float  # that the stops up to `place` allow
    old_shift: float  # minutes, without the stop
    old_lateness: float
    old_soft: float  # the energy of the trip's times without the stop, or NEVER until worked out
    old_walk: float  # the same, where it is walked
    old_outline: float  # the energy of the driver's hours without the stop, as the outline has them
    trim_price: float  # of saving a minute by leaving load out
    trim_minutes: float  # the most that can be saved so
    unit_minutes: float  # that each unit of load takes
    alone: float  # the energy of a trip of its own
    least_load: float  # that is worth placing
    limit: float  # when its goods are at a door; at a supplier, when they must be released
    awaited: float  # a later release delays a loading
    aged: float  # the energy of its goods' time so far
    least_soft: float  # the least that its goods' times cost on this trip
    road_price: float  # of a minute that they spend on the road
    room: ByBulk  # that is left, while lots are chosen


class DoorRecord(Record):
    opens: float
    closes: float
    free: float  # from when, so far in the schedule
    latest_leave: float  # so far in the backward pass
    goods: float  # when one trip's goods from this door are all released
    load: float  # of those goods
    serves: IntBySide


class Link(Record):
    """An inbound trip hands goods to a delivery trip."""

    trip: IntBySide
    next: IntBySide  # in that trip's list


class PooledTrip(Record):
    """Kept for recombining."""

    key: int  # of its sites and type of truck
    vehicle: int
    first: int  # where its sites begin in `pooled_sites`
    stops: int  # how many
    energy: float  # its own
    plan_energy: float  # of the best plan that had it


class ImposedStop(Record):
    site: int
    vehicle: int  # begins a new trip, unless it is NONE


class GivenStop(Record):
    """Of a start plan."""

    trip: int  # NONE if it is loose
    site: int
    stop: int  # its id, once it is made
    start: float  # NEVER unless it is past changing


class GivenLot(Record):
    order: int
    stock: int  # NONE if it needs a new source
    quantity: float
    stop: IntBySide  # among the given stops
