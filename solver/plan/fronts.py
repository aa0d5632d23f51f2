"""What a Pareto front is: objective vectors, the non-dominated filter, the knee and the price of a step."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from solver.case.problems import InputError, Problem
from solver.case.settings import OBJECTIVES, Settings
from solver.plan.measures import MEASURE_OF_OBJECTIVE
from solver.plan.violation import TOLERANCE
from solver.result import Result

Objectives = tuple[str, str]
Vector = tuple[float, float]


def checked_objectives(names: str | Sequence[str]) -> Objectives:
    """Two different objectives, from a pair or from text such as `cost,co2`."""
    given = [name.strip() for name in (names.split(",") if isinstance(names, str) else names)]
    choose = f"Choose two of {', '.join(OBJECTIVES)}."
    if unknown := [name for name in given if name not in OBJECTIVES]:
        raise InputError(Problem(f"There is no objective {name!r}.", choose) for name in unknown)
    if len(given) != 2 or given[0] == given[1]:
        raise InputError(Problem("A front needs two different objectives.", choose))
    return given[0], given[1]


def objective_vector(objectives: Objectives, measures: Mapping[str, float]) -> Vector:
    """A plan's place on a front. Less is better on both axes, so freshness is negated."""
    first, second = (signed(name, measures[MEASURE_OF_OBJECTIVE[name].key]) for name in objectives)
    return first, second


def signed(objective: str, value: float) -> float:
    """Turns a measure into its figure in a vector, and back."""
    return -value if MEASURE_OF_OBJECTIVE[objective].more_is_better else value


def shortage_ranks_first(objectives: Objectives) -> bool:
    return not {"cost", "shortage"} & set(objectives)


def non_dominated(objectives: Objectives, results: Iterable[Result]) -> list[Result]:
    """The front among `results`, best first on the first objective.

    Plans that break a rule are dropped, and so are those with more than the least shortage where that ranks
    first. Of plans at one point the cheapest, then the shortest, is kept.
    """
    valid = [result for result in results if result.evaluation.feasible]
    if valid and shortage_ranks_first(objectives):
        least = min(result.measures["shortage"] for result in valid)
        valid = [result for result in valid if result.measures["shortage"] <= least + TOLERANCE]

    def place(result: Result) -> tuple[float, ...]:
        measures = result.measures
        keys = (*objective_vector(objectives, measures), measures["cost"], measures["distance_km"])
        return tuple(round(key, 6) for key in keys)

    front: list[Result] = []
    for result in sorted(valid, key=place):
        if not front or place(result)[1] < place(front[-1])[1]:
            front.append(result)
    return front


def knee(objectives: Objectives, front: Sequence[Result]) -> int | None:
    """The index of the point that bulges farthest towards the ideal from the line between the two ends."""
    if len(front) < 3:
        return None
    vectors = [objective_vector(objectives, result.measures) for result in front]
    (left, top), (right, bottom) = vectors[0], vectors[-1]
    bulges = [1 - (x - left) / (right - left) - (y - bottom) / (top - bottom) for x, y in vectors]
    return bulges.index(max(bulges)) if max(bulges) > TOLERANCE else None


def step_in_words(objectives: Objectives, settings: Settings, before: Result, after: Result) -> str:
    """What moving to the next point of a front gains on the second objective, and its price on the first."""
    step = _step(objectives, settings, before, after)
    return f"{step[0].upper()}{step[1:]}."


def front_in_words(objectives: Objectives, settings: Settings, front: Sequence[Result]) -> list[str]:
    if len(front) == 1:
        return ["One plan is the best found on both objectives: there is no trade-off to make."]
    lines = [f"From plan 1 to plan {len(front)}: {_step(objectives, settings, front[0], front[-1])}."]
    if (bend := knee(objectives, front)) is not None:
        step = _step(objectives, settings, front[0], front[bend])
        lines.append(f"The knee is plan {bend + 1}: {step}. Beyond it, gains come dearer.")
    return lines


def front_notes(front: Sequence[Result]) -> list[str]:
    """How the plans were found. A note that holds for only some of them names those."""
    numbers = defaultdict(list)
    for number, result in enumerate(front, start=1):
        for note in result.notes or ["Best found, not proved to be on the front."]:
            numbers[note].append(str(number))
    return [
        note if len(some) == len(front) else f"{'Plans' if some[1:] else 'Plan'} {', '.join(some)}: {note}"
        for note, some in numbers.items()
    ]


def _step(objectives: Objectives, settings: Settings, before: Result, after: Result) -> str:
    price, gain = (_difference(name, settings, before, after) for name in objectives)
    return f"{gain}, for {price}"


def _difference(objective: str, settings: Settings, before: Result, after: Result) -> str:
    measure = MEASURE_OF_OBJECTIVE[objective]
    change = after.measures[measure.key] - before.measures[measure.key]
    direction = "up" if change > 0 else "down"
    return f"{mid_sentence(measure.label)} {direction} {measure.show(abs(change), settings)}"


def mid_sentence(label: str) -> str:
    """`Longest shift` loses its capital; `CO₂` keeps them."""
    return label if label[1].isupper() else label[0].lower() + label[1:]
