"""`quick_proofs`: reasons, found without a search, why a case has no plan within the rules."""

from collections.abc import Sequence
from dataclasses import replace

from solver.case.model import Case
from solver.case.schema import features
from solver.plan.broken_rules import by_rule, indented
from solver.plan.violation import Violation
from solver.proofs import loads, times
from solver.proofs.proof import Proof, needed_orders

MOST_LISTED = 8


def quick_proofs(case: Case) -> list[Proof]:
    """Each one alone proves the case impossible. An empty list proves nothing.

    A kind of proof abstains if the case has a feature outside its scope, which might make it false.
    """
    needed, used = needed_orders(case), features(case)
    from_loads = [] if loads.SCOPE.lacks(used) else list(loads.load_proofs(case, needed))
    # Goods that no truck may fetch have no timing worth reporting.
    stranded = {name for proof in from_loads if proof.rule in ("access", "chilled") for name in proof.orders}
    if any(proof.rule == "fleet" for proof in from_loads):
        return from_loads
    from_times = [] if times.SCOPE.lacks(used) else times.time_proofs(case, needed)
    from_times = [proof for proof in from_times if not (proof.orders and stranded.issuperset(proof.orders))]
    by_message: dict[str, Proof] = {}
    for proof in (*from_loads, *from_times):
        twin = by_message.get(proof.message)
        by_message[proof.message] = replace(twin, orders=twin.orders + proof.orders) if twin else proof
    return list(by_message.values())


def as_violations(proofs: Sequence[Proof]) -> list[Violation]:
    """What every plan must break, in the form that `by_rule` summarises."""
    return [Violation(proof.rule, proof.message, proof.excess) for proof in proofs]


def proof_lines(proofs: Sequence[Proof]) -> list[str]:
    return indented(by_rule(as_violations(proofs)))


def listed(messages: list[str]) -> list[str]:
    """The first few, and a count of the rest."""
    if len(messages) <= MOST_LISTED:
        return messages
    return [*messages[: MOST_LISTED - 1], f"There are {len(messages) - MOST_LISTED + 1:,} more like these."]
