"""Weeks as CSV text. In the small one, sites a and b lie 5 and 10 km from the dock, on one line."""

import random

from solver.case.dates import WEEKDAYS
from tests.support.small_files import files

WEEK = {
    "orders": "customer,quantity,date\na,4,Mon\nb,6,Mon\na,3,Tue\n",
    "vehicles": "id,count,capacity,cost_per_km\nvan,2,10,1\n",
}
ROUTES = "truck,site,date\nvan 1,a,Mon\nvan 2,b,Mon\nvan 2,a,Tue\n"


def week_files(**tables):
    return files(**WEEK | tables)


def week_folder(folder, **tables):
    (folder := folder / "week").mkdir()
    for name, content in week_files(**tables).items():
        (folder / name).write_bytes(content)
    return folder


def generated_week(shops=70, days=5, seed=0, windows=False):
    """Files for shops in an 80 km square. Each orders on nine days in ten, within 40% of its usual amount."""
    dice = random.Random(seed)
    sites, orders = ["id,kind,x,y,opens,closes", "dock,dock,0,0,,"], ["date,customer,quantity"]
    for shop in range(1, shops + 1):
        usual, opens = dice.randint(2, 6), dice.randint(7, 10)
        window = f"{opens}:00,{opens + 3}:00" if windows else ","
        sites.append(f"s{shop},customer,{dice.uniform(-40, 40):.1f},{dice.uniform(-40, 40):.1f},{window}")
        ordering = [day for day in WEEKDAYS[:days] if dice.random() < 0.9]
        orders += [f"{day},s{shop},{round(usual * dice.uniform(0.6, 1.4))}" for day in ordering]
    vehicles = ["id,count,capacity,fixed_cost,cost_per_km", f"truck,{shops // 6 + 1},33,80,1.2"]
    tables = {"sites": sites, "orders": orders, "vehicles": vehicles}
    return {f"{name}.csv": "\n".join(rows).encode() for name, rows in tables.items()}
