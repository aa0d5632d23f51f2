"""How the pages read, and speak of, the state of the day."""

from dataclasses import replace

import pytest

from dashboard.adjust.day import _typed_now
from solver.store.scenarios import save_scenario
from tests.support.days import small_day
from tests.support.worked import result_of
from tests.support.workspace import on_page, tab, text_of


@pytest.mark.parametrize(
    ("typed", "now"), [("05:45", 345), ("5", 300), ("06:15", 375), ("05:45+1", 1440 + 345)]
)
def test_a_time_just_before_a_round_the_clock_day_is_not_tomorrows(typed, now):
    day = small_day()
    day = replace(day, case=day.case.with_settings(start=360, end=1440 + 360))
    assert _typed_now(day, typed) == now


@pytest.mark.parametrize("now", [None, 375])
def test_study_pages_say_that_they_ignore_a_day_under_way(now):
    day = small_day(now=now)
    app = tab("sensitivity", scenario=save_scenario(day.case, result_of(day.case, day.plan), "As planned"))
    for page in ("sensitivity", "trade_offs", "methods"):
        assert text_of(on_page(app, page)).count("They ignore the open plan's pins") == (now is not None)
