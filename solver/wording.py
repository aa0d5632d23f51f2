"""Times, figures and names as a planner reads them. `finer` asks for more digits, where there are any."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

MINUTES_A_DAY = 1440
FINEST = 6
AS_TYPED = 2
"""Fine enough to show a setting as it was given."""
_INVARIABLE = ("min", "goods", "each", "pcs", "lbs", "kgs", "cbm", "ldm", "qty", "freight")
_KIND_OF_TRUCK = re.compile(
    r"truck|lorry|trailer|vehicle|reefer|(?<![a-z])(van|car|bike)(?![a-z])", re.IGNORECASE
)


def clock(minutes: float, finer: int = 0) -> str:
    """Minutes after midnight as `06:30`, or `06:30+1` on the next day. A finer one has seconds."""
    whole, seconds = divmod(round(60 * minutes, finer - 1), 60) if finer else (round(minutes), 0)
    day, minute = divmod(int(whole), MINUTES_A_DAY)
    tail = f":{'0' * (seconds < 10)}{_decimals(seconds, finer - 1)}" if seconds else ""
    return f"{minute // 60:02d}:{minute % 60:02d}{tail}" + (f"{day:+d}" if day else "")


def figure(value: float, finer: int = 0) -> str:
    """A number with sensible digits: `1,115.3`, `12.25`, `0.004`."""
    if 0 < abs(value) < 1:
        return f"{value:.{3 + finer}g}"
    return _decimals(value, (2 if abs(value) < 100 else 1) + finer)


def money(value: float, currency: str, finer: int = 0) -> str:
    """Always to the cent, so that any two amounts line up: `$1,489.30`, `2,455.00 EUR`."""
    amount = _decimals(abs(value), 2 + finer, least=2)
    sign = "-" * (round(value, 2 + finer) < 0)
    return f"{sign}{currency}{amount}" if len(currency) == 1 else f"{sign}{amount} {currency}".strip()


def duration(minutes: float, finer: int = 0) -> str:
    """`14 h 41 min`, `3 h`, `40 min`, `2.5 min`. A time that is not nothing never reads as 0."""
    size = abs(minutes)
    digits = finer + (size < 10)
    hours, rest = divmod(round(size, digits), 60)
    if not hours:
        text = f"{_decimals(rest, digits) if rest else _decimals(float(f'{size:.1g}'), FINEST)} min"
    else:
        text = f"{hours:,.0f} h" + (f" {_decimals(rest, digits)} min" if rest else "")
    return f"-{text}" if minutes < 0 and text != "0 min" else text


def running_time(seconds: float) -> str:
    """How long the computer works: `2.5 s`, `45 s`, `2 min`."""
    return f"{figure(round(seconds, 2))} s" if seconds < 60 else duration(seconds / 60)


def percent(share: float, finer: int = 0) -> str:
    return f"{_decimals(100 * share, 1 + finer)}%"


def counted(count: float, noun: str, finer: int = 0) -> str:
    """`1 pallet`, `2.4 pallets`, `3 boxes`, `1 kg`. The noun may come in either number."""
    shown = figure(count, finer)
    return f"{shown} {singular(noun) if shown == '1' else plural(noun)}".strip()


def measured(value: float, unit: str, currency: str, finer: int = 0) -> str:
    """A figure in a unit of the schema: `money`, `share`, `min`, or one that is written out."""
    match unit:
        case "money":
            return money(value, currency, finer)
        case "share":
            return percent(value, finer)
        case "min":
            return duration(value, finer)
    return counted(value, unit, finer)


def apart(show: Callable[..., str], first: float, second: float) -> tuple[str, str]:
    """A figure and the limit that it breaks, with as many digits as it takes to tell them apart."""
    for finer in range(FINEST + 1):
        if (texts := (show(first, finer=finer), show(second, finer=finer)))[0] != texts[1]:
            return texts
    return show(first), show(second)


def truck_phrase(label: str, capital: bool = False) -> str:
    """`truck heavy 1`, but `van 2` and `Truck 7`, which say what they are."""
    text = label if _KIND_OF_TRUCK.search(label) else f"truck {label}"
    return text[0].upper() + text[1:] if capital else text


def short_names(names: Iterable[str], most: int) -> dict[str, str]:
    """Each name cut to `most` letters, but never so that two read alike."""
    short = {name: _cut(name, most, keep_end=name.endswith(")")) for name in names}
    for fuller in (lambda name: _cut(name, most, keep_end=True), lambda name: name):
        uses = Counter(short.values())
        short = {name: text if uses[text] == 1 else fuller(name) for name, text in short.items()}
    return short


def _cut(name: str, most: int, keep_end: bool) -> str:
    if len(name) <= most:
        return name
    bracket = re.search(r"\([^()]*\)$", name)
    end = (bracket[0] if bracket and len(bracket[0]) < most - 4 else name[-(most // 2) :]) if keep_end else ""
    return f"{name[: most - 1 - len(end)].rstrip()}…{end}"


def _decimals(value: float, most: int, least: int = 0) -> str:
    whole, _, part = f"{round(value, most) + 0.0:,.{most}f}".partition(".")
    return f"{whole}.{part.rstrip('0').ljust(least, '0')}".rstrip(".")


def singular(noun: str) -> str:
    if not _takes_a_plural(noun):
        return noun
    for ending, short in (
        (r"(?<=[^aeiou])ies$", "y"),
        (r"(?:(?<=x)|(?<=ch|sh|ss))es$", ""),
        (r"(?<!s)s$", ""),
    ):
        if re.search(ending, noun):
            return re.sub(ending, short, noun)
    return noun


def plural(noun: str) -> str:
    if not _takes_a_plural(noun) or singular(noun) != noun:
        return noun
    if re.search(r"[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return noun + ("es" if re.search(r"(x|ch|sh|ss)$", noun) else "s")


def _takes_a_plural(noun: str) -> bool:
    """Symbols such as kg, m³ and TEU do not, and nor do words of other scripts."""
    last = noun.rpartition(" ")[2]
    return bool(re.fullmatch(r"[A-Za-z][a-z-]{2,}", last)) and last.lower() not in _INVARIABLE
