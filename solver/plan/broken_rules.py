"""A long list of broken rules, cut down to what a planner can take in."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver.plan.violation import Violation
from solver.wording import counted

MOST_IN_FULL = 10
MOST_EXAMPLES = 3
RULE_NAMES = {
    "plan": "Parts that do not fit the case",
    "source": "Sources of orders",
    "quantity": "Quantities ordered",
    "whole_lots": "Whole goods",
    "split": "One visit to each site",
    "weight": "Weight limits",
    "capacity": "Truck capacity",
    "volume": "Volume limits",
    "compartment": "Compartments",
    "chilled": "Temperatures",
    "returns": "Trucks that take no returns",
    "returns_fit": "Room for returns",
    "returns_left": "Returns to collect",
    "access": "Access to sites",
    "fleet": "Fleet size",
    "trips": "Trips for each truck",
    "closed_leg": "Closed legs",
    "travel": "Driving times",
    "window": "Opening hours",
    "ready": "Trucks' starting times",
    "return": "Return by the day's end",
    "shift": "Drivers' shifts",
    "driving": "Driving time",
    "break": "Misplaced breaks",
    "break_due": "Missing breaks",
    "booking": "Booked arrivals",
    "floor": "Room on the floor",
    "dwell": "Time on the dock",
    "door": "Use of doors",
    "door_clash": "One truck at a door",
    "goods_ready": "Goods ready for loading",
    "pin": "Pins",
    "truck_out": "Trucks that are out",
}


class Finding(NamedTuple):
    text: str
    examples: tuple[str, ...] = ()


def by_rule(violations: Sequence[Violation], most_examples: int = MOST_EXAMPLES) -> list[Finding]:
    """Each one if there are few. Otherwise each rule with its count and worst cases, the commonest first."""
    if len(violations) <= MOST_IN_FULL:
        return [Finding(broken.message) for broken in violations]
    groups = defaultdict(list)
    for broken in sorted(violations, key=lambda broken: -broken.excess):
        groups[broken.rule].append(broken)
    findings = []
    for rule, group in sorted(groups.items(), key=lambda pair: -len(pair[1])):
        messages = [broken.message for broken in group]
        name = RULE_NAMES.get(rule, rule.replace("_", " ").capitalize())
        heading = f"{name}: broken {counted(len(messages), 'time')}."
        if len(group) > most_examples:
            heading += " The worst:" if group[0].excess > group[-1].excess else " For example:"
        findings.append(
            Finding(heading, tuple(messages[:most_examples])) if messages[1:] else Finding(messages[0])
        )
    return findings


def indented(findings: Sequence[Finding]) -> list[str]:
    return [line for text, examples in findings for line in (text, *(f"  {one}" for one in examples))]
