"""Related cases that lend each other their plans, so that none keeps a worse plan than another has found."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from solver.case.model import Case
from solver.plan.evaluation import evaluate, rank
from solver.plan.model import Plan
from solver.proofs.quick import quick_proofs
from solver.result import Result
from solver.studies.searches import Searches, Task


class SharedPlans:
    def __init__(self, cases: Sequence[Case], borrowers: Callable[[int], Iterable[int]]) -> None:
        """`borrowers(index)` are the cases on which that case's best plan is tried."""
        self.cases, self._borrowers = cases, borrowers
        self._best: dict[int, Result] = {}
        self._searched: set[int] = set()
        self._tried_on: dict[Plan, set[int]] = defaultdict(set)
        self.impossible = [index for index, case in enumerate(cases) if quick_proofs(case)]
        self.open = [index for index in range(len(cases)) if index not in self.impossible]
        """The cases that are not proved impossible."""

    @property
    def results(self) -> dict[int, Result]:
        """The best for each case that has had a search of its own."""
        return {index: self._best[index] for index in sorted(self._searched)}

    def settle_impossible(self, searches: Searches, indices: Sequence[int]) -> None:
        """Give each impossible case its closest plan, which takes next to no time."""
        for index, result in searches.round(indices, lambda index: Task(self.cases[index]), 0.0):
            self._best[index] = result
            self._searched.add(index)

    def search(self, searches: Searches, indices: Sequence[int], share: float, warm: bool) -> Iterator[int]:
        """Search these cases, from their best plans so far if `warm`, and yield each as it ends."""

        def task_for(index: int) -> Task:
            best = self._best.get(index) if warm else None
            return Task(self.cases[index], best.plan if best else None)

        for index, result in searches.round(indices, task_for, share):
            self._searched.add(index)
            self._keep(index, result)
            self._tried_on[result.plan].add(index)
            self._lend(result.plan, self._borrowers(index))
            yield index

    def offer(self, plan: Plan) -> None:
        """Try a plan from elsewhere on every case. Its pins and its day's state are dropped."""
        self._lend(plan.unbound, self.open)

    def _lend(self, plan: Plan, indices: Iterable[int]) -> None:
        waiting, tried = list(indices), self._tried_on[plan]
        while waiting:
            index = waiting.pop()
            if index not in tried and index not in self.impossible:
                tried.add(index)
                if self._keep(index, Result(plan, evaluate(self.cases[index], plan))):
                    waiting.extend(self._borrowers(index))

    def _keep(self, index: int, result: Result) -> bool:
        case, held = self.cases[index], self._best.get(index)
        better = held is None or rank(case, result.evaluation) < rank(case, held.evaluation)
        if better:
            self._best[index] = result
        return better
