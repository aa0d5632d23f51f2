"""What the planner has decided about an address holds for the next export."""

from dashboard.data.address_work import place_by_hand, unplaced
from dashboard.data.work import current_work
from tests.support.data_page import press, upload
from tests.support.small_files import files
from tests.support.workspace import case_of, do, refreshed, tab, text_of


def export(address_of_b, quantity):
    sites = f"id,kind,lat,lon,address\ndock,dock,50,10,\na,,,,1 Mill Road\nb,,,,{address_of_b}\n"
    return files(sites=sites, orders=f"customer,quantity\na,{quantity}\nb,1\n")


def place_all():
    for number, site in enumerate(unplaced(current_work()), 1):
        place_by_hand(site, (10 + number / 4, 50.0), "Typed")


def test_decisions_carry_over_to_tomorrows_export_unless_the_address_has_changed():
    app = press(do(upload(tab(), export("2 High Street", 3)), place_all), "Use these positions")

    app = press(upload(refreshed(app), export("2 High Street", 5)), "Use these positions")
    case = case_of(app)
    assert (case.ordered_load, case.site["a"].lon, case.site["b"].lon) == (6, 10.25, 10.5)

    assert "1 to decide" in text_of(upload(app, export("9 Ring Road", 5)))
