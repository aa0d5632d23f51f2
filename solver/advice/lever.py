"""A change that a planner could make, and the symptoms that call for one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from solver.case.model import Case
from solver.plan.measures import Measure

MOST_MINUTES = 3 * 1440
MOST_APART = 4
"""Up to this many sites or truck types get a lever each."""
HOURS_OF_A_LARGE_CHANGE = 4


@dataclass(frozen=True)
class Symptom:
    """A rule that a proof or the closest plan shows to be in the way."""

    rule: str
    site: str | None
    orders: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Lever:
    pulled: Callable[[Case, int], Case]
    """The case after so many steps, from 1 to `most`. More steps only ever allow more plans."""
    words: Callable[[int], str]
    most: int
    step_size: float
    """How large a change one step is, where 1 is like doubling a limit."""
    eases: tuple[str, ...]
    """The rules that it is the obvious answer to."""
    aim: str | None = None
    """The objective whose best plan needs the fewest steps."""
    limits: Measure | None = None
    last_resort: bool = False


def orders_with(symptoms: Iterable[Symptom], *rules: str) -> list[str]:
    return list(dict.fromkeys(name for s in symptoms if not rules or s.rule in rules for name in s.orders))


def sites_with(symptoms: Iterable[Symptom], *rules: str) -> list[str]:
    return list(dict.fromkeys(s.site for s in symptoms if s.rule in rules and s.site))
