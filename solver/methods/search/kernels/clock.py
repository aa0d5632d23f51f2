"""The arithmetic of driving, serving and handling. The other kernels do none of their own."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.plan_records import SiteRecord, StopRecord, TripRecord, VehicleRecord
from solver.methods.search.kernels.tables import DUST, Work


@kernel
def driving_minutes(vehicle: VehicleRecord, table_minutes: float) -> float:
    return table_minutes * vehicle.slowness


@kernel
def service_for(site: SiteRecord, load: float) -> float:
    """The minutes that a load adds to a stop."""
    return site.service_per_unit * load


@kernel
def handling_minutes(work: Work, side: int, load: float) -> float:
    return work.rules.handling_min[side] + work.rules.handling_per_unit[side] * load if load > DUST else 0.0


@kernel
def served(stop: StopRecord, arrive: float) -> tuple[float, float]:
    """When service starts, and how late. The clock is put back to the window's end, so that counts once."""
    start = max(arrive, stop.opens)
    return min(start, stop.closes), max(0.0, start - stop.closes)


@kernel
def draw_outline(stop: StopRecord, later: StopRecord, vehicle: VehicleRecord) -> None:
    """From the outline of the stop after it."""
    gap = stop.service + driving_minutes(vehicle, later.minutes_in)
    latest = min(stop.closes, later.latest - gap)
    unavoidable = max(0.0, stop.opens - latest)
    stop.latest, stop.lateness = latest + unavoidable, later.lateness + unavoidable
    stop.tail = later.tail + gap - unavoidable
    stop.soonest_back = max(later.soonest_back, stop.opens + stop.tail)


@kernel
def rest_of_trip(stop: StopRecord, arrive: float) -> tuple[float, float]:
    """For a truck that reaches a stop then: when it is back, and its lateness from there on."""
    back = max(min(arrive, stop.latest) + stop.tail, stop.soonest_back)
    return back, stop.lateness + max(0.0, arrive - stop.latest)


@kernel
def back_at(trip: TripRecord, depart: float) -> float:
    """With no waiting by choice."""
    return max(min(depart, trip.latest_depart) + trip.minutes, trip.soonest_back)


@kernel
def lateness_of(trip: TripRecord, depart: float) -> float:
    return trip.own_lateness + max(0.0, depart - trip.latest_depart)
