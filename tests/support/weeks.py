"""A small week as CSV text. Sites a and b lie 5 and 10 km from the dock, on one line."""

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
