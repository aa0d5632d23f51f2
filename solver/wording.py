"""Times and figures as a planner reads them."""

import re

MINUTES_A_DAY = 1440
_INVARIABLE = ("min", "goods", "each", "pcs", "lbs", "kgs", "cbm", "ldm", "qty", "freight")


def clock(minutes: float) -> str:
    """Minutes after midnight as `06:30`, or `06:30+1` on the next day."""
    day, minute = divmod(round(minutes), MINUTES_A_DAY)
    return f"{minute // 60:02d}:{minute % 60:02d}" + (f"{day:+d}" if day else "")


def figure(value: float) -> str:
    """A number with sensible digits: `1,115.3`, `12.25`, `0.004`."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    digits = 2 if abs(value) < 100 else 1
    return f"{value + 0.0:,.{digits}f}".rstrip("0").rstrip(".")


def money(value: float, currency: str) -> str:
    return f"{currency}{figure(value)}" if len(currency) == 1 else f"{figure(value)} {currency}"


def percent(share: float) -> str:
    return f"{figure(round(100 * share, 1))}%"


def counted(count: float, noun: str) -> str:
    """`1 pallet`, `2.4 pallets`, `3 boxes`, `1 kg`. The noun may come in either number."""
    shown = figure(count)
    return f"{shown} {singular(noun) if shown == '1' else plural(noun)}".strip()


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
