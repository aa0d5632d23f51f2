"""Finds the encoding of text files."""

import codecs
import re
from collections.abc import Mapping

from solver.case.problems import InputError, Problem
from solver.case.spelling import quoted

AS_UTF8 = "Save it as CSV UTF-8."

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic and Persian",
    "cp949": "Korean",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "mac_roman": "Macintosh",
}
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n\x80-\xff]{0,40}[\x80-\xff][^,;\t\r\n]{0,80}")
_SAMPLE_BYTES = 200_000


def encodings_of(files: Mapping[str, bytes]) -> tuple[dict[str, str], list[Problem]]:
    """Each file's encoding, and a warning where it is a guess.

    Files in a code page get one guess together, so that a name reads the same in all of them.
    """
    found = {name: _unicode_form(data) for name, data in files.items()}
    samples = {name: _foreign_cells(files[name]) for name, encoding in found.items() if not encoding}
    warnings = []
    page = _code_page([cell for cells in samples.values() for cell in cells]) if samples else ""
    for name, cells in samples.items():
        example = quoted(cells[0].decode(page, "replace"))
        message = f"The file is not in UTF-8, so it is read as {_CODE_PAGES[page]} ({page}): {example}."
        warnings.append(Problem(message, "If names look wrong, save it as CSV UTF-8.", name))
    return {name: encoding or page for name, encoding in found.items()}, warnings


def check_text(name: str, data: bytes, encoding: str) -> None:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        message = f"Line {line} is damaged, or in another encoding than the rest."
        raise InputError(Problem(message, f"Retype it. {AS_UTF8}", name)) from error
    if "\0" in text.rstrip("\0") or text.startswith("%PDF"):
        remedy = "Give CSV, TSV, xlsx, xls, ods, JSON, or a zip of these."
        raise InputError(
            Problem("This is not a table: the file is damaged, or of another kind.", remedy, name)
        )
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        remedy = "Open it in a spreadsheet, and save it as xlsx."
        raise InputError(Problem("This is a web page or XML, not a table.", remedy, name))


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) / 5:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if data.isascii():
        return "utf-8"
    # UTF-8 with a stray byte is refused later, rather than garbled whole as a code page.
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd") - data.count("\ufffd".encode())
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return "utf-8" if 3 * strays <= foreign else None


def _foreign_cells(data: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 40) if first else 0
    return list(dict.fromkeys(_FOREIGN_CELL.findall(data[start : start + _SAMPLE_BYTES])))


def _code_page(cells: list[bytes]) -> str:
    sample = b" ".join(cells)
    # Detectors stumble on a few accents in short names, and those are nearly always Western.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x83\x86-\x90\x9d\x9f]|[a-z][\xa3\xb3\xb9\xbf]", sample):
        return "cp1252"
    if _is_common_hangul(sample):
        return "cp949"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES), threshold=0.5).best()
    return best.encoding if best and best.encoding in _CODE_PAGES else "cp1252"


def _is_common_hangul(sample: bytes) -> bool:
    return not re.search(rb"[\x80-\xff]", re.sub(rb"[\xb0-\xc8][\xa1-\xfe]", b"", sample))
