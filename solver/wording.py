"""Times and figures as a planner reads them."""

MINUTES_A_DAY = 1440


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
