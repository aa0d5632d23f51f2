"""The `settings` table: the day, the aim, the limits, and the dock's times and rates."""

from dataclasses import dataclass

from solver.case.columns import column
from solver.case.features import Feature

OBJECTIVES = ("cost", "distance", "longest_shift", "off_window", "co2", "shortage", "freshness")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Everything that holds for the whole case, as key and value."""

    name: str = column("text", "The case's title.", "", feature=Feature.LABELS)
    unit: str = column("text", "What load is counted in.", "pallets", feature=Feature.LABELS)
    currency: str = column("text", "The sign or code of money.", "$", feature=Feature.LABELS)

    start: float = column("time", "When the dock opens.", 0.0, feature=Feature.WORKING_HOURS)
    end: float | None = column(
        "time", "When the dock closes and every truck is back.", feature=Feature.WORKING_HOURS
    )
    objective: str = column(
        "choice", "What to make best.", "cost", choices=OBJECTIVES, feature=Feature.OTHER_AIMS
    )

    budget: float | None = column("amount", "The most a plan may cost.", unit="money", feature=Feature.LIMITS)
    max_co2_kg: float | None = column(
        "amount", "The most CO₂ a plan may emit.", unit="kg", feature=Feature.LIMITS
    )
    min_freshness: float = column(
        "share", "The share of shelf life every lot must have left.", 0.0, feature=Feature.FRESHNESS
    )
    max_shift_min: float | None = column(
        "amount", "The longest shift allowed.", unit="min", feature=Feature.LIMITS
    )
    max_off_window_min: float | None = column(
        "amount", "The most time early or late in all.", unit="min", feature=Feature.LIMITS
    )
    max_shortage: float | None = column(
        "amount", "The most shortage cost allowed.", unit="money", feature=Feature.LIMITS
    )

    split_deliveries: bool = column(
        "yes_no", "Whether several trips may serve one customer.", False, feature=Feature.SPLIT_DELIVERIES
    )
    split_pickups: bool = column(
        "yes_no", "Whether several trips may call at one supplier.", True, feature=Feature.WHOLE_PICKUPS
    )
    floor_storage: bool = column(
        "yes_no", "Whether goods may wait on the dock's floor.", True, feature=Feature.NO_FLOOR_STORAGE
    )
    chilled_dock: bool = column(
        "yes_no", "Whether goods stay cold on the dock.", False, feature=Feature.CHILLING
    )
    ages_in_yard: bool = column(
        "yes_no", "Whether goods on an arrival age before their release.", True, feature=Feature.FRESHNESS
    )
    shift_from: str = column(
        "choice",
        "When a shift begins to count.",
        "first_work",
        choices=("first_work", "start"),
        feature=Feature.OTHER_AIMS,
    )
    windows_bound: str = column(
        "choice",
        "With end, service must also end inside its window.",
        "start",
        choices=("start", "end"),
        feature=Feature.ENDING_IN_WINDOW,
    )
    max_floor_load: float | None = column(
        "amount",
        "The most unloaded goods that may wait for loading.",
        unit="units",
        feature=Feature.FLOOR_LIMIT,
    )
    max_dwell_min: float | None = column(
        "amount",
        "The longest from unloading goods to their departure.",
        unit="min",
        feature=Feature.DWELL_LIMIT,
    )
    cover_spoilage: bool = column(
        "yes_no",
        "Whether goods count towards an order by their freshness, so that extra is loaded.",
        False,
        feature=Feature.COVER_SPOILAGE,
    )
    crews: int | None = column("count", "The most unloadings and loadings at once.", feature=Feature.CREWS)

    yard_min: float = column(
        "amount", "Time from a truck's return to its next work.", 0.0, unit="min", feature=Feature.HANDLING
    )
    unload_min: float = column(
        "amount", "Time for each unloading.", 0.0, unit="min", feature=Feature.HANDLING
    )
    unload_min_per_unit: float = column(
        "amount", "Further time for each unit unloaded.", 0.0, unit="min", feature=Feature.HANDLING
    )
    transfer_min: float = column(
        "amount", "Time from a receiving to a shipping door.", 0.0, unit="min", feature=Feature.HANDLING
    )
    load_min: float = column("amount", "Time for each loading.", 0.0, unit="min", feature=Feature.HANDLING)
    load_min_per_unit: float = column(
        "amount", "Further time for each unit loaded.", 0.0, unit="min", feature=Feature.HANDLING
    )
    changeover_min: float = column(
        "amount", "Time between trucks at one door.", 0.0, unit="min", feature=Feature.DOORS
    )

    door_cost: float = column(
        "amount", "Cost of each unloading and loading.", 0.0, unit="money", feature=Feature.HANDLING
    )
    door_cost_per_unit: float = column(
        "amount", "Further cost for each unit handled.", 0.0, unit="money", feature=Feature.HANDLING
    )
    transfer_cost_per_unit: float = column(
        "amount", "Cost of moving a unit across.", 0.0, unit="money", feature=Feature.HANDLING
    )
    transfer_cost_per_unit_min: float = column(
        "amount", "Cost for each unit and minute of transfer.", 0.0, unit="money", feature=Feature.HANDLING
    )
    holding_cost: float = column(
        "amount", "Cost for each unit and minute on the dock.", 0.0, unit="money", feature=Feature.TIME_COSTS
    )
    early_cost: float = column(
        "amount", "Cost for each unit and minute early.", 0.0, unit="money", feature=Feature.WANTED_WINDOWS
    )
    late_cost: float = column(
        "amount", "Cost for each unit and minute late.", 0.0, unit="money", feature=Feature.WANTED_WINDOWS
    )
    wait_cost_per_min: float = column(
        "amount", "Cost for each minute a truck waits.", 0.0, unit="money", feature=Feature.TIME_COSTS
    )

    speed_kmh: float = column(
        "positive", "Speed where no travel time is given.", 50.0, unit="km/h", feature=Feature.BASIC
    )
    road_factor: float | None = column(
        "positive",
        "Road km for each straight-line km. Blank: 1.3 for lat and lon, 1 for x and y.",
        feature=Feature.BASIC,
    )

    co2_kg_per_litre: float = column(
        "amount", "CO₂ from a litre of fuel.", 2.68, unit="kg", feature=Feature.EMISSIONS
    )
    kwh_per_litre: float = column(
        "positive", "Energy in a litre of fuel.", 10.0, unit="kWh", feature=Feature.EMISSIONS
    )
    engine_efficiency: float = column(
        "positive", "The share of that energy that reaches the road.", 0.2, feature=Feature.EMISSIONS
    )
    drag: float = column("amount", "The air drag coefficient.", 0.7, feature=Feature.EMISSIONS)
    rolling_resistance: float = column(
        "amount", "The rolling resistance coefficient.", 0.01, feature=Feature.EMISSIONS
    )
    air_density: float = column(
        "amount", "The density of the air.", 1.2041, unit="kg/m³", feature=Feature.EMISSIONS
    )
