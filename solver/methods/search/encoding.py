"""Writes a case into the kernels' tables, as a plan with nothing delivered yet."""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from solver.case.model import Case
from solver.case.rows import Vehicle
from solver.methods.search.catalogue import SIDES, Catalogue
from solver.methods.search.clocks import windows_of, write_hours, write_windows
from solver.methods.search.kernels import tables as t
from solver.methods.search.kernels.figures import COST
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.tables import NEVER, NONE
from solver.methods.search.roads import DOCK_ROW, Roads
from solver.methods.search.state import State, fill
from solver.plan.emissions import leg_co2_kg

LONGEST_DAY = 5e5
"""A day without an end gets one, which only a closed leg can pass."""
SPARE_RECORDS = 200
NO_LIMIT = 1e18
BULK_NAMES = ("volume", "ambient", "chilled", "frozen", "returns")
"""In the kernels' order."""


def blank_state(catalogue: Catalogue, roads: Roads, given_lots: int) -> State:
    trips = t.FIRST_ARRIVAL + len(catalogue.arrivals) + catalogue.most_trips
    stops = catalogue.most_stops(t.PICKUP) + catalogue.most_stops(t.DELIVERY)
    lots = len(catalogue.demands) + SPARE_RECORDS
    if stops > len(catalogue.routed) or any(len(stocks) > 1 for stocks in catalogue.stock_ranges):
        lots += len(catalogue.demands) + 2 * (stops + len(catalogue.stocks)) + given_lots
    stops += len(catalogue.site_names) - len(catalogue.routed) + SPARE_RECORDS
    state = State(
        {
            "sites": len(catalogue.site_names),
            "orders": len(catalogue.demands),
            "stocks": len(catalogue.stocks),
            "lots": lots,
            "free_lots": lots,
            "stops": trips + stops,
            "free_stops": stops,
            "trips": trips,
            "trucks": len(catalogue.trucks),
            "vehicles": len(catalogue.vehicles),
            "queues": len(catalogue.doors),
            "all_totals": 1,
        }
    )
    _write_sites(catalogue, roads, state["sites"])
    _write_goods(catalogue, state)
    _write_fleet(catalogue, roads, state)
    _write_trips(catalogue, state)
    return state


def _or(values: Iterable[float | None], blank: float) -> list[float]:
    return [blank if value is None or math.isinf(value) else value for value in values]


def _write_sites(catalogue: Catalogue, roads: Roads, table: Array) -> None:
    sites = catalogue.routed
    fill(table, first_stop=NONE, pinned_truck=NONE, home_truck=NONE, row=DOCK_ROW)
    orders = Counter(demand.order.customer for demand in catalogue.demands)
    counts = np.array([orders[site.id] for site in sites], dtype=int)
    sides = [t.DELIVERY] * len(catalogue.customers) + [t.PICKUP] * len(catalogue.suppliers)
    fill(
        table[: len(sites)],
        routed=True,
        side=sides,
        splits=[catalogue.splits(side) for side in sides],
        row=roads.rows,
        first_order=counts.cumsum() - counts,
        end_order=counts.cumsum(),
        wanted_from=_or((site.wanted_from for site in sites), -NEVER),
        wanted_until=_or((site.wanted_until for site in sites), NEVER),
        service_min=[site.service_min for site in sites],
        service_per_unit=[site.service_min_per_unit for site in sites],
        stop_cost=[site.stop_cost for site in sites],
        stop_cost_per_unit=[site.stop_cost_per_unit for site in sites],
        elevation=[site.elevation_m for site in sites],
    )
    write_windows(catalogue.case, sites, table[: len(sites)])


def _write_goods(catalogue: Catalogue, state: State) -> None:
    case, demands = catalogue.case, catalogue.demands
    orders = [demand.order for demand in demands]
    products, compartments = [demand.product for demand in demands], catalogue.has_compartments
    at_door = [_soonest_at_door(case, stock.source) for stock in catalogue.stocks]
    fill(
        state["stocks"],
        site=[catalogue.site_id[stock.source] for stock in catalogue.stocks],
        left=[min(stock.quantity, NO_LIMIT) for stock in catalogue.stocks],
        lost_before=[
            _lost(case, s.product, case.supply_age.get((s.source, s.product))) for s in catalogue.stocks
        ],
    )
    fill(
        state["orders"],
        site=[catalogue.site_id[order.customer] for order in orders],
        open=[demand.quantity for demand in demands],
        needed=[demand.needed for demand in demands],
        first_stock=[stocks.start for stocks in catalogue.stock_ranges],
        end_stock=[stocks.stop for stocks in catalogue.stock_ranges],
        soonest=[min(at_door[r.start : r.stop], default=0.0) for r in catalogue.stock_ranges],
        latest=[_latest_at_door(case, order.customer) for order in orders],
        value=[order.shortage_cost or 0.0 for order in orders],
        most_ageing=[1 - case.freshness_floor(order) for order in orders],
        worth=[(d.order.shortage_cost or 0.0) / (d.product.size or 1.0) for d in demands],
        lost_before=[-1.0 if o.age_min is None else _lost(case, o.product, o.age_min) for o in orders],
        whole=[demand.whole for demand in demands],
        needs_chilled=[product.needs_chilled and not compartments for product in products],
        ages=[product.ages for product in products],
        size=[product.size for product in products],
        weight=[demand.bulk.get("weight", 0.0) for demand in demands],
        bulk=[[demand.bulk.get(name, 0.0) for name in BULK_NAMES] for demand in demands],
        spoil_cost=[product.spoil_cost for product in products],
        rate=[
            (*map(p.ageing_rate, (False, True, compartments and p.kept_at != "ambient")), 0.0)
            for p in products
        ],
    )
    state["lots"]["order"] = NONE
    state["free_lots"][:] = np.arange(len(state["lots"]))[::-1]
    fill(state["all_totals"], free_lots=len(state["lots"]), open_orders=len(demands))


def _lost(case: Case, product: str, age: float | None) -> float:
    return age * case.product[product].ageing_rate(chilled=True) if age else 0.0


def _soonest_at_door(case: Case, source: str) -> float:
    """An estimate, for lots whose inbound trip is not known yet."""
    settings = case.settings
    if source == case.dock.id:
        return settings.start
    crossing = settings.yard_min + settings.unload_min + settings.transfer_min
    if source in case.arrival:
        return case.arrives(source) + crossing + settings.unload_min_per_unit * case.arrival_load[source]
    site = case.site[source]
    out, home = _or((case.leg(case.dock.id, source)[0], case.leg(source, case.dock.id)[0]), 0.0)
    return max(settings.start + out, site.opens or 0.0) + site.service_min + home + crossing


def _latest_at_door(case: Case, customer: str) -> float:
    closes = max(end for _, end in windows_of(case.site[customer]))
    (out,) = _or([case.leg(case.dock.id, customer)[0]], 0.0)
    return min(closes, case.day[1]) - out - case.settings.load_min


def _write_fleet(catalogue: Catalogue, roads: Roads, state: State) -> None:
    case, vehicles = catalogue.case, catalogue.vehicles
    trucks = Counter(vehicle for vehicle, _ in catalogue.trucks)
    counts = np.array([trucks[vehicle.id] for vehicle in vehicles], dtype=int)
    hours = [case.vehicle_hours(vehicle) for vehicle in vehicles]
    slowness = np.array([roads.minutes_scale / vehicle.speed_factor for vehicle in vehicles])
    write_hours(vehicles, state["vehicles"])
    fill(state["trucks"], vehicle=np.repeat(np.arange(len(vehicles)), counts), first=NONE)
    fill(
        state["vehicles"],
        first_truck=counts.cumsum() - counts,
        spare=counts.cumsum() - counts,
        end_truck=counts.cumsum(),
        allowed=[[vehicle.trips_allowed(kind) for kind in SIDES] for vehicle in vehicles],
        cold=[t.COLD if vehicle.chilled else t.PLAIN_TRUCK for vehicle in vehicles],
        home_row=[roads.open_end_row if vehicle.one_way else DOCK_ROW for vehicle in vehicles],
        capacity=_or((vehicle.capacity for vehicle in vehicles), NO_LIMIT),
        size=[catalogue.size_of(vehicle) for vehicle in vehicles],
        max_weight=_or((vehicle.max_weight_kg for vehicle in vehicles), NO_LIMIT),
        most=[_bulk_limits(vehicle, catalogue.has_compartments) for vehicle in vehicles],
        cost_per_stop=[vehicle.cost_per_stop for vehicle in vehicles],
        cost_per_unit=[vehicle.cost_per_unit for vehicle in vehicles],
        co2_per_min=[vehicle.co2_kg_per_hour / 60 for vehicle in vehicles],
        fixed_cost=[vehicle.fixed_cost for vehicle in vehicles],
        cost_per_km=[vehicle.cost_per_km for vehicle in vehicles],
        cost_per_min=[vehicle.cost_per_min for vehicle in vehicles],
        free_slowness=slowness,
        slowness=slowness * case.road_clock.least_factor,
        start=[start for start, _ in hours],
        end=[min(end, start + LONGEST_DAY) for start, end in hours],
        co2_per_km=[_co2_per_km(case, vehicle) for vehicle in vehicles],
        empty_weight=_or((vehicle.empty_weight_kg for vehicle in vehicles), 0.0),
        drag=[0.5 * case.settings.drag * v.frontal_area_m2 * case.settings.air_density for v in vehicles],
    )


def _bulk_limits(vehicle: Vehicle, compartments: bool) -> list[float]:
    """Without compartments, chilled goods are simply not offered to plain trucks, which is quicker."""
    limits = vehicle.limits if compartments else {"volume": vehicle.limits["volume"]}
    limits = limits | {"returns": vehicle.limits["capacity"] if vehicle.takes_returns else 0.0}
    return _or(map(limits.get, BULK_NAMES), NO_LIMIT)


def _co2_per_km(case: Case, vehicle: Vehicle) -> float:
    minutes = 60 / case.settings.speed_kmh / vehicle.speed_factor
    return leg_co2_kg(case.settings, vehicle, 1.0, minutes, 0.0, 0.3 * (vehicle.empty_weight_kg or 0.0))


def _write_trips(catalogue: Catalogue, state: State) -> None:
    case, settings, trips, stops = catalogue.case, catalogue.case.settings, state["trips"], state["stops"]
    fill(trips, kind=NONE, truck=NONE, before=NONE, after=NONE, partner=NONE, given=NONE, crew=NONE)
    fill(trips, door=NONE, door_wish=NONE, pace=t.OWN_PACE, turn=NEVER, wanted=NEVER)
    fill(trips, queue=NONE, ahead=NONE, behind=NONE)
    fill(trips, awaited=NEVER, not_before=-NEVER, slot=-NEVER, goods=-NEVER)
    fill(stops, site=NONE, trip=NONE, twin=NONE, first_lot=NONE, latest=NEVER, soonest_back=-NEVER)
    rings = np.arange(len(trips))
    fill(stops[: len(trips)], next=rings, prev=rings, trip=rings, row=DOCK_ROW)

    arrivals, sources = catalogue.arrivals, 1 + len(catalogue.arrivals)
    loads = np.array([case.arrival_load[arrival.id] for arrival in arrivals])
    arrives = np.array([case.arrives(arrival.id) for arrival in arrivals])
    released = arrives + settings.yard_min + settings.unload_min + settings.unload_min_per_unit * loads
    stock, inbound = trips[t.STOCK_TRIP : t.FIRST_ARRIVAL], trips[t.FIRST_ARRIVAL :][: len(arrivals)]
    fill(stock, kind=t.STOCK, cold=t.AGELESS, release=settings.start, door_end=settings.start)
    fill(inbound, kind=t.ARRIVAL, handled=loads, back=arrives, door_start=arrives + settings.yard_min)
    latest = [case.booking_window(arrival.id)[1] for arrival in arrivals]
    fill(inbound, door_end=released, release=released, latest_arrival=latest)
    fill(inbound, cold=[int(arrival.chilled) if settings.ages_in_yard else t.AGELESS for arrival in arrivals])
    inbound["figures"][:, COST] = settings.door_cost + settings.door_cost_per_unit * loads

    lasting = len(trips) + np.arange(sources)
    site_ids = len(catalogue.routed) + np.arange(sources)
    fill(stops[len(trips) :][:sources], site=site_ids, trip=t.STOCK_TRIP + np.arange(sources))
    # An arrival's ring holds its one stop.
    trip_ids = t.STOCK_TRIP + np.arange(sources)
    stops["next"][trip_ids], stops["next"][lasting] = lasting, trip_ids
    stops["start"][lasting] = [settings.start, *arrives]
    state["sites"]["first_stop"][site_ids] = lasting
    free = np.arange(lasting[-1] + 1, len(stops))[::-1]
    state["free_stops"][: len(free)] = free
    fill(state["all_totals"], free_stops=len(free), end_trip=t.FIRST_ARRIVAL + len(arrivals))
