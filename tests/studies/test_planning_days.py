"""Every day of a week, planned afresh or close to one of them."""

import threading
from dataclasses import replace

from solver import load_case
from solver.plan.summary import title
from solver.result import Request
from solver.studies.days import closeness_in_words, plan_days, sites_kept
from tests.support.weeks import generated_week, week_folder


def test_most_shops_keep_their_truck_for_a_few_percent(tmp_path):
    for name, content in generated_week(shops=70, days=3).items():
        (tmp_path / name).write_bytes(content)
    monday, *others = days = plan_days(load_case(tmp_path), Request(iterations=4000, workers=1), None, "Mon")

    def share_kept(results):
        kept, shared = map(sum, zip(*(sites_kept(monday.result.plan, r.plan) for r in results), strict=True))
        return kept / shared

    close, afresh = [day.result for day in others], [day.afresh for day in others]
    assert all(result.evaluation.feasible for result in close)
    assert share_kept(afresh) < 0.4
    assert share_kept(close) > 0.7
    cost, least = (sum(result.measures["cost"] for result in results) for results in (close, afresh))
    assert least < cost < 1.08 * least
    assert "more than planning afresh" in closeness_in_words(days)[1]


def test_stop_keeps_the_day_that_the_others_were_to_stay_close_to(tmp_path):
    stop = threading.Event()
    stop.set()
    days = plan_days(load_case(week_folder(tmp_path)), Request(1.0, workers=1, stop=stop), None, "Tue")
    assert ([day.day for day in days], closeness_in_words(days)) == (["Tue"], [])


def test_a_title_gives_its_day_once(tmp_path):
    case = load_case(week_folder(tmp_path), day="Tue").with_settings(name="North")
    assert (title(replace(case, date="")), title(case)) == ("North", "North, Tue")
    assert title(case.with_settings(name="North, Tue, half the demand")) == "North, Tue, half the demand"
