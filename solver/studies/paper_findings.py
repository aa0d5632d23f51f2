"""What we find on each paper's question, in words worked out from a study's own plans."""

from collections.abc import Callable, Sequence

from solver.case.model import Case
from solver.plan.fronts import mid_sentence
from solver.plan.measures import MEASURE_OF_OBJECTIVE, MEASURES
from solver.result import Result
from solver.studies import paper_inputs as inputs
from solver.studies.paired_fronts import PairedFronts
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Variation
from solver.wording import percent

Verdict = Callable[[Variation, Sequence[SweepPoint]], str]

TOO_FEW = "Too few plans were found to say. Run it again with more seconds."
CHANCE = 0.005
"""Searches differ by about this share, so a smaller change counts as none."""


def as_it_loosens(variation: Variation, points: Sequence[SweepPoint]) -> str:
    """For an input that the paper says improves the objective."""
    planned = _by_value(points)
    if len(planned) < 2:
        return TOO_FEW
    tight, loose = planned[0], planned[-1]
    aim = MEASURE_OF_OBJECTIVE[tight.case.settings.objective].key
    gained = _trend(aim, tight.result, loose.result) < 0
    verdict = "That agrees with the paper" if gained else "That does not bear the paper out"
    return f"{_from_to(variation, tight, loose)}, {_moves(tight, loose, aim, 'mean_freshness')}. {verdict}."


def as_the_cap_tightens(variation: Variation, points: Sequence[SweepPoint]) -> str:
    planned = _by_value(points)
    if len(planned) < 2:
        return TOO_FEW
    tight, loose = planned[0], planned[-1]
    aim = MEASURE_OF_OBJECTIVE[tight.case.settings.objective].key
    return f"{_from_to(variation, loose, tight)}, {_moves(loose, tight, 'co2_kg', aim, 'cost')}."


def of_chilling(variation: Variation, points: Sequence[SweepPoint]) -> str:
    fleets = {point.value: point for point in points if point.result.evaluation.feasible}
    if len(fleets) < len(inputs.FLEETS):
        return TOO_FEW
    plain, chilled = fleets[inputs.PLAIN], fleets[inputs.CHILLED]
    settings, show = plain.case.settings, MEASURES["cost"].show
    spoilt, running = (
        [sum(point.result.evaluation.costs[part] for part in parts) for point in (plain, chilled)]
        for parts in (("spoilage",), ("vehicles", "driving"))
    )
    cheapest = min(fleets.values(), key=lambda point: point.result.measures["cost"])
    is_trade = spoilt[1] < spoilt[0] and running[1] > running[0]
    short = f" With spoilage covered, {_moves(plain, chilled, 'shortage')}." * settings.cover_spoilage
    return (
        f"From plain trucks to chilled, spoilage goes from {show(spoilt[0], settings)} to "
        f"{show(spoilt[1], settings)}, and the cost of trucks and driving from {show(running[0], settings)} "
        f"to {show(running[1], settings)}. That is {'' if is_trade else 'not '}the paper's trade-off.{short} "
        f"The cheapest fleet in all is {str(cheapest.value).lower()}, at {_shown(cheapest, 'cost')}."
    )


def of_plant_aims(variation: Variation, points: Sequence[SweepPoint]) -> str:
    aims = {point.value: point for point in points if point.result.evaluation.feasible}
    if not {inputs.UNMET_DEMAND, inputs.PENALISED, inputs.NO_PENALTY} <= set(aims):
        return TOO_FEW
    own = aims[inputs.UNMET_DEMAND]

    def against_own(aim: str, expected: tuple[int, int]) -> str:
        other = aims[aim]
        return ", and ".join(
            f"{_moves(own, other, key)} "
            f"({'as in' if _trend(key, own.result, other.result) == trend else 'unlike'} the paper)"
            for key, trend in zip(("shortage", "delivery_km"), expected, strict=True)
        )

    by_chance = "Both aim at the least shortage, so the gap in it comes from the search. " * abs(
        _trend("shortage", own.result, aims[inputs.NO_PENALTY].result)
    )
    half = "A" if inputs.HALF_GUARANTEED in aims else "No"
    return (
        f"When distance becomes the aim, {against_own(inputs.PENALISED, (1, -1))}. "
        f"When it is ignored, {against_own(inputs.NO_PENALTY, (0, 1))}. {by_chance}"
        f"{half} plan was found that guarantees half of each order."
    )


def of_splitting(case: Case, fronts: PairedFronts) -> str:
    """Both fronts run from the cheapest plan to the most punctual."""
    if not fronts.front or not fronts.unsplit:
        return TOO_FEW

    def shown(result: Result, key: str) -> str:
        return MEASURES[key].show(result.measures[key], case.settings)

    def for_no_more_money(whole: Result) -> Result:
        affordable = [r for r in fronts.front if r.measures["cost"] <= whole.measures["cost"] + 1e-6]
        return affordable[-1] if affordable else whole

    off, whole = "off_window_min", fronts.unsplit
    gains = sum(_trend(off, result, for_no_more_money(result)) < 0 for result in whole)
    cheapest, saving = fronts.front[0], 1 - fronts.front[0].measures["cost"] / whole[0].measures["cost"]
    verdict = "agrees with the paper" if gains == len(whole) else "agrees with the paper only in part"
    least = shown(fronts.front[-1], off), shown(whole[-1], off)
    at_best = f"{least[0]} either way" if least[0] == least[1] else " and ".join(least)
    but = f", but is less punctual, at {shown(cheapest, off)}" if _trend(off, whole[0], cheapest) > 0 else ""
    return (
        f"For no more money, splitting is more punctual than {gains} of the {len(whole)} plans without it, "
        f"which {verdict if gains else 'does not bear the paper out'}. "
        f"For {shown(whole[0], 'cost')}, time outside windows is {shown(for_no_more_money(whole[0]), off)} "
        f"with splitting and {shown(whole[0], off)} without; at any cost, it is {at_best}. "
        f"The cheapest plan with splitting saves {percent(saving)}{but}."
    )


def _by_value(points: Sequence[SweepPoint]) -> list[SweepPoint]:
    planned = (p for p in points if p.result.evaluation.feasible and p.value is not None)
    return sorted(planned, key=lambda point: float(point.value or 0))


def _trend(key: str, before: Result, after: Result) -> int:
    old, new = before.measures[key], after.measures[key]
    return 0 if abs(new - old) <= CHANCE * abs(old) + 1e-6 else 1 if new > old else -1


def _from_to(variation: Variation, first: SweepPoint, last: SweepPoint) -> str:
    start, end = (variation.show(point.value, point.case.settings) for point in (first, last))
    return f"As the {mid_sentence(variation.label)} goes from {start} to {end}"


def _moves(before: SweepPoint, after: SweepPoint, *keys: str) -> str:
    moves = []
    for key in dict.fromkeys(keys):
        old, new = _shown(before, key), _shown(after, key)
        way = "rises" if after.result.measures[key] > before.result.measures[key] else "falls"
        move = f"stays at {old}" if old == new else f"{way} from {old} to {new}"
        moves.append(f"{mid_sentence(MEASURES[key].label)} {move}")
    return " and ".join(filter(None, (", ".join(moves[:-1]), moves[-1])))


def _shown(point: SweepPoint, key: str) -> str:
    return MEASURES[key].show(point.result.measures[key], point.case.settings)
