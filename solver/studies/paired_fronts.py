"""A front beside that of the same case with all splitting off."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from solver.case.model import Case
from solver.plan.evaluation import evaluate
from solver.plan.fronts import Objectives, non_dominated
from solver.result import Request, Result
from solver.studies.front_search import search_front

WITH_SPLITS, WITHOUT_SPLITS = "Splitting allowed", "No splitting"


@dataclass(frozen=True)
class PairedFronts:
    """Every plan is evaluated under the study's case, which allows splitting."""

    front: list[Result]
    unsplit: list[Result]


def without_splitting(case: Case) -> Case:
    return case.with_settings(split_deliveries=False, split_pickups=False)


def paired(case: Case, objectives: Objectives, results: Iterable[Result]) -> PairedFronts:
    """Each plan counts for every front whose rules it keeps, so neither gains from a luckier search."""
    strict, judged = without_splitting(case), [Result(r.plan, evaluate(case, r.plan)) for r in results]
    unsplit = [result for result in judged if evaluate(strict, result.plan).feasible]
    return PairedFronts(non_dominated(objectives, judged), non_dominated(objectives, unsplit))


def run_paired_fronts(
    case: Case,
    objectives: Objectives,
    request: Request,
    scheduler: str | None = None,
    on_fronts: Callable[[PairedFronts], None] = lambda fronts: None,
) -> PairedFronts:
    """Each front gets half of the time."""
    found: list[Result] = []

    def half(done: int) -> Request:
        return replace(
            request,
            seconds=request.seconds / 2,
            on_progress=lambda p: request.on_progress(replace(p, share_done=(done + p.share_done) / 2)),
        )

    def report(front: list[Result]) -> None:
        on_fronts(PairedFronts(front, found))

    found += search_front(without_splitting(case), objectives, half(0), scheduler)
    split = [] if request.stop.is_set() else search_front(case, objectives, half(1), scheduler, report)
    return paired(case, objectives, [*found, *split])
