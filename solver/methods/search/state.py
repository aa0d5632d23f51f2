"""A plan in the kernels' terms: all its tables, laid in one buffer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solver.methods.search.kernels.tables import STATE, Table


class State:
    def __init__(self, sizes: Mapping[str, int]) -> None:
        self._sizes = sizes
        words = [sizes[name] * dtype.itemsize // 8 for name, dtype in STATE.items()]
        self.buffer = np.zeros(sum(words), dtype=np.int64)
        parts = np.split(self.buffer, np.cumsum(words)[:-1])
        self.tables = {name: part.view(STATE[name]) for name, part in zip(STATE, parts, strict=True)}

    def __getitem__(self, name: str) -> Table:
        return self.tables[name]

    def copy(self) -> "State":
        twin = State(self._sizes)
        twin.buffer[:] = self.buffer
        return twin


def fill(table: Table, **columns: Any) -> Table:
    """Set columns of a table, or fields of a record."""
    for name, values in columns.items():
        if not isinstance(values, list) or values:
            table[name] = values
    return table


def new_record(dtype: np.dtype, **fields: Any) -> Any:
    return fill(np.zeros(1, dtype), **fields)[0]
