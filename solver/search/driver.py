"""The default method: search, time the best plan exactly, and keep the start plan if it is no worse."""

import time
from dataclasses import replace

from solver.case.model import Case
from solver.result import Request, Result
from solver.search.compiling import make_ready
from solver.search.finishing import best_result, finishing_seconds
from solver.search.model import Model
from solver.search.team import Team


def search(case: Case, request: Request) -> Result:
    began = time.monotonic()
    model = Model(case, request)
    team = Team(model)
    paused = time.monotonic()
    make_ready(team.leader.work, request.on_progress)
    began += time.monotonic() - paused
    ends = began + request.seconds
    team.run(began, ends - min(finishing_seconds(model), 0.3 * request.seconds))
    seconds_left = ends - time.monotonic() if request.iterations is None else None
    result = best_result(model, team.leader.best_plan(), seconds_left)
    return replace(result, iterations=sum(searcher.steps for searcher in team.searchers))
