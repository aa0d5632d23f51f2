"""Windows of time in one cell: one, or several with a separator between."""

import re
from collections.abc import Iterable
from typing import Any

from solver.case.rows import Window
from solver.case.spelling import CellError, plain, quoted
from solver.files.cells.clock import LEAST_IN_SECONDS, BareNumber, read_time, with_digits_as_clock
from solver.wording import MINUTES_A_DAY, clock

EXAMPLE_WINDOWS = "06:00-08:00; 18:00-20:00"

_WINDOW = re.compile(r"(.*?)\s*(?:-|~|\bto\b|\bbis\b|تا)\s*(.*)")
_SPAN = re.compile(r"\d\s*(?:[ap]\.?m?\.?|h)?\s*(?:-|~|\bto\b)\s*\d")
_DATED = re.compile(r"\d{1,4}-\d\d?-\d{1,4}[ t]\d")
_DOTTED = re.compile(r"\d\d?\.(00|15|30|45)\s*(-|to|bis)\s*\d\d?\.(00|15|30|45)")
_ONE_END = re.compile(r"(from|after|by|before|until|till)\s+(\d[\d:.h]*\s*(?:[ap]\.?m\.?)?|noon)")
_TWELVE_HOUR = re.compile(r"(1[0-2]|0?[1-9])(?:[:.]([0-5]\d))?\s*(?:([ap])\.?m?\.?)?")
_BETWEEN_WINDOWS = re.compile(r"[;,|/&\n]|\b(?:and|or)\b|(?<=[\dm])\s+(?=\d)")


def holds_several_windows(text: str) -> bool:
    spelled = plain(text)
    return len(_SPAN.findall(spelled)) > 1 and not _DATED.search(spelled)


def window_ends(text: str) -> tuple[Any, Any] | None:
    """The two times of one window, still as text. An open end is None."""
    spelled = plain(text)
    if bound := _ONE_END.fullmatch(spelled):
        return (bound[2], None) if bound[1] in ("from", "after") else (None, bound[2])
    if _DOTTED.fullmatch(spelled):
        spelled = spelled.replace(".", ":")
    spaced = re.fullmatch(r"(.+?)\s+(?:-|to)\s+(.+)", spelled) or re.fullmatch(r"(.*t.*)/(.*t.*)", spelled)
    if found := spaced or _WINDOW.fullmatch(spelled):
        return _with_shared_noon(found[1].removeprefix("from ").strip(), found[2])
    return None


def read_windows(text: str) -> tuple[Window, ...]:
    ends: list[str] = []
    for part in filter(str.strip, _BETWEEN_WINDOWS.split(plain(text))):
        if not (pair := window_ends(part.strip())) or None in pair:
            raise CellError(
                f"{quoted(text)} is not a list of windows.", f"Give both ends of each: {EXAMPLE_WINDOWS}."
            )
        ends += pair
    times = list(map(read_time, with_digits_as_clock(ends)))
    if _may_not_be_minutes([time for time in times if isinstance(time, BareNumber)]):
        raise CellError(
            f"The times in {quoted(text)} have no unit, so they would be minutes after midnight.",
            f"Write clock times, such as {EXAMPLE_WINDOWS}, or put min after each.",
        )
    return tuple(zip(times[::2], times[1::2], strict=True))


def windows_text(windows: Iterable[tuple[str, str]]) -> str:
    """From times as `time_text` spells them."""

    def unmistakable(time: str) -> str:
        return time if ":" in time or time.endswith("min") else f"{time} min"

    return "; ".join(
        ("-" if ":" in a and ":" in b else " to ").join(map(unmistakable, (a, b))) for a, b in windows
    )


def _may_not_be_minutes(numbers: list[BareNumber]) -> bool:
    """Hours, seconds, or clock times without their colons."""
    like_clock = all(n % 100 in (0, 15, 30, 45) for n in numbers) and any(n % 30 or n > 1440 for n in numbers)
    return like_clock or any(0 < n <= 24 or n >= LEAST_IN_SECONDS for n in numbers)


def _with_shared_noon(first: str, last: str) -> tuple[Any, Any]:
    """In 8-11am, 11-1pm and 1pm-5, the half without am or pm lies within twelve hours of the other."""
    halves = [_TWELVE_HOUR.fullmatch(half) for half in (first, last)]
    if halves[0] and halves[1] and bool(halves[0][3]) != bool(halves[1][3]):
        opens, closes = (60 * (int(half[1]) % 12) + int(half[2] or 0) for half in halves if half)
        length = (closes - opens) % 720 or 720
        if halves[0][3]:
            opens += 720 * (halves[0][3] == "p")
        else:
            opens = closes + 720 * (halves[1][3] == "p") - length
        return clock(opens % MINUTES_A_DAY), clock((opens + length) % MINUTES_A_DAY)
    return first or None, last or None
