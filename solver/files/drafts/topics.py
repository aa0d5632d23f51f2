"""Groups the columns by topic, so that a case shows only those that it uses."""

from collections.abc import Mapping

from solver.case.columns import Column
from solver.case.features import DOCK_RULES, DRIVERS_AND_CLOCK, GOODS_AND_TRUCKS, Feature

_TOPICS = {
    "Names and notes": (Feature.LABELS,),
    "Windows and hours": (
        *(Feature.WORKING_HOURS, Feature.OPENING_HOURS, Feature.WANTED_WINDOWS),
        *(Feature.SEVERAL_WINDOWS, Feature.BOOKED_ARRIVALS),
    ),
    "Weight and volume": (Feature.WEIGHT, Feature.ORDER_WEIGHTS, Feature.VOLUME),
    "Temperature": (Feature.CHILLING, Feature.TEMPERATURES),
    "Freshness": (Feature.FRESHNESS, Feature.AGE),
    "Service": (Feature.SERVICE,),
    "Access": (Feature.ACCESS, Feature.TRUCK_FEATURES),
    "Returns": (Feature.RETURNS,),
    "Sources": (Feature.SOURCES,),
    "Shortages": (Feature.SHORTAGES,),
    "Several trips": (Feature.SEVERAL_TRIPS,),
    "Hired carriers": (Feature.CARRIER_RATES, Feature.ONE_WAY),
    "Drivers": (Feature.WAGES, Feature.DRIVER_LIMITS, Feature.BREAKS),
    "CO₂": (Feature.EMISSIONS, Feature.CHILLER_FUEL),
}
_TOPIC_OF = {feature: topic for topic, features in _TOPICS.items() for feature in features}


def topic_of(column: Column) -> str | None:
    """None for a column that is always shown."""
    if column.required or column.name == "product":
        return None
    if column.name == "date":
        return "Days"
    return next((_TOPIC_OF[feature] for feature in _features(column) if feature in _TOPIC_OF), None)


def is_specialised(column: Column) -> bool:
    """Whether a workbook leaves it out unless the case uses it."""
    return column.name == "date" or not (GOODS_AND_TRUCKS | DRIVERS_AND_CLOCK | DOCK_RULES).isdisjoint(
        _features(column)
    )


def _features(column: Column) -> list[Feature]:
    if isinstance(column.feature, Mapping):
        return list(column.feature.values())
    return [column.feature] if column.feature else []
