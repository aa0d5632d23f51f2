"""Text as people type it: other scripts' digits, invisible marks, near misses."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u061c"
_EDGES = re.compile(f"^[\\s{_INVISIBLE}]+|[\\s{_INVISIBLE}]+$")
_SIGNS = str.maketrans("−–—٪’", "---%'", _INVISIBLE)
_LONGEST_QUOTE = 60


class CellError(ValueError):
    """A cell that cannot be read. Whoever catches it knows the place."""

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message, remedy)
        self.message, self.remedy = message, remedy


def trimmed(text: str) -> str:
    text = text.strip()
    return text if text.isascii() else _EDGES.sub("", text)


def plain(text: str) -> str:
    """Lower case, with ASCII digits, signs and spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
        text = "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
    return text.strip().casefold()


def snake(text: str) -> str:
    """`Cost per km`, `costPerKm` and `COST-PER-KM` all as `cost_per_km`."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", text)
    return "_".join(re.findall(r"[^\W_]+", plain(text)))


def quoted(value: object) -> str:
    """A user's value, short and printable, for a message."""
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:_LONGEST_QUOTE])
    return f"'{shown}…'" if len(text) > _LONGEST_QUOTE else f"'{shown}'"


def listed(names: Iterable[object], most: int = 5) -> str:
    every = [str(name) for name in names]
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest


def likely(text: str, names: Iterable[str], cutoff: float = 0.7) -> str | None:
    by_key = {snake(name).lstrip("0"): name for name in names}
    found = get_close_matches(snake(text[:100]).lstrip("0"), by_key, n=1, cutoff=cutoff)
    return by_key[found[0]] if found else None


def did_you_mean(text: str, names: Iterable[str], otherwise: str = "") -> str:
    name = likely(text, names)
    return f"Did you mean {quoted(name)}?" if name else otherwise
