"""A Plan holds decisions only: trips, the lots that link them, breaks, pins and the day so far."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

TripKind = Literal["pickup", "arrival", "delivery"]
Truck = tuple[str, int]
"""A vehicle type and a number from 1 to the type's count."""


@dataclass(frozen=True)
class Stop:
    site: str
    start: float
    returns: float = 0.0
    """The load taken back from a customer."""


@dataclass(frozen=True)
class Trip:
    """An arrival has only an id, a door, a door start and, if it is booked, when it `arrives`."""

    id: str
    kind: TripKind
    vehicle: str | None = None
    number: int | None = None
    depart: float | None = None
    stops: tuple[Stop, ...] = ()
    door: str | None = None
    door_start: float | None = None
    arrives: float | None = None

    @property
    def truck(self) -> Truck | None:
        return None if self.vehicle is None or self.number is None else (self.vehicle, self.number)

    @property
    def sites(self) -> tuple[str, ...]:
        return tuple(stop.site for stop in self.stops)


@dataclass(frozen=True)
class Lot:
    """A quantity of one order that travels together. Stock has no inbound trip."""

    order: str
    source: str
    inbound: str | None
    outbound: str
    quantity: float


@dataclass(frozen=True)
class Break:
    """It lasts its vehicle's `break_min`."""

    vehicle: str
    number: int
    start: float

    @property
    def truck(self) -> Truck:
        return self.vehicle, self.number


@dataclass(frozen=True)
class Pin:
    """A decision that the planner has fixed.

    trip:  the trip `trip` keeps its truck, its stops in order, and what it carries. Its times may move.
    truck: the customer `site` is served by truck `number` of `vehicle` and no other.
    door:  the trip `trip` uses `door`.
    time:  service at `site` starts at `time`.
    """

    kind: Literal["trip", "truck", "door", "time"]
    trip: str | None = None
    site: str | None = None
    vehicle: str | None = None
    number: int | None = None
    door: str | None = None
    time: float | None = None


@dataclass(frozen=True)
class Report:
    """An event of the day, in words. What it did is in the case and in the rest of the plan."""

    time: float
    text: str


@dataclass(frozen=True)
class Day:
    """How far the plan has been carried out, and what has happened to it. False if nothing has."""

    now: float | None = None
    """What has begun before this time stays as it is. None: the day has not started."""
    out: frozenset[Truck] = frozenset()
    """Trucks that get no further work."""
    late_back: tuple[tuple[str, float], ...] = ()
    """A trip's id, and the minutes that it lost after its last stop."""
    events: tuple[Report, ...] = ()

    def __bool__(self) -> bool:
        return self != Day()


@dataclass(frozen=True)
class Plan:
    trips: tuple[Trip, ...] = ()
    lots: tuple[Lot, ...] = ()
    pins: tuple[Pin, ...] = ()
    day: Day = Day()
    breaks: tuple[Break, ...] = ()

    @cached_property
    def trip(self) -> dict[str, Trip]:
        return {trip.id: trip for trip in self.trips}

    @property
    def unbound(self) -> "Plan":
        """Its trips, lots and breaks alone, as a start for planning some other day."""
        return Plan(self.trips, self.lots, breaks=self.breaks)

    def with_day(self, **changes: Any) -> "Plan":
        return replace(self, day=replace(self.day, **changes))


def truck_label(truck: Truck) -> str:
    """`van 2`, or `Actros 1845 #2`, where two numbers would run together."""
    return f"{truck[0]} {'#' * truck[0][-1:].isdigit()}{truck[1]}"


def trip_name(truck: Truck, kind: TripKind, turn: int = 1) -> str:
    """The id that methods give a truck's `turn`-th trip of a kind: `van-2`, `van-2.2`, `van-2.pickup`."""
    suffix = (".pickup" if kind == "pickup" else "") + (f".{turn}" if turn > 1 else "")
    return f"{truck[0]}-{truck[1]}{suffix}"
