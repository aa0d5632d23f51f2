"""Random numbers by xorshift64*. Each search has its own state, so threads do not disturb each other."""

import numpy as np

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.tables import Work


@kernel
def uniform(work: Work) -> float:
    """From 0 up to, but never, 1."""
    state = work.run.dice[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    work.run.dice[0] = state
    return np.int64((state * np.uint64(2685821657736338717)) >> np.uint64(11)) * 2.0**-53


@kernel
def chance(work: Work, share: float) -> bool:
    return uniform(work) < share


@kernel
def below(work: Work, count: int) -> int:
    return int(uniform(work) * count)
