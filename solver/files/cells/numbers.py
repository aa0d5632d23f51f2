"""Numbers in any common spelling: `1.234,5`, `$1,200.50`, `85%`, `۱۲`."""

import re
import unicodedata
from decimal import Decimal

from solver.case.spelling import CellError, plain, quoted

_CURRENCY_WORDS = (
    "usd|eur|gbp|chf|cad|aud|irr|krw|jpy|cny|inr|lkr|jod|sek|nok|dkk|pln|zł|kr|rs|us|ریال|تومان|원"
)
_CURRENCY = re.compile(rf"^(?:{_CURRENCY_WORDS})\.?\s*(?=[-\d$])|(?<=\d)\s*(?:{_CURRENCY_WORDS})\.?$")
_SIMPLE = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_FIGURES = re.compile(r"[-+]?[\d.,' ]*\d[.,]?(e[-+]?\d{1,3})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(_\d{2,3})*_\d{3}")


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """`decimal_mark` only settles what could be read either way. Without it, `1.200` is 1.2."""
    figures, is_percent = _figures(text)
    if "٫" in figures or "٬" in figures:
        figures, decimal_mark = figures.replace("٬", ",").replace("٫", "."), "."
    if not _FIGURES.fullmatch(figures):
        raise _not_a_number(text)
    mark = _own_mark(figures) or decimal_mark
    if mark is None and "," in figures and re.search("[$£¥₩₹]", text):
        mark = "."
    if mark is None and "," in figures:
        raise either_way(text)
    whole, _, fraction = figures.partition(mark or ".")
    grouped = re.sub(r"[.,' ]", "_", whole)
    number = grouped.replace("_", "") + (f".{fraction}" if fraction else "")
    if not _SIMPLE.fullmatch(number) or ("_" in grouped and not _GROUPED.fullmatch(grouped)):
        raise _not_a_number(text)
    return float(Decimal(number) / 100) if is_percent else float(number)


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that this number proves its file to use, if any."""
    figures, _ = _figures(text)
    return _own_mark(figures) if _FIGURES.fullmatch(figures) else None


def reads_either_way(text: str) -> bool:
    return bool(_EITHER_WAY.fullmatch(_figures(text)[0]))


def either_way(text: str) -> CellError:
    figures, _ = _figures(text)
    large, small = re.sub("[.,]", "", figures), figures.replace(",", ".") + "0"
    return CellError(
        f"{quoted(text)} is ambiguous: it could be {large} or {float(small):g}, "
        "and nothing else in the file shows its decimal mark.",
        f"Write {large} or {small}.",
    )


def _figures(text: str) -> tuple[str, bool]:
    if _SIMPLE.fullmatch(text) and text.isascii():
        return text, False
    figures = _CURRENCY.sub("", plain(text))
    figures = "".join(letter for letter in figures if unicodedata.category(letter) != "Sc").strip()
    is_percent = figures.endswith("%") or figures.startswith("%")
    figures = figures.strip("% ").removesuffix(",-").removesuffix(".-")
    if figures.startswith("(") and figures.endswith(")"):
        figures = "-" + figures[1:-1].strip()
    return figures, is_percent


def _own_mark(figures: str) -> str | None:
    marks = re.findall("[.,]", figures)
    if not marks or _EITHER_WAY.fullmatch(figures):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "." if marks[0] == "," else ","
    return marks[-1]


def _not_a_number(text: str) -> CellError:
    return CellError(f"{quoted(text)} is not a number.", "Write figures only, such as 12.5.")
