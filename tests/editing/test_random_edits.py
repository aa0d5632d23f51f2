import random

import pytest

from solver.editing.edits import best_places, take_truck_out
from solver.editing.moves import Visit
from solver.plan.draft import Draft
from solver.timing.forward import Style, schedule
from tests.support.days import broken_rules
from tests.support.solved import solved_cases

CASES = 30
# Times that do not fit together are the scheduler's fault, never the planner's.
SCHEDULING = {
    "plan",
    "travel",
    "ready",
    "unloading",
    "loading",
    "goods_ready",
    "door",
    "crews",
    "stops",
    "trips",
}


@pytest.mark.parametrize("number", range(CASES))
def test_edits_of_a_random_plan_keep_its_goods_and_have_times_that_fit(number):
    day, dice = Draft(*solved_cases(CASES)[number]), random.Random(number)
    assert schedule(day, Style()) == day.plan
    trip = dice.choice([trip for trip in day.plan.trips if trip.stops])
    moves = [each.draft for each in best_places(day, Visit(trip.id, dice.choice(trip.sites)), count=2)]
    for edited in moves:
        assert edited.evaluation.delivered == pytest.approx(day.evaluation.delivered)
    # Without floor storage a move can leave two trucks waiting for each other, which no times can mend.
    for edited in (*moves, take_truck_out(day, trip.truck)) if day.case.settings.floor_storage else ():
        assert not broken_rules(edited) & (SCHEDULING | {"door_clash"})
