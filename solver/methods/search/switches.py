"""The case's settings for the kernels, and which parts of the search it needs. The rest cost it nothing."""

import numpy as np

from solver.case.features import Feature
from solver.methods.search.catalogue import SIDES, Catalogue
from solver.methods.search.kernels.layout import Array
from solver.methods.search.kernels.search_records import DoorRecord, Rules
from solver.methods.search.kernels.tables import DELIVERY, FIRST_ARRIVAL, NEVER
from solver.methods.search.roads import DOCK_ROW
from solver.methods.search.state import fill, new_record
from solver.plan.emissions import JOULES_A_KWH
from solver.result import Request

LARGE_DOCK_SITES = 70
THOROUGH_SITES = 30
"""Up to this many, there is time to finish every step, however poor it looks halfway."""


def rules_of(catalogue: Catalogue, request: Request, has_closed_legs: bool, ranks_windows: bool) -> Rules:
    case, settings, vehicles = catalogue.case, catalogue.case.settings, catalogue.vehicles
    ageing = (d for d in catalogue.demands if d.product.ages)
    transfers = [row.minutes for row in case.door_transfers] if case.doors else []
    sizes = [catalogue.size_of(vehicle) for vehicle in vehicles]
    largest = [
        max(range(len(vehicles)), key=lambda n: sizes[n] * bool(vehicles[n].trips_allowed(kind)))
        if vehicles
        else 0
        for kind in SIDES
    ]
    return new_record(
        Rules,
        **_switches(catalogue, request, has_closed_legs, ranks_windows),
        floor_storage=settings.floor_storage,
        shift_from_start=settings.shift_from == "start",
        door_transfers=bool(transfers),
        dock_row=DOCK_ROW,
        dock_cold=settings.chilled_dock,
        dock_elevation=case.dock.elevation_m,
        first_trip=FIRST_ARRIVAL + len(catalogue.arrivals),
        routed_sites=len(catalogue.routed),
        customers=len(catalogue.customers),
        day_end=min(case.day[1], NEVER),
        now=settings.start if request.now is None else max(settings.start, request.now),
        max_floor_load=NEVER if settings.max_floor_load is None else settings.max_floor_load,
        max_dwell=NEVER if settings.max_dwell_min is None else settings.max_dwell_min,
        yard_min=settings.yard_min,
        transfer_min=settings.transfer_min,
        least_transfer=min([settings.transfer_min, *transfers]),
        changeover_min=settings.changeover_min,
        handling_min=(settings.unload_min, settings.load_min),
        handling_per_unit=(settings.unload_min_per_unit, settings.load_min_per_unit),
        door_cost=settings.door_cost,
        door_cost_per_unit=settings.door_cost_per_unit,
        transfer_cost_per_unit=settings.transfer_cost_per_unit,
        transfer_cost_per_unit_min=settings.transfer_cost_per_unit_min,
        holding_cost=settings.holding_cost,
        early_cost=settings.early_cost,
        late_cost=settings.late_cost,
        wait_cost=settings.wait_cost_per_min,
        rolling_resistance=settings.rolling_resistance,
        co2_per_joule=settings.co2_kg_per_litre
        / (JOULES_A_KWH * settings.kwh_per_litre * settings.engine_efficiency),
        largest_vehicle=largest,
        largest_capacity=max(sizes, default=1.0),
        usual_load=(catalogue.totals["capacity"] or 1.0) / max(1, len(catalogue.customers)),
        ageing_load=sum(d.quantity * d.product.size for d in ageing) or 1.0,
    )


def _switches(
    catalogue: Catalogue, request: Request, has_closed_legs: bool, ranks_windows: bool
) -> dict[str, bool]:
    case, settings, sites = catalogue.case, catalogue.case.settings, catalogue.routed
    fleet = [vehicle for vehicle in catalogue.vehicles if vehicle.count]
    products = [demand.product for demand in catalogue.demands]
    pins, replanning = request.start.pins if request.start else (), request.now is not None

    def counts(objective: str, limit: float | None) -> bool:
        return settings.objective == objective or limit is not None or objective in request.caps

    pickups, inbound = bool(catalogue.suppliers), bool(catalogue.suppliers or catalogue.arrivals)
    on_board = pickups and any(vehicle.role == "both" for vehicle in fleet)
    rotas = on_board or any(vehicle.max_trips > 1 for vehicle in fleet)
    floor_limit = inbound and settings.max_floor_load is not None
    dwell_limit = inbound and settings.max_dwell_min is not None
    queued = bool(case.doors) or settings.crews is not None or (inbound and not settings.floor_storage)
    queued = queued or floor_limit
    shifts = counts("longest_shift", settings.max_shift_min)
    timed_goods = bool(settings.holding_cost or settings.transfer_cost_per_unit_min or dwell_limit) or any(
        product.ages for product in products
    )
    priced_windows = any(
        site.wanted_from is not None or site.wanted_until is not None for site in sites
    ) and (
        bool(settings.early_cost or settings.late_cost) or counts("off_window", settings.max_off_window_min)
    )
    soft = timed_goods or priced_windows or ranks_windows or settings.wait_cost_per_min > 0
    soft = soft or (counts("co2", settings.max_co2_kg) and Feature.CHILLER_FUEL in catalogue.features)
    hours = _clock_switches(catalogue)
    durations = hours["drivers"] or (shifts and settings.shift_from == "first_work")
    # A truck with one trip, and nothing to wait for, has its shortest shift in its outline.
    soft = soft or hours["walks"] or (durations and (queued or inbound or rotas or replanning))
    coupled = queued or pickups or (inbound and (soft or replanning))
    clocked = (
        settings.end is not None
        or any(v.start is not None or v.end is not None or v.cost_per_min for v in fleet)
        or any(site.opens is not None or site.closes is not None or site.windows for site in sites)
    )
    restricted = (
        bool(pins) or any(s.vehicles or s.needs for s in sites) or any(p.needs_chilled for p in products)
    )
    resourcing = pickups or any(len(stocks) > 1 for stocks in catalogue.stock_ranges)
    optional = not all(demand.needed for demand in catalogue.demands)
    flexible = resourcing or optional or catalogue.splits(DELIVERY)
    stop_costs = any(site.stop_cost or site.stop_cost_per_unit for site in sites)
    crews_suffice = settings.crews is None or settings.crews >= len(case.doors) > 0
    has_homes = replanning or request.close_to is not None
    large_dock = coupled and len(sites) > LARGE_DOCK_SITES
    weighs_co2 = counts("co2", settings.max_co2_kg)
    aims_at_routes = settings.objective in ("cost", "distance") and not (weighs_co2 or hours["drivers"])
    return hours | {
        "timed": any(
            (soft, coupled, inbound, rotas, shifts, durations, clocked, has_closed_legs, replanning, pins)
        ),
        "soft": soft,
        "timed_goods": timed_goods,
        "queued": queued,
        "coupled": coupled,
        "inbound": inbound,
        "rotas": rotas,
        "on_board": on_board,
        "shifts": shifts,
        "mixed_fleet": any(sum(bool(v.trips_allowed(kind)) for v in fleet) > 1 for kind in SIDES),
        "restricted": restricted,
        "priced_stops": restricted or has_homes or stop_costs,
        "resourcing": resourcing,
        "flexible": flexible,
        "rehearses": soft and large_dock,
        "books": (soft or queued) and large_dock and not floor_limit,
        "recombines": not any((coupled, flexible, rotas, has_homes, pins)),
        "additive": aims_at_routes and len(sites) > THOROUGH_SITES and not (coupled or flexible or soft),
        "replanning": replanning,
        "durations": durations,
        "few_crews": not crews_suffice,
        "pinned": bool(pins) or has_homes,
        "optional": optional,
        "floor_limit": floor_limit,
        "dwell_limit": dwell_limit,
        "bulky": bool(catalogue.features & {Feature.VOLUME, Feature.TEMPERATURES, Feature.RETURNS}),
        "returns": Feature.RETURNS in catalogue.features,
        "one_way": Feature.ONE_WAY in catalogue.features,
        "weighs_co2": weighs_co2,
    }


def _clock_switches(catalogue: Catalogue) -> dict[str, bool]:
    case, sites = catalogue.case, catalogue.routed
    ends_inside = case.settings.windows_bound == "end"
    walked = {
        "breaks": any(vehicle.count and vehicle.hours.needs_breaks for vehicle in catalogue.vehicles),
        "traffic": bool(case.road_clock),
        "several_windows": any(len(site.windows) > 1 for site in sites),
    }
    return walked | {
        "drivers": bool(catalogue.features & {Feature.WAGES, Feature.DRIVER_LIMITS}),
        "ends_inside": ends_inside,
        "walks": any(walked.values()) or (ends_inside and any(site.service_min_per_unit for site in sites)),
    }


def doors_of(catalogue: Catalogue) -> Array:
    hours = [catalogue.case.door_hours(door) for door in catalogue.doors]
    return fill(
        np.zeros(len(hours), DoorRecord.dtype),
        opens=[opens for opens, _ in hours],
        closes=[min(closes, NEVER) for _, closes in hours],
        serves=[[door.serves(kind) for kind in SIDES] for door in catalogue.doors],
    )


def transfers_of(catalogue: Catalogue) -> Array:
    doors = catalogue.doors if catalogue.case.door_transfers else []
    minutes = [catalogue.case.transfer_minutes(first.id, second.id) for first in doors for second in doors]
    return np.array(minutes, dtype=float).reshape(len(doors), len(doors))


def admissions_of(catalogue: Catalogue) -> Array:
    admits = np.ones((len(catalogue.routed), len(catalogue.vehicles)), dtype=bool)
    for number, site in enumerate(catalogue.routed):
        if site.vehicles or site.needs:
            admits[number] = [vehicle.may_call_at(site) for vehicle in catalogue.vehicles]
    return admits
