"""The default method: search, time the best plan exactly, and keep the start plan if it is no worse."""

import math
import time
from dataclasses import replace

from solver.case.features import (
    DAY_UNDER_WAY,
    DOCK_RULES,
    DRIVERS_AND_CLOCK,
    GOODS_AND_TRUCKS,
    PAPERS_MODEL,
    Feature,
    Scope,
)
from solver.case.model import Case
from solver.case.schema import features
from solver.methods.search.compiling import make_ready
from solver.methods.search.covering import search_covering
from solver.methods.search.finishing import best_result, finishing_seconds, windows_break_ties
from solver.methods.search.model import SearchModel
from solver.methods.search.team import Team
from solver.plan.model import Plan
from solver.result import Request, Result

SCOPE = Scope(
    "The search",
    PAPERS_MODEL
    | GOODS_AND_TRUCKS
    | DRIVERS_AND_CLOCK
    | DOCK_RULES
    | DAY_UNDER_WAY
    | {Feature.STAYING_CLOSE},
)
WINDOW_SHARE = 0.03
"""Of the time, or on top of the steps, for the wanted windows among plans that are otherwise as good."""
LEAST_WINDOW_STEPS = 200


def search(case: Case, request: Request) -> Result:
    began = time.monotonic()
    SCOPE.check(features(case) | request.features)
    if case.settings.cover_spoilage:
        return search_covering(case, request, search)
    model = SearchModel(case, request)
    team = Team(model)
    paused = time.monotonic()
    make_ready(team.leader.work, request.on_progress)
    began += time.monotonic() - paused
    ends = began + request.seconds
    window_seconds = WINDOW_SHARE * request.seconds * windows_break_ties(model)
    team.run(began, ends - window_seconds - min(finishing_seconds(model), 0.3 * request.seconds))
    has_ties = windows_break_ties(model) and team.leader.feasible
    teams, plans = [team], [team.leader.best_plan()]
    if has_ties and not request.stop.is_set():
        teams.append(_search_for_windows(case, request, plans[0], window_seconds))
        plans.append(teams[-1].leader.best_plan())
    result = best_result(model, plans, ends if request.iterations is None else None)
    return replace(result, iterations=sum(searcher.steps for each in teams for searcher in each.searchers))


def _search_for_windows(case: Case, request: Request, plan: Plan, seconds: float) -> Team:
    """A search of its own, since timing every stop would slow the main one."""
    began, steps = time.monotonic(), request.iterations
    if steps is not None:
        steps = max(min(steps, LEAST_WINDOW_STEPS), math.ceil(WINDOW_SHARE * steps))
    request = replace(
        request,
        close_to=request.close_to and plan,
        start=plan,
        iterations=steps,
        on_progress=lambda progress: None,
    )
    team = Team(SearchModel(case, request, ranks_windows=True))
    team.break_window_ties(began, began + seconds)
    return team
