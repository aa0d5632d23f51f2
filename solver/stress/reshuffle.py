"""Moves stops and turns at the doors, so that fewer orders are lost on simulated days.

The search prices minutes of lateness, so it would rather have five orders a little late than one very late.
Here it is the orders that count. A guess ranks the moves, and the evaluator and a replay decide on them.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.case.model import Case
from solver.plan.begun import door_work_has_begun, trip_has_begun
from solver.plan.draft import Draft
from solver.plan.model import Plan, Trip
from solver.stress.risks import Delays, stress_test
from solver.stress.rounds import Round, Rounds
from solver.timing.forward import Style, schedule

GUESSING_DAYS = 32
NEIGHBOURS = 10
"""A stop is tried beside this many of the nearest on other trips."""
REACH = 12
"""Within its trip, a stop moves by at most this many places at a time."""
LONGEST_RUN = 2
"""Of stops that move together within a trip."""
MOST_PASSES = 8
LEAST_GAIN = 0.02
"""Of a move, as a share of the price of an order."""


class _Move(NamedTuple):
    rounds: tuple[Round, ...]
    swaps_turns: bool = False
    """Whether its two trips take each other's turn at the doors."""


def reshuffled(
    case: Case,
    plan: Plan,
    delays: Delays,
    price: float,
    must_end: Callable[[], bool] = lambda: False,
    most_cost: float = np.inf,
) -> Plan:
    """Lowers the cost plus `price` for each order that is late or stale on an average one of `delays`' days.

    Trucks, pickups and what has begun stay. The result still needs its best times.
    """

    def value(draft: Draft) -> float:
        if not draft.evaluation.feasible or draft.result.measures["cost"] > most_cost:
            return np.inf
        late = stress_test(case, draft.plan, delays, orders_only=True).late_or_stale
        return draft.result.measures["cost"] + price * late

    best = _closed_up(case, plan)
    least, refused = value(best), set[object]()
    if least == np.inf:
        best = Draft(case, plan)
        least = value(best)
    for _ in range(MOST_PASSES):
        if must_end() or not (trips := _open_trips(best.plan)):
            break
        rounds = Rounds(best, trips, replace(delays, days=GUESSING_DAYS), price)
        if not (moves := _best_moves(rounds, refused)):
            break
        # All at once is quickest. If that is no better, each has to prove itself.
        start, kept = best, list[_Move]()
        for group in [moves, *([move] for move in moves if len(moves) > 1)]:
            if must_end() or kept == moves:
                break
            tried = _after(start, trips, rounds, [*kept, *group])
            if (worth := value(tried)) < least:
                best, least, kept = tried, worth, [*kept, *group]
        refused.update(_name(rounds, move) for move in moves if move not in kept)
    return best.plan


def _open_trips(plan: Plan) -> list[Trip]:
    pinned, now = {pin.trip for pin in plan.pins if pin.kind == "trip"}, plan.day.now
    deliveries = (trip for trip in plan.trips if trip.kind == "delivery" and trip.id not in pinned)
    return [t for t in deliveries if t.stops and not (trip_has_begun(t, now) or door_work_has_begun(t, now))]


def _name(rounds: Rounds, move: _Move) -> object:
    """The same from one pass to the next, though visits are numbered afresh."""
    return tuple((trip, *(rounds.visits[v].stop.site for v in visits)) for trip, visits in move.rounds)


def _best_moves(rounds: Rounds, refused: set[object]) -> list[_Move]:
    """No two of them touch the same trip."""
    given = list(enumerate(rounds.given))
    moves = [*_within_trips(given), *_between_trips(rounds)]
    options = list(dict.fromkeys([*given, *(each for move in moves for each in move.rounds)]))
    values = dict(zip(options, rounds.values(options).tolist(), strict=True))
    after = [sum(values[each] for each in move.rounds) for move in moves]
    if pairs := list(combinations(given, 2)):
        moves += [_Move(pair, swaps_turns=True) for pair in pairs]
        slots = [trip for pair in pairs for trip, _ in reversed(pair)]
        after += (
            rounds.values([each for pair in pairs for each in pair], slots).reshape(-1, 2).sum(1).tolist()
        )
    before = [values[each] for each in given]
    gains = (sum(before[trip] for trip, _ in m.rounds) - value for m, value in zip(moves, after, strict=True))
    worthwhile = [(-gain, n) for n, gain in enumerate(gains) if LEAST_GAIN * rounds.price < gain < np.inf]
    chosen, taken = [], set[int]()
    for move in (moves[n] for _, n in sorted(worthwhile)):
        trips = {trip for trip, _ in move.rounds}
        if not trips & taken and _name(rounds, move) not in refused:
            chosen.append(move)
            taken |= trips
    return chosen


def _within_trips(given: Sequence[Round]) -> Iterator[_Move]:
    for trip, visits in given:
        for order in _other_orders(len(visits)):
            yield _Move(((trip, tuple(visits[index] for index in order)),))


@cache
def _other_orders(count: int) -> list[tuple[int, ...]]:
    """Each stretch reversed, or with a run from one of its ends put at the other."""
    same, orders = tuple(range(count)), []
    for first in same:
        for last in range(first + 2, min(count, first + REACH) + 1):
            run = same[first:last]
            shifts = (shift for size in range(1, min(LONGEST_RUN + 1, len(run))) for shift in (size, -size))
            runs = [run[::-1], *(run[n:] + run[:n] for n in shifts)]
            orders += [(*same[:first], *other, *same[last:]) for other in runs]
    return list(dict.fromkeys(orders))


def _between_trips(rounds: Rounds) -> Iterator[_Move]:
    """A stop goes beside a neighbour or to the end of its trip, or they swap places or the rest of trips."""
    where = [(trip, index) for trip, visits in enumerate(rounds.given) for index in range(len(visits))]
    trip_of, places = np.array([trip for trip, _ in where]), rounds.places[:-1]
    is_shared = max(Counter(places.tolist()).values()) > 1
    for visit, (a, i) in enumerate(where):
        others = np.flatnonzero(trip_of != a)
        nearest = np.argsort(rounds.case.legs.minutes[places[visit], places[others]], kind="stable")
        for other in others[nearest[:NEIGHBOURS]].tolist():
            b, j = where[other]
            ours, theirs = rounds.given[a], rounds.given[b]
            rest = ours[:i] + ours[i + 1 :]
            for pair in (
                *((rest, (*theirs[:k], visit, *theirs[k:])) for k in {j, j + 1, len(theirs)}),
                ((*ours[:i], other, *ours[i + 1 :]), (*theirs[:j], visit, *theirs[j + 1 :])),
                (ours[: i + 1] + theirs[j:], theirs[:j] + ours[i + 1 :]),
            ):
                calls_twice = is_shared and any(len({places[v] for v in way}) < len(way) for way in pair)
                if all(pair) and not calls_twice:
                    yield _Move(((a, pair[0]), (b, pair[1])))


def _after(draft: Draft, trips: Sequence[Trip], rounds: Rounds, moves: Sequence[_Move]) -> Draft:
    case, plan = draft.case, draft.plan
    changed, carrier = dict[str, Trip](), dict[tuple[str, str], str]()
    for move in moves:
        turns = move.rounds[::-1] if move.swaps_turns else move.rounds
        for (number, way), (turn, _) in zip(move.rounds, turns, strict=True):
            trip, slot, visits = trips[number], trips[turn], [rounds.visits[visit] for visit in way]
            stops = tuple(visit.stop for visit in visits)
            changed[trip.id] = replace(trip, stops=stops, door=slot.door, door_start=slot.door_start)
            carrier |= {(visit.trip, visit.stop.site): trip.id for visit in visits}
    lots = (
        replace(lot, outbound=carrier.get((lot.outbound, case.order[lot.order].customer), lot.outbound))
        for lot in plan.lots
    )
    plan = replace(plan, trips=tuple(changed.get(trip.id, trip) for trip in plan.trips), lots=tuple(lots))
    return _closed_up(case, plan)


def _closed_up(case: Case, plan: Plan) -> Draft:
    """Every delivery that may change runs as early as it can, so that plans are compared alike."""
    afresh = {trip.id for trip in _open_trips(plan)}
    return Draft(case, schedule(Draft(case, plan), Style(afresh, afresh, waits=False)))
