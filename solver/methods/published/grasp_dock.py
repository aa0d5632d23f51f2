"""What the construction hands to GRASP's MIP: tours, the plant's lorries, and their order at the dock."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from solver.case.model import Case
from solver.methods.published.routes import Slot
from solver.methods.published.scope import suppliers_drawn_on
from solver.timing.dock import handling_min
from solver.timing.road import (
    Way,
    drive,
)


class Tour(NamedTuple):
    """A delivery trip. Its load and times are estimates, which only set the order of work."""

    slot: Slot
    sites: tuple[str, ...]
    load: float
    loads_at: float
    loaded_at: float
    back: float


class Lorry(NamedTuple):
    """A trip to the plant, with estimates of when it can be at a door, is wanted there, and is empty."""

    slot: Slot
    plant: str
    ready: float
    wanted_at: float
    empty_at: float


class DoorTask(NamedTuple):
    """An unloading or loading, with the estimated times for which it has a door and a crew."""

    slot: Slot
    start: float
    door_until: float
    crew_minutes: float


def lorries_for(case: Case, tours: Sequence[Tour]) -> list[Lorry]:
    """The lorries in order of arrival, each wanted when the tours have emptied those before it."""
    found = []
    for plant in suppliers_drawn_on(case):
        if math.isinf(case.leg(case.dock.id, plant)[0] + case.leg(plant, case.dock.id)[0]):
            continue
        for vehicle in case.vehicles:
            if vehicle.trips_allowed("pickup") and case.site[plant].admits(vehicle.id):
                back = drive(Way.of(case, vehicle, {plant: 0.0}), case.vehicle_hours(vehicle)[0]).back
                slots = (Slot(vehicle, n + 1, "pickup", 1) for n in range(min(vehicle.count, len(tours) + 1)))
                found += [(back + case.settings.yard_min, slot, plant) for slot in slots]
    found.sort(key=lambda lorry: (lorry[0], -lorry[1].capacity))
    drawn = list(accumulate(tour.load for tour in tours))
    lorries, brought = [], 0.0
    for ready, slot, plant in found:
        waiting = [tour for tour, load in zip(tours, drawn, strict=True) if load > brought] or tours[-1:]
        brought += slot.capacity
        last = next((tour for tour, load in zip(tours, drawn, strict=True) if load >= brought), None)
        wanted_at = waiting[0].loads_at - _unloading_min(case, slot) if waiting else ready
        lorries.append(Lorry(slot, plant, ready, wanted_at, last.loaded_at if last else math.inf))
    return lorries


def dock_jobs(case: Case, tours: Sequence[Tour], lorries: Sequence[Lorry]) -> list[DoorTask]:
    """All the dock's work in one order. A lorry comes before the first tour that wants it."""
    jobs = []
    for lorry in lorries:
        minutes = _unloading_min(case, lorry.slot)
        until = lorry.wanted_at + minutes if case.settings.floor_storage else lorry.empty_at
        jobs.append(DoorTask(lorry.slot, lorry.wanted_at, until, minutes))
    jobs += [DoorTask(t.slot, t.loads_at, t.loaded_at, t.loaded_at - t.loads_at) for t in tours]
    return sorted(jobs, key=lambda job: job.start)


def door_queues(case: Case, jobs: Sequence[DoorTask]) -> Mapping[str, list[str]]:
    """The trips at each door: each takes the door that is free first, and one of its own role in a tie."""
    free = {door.id: case.door_hours(door)[0] for door in case.doors}
    queues: dict[str, list[str]] = {door: [] for door in free}
    for job in jobs:
        doors = [door for door in case.doors if door.serves(job.slot.kind)]
        doors = [door for door in doors if job.start < case.door_hours(door)[1]] or doors
        if doors:
            door = min(doors, key=lambda d: (max(free[d.id], job.start), d.role == "both", free[d.id])).id
            queues[door].append(job.slot.name)
            free[door] = max(free[door], job.door_until) + case.settings.changeover_min
    return queues


def crew_queues(case: Case, jobs: Sequence[DoorTask]) -> list[list[str]]:
    free = [-math.inf] * (case.settings.crews or 0)
    queues: list[list[str]] = [[] for _ in free]
    for job in jobs:
        if free and job.crew_minutes:
            crew = free.index(min(free))
            queues[crew].append(job.slot.name)
            free[crew] = max(free[crew], job.start) + job.crew_minutes
    return queues


def _unloading_min(case: Case, slot: Slot) -> float:
    return handling_min(case, "pickup", slot.capacity)
