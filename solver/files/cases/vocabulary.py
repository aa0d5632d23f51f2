"""What planners call the tables and their columns. Earlier words win; a word with + needs a unit after it."""

from dataclasses import replace

from solver.case.columns import CellKind, Column
from solver.case.rows import TEMPERATURES
from solver.case.schema import SETTINGS, TABLES
from solver.files.cases.units import LOAD_WORDS

SQUARE_TABLES = {"travel_minutes": "minutes", "travel_km": "km"}
SITE_TABLES = {"sites": None, "suppliers": "supplier", "dock": "dock", "stops": None}
"""The sheets that hold sites, with the kind that their rows have unless they say."""

TABLE_WORDS = {
    "sites": "site locations location customers stores shops clients places nodes addresses outlets",
    "stops": "stop stop_list drops",
    "suppliers": "vendors",
    "dock": "depot depots cross_dock warehouse hub",
    "orders": "order demand demands deliveries shipments order_lines",
    "vehicles": "vehicle fleet trucks truck lorries vans vehicle_types",
    "products": "product items skus goods articles",
    "arrivals": "arrival inbound inbound_trucks appointments bookings inbound_schedule",
    "supply": "supplies stock inventory",
    "doors": "door dock_doors gates bays",
    "door_transfers": "door_transfer transfers transfer_times",
    "traffic": "rush_hours rush_hour peak_hours congestion",
    "current_routes": "own_routes our_routes existing_routes route_sheet baseline",
    "site_days": "",
    "travel": "legs matrix travel_matrix",
    "travel_minutes": "travel_time travel_times times durations duration time_matrix duration_matrix",
    "travel_km": "travel_distance travel_distances distances distance distance_matrix",
    "settings": "setting parameters params config options",
}
NOT_TABLES = ("help", "read_me", "readme", "instructions", "notes", "cover", "about")
REMARKS = ("help", "note", "notes", "comment", "comments", "remarks", "description", "meaning")

_PLACES = ("site", "customer", "store", "shop", "stop", "location", "client", "outlet", "cust")
_PLACE_IDS = " ".join(f"{place}_{word}" for place in _PLACES for word in ("id", "code", "no", "number"))
_PLACE_NAMES = " ".join(f"{place}_name" for place in _PLACES)
_PRODUCT = "product_id product_code sku item item_id item_code article product_name goods"
_LOADS = " ".join(LOAD_WORDS)
_QUANTITY = f"qty demand order_quantity order_qty quantity_ordered units {_LOADS} load volume"
_CHILLED = "refrigerated reefer cooled cold"
_OPENS = "open opening opening_time open_time opens_at open_from earliest from start start_time"
_CLOSES = "close closing closing_time close_time closes_at open_until latest to until end end_time"
_FROM, _TO = "origin source from_id from_site from_door", "destination dest to_id to_site to_door"

_NOTES = "note comment comments remark remarks instructions instruction driver_notes special_instructions"
_TAIL_LIFT = "liftgate tailgate tail_lift_required tail_lift_needed liftgate_required needs_tail_lift"
_TEMPERATURE = "temp temperature_zone temp_zone temperature_class temp_class storage storage_type regime"
_VOLUME = "volume vol cube m3 cbm"
_AGE = "age+ old+ product_age+"
_ZONES = {
    "ambient": ("ambient", "dry"),
    "chilled": ("chilled", "chill", "fresh"),
    "frozen": ("frozen", "freezer"),
}
BY_TEMPERATURE = {f"{zone}_quantity": zone for zone in TEMPERATURES}
"""Columns that each give an order of their own."""
FURTHER_WINDOWS = (("opens_2", "closes_2"), ("opens_3", "closes_3"))


def _of_zone(zone: str, things: str) -> str:
    pairs = [(word, thing) for word in _ZONES[zone] for thing in f"{things} {_LOADS}".split()]
    return " ".join(f"{word}_{thing} {thing}_{word}" for word, thing in pairs)


def _of_window(number: int, ends: str) -> str:
    """As in Window 2 from, Window from 2, Second window from and From 2."""
    windows, nth = ("window", "time_window", "tw"), ("first", "second", "third")[number - 1]
    return " ".join(
        f"{window}_{number}_{end} {window}_{end}_{number} {nth}_{window}_{end} {end}_{number}"
        for end in ends.split()
        for window in windows
    )


_WINDOW_STARTS, _WINDOW_ENDS = "from start open opens", "until to end close closes"
_CALL_WORDS = {
    "opens": f"window_start window_from window_open time_window_start time_window_from "
    f"tw_start {_OPENS} ready_time tw_from tw_open earliest_time earliest_arrival not_before after "
    + _of_window(1, _WINDOW_STARTS),
    "closes": f"window_end window_to window_until window_close time_window_end time_window_to "
    f"tw_end {_CLOSES} due_time deadline tw_to tw_close latest_time latest_arrival due due_by by before "
    f"due_date {_of_window(1, _WINDOW_ENDS)}",
    **{
        name: words
        for n in (2, 3)
        for name, words in {
            f"opens_{n}": _of_window(n, _WINDOW_STARTS),
            f"closes_{n}": _of_window(n, _WINDOW_ENDS),
            f"time_window_{n}": f"window_{n} delivery_window_{n} tw_{n} {('second', 'third')[n - 2]}_window",
        }.items()
    },
    "windows": "",
    "needs": "vehicle_features required_features skills required_skills equipment_needed",
    "tail_lift": _TAIL_LIFT,
    "returns": "empties returnables return_quantity return_qty returns_qty pickup_quantity pickup_qty "
    + " ".join(f"empty_{load} return_{load} returned_{load}" for load in LOAD_WORDS),
    "wanted_from": "preferred_from preferred_start soft_start soft_window_from soft_window_start",
    "wanted_until": "wanted_to preferred_until preferred_to preferred_end soft_end "
    "soft_window_to soft_window_end",
    "service_min": "service service_time service_duration stop_time unloading_time dwell_time duration "
    "stop_duration time_at_stop time_on_site",
    "time_window": "window opening_hours delivery_window hours time_slot slot time_windows delivery_windows",
    "wanted_window": "preferred_window soft_window",
    "address": "street_address full_address address_line street addr street_name",
    "house_number": "house_no house_nr housenumber street_number street_no building_number",
    "address_2": "address_line_2 addr_2",
    "town": "city town_per_city city_per_town suburb",
    "postcode": "post_code postal_code zip zip_code",
    "contact": "contact_name contact_person",
    "phone": "phone_number telephone tel mobile contact_phone contact_number",
    "notes": _NOTES,
    "notes_2": f"{_NOTES} notes",
}
_SITE_WORDS = {
    "id": f"{_PLACE_IDS} code {' '.join(_PLACES)}",
    "name": f"{_PLACE_NAMES} {' '.join(_PLACES)} label title recipient_name recipient",
    "kind": "type site_type location_type role",
    "is_dock": "is_depot depot dock is_hub is_warehouse depot_flag",
    "lat": "latitude breitengrad latitud",
    "lon": "longitude long lng längengrad longitud",
    "x": "x_coord x_coordinate easting",
    "y": "y_coord y_coordinate northing",
    "elevation_m": "elevation altitude",
    "service_min_per_unit": "service_per_unit service_time_per_unit",
    "vehicles": "allowed_vehicles vehicle_types",
    "lat_lon": "lat_long lat_lng latitude_longitude lat_per_lon lat_per_long lat_per_lng",
    "lon_lat": "long_lat lng_lat longitude_latitude lon_per_lat long_per_lat lng_per_lat",
    "coordinates": "coords gps position geometry wkt",
} | _CALL_WORDS
_DATE = "day weekday delivery_date delivery_day ship_date plan_date route_date datum fecha"
_ORDER_WORDS = {
    "date": _DATE,
    "product": _PRODUCT,
    "quantity": _QUANTITY,
    "unit": "uom units unit_of_measure load_unit unit_type load_type",
    "order_type": "job_type task_type stop_type movement direction",
    "source": "supplier supplier_id vendor origin",
    "min_freshness": "freshness minimum_freshness",
    "shortage_cost": "shortage_penalty",
    "weight": "total_weight gross_weight weight_kg mass +",
    "unit_weight": "weight_each weight_per_unit weight_per_item item_weight",
    "volume_m3": _VOLUME,
    "unit_volume": "volume_each volume_per_unit volume_per_item item_volume unit_cube",
    "temperature": _TEMPERATURE,
    **{name: _of_zone(zone, "qty quantity demand units") for name, zone in BY_TEMPERATURE.items()},
    "age_min": _AGE,
    "reference": "ref po po_number invoice_no invoice_number",
}
_ORDER_ID = (
    "order_id order order_no order_number order_ref order_code shipment_id so_number so_no sales_order"
)
COLUMN_WORDS = {
    "sites": _SITE_WORDS,
    "dock": _SITE_WORDS | {"id": f"{_SITE_WORDS['id']} depot dock warehouse hub"},
    "suppliers": _SITE_WORDS
    | {
        "id": f"supplier_id supplier_code supplier vendor {_SITE_WORDS['id']}",
        "name": "supplier_name supplier",
    },
    "stops": _SITE_WORDS | _ORDER_WORDS | {"order": _ORDER_ID},
    "orders": _CALL_WORDS
    | _ORDER_WORDS
    | {
        "id": _ORDER_ID,
        "customer": f"{_PLACE_IDS} {' '.join(_PLACES)} {_PLACE_NAMES} destination ship_to to",
        "source": "supplier supplier_id vendor origin from",
    },
    "vehicles": {
        "id": "vehicle_id truck_id vehicle_type truck_type vehicle truck name type code registration plate",
        "date": _DATE,
        "count": "number_of_vehicles number_of_trucks how_many available quantity qty",
        "capacity": f"cap max_load load_capacity {_LOADS} payload",
        "max_weight_kg": "max_weight weight_limit weight_capacity payload+ capacity+ max_load+ max+ limit+",
        "fixed_cost": "daily_cost cost_per_day",
        "cost_per_km": "cost+ rate+",
        "cost_per_min": "cost+ rate+ wage+ driver_cost+ driving_cost+",
        "cost_per_hour": "cost+ rate+ wage+ driver_cost+ wages+ pay+ driver_wage+ driver_rate+ driver_pay+",
        "overtime_after_min": "overtime_after+ overtime_from+ overtime_threshold+",
        "overtime_cost_per_hour": "overtime_cost+ overtime_rate+ overtime_pay+ overtime+ overtime_rate",
        "max_shift_min": "max_shift+ max_shift_length+ shift_length+ max_duration+ max_working_time+ max+",
        "max_driving_min": "max_driving+ max_driving_time+ max_drive_time+ driving_limit+",
        "break_min": "break+ break_length+ break_duration+",
        "break_after_driving_min": "break_after_driving+",
        "break_after_work_min": "break_after_work+ break_after_working+",
        "hours_rule": "hours_rules drivers_hours driver_hours driving_rules hours_of_service hos",
        "max_volume_m3": f"max_volume volume_limit volume_capacity {_VOLUME} capacity+ max_load+ max+ limit+",
        **{f"{zone}_capacity": _of_zone(zone, "capacity cap places spaces") for zone in TEMPERATURES},
        "features": "equipment skills capabilities",
        "tail_lift": f"{_TAIL_LIFT} has_tail_lift",
        "cost_per_stop": "stop_cost cost_per_drop rate_per_stop rate_per_drop stop_fee drop_fee stop_charge",
        "cost_per_unit": "cost_per_pallet rate_per_pallet rate_per_unit pallet_rate",
        "one_way": "one_way_hire open_route",
        "co2_kg_per_hour": "co2_kg+ co2+ chiller_co2+ reefer_co2+",
        "chilled": _CHILLED,
        "start": "shift_start start_time available_from from",
        "end": "shift_end end_time available_until until to",
        "shift_window": "shift hours working_hours shift_hours shift_time time_window availability",
        "max_trips": "trips",
        "co2_kg_per_km": "co2_kg+ co2+ emissions+ co2_emissions+",
        "empty_weight_kg": "empty_weight tare tare_weight curb_weight kerb_weight",
        "frontal_area_m2": "frontal_area",
        "height_m": "height vehicle_height truck_height overall_height travelling_height running_height",
        "gross_weight_kg": "gross_weight gross_vehicle_weight gvw gvwr gross_vehicle_weight_rating gvm "
        "gross_vehicle_mass gross_mass laden_weight max_gross_weight maximum_authorised_mass mam",
    },
    "products": {
        "id": f"product {_PRODUCT} code",
        "name": "product_name product description",
        "weight_kg": "weight unit_weight",
        "shelf_life_min": "shelf_life+",
        "chilled_shelf_life_min": "chilled_shelf_life+",
        "needs_chilled": f"chilled {_CHILLED}",
        "temperature": _TEMPERATURE,
        "volume_m3": f"{_VOLUME} unit_volume",
    },
    "arrivals": {
        "id": "truck_id truck arrival_id appointment_id name arrival appointment booking trailer",
        "date": f"{_DATE} arrival_date",
        "arrives": "arrival_time eta arrives_at time arrival slot earliest_arrival earliest",
        "latest": "latest_arrival latest_time latest_arrival_time no_later_than not_after arrives_by",
        "chilled": _CHILLED,
    },
    "site_days": {"id": f"{_PLACE_IDS} {' '.join(_PLACES)}", "date": _DATE},
    "supply": {
        "date": _DATE,
        "source": "supplier supplier_id vendor arrival truck origin from",
        "product": _PRODUCT,
        "quantity": "qty available stock units pallets",
        "age_min": _AGE,
    },
    "doors": {
        "id": "door_id door gate bay name",
        "role": "type kind use",
        "opens": _OPENS,
        "closes": _CLOSES,
    },
    "door_transfers": {"from": _FROM, "to": _TO, "minutes": "time duration transfer_time transfer_min +"},
    "current_routes": {
        "truck": "vehicle truck_id vehicle_id truck_no vehicle_no truck_number vehicle_number truck_name "
        "vehicle_name van van_no lorry registration reg vehicle_reg plate number_plate license_plate driver",
        "site": f"{' '.join(word for word in _PLACE_IDS.split() if not word.startswith('stop_n'))} "
        f"{' '.join(place for place in _PLACES if place != 'stop')} {_PLACE_NAMES} destination ship_to name",
        "stop": "stop_no stop_number sequence seq seq_no stop_sequence stop_order drop drop_no drop_number "
        "drop_order position visit order",
        "trip": "trip_id trip_no trip_number run run_no route route_id route_no route_name round tour wave",
        "departs": "leaves_dock depart departure departure_time departs_at dispatch_time start_time",
        "date": "day delivery_date route_date weekday",
        "load": f"quantity qty {_LOADS}",
    },
    "traffic": {
        "from": "start start_time since begins",
        "until": "to end end_time ends",
        "factor": "traffic_factor time_factor congestion_factor delay_factor multiplier slowdown",
        "period": "hours time_window window",
    },
    "travel": {
        "from": _FROM,
        "to": _TO,
        "minutes": "duration time travel_time drive_time driving_time travel+ +",
        "km": "distance dist travel_distance travel+ +",
    },
    "settings": {
        "max_shift_min": "max_shift+",
        "max_dwell_min": "max_dwell+ max_dwell_time+",
        "max_co2_kg": "max_co2+",
        "speed_kmh": "speed+",
        "wait_cost_per_min": "wait_cost+",
        **{
            f"{work}_min": f"{work}+ {work}_time+"
            for work in ("yard", "unload", "transfer", "load", "changeover")
        },
    },
}

_PADDING = "total sum planned scheduled requested required ordered no of num number the value geo gps 1"
DESTINATION_WORDS = ("dst", "dest", "destination", "delivery", "deliver", "deliv", "dlv", "drop", "shipto")
_OF_A_CALL = f"{' '.join((*_PLACES, *DESTINATION_WORDS))} customers ship to consignee"
PADDING = {
    table: frozenset(f"{_PADDING} {words}".split())
    for table, words in {
        **dict.fromkeys(("sites", "stops", "orders"), f"{_OF_A_CALL} order line"),
        "suppliers": "supplier vendor site location",
        "dock": "depot dock warehouse hub dc site location",
        "vehicles": "vehicle truck van lorry fleet max maximum",
        "products": "product item sku article",
        "arrivals": "appointment booking booked expected inbound truck",
        "supply": "supply stock",
        "doors": "door gate bay dock",
        "travel": "leg road customer site location code id",
    }.items()
}
"""The words that may stand before or after a heading without changing what it means."""


def _extra(name: str, help: str, kind: CellKind = "text") -> Column:
    return Column(name, name, kind, help, "", (), False, None)


PAIRS = {
    "lat_lon": ("lat", "lon"),
    "lon_lat": ("lon", "lat"),
    "coordinates": ("lat", "lon"),
    "time_window": ("opens", "closes"),
    "wanted_window": ("wanted_from", "wanted_until"),
    "time_window_2": FURTHER_WINDOWS[0],
    "time_window_3": FURTHER_WINDOWS[1],
    "shift_window": ("start", "end"),
    "period": ("from", "until"),
}
"""Columns whose cells each hold two of the schema's."""

PARTS = {
    "house_number": "address",
    "address_2": "address",
    "town": "address",
    "postcode": "address",
    "phone": "contact",
    "notes_2": "notes",
}
"""Columns that are joined to the end of another."""


KNOWN_BY_CELLS_TOO = frozenset(
    {"returns", "temperature", "needs", "features", "tail_lift", "hours_rule", "break_min", "period"}
    | {"volume_m3", "max_volume_m3", *BY_TEMPERATURE, *(f"{zone}_capacity" for zone in TEMPERATURES)}
)
"""Their other names mean several things, so the cells must fit as well."""

_FURTHER_ENDS = {
    name: _extra(name, f"When window {name[-1]} {name[:-2]}.", "time")
    for ends in FURTHER_WINDOWS
    for name in ends
}


def _with_pairs(table: str, **further: Column) -> dict[str, Column]:
    columns = TABLES[table].columns | further
    return columns | {
        name: _extra(name, f"Both {' and '.join(pair)} in one cell.")
        for name, pair in PAIRS.items()
        if pair[0] in columns
    }


_SITES = (
    _with_pairs("sites", **_FURTHER_ENDS)
    | {"tail_lift": _extra("tail_lift", "Whether a truck needs one here.", "yes_no")}
    | {name: _extra(name, f"Added to the {whole}.") for name, whole in PARTS.items()}
    | {"is_dock": _extra("is_dock", "Yes or 1 in the dock's row.", "yes_no")}
)
_ORDERS = {name: column for name, column in TABLES["orders"].columns.items() if name != "weight_kg"} | {
    "unit_volume": replace(_extra("unit_volume", "The volume of one.", "amount"), unit="m³"),
    "temperature": TABLES["products"].columns["temperature"],
    **{
        name: replace(_extra(name, f"How many {zone} are ordered.", "amount"), unit="units")
        for name, zone in BY_TEMPERATURE.items()
    },
    "weight": replace(_extra("weight", "The weight of the whole row."), kind="amount", unit="kg"),
    "unit_weight": replace(_extra("unit_weight", "The weight of one."), kind="amount", unit="kg"),
    "unit": _extra("unit", "What the row's quantity counts, such as pallets or cages."),
    "order_type": _extra("order_type", "Whether the row is a delivery or a pickup."),
}
_STOPS = _SITES | {name: column for name, column in _ORDERS.items() if name not in (*_SITES, "customer")}

COLUMNS: dict[str, dict[str, Column]] = {
    **{name: table.columns for name, table in TABLES.items()},
    **dict.fromkeys(SITE_TABLES, _SITES),
    "orders": _ORDERS | {name: _SITES[name] for name in _CALL_WORDS if name not in _ORDERS},
    "stops": _STOPS | {"order": replace(_ORDERS["id"], name="order")},
    "vehicles": _with_pairs("vehicles", tail_lift=_extra("tail_lift", "Whether it has one.", "yes_no")),
    "traffic": _with_pairs("traffic"),
    "settings": SETTINGS,
}
"""What a heading can be read as, in each kind of sheet."""

CARRY_EXTRAS = (*SITE_TABLES, "orders")
"""The sheets whose other columns ride along to the stop list."""

PICKUP_WORDS = (
    "p",
    "pu",
    "pickup",
    "pick_up",
    "collect",
    "collection",
    "return",
    "returns",
    "empties",
    "uplift",
)
DELIVERY_WORDS = ("d", "del", "delivery", "deliver", "drop", "drop_off", "dropoff")
