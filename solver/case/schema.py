"""The tables of a case, as data. It drives validation, the template, tooltips, docs and `features`."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from solver.case import rows
from solver.case.columns import Column, columns_of
from solver.case.features import Feature
from solver.case.model import Case
from solver.case.settings import Settings
from solver.case.travel import Travel


@dataclass(frozen=True)
class Table:
    name: str
    row_class: type
    required: bool
    help: str
    columns: dict[str, Column]


def _table(name: str, row_class: type, required: bool = False) -> Table:
    return Table(name, row_class, required, row_class.__doc__ or "", columns_of(row_class))


TABLES = {
    table.name: table
    for table in (
        _table("sites", rows.Site, required=True),
        _table("orders", rows.Order, required=True),
        _table("vehicles", rows.Vehicle, required=True),
        _table("products", rows.Product),
        _table("arrivals", rows.Arrival),
        _table("supply", rows.Supply),
        _table("doors", rows.Door),
        _table("door_transfers", rows.DoorTransfer),
        _table("travel", rows.TravelLeg),
        _table("traffic", rows.TrafficPeriod),
        _table("site_days", rows.SiteDay),
        _table("current_routes", rows.RouteStop),
    )
}

ROW_TABLES = tuple(name for name in TABLES if name != "travel")
TRAVEL_MEASURES = ("minutes", "km")
SETTINGS = columns_of(Settings)


def features(case: Case) -> frozenset[Feature]:
    """The rules that the case switches on: those of each column with a value other than its default."""
    tables = [(getattr(case, name), table.columns) for name, table in TABLES.items() if name != "travel"]
    used = {Feature.BASIC}
    for entries, columns in (*tables, ([case.settings], SETTINGS)):
        for column in columns.values():
            values = set(map(attrgetter(column.attribute), entries)) - {column.default}
            if isinstance(column.feature, Mapping):
                used |= {column.feature[value] for value in values}
            elif values and column.feature:
                used.add(column.feature)
    if any(vehicle.capacity is None for vehicle in case.vehicles):
        used.add(Feature.NO_CAPACITY)
    if any(vehicle.hours_rule for vehicle in case.vehicles):
        used.add(Feature.DRIVER_LIMITS)
    if case.travel != Travel() and np.isinf(case.legs.km).any():
        used.add(Feature.CLOSED_LEGS)
    return frozenset(used)
