"""Selection, crossover and mutation on permutations."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

Permutation = tuple[int, ...]


def shuffled(rng: Generator, length: int) -> Permutation:
    return tuple(rng.permutation(length).tolist())


def tournament(rng: Generator, fitness: Sequence[Any], size: int) -> int:
    """The index of the least fitness among `size` drawn at random."""
    return int(min(rng.integers(len(fitness), size=size), key=fitness.__getitem__))


def roulette(rng: Generator, fitness: Sequence[Sequence[float]]) -> int:
    """An index, drawn in proportion to its lead over the worst, on the first figure where any differ."""
    for figures in np.array(fitness).T:
        lead = figures.max() - figures
        if lead.any():
            # The worst keeps a thin slice of the wheel.
            slices = lead + lead.mean() / len(lead)
            return int(rng.choice(len(slices), p=slices / slices.sum()))
    return int(rng.integers(len(fitness)))


def one_point_crossover(first: Permutation, second: Permutation, cut: int) -> Permutation:
    """The genes of `first` before the cut, then the others in the order of `second`."""
    return order_crossover(first, second, 0, cut)


def order_crossover(first: Permutation, second: Permutation, start: int, end: int) -> Permutation:
    """A stretch of `first` stays in place; the other genes fill in from the left in the order of `second`."""
    kept = set(first[start:end])
    others = tuple(gene for gene in second if gene not in kept)
    return others[:start] + first[start:end] + others[start:]


def swap_mutation(rng: Generator, genes: Permutation) -> Permutation:
    if len(genes) < 2:
        return genes
    one, other = two_places(rng, len(genes))
    swapped = list(genes)
    swapped[one], swapped[other] = genes[other], genes[one]
    return tuple(swapped)


def two_places(rng: Generator, length: int) -> tuple[int, int]:
    """Two different places, the lower first; the same one twice if there is no other."""
    if length < 2:
        return 0, 0
    one = int(rng.integers(length))
    other = (one + 1 + int(rng.integers(length - 1))) % length
    return min(one, other), max(one, other)
