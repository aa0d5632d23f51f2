"""Rules 6, 7 and 21: driving times, windows, and when a truck is ready."""

from collections.abc import Iterator

from solver.case.model import Case
from solver.plan.model import truck_label
from solver.plan.shifts import first_work
from solver.plan.timeline import StopFigures, Timeline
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
            yield from _windows(name, stop, must_end=case.settings.windows_bound == "end")


def _windows(name: str, stop: StopFigures, must_end: bool) -> Iterator[Violation]:
    site, last = stop.site, stop.leave if must_end else stop.start
    served = f"from {clock(stop.start)} to {clock(stop.leave)}" if must_end else f"at {clock(stop.start)}"
    missed = min((max(opens - stop.start, last - closes) for opens, closes in site.windows), default=0.0)
    if missed > TOLERANCE:
        windows = "; ".join(f"{clock(opens)}–{clock(closes)}" for opens, closes in site.windows)
        message = (
            f"Trip {name} serves {site.label} {served}, {duration(missed)} outside its windows ({windows})."
        )
        yield Violation("window", message, missed, trip=name, site=site.id)
    elif site.closes is not None and stop.start <= site.closes + TOLERANCE < last:
        ends, closes = apart(clock, last, site.closes)
        message = f"Trip {name} serves {site.label} until {ends}, but must be done when it closes ({closes})."
        yield Violation("window", message, last - site.closes, trip=name, site=site.id)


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
                is_done = "ends" if case.vehicle[truck[0]].one_way else "is back"
                message = f"Trip {name} {is_done} at {back}, {duration(excess)} after its day ends ({ends})."
                yield Violation("return", message, excess, trip=name)
            ready = figures.back + case.settings.yard_min
            if figures.trip.kind == "pickup" and figures.door_leave is not None:
                ready = figures.door_leave


def _over(first: float | None, second: float | None) -> float:
    return 0.0 if first is None or second is None else first - second
