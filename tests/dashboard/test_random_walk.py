"""Whatever a planner does, in any order, every case and every finished run is still there."""

import random

import pytest

from dashboard import state
from solver.store import cases, values
from solver.store.jobs import active_jobs, find_job
from solver.store.scenarios import list_scenarios, load_scenario, save_scenario
from tests.support import workspace as drive
from tests.support.data_page import labelled, run, upload
from tests.support.jobs import until
from tests.support.small_files import files
from tests.support.worked import result_of, tehran
from tests.support.workspace import case_of, on_page, plan_of, saved_of

ACTIONS = ("upload", "edit", "spoil", "limit", "switch", "solve", "study", "point", "refresh", "restart")


class Walk:
    """Beside the dashboard, it keeps its own record of what the planner has made."""

    def __init__(self, seed):
        self.random, self.app = random.Random(seed), drive.tab()
        self.expected, self.runs, self.studies = {}, set(), []
        self.upload()

    def finish_jobs(self):
        finished = [until(job.id) for job in active_jobs()]
        assert all(job.state == "done" for job in finished)
        run(self.app)
        self.runs |= {scenario.id for scenario in list_scenarios()}

    def own_case(self):
        if saved_of(self.app).id not in self.expected:
            drive.switch(self.app, self.random.choice(list(self.expected)))
        return self.expected[saved_of(self.app).id]

    def upload(self):
        quantity = self.random.randint(1, 4)
        upload(on_page(self.app, "data"), files(orders=f"customer,quantity\na,{quantity}\nb,6\n"))
        assert saved_of(self.app).id not in self.expected
        self.expected[saved_of(self.app).id] = {"quantity": quantity, "budget": None, "spoilt": False}

    def edit(self):
        """Of whatever is open: a sample or a what-if gives a new case."""
        before = case_of(self.app)
        quantity = self.random.choice([each for each in (1, 2, 3, 4) if each != before.orders[0].quantity])
        drive.edit_first_order(on_page(self.app, "data"), quantity)
        record = self.expected.setdefault(saved_of(self.app).id, {"budget": before.settings.budget})
        record.update(quantity=quantity, spoilt=False)

    def spoil(self):
        self.own_case()["spoilt"] = True
        drive.edit_first_order(on_page(self.app, "data"), "many")

    def limit(self):
        self.own_case()["budget"] = budget = self.random.randint(500, 900)
        drive.set_budget(self.app, budget)

    def switch(self):
        drive.switch(self.app, self.random.choice([*self.expected, "tehran"]))

    def solve(self):
        self.finish_jobs()
        drive.do(self.app, lambda: state.change_solve_options(seconds=1.0))
        run(self.app.button("solve").click())
        self.finish_jobs()
        assert plan_of(self.app).case == case_of(self.app) and plan_of(self.app).scenario in self.runs

    def study(self):
        self.own_case()
        self.finish_jobs()
        run(labelled(on_page(self.app, "sensitivity").number_input, "Seconds").set_value(1))
        run(labelled(self.app.text_input, "Values").set_value("1000, 2000"))
        run(self.app.button("run-sweep").click())
        self.studies += [job.id for job in active_jobs()]
        self.finish_jobs()

    def point(self):
        self.own_case()
        if not any(button.label == "Open plan" for button in on_page(self.app, "sensitivity").button):
            self.study()
        run(labelled(self.app.button, "Open plan").click())
        assert saved_of(self.app).kind == "what_if"

    def refresh(self):
        before = saved_of(self.app).id
        self.app = drive.refreshed(self.app)
        assert saved_of(self.app).id == before

    def restart(self):
        """Nothing is left in memory, and the planner comes back in another browser."""
        values._recent = values._Recent()
        self.app = drive.tab()


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_nothing_is_lost(seed):
    save_scenario(tehran()[0], result_of(*tehran()), "Best known", reusable=True)
    walk = Walk(seed)
    quick = [action for action in ACTIONS if action not in ("solve", "study")]
    steps = walk.random.sample([*ACTIONS, *quick], len(ACTIONS) + len(quick))
    for step in steps:
        getattr(walk, step)()
    walk.finish_jobs()
    walk.restart()

    assert {saved.id for saved in cases.list_cases()} == walk.expected.keys(), steps
    for case_id, expected in walk.expected.items():
        case = case_of(drive.switch(walk.app, case_id))
        spoilt = any("many" in error.value for error in walk.app.error)
        found = {"quantity": case.orders[0].quantity, "budget": case.settings.budget, "spoilt": spoilt}
        assert found == expected, steps
    walk.finish_jobs()
    assert walk.runs == {scenario.id for scenario in list_scenarios()}
    assert all(load_scenario(run_id)[1].plan for run_id in walk.runs)
    assert walk.studies and all(len(find_job(job).result()) == 2 for job in walk.studies)
