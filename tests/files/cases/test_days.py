"""Cases of several days: their dates, picking one, and today's orders on standing data."""

from dataclasses import replace

import pytest

from solver import InputError, Plan, evaluate, load_case, solve
from solver.case.days import days_of, on_day, sole_day, with_day_edited
from solver.files.cases.load import with_orders
from solver.files.cases.write import case_bytes
from tests.support.small_files import load_uploads, read, refusal, sites_with
from tests.support.weeks import week_files, week_folder

STOPS = """Day,id,x,y,demand,opens,closes,returns
Mon,dock,0,0,,,,
Mon,a,3,4,2,08:00,09:00,1
Mon,b,6,8,1,,,2
Tue,dock,0,0,,,,
Tue,a,3,4,3,14:00,15:00,
Tue,a,3,4,1,17:00,18:00,
Wed,a,3,4,,,,5
Wed,b,6,8,4,,,
"""


def dated(*days, heading="date"):
    return f"customer,quantity,{heading}\n" + "".join(f"a,{n},{day}\n" for n, day in enumerate(days, 1))


def stops_week():
    return read(sites=None, orders=None, stops=STOPS)


@pytest.mark.parametrize(
    ("heading", "cells", "days"),
    [
        ("Ship date", ("2026-03-03", "2026-03-02"), ("2026-03-02", "2026-03-03")),
        ("date", ("46083", "3 March 2026"), ("2026-03-02", "2026-03-03")),
        ("date", ("2.3.26", "2026-03-03 00:00:00"), ("2026-03-02", "2026-03-03")),
        ("date", ("02/03/2026", "13/03/2026"), ("2026-03-02", "2026-03-13")),
        ("date", ("03/02/2026", "03/13/2026"), ("2026-03-02", "2026-03-13")),
        ("date (dd/mm)", ("02/03/2026", "04/03/2026"), ("2026-03-02", "2026-03-04")),
        ("date (mm/dd)", ("02/03/2026", "04/03/2026"), ("2026-02-03", "2026-04-03")),
        ("Day", ("friday", "Tues", "FRI"), ("Tue", "Fri")),
        ("Day", ("Day 10", "Day 2"), ("Day 2", "Day 10")),
    ],
)
def test_spellings_of_days(heading, cells, days):
    assert days_of(read(orders=dated(*cells, heading=heading))) == days


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("02/03/2026", "04/03/2026"), "row 2, column date: '02/03/2026' could be 2026-03-02 or 2026-02-03"),
        (("2026-02-31",), "not in the calendar"),
        (("2026-03-02 08:00",), "has a time of day"),
    ],
)
def test_a_date_in_doubt_is_asked_about(cells, words):
    assert words in refusal(orders=dated(*cells))


@pytest.mark.parametrize("spelling", ["2026-03-04", "4/3/2026", "03/04/26", "4 Mar", "wednesday", "46085"])
def test_a_day_is_picked_by_any_spelling(spelling):
    case = on_day(read(orders=dated("2026-03-02", "2026-03-04", "")), spelling)
    assert (case.date, [order.quantity for order in case.orders]) == ("2026-03-04", [2, 3])


def test_several_days_are_data_that_nothing_plans():
    case = load_uploads(week_files())
    for use in (lambda: solve(case), lambda: evaluate(case, Plan())):
        with pytest.raises(InputError, match="2 days: Mon, Tue"):
            use()
    with pytest.raises(InputError, match="Choose from Mon, Tue"):
        on_day(case, "Sun")


def test_a_weekday_holds_on_each_such_date_and_ids_repeat_only_across_days():
    vehicles = "id,capacity,date\nvan,10,Mon\nvan,20,Tue\nvan,30,Sun\n"
    case = read(orders=dated("2026-03-02", "2026-03-03"), vehicles=vehicles)
    assert [on_day(case, day).vehicle["van"].capacity for day in days_of(case)] == [10, 20]
    assert "already in row 2" in refusal(vehicles=f"{vehicles}van,5,\n")


def test_an_order_cannot_come_from_an_arrival_of_another_day():
    orders, arrivals = "customer,quantity,source,date\na,1,in,Mon\na,1,in,Tue\n", "id,date\nin,Mon\n"
    assert "row 3, column source: 'in' does not arrive on Tue" in refusal(orders=orders, arrivals=arrivals)


def test_a_stops_sheet_has_one_site_with_each_days_window_and_returns():
    mon, tue, wed = (on_day(stops_week(), day) for day in ("Mon", "Tue", "Wed"))
    assert [(day.site["a"].opens, day.site["a"].returns) for day in (mon, tue, wed)] == [
        (480, 1),
        (840, 0),
        (None, 5),
    ]
    assert [day.site["b"].returns for day in (mon, tue, wed)] == [2, 0, 0]
    assert [tue.site[order.customer].opens for order in tue.orders if order.quantity == 1] == [1020]
    assert [order.customer for order in wed.orders] == ["b"]


def test_standing_returns_wait_for_a_day_with_an_order():
    case = load_uploads(week_files(sites=sites_with("returns", "1", "2")))
    assert [on_day(case, day).site["b"].returns for day in days_of(case)] == [2, 0]


@pytest.mark.parametrize("ending", [".json", ".zip", ".xlsx"])
def test_a_week_is_written_whole(ending):
    case = stops_week()
    assert load_uploads({f"week{ending}": case_bytes(case, ending)}) == case


def test_an_edit_of_one_day_leaves_the_others():
    case = stops_week()
    day = on_day(case, "Mon")
    sites = tuple(replace(site, opens=500.0) if site.id == "a" else site for site in day.sites)
    edited = replace(day, sites=sites, orders=day.orders[:1], vehicles=(replace(day.vehicles[0], count=3),))
    whole = with_day_edited(case, "Mon", edited)
    assert on_day(whole, "Mon") == edited
    assert all(on_day(whole, other) == on_day(case, other) for other in ("Tue", "Wed"))


@pytest.mark.parametrize("own", [{}, {"orders": None}, {"orders": None, "sites": None, "stops": STOPS}])
def test_todays_orders_go_on_standing_data(tmp_path, own):
    (today := tmp_path / "export 7.csv").write_text("Customer,Qty,Deadline\nb,7,11:00\n")
    case = load_case(week_folder(tmp_path, **own), orders=today)
    assert [(order.customer, order.quantity) for order in case.orders] == [("b", 7)]
    assert (case.site["b"].closes, case.site["b"].returns, case.site_days) == (660, 0, ())


def test_yesterdays_windows_and_returns_go_with_its_orders():
    case = with_orders(read(), {"1.csv": b"customer,quantity,closes,returns\na,1,09:00,2\n"})
    case = sole_day(with_orders(case, {"2.csv": b"customer,quantity,opens,returns\na,1,14:00,1\n"}))
    assert (case.site["a"].opens, case.site["a"].closes, case.site["a"].returns) == (840, None, 1)
