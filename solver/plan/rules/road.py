"""Rules 6 and 7: driving times, windows, and when a truck is ready."""

from collections.abc import Iterator

from solver.case.model import Case
from solver.plan.measures import first_work
from solver.plan.model import truck_label
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import apart, clock, duration, truck_phrase


def driving(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for name, figures in timeline.trips.items():
        for origin, destination in figures.closed_legs:
            message = f"Trip {name} drives from {origin.label} to {destination.label}, which is closed."
            yield Violation("closed_leg", message, trip=name, site=destination.id)
        for stop in figures.stops:
            site = stop.site
            for rule, excess, limit, reason in (
                ("travel", stop.arrive - stop.start, stop.arrive, "before the truck can be there"),
                ("window", _over(site.opens, stop.start), site.opens, "before it opens"),
                ("window", _over(stop.start, site.closes), site.closes, "after it closes"),
            ):
                if limit is not None and excess > TOLERANCE:
                    served, due = apart(clock, stop.start, limit)
                    message = (
                        f"Trip {name} serves {site.label} at {served}, {duration(excess)} {reason} ({due})."
                    )
                    yield Violation(rule, message, excess, trip=name, site=site.id)


def working_hours(case: Case, timeline: Timeline) -> Iterator[Violation]:
    for truck, rota in timeline.trucks.items():
        ready, end = case.vehicle_hours(case.vehicle[truck[0]])
        for figures in rota:
            name, begins = figures.trip.id, first_work(figures)
            if (excess := ready - begins) > TOLERANCE:
                begun, free = apart(clock, begins, ready)
                message = (
                    f"Trip {name} begins at {begun}, {duration(excess)} before "
                    f"{truck_phrase(truck_label(truck))} is ready ({free})."
                )
                yield Violation("ready", message, excess, trip=name)
            if (excess := figures.back - end) > TOLERANCE:
                back, ends = apart(clock, figures.back, end)
                message = f"Trip {name} is back at {back}, {duration(excess)} after its day ends ({ends})."
                yield Violation("return", message, excess, trip=name)
            ready = figures.back + case.settings.yard_min
            if figures.trip.kind == "pickup" and figures.door_leave is not None:
                ready = figures.door_leave


def _over(first: float | None, second: float | None) -> float:
    return 0.0 if first is None or second is None else first - second
