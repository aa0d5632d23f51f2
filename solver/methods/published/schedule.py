"""Turns routes into a Plan: links their goods, then does all work at the dock as early as it can be done."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from solver.case.model import Case
from solver.methods.published.goods import Goods, link
from solver.methods.published.routes import Route, Slot, driven
from solver.plan.model import Lot, Plan, Stop, Trip, TripKind, Truck
from solver.timing.dock import Dock, handling_min
from solver.timing.road import Way, drive, patient_starts


def schedule(
    goods: Goods,
    routes: Sequence[Route],
    arrivals: Sequence[str] | None = None,
    doors: Mapping[str, str] | None = None,
    patient: bool = False,
) -> Plan:
    """`routes` and `arrivals` are in order of priority, for goods and for doors.

    With `doors`, each trip has the door given for its id, and each door works in order of priority.
    Without, the truck that is ready first goes first, to the door where it can start first.
    """
    case = goods.case
    arrivals = sorted(goods.arrivals, key=case.arrives) if arrivals is None else arrivals
    used = [route for route in routes if route.stops]
    pickups = sorted(
        (r for r in used if r.slot.kind == "pickup"), key=lambda r: (r.slot.turn, driven(case, r))
    )
    deliveries = [route for route in used if route.slot.kind == "delivery"]
    inbound = [
        (None, goods.at_dock[case.dock.id].parcels),
        *((arrival, goods.at_dock[arrival].parcels) for arrival in arrivals),
        *((route.slot.name, route.parcels) for route in pickups),
    ]
    lots = tuple(link(inbound, [(route.slot.name, route.parcels) for route in deliveries]))
    day = _Day(case, lots, [*pickups, *deliveries], doors, patient)
    day.receive(arrivals)
    day.ship()
    return Plan(tuple(day.trips.values()), lots)


class _Day:
    def __init__(
        self,
        case: Case,
        lots: Iterable[Lot],
        routes: Sequence[Route],
        doors: Mapping[str, str] | None,
        patient: bool,
    ) -> None:
        self.case, self.doors, self.patient, self.dock = case, doors, patient, Dock(case)
        self.trips: dict[str, Trip] = {}
        self.release: dict[str, float] = {}
        self.ready: dict[Truck, float] = {}
        # By trip: the load at each stop. Stops and trips that the linking left empty are dropped.
        self.loads = {r.slot.name: dict.fromkeys((stop.site for stop in r.stops), 0.0) for r in routes}
        moved: dict[tuple[str | None, str], float] = defaultdict(float)
        for lot in lots:
            order = case.order[lot.order]
            load = lot.quantity * case.product[order.product].size
            self.loads[lot.outbound][order.customer] += load
            if lot.inbound in self.loads:
                self.loads[lot.inbound][lot.source] += load
            moved[lot.inbound, lot.outbound] += load
        self.loads = {name: {s: q for s, q in loads.items() if q} for name, loads in self.loads.items()}
        self.slots = {route.slot.name: route.slot for route in routes if self.loads[route.slot.name]}
        self.handled: dict[str | None, float] = defaultdict(float)
        self.feeders: dict[str, list[str]] = defaultdict(list)
        for (inbound, outbound), load in moved.items():
            if not self._stays_on_board(inbound, outbound):
                self.handled[inbound] += load
                self.handled[outbound] += load
                self.feeders[outbound] += [inbound] if inbound else []
        self.handled.update(case.arrival_load.items())

    def receive(self, arrivals: Sequence[str]) -> None:
        settings = self.case.settings
        pickups = [name for name, slot in self.slots.items() if slot.kind == "pickup"]
        for name in self._in_turn([*arrivals, *pickups], lambda name: self._inbound(name)[1]):
            trip, back = self._inbound(name)
            free = back + settings.yard_min
            if load := self.handled[name]:
                minutes = handling_min(self.case, trip.kind, load)
                door, start = self.dock.book(dict.fromkeys(self._doors(name, trip.kind), free), minutes)
                trip = Trip(name, trip.kind, trip.vehicle, trip.number, trip.depart, trip.stops, door, start)
                self.release[name] = free = start + minutes
            self.trips[name] = trip
            if trip.truck:
                self.ready[trip.truck] = free

    def ship(self) -> None:
        settings = self.case.settings
        deliveries = [name for name, slot in self.slots.items() if slot.kind == "delivery"]
        for name in self._in_turn(deliveries, self._all_unloaded):
            slot, door, start = self.slots[name], None, None
            loaded = self._truck_ready(slot)
            if load := self.handled[name]:
                minutes = handling_min(self.case, "delivery", load)
                ready_at = {d: max(loaded, self._goods_at(name, d)) for d in self._doors(name, "delivery")}
                door, start = self.dock.book(ready_at, minutes)
                loaded = start + minutes
            depart, stops, back = self._driven(slot, loaded)
            self.trips[name] = Trip(name, "delivery", *slot.truck, depart, stops, door, start)
            self.ready[slot.truck] = back + settings.yard_min

    def _in_turn(self, names: Sequence[str], ready: Callable[[str], float]) -> Iterator[str]:
        """A truck's next trip joins the queue once its trip before has been scheduled."""
        if self.doors is not None:
            yield from names
            return
        rotas = defaultdict(list)
        for name in names:
            rotas[self.slots[name].truck if name in self.slots else name].append(name)
        for rota in rotas.values():
            rota.sort(key=lambda name: self.slots[name].turn if name in self.slots else 0)
        queue = {who: ready(rota[0]) for who, rota in rotas.items()}
        while queue:
            who = min(queue, key=queue.__getitem__)
            yield rotas[who].pop(0)
            if rotas[who]:
                queue[who] = ready(rotas[who][0])
            else:
                del queue[who]

    def _inbound(self, name: str) -> tuple[Trip, float]:
        """The trip without its door, and when it reaches the yard."""
        if name not in self.slots:
            return Trip(name, "arrival"), self.case.arrives(name)
        slot = self.slots[name]
        depart, stops, back = self._driven(slot, self._truck_ready(slot))
        return Trip(name, "pickup", *slot.truck, depart, stops), back

    def _driven(self, slot: Slot, ready: float) -> tuple[float, tuple[Stop, ...], float]:
        """When it departs, its stops, and when it is back."""
        case, way = self.case, Way.of(self.case, slot.vehicle, self.loads[slot.name])
        earliest = patient_starts(way, case.vehicle_hours(slot.vehicle)[1]) if self.patient else None
        _, starts, back = drive(way, ready, earliest)
        # A truck that would only stand at its first stop leaves later, unless time on the dock has a price.
        depart = ready if case.settings.holding_cost else max(ready, starts[0] - way.drives[0])
        return depart, way.stops(starts), back

    def _stays_on_board(self, inbound: str | None, outbound: str) -> bool:
        slot = self.slots[outbound]
        if inbound not in self.slots or self.slots[inbound].truck != slot.truck:
            return False
        return not any(slot._replace(turn=turn).name in self.slots for turn in range(1, slot.turn))

    def _doors(self, name: str, kind: TripKind) -> Sequence[str | None]:
        return [self.doors[name]] if self.doors and name in self.doors else self.dock.doors_for(kind)

    def _truck_ready(self, slot: Slot) -> float:
        return self.ready.get(slot.truck, self.case.vehicle_hours(slot.vehicle)[0])

    def _all_unloaded(self, name: str) -> float:
        return max([self._truck_ready(self.slots[name]), *(self.release[f] for f in self.feeders[name])])

    def _goods_at(self, name: str, door: str | None) -> float:
        return max(
            (
                self.release[f] + self.case.transfer_minutes(self.trips[f].door, door)
                for f in self.feeders[name]
            ),
            default=self.case.settings.start,
        )


def worth_waiting(case: Case, objectives: Sequence[str]) -> bool:
    """Whether drivers should wait for soft windows to open, given what is being made best."""
    settings = case.settings
    if "off_window" in objectives or settings.max_off_window_min is not None:
        return True
    return settings.early_cost > 0 and not {"longest_shift", "freshness"} & set(objectives)
