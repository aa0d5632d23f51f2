"""Small random changes that no ruin makes: to a trip's truck, turn at the doors, door and pace."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.dice import below, chance, uniform
from solver.methods.search.kernels.goods import trip_at
from solver.methods.search.kernels.journal import edit_trip, reshape
from solver.methods.search.kernels.placing import fits_between
from solver.methods.search.kernels.plan_records import TripRecord
from solver.methods.search.kernels.queues import join_queue, leave_queue, may_use
from solver.methods.search.kernels.routes import join_truck, leave_truck, swap_trucks
from solver.methods.search.kernels.tables import DELIVERY, FIRST_ARRIVAL, NEVER, NONE, Work


@kernel
def shake(work: Work) -> int:
    """Returns the trip that was shaken, or NONE."""
    rules = work.rules
    trip_id = random_trip(work, FIRST_ARRIVAL if rules.coupled else rules.first_trip)
    if trip_id == NONE:
        return NONE
    trip = edit_trip(work, trip_id)
    reshape(work, trip_id)
    trip.requeued = rules.books
    movable = trip_id >= rules.first_trip and not trip.locked
    if movable and (rules.rotas or rules.mixed_fleet or rules.restricted) and chance(work, 0.5):
        _change_truck(work, trip_id)
    elif rules.queued and not trip.door_begun and chance(work, 0.8):
        if rules.books:
            _change_place(work, trip_id)
        else:
            _change_turn(work, trip)
    elif rules.soft and chance(work, 0.7):
        trip.pace = below(work, 3)
    elif rules.soft:
        _change_not_before(work, trip, trip.door_start + 40 * (uniform(work) - 0.3))
    return trip_id


@kernel
def random_trip(work: Work, first: int) -> int:
    for _ in range(5 if work.totals.end_trip > first else 0):
        trip_id = first + below(work, work.totals.end_trip - first)
        if work.trips[trip_id].kind != NONE:
            return trip_id
    return NONE


@kernel
def _change_not_before(work: Work, trip: TripRecord, time: float) -> None:
    trip.not_before = time if trip.not_before == -NEVER or chance(work, 0.3) else -NEVER


@kernel
def _change_turn(work: Work, trip: TripRecord) -> None:
    other_id, choice = _rival(work, trip), uniform(work)
    if other_id == NONE or choice < 0.15:
        trip.turn, trip.not_before = NEVER, -NEVER
        trip.door_wish = trip.door_wish if trip.door_pinned else NONE
        return
    other = edit_trip(work, other_id)
    if choice < 0.45:
        trip.turn, other.turn = other.urgency, trip.urgency + 1e-3 * (uniform(work) - 0.5)
    elif choice < 0.65:
        trip.turn = other.urgency + uniform(work) - 0.5
    elif choice < 0.75:
        # Giving way to a truck that is not there yet takes a wait.
        _change_not_before(work, trip, other.ready + 1e-3)
        trip.turn = other.urgency + 1e-3
    elif len(work.doors) > 1 and not trip.door_pinned:
        side, door_id = int(trip.kind == DELIVERY), below(work, len(work.doors))
        if work.doors[door_id].serves[side]:
            if other.door == door_id and trip.door != NONE and not (other.door_pinned or other.door_begun):
                other.door_wish = trip.door if other.kind == trip.kind else NONE
            trip.door_wish = door_id


@kernel
def _change_place(work: Work, trip_id: int) -> None:
    """A trip takes a rival's place in the queue, which may take the trip's; or it looks for a new one."""
    trip, other_id = work.trips[trip_id], _rival(work, work.trips[trip_id])
    door_id, ahead = trip.queue, trip.ahead
    work.run.vacating, work.run.booking_grace_min = False, NEVER
    _give_up_place(work, trip_id)
    if other_id in (NONE, trip_id) or chance(work, 0.1):
        return
    other = work.trips[other_id]
    if door_id == NONE or other.queue == NONE or other.door_begun or not may_use(work, trip, other.queue):
        return
    join_queue(work, trip_id, other.queue, other.ahead)
    if ahead != other_id and may_use(work, other, door_id) and chance(work, 0.75):
        _give_up_place(work, other_id)
        join_queue(work, other_id, door_id, ahead)


@kernel
def _give_up_place(work: Work, trip_id: int) -> None:
    waiting = leave_queue(work, trip_id)
    work.trips[trip_id].requeued = True
    if waiting != NONE:
        work.trips[waiting].requeued = True


@kernel
def _rival(work: Work, trip: TripRecord) -> int:
    """Another trip, likely one that is at the doors at about the same time."""
    rival, nearest = NONE, NEVER
    for _ in range(1 + below(work, 2 + (work.totals.end_trip - FIRST_ARRIVAL) // 4)):
        other_id = random_trip(work, FIRST_ARRIVAL)
        if other_id != NONE:
            other = work.trips[other_id]
            other_side = (other.kind == DELIVERY) != (trip.kind == DELIVERY)
            gap = abs(other.door_start - trip.door_start) + 1e4 * other_side
            if gap < nearest and (gap > 0 or other.door != trip.door):
                rival, nearest = other_id, gap
    return rival


@kernel
def _change_truck(work: Work, trip_id: int) -> None:
    trip, truck_id = work.trips[trip_id], _other_truck(work, trip_id)
    if truck_id == NONE or work.vehicles[work.trucks[truck_id].vehicle].allowed[trip.kind] == 0:
        return
    truck, old_truck, old_before = work.trucks[truck_id], trip.truck, trip.before
    full = truck.made[trip.kind] == work.vehicles[truck.vehicle].allowed[trip.kind]
    if truck_id != trip.truck and truck.made[trip.kind] > 0 and (full or chance(work, 0.5)):
        other_id = truck.first
        while work.trips[other_id].kind != trip.kind:
            other_id = work.trips[other_id].after
        for _ in range(below(work, truck.made[trip.kind])):
            other_id = work.trips[other_id].after
        if not work.trips[other_id].locked:
            swap_trucks(work, trip_id, other_id)
        return
    leave_truck(work, trip_id)
    before, after, gaps = NONE, truck.first, 0
    while True:
        if fits_between(work, trip.kind, before, after):
            gaps += 1
            if chance(work, 1 / gaps):
                old_truck, old_before = truck_id, before
        if after == NONE:
            break
        before, after = after, work.trips[after].after
    join_truck(work, trip_id, old_truck, old_before)


@kernel
def _other_truck(work: Work, trip_id: int) -> int:
    """An idle truck, any busy one, or one that carries some of this trip's goods on the dock's other side."""
    if chance(work, 0.4):
        vehicle = work.vehicles[below(work, len(work.vehicles))]
        return vehicle.spare if vehicle.spare < vehicle.end_truck else NONE
    other_id = random_trip(work, work.rules.first_trip)
    if work.rules.on_board and chance(work, 0.6):
        trip, stop = work.trips[trip_id], work.stops[work.stops[trip_id].next]
        for _ in range(below(work, trip.stops)):
            stop = work.stops[stop.next]
        other_id = trip_at(work, work.lots[stop.first_lot], 1 - trip.kind)
    return work.trips[other_id].truck if other_id >= work.rules.first_trip else NONE
