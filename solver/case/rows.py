"""One class for each table of a case. Times are minutes after midnight; None is a blank cell."""

from dataclasses import dataclass, field

from solver.case.columns import column, required

UNNAMED_PRODUCT = "goods"

Extras = tuple[tuple[str, str], ...]
"""The planner's own columns of a row, as heading and text. They change no plan, and reach the stop list."""


@dataclass(frozen=True)
class Site:
    """The dock, its suppliers and its customers."""

    id: str = required("id", "A unique short name.")
    name: str = column("text", "The name shown in plans. Blank: the id.", "")
    kind: str = column(
        "choice", "Exactly one site is the dock.", "customer", choices=("dock", "supplier", "customer")
    )
    lat: float | None = column("number", "Latitude.", unit="degrees")
    lon: float | None = column("number", "Longitude.", unit="degrees")
    x: float | None = column("number", "Position east, in place of lat and lon.", unit="km")
    y: float | None = column("number", "Position north, in place of lat and lon.", unit="km")
    elevation_m: float = column("number", "Height, for the CO₂ of climbing.", 0.0, unit="m")
    opens: float | None = column("time", "Service may not start before this.")
    closes: float | None = column("time", "Service may not start after this.")
    wanted_from: float | None = column("time", "Service that starts before this is early.")
    wanted_until: float | None = column("time", "Service that starts after this is late.")
    service_min: float = column("amount", "Time for each stop.", 0.0, unit="min")
    service_min_per_unit: float = column("amount", "Further time for each unit of load.", 0.0, unit="min")
    stop_cost: float = column("amount", "Cost of each stop.", 0.0, unit="money")
    stop_cost_per_unit: float = column("amount", "Further cost for each unit of load.", 0.0, unit="money")
    vehicles: tuple[str, ...] = column("ids", "Vehicle types allowed, with ; between. Blank: all.", ())
    address: str = column("text", "For the driver's sheet. It is not looked up.", "")
    contact: str = column("text", "Whom the driver calls or asks for.", "")
    notes: str = column("text", "What the driver should know about the place.", "")
    extras: Extras = ()
    shares_name: bool = field(default=False, compare=False, repr=False)

    @property
    def label(self) -> str:
        """Different for each site of a case."""
        if self.shares_name and self.name:
            return self.id if self.name in self.id else f"{self.name} ({self.id})"
        return self.name or self.id

    def admits(self, vehicle: str) -> bool:
        return not self.vehicles or vehicle in self.vehicles


@dataclass(frozen=True, kw_only=True)
class Order:
    """What each customer is to get."""

    id: str = column("id", "A unique name. Blank: customer-product, and -2 for a repeat.", "")
    customer: str = required("id", "The site to deliver to.")
    product: str = column("id", "What is ordered. Blank: one unnamed product.", UNNAMED_PRODUCT)
    quantity: float = required("positive", "How many are ordered.")
    source: str | None = column("id", "The supplier, arrival or dock it must come from. Blank: any supply.")
    min_freshness: float | None = column("share", "The share of shelf life that must be left on delivery.")
    shortage_cost: float | None = column(
        "positive", "Cost for each one not delivered. Blank: deliver in full.", unit="money"
    )
    min_fill: float = column("share", "The share that must arrive even with a shortage cost.", 0.0)
    reference: str = column("text", "The order number for the driver, where several lines share one.", "")
    notes: str = column("text", "What the driver should know about the order.", "")
    extras: Extras = ()

    @property
    def number(self) -> str:
        """The planner's own order number. Empty where the id was only made from customer and product."""
        is_made_up = self.id.startswith(f"{self.customer}-{self.product}")
        return self.reference or ("" if is_made_up else self.id)

    @property
    def least_quantity(self) -> float:
        return self.quantity if self.shortage_cost is None else self.quantity * self.min_fill


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """The fleet, one row for each type of truck."""

    id: str = required("id", "A unique name for the type.")
    count: int = column("count", "How many trucks there are of this type.", 1)
    role: str = column("choice", "The trips it makes.", "both", choices=("pickup", "delivery", "both"))
    capacity: float = required("positive", "The most load on one trip.", unit="units")
    max_weight_kg: float | None = column("positive", "The most weight on one trip.", unit="kg")
    fixed_cost: float = column("amount", "Cost of using one truck at all.", 0.0, unit="money")
    cost_per_km: float = column("amount", "Cost of each km.", 0.0, unit="money")
    cost_per_min: float = column("amount", "Cost of each minute of driving.", 0.0, unit="money")
    speed_factor: float = column("positive", "Travel times are divided by this.", 1.0)
    chilled: bool = column("yes_no", "Whether it keeps goods cold.", False)
    start: float | None = column("time", "When it can start. Blank: the day's start.")
    end: float | None = column("time", "When it must be back. Blank: the day's end.")
    max_trips: int = column("count", "The most trips of its kind; for both, the most delivery trips.", 1)
    co2_kg_per_km: float = column(
        "amount", "CO₂ of each km, unless an empty weight is given.", 0.0, unit="kg"
    )
    empty_weight_kg: float | None = column(
        "positive", "With this, CO₂ follows weight, slope and speed.", unit="kg"
    )
    frontal_area_m2: float = column("amount", "For air drag, with an empty weight.", 5.0, unit="m²")

    def trips_allowed(self, kind: str) -> int:
        """How many `pickup` or `delivery` trips one truck may make."""
        if self.role == "both":
            return min(1, self.max_trips) if kind == "pickup" else self.max_trips
        return self.max_trips if self.role == kind else 0


@dataclass(frozen=True)
class Product:
    """The size, weight and shelf life of the goods."""

    id: str = required("id", "A unique short name.")
    name: str = column("text", "The name shown in plans. Blank: the id.", "")
    size: float = column("positive", "The load that one takes up.", 1.0, unit="units")
    weight_kg: float = column("amount", "The weight of one.", 0.0, unit="kg")
    shelf_life_min: float | None = column("positive", "Life unchilled. Blank: never ages.", unit="min")
    chilled_shelf_life_min: float | None = column("positive", "Life chilled. Blank: the same.", unit="min")
    spoil_cost: float = column("amount", "Cost of one losing all its freshness.", 0.0, unit="money")
    needs_chilled: bool = column("yes_no", "Whether it may ride only in chilled trucks.", False)
    unit: str = column("text", "What its quantity counts, such as cages, for the driver's sheet.", "")

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def ages(self) -> bool:
        return self.shelf_life_min is not None or self.chilled_shelf_life_min is not None

    def ageing_rate(self, chilled: bool) -> float:
        """Freshness lost each minute."""
        life = (chilled and self.chilled_shelf_life_min) or self.shelf_life_min
        return 1 / life if life else 0.0


@dataclass(frozen=True)
class Arrival:
    """Inbound trucks that someone else routes."""

    id: str = required("id", "A unique name, different from every site's.")
    arrives: float | None = column("time", "When it reaches the yard. Blank: the day's start.")
    chilled: bool = column("yes_no", "Whether it keeps goods cold.", False)


@dataclass(frozen=True, kw_only=True)
class Supply:
    """How much each supplier, arrival or the dock's stock holds."""

    source: str = required("id", "A supplier, an arrival or the dock.")
    product: str = column("id", "What it holds. Blank: the unnamed product.", UNNAMED_PRODUCT)
    quantity: float = required("amount", "How many it holds.")


@dataclass(frozen=True)
class Door:
    """The dock's doors. Without this table, doors never run out."""

    id: str = required("id", "A unique short name.")
    role: str = column("choice", "The work done there.", "both", choices=("receiving", "shipping", "both"))
    opens: float | None = column("time", "Blank: the day's start.")
    closes: float | None = column("time", "Blank: the day's end.")

    def serves(self, trip_kind: str) -> bool:
        return self.role in ("both", "shipping" if trip_kind == "delivery" else "receiving")


@dataclass(frozen=True)
class DoorTransfer:
    """Minutes across the floor. Missing pairs take the setting transfer_min."""

    from_door: str = required("id", "The receiving door.", name="from")
    to_door: str = required("id", "The shipping door.", name="to")
    minutes: float = required("amount", "Time to move goods between them.", unit="min")


@dataclass(frozen=True)
class TravelLeg:
    """Road times and distances, a row for each leg. The word closed in a cell forbids the leg."""

    from_site: str = required("id", "The site the leg leaves.", name="from")
    to_site: str = required("id", "The site it reaches.", name="to")
    minutes: float | None = column("amount", "Driving time. Blank: the km at speed_kmh.", unit="min")
    km: float | None = column("amount", "Distance. Blank: estimated from coordinates or minutes.", unit="km")
