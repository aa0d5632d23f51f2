"""A plan respects what has happened during its day."""

from collections.abc import Iterator

from solver.plan.begun import trip_has_begun
from solver.plan.model import Plan, truck_label
from solver.plan.violation import Violation
from solver.wording import truck_phrase


def trucks_out(plan: Plan) -> Iterator[Violation]:
    for trip in plan.trips:
        if trip.truck and trip.truck in plan.day.out and not trip_has_begun(trip, plan.day.now):
            truck = truck_phrase(truck_label(trip.truck), capital=True)
            yield Violation("truck_out", f"{truck} is out, but is given trip {trip.id}.", trip=trip.id)
