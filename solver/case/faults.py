"""What makes a case unusable. A case that merely has no plan is not at fault."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise

from solver.case import limits
from solver.case.columns import check_value
from solver.case.dates import holds_on
from solver.case.days import days_of
from solver.case.model import Case
from solver.case.places import Places
from solver.case.problems import Problem
from solver.case.route_names import RouteNames
from solver.case.schema import ROW_TABLES, SETTINGS, TABLES
from solver.case.spelling import CellError, did_you_mean, quoted
from solver.case.times import WINDOWS
from solver.case.traffic import within_one_day
from solver.wording import clock

# Looking for a likely name compares it with every id, which is too slow for a whole column of misses.
MOST_SUGGESTIONS = 20


def value_faults(case: Case, places: Places) -> Iterator[Problem]:
    """For a case built in code. A reader has checked each cell already."""
    for table in ROW_TABLES:
        for column in TABLES[table].columns.values():
            for index, row in enumerate(getattr(case, table)):
                try:
                    check_value(column, getattr(row, column.attribute))
                except CellError as error:
                    yield places.in_row(table, index, column.name, error.message, error.remedy)
    for key, column in SETTINGS.items():
        try:
            check_value(column, getattr(case.settings, key))
        except CellError as error:
            yield places.in_setting(key, error.message, error.remedy)


def size_faults(sites: int, orders: int, places: Places) -> Iterator[Problem]:
    for table, count, most in (("sites", sites, limits.MOST_SITES), ("orders", orders, limits.MOST_ORDERS)):
        if count > most:
            message = f"There are {count:,} {table}; the limit is {most:,}."
            yield places.in_table(table, None, message, "Plan the area or the day in parts.")


def table_faults(case: Case, places: Places) -> Iterator[Problem]:
    checks = _docks, _repeated_ids, _references, _repeated_transfers, _fleet, _trucks, _goods, _windows
    for check in (*checks, _absent_arrivals, _drivers, _traffic, _routes, setting_faults):
        yield from check(case, places)


def setting_faults(case: Case, places: Places) -> Iterator[Problem]:
    settings = case.settings
    if settings.end is not None and settings.end <= settings.start:
        message = f"The day starts at {clock(settings.start)} and ends at {clock(settings.end)}."
        yield places.in_setting("end", message, "Give a later end, with +1 for the next day, or none.")
    if settings.cover_spoilage and settings.objective == "freshness":
        message = "With cover_spoilage, freshness cannot be the objective: loading too much would raise it."
        yield places.in_setting("objective", message, "Choose another, and set min_freshness.")
    if settings.crews == 0:
        yield places.in_setting("crews", "With 0 crews nothing is loaded.", "Leave crews blank for no limit.")
    if settings.engine_efficiency > 1:
        message = f"The engine_efficiency is a share up to 1, not {settings.engine_efficiency:g}."
        yield places.in_setting("engine_efficiency", message, "Write 20% or 0.2, say.")


def _docks(case: Case, places: Places) -> Iterator[Problem]:
    docks = [index for index, site in enumerate(case.sites) if site.kind == "dock"]
    if not docks:
        remedy = "Add a row for it, with dock in a column headed kind."
        yield places.in_table("sites", "kind", "No site is the dock.", remedy)
    for index in docks[1:]:
        message = f"{quoted(case.sites[index].id)} is a second dock, after {quoted(case.sites[docks[0]].id)}."
        yield places.in_row(
            "sites", index, "kind", message, "Keep one dock; make this a supplier or customer."
        )


def _repeated_ids(case: Case, places: Places) -> Iterator[Problem]:
    for table in ("sites", "orders", "vehicles", "products", "arrivals", "doors"):
        seen: dict[str, dict[str, int]] = {}
        for index, row in enumerate(getattr(case, table)):
            day, dated = getattr(row, "date", ""), seen.setdefault(row.id, {})
            twins = [at for other, at in dated.items() if holds_on(other, day) or holds_on(day, other)]
            dated.setdefault(day, index)
            if twins:
                message = f"The id {quoted(row.id)} is already in row {places.row(table, twins[0]).number}."
                yield places.in_row(table, index, "id", message, "Give each row its own id, or remove one.")
    for index, arrival in enumerate(case.arrivals):
        if arrival.id in case.site:
            message = f"{quoted(arrival.id)} is also the id of a site."
            yield places.in_row("arrivals", index, "id", message, "Give the arrival another id.")


def _references(case: Case, places: Places) -> Iterator[Problem]:
    customers = {site.id for site in case.sites if site.kind == "customer"}
    sources = (set(case.site) - customers) | set(case.arrival)
    a_source = "a supplier, an arrival or the dock"
    for table, column, known, what, home in (
        ("orders", "customer", customers, "a customer", "sites"),
        ("orders", "source", sources, a_source, "sites or arrivals"),
        ("supply", "source", sources, a_source, "sites or arrivals"),
        ("site_days", "id", set(case.site), "a site", "sites"),
        ("sites", "vehicles", set(case.vehicle), "a type of vehicle", "vehicles"),
        ("door_transfers", "from", set(case.door), "a door", "doors"),
        ("door_transfers", "to", set(case.door), "a door", "doors"),
    ):
        for count, (index, name) in enumerate(_unknown(case, table, column, known)):
            if name in case.site and home.startswith("sites"):
                remedy = f"Its kind in sites is {case.site[name].kind}: change that, or name another."
            else:
                guess = _suggestion(name, frozenset(known)) if count < MOST_SUGGESTIONS else ""
                remedy = guess or f"Correct it, or add it to {home}."
            yield places.in_row(table, index, column, f"{quoted(name)} is not {what}.", remedy)


def _absent_arrivals(case: Case, places: Places) -> Iterator[Problem]:
    for day in days_of(case):
        absent = set(case.arrival) - {row.id for row in case.arrivals if holds_on(row.date, day)}
        for index, order in enumerate(case.orders if absent else ()):
            if order.source in absent and holds_on(order.date, day):
                message = f"{quoted(order.source)} does not arrive on {day}."
                yield places.in_row("orders", index, "source", message, "Check the dates of both rows.")


@lru_cache(maxsize=MOST_SUGGESTIONS)
def _suggestion(name: str, known: frozenset[str]) -> str:
    return did_you_mean(name, sorted(known))


def _unknown(case: Case, table: str, column: str, known: Collection[str]) -> Iterator[tuple[int, str]]:
    attribute = TABLES[table].columns[column].attribute
    for index, row in enumerate(getattr(case, table)):
        value = getattr(row, attribute)
        for name in value if isinstance(value, tuple | list) else (value,):
            if name is not None and name not in known:
                yield index, name


def _repeated_transfers(case: Case, places: Places) -> Iterator[Problem]:
    minutes: dict[tuple[str, str], float] = {}
    for index, row in enumerate(case.door_transfers):
        earlier = minutes.setdefault((row.from_door, row.to_door), row.minutes)
        if earlier != row.minutes:
            message = (
                f"An earlier row gives {earlier:g} min from {quoted(row.from_door)} to {quoted(row.to_door)}."
            )
            yield places.in_row("door_transfers", index, "minutes", message, "Keep one of the two rows.")


def _fleet(case: Case, places: Places) -> Iterator[Problem]:
    if not case.vehicles:
        remedy = "Give a vehicles table with a row for each type: id, count and capacity."
        yield places.in_table("vehicles", None, "There are no vehicles.", remedy)
    if (trucks := sum(vehicle.count for vehicle in case.vehicles)) > limits.MOST_TRUCKS:
        message = f"There are {trucks:,} trucks; the limit is {limits.MOST_TRUCKS:,}."
        yield places.in_table("vehicles", "count", message, "Give no more trucks than a day could use.")
    for index, vehicle in enumerate(case.vehicles):
        if vehicle.max_trips > limits.MOST_TRIPS_A_TRUCK:
            message = (
                f"{vehicle.max_trips:,} trips is over the limit of {limits.MOST_TRIPS_A_TRUCK:,} a truck."
            )
            yield places.in_row(
                "vehicles", index, "max_trips", message, "Give what one truck can do in a day."
            )


def _trucks(case: Case, places: Places) -> Iterator[Problem]:
    for index, vehicle in enumerate(case.vehicles):
        if (vehicle.capacity, vehicle.max_weight_kg, vehicle.max_volume_m3) == (None, None, None):
            remedy = "Fill it in with the most load on one trip, or give max_weight_kg or max_volume_m3."
            yield places.in_row("vehicles", index, "capacity", "The capacity is missing.", remedy)
        if vehicle.one_way and vehicle.role != "delivery":
            message = f"A one-way truck only delivers, so its role cannot be {vehicle.role}."
            yield places.in_row("vehicles", index, "role", message, "Write delivery, or clear one_way.")


def _drivers(case: Case, places: Places) -> Iterator[Problem]:
    for index, hours in enumerate(vehicle.hours for vehicle in case.vehicles):
        if hours.overtime_cost_per_hour < hours.cost_per_hour:
            message = f"Overtime would pay less than the usual {hours.cost_per_hour:g} an hour."
            remedy = "Give the whole rate, and not only the premium."
            yield places.in_row("vehicles", index, "overtime_cost_per_hour", message, remedy)
        if hours.needs_breaks and not hours.break_min:
            message = "A break is due after some driving or work, but it has no length."
            yield places.in_row(
                "vehicles", index, "break_min", message, "Give its minutes, or an hours_rule."
            )


def _traffic(case: Case, places: Places) -> Iterator[Problem]:
    parts = sorted((*part, index) for index, row in enumerate(case.traffic) for part in within_one_day(row))
    for start, _, index in (part for part in parts if part[0] == part[1]):
        message = f"The period begins and ends at {clock(start)}."
        yield places.in_row("traffic", index, "until", message, "For the whole day, give 00:00 to 24:00.")
    for (_, busy_until, earlier), (start, _, index) in pairwise(parts):
        if start < busy_until:
            message = f"This period overlaps the one in row {places.row('traffic', earlier).number}."
            yield places.in_row("traffic", index, "from", message, "Let one end where the other begins.")


def _routes(case: Case, places: Places) -> Iterator[Problem]:
    if case.current_routes and case.vehicles and any(site.kind == "dock" for site in case.sites):
        for fault in RouteNames(case).faults(case.current_routes):
            yield places.in_row("current_routes", *fault)


def _goods(case: Case, places: Places) -> Iterator[Problem]:
    for index, product in enumerate(case.products):
        if product.needs_chilled and product.temperature == "ambient":
            message = f"{quoted(product.label)} is ambient, yet needs to be chilled."
            yield places.in_row(
                "products", index, "needs_chilled", message, "Clear it, or change the temperature."
            )
    for index, site in enumerate(case.sites):
        if site.returns and site.kind != "customer":
            message = f"{quoted(site.label)} is a {site.kind}, and only customers have returns."
            yield places.in_row("sites", index, "returns", message, "Clear the cell, or change its kind.")


def _windows(case: Case, places: Places) -> Iterator[Problem]:
    for table, windows in WINDOWS.items():
        for first, last in (window for window in windows if len(window) == 2):
            for index, row in enumerate(getattr(case, table)):
                opens, closes = getattr(row, first), getattr(row, last)
                if opens is not None and closes is not None and closes < opens:
                    message = f"The window ends at {clock(closes)}, before it starts at {clock(opens)}."
                    yield places.in_row(table, index, last, message, "Correct one of the two times.")
    for index, site in enumerate(case.sites):
        for opens, closes in (window for window in site.windows if window[1] < window[0]):
            message = f"A window ends at {clock(closes)}, before it starts at {clock(opens)}."
            yield places.in_row("sites", index, "windows", message, "Correct one of the two times.")
