"""What a driver's hours cost, and how far they pass their limits."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.figures import COST, LATENESS, SHIFT, SHIFT_GUIDE
from solver.methods.search.kernels.plan_records import TripRecord, VehicleRecord
from solver.methods.search.kernels.tables import Work


@kernel
def wages(vehicle: VehicleRecord, shift: float) -> float:
    return vehicle.wage * shift + vehicle.overtime_extra * max(0.0, shift - vehicle.overtime_after)


@kernel
def minutes_over(vehicle: VehicleRecord, shift: float, driving: float) -> float:
    return max(0.0, shift - vehicle.max_shift) + max(0.0, driving - vehicle.max_driving)


@kernel
def driver_cost(work: Work, vehicle: VehicleRecord, shift: float, driving: float) -> float:
    price = work.run.price
    cost = price[COST] * wages(vehicle, shift) + price[LATENESS] * minutes_over(vehicle, shift, driving)
    return cost + shift_cost(work, shift) if work.rules.shifts else cost


@kernel
def minute_of_shift(work: Work, trip: TripRecord) -> float:
    """The energy of one more, going by the truck's estimates."""
    vehicle, truck, price = work.vehicles[trip.vehicle], work.trucks[trip.truck], work.run.price
    wage = vehicle.wage + vehicle.overtime_extra * (truck.end - truck.origin > vehicle.overtime_after)
    is_tight = truck.end - work.trips[truck.first].begin > vehicle.max_shift
    return price[COST] * wage + price[LATENESS] * is_tight


@kernel
def shift_guide(work: Work, shift: float) -> float:
    """Grows faster than the shift, so that it also evens shifts out."""
    ratio = shift / work.aim.shift_scale
    return shift * ratio * ratio / 3


@kernel
def shift_cost(work: Work, shift: float) -> float:
    """Where the longest shift is an aim or has a limit."""
    price = work.run.price
    over = max(0.0, shift - work.run.shift_target)
    return price[SHIFT] * over + price[SHIFT_GUIDE] * shift_guide(work, shift)
