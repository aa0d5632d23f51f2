"""A broken rule, in a planner's words."""

from dataclasses import dataclass

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Violation:
    rule: str
    """A stable key, such as `capacity`, `window` or `budget`."""
    message: str
    excess: float = 1.0
    """By how much, in the rule's own unit; 1 where a rule is simply kept or broken."""
    trip: str | None = None
    site: str | None = None
    order: str | None = None
