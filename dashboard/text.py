"""Users' text stays text. Streamlit reads Markdown in labels, captions, alerts, toasts and metrics.

Pass whatever comes from a case (names, ids, the currency, a rule's message) through `plain` there.
Select options, `st.text` and data frames are literal already; charts use `solver.figures.palette.chart_text`.
"""

import re
import string
from collections.abc import Iterable, Sequence

import streamlit as st

from solver.case.problems import Problem
from solver.plan.broken_rules import MOST_EXAMPLES, by_rule
from solver.plan.violation import Violation

MOST_LISTED = 20

_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
# Emoji codes, icons, bare links and arrows are found after escapes are undone, so these get an unseen break.
_FOUND_LATER = re.compile(r":(?=[\w+-]+:|material[/_]|//)|www(?=\.)|@(?=\w)|[<>~-](?=[-=>])", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows exactly `text`, on one line."""
    broken = _FOUND_LATER.sub(rf"\g<0>{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", broken)


def bullets(lines: Iterable[object], most: int = MOST_LISTED) -> str:
    """A Markdown list of the first `most` lines, and a count of the rest."""
    items = list(lines)
    rest = [f"and {len(items) - most:,} more"] if len(items) > most else []
    return "\n".join(f"- {plain(item)}" for item in (*items[:most], *rest))


def broken_rules(violations: Sequence[Violation], most_examples: int = MOST_EXAMPLES) -> str:
    """A Markdown list of them, by rule where there are many."""
    return "\n".join(
        f"- {plain(text)}" + "".join(f"\n  - {plain(example)}" for example in examples)
        for text, examples in by_rule(violations, most_examples)
    )


def show_problems(problems: Iterable[Problem]) -> None:
    st.error(bullets(problems), icon=":material/error:")


def judged(words: str, verdict: str) -> str:
    """In bold, and in the colour of a change that is `better`, `worse` or neither."""
    colour = {"better": "green", "worse": "red", "": "gray"}[verdict]
    return f":{colour}[**{plain(words)}**]"
