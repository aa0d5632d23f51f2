"""Turns given routes into a Plan: the doors go first come, first served, and nothing waits by choice."""

import heapq
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from solver.plan.model import Lot, Plan, Stop, Trip, trip_name


@dataclass
class Pile:
    """Goods of one product on the dock, from one inbound trip or from stock."""

    release: float
    source: str
    inbound: Trip | None
    quantity: float


class Schedule:
    """Receive the pickups and arrivals first, then ship the deliveries."""

    def __init__(self, case, pickups=()):
        self.case = case
        self.free_at = {door.id: case.door_hours(door)[0] for door in case.doors}
        self.piles = defaultdict(list)
        self.trips = []
        self._put_down(case.dock.id, None, case.settings.start, self._goods_of(case.dock.id))
        inbound = [self._arrival(name) for name in case.arrival if case.arrival_load[name]]
        inbound += [self._pickup(truck, rota.trips[0]) for truck, rota in _numbered(pickups)]
        for back, trip, load, goods in sorted(inbound, key=lambda entry: entry[0]):
            self._receive(back, trip, load, goods)

    def release_of(self, order):
        """When the last of the goods that the order may draw on are released."""
        return max(pile.release for pile in self._piles_for(order))

    def plan(self, deliveries):
        """The routes whose windows close first get the goods that are released first. Call it once."""
        loads = [
            (truck, turn, visits)
            for truck, rota in _numbered(deliveries)
            for turn, visits in enumerate(rota.trips, start=1)
        ]
        loads.sort(key=lambda load: self._urgency(load[2]))
        waiting = {(truck, turn): (visits, self._draw(visits)) for truck, turn, visits in loads}
        queue, lots = [], []

        def join_queue(truck, turn, ready):
            if (truck, turn) in waiting:
                visits, drawn = waiting[truck, turn]
                ready = max([ready, *(pile.release for _, pile, _ in drawn)])
                heapq.heappush(queue, (ready, self._urgency(visits), truck, turn))

        for truck in dict.fromkeys(truck for truck, _ in waiting):
            join_queue(truck, 1, self._start_of(truck))
        while queue:
            ready, _, truck, turn = heapq.heappop(queue)
            visits, drawn = waiting[truck, turn]
            trip, back = self._ship(truck, turn, ready, visits, drawn)
            self.trips.append(trip)
            lots += [
                Lot(order, pile.source, pile.inbound and pile.inbound.id, trip.id, quantity)
                for order, pile, quantity in drawn
            ]
            join_queue(truck, turn + 1, back + self.case.settings.yard_min)
        return Plan(tuple(self.trips), tuple(lots))

    def _goods_of(self, source):
        case, named = self.case, Counter()
        for order in case.orders:
            if case.sources_for(order) == (source,):
                named[order.product] += order.quantity
        return dict(named) | {
            product: n for (holder, product), n in case.supplied.items() if holder == source
        }

    def _arrival(self, name):
        case = self.case
        return (
            case.arrives(name),
            Trip(name, "arrival"),
            case.arrival_load[name],
            {name: self._goods_of(name)},
        )

    def _pickup(self, truck, visits):
        depart = self._start_of(truck)
        stops, back = self._drive(truck, depart, visits)
        trip = Trip(trip_name(truck, "pickup"), "pickup", *truck, depart, stops)
        return back, trip, sum(visit.load for visit in visits), {visit.site: visit.goods for visit in visits}

    def _receive(self, back, trip, load, goods):
        settings = self.case.settings
        minutes = settings.unload_min + settings.unload_min_per_unit * load
        door, start = self._take_door(trip.kind, lambda door: back + settings.yard_min, minutes)
        trip = replace(trip, door=door, door_start=start)
        self.trips.append(trip)
        for source, quantities in goods.items():
            self._put_down(source, trip, start + minutes, quantities)

    def _put_down(self, source, inbound, release, quantities):
        for product, quantity in quantities.items():
            self.piles[source, product].append(Pile(release, source, inbound, quantity))

    def _piles_for(self, order):
        return [pile for source in self.case.sources_for(order) for pile in self.piles[source, order.product]]

    def _draw(self, visits):
        drawn = []
        for order, needed in (entry for visit in visits for entry in visit.goods.items()):
            for pile in sorted(self._piles_for(self.case.order[order]), key=lambda pile: pile.release):
                if (taken := min(needed, pile.quantity)) > 1e-9:
                    drawn.append((order, pile, taken))
                    pile.quantity -= taken
                    needed -= taken
        return drawn

    def _ship(self, truck, turn, ready, visits, drawn):
        case = self.case

        def goods_at(door):
            crossing = [pile for _, pile, _ in drawn if pile.inbound]
            return max([ready, *(p.release + case.transfer_minutes(p.inbound.door, door) for p in crossing)])

        minutes = case.settings.load_min + case.settings.load_min_per_unit * sum(v.load for v in visits)
        door, start = self._take_door("delivery", goods_at, minutes)
        stops, back = self._drive(truck, start + minutes, visits)
        name = trip_name(truck, "delivery", turn)
        return Trip(name, "delivery", *truck, start + minutes, stops, door, start), back

    def _take_door(self, kind, ready_at, minutes):
        if not self.case.doors:
            return None, ready_at(None)
        usable = [door.id for door in self.case.doors if door.serves(kind)]
        start, door = min((max(ready_at(door), self.free_at[door]), door) for door in usable)
        self.free_at[door] = start + minutes + self.case.settings.changeover_min
        return door, start

    def _drive(self, truck, depart, visits):
        case, speed = self.case, self.case.vehicle[truck[0]].speed_factor
        here, now, stops = case.dock.id, depart, []
        for visit in visits:
            site = case.site[visit.site]
            now = max(now + case.leg(here, site.id)[0] / speed, visit.opens or 0.0)
            stops.append(Stop(site.id, now, visit.returns))
            here, now = site.id, now + site.service_min + site.service_min_per_unit * visit.load
        return tuple(stops), now + case.leg(here, case.dock.id)[0] / speed

    def _start_of(self, truck):
        return self.case.vehicle_hours(self.case.vehicle[truck[0]])[0]

    def _urgency(self, visits):
        return min(self.case.day[1] if visit.closes is None else visit.closes for visit in visits)


def _numbered(rotas):
    used = Counter()
    for rota in rotas:
        if rota.trips:
            used[rota.vehicle] += 1
            yield (rota.vehicle, used[rota.vehicle]), rota
