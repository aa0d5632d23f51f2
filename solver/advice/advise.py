"""`advise`: why a case has no plan within the rules, and the smallest change found that gives it one."""

from dataclasses import dataclass

from solver.advice.levers import Symptom
from solver.advice.remedies import Remedy, find_remedies
from solver.case.model import Case
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURES
from solver.proofs.quick import quick_proofs
from solver.result import Request, Result
from solver.studies.searches import open_searches


@dataclass(frozen=True)
class Advice:
    blockers: tuple[str, ...]
    """What is in the way, beyond what the quick proofs say."""
    remedies: tuple[Remedy, ...]
    """The smallest first. Empty if none was found in time."""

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
    return Advice(tuple(dict.fromkeys(blockers)), tuple(remedies))


def _limits_in_the_way(case: Case, remedy: Remedy) -> list[str]:
    settings, lines = case.settings, []
    for measure in (MEASURES[key] for key in remedy.raised_limits):
        found = measure.show(remedy.result.measures[measure.key], settings)
        limit = measure.show(getattr(settings, measure.limit or ""), settings)
        if measure.key == "cost":
            lines.append(f"The cheapest plan found costs {found}; the budget is {limit}.")
        else:
            lines.append(f"The least {mid_sentence(measure.label)} found is {found}; the limit is {limit}.")
    return lines if len(remedy.changes) == 1 else []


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
