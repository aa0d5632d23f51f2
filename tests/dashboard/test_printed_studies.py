"""Each kind of study as a printed page."""

from types import SimpleNamespace

from dashboard.sensitivity import sweep, tornado
from dashboard.trade_offs import page as trade_offs
from solver.reports.study_page import study_page
from solver.studies.sweep import SweepPoint
from solver.studies.tornado import Swing, Tornado
from solver.studies.variations import variations
from tests.support.two_shops import routed, shops, words

BUDGET = variations(shops().with_settings(budget=150))["budget"]


def point(budget, *routes):
    case = shops().with_settings(budget=budget)
    return SweepPoint(budget, case, routed(case, *routes))


def test_a_sweep_gives_no_figure_for_a_point_without_a_plan():
    points = [point(100, "ab"), point(150, "ab")]
    study = SimpleNamespace(case=shops(), arguments={"variation": BUDGET}, outcome=points)
    text = words(study_page(sweep._page(study, ["cost"]), ["A mark."]))

    assert "A mark. Cost $100.00 no plan $150.00 $140.00" in text


def test_a_tornado_shows_each_change():
    swing = Swing(BUDGET, (point(100, "ab"), point(250, "a", "b")))
    text = words(study_page(tornado._page(Tornado(shops(), routed(shops(), "ab"), (swing,)), [])))

    assert all(part in text for part in ("Change in cost from $140.00", "no plan found in time", "+$60.00"))


def test_a_front_has_a_mark_and_a_row_for_each_plan():
    front = [routed(shops(), "ab"), routed(shops(), "a", "b")]
    page = study_page(trade_offs._page(shops(), ("cost", "longest_shift"), front))

    assert page.count(b"<circle") == 2
    assert "1 $140.00 2 h 2 $200.00 1 h 40 min" in words(page)
