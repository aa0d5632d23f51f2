"""Reads an address as words, so that the ways of writing one street or house number compare equal."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "ł": "l", "đ": "d", "ı": "i", "–": "-", "ي": "ی", "ك": "ک"})
_SHORT = {
    word: short
    for short, others in {
        "st": "street saint sant sankt",
        "rd": "road",
        "av": "avenue ave avenida avinguda avda",
        "bd": "boulevard blvd",
        "dr": "drive doctor",
        "ln": "lane",
        "pl": "place plaza placa piazza",
        "sq": "square",
        "ct": "court",
        "cres": "crescent",
        "ter": "terrace",
        "hwy": "highway",
        "fwy": "freeway",
        "pkwy": "parkway",
        "c": "calle carrer",
        "ctra": "carretera",
        "r": "rue rua",
        "ul": "ulica",
        "n": "north",
        "s": "south",
        "e": "east",
        "w": "west",
    }.items()
    for word in others.split()
}
# Where the kind of street is joined to its name, as in Hauptstr. and Mikonk.
_ENDINGS = {"strasse": "str", "straat": "str", "platz": "pl", "gasse": "g", "gatan": "g", "vagen": "v"}
_ENDINGS |= {"laan": "ln", "katu": "k", "tie": "t"}
_ENDING = re.compile(f"({'|'.join(_ENDINGS)})$")
_FILLERS = frozenset({"the", "de", "del", "dels", "des", "du", "la", "le", "les", "no", "nr"})
_WORD = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+(?:-\d+)?(?:[a-z]\b)?|[^\W\d_]+")
_NUMBER = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?([a-z]?)")


class Word(NamedTuple):
    text: str
    part: int
    """How many commas come before it."""


class HouseNumber(NamedTuple):
    first: int
    last: int
    letter: str

    def holds(self, other: "HouseNumber") -> bool:
        """15-19 holds 17, but not 16, which is across the road."""
        return self.first <= other.first <= self.last and (other.first - self.first) % 2 == 0


def words_of(text: str) -> list[Word]:
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    folded = "".join(str(unicodedata.decimal(c, c)) for c in letters if not unicodedata.combining(c))
    # Müller is also written Mueller.
    folded = re.sub(r"(?<=[aou])e(?=[a-z])", "", re.sub(r"['’]", "", folded))
    parts = enumerate(re.split(r"[,;\n،]", folded))
    return [Word(word, n) for n, part in parts for word in _WORD.findall(part) if word not in _FILLERS]


def spelled(words: Iterable[Word]) -> str:
    return "".join(word.text for word in words)


def shortened(words: Iterable[Word]) -> str:
    return "".join(_SHORT.get(w.text) or _ENDING.sub(lambda end: _ENDINGS[end[0]], w.text) for w in words)


def house_number(words: list[Word]) -> HouseNumber | None:
    """The one that these words start with. Its letter may stand apart, as in 14 B."""
    if not words or not (found := _NUMBER.fullmatch(words[0].text)):
        return None
    apart = [word.text for word in words[1:2] if word.part == words[0].part and word.text.isalpha()]
    letter = found[3] or next((text for text in apart if len(text) == 1), "")
    first, last = sorted((int(found[1]), int(found[2] or found[1])))
    return HouseNumber(first, last, letter)
