"""Pareto fronts from the exact model: by augmented ε-constraint, and by weighted sums for comparison."""

from dataclasses import replace
from typing import NamedTuple

from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.methods.exact.prover import Outcome, Prover
from solver.plan.fronts import Objectives, Vector, non_dominated, objective_vector, shortage_ranks_first
from solver.plan.goal import Goal, loss, precision
from solver.result import Progress, Request, Result

# Hasani Goodarzi et al. run each of their three methods 26 times.
RUNS = 26
AUGMENTATION = 1e-3
SEARCH_SHARE = 0.1
SEARCH_SECONDS_A_SITE = 0.1

PROVED = "Proved: no plan is better on one objective without being worse on the other."
UNPROVED = "Not proved to be on the front."
UNFINISHED = "Time ran out or the run was stopped, so the front may have more points."
SAMPLED = f"The front has more points than these {RUNS}, which are spread along it."


class Gap(NamedTuple):
    """Points may lie strictly between these values of the second objective."""

    low: float
    high: float
    halved: bool = False


def epsilon_front(case: Case, objectives: Objectives, request: Request) -> list[Result]:
    """Minimises the first objective under a cap on the second, with a little of the second added (Mavrotas).

    Caps are not on a fixed grid: each halves the widest gap left, and a gap is closed only by a cap just
    under its upper end. So a front of few points is found whole, and a run cut short is evenly spread.
    """
    front = _Front(case, objectives, request)
    if front.ranges is None:
        return front.points()
    first, second = objectives
    weights = {first: 100 / front.ranges[0], second: 100 * AUGMENTATION / front.ranges[1]}
    gaps = [Gap(front.ends[1][1], front.ends[0][1])]
    while gaps and len(front.found()) < RUNS and front.prover.seconds_left:
        gaps.remove(gap := max(gaps, key=lambda gap: gap.high - gap.low))
        just_under = gap.high - 10 * precision(gap.high)
        if just_under <= gap.low:
            continue
        cap = just_under if gap.halved else min(just_under, (gap.low + gap.high) / 2)
        outcome = front.solve(Goal(weights, {second: cap}), share=1 / 3)
        reached = loss(second, outcome.best.evaluation) if outcome.best else gap.low
        if reached > gap.low + 5 * precision(gap.low):
            gaps += [Gap(gap.low, reached), Gap(reached, gap.high)]
        elif not gap.halved:
            gaps.append(Gap(gap.low, gap.high, halved=True))
    return front.points(*([SAMPLED if front.prover.seconds_left else UNFINISHED] if gaps else []))


def weighted_front(case: Case, objectives: Objectives, request: Request) -> list[Result]:
    """Simple and normalised weighted sums, each for evenly spaced weights. Neither reaches into a hollow."""
    front = _Front(case, objectives, request)
    if front.ranges is None:
        return front.points()
    sums = {
        "Found by the normalised weighted sum.": front.ranges,
        "Found by the simple weighted sum.": (1, 1),
    }
    # A weight of 0 or 1 gives a known end. A plan that is best at two weights is best between them.
    known = {note: {0: front.ends[1], RUNS - 1: front.ends[0]} for note in sums}
    spans = [(note, 0, RUNS - 1) for note in sums]
    while spans and front.prover.seconds_left:
        note, low, high = spans.pop(0)
        if high - low < 2 or known[note][low] == known[note][high]:
            continue
        middle = (low + high) // 2
        shares = middle / (RUNS - 1), 1 - middle / (RUNS - 1)
        weights = {
            name: 100 * share / scale
            for name, share, scale in zip(objectives, shares, sums[note], strict=True)
        }
        outcome = front.solve(Goal(weights), share=1 / 3, note=note)
        assert outcome.best is not None
        known[note][middle] = front.place(outcome.best)
        spans += [(note, low, middle), (note, middle, high)]
    return front.points(*([UNFINISHED] if spans else []))


class _Front:
    """Begins with the two ends. `ranges` is None if there is no plan, or one is best on both objectives."""

    def __init__(self, case: Case, objectives: Objectives, request: Request) -> None:
        def without_figures(progress: Progress) -> None:
            request.on_progress(replace(progress, best=None, bound=None))

        self.objectives = objectives
        self.prover = prover = Prover(case, replace(request, on_progress=without_figures))
        if refusal := prover.refusal:
            raise InputError(Problem(refusal, "Use the method search."))
        if left_out := prover.layout.left_out:
            raise InputError(Problem(f"{left_out} It cannot trace a front.", "Use the method search."))
        for name in objectives:
            prover.search(name, min(SEARCH_SHARE * request.seconds, SEARCH_SECONDS_A_SITE * len(case.sites)))
        self._caps: dict[str, float] = {}
        self._least_shortage = True
        if shortage_ranks_first(objectives):
            self._caps, self._least_shortage = prover.least_shortage(prover.seconds_left / 5)
        self._found: list[Result] = []
        self._notes: dict[Vector, list[str]] = {}
        self._proved: set[Vector] = set()
        self.ends = [end for pair in (objectives, objectives[::-1]) if (end := self._end(*pair))]
        self.ranges: Vector | None = None
        if len(self.ends) == 2:
            (left, top), (right, bottom) = self.ends
            if right - left > precision(left) and top - bottom > precision(top):
                self.ranges = right - left, top - bottom

    def place(self, result: Result) -> Vector:
        first, second = objective_vector(self.objectives, result.measures)
        return round(first, 6), round(second, 6)

    def _end(self, leading: str, other: str) -> Vector | None:
        outcome = self.prover.minimise(Goal.of(leading, self._caps), self.prover.seconds_left / 5)
        if outcome.best is None:
            return None
        goal = Goal.of(other, {leading: loss(leading, outcome.best.evaluation)})
        end = self.solve(goal, share=1 / 5, may_prove=outcome.proved).best
        assert end is not None
        return self.place(end)

    def solve(self, goal: Goal, share: float, note: str | None = None, may_prove: bool = True) -> Outcome:
        """Takes at most `share` of the time left, and records the point."""
        goal = replace(goal, caps={**self._caps, **goal.caps})
        outcome = self.prover.minimise(goal, share * self.prover.seconds_left)
        if outcome.best is not None:
            self._found.append(outcome.best)
            notes = self._notes.setdefault(self.place(outcome.best), [])
            notes += [note] if note and note not in notes else []
            if outcome.proved and may_prove and self._least_shortage:
                self._proved.add(self.place(outcome.best))
        return outcome

    def found(self) -> list[Result]:
        return non_dominated(self.objectives, self._found)

    def points(self, *remarks: str) -> list[Result]:
        """The finished front. What time is left goes to each point's ties."""
        points = []
        for result in self.found():
            proved = self.place(result) in self._proved
            notes = (*self._notes.get(self.place(result), ()), PROVED if proved else UNPROVED, *remarks)
            tidied = self.prover.break_ties(result, [*self._caps, *self.objectives])
            points.append(replace(tidied, notes=notes))
        return points
