"""What fits a truck, and by how much a trip overloads it."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.plan_records import (
    BULKS,
    RETURNS,
    VOLUME,
    OrderRecord,
    StopRecord,
    TripRecord,
    VehicleRecord,
)
from solver.methods.search.kernels.tables import DUST, NEVER, NONE, Work

UP_TO, FROM_ON = range(2)
"""The most on board up to leaving a stop, and from then on."""


@kernel
def overload(vehicle: VehicleRecord, load: float, weight: float) -> float:
    """Excess weight counts as the same share of the capacity."""
    over = max(0.0, load - vehicle.capacity) + max(0.0, weight / vehicle.max_weight - 1) * vehicle.size
    return over if over > 1e-8 else 0.0


@kernel
def overload_with(work: Work, vehicle: VehicleRecord, trip: TripRecord, stop: StopRecord) -> float:
    """Wherever on the trip the stop goes. The dock's own stop adds nothing."""
    over = overload(vehicle, trip.load + stop.load, trip.weight + stop.weight)
    for kind in range(BULKS if work.rules.bulky else 0):
        excess = trip.bulk[kind] + stop.bulk[kind] - vehicle.most[kind]
        if excess > 1e-8:
            over += excess * (vehicle.size / vehicle.most[kind] if kind == VOLUME else 1.0)
    return over


@kernel
def trip_overload(work: Work, trip_id: int, vehicle: VehicleRecord) -> float:
    trip = work.trips[trip_id]
    over = overload_with(work, vehicle, trip, work.stops[trip_id])
    if work.rules.returns and trip.load + trip.bulk[RETURNS] > vehicle.capacity:
        _note_peaks(work, trip_id)
        over += _peak_overload(vehicle, work.peaks[trip_id, FROM_ON], trip.load, trip.bulk[RETURNS])
    return over


@kernel
def _peak_overload(vehicle: VehicleRecord, peak: float, load: float, returns: float) -> float:
    """What another order of the stops could mend."""
    over = peak - max(vehicle.capacity, load, returns)
    return over if over > 1e-8 else 0.0


@kernel
def _note_peaks(work: Work, trip_id: int) -> None:
    peaks, stop_id, on_board, most = work.peaks, trip_id, work.trips[trip_id].load, 0.0
    for _ in range(work.trips[trip_id].stops + 1):
        stop = work.stops[stop_id]
        on_board += stop.bulk[RETURNS] - stop.load
        most = max(most, on_board)
        peaks[stop_id, UP_TO], peaks[stop_id, FROM_ON], stop_id = most, on_board, stop.next
    most = 0.0
    for _ in range(work.trips[trip_id].stops + 1):
        stop_id = work.stops[stop_id].prev
        most = peaks[stop_id, FROM_ON] = max(most, peaks[stop_id, FROM_ON])


@kernel
def added_peak_overload(work: Work, place: int, take: float) -> float:
    """On `work.terms`: the goods ride up to this place, and the returns from it."""
    terms, peaks = work.terms, work.peaks
    trip, vehicle = work.trips[terms.trip], work.vehicles[terms.vehicle]
    load, returns = trip.load + take, trip.bulk[RETURNS] + terms.takes_back
    if load + returns <= vehicle.capacity:
        return 0.0
    if not terms.knows_peaks:
        terms.knows_peaks = True
        _note_peaks(work, terms.trip)
    before = place if terms.twin == NONE else work.stops[place].prev
    peak = max(peaks[before, UP_TO] + take, peaks[place, FROM_ON] + terms.takes_back)
    old = _peak_overload(vehicle, peaks[terms.trip, FROM_ON], trip.load, trip.bulk[RETURNS])
    return max(0.0, _peak_overload(vehicle, peak, load, returns) - old)


@kernel
def note_room(room: Array, vehicle: VehicleRecord, trip: TripRecord) -> None:
    for kind in range(BULKS):
        room[kind] = vehicle.most[kind] - trip.bulk[kind]


@kernel
def lift_room(room: Array) -> None:
    for kind in range(BULKS):
        room[kind] = NEVER


@kernel
def use_room(room: Array, order: OrderRecord, quantity: float) -> None:
    for kind in range(BULKS):
        room[kind] -= quantity * order.bulk[kind]


@kernel
def quantity_within(work: Work, order: OrderRecord, load: float, weight: float, room: Array) -> float:
    """How many of an order's goods take no more than this load, weight and room."""
    most = min(load / order.size, weight / max(order.weight, DUST)) if order.size > 0 else NEVER
    for kind in range(BULKS if work.rules.bulky else 0):
        if order.bulk[kind] > 0:
            most = min(most, room[kind] / order.bulk[kind])
    return most


@kernel
def room_on_trip(work: Work, order: OrderRecord, trip: TripRecord) -> float:
    """How many more of an order's goods a trip can take."""
    vehicle, room = work.vehicles[trip.vehicle], work.terms.room
    if work.rules.bulky:
        note_room(room, vehicle, trip)
    return quantity_within(work, order, vehicle.capacity - trip.load, vehicle.max_weight - trip.weight, room)
