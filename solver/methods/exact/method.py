"""`--method exact`: the search finds a plan, and the exact model improves it, bounds it or proves it best."""

from dataclasses import replace

from solver.case.model import Case
from solver.case.schema import features
from solver.methods.exact.layout import SCOPE
from solver.methods.exact.prover import Outcome, Prover
from solver.plan.goal import Goal, precision
from solver.result import Request, Result

SEARCH_SHARE = 0.25
SEARCH_SECONDS_A_SITE = 0.25

SEARCH_ONLY = "This is the search's plan, with no bound."
MEETS_BOUND = "This plan keeps every rule and meets that bound, so it is optimal."


def solve_exact(case: Case, request: Request) -> Result:
    """With `request.iterations`, the search takes that many steps and each proof at most that many nodes."""
    prover, objective = Prover(case, request), case.settings.objective
    if refusal := prover.refusal:
        found = prover.search(objective, request.seconds)
        return replace(found, notes=(f"{refusal} {SEARCH_ONLY}", *found.notes))
    found = prover.search(
        objective, min(SEARCH_SHARE * request.seconds, SEARCH_SECONDS_A_SITE * len(case.sites))
    )
    return replace(_prove(prover), iterations=found.iterations)


def solve_cold(case: Case, request: Request, ties: bool = True) -> Result:
    """Without the search, so that each can be held against the other. It starts from `request.start`."""
    SCOPE.check(features(case) | request.features)
    prover = Prover(case, request)
    if request.start is not None:
        prover.keep(request.start)
    return _prove(prover, ties)


def _prove(prover: Prover, ties: bool = True) -> Result:
    objective = prover.case.settings.objective
    caps: dict[str, float] = {}
    least_shortage = True
    if objective not in ("cost", "shortage"):
        caps, least_shortage = prover.least_shortage(prover.seconds_left / 2)
    goal = Goal.of(objective, caps)
    outcome = prover.minimise(goal, prover.seconds_left, headline=True)
    left_out = [prover.layout.left_out] if prover.layout.left_out else []
    if outcome.best is None:
        return replace(prover.best, proved=outcome.proved, notes=(_without_plan(prover, outcome), *left_out))
    if ties and (outcome.proved or outcome.relaxed):
        prover.break_ties(outcome.best, [*caps, objective])
    best = prover.best
    value = goal.value(best.evaluation)
    proved = least_shortage and outcome.proved and value <= outcome.bound + precision(value)
    prover.bound = goal.figure(value if proved else outcome.bound)
    prover.report("solving")
    if proved:
        notes = tuple(f"{note} {MEETS_BOUND}" for note in left_out)
    else:
        notes = (_unproved(prover, outcome, least_shortage), *left_out)
    return replace(best, proved=proved, bound=prover.bound, notes=notes)


def _without_plan(prover: Prover, outcome: Outcome) -> str:
    if outcome.proved:
        return "The exact model proved that no plan keeps every rule."
    return f"No plan within the rules was found, but one may exist: {_cause(prover, outcome)}."


def _unproved(prover: Prover, outcome: Outcome, least_shortage: bool) -> str:
    if outcome.proved and not least_shortage:
        return (
            "Not proved best: a plan with less shortage may exist. None with this little has a better figure."
        )
    return f"Not proved best: {_cause(prover, outcome)}."


def _cause(prover: Prover, outcome: Outcome) -> str:
    if outcome.relaxed:
        if prover.layout.left_out:
            return "no plan that was found keeps every rule and meets the bound"
        if all(map(prover.layout.is_whole, prover.case.orders)):
            if prover.layout.shares_returns:
                return "the bound lets a truck stop for a share of returns that is next to nothing"
            return "the solver's tolerances leave a gap"
        return "the exact model can only bound a case whose fractional quantities may be split"
    if prover.request.stop.is_set():
        return "the run was stopped"
    return "time ran out" if prover.request.iterations is None else "the iterations ran out"
