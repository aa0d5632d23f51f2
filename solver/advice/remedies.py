"""Finds small changes that give a case a plan: loosen generously, plan, then take back what is not needed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from solver.advice.lever import Lever, Symptom
from solver.advice.levers import levers_for
from solver.case.model import Case
from solver.plan.evaluation import evaluate
from solver.plan.model import Plan
from solver.proofs.quick import quick_proofs
from solver.result import Result
from solver.studies.aims import aims_for
from solver.studies.searches import Searches, Task

Pulls = Mapping[Lever, int]
"""The steps taken on each lever."""

MOST_TRIED_ALONE = 4
MOST_KEPT = 3
SHRINKING_ROUNDS = 5


@dataclass(frozen=True)
class Remedy:
    changes: tuple[str, ...]
    """In a planner's words. None at all: the case has a plan as it stands."""
    case: Case
    result: Result
    """A plan within the rules of the changed case."""
    raised_limits: tuple[str, ...] = ()
    """The keys of the measures whose limits it raises."""


@dataclass
class _Candidate:
    pulls: dict[Lever, int]
    plan: Plan
    too_few: dict[Lever, int] = field(default_factory=dict)
    """The most steps at which a search has failed."""

    @property
    def size(self) -> float:
        return sum(lever.step_size * steps for lever, steps in self.pulls.items())

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.pulls), self.size


def find_remedies(case: Case, closest: Result, symptoms: list[Symptom], searches: Searches) -> list[Remedy]:
    """Those that change the fewest things first, and of those the smallest."""
    levers = levers_for(case, symptoms)
    candidates: list[_Candidate] = []
    for options in _options(levers, {symptom.rule for symptom in symptoms}):
        hopeful = [pulls for pulls in options if pulls and not quick_proofs(_changed(case, pulls))]
        plans = searches.round(hopeful, lambda pulls: _task(case, pulls, closest.plan), share=0.4)
        for pulls, found in plans:
            candidates += filter(None, (_fitted(case, pulls, plan) for plan in (closest.plan, found.plan)))
        if candidates or searches.out_of_time:
            break
    for left in range(SHRINKING_ROUNDS, 0, -1):
        candidates = _smallest(candidates)
        if not searches.out_of_time:
            _shrink(case, candidates, searches, share=1 / (left + 1))
    return _as_remedies(case, _smallest(candidates), searches)


def _options(levers: list[Lever], rules: set[str]) -> list[list[Pulls]]:
    """Sets of changes to try, a batch at a time until one works: obvious ones, others, then drastic."""
    mild = [lever for lever in levers if not lever.last_resort]
    obvious = [lever for lever in mild if rules & set(lever.eases)]
    if any(lever.aim for lever in obvious):
        # Limits clash with each other, and the closest plan breaks only one of the two.
        obvious += [lever for lever in mild if lever.aim and lever not in obvious]
    others = [lever for lever in mild if lever not in obvious]
    drastic = [lever for lever in levers if lever.last_resort]
    batches = (
        [*([lever] for lever in obvious[:MOST_TRIED_ALONE]), obvious if len(obvious) > 1 else []],
        [*([lever] for lever in others[:MOST_TRIED_ALONE]), mild if others else []],
        [drastic, levers if drastic and mild else []],
    )
    return [[{lever: lever.most for lever in group} for group in batch] for batch in batches]


def _changed(case: Case, pulls: Pulls) -> Case:
    for lever, steps in pulls.items():
        case = lever.pulled(case, steps) if steps else case
    return case


def _task(case: Case, pulls: Pulls, start: Plan) -> Task:
    aim = next((str(lever.aim) for lever in pulls if lever.aim in aims_for(case)), case.settings.objective)
    return Task(_changed(case, pulls).with_settings(objective=aim), start)


def _fitted(case: Case, pulls: Pulls, plan: Plan) -> _Candidate | None:
    """The least of `pulls` under which `plan` keeps every rule, if it does so under all of them."""
    needed = dict(pulls)

    def works(lever: Lever, steps: int) -> bool:
        return evaluate(_changed(case, needed | {lever: steps}), plan).feasible

    if not evaluate(_changed(case, pulls), plan).feasible:
        return None
    for lever in pulls:
        needed[lever] = _fewest(partial(works, lever), 0, needed[lever])
    return _Candidate({lever: steps for lever, steps in needed.items() if steps}, plan)


def _fewest(works: Callable[[int], bool], low: int, high: int) -> int:
    """The least number from `low` to `high` that works, given that `high` does. Small ones are likeliest."""
    reach = 1
    while low < high:
        trial = min(low + reach - 1, (low + high) // 2)
        if works(trial):
            high = trial
        else:
            low, reach = trial + 1, reach * 4
    return high


def _smallest(candidates: list[_Candidate]) -> list[_Candidate]:
    """The fewest changes first, and without any that only adds to, or repeats, a smaller one."""
    kept: list[_Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: candidate.rank):
        smaller = (earlier for earlier in kept if earlier.size <= candidate.size)
        if not any(earlier.pulls.keys() <= candidate.pulls.keys() for earlier in smaller):
            kept.append(candidate)
    return kept[:MOST_KEPT]


def _shrink(case: Case, candidates: list[_Candidate], searches: Searches, share: float) -> None:
    """One search for each candidate, for a plan that needs less of one lever."""
    trials = [(candidate, *trial) for candidate in candidates if (trial := _next_trial(case, candidate))]

    def task_for(trial: tuple[_Candidate, Lever, int]) -> Task:
        candidate, lever, steps = trial
        return _task(case, candidate.pulls | {lever: steps}, candidate.plan)

    for (candidate, lever, steps), result in searches.round(trials, task_for, share):
        smaller = _fitted(case, candidate.pulls, result.plan)
        if smaller and smaller.rank < candidate.rank:
            candidate.pulls, candidate.plan = smaller.pulls, smaller.plan
        if not result.evaluation.feasible:
            candidate.too_few[lever] = steps


def _next_trial(case: Case, candidate: _Candidate) -> tuple[Lever, int] | None:
    """The lever with the most left to gain, and the steps at which to search next."""
    trials = []
    for lever, steps in candidate.pulls.items():
        failed = candidate.too_few.get(lever)
        low = _unrefuted(case, candidate.pulls, lever, 1 if len(candidate.pulls) == 1 else 0)
        if failed is not None:
            low = max(low, failed + 1)
        if low >= steps:
            continue
        if lever.limits and len(candidate.pulls) == 1:
            # Its own objective drives the measure down, with no need to guess how far.
            trial = steps
        else:
            trial = low if failed is None else (low + steps) // 2
        trials.append((lever.step_size * (steps - low), lever, trial))
    return max(trials, key=lambda trial: trial[0])[1:] if trials else None


def _unrefuted(case: Case, pulls: Pulls, lever: Lever, low: int) -> int:
    """The fewest steps of `lever` that no quick proof rules out."""
    return _fewest(lambda steps: not quick_proofs(_changed(case, {**pulls, lever: steps})), low, pulls[lever])


def _as_remedies(case: Case, candidates: list[_Candidate], searches: Searches) -> list[Remedy]:
    """The plans so far were made to need little change; the rest of the time goes to the case's own aim."""
    cases = [_changed(case, candidate.pulls) for candidate in candidates]
    plans = [candidate.plan for candidate in candidates]
    polished = [] if searches.out_of_time else list(range(len(candidates)))
    for index, result in searches.round(polished, lambda index: Task(cases[index], plans[index]), share=0.5):
        if result.evaluation.feasible:
            plans[index] = result.plan
    return [
        Remedy(
            tuple(lever.words(steps) for lever, steps in candidate.pulls.items()),
            changed,
            Result(plan, evaluate(changed, plan)),
            tuple(lever.limits.key for lever in candidate.pulls if lever.limits),
        )
        for candidate, changed, plan in zip(candidates, cases, plans, strict=True)
    ]
