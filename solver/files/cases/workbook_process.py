"""A program of its own: a workbook's bytes in, and its sheets out as a pickle.

A damaged workbook, or one with a stray cell in its far corner, can make calamine ask for more memory than there
is, which ends the process that asked. Run apart and under a cap, that costs only this process.
"""

import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

NOT_CALCULATED = "#NOT CALCULATED"
TOO_LARGE = 3

_ERROR_CELL = re.compile(rb'<c ([^>]*\bt="e"[^>]*)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_BARE_FORMULA = re.compile(rb"<c ([^>]*)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")


def main(most_bytes: int, most_cells: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    data = sys.stdin.buffer.read()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    parts, sheets = _sheet_parts(data), {}
    for name in (entry.name for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet):
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            sys.exit(TOO_LARGE)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        if name in parts:
            for row, column, text in _failed_cells(zipfile.ZipFile(io.BytesIO(data)).read(parts[name])):
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = text
        _fill_merged(rows, sheet.merged_cell_ranges or [])
        sheets[name] = rows
    pickle.dump(sheets, sys.stdout.buffer)


def _sheet_parts(data: bytes) -> dict[str, str]:
    """Where in an xlsx each sheet's XML is. Empty for other formats."""
    with suppress(zipfile.BadZipFile, KeyError):
        archive = zipfile.ZipFile(io.BytesIO(data))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.attrib["Id"]: link.attrib["Target"].removeprefix("/xl/") for link in links}
        return {
            sheet.attrib["name"]: f"xl/{targets[value]}"
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
            for key, value in sheet.attrib.items()
            if key.endswith("}id")
        }
    return {}


def _failed_cells(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """calamine gives errors, and formulas with no stored result, as blanks, which would take defaults."""
    found = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    if b"</f>" in xml:
        found += [
            (tag, NOT_CALCULATED.encode()) for tag in _BARE_FORMULA.findall(xml) if b't="str"' not in tag
        ]
    for tag, text in found:
        if place := re.search(rb'\br="([A-Z]+)(\d+)"', tag):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
            yield int(place[2]) - 1, column - 1, text.decode()


def _fill_merged(rows: list[list[Any]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged downwards, such as a customer beside its orders, holds for each of its rows."""
    for (top, left), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
