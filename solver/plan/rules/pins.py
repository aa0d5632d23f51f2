"""A plan keeps its own pins. A pinned trip is pinned as it stands, so it need only be there."""

from collections.abc import Iterator, Sequence

from solver.plan.model import Pin, truck_label
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import apart, clock, truck_phrase


def kept(pins: Sequence[Pin], timeline: Timeline) -> Iterator[Violation]:
    for pin in pins:
        if pin.kind in ("trip", "door"):
            yield from _trip_pin(pin, timeline)
        else:
            yield from _site_pin(pin, timeline)


def _trip_pin(pin: Pin, timeline: Timeline) -> Iterator[Violation]:
    figures = timeline.trips.get(pin.trip or "")
    if figures is None:
        if pin.kind == "trip":
            yield Violation("pin", f"Trip {pin.trip} is pinned, but is not in the plan.", trip=pin.trip)
    elif pin.kind == "door" and figures.trip.door not in (None, pin.door):
        message = f"Trip {pin.trip} is pinned to door {pin.door}, but uses door {figures.trip.door}."
        yield Violation("pin", message, trip=pin.trip)


def _site_pin(pin: Pin, timeline: Timeline) -> Iterator[Violation]:
    for name, figures in timeline.trips.items():
        for stop in figures.stops:
            if stop.site.id != pin.site:
                continue
            if pin.kind == "truck" and figures.trip.truck != (pin.vehicle, pin.number):
                wanted = truck_label((pin.vehicle or "", pin.number or 0))
                message = f"{stop.site.label} is pinned to {truck_phrase(wanted)}, but is on trip {name}."
                yield Violation("pin", message, trip=name, site=pin.site)
            if pin.time is not None and (excess := abs(stop.start - pin.time)) > TOLERANCE:
                promised, served = apart(clock, pin.time, stop.start)
                message = f"{stop.site.label} was promised {promised}, but is served at {served}."
                yield Violation("pin", message, excess, trip=name, site=pin.site)
