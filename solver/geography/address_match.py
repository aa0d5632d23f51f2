"""Where an address may be, and how exactly that is known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from solver.geography.extract import LonLat

LEVELS = ("given", "house", "street", "town")
"""Most exact first. A position that the planner typed or pointed at is given."""
KM_PER_DEGREE = 111.195
SAME_PLACE_KM = {"given": 0.0, "house": 0.2, "street": 2.0, "town": 5.0}
MOST_CANDIDATES = 6


@dataclass(frozen=True)
class Candidate:
    lon: float
    lat: float
    level: str
    label: str
    source: str
    doubt: str = ""

    @property
    def point(self) -> LonLat:
        return self.lon, self.lat


@dataclass(frozen=True)
class AddressMatch:
    candidates: tuple[Candidate, ...] = ()
    """The one that would be used comes first."""
    is_accepted: bool = False

    @property
    def best(self) -> Candidate | None:
        return self.candidates[0] if self.candidates else None

    @property
    def level(self) -> str:
        return self.best.level if self.best else "none"

    @property
    def is_ambiguous(self) -> bool:
        ranks = [_rank(candidate) for candidate in self.candidates]
        return not self.is_accepted and len(ranks) > 1 and ranks[0] == ranks[1]

    @property
    def exactness(self) -> str:
        is_doubted = self.best and self.best.doubt and not self.is_accepted
        return self.level + (", ambiguous" if self.is_ambiguous else ", doubtful" if is_doubted else "")

    @property
    def is_settled(self) -> bool:
        """Only the very house, in one place and with nothing against it, needs no decision."""
        return self.is_accepted or self.exactness == "house"

    def accepting(self, choice: Candidate) -> "AddressMatch":
        others = (other for other in self.candidates if other != choice and other.level != "given")
        return AddressMatch((choice, *others), is_accepted=True)


def match_of(candidates: Iterable[Candidate]) -> AddressMatch:
    """The most exact first, and each place once."""
    kept: list[Candidate] = []
    for new in sorted(candidates, key=_rank):
        rivals = (old for old in kept if old.level == new.level)
        if all(km_between(old.point, new.point) > SAME_PLACE_KM[new.level] for old in rivals):
            kept.append(new)
        if len(kept) == MOST_CANDIDATES:
            break
    return AddressMatch(tuple(kept))


def km_between(one: LonLat, other: LonLat) -> float:
    east = (one[0] - other[0]) * math.cos(math.radians((one[1] + other[1]) / 2))
    return KM_PER_DEGREE * math.hypot(east, one[1] - other[1])


def _rank(candidate: Candidate) -> tuple[int, bool]:
    return LEVELS.index(candidate.level), bool(candidate.doubt)
