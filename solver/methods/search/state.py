"""A plan in the kernels' terms: all its tables, laid in one buffer."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from solver.methods.search.kernels.layout import Array, Record
from solver.methods.search.kernels.tables import STATE


class State:
    def __init__(self, sizes: Mapping[str, int]) -> None:
        self._sizes = sizes
        words = [sizes[name] * dtype.itemsize // 8 for name, dtype in STATE.items()]
        self.buffer = np.zeros(sum(words), dtype=np.int64)
        parts = np.split(self.buffer, np.cumsum(words)[:-1])
        self.tables = {name: part.view(STATE[name]) for name, part in zip(STATE, parts, strict=True)}

    def __getitem__(self, name: str) -> Array:
        return self.tables[name]

    def copy(self) -> "State":
        twin = State(self._sizes)
        twin.buffer[:] = self.buffer
        return twin


def fill(table: Array, **columns: Any) -> Array:
    """Set columns of a table, or fields of a record."""
    for name, values in columns.items():
        if not isinstance(values, list) or values:
            table[name] = values
    return table


def new_record(kind: type[Record], **fields: Any) -> Any:
    """Fields that are not given take the class's own values, or zero."""
    defaults = {name: vars(kind)[name] for name in kind.__annotations__ if name in vars(kind)}
    return fill(np.zeros(1, kind.dtype), **defaults | fields)[0]
