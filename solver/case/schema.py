"""The tables of a case, as data. It drives validation, the template, tooltips and the reference page."""

from dataclasses import dataclass

from solver.case import rows
from solver.case.columns import Column, columns_of
from solver.case.settings import Settings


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
    )
}

SETTINGS = columns_of(Settings)
