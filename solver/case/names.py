"""Finds the id that a cell refers to, however another sheet spells it."""

import re
from collections import defaultdict
from collections.abc import Iterable

from solver.case.spelling import plain

_ARABIC_TO_PERSIAN = str.maketrans("يك", "یک")


class Names:
    """Exact ids first; then ids and names apart from case, spacing, script of digits and a trailing `.0`.

    Leading zeros count, so 007 is never 7. A spelling that fits two ids fits none.
    """

    def __init__(self, ids: Iterable[str], names: Iterable[tuple[str, str]] = ()) -> None:
        self._ids = dict.fromkeys(ids)
        self._by_id = _grouped((name, name) for name in self._ids)
        self._by_name = _grouped((name, known) for name, known in names if name)

    def find(self, text: str) -> str | None:
        if text in self._ids:
            return text
        key = loose(text)
        found = self._by_id.get(key) or self._by_name.get(key, set())
        return next(iter(found)) if len(found) == 1 else None


def without_point_zero(text: str) -> str:
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def loose(text: str) -> str:
    return without_point_zero(" ".join(plain(text).translate(_ARABIC_TO_PERSIAN).split()))


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    groups = defaultdict(set)
    for spelling, known in pairs:
        groups[loose(spelling)].add(known)
    return dict(groups)
