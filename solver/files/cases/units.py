"""The units that a heading or a cell may name, and their worth in the case's own."""

from solver.case.columns import Column
from solver.case.spelling import plain
from solver.wording import plural

KM_A_MILE = 1.609344

_SPELLINGS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute",
    "hours": "h hr hrs hour",
    "days": "d day",
    "km": "kms kilometres kilometers kilometre kilometer",
    "metres": "m meters metre meter",
    "miles": "mi mile",
    "feet": "ft",
    "kg": "kgs kilos kilograms kilogram",
    "g": "grams",
    "lb": "lbs pounds",
    "tonnes": "t tonne",
    "m3": "m_3 cbm cu_m cubic_metres cubic_meters cubic_metre cubic_meter",
    "litres": "l ltr litre liter liters",
    "ft3": "ft_3 cuft cu_ft cubic_feet",
    "kg per hour": "kg_per_h kg_per_hr kg_per_hour",
    "km/h": "kmh kph km_h km_per_h km_per_hour",
    "mph": "miles_per_hour",
    "percent": "pct",
    "per km": "per_km per_kilometre per_kilometer",
    "per mile": "per_mile per_mi",
    "per minute": "per_min per_minute",
    "per hour": "per_h per_hr per_hour hourly",
    "g per km": "g_per_km g_km gco2_per_km g_co2_per_km",
    "g per mile": "g_per_mile g_per_mi",
    "kg per km": "kg_per_km kg_km",
    "kg per mile": "kg_per_mile kg_per_mi",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}

MASSES = {"kg": 1.0, "g": 0.001, "lb": 0.45359237, "tonnes": 1000.0}
VOLUMES = {"m3": 1.0, "litres": 0.001, "ft3": 0.028316846592}
BULK_UNITS = MASSES | VOLUMES
LOAD_WORDS = (
    *("pallets", "cases", "boxes", "cages", "crates", "totes", "cartons", "parcels", "packages", "pieces"),
    *("rolls", "drums", "kegs", "bags", "trays", "dollies", "skids"),
)
_SHORT_LOAD_WORDS = {
    "pallets": "pal plt pll pals plts",
    "cases": "cs",
    "boxes": "bx",
    "cartons": "ctn ctns",
    "pieces": "pc pcs ea each",
    "packages": "pkg pkgs",
}
_DURATIONS = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0, "days": 1440.0}
_BY_UNIT = {
    "min": _DURATIONS,
    "km": {"km": 1.0, "metres": 0.001, "miles": KM_A_MILE, "feet": 0.0003048},
    "m": {"metres": 1.0, "feet": 0.3048},
    "kg": MASSES,
    "m³": VOLUMES,
    "km/h": {"km/h": 1.0, "mph": KM_A_MILE},
}


def factors_for(column: Column) -> dict[str, float]:
    """The units that the column may be given in, its own first."""
    if column.name.endswith("_per_km"):
        per = {"per km": 1.0, "per mile": 1 / KM_A_MILE}
        if column.unit == "kg":
            per |= {
                f"{mass} {way}": MASSES[mass] * factor for mass in ("kg", "g") for way, factor in per.items()
            }
        return per
    if column.name.endswith("_per_min"):
        return {"per minute": 1.0, "per hour": 1 / 60}
    if column.name.endswith("_per_hour"):
        return {"per hour": 1.0} | ({"kg per hour": 1.0} if column.unit == "kg" else {})
    if column.kind == "share":
        return {"share": 1.0, "percent": 0.01}
    if column.kind == "time":
        return {"clock time": 1.0} | _DURATIONS
    return _BY_UNIT.get(column.unit, {})


def load_unit(text: str) -> str:
    """`Cage`, `cages`; `PAL`, `pallets`; `kilos`, `kg`: one spelling for each unit of load."""
    word = " ".join(plain(text).rstrip(".").split())
    if UNITS.get(word) in BULK_UNITS:
        return UNITS[word]
    return next((unit for unit, short in _SHORT_LOAD_WORDS.items() if word in short.split()), plural(word))


def ratio(unit: str, other: str) -> float | None:
    """How many of the other one unit is, where both are masses or both volumes."""
    return next((kind[unit] / kind[other] for kind in (MASSES, VOLUMES) if {unit, other} <= set(kind)), None)


def counts_load(column: Column) -> bool:
    """Load is in whatever the planner counts, so any unit will do and none is converted."""
    return column.unit == "units" or column.name == "quantity"


def converted(value: float, factor: float) -> float:
    """Without the binary dust that would turn 90 seconds into 1.4999999 minutes."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
