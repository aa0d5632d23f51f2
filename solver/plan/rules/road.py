"""Rules 6 and 7: driving times, windows, and when a truck is ready."""

from collections.abc import Iterator

from solver.case.model import Case
from solver.plan.measures import first_work
from solver.plan.model import truck_label
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import clock, figure


def driving(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for name, figures in timeline.trips.items():
        for origin, destination in figures.closed_legs:
            message = f"Trip {name} drives from {origin.label} to {destination.label}, which is closed."
            yield Violation("closed_leg", message, trip=name, site=destination.id)
        for stop in figures.stops:
            site = stop.site
            for rule, excess, reason in (
                ("travel", stop.arrive - stop.start, f"before the truck can be there ({clock(stop.arrive)})"),
                ("window", _over(site.opens, stop.start), f"before it opens ({clock(site.opens or 0)})"),
                ("window", _over(stop.start, site.closes), f"after it closes ({clock(site.closes or 0)})"),
            ):
                if excess > TOLERANCE:
                    message = f"Trip {name} serves {site.label} at {clock(stop.start)}, {figure(excess)} min"
                    yield Violation(rule, f"{message} {reason}.", excess, trip=name, site=site.id)


def working_hours(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for truck, rota in timeline.trucks.items():
        ready, end = case.vehicle_hours(case.vehicle[truck[0]])
        for figures in rota:
            name, begins = figures.trip.id, first_work(figures)
            if (excess := ready - begins) > TOLERANCE:
                message = (
                    f"Trip {name} begins at {clock(begins)}, {figure(excess)} min before "
                    f"truck {truck_label(truck)} is ready ({clock(ready)})."
                )
                yield Violation("ready", message, excess, trip=name)
            if (excess := figures.back - end) > TOLERANCE:
                message = (
                    f"Trip {name} is back at {clock(figures.back)}, {figure(excess)} min after "
                    f"its day ends ({clock(end)})."
                )
                yield Violation("return", message, excess, trip=name)
            ready = figures.back + case.settings.yard_min
            if figures.trip.kind == "pickup" and figures.door_leave is not None:
                ready = figures.door_leave


def _over(first: float | None, second: float | None) -> float:
    return 0.0 if first is None or second is None else first - second
