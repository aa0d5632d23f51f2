"""A Pyomo block with the few linear devices that every part of the model uses."""

from collections.abc import Callable, Hashable
from typing import Any

import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from solver.plan.violation import TOLERANCE

Term = Any
"""A number, a Pyomo variable, or a linear expression of them."""

total = pyo.quicksum


def is_number(term: Term) -> bool:
    return isinstance(term, int | float)


def highest(term: Term) -> float:
    """The most that a term can be, from the bounds of its variables."""
    form = generate_standard_repn(term, quadratic=False)
    extremes = (
        weight * (variable.ub if weight > 0 else variable.lb)
        for variable, weight in zip(form.linear_vars, form.linear_coefs, strict=True)
    )
    return form.constant + sum(extremes)


def signature(term: Term) -> Hashable:
    """Equal for terms that are the same once simplified."""
    form = generate_standard_repn(term, quadratic=False)
    weights = zip(map(id, form.linear_vars), form.linear_coefs, strict=True)
    return round(form.constant, 10), frozenset((v, round(w, 12)) for v, w in weights if abs(w) > 1e-12)


class Block:
    """Variables and rules are grouped by name, so that an exported model can be read."""

    def __init__(self, model: pyo.ConcreteModel, name: str, checkpoint: Callable[[], None]) -> None:
        self._block = pyo.Block(concrete=True)
        model.add_component(name, self._block)
        self._checkpoint = checkpoint
        self._products: dict[Hashable, Term] = {}

    def real(self, name: str, key: tuple[int, ...], lower: float, upper: float) -> Term:
        self._checkpoint()
        variable = self._component(name, lambda: pyo.Var(pyo.Any, dense=False))[key or 0]
        variable.bounds = lower, max(lower, upper)
        return variable

    def whole(self, name: str, key: tuple[int, ...], upper: float) -> Term:
        variable = self.real(name, key, 0, upper)
        variable.domain = pyo.Integers
        return variable

    def binary(self, name: str, key: tuple[int, ...]) -> Term:
        return self.whole(name, key, 1)

    def named(self, name: str, key: tuple[int, ...], term: Term, lower: float, upper: float) -> Term:
        """A variable equal to `term`. Its own bounds give tighter big-Ms than those of the term's parts."""
        if is_number(term):
            return term
        variable = self.real(name, key, lower, upper)
        self.equal(f"{name}_is", variable, term)
        return variable

    def at_most(self, rule: str, smaller: Term, larger: Term) -> None:
        if not (is_number(smaller) and is_number(larger)):
            self._add(rule, smaller - larger <= 0)
        elif smaller > larger + TOLERANCE:
            self._contradict(rule)

    def equal(self, rule: str, first: Term, second: Term) -> None:
        if not (is_number(first) and is_number(second)):
            self._add(rule, first - second == 0)
        elif abs(first - second) > TOLERANCE:
            self._contradict(rule)

    def when(self, rule: str, switch: Term, smaller: Term, larger: Term, gap: Term = 0) -> None:
        """If `switch` is 1, `smaller` + `gap` is at most `larger`. `gap` must be nil while `switch` is 0.

        The big-M is the least that the variables' bounds allow.
        """
        big_m = highest(smaller - larger)
        if big_m > 0 or not is_number(gap):
            self.at_most(rule, smaller + gap, larger + big_m * (1 - switch))

    def product(self, switch: Term, term: Term, least: float = 0.0) -> Term:
        """`switch` × `term` wherever less is better, given that `term` is at least `least` when switched on.

        For a switch between 0 and 1 this is McCormick's lower bound on the product.
        """
        if is_number(switch) or is_number(term):
            return switch * term
        key = signature(switch), signature(term), least
        if key not in self._products:
            excess = self.real("product", (len(self._products),), 0, highest(term) - least)
            self.when("product_is", switch, term - least, excess)
            self._products[key] = excess + least * switch
        return self._products[key]

    def _add(self, rule: str, relation: Term) -> None:
        self._checkpoint()
        self._component(rule, pyo.ConstraintList).add(relation)

    def _contradict(self, rule: str) -> None:
        """The data alone break this rule. Pyomo takes no constraint without a variable."""
        self._add(rule, self.real("impossible", (), 0, 0) >= 1)

    def _component(self, name: str, make: Callable[[], Any]) -> Any:
        if self._block.component(name) is None:
            self._block.add_component(name, make())
        return self._block.component(name)
