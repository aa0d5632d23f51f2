"""Finds a written address among an extract's houses and streets."""

from collections.abc import Iterator
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache
from statistics import median

from solver.geography.address_index import AddressIndex, Entry
from solver.geography.address_match import Candidate, km_between
from solver.geography.address_text import HouseNumber, Word, house_number, shortened, spelled, words_of

MOST_WORDS, MOST_WORDS_IN_A_NAME = 40, 7
LIKENESS = 0.84

Span = tuple[int, int]


def search_extract(index: AddressIndex, address: str) -> list[Candidate]:
    words = words_of(address)[:MOST_WORDS]
    spans = list(_spans(words))
    exact = [(span, name) for span in spans if (name := shortened(words[slice(*span)])) in index.streets]
    found = _best(index, words, exact, "")
    if not any(candidate.level == "house" and not candidate.doubt for candidate in found):
        taken = [span for span, _ in exact]
        free = [span for span in spans if not any(a <= span[0] and span[1] <= b for a, b in taken)]
        named = {name for _, name in exact}
        alike = [(s, name) for s in free for name in _alike(index, words[slice(*s)]) if name not in named]
        found += _best(index, words, alike, "The street is spelt differently.")
    return found


def _spans(words: list[Word]) -> Iterator[Span]:
    for start, first in enumerate(words):
        for end in range(start + 1, min(start + MOST_WORDS_IN_A_NAME, len(words)) + 1):
            if words[end - 1].part == first.part and not spelled(words[start:end]).isdigit():
                yield start, end


def _alike(index: AddressIndex, words: list[Word]) -> list[str]:
    if house_number(words) or house_number(words[-1:]) or len(text := spelled(words)) < 5:
        return []
    near: dict[str, str] = {}
    for length in range(len(text) - 2, len(text) + 3):
        near |= index.spellings.get((text[0], length), {})
    names = get_close_matches(text, near, 3, LIKENESS)
    likeness = {name: SequenceMatcher(None, text, name).ratio() for name in names}
    return [near[name] for name in names if likeness[name] == max(likeness.values())]


def _best(
    index: AddressIndex, words: list[Word], streets: list[tuple[Span, str]], doubt: str
) -> list[Candidate]:
    """Of the runs of words that name a street, the longest that has a number beside it."""

    def worth(span: Span) -> tuple[bool, int]:
        return _number_beside(words, span) is not None, len(spelled(words[slice(*span)]))

    best = max((span for span, _ in streets), key=worth, default=None)
    names = [name for span, name in streets if span == best]
    return [found for name in names for found in _on_street(index, words, best or (0, 0), name, doubt)]


def _number_beside(words: list[Word], span: Span) -> int | None:
    """Its position. One in the street's own part comes first, and one like a postcode last."""
    start, end = span
    has_letter = start > 1 and len(words[start - 1].text) == 1 and words[start - 1].text.isalpha()
    before = start - 1 - has_letter
    options = [at for at in (end, before) if 0 <= at < len(words) and house_number(words[at:])]

    def oddness(at: int) -> tuple[bool, bool]:
        text = words[at].text
        return words[at].part != words[start].part, at == end and text.isdigit() and len(text) > 3

    return min((at for at in options if not all(oddness(at))), key=oddness, default=None)


def _on_street(index: AddressIndex, words: list[Word], span: Span, name: str, doubt: str) -> list[Candidate]:
    at = _number_beside(words, span)
    number = None if at is None else house_number(words[at:])
    used = {*range(*span), at, *([at + 1] if at is not None and number and number.letter else [])}
    rest = [word for n, word in enumerate(words) if n not in used or (n > span[1] and len(word.text) > 1)]
    rest = [word for word in rest if at is None or word is not words[at]]
    runs = {spelled(rest[a:b]) for a in range(len(rest)) for b in range(a + 1, len(rest) + 1)}

    def agreement(entry: Entry) -> tuple[bool, bool]:
        return _key(entry.town) in runs, _key(entry.postcode) in runs

    entries = index.entries(name)
    entries = [entry for entry in entries if any(agreement(entry))] or entries
    houses, number_doubt = _houses(entries, number) if number else ([], "")
    chosen = houses or entries
    most = max(sum(agreement(entry)) for entry in chosen)
    chosen = _central_first([entry for entry in chosen if sum(agreement(entry)) == most])
    if number and not houses:
        chosen.sort(key=lambda e: abs(own.first - number.first) if (own := _number(e.number)) else 10**9)

    def candidate(entry: Entry) -> Candidate:
        place = _place_doubt(entry, rest, words[span[0]].part, *agreement(entry))
        street = f"{entry.street} {entry.number}" if houses else entry.street
        label = ", ".join(filter(None, (street, f"{entry.postcode} {entry.town}".strip())))
        level, doubts = "house" if houses else "street", " ".join(filter(None, (doubt, number_doubt, place)))
        return Candidate(round(entry.lon, 6), round(entry.lat, 6), level, label, index.name, doubts)

    return list(map(candidate, chosen))


def _houses(entries: list[Entry], number: HouseNumber) -> tuple[list[Entry], str]:
    numbered = [(entry, own) for entry in entries if (own := _number(entry.number))]
    if same := [entry for entry, own in numbered if own == number]:
        return same, ""
    holding = [(entry, own) for entry, own in numbered if own.holds(number)]
    # A letter on one side alone is most often a door of the same building.
    if same := [entry for entry, own in holding if not (own.letter and number.letter)]:
        return same, ""
    return [entry for entry, _ in holding], "The number's letter differs." * bool(holding)


def _place_doubt(entry: Entry, rest: list[Word], part: int, has_town: bool, has_postcode: bool) -> str:
    names = [word for word in rest if word.text.isalpha()]
    known = _key(entry.town) + _key(entry.postcode)
    if any(word.part == part and word.text not in known for word in names):
        return "The address has more words than this street's name."
    digits = len(_key(entry.postcode))
    if not has_postcode and any(word.text.isdigit() and len(word.text) == digits > 3 for word in rest):
        return "The postcode differs."
    return "The town may be another." if names and not has_town and not has_postcode else ""


def _central_first(entries: list[Entry]) -> list[Entry]:
    centre = median(entry.lon for entry in entries), median(entry.lat for entry in entries)
    return sorted(entries, key=lambda entry: km_between((entry.lon, entry.lat), centre))


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return spelled(words_of(text))


@lru_cache(maxsize=4096)
def _number(text: str) -> HouseNumber | None:
    return house_number(words_of(text))
