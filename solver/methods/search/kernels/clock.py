"""The arithmetic of driving, serving and handling. The other kernels do none of their own."""

import math

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.plan_records import SiteRecord, StopRecord, TripRecord, VehicleRecord
from solver.methods.search.kernels.tables import ARRIVAL, DELIVERY, DUST, NEVER, Work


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
def first_work(trip: TripRecord) -> float:
    return trip.door_start if trip.kind == DELIVERY and trip.handled > DUST else trip.depart


@kernel
def in_the_yard(work: Work, trip: TripRecord) -> float:
    """When an inbound trip comes. An arrival is booked for as late as its unloading allows."""
    if trip.kind != ARRIVAL:
        return trip.back
    return max(trip.back, min(trip.latest_arrival, trip.door_start - work.rules.yard_min))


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


@kernel
def free_flow_minutes(vehicle: VehicleRecord, table_minutes: float) -> float:
    return table_minutes * vehicle.free_slowness


@kernel
def road_clock(work: Work, time: float) -> float:
    """The free-flow minutes that a truck could have covered since the first midnight."""
    if not work.rules.traffic:
        return time
    periods, index = work.periods, 0
    midnight = periods[len(periods) - 1]
    days = math.floor(time / midnight.start)
    time -= days * midnight.start
    while index < len(periods) - 2 and periods[index + 1].start <= time:
        index += 1
    return days * midnight.road + periods[index].road + (time - periods[index].start) / periods[index].factor


@kernel
def after_driving(work: Work, time: float, free_minutes: float) -> float:
    """When a leg ends. With negative minutes, when it must begin."""
    if not work.rules.traffic or free_minutes == 0:
        return time + free_minutes
    walk = work.walk
    end = time + free_minutes * walk.period_factor
    if walk.period_start <= min(time, end) and max(time, end) < walk.period_end:
        return end
    periods, index, road = work.periods, 0, road_clock(work, time) + free_minutes
    midnight = periods[len(periods) - 1]
    days = math.floor(road / midnight.road)
    road -= days * midnight.road
    while index < len(periods) - 2 and periods[index + 1].road <= road:
        index += 1
    period = periods[index]
    walk.period_start, walk.period_factor = days * midnight.start + period.start, period.factor
    walk.period_end = days * midnight.start + periods[index + 1].start
    return walk.period_start + (road - period.road) * period.factor


@kernel
def first_start(work: Work, stop: StopRecord, service: float, arrive: float) -> tuple[float, float]:
    """As `served`, but in the first of the site's windows that will do."""
    site, inside = work.sites[stop.site], service * work.rules.ends_inside
    arrive, start, latest = max(arrive, stop.opens), NEVER, -NEVER
    for index in range(site.first_window, site.end_window):
        window = work.windows[index]
        start, closes = max(arrive, window.opens), min(stop.closes, window.closes - inside)
        if start <= closes + DUST:
            return start, 0.0
        latest = max(latest, closes)
    return start if work.rules.final else latest, start - latest


@kernel
def last_start(work: Work, stop: StopRecord, service: float, by: float) -> float:
    site, inside, latest = work.sites[stop.site], service * work.rules.ends_inside, -NEVER
    for index in range(site.first_window, site.end_window):
        start = min(by, stop.closes, work.windows[index].closes - inside)
        if start >= work.windows[index].opens:
            latest = max(latest, start)
    return latest
