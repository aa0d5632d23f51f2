"""An invented grocer's day near Leeds, with rules 14 to 25 all on."""

from functools import cache

from solver import solve
from tests.support.cases import (
    arrival,
    at,
    customer,
    dock,
    door,
    make_case,
    order,
    product,
    rush,
    supply,
    vehicle,
)

DAY = 1440


def full_day():
    mornings = ((at("06:00"), at("08:30")), (at("11:00"), at("14:00")))
    shops = (
        ("york", 53.96, -1.08, {"returns": 3, "windows": mornings}),
        ("hull", 53.74, -0.33, {"returns": 2, "needs": ("tail lift",)}),
        ("whitby", 54.48, -0.61, {"needs": ("tail lift",)}),
        ("ripon", 54.14, -1.52, {"returns": 4}),
        ("otley", 53.90, -1.69, {"opens": at("07:00"), "closes": at("12:00")}),
        ("carlisle", 54.89, -2.93, {}),
    )
    wanted = {
        "york": {"milk": 3, "ice": 2},
        "hull": {"milk": 2, "tins": 3},
        "whitby": {"ice": 2, "berries": 2},
        "otley": {"tins": 4, "berries": 1},
        "carlisle": {"tins": 5},
    }
    driver = {
        "cost_per_hour": 18,
        "overtime_after_min": 420,
        "overtime_cost_per_hour": 27,
        "hours_rule": "eu",
    }
    return make_case(
        dock(lat=53.77, lon=-1.51, name="Leeds dock"),
        *(
            customer(
                name, lat=lat, lon=lon, name=name.title(), service_min=15, service_min_per_unit=2, **more
            )
            for name, lat, lon, more in shops
        ),
        product(
            "milk",
            name="Milk",
            temperature="chilled",
            weight_kg=600,
            volume_m3=1.2,
            chilled_shelf_life_min=10 * DAY,
        ),
        product(
            "berries",
            name="Berries",
            temperature="chilled",
            weight_kg=200,
            volume_m3=1.5,
            chilled_shelf_life_min=5 * DAY,
        ),
        product("ice", name="Ice cream", temperature="frozen", weight_kg=400, volume_m3=1.5),
        product("tins", name="Tins", weight_kg=800, volume_m3=1.1),
        *(
            order(shop, quantity, goods)
            for shop, lines in wanted.items()
            for goods, quantity in lines.items()
        ),
        arrival("dairy", at("04:00"), latest=at("07:00"), chilled=True),
        arrival("grower", at("04:00"), latest=at("06:00"), chilled=True),
        supply("dairy", 8, "milk"),
        supply("dairy", 4, "ice"),
        supply("grower", 6, "berries", age_min=DAY),
        vehicle(
            "rigid",
            14,
            count=3,
            role="delivery",
            frozen_capacity=4,
            chilled_capacity=8,
            max_weight_kg=9000,
            features=("tail lift",),
            fixed_cost=90,
            cost_per_km=0.6,
            co2_kg_per_km=0.7,
            co2_kg_per_hour=6.7,
            **driver,
        ),
        vehicle(
            "carrier",
            None,
            role="delivery",
            one_way=True,
            max_weight_kg=5000,
            max_volume_m3=20,
            cost_per_km=0.9,
            cost_per_stop=20,
            cost_per_unit=5,
            co2_kg_per_km=0.5,
        ),
        door("R1", "receiving"),
        door("S1", "shipping"),
        door("S2", "shipping"),
        rush("07:00", "09:00", 1.5),
        rush("16:00", "18:00", 1.4),
        name="An invented grocer's day",
        start=at("04:00"),
        end=at("20:00"),
        speed_kmh=55,
        yard_min=5,
        unload_min=10,
        unload_min_per_unit=1,
        load_min=10,
        load_min_per_unit=1,
        transfer_min=5,
        wait_cost_per_min=0.1,
        chilled_dock=True,
        max_floor_load=20,
        max_dwell_min=180,
        cover_spoilage=True,
    )


@cache
def full_day_planned():
    return full_day(), solve(full_day(), iterations=300, seed=1)
