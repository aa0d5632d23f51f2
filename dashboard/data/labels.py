"""Tables and columns in a planner's words."""

from solver.files.cases.vocabulary import COLUMNS

NOT_USED = "not used"
LONGEST_LABEL = 38

_TABLES = {
    "stops": "Stops: places with their orders",
    "sites": "Sites: places, without orders",
    "dock": "The dock",
    "vehicles": "The fleet",
    "arrivals": "Arrivals: inbound trucks",
    "supply": "Supply: what each source has",
    "traffic": "Traffic: rush hours",
    "current_routes": "Current routes",
    "travel": "Travel: a row for each leg",
    "travel_minutes": "Travel times, as a square table",
    "travel_km": "Distances, as a square table",
}
_COLUMNS = {
    "id": "Name or code",
    "name": "Full name",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "Position east",
    "y": "Position north",
    "lat_lon": "Latitude, longitude",
    "lon_lat": "Longitude, latitude",
    "opens": "Window opens",
    "closes": "Window closes",
    "order": "Order number",
    "service_min": "Time at the stop",
    "is_dock": "Marks the dock",
    "address_2": "Address, second line",
    "order_type": "Delivery or pickup",
    "kind": "Kind of site",
    "vehicles": "Vehicles allowed",
    "opens_2": "Window 2 opens",
    "closes_2": "Window 2 closes",
    "opens_3": "Window 3 opens",
    "closes_3": "Window 3 closes",
    "windows": "Several windows",
    "latest": "Latest arrival",
    "km": "Distance",
    "minutes": "Time",
}
_WORDS = {"co2": "CO₂", "max": "most", "min": "minute"}
_UNIT_ENDINGS = ("_min", "_kg", "_m2", "_m3", "_m")


def table_label(table: str) -> str:
    return _TABLES.get(table, table.replace("_", " ").capitalize())


def column_name(name: str) -> str:
    if name in _COLUMNS:
        return _COLUMNS[name]
    if "_per_" not in name:
        name = next((name.removesuffix(end) for end in _UNIT_ENDINGS if name.endswith(end)), name)
    first, *rest = name.split("_")
    words = " ".join(
        ["least" if first == "min" else _WORDS.get(first, first), *(_WORDS.get(w, w) for w in rest)]
    )
    return words[0].upper() + words[1:]


def column_label(table: str, name: str) -> str:
    """Its name, and the first sentence of its help where that says more and fits the box."""
    if name == NOT_USED:
        return "Set aside"
    short, help = column_name(name), COLUMNS[table][name].help.split(". ")[0].rstrip(".")
    short = "Order id" if (table, name) == ("orders", "id") else short
    label = f"{short} · {help[:1].lower()}{help[1:]}"
    says_more = help[:2].istitle() and help.lower() != short.lower()
    return label if says_more and len(label) <= LONGEST_LABEL else short
