"""The `settings` table: the day, the aim, the limits, and the dock's times and rates."""

from dataclasses import dataclass

from solver.case.columns import column

OBJECTIVES = ("cost", "distance", "longest_shift", "off_window", "co2", "shortage", "freshness")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Everything that holds for the whole case, as key and value."""

    name: str = column("text", "The case's title.", "")
    unit: str = column("text", "What load is counted in.", "pallets")
    currency: str = column("text", "The sign or code of money.", "$")

    start: float = column("time", "When the dock opens.", 0.0)
    end: float | None = column("time", "When the dock closes and every truck is back.")
    objective: str = column("choice", "What to make best.", "cost", choices=OBJECTIVES)

    budget: float | None = column("amount", "The most a plan may cost.", unit="money")
    max_co2_kg: float | None = column("amount", "The most CO₂ a plan may emit.", unit="kg")
    min_freshness: float = column("share", "The share of shelf life every lot must have left.", 0.0)
    max_shift_min: float | None = column("amount", "The longest shift allowed.", unit="min")
    max_off_window_min: float | None = column("amount", "The most time early or late in all.", unit="min")
    max_shortage: float | None = column("amount", "The most shortage cost allowed.", unit="money")

    split_deliveries: bool = column("yes_no", "Whether several trips may serve one customer.", False)
    split_pickups: bool = column("yes_no", "Whether several trips may call at one supplier.", True)
    floor_storage: bool = column("yes_no", "Whether goods may wait on the dock's floor.", True)
    chilled_dock: bool = column("yes_no", "Whether goods stay cold on the dock.", False)
    ages_in_yard: bool = column("yes_no", "Whether goods on an arrival age before their release.", True)
    shift_from: str = column(
        "choice", "When a shift begins to count.", "first_work", choices=("first_work", "start")
    )
    crews: int | None = column("count", "The most unloadings and loadings at once.")

    yard_min: float = column("amount", "Time from a truck's return to its next work.", 0.0, unit="min")
    unload_min: float = column("amount", "Time for each unloading.", 0.0, unit="min")
    unload_min_per_unit: float = column("amount", "Further time for each unit unloaded.", 0.0, unit="min")
    transfer_min: float = column("amount", "Time from a receiving to a shipping door.", 0.0, unit="min")
    load_min: float = column("amount", "Time for each loading.", 0.0, unit="min")
    load_min_per_unit: float = column("amount", "Further time for each unit loaded.", 0.0, unit="min")
    changeover_min: float = column("amount", "Time between trucks at one door.", 0.0, unit="min")

    door_cost: float = column("amount", "Cost of each unloading and loading.", 0.0, unit="money")
    door_cost_per_unit: float = column("amount", "Further cost for each unit handled.", 0.0, unit="money")
    transfer_cost_per_unit: float = column("amount", "Cost of moving a unit across.", 0.0, unit="money")
    transfer_cost_per_unit_min: float = column(
        "amount", "Cost for each unit and minute of transfer.", 0.0, unit="money"
    )
    holding_cost: float = column("amount", "Cost for each unit and minute on the dock.", 0.0, unit="money")
    early_cost: float = column("amount", "Cost for each unit and minute early.", 0.0, unit="money")
    late_cost: float = column("amount", "Cost for each unit and minute late.", 0.0, unit="money")
    wait_cost_per_min: float = column("amount", "Cost for each minute a truck waits.", 0.0, unit="money")

    speed_kmh: float = column("positive", "Speed where no travel time is given.", 50.0, unit="km/h")
    road_factor: float | None = column(
        "positive", "Road km for each straight-line km. Blank: 1.3 for lat and lon, 1 for x and y."
    )

    co2_kg_per_litre: float = column("amount", "CO₂ from a litre of fuel.", 2.68, unit="kg")
    kwh_per_litre: float = column("positive", "Energy in a litre of fuel.", 10.0, unit="kWh")
    engine_efficiency: float = column("positive", "The share of that energy that reaches the road.", 0.2)
    drag: float = column("amount", "The air drag coefficient.", 0.7)
    rolling_resistance: float = column("amount", "The rolling resistance coefficient.", 0.01)
    air_density: float = column("amount", "The density of the air.", 1.2041, unit="kg/m³")
