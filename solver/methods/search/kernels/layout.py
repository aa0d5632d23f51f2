"""Lays a class's annotated fields out as a numpy record, so that mypy and numba read one declaration."""

from collections.abc import Iterator
from typing import Annotated, Any, Protocol, TypeVar, get_args, get_origin

import numpy as np

Array = Any
Row = TypeVar("Row")

_SCALARS = {bool: np.bool_, int: np.int64, float: np.float64}


class Record:
    """Only ever a description. A vector is declared as `Annotated[Array, kind, length]`."""

    dtype: np.dtype

    def __init_subclass__(cls) -> None:
        declared = cls.__annotations__.items()
        # Flags lie together, so that they need no padding.
        scalars = [(name, _SCALARS[kind]) for kind in _SCALARS for name, hint in declared if hint is kind]
        vectors = [(name, *get_args(hint)[1:]) for name, hint in declared if get_origin(hint) is Annotated]
        cls.dtype = np.dtype([*scalars, *((name, kind, (size,)) for name, kind, size in vectors)], align=True)

    def __getitem__(self, field: str) -> Any:
        """Outside the kernels, numpy gives a record's fields by name."""


class Table(Protocol[Row]):
    """Records, by their ids."""

    def __getitem__(self, row: int) -> Row: ...
    def __setitem__(self, row: int, record: Row) -> None: ...
    def __iter__(self) -> Iterator[Row]: ...
    def __len__(self) -> int: ...
