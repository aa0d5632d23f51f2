"""One class for each table of a case. Times are minutes after midnight; None is a blank cell."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from solver.case.columns import column, required
from solver.case.features import Feature
from solver.case.hours import HOURS_RULES, Hours
from solver.case.names import loose

UNNAMED_PRODUCT = "goods"
TEMPERATURES = ("ambient", "chilled", "frozen")
LIMITS = ("capacity", "weight", "volume", *TEMPERATURES)
"""What can fill a truck: load, kg, m³, and the load of each temperature."""

Window = tuple[float, float]
Extras = tuple[tuple[str, str], ...]
"""The planner's own columns of a row, as heading and text. They change no plan, and reach the stop list."""


def _date() -> Any:
    about = "Its day, such as 2026-03-03 or Tue. Blank: every day."
    return column("text", about, "", feature=Feature.LABELS)


@dataclass(frozen=True)
class Site:
    """The dock, its suppliers and its customers."""

    id: str = required("id", "A unique short name.", feature=Feature.BASIC)
    name: str = column("text", "The name shown in plans. Blank: the id.", "", feature=Feature.LABELS)
    kind: str = column(
        "choice",
        "Exactly one site is the dock.",
        "customer",
        choices=("dock", "supplier", "customer"),
        feature={"dock": Feature.BASIC, "supplier": Feature.PICKUPS},
    )
    lat: float | None = column("number", "Latitude.", unit="degrees", feature=Feature.BASIC)
    lon: float | None = column("number", "Longitude.", unit="degrees", feature=Feature.BASIC)
    x: float | None = column(
        "number", "Position east, in place of lat and lon.", unit="km", feature=Feature.BASIC
    )
    y: float | None = column(
        "number", "Position north, in place of lat and lon.", unit="km", feature=Feature.BASIC
    )
    elevation_m: float = column(
        "number", "Height, for the CO₂ of climbing.", 0.0, unit="m", feature=Feature.EMISSIONS
    )
    opens: float | None = column("time", "Service may not start before this.", feature=Feature.OPENING_HOURS)
    closes: float | None = column("time", "Service may not start after this.", feature=Feature.OPENING_HOURS)
    wanted_from: float | None = column(
        "time", "Service that starts before this is early.", feature=Feature.WANTED_WINDOWS
    )
    wanted_until: float | None = column(
        "time", "Service that starts after this is late.", feature=Feature.WANTED_WINDOWS
    )
    service_min: float = column("amount", "Time for each stop.", 0.0, unit="min", feature=Feature.SERVICE)
    service_min_per_unit: float = column(
        "amount", "Further time for each unit of load.", 0.0, unit="min", feature=Feature.SERVICE
    )
    stop_cost: float = column("amount", "Cost of each stop.", 0.0, unit="money", feature=Feature.SERVICE)
    stop_cost_per_unit: float = column(
        "amount", "Further cost for each unit of load.", 0.0, unit="money", feature=Feature.SERVICE
    )
    vehicles: tuple[str, ...] = column(
        "ids", "Vehicle types allowed, with ; between. Blank: all.", (), feature=Feature.ACCESS
    )
    needs: tuple[str, ...] = column(
        "ids",
        "Features that a truck must have to call, such as tail lift, with ; between.",
        (),
        feature=Feature.TRUCK_FEATURES,
    )
    returns: float = column(
        "amount",
        "Load to take back from a customer, such as empties.",
        0.0,
        unit="units",
        feature=Feature.RETURNS,
    )
    windows: tuple[Window, ...] = column(
        "windows",
        "Service starts inside any one of these, such as 06:00-08:00; 18:00-20:00.",
        (),
        feature=Feature.SEVERAL_WINDOWS,
    )
    address: str = column(
        "text", "For the driver's sheet, and to find lat and lon.", "", feature=Feature.LABELS
    )
    contact: str = column("text", "Whom the driver calls or asks for.", "", feature=Feature.LABELS)
    notes: str = column("text", "What the driver should know about the place.", "", feature=Feature.LABELS)
    extras: Extras = ()
    shares_name: bool = field(default=False, compare=False, repr=False)

    @property
    def label(self) -> str:
        """Different for each site of a case."""
        if self.shares_name and self.name:
            return self.id if self.name in self.id else f"{self.name} ({self.id})"
        return self.name or self.id

    def admits(self, vehicle: str) -> bool:
        """By its list of types alone. `Vehicle.may_call_at` has the whole rule."""
        return not self.vehicles or vehicle in self.vehicles

    def service_minutes(self, load: float, returns: float = 0.0) -> float:
        return self.service_min + self.service_min_per_unit * (load + returns)


@dataclass(frozen=True)
class SiteDay:
    """What differs at a site on one day. A blank cell leaves it as in sites."""

    id: str = required("id", "The site.", feature=Feature.LABELS)
    date: str = _date()
    opens: float | None = column("time", "Service may not start before this.", feature=Feature.OPENING_HOURS)
    closes: float | None = column("time", "Service may not start after this.", feature=Feature.OPENING_HOURS)
    wanted_from: float | None = column("time", "Before this is early.", feature=Feature.WANTED_WINDOWS)
    wanted_until: float | None = column("time", "After this is late.", feature=Feature.WANTED_WINDOWS)
    windows: tuple[Window, ...] = column(
        "windows", "Service starts inside any one of these.", (), feature=Feature.SEVERAL_WINDOWS
    )
    service_min: float | None = column("amount", "Time for each stop.", unit="min", feature=Feature.SERVICE)
    returns: float | None = column("amount", "Load to take back.", unit="units", feature=Feature.RETURNS)
    needs: tuple[str, ...] = column("ids", "What a truck must have.", (), feature=Feature.TRUCK_FEATURES)
    address: str = column("text", "For the driver's sheet.", "", feature=Feature.LABELS)
    contact: str = column("text", "Whom the driver calls or asks for.", "", feature=Feature.LABELS)


@dataclass(frozen=True, kw_only=True)
class Order:
    """What each customer is to get."""

    id: str = column(
        "id", "A unique name. Blank: customer-product, and -2 for a repeat.", "", feature=Feature.BASIC
    )
    customer: str = required("id", "The site to deliver to.", feature=Feature.BASIC)
    product: str = column(
        "id", "What is ordered. Blank: one unnamed product.", UNNAMED_PRODUCT, feature=Feature.BASIC
    )
    quantity: float = required("positive", "How many are ordered.", feature=Feature.BASIC)
    source: str | None = column(
        "id", "The supplier, arrival or dock it must come from. Blank: any supply.", feature=Feature.SOURCES
    )
    min_freshness: float | None = column(
        "share", "The share of shelf life that must be left on delivery.", feature=Feature.FRESHNESS
    )
    shortage_cost: float | None = column(
        "positive",
        "Cost for each one not delivered. Blank: deliver in full.",
        unit="money",
        feature=Feature.SHORTAGES,
    )
    min_fill: float = column(
        "share", "The share that must arrive even with a shortage cost.", 0.0, feature=Feature.SHORTAGES
    )
    weight_kg: float | None = column(
        "amount",
        "The weight of the whole order. Blank: by its product.",
        unit="kg",
        feature=Feature.ORDER_WEIGHTS,
    )
    volume_m3: float | None = column(
        "amount", "The volume of the whole order. Blank: by its product.", unit="m³", feature=Feature.VOLUME
    )
    age_min: float | None = column(
        "amount",
        "How old its goods already are. Blank: as its supply row says.",
        unit="min",
        feature=Feature.AGE,
    )
    reference: str = column(
        "text", "The order number for the driver, where several lines share one.", "", feature=Feature.LABELS
    )
    notes: str = column("text", "What the driver should know about the order.", "", feature=Feature.LABELS)
    extras: Extras = ()
    date: str = _date()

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

    id: str = required("id", "A unique name for the type.", feature=Feature.BASIC)
    count: int = column("count", "How many trucks there are of this type.", 1, feature=Feature.BASIC)
    role: str = column(
        "choice", "The trips it makes.", "both", choices=("pickup", "delivery", "both"), feature=Feature.BASIC
    )
    capacity: float | None = column(
        "positive",
        "The most load on one trip. It may be blank beside a limit on weight or volume.",
        unit="units",
        feature=Feature.BASIC,
    )
    max_weight_kg: float | None = column(
        "positive", "The most weight on one trip.", unit="kg", feature=Feature.WEIGHT
    )
    fixed_cost: float = column(
        "amount", "Cost of using one truck at all.", 0.0, unit="money", feature=Feature.BASIC
    )
    cost_per_km: float = column("amount", "Cost of each km.", 0.0, unit="money", feature=Feature.BASIC)
    cost_per_min: float = column(
        "amount", "Cost of each minute of driving.", 0.0, unit="money", feature=Feature.BASIC
    )
    speed_factor: float = column("positive", "Travel times are divided by this.", 1.0, feature=Feature.BASIC)
    chilled: bool = column("yes_no", "Whether it keeps goods cold.", False, feature=Feature.CHILLING)
    start: float | None = column(
        "time", "When it can start. Blank: the day's start.", feature=Feature.WORKING_HOURS
    )
    end: float | None = column(
        "time", "When it must be back. Blank: the day's end.", feature=Feature.WORKING_HOURS
    )
    max_trips: int = column(
        "count",
        "The most trips of its kind; for both, the most delivery trips.",
        1,
        feature=Feature.SEVERAL_TRIPS,
    )
    co2_kg_per_km: float = column(
        "amount",
        "CO₂ of each km, unless an empty weight is given.",
        0.0,
        unit="kg",
        feature=Feature.EMISSIONS,
    )
    empty_weight_kg: float | None = column(
        "positive", "With this, CO₂ follows weight, slope and speed.", unit="kg", feature=Feature.EMISSIONS
    )
    frontal_area_m2: float = column(
        "amount", "For air drag, with an empty weight.", 5.0, unit="m²", feature=Feature.EMISSIONS
    )

    max_volume_m3: float | None = column(
        "positive", "The most volume on one trip.", unit="m³", feature=Feature.VOLUME
    )
    frozen_capacity: float = column(
        "amount", "The most frozen load on one trip.", 0.0, unit="units", feature=Feature.TEMPERATURES
    )
    chilled_capacity: float | None = column(
        "amount",
        "The most chilled load on one trip. Blank: all of it if chilled, else none.",
        unit="units",
        feature=Feature.TEMPERATURES,
    )
    ambient_capacity: float | None = column(
        "amount",
        "The most ambient load on one trip. Blank: all of it.",
        unit="units",
        feature=Feature.TEMPERATURES,
    )
    features: tuple[str, ...] = column(
        "ids", "What it has that sites may need, with ; between.", (), feature=Feature.TRUCK_FEATURES
    )
    cost_per_stop: float = column(
        "amount", "Cost of each stop that it makes.", 0.0, unit="money", feature=Feature.CARRIER_RATES
    )
    cost_per_unit: float = column(
        "amount", "Cost of each unit of load at its stops.", 0.0, unit="money", feature=Feature.CARRIER_RATES
    )
    one_way: bool = column(
        "yes_no",
        "Whether it is hired for one delivery trip that ends at its last stop.",
        False,
        feature=Feature.ONE_WAY,
    )
    co2_kg_per_hour: float = column(
        "amount",
        "CO₂ of each hour on a trip, as from a chiller.",
        0.0,
        unit="kg",
        feature=Feature.CHILLER_FUEL,
    )
    cost_per_hour: float = column(
        "amount", "The driver's pay for each hour of the shift.", 0.0, unit="money", feature=Feature.WAGES
    )
    overtime_after_min: float | None = column(
        "amount", "The length of a shift without overtime.", unit="min", feature=Feature.WAGES
    )
    overtime_cost_per_hour: float | None = column(
        "amount",
        "The pay for each hour of overtime. Blank: cost_per_hour.",
        unit="money",
        feature=Feature.WAGES,
    )
    max_shift_min: float | None = column(
        "positive", "The driver's longest shift.", unit="min", feature=Feature.DRIVER_LIMITS
    )
    max_driving_min: float | None = column(
        "positive", "The most driving in a shift.", unit="min", feature=Feature.DRIVER_LIMITS
    )
    break_min: float | None = column("amount", "The length of a break.", unit="min", feature=Feature.BREAKS)
    break_after_driving_min: float | None = column(
        "positive", "The most driving without a break.", unit="min", feature=Feature.BREAKS
    )
    break_after_work_min: float | None = column(
        "positive", "The most time on shift without a break.", unit="min", feature=Feature.BREAKS
    )
    hours_rule: str | None = column(
        "choice",
        "Fills in the breaks and the limits on shift and driving that are left blank.",
        choices=tuple(HOURS_RULES),
        feature=Feature.BREAKS,
    )
    # These two choose the roads of a travel table. No method reads them.
    height_m: float | None = column(
        "positive", "Its height, for road times from a map file.", unit="m", feature=Feature.LABELS
    )
    gross_weight_kg: float | None = column(
        "positive",
        "Its weight when full, for road times from a map file. Blank: empty_weight_kg plus max_weight_kg.",
        unit="kg",
        feature=Feature.LABELS,
    )
    date: str = _date()

    @cached_property
    def hours(self) -> Hours:
        given = {name: value for name in Hours._fields if (value := getattr(self, name)) is not None}
        usual = {"overtime_cost_per_hour": self.cost_per_hour} | HOURS_RULES.get(self.hours_rule or "", {})
        return Hours(**usual | given)

    @cached_property
    def limits(self) -> dict[str, float]:
        """The most that one trip takes of each of `LIMITS`; infinite where nothing is said."""
        chilled = None if self.chilled else 0.0
        given = {
            "capacity": self.capacity,
            "weight": self.max_weight_kg,
            "volume": self.max_volume_m3,
            "ambient": self.ambient_capacity,
            "chilled": chilled if self.chilled_capacity is None else self.chilled_capacity,
            "frozen": self.frozen_capacity,
        }
        return {name: math.inf if most is None else most for name, most in given.items()}

    @property
    def takes_returns(self) -> bool:
        return self.capacity is not None and not self.one_way

    def may_carry(self, product: "Product") -> bool:
        return self.limits[product.kept_at] > 0

    def keeps_cold(self, product: "Product") -> bool:
        """Whether the product ages at its chilled shelf life on board."""
        return self.chilled or (product.kept_at != "ambient" and self.may_carry(product))

    def lacks(self, site: Site) -> list[str]:
        """The site's needs that are not among its features."""
        return [need for need in site.needs if loose(need) not in map(loose, self.features)]

    def may_call_at(self, site: Site) -> bool:
        return site.admits(self.id) and not self.lacks(site)

    def trips_allowed(self, kind: str) -> int:
        """How many `pickup` or `delivery` trips one truck may make."""
        if self.one_way:
            return min(1, self.max_trips) if kind == "delivery" else 0
        if self.role == "both":
            return min(1, self.max_trips) if kind == "pickup" else self.max_trips
        return self.max_trips if self.role == kind else 0


@dataclass(frozen=True)
class Product:
    """The size, weight and shelf life of the goods."""

    id: str = required("id", "A unique short name.", feature=Feature.BASIC)
    name: str = column("text", "The name shown in plans. Blank: the id.", "", feature=Feature.LABELS)
    size: float = column("positive", "The load that one takes up.", 1.0, unit="units", feature=Feature.BASIC)
    weight_kg: float = column("amount", "The weight of one.", 0.0, unit="kg", feature=Feature.WEIGHT)
    shelf_life_min: float | None = column(
        "positive", "Life unchilled. Blank: never ages.", unit="min", feature=Feature.FRESHNESS
    )
    chilled_shelf_life_min: float | None = column(
        "positive", "Life chilled. Blank: the same.", unit="min", feature=Feature.FRESHNESS
    )
    spoil_cost: float = column(
        "amount", "Cost of one losing all its freshness.", 0.0, unit="money", feature=Feature.FRESHNESS
    )
    needs_chilled: bool = column(
        "yes_no", "Whether it may ride only in chilled trucks.", False, feature=Feature.CHILLING
    )
    unit: str = column(
        "text", "What its quantity counts, such as cages, for the driver's sheet.", "", feature=Feature.LABELS
    )
    temperature: str | None = column(
        "choice",
        "The compartment that it rides in. Blank: chilled with needs_chilled, else ambient.",
        choices=TEMPERATURES,
        feature={"ambient": Feature.BASIC, "chilled": Feature.TEMPERATURES, "frozen": Feature.TEMPERATURES},
    )
    volume_m3: float = column("amount", "The volume of one.", 0.0, unit="m³", feature=Feature.VOLUME)

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def kept_at(self) -> str:
        return self.temperature or ("chilled" if self.needs_chilled else "ambient")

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

    id: str = required("id", "A unique name, different from every site's.", feature=Feature.ARRIVALS)
    arrives: float | None = column(
        "time", "When it reaches the yard. Blank: the day's start.", feature=Feature.ARRIVALS
    )
    chilled: bool = column("yes_no", "Whether it keeps goods cold.", False, feature=Feature.CHILLING)
    latest: float | None = column(
        "time",
        "With this, the plan books it for a time from arrives to latest.",
        feature=Feature.BOOKED_ARRIVALS,
    )
    date: str = _date()


@dataclass(frozen=True, kw_only=True)
class Supply:
    """How much each supplier, arrival or the dock's stock holds."""

    source: str = required("id", "A supplier, an arrival or the dock.", feature=Feature.SOURCES)
    product: str = column(
        "id", "What it holds. Blank: the unnamed product.", UNNAMED_PRODUCT, feature=Feature.SOURCES
    )
    quantity: float = required("amount", "How many it holds.", feature=Feature.SOURCES)
    age_min: float = column(
        "amount", "How old those goods already are.", 0.0, unit="min", feature=Feature.AGE
    )
    date: str = _date()


@dataclass(frozen=True)
class Door:
    """The dock's doors. Without this table, doors never run out."""

    id: str = required("id", "A unique short name.", feature=Feature.DOORS)
    role: str = column(
        "choice",
        "The work done there.",
        "both",
        choices=("receiving", "shipping", "both"),
        feature=Feature.DOORS,
    )
    opens: float | None = column("time", "Blank: the day's start.", feature=Feature.DOORS)
    closes: float | None = column("time", "Blank: the day's end.", feature=Feature.DOORS)

    def serves(self, trip_kind: str) -> bool:
        return self.role in ("both", "shipping" if trip_kind == "delivery" else "receiving")


@dataclass(frozen=True)
class DoorTransfer:
    """Minutes across the floor. Missing pairs take the setting transfer_min."""

    from_door: str = required("id", "The receiving door.", name="from", feature=Feature.DOORS)
    to_door: str = required("id", "The shipping door.", name="to", feature=Feature.DOORS)
    minutes: float = required("amount", "Time to move goods between them.", unit="min", feature=Feature.DOORS)


@dataclass(frozen=True)
class TravelLeg:
    """Road times and distances, a row for each leg. The word closed in a cell forbids the leg."""

    from_site: str = required("id", "The site the leg leaves.", name="from", feature=Feature.BASIC)
    to_site: str = required("id", "The site it reaches.", name="to", feature=Feature.BASIC)
    minutes: float | None = column(
        "amount", "Driving time. Blank: the km at speed_kmh.", unit="min", feature=Feature.BASIC
    )
    km: float | None = column(
        "amount", "Distance. Blank: estimated from coordinates or minutes.", unit="km", feature=Feature.BASIC
    )


@dataclass(frozen=True)
class TrafficPeriod:
    """Rush hours. They repeat every day, and do not overlap."""

    since: float = required("time", "When the period begins.", name="from", feature=Feature.TRAFFIC)
    until: float = required("time", "When it ends.", feature=Feature.TRAFFIC)
    factor: float = required("positive", "Driving takes this many times as long.", feature=Feature.TRAFFIC)


@dataclass(frozen=True)
class RouteStop:
    """The routes that you drive today, a row for each stop. Plans are compared with them."""

    truck: str = column(
        "text", "Such as van 2. Blank: the truck of the row above.", "", feature=Feature.LABELS
    )
    site: str = column("text", "The id or name of the site that it calls at.", "", feature=Feature.LABELS)
    stop: float | None = column(
        "number", "Its place in the trip. Blank: the order of the rows.", feature=Feature.LABELS
    )
    trip: str = column("text", "Tells the trips of one truck apart.", "", feature=Feature.LABELS)
    departs: float | None = column(
        "time", "When the trip leaves. It puts the trips in order.", feature=Feature.LABELS
    )
    date: str = column("text", "The day that it is driven. Blank: every day.", "", feature=Feature.LABELS)
    load: float | None = column(
        "amount",
        "This stop's share, where several trips call at a site.",
        unit="units",
        feature=Feature.LABELS,
    )
    details: tuple[tuple[str, Any], ...] = ()
    """What a stop list or workbook of ours also says of the stop, such as its goods and its door."""
