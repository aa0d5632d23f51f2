"""Rules 19 and 20: the limits on a driver's shift and driving, and breaks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.plan.model import Truck, truck_label
from solver.plan.shifts import Shift, overlap
from solver.plan.timeline import Timeline
from solver.plan.violation import TOLERANCE, Violation
from solver.wording import apart, clock, duration, truck_phrase


def hours(timeline: Timeline, shifts: Mapping[Truck, Shift]) -> Iterator[Violation]:
    for truck, shift in shifts.items():
        rota = timeline.trucks[truck]
        for time, broken in (*_limits(shift), *_misplaced_breaks(shift), *_missing_breaks(shift)):
            trip = next((figures for figures in rota if figures.back >= time), rota[-1]).trip.id
            message = f"The driver of {truck_phrase(truck_label(truck))} {broken.message}."
            yield replace(broken, message=message, trip=trip)


def _limits(shift: Shift) -> Iterator[tuple[float, Violation]]:
    for rule, does, minutes, most in (
        ("shift", "has a shift of", shift.minutes, shift.hours.max_shift_min),
        ("driving", "drives for", shift.driving_min, shift.hours.max_driving_min),
    ):
        if minutes > most + TOLERANCE:
            taken, allowed = apart(duration, minutes, most)
            yield shift.ends, Violation(rule, f"{does} {taken}; the limit is {allowed}", minutes - most)


def _misplaced_breaks(shift: Shift) -> Iterator[tuple[float, Violation]]:
    for index, (start, end) in enumerate(shift.breaks):
        for fault, excess in (
            ("outside the shift", max(shift.begins - start, end - shift.ends)),
            ("during the one before", overlap(shift.breaks[:index], start, end)),
            ("during service, loading or unloading", overlap(shift.work, start, end)),
        ):
            if excess > TOLERANCE:
                yield start, Violation("break", f"takes the break of {clock(start)} {fault}", excess)


def _missing_breaks(shift: Shift) -> Iterator[tuple[float, Violation]]:
    for since, until in shift.spells if shift.hours.needs_breaks else ():
        for does, minutes, most in (
            ("drives", overlap(shift.drives, since, until), shift.hours.break_after_driving_min),
            ("works", until - since, shift.hours.break_after_work_min),
        ):
            if minutes > most + TOLERANCE:
                taken, allowed = apart(duration, minutes, most)
                fault = f"{does} for {taken} from {clock(since)} without a break; one is due after {allowed}"
                yield until, Violation("break_due", fault, minutes - most)
                break
