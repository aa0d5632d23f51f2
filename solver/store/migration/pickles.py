"""Reads a pickle as plain data. Nothing that it names is imported or called."""

import io
import pickle
from typing import Any, ClassVar


class Pickled:
    """Stands for an object, or for a call: the name of its class or function, and what that was given."""

    name: ClassVar[str]
    arguments: tuple[Any, ...]
    state: Any = None

    def __new__(cls, *arguments: Any) -> "Pickled":
        record = super().__new__(cls)
        record.arguments = arguments
        return record

    def __setstate__(self, state: Any) -> None:
        self.state = state

    def __setitem__(self, key: Any, value: Any) -> None:
        """Only an evaluation holds special kinds of dict, and it is worked out again."""


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type[Pickled]:
        return type("Record", (Pickled,), {"name": name})


def read_pickle(data: bytes) -> Any:
    return _Unpickler(io.BytesIO(data)).load()
