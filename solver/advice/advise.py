"""`advise`: why a case has no plan within the rules, and the smallest change found that gives it one."""

import threading
from dataclasses import dataclass, replace

from solver.advice.lever import Symptom
from solver.advice.remedies import Remedy, find_remedies
from solver.advice.trip_order import collecting_later
from solver.case.model import Case
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURES
from solver.proofs.quick import quick_proofs
from solver.result import Progress, Request, Result
from solver.solving import run_method
from solver.studies.searches import open_searches

GIVE_UP_AT = 0.7
"""The share of its time after which a search that still has no plan hands the rest to the advice."""
LEAST_SECONDS = 0.3
"""For the advice after a method that has used all its time."""
SECONDS_WHEN_PROVED = 2.0


@dataclass(frozen=True)
class Advice:
    blockers: tuple[str, ...]
    """What is in the way, beyond what the quick proofs say."""
    remedies: tuple[Remedy, ...]
    """The fewest changes first, then the smallest. Empty if none was found in time."""

    @property
    def plan_after_all(self) -> Result | None:
        """A plan within the rules of the unchanged case, should the search for a remedy have met one."""
        return next((remedy.result for remedy in self.remedies if not remedy.changes), None)


def advise(case: Case, closest: Result, request: Request) -> Advice:
    """`closest` is the plan that came nearest. `request` has the time or steps to spend."""
    proofs = quick_proofs(case)
    symptoms = [Symptom(proof.rule, proof.site, proof.orders) for proof in proofs]
    # With a proof in hand the closest plan had only a moment's search, and its other faults mean little.
    for broken in () if proofs else closest.evaluation.violations:
        symptoms.append(Symptom(broken.rule, broken.site, (broken.order,) if broken.order else ()))
    with open_searches(case, request) as searches:
        remedies = find_remedies(case, closest, symptoms, searches)
    blockers = [line for remedy in remedies for line in _limits_in_the_way(case, remedy)]
    blockers += () if proofs else collecting_later(case, symptoms)
    return Advice(tuple(dict.fromkeys(blockers)), tuple(remedies))


def _limits_in_the_way(case: Case, remedy: Remedy) -> list[str]:
    settings, lines = case.settings, []
    for measure in (MEASURES[key] for key in remedy.raised_limits):
        found = measure.show(remedy.result.measures[measure.key], settings)
        limit = measure.show(getattr(settings, measure.limit or ""), settings)
        within = " within the other limits" * _has_other_limits(case, measure.key)
        if measure.key == "cost":
            lines.append(f"The cheapest plan found{within} costs {found}; the budget is {limit}.")
        else:
            least = f"The least {mid_sentence(measure.label)} found{within}"
            lines.append(f"{least} is {found}; the limit is {limit}.")
    return lines if len(remedy.changes) == 1 else []


def _has_other_limits(case: Case, key: str) -> bool:
    others = (m for m in MEASURES.values() if m.limit and m.key != key and not m.more_is_better)
    has_floor = case.settings.min_freshness or any(order.min_freshness for order in case.orders)
    return bool(has_floor) or any(getattr(case.settings, m.limit or "") is not None for m in others)


def remedy_in_words(remedy: Remedy) -> str:
    if not remedy.changes:
        return "No change is needed: a further search found a plan for the case as it is."
    first, *rest = remedy.changes
    return "; ".join([first, *map(mid_sentence, rest)]) + "."


def outcome_in_words(remedy: Remedy) -> str:
    """The plan that shows the remedy to work."""
    settings = remedy.case.settings
    shown = (m for m in MEASURES.values() if m.objective in ("cost", settings.objective))
    figures = (f"{mid_sentence(m.label)} {m.show(remedy.result.measures[m.key], settings)}" for m in shown)
    return f"That gives a plan within every rule, with {' and '.join(figures)}."


def solve_with_advice(case: Case, method: str, request: Request) -> tuple[Result, Advice | None]:
    """Plans the case and, if no plan fits, spends what is left of the time limit on advice."""
    latest = Progress("building")
    give_up = _Either(request.stop)

    def watch(progress: Progress) -> None:
        nonlocal latest
        latest = progress
        request.on_progress(progress)
        hopeless = progress.stage == "solving" and progress.best is None and progress.share_done >= GIVE_UP_AT
        # Other methods keep all their time: the exact one may yet prove that there is no plan.
        if hopeless and method == "search" and request.iterations is None:
            give_up.set()

    result = run_method(case, method, replace(request, on_progress=watch, stop=give_up))
    if result.evaluation.feasible or request.stop.is_set():
        return result, None
    seconds = max(request.seconds - latest.seconds, LEAST_SECONDS)
    if result.proved:
        seconds = min(seconds, SECONDS_WHEN_PROVED)
    advice = advise(case, result, replace(request, seconds=seconds))
    # The advice's plans are the search's, and must not pass for another method's.
    if advice.plan_after_all and method == "search":
        return advice.plan_after_all, None
    return result, advice


class _Either(threading.Event):
    """Its `is_set` also holds when `other` is set, but setting it leaves `other` alone."""

    def __init__(self, other: threading.Event) -> None:
        super().__init__()
        self._other = other

    def is_set(self) -> bool:
        return super().is_set() or self._other.is_set()
