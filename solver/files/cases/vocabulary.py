"""What planners call the tables and their columns. Earlier words win; a word with + needs a unit after it."""

from dataclasses import replace

from solver.case.columns import Column
from solver.case.schema import SETTINGS, TABLES

SQUARE_TABLES = {"travel_minutes": "minutes", "travel_km": "km"}
SITE_TABLES = {"sites": None, "suppliers": "supplier", "dock": "dock", "stops": None}
"""The sheets that hold sites, with the kind that their rows have unless they say."""

TABLE_WORDS = {
    "sites": "site locations location customers stores shops clients places nodes addresses outlets",
    "stops": "stop stop_list drops",
    "suppliers": "vendors",
    "dock": "depot depots cross_dock warehouse",
    "orders": "order demand demands deliveries shipments order_lines",
    "vehicles": "vehicle fleet trucks truck lorries vans vehicle_types",
    "products": "product items skus goods articles",
    "arrivals": "arrival inbound inbound_trucks",
    "supply": "supplies stock inventory",
    "doors": "door dock_doors gates bays",
    "door_transfers": "door_transfer transfers transfer_times",
    "travel": "legs matrix travel_matrix",
    "travel_minutes": "travel_time travel_times times durations duration time_matrix duration_matrix",
    "travel_km": "travel_distance travel_distances distances distance distance_matrix",
    "settings": "setting parameters params config options",
}
NOT_TABLES = ("help", "read_me", "readme", "instructions", "notes", "cover", "about")
REMARKS = ("help", "note", "notes", "comment", "comments", "remarks", "description", "meaning")

_PLACES = ("site", "customer", "store", "shop", "stop", "location", "client", "outlet")
_PLACE_IDS = " ".join(f"{place}_{word}" for place in _PLACES for word in ("id", "code", "no", "number"))
_PLACE_NAMES = " ".join(f"{place}_name" for place in _PLACES)
_PRODUCT = "product_id product_code sku item item_id item_code article product_name goods"
_QUANTITY = "qty demand order_quantity order_qty quantity_ordered units pallets cases boxes load volume"
_CHILLED = "refrigerated reefer cooled cold"
_OPENS = "open opening opening_time open_time opens_at open_from earliest from start start_time"
_CLOSES = "close closing closing_time close_time closes_at open_until latest to until end end_time"
_FROM, _TO = "origin source from_id from_site from_door", "destination dest to_id to_site to_door"

_SITE_WORDS = {
    "id": f"{_PLACE_IDS} code {' '.join(_PLACES)}",
    "name": f"{_PLACE_NAMES} {' '.join(_PLACES)} label title",
    "kind": "type site_type location_type role",
    "lat": "latitude breitengrad latitud",
    "lon": "longitude long lng längengrad longitud",
    "x": "x_coord x_coordinate easting",
    "y": "y_coord y_coordinate northing",
    "elevation_m": "elevation altitude",
    "opens": f"window_start window_from window_open time_window_start time_window_from "
    f"tw_start {_OPENS} ready_time",
    "closes": f"window_end window_to window_until window_close time_window_end time_window_to "
    f"tw_end {_CLOSES} due_time deadline",
    "wanted_from": "preferred_from preferred_start soft_start soft_window_from soft_window_start",
    "wanted_until": "wanted_to preferred_until preferred_to preferred_end soft_end "
    "soft_window_to soft_window_end",
    "service_min": "service service_time service_duration stop_time unloading_time dwell_time duration",
    "service_min_per_unit": "service_per_unit service_time_per_unit",
    "vehicles": "allowed_vehicles vehicle_types",
    "lat_lon": "lat_long lat_lng latitude_longitude lat_per_lon lat_per_long lat_per_lng",
    "lon_lat": "long_lat lng_lat longitude_latitude lon_per_lat long_per_lat lng_per_lat",
    "coordinates": "coords gps position geometry wkt",
    "time_window": "window opening_hours delivery_window hours",
    "wanted_window": "preferred_window soft_window",
}
_ORDER_WORDS = {
    "product": _PRODUCT,
    "quantity": _QUANTITY,
    "source": "supplier supplier_id vendor origin",
    "min_freshness": "freshness minimum_freshness",
    "shortage_cost": "shortage_penalty",
    "weight": "total_weight gross_weight",
}
_ORDER_ID = "order_id order order_no order_number"
COLUMN_WORDS = {
    "sites": _SITE_WORDS,
    "dock": _SITE_WORDS,
    "suppliers": _SITE_WORDS
    | {
        "id": f"supplier_id supplier_code supplier vendor {_SITE_WORDS['id']}",
        "name": "supplier_name supplier",
    },
    "stops": _SITE_WORDS | _ORDER_WORDS | {"order": _ORDER_ID},
    "orders": _ORDER_WORDS
    | {
        "id": _ORDER_ID,
        "customer": f"{_PLACE_IDS} {' '.join(_PLACES)} {_PLACE_NAMES} destination ship_to to",
        "source": "supplier supplier_id vendor origin from",
    },
    "vehicles": {
        "id": "vehicle_id truck_id vehicle_type truck_type vehicle truck name type",
        "count": "number_of_vehicles number_of_trucks how_many available quantity qty",
        "capacity": "cap max_load load_capacity pallets payload",
        "max_weight_kg": "max_weight weight_limit weight_capacity payload+ capacity+ max_load+",
        "fixed_cost": "daily_cost cost_per_day",
        "cost_per_km": "cost+ rate+",
        "cost_per_min": "cost+ rate+",
        "chilled": _CHILLED,
        "start": "shift_start start_time available_from from",
        "end": "shift_end end_time available_until until to",
        "max_trips": "trips",
        "co2_kg_per_km": "co2_kg+",
        "empty_weight_kg": "empty_weight tare tare_weight curb_weight kerb_weight",
        "frontal_area_m2": "frontal_area",
    },
    "products": {
        "id": f"product {_PRODUCT} code",
        "name": "product_name product description",
        "weight_kg": "weight unit_weight",
        "shelf_life_min": "shelf_life+",
        "chilled_shelf_life_min": "chilled_shelf_life+",
        "needs_chilled": f"chilled {_CHILLED}",
    },
    "arrivals": {
        "id": "truck_id truck arrival_id name arrival",
        "arrives": "arrival_time eta arrives_at time arrival",
        "chilled": _CHILLED,
    },
    "supply": {
        "source": "supplier supplier_id vendor arrival truck origin from",
        "product": _PRODUCT,
        "quantity": "qty available stock units pallets",
    },
    "doors": {
        "id": "door_id door gate bay name",
        "role": "type kind use",
        "opens": _OPENS,
        "closes": _CLOSES,
    },
    "door_transfers": {"from": _FROM, "to": _TO, "minutes": "time duration transfer_time transfer_min +"},
    "travel": {
        "from": _FROM,
        "to": _TO,
        "minutes": "duration time travel_time drive_time driving_time travel+ +",
        "km": "distance dist travel_distance travel+ +",
    },
    "settings": {
        "max_shift_min": "max_shift+",
        "max_co2_kg": "max_co2+",
        "speed_kmh": "speed+",
        "wait_cost_per_min": "wait_cost+",
        **{
            f"{work}_min": f"{work}+ {work}_time+"
            for work in ("yard", "unload", "transfer", "load", "changeover")
        },
    },
}


def _extra(name: str, help: str) -> Column:
    return Column(name, name, "text", help, "", (), False, None)


PAIRS = {
    "lat_lon": ("lat", "lon"),
    "lon_lat": ("lon", "lat"),
    "coordinates": ("lat", "lon"),
    "time_window": ("opens", "closes"),
    "wanted_window": ("wanted_from", "wanted_until"),
}
"""Columns whose cells each hold two of the schema's."""

_SITES = TABLES["sites"].columns | {name: _extra(name, " and ".join(pair)) for name, pair in PAIRS.items()}
_WEIGHT = {"weight": replace(_extra("weight", "The weight of the whole row."), kind="amount", unit="kg")}
_ORDERS = TABLES["orders"].columns | _WEIGHT
_STOPS = _SITES | {name: column for name, column in _ORDERS.items() if name not in ("id", "customer")}

COLUMNS: dict[str, dict[str, Column]] = {
    **{name: table.columns for name, table in TABLES.items()},
    **dict.fromkeys(SITE_TABLES, _SITES),
    "orders": _ORDERS,
    "stops": _STOPS | {"order": replace(_ORDERS["id"], name="order")},
    "settings": SETTINGS,
}
"""What a heading can be read as, in each kind of sheet."""
